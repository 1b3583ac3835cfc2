import type { Direction, Links } from "../ir/data.js";
import type { Step } from "../ir/plan.js";
import * as js from "../js/nodes.js";
import { constant } from "../js/statements.js";
import type { Frame } from "./frame.js";
import type { Nest } from "./nest.js";

type StepOf<K extends Step["kind"]> = Extract<Step, { kind: K }>;

const ZERO = js.number(0);

/** Writes the steps that read the layer's tables, columns and indexes. */
export class StoreSteps {
  private readonly marked = new Map<number, js.Name>();

  constructor(private readonly frame: Frame) {}

  scan({ sources, into }: StepOf<"scan">, nest: Nest): void {
    const subjects = this.frame.linkage.smallest(sources);
    const i = nest.count(ZERO, js.member(subjects, "length"), true);
    nest.add(constant(this.frame.bind(into, true), js.index(subjects, i)));
  }

  read({ column, from, into, nodesOnly }: StepOf<"read">, nest: Nest): void {
    const { frame } = this;
    const read = frame.read({ kind: "path", from, columns: [column] }, nodesOnly ? "nodes" : "ids");
    nest.add(constant(frame.bind(into, nodesOnly), read));
    nest.skipIf(js.binary(frame.id(into), "===", ZERO));
    frame.prove(column, from);
  }

  follow({ links, direction, from, into }: StepOf<"follow">, nest: Nest): void {
    const { frame } = this;
    const index = this.index(links, direction);
    const part = (name: "start" | "to" | "limit"): js.Name =>
      frame.local(`${index.name} ${name}`, `${index.name} ${name}`, () => js.member(index, name));
    const key = frame.id(from);
    if (!frame.isNode(from)) nest.skipIf(js.binary(key, ">=", part("limit")));
    if (direction === "forward") frame.prove(links.column, from);
    const i = nest.count(js.index(part("start"), key), js.index(part("start"), js.binary(key, "+", js.number(1))));
    nest.add(constant(frame.bind(into, direction === "backward"), js.index(part("to"), i)));
  }

  mark({ links, direction, from, marks }: StepOf<"mark">, nest: Nest): void {
    const { frame } = this;
    const counts = frame.scope.name("marked");
    this.marked.set(marks, counts);
    nest.add(
      constant(counts, js.method(frame.linkage.marks(marks), "of", this.index(links, direction), frame.id(from))),
    );
  }

  linked({ links, subject, target, marked }: StepOf<"linked">, nest: Nest): void {
    const { frame } = this;
    const counts = marked && this.marked.get(marked.marks);
    const times =
      marked && counts
        ? js.index(counts, frame.id(marked.end))
        : js.method(this.index(links, "backward"), "count", frame.id(target), frame.id(subject));
    // Past the marks' end the count is undefined, which is not greater than anything either.
    if (links.of === "elements") nest.count(ZERO, times);
    else nest.skipIf(js.not(js.binary(times, ">", ZERO)));
  }

  /** Fetched by the join that uses it, so that a join that is never picked builds no index. */
  private index(links: Links, direction: Direction): js.Name {
    const name = this.frame.linkage.links(links);
    return this.frame.local(`${name.name} ${direction}`, `${name.name.replace(/Links\d*$/, "")} ${direction}`, () =>
      js.member(name, direction),
    );
  }
}
