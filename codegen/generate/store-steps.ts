import { type Direction, type Links, termKey } from "../ir/data.js";
import type { Step } from "../ir/plan.js";
import * as js from "../js/nodes.js";
import { constant } from "../js/statements.js";
import { type Frame, slotOf } from "./frame.js";
import { type Matches, narrowedScan, pairMatches, rangeMatches, unionMatches } from "./index-steps.js";
import type { SlotNames } from "./linkage.js";
import type { Nest } from "./nest.js";

type StepOf<K extends Step["kind"]> = Extract<Step, { kind: K }>;

type Part = "start" | "to" | "slots" | "first" | "span";

interface Partners {
  readonly start: js.Expression;
  readonly to: js.Name;
  readonly slot: js.Expression;
}

const ZERO = js.number(0);

/** Writes the steps that read the layer's tables, columns and indexes. */
export class StoreSteps {
  private readonly marked = new Map<number, { readonly counts: js.Name; readonly names: SlotNames }>();

  constructor(private readonly frame: Frame) {}

  scan(step: StepOf<"scan">, nest: Nest): void {
    const { frame } = this;
    const smallest = frame.linkage.smallest(step.sources);
    const subjects = step.ranges ? narrowedScan(step, frame, nest) : smallest;
    const i = nest.count(ZERO, js.member(subjects, "length"), true);
    nest.add(frame.declare(step.into, js.index(subjects, i), "many"));
    const [range] = step.ranges ?? [];
    // A narrowed scan may be of its first range's column instead.
    const isSmallest = range && js.binary(smallest, "===", js.member(frame.linkage.source(range.column), "subjects"));
    frame.origins.set(frame.id(step.into), isSmallest ? js.logical(isSmallest, "&&", smallest) : smallest);
  }

  read({ column, from, into }: StepOf<"read">, nest: Nest): void {
    const { frame } = this;
    nest.add(frame.declare(into, frame.read({ kind: "path", from, columns: [column] }, "ids")));
    nest.skipIf(js.binary(frame.id(into), "===", ZERO));
  }

  /** A step that runs through a stretch of an index. If it `isCounted`, it only multiplies by the stretch's length. */
  search(step: StepOf<"follow" | "range" | "pair" | "union">, nest: Nest, isCounted: boolean): void {
    const { frame } = this;
    const { to, start, end } = this.matches(step, nest);
    if (isCounted) {
      nest.multiply(js.binary(end, "-", start));
      return;
    }
    // A constant, unlike a parameter, is usually a category that many subjects are in.
    const isFew =
      step.kind === "follow" &&
      frame.frequency === "once" &&
      (step.direction === "forward" || step.from.kind !== "constant");
    nest.add(frame.declare(step.into, js.index(to, nest.count(start, end)), isFew ? "few" : "many"));
    const isSubject = step.kind === "follow" && step.direction === "backward" && step.links.of !== "edges";
    const column = isSubject
      ? step.links.column
      : step.kind === "pair"
        ? step.columns[0]
        : step.kind === "range" && step.column;
    if (column) frame.origins.set(frame.id(step.into), js.member(frame.linkage.source(column), "subjects"));
  }

  private matches(step: StepOf<"follow" | "range" | "pair" | "union">, nest: Nest): Matches {
    const { frame } = this;
    if (step.kind === "range") return rangeMatches(step, frame, nest);
    if (step.kind === "pair") return pairMatches(step, frame, nest);
    if (step.kind === "union") return unionMatches(step, frame, nest);
    const { links, direction } = step;
    const key = frame.id(step.from);
    const isOnce = frame.frequency === "once" && links.of !== "edges";
    const { start, to, slot } = isOnce ? this.oneKey(links, direction, key, nest) : this.anyKey(links, direction, key);
    const at = slot.type === "Identifier" ? slot : this.constant("at", slot, nest);
    return { to, start: js.index(start, at), end: js.index(start, js.binary(at, "+", js.number(1))) };
  }

  mark({ links, direction, from, marks }: StepOf<"mark">, nest: Nest): void {
    const { frame } = this;
    const names =
      direction === "backward" && links.of !== "edges"
        ? frame.linkage.slots(links.column)
        : this.slots(this.index(links, direction === "forward" ? "backward" : "forward"));
    const marked = js.method(
      frame.linkage.marks(marks),
      "of",
      this.index(links, direction),
      names.slots,
      frame.id(from),
    );
    this.marked.set(marks, { counts: this.constant("marked", marked, nest), names });
  }

  /** If the second step only looks the first's matches up in marks, counts both in one call and returns true. */
  intersect(first: Step, second: Step, nest: Nest): boolean {
    const marked = second.kind === "linked" ? second.marked : undefined;
    const names = marked && this.marked.get(marked.marks)?.names;
    if (!marked || !names || first.kind !== "follow" || termKey(marked.end) !== termKey(first.into)) return false;
    const { to, start, end } = this.matches(first, nest);
    nest.multiply(js.method(this.frame.linkage.marks(marked.marks), "total", names.slots, to, start, end));
    return true;
  }

  linked({ links, subject, target, marked }: StepOf<"linked">, nest: Nest, isCounted: boolean): void {
    const { frame } = this;
    const marks = marked && this.marked.get(marked.marks);
    const method = frame.frequency === "many" || links.of === "edges" ? "count" : "countOnce";
    const times =
      marked && marks
        ? js.index(marks.counts, slotOf(frame.id(marked.end), marks.names))
        : js.method(frame.linkage.links(links), method, frame.id(subject), frame.id(target));
    if (isCounted) nest.multiply(times);
    else if (links.of === "elements" || links.of === "edges") nest.count(ZERO, times);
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
      slot:
        direction === "forward" && links.of !== "edges"
          ? this.frame.slot(links.column, key)
          : slotOf(key, this.slots(index)),
    };
  }

  private slots(index: js.Name): SlotNames {
    const slots = this.part(index, "slots");
    return { slots, first: this.part(slots, "first"), span: this.part(slots, "span") };
  }

  private part(of: js.Name, name: Part): js.Name {
    const hint = `${of.name.replace(/Slots\d*$/, "")} ${name}`;
    return this.fetched(of, name, hint);
  }

  private constant(hint: string, value: js.Expression, nest: Nest): js.Name {
    const name = this.frame.scope.name(hint);
    nest.add(constant(name, value));
    return name;
  }

  private index(links: Links, direction: Direction): js.Name {
    const name = this.frame.linkage.links(links);
    return this.fetched(name, direction, `${name.name.replace(/Links\d*$/, "")} ${direction}`);
  }

  /** A join that may not run fetches an index itself, and so builds none in vain. */
  private fetched(of: js.Name, name: Direction | Part, hint: string): js.Name {
    const { frame } = this;
    const value = js.member(of, name);
    return frame.isSureToRun
      ? frame.linkage.onceForLayer(hint, value)
      : frame.local(`${of.name} ${name}`, hint, () => value);
  }
}
