import type { Direction, Links } from "../ir/data.js";
import type { Step } from "../ir/plan.js";
import * as js from "../js/nodes.js";
import { constant } from "../js/statements.js";
import { type Frame, slotOf } from "./frame.js";
import type { SlotNames } from "./linkage.js";
import type { Nest } from "./nest.js";

type StepOf<K extends Step["kind"]> = Extract<Step, { kind: K }>;

interface Partners {
  readonly start: js.Expression;
  readonly to: js.Name;
  readonly slot: js.Expression;
}

const ZERO = js.number(0);

/** Writes the steps that read the layer's tables, columns and indexes. */
export class StoreSteps {
  private readonly marked = new Map<number, (id: js.Name) => js.Expression>();

  constructor(private readonly frame: Frame) {}

  scan({ sources, into }: StepOf<"scan">, nest: Nest): void {
    const subjects = this.frame.linkage.smallest(sources);
    const i = nest.count(ZERO, js.member(subjects, "length"), true);
    nest.add(this.frame.declare(into, js.index(subjects, i), "many"));
  }

  read({ column, from, into }: StepOf<"read">, nest: Nest): void {
    const { frame } = this;
    nest.add(frame.declare(into, frame.read({ kind: "path", from, columns: [column] }, "ids")));
    nest.skipIf(js.binary(frame.id(into), "===", ZERO));
  }

  follow({ links, direction, from, into }: StepOf<"follow">, nest: Nest): void {
    const { frame } = this;
    const key = frame.id(from);
    const isOnce = frame.frequency === "once";
    const { start, to, slot } = isOnce ? this.oneKey(links, direction, key, nest) : this.anyKey(links, direction, key);
    const at = slot.type === "Identifier" ? slot : this.constant("at", slot, nest);
    const i = nest.count(js.index(start, at), js.index(start, js.binary(at, "+", js.number(1))));
    // A constant, unlike a parameter, is usually a category that many subjects are in.
    const isFew = isOnce && (direction === "forward" || from.kind !== "constant");
    nest.add(frame.declare(into, js.index(to, i), isFew ? "few" : "many"));
  }

  mark({ links, direction, from, marks }: StepOf<"mark">, nest: Nest): void {
    const { frame } = this;
    const names =
      direction === "backward" ? frame.linkage.slots(links.column) : this.slots(this.index(links, "backward"));
    const marked = js.method(
      frame.linkage.marks(marks),
      "of",
      this.index(links, direction),
      names.slots,
      frame.id(from),
    );
    const counts = this.constant("marked", marked, nest);
    this.marked.set(marks, (id) => js.index(counts, slotOf(id, names)));
  }

  linked({ links, subject, target, marked }: StepOf<"linked">, nest: Nest): void {
    const { frame } = this;
    const countOf = marked && this.marked.get(marked.marks);
    const method = frame.frequency === "many" ? "count" : "countOnce";
    const times =
      marked && countOf
        ? countOf(frame.id(marked.end))
        : js.method(frame.linkage.links(links), method, frame.id(subject), frame.id(target));
    if (links.of === "elements") nest.count(ZERO, times);
    else nest.skipIf(js.binary(times, "===", ZERO));
  }

  /** An index's arrays and the key's slot in them, for a loop that runs once. */
  private oneKey(links: Links, direction: Direction, key: js.Name, nest: Nest): Partners {
    const found = js.method(this.frame.linkage.links(links), direction === "forward" ? "from" : "into", key);
    const index = this.constant("index", found, nest);
    return {
      start: js.member(index, "start"),
      to: this.constant("partners", js.member(index, "to"), nest),
      slot: js.method(js.member(index, "slots"), "of", key),
    };
  }

  private anyKey(links: Links, direction: Direction, key: js.Name): Partners {
    const index = this.index(links, direction);
    return {
      start: this.part(index, "start"),
      to: this.part(index, "to"),
      slot: direction === "forward" ? this.frame.slot(links.column, key) : slotOf(key, this.slots(index)),
    };
  }

  private slots(index: js.Name): SlotNames {
    const slots = this.part(index, "slots");
    return { slots, first: this.part(slots, "first"), span: this.part(slots, "span") };
  }

  private part(of: js.Name, name: "start" | "to" | "slots" | "first" | "span"): js.Name {
    const hint = `${of.name.replace(/Slots\d*$/, "")} ${name}`;
    return this.frame.local(`${of.name} ${name}`, hint, () => js.member(of, name));
  }

  private constant(hint: string, value: js.Expression, nest: Nest): js.Name {
    const name = this.frame.scope.name(hint);
    nest.add(constant(name, value));
    return name;
  }

  /** Fetched by the join that uses it, so that a join that is never picked builds no index. */
  private index(links: Links, direction: Direction): js.Name {
    const name = this.frame.linkage.links(links);
    return this.frame.local(`${name.name} ${direction}`, `${name.name.replace(/Links\d*$/, "")} ${direction}`, () =>
      js.member(name, direction),
    );
  }
}
