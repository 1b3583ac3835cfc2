import type { Direction, Links, Term } from "../ir/data.js";
import { isInvariant } from "../ir/expressions.js";
import type { Field, Step } from "../ir/plan.js";
import * as js from "../js/nodes.js";
import { arrow, constant, evaluate, forOf } from "../js/statements.js";
import { gives } from "./conditions.js";
import { sampleOf } from "./costs.js";
import type { Frame } from "./frame.js";
import type { Nest } from "./nest.js";
import { storedId, value } from "./values.js";

type StepOf<K extends Step["kind"]> = Extract<Step, { kind: K }>;

const ZERO = js.number(0);
const plus = (base: js.Expression, offset: number): js.Expression =>
  offset === 0 ? base : js.binary(base, "+", js.number(offset));

/** What the function around the loops is given. */
export interface Inputs {
  /** A variant's count of the tuples that it has taken up. */
  readonly seen?: js.Name;
  /** The bindings that a `FIBER` has answered. */
  readonly bindings?: js.Name;
}

/** Writes the loops and tests of a join's steps. */
export class StepWriter {
  private readonly marked = new Map<number, js.Name>();

  constructor(
    private readonly frame: Frame,
    private readonly inputs: Inputs,
  ) {}

  write(steps: readonly Step[], nest: Nest): void {
    const { tallies, tallied } = this.frame.unit;
    for (const step of steps) {
      this.step(step, nest);
      if (tallies) nest.add(evaluate(js.update(js.index(tallies, js.number(tallied.push(step) - 1)), "++")));
    }
  }

  private step(step: Step, nest: Nest): void {
    const { frame } = this;
    const { linkage, unit } = frame;
    switch (step.kind) {
      case "scan": {
        const subjects = linkage.smallest(step.sources);
        const i = nest.count(ZERO, js.member(subjects, "length"), true);
        nest.add(constant(frame.bind(step.into, true), js.index(subjects, i)));
        break;
      }
      case "read": {
        const read = frame.read(
          { kind: "path", from: step.from, columns: [step.column] },
          step.nodesOnly ? "nodes" : "ids",
        );
        nest.add(constant(frame.bind(step.into, step.nodesOnly), read));
        nest.skipIf(js.binary(frame.id(step.into), "===", ZERO));
        this.provenNode(step.from);
        break;
      }
      case "follow":
        this.follow(step, nest);
        break;
      case "mark": {
        const counts = frame.scope.name("marked");
        this.marked.set(step.marks, counts);
        nest.add(
          constant(
            counts,
            js.method(linkage.marks(step.marks), "of", this.index(step.links, step.direction), frame.id(step.from)),
          ),
        );
        break;
      }
      case "linked":
        this.linked(step, nest);
        break;
      case "tuples": {
        const relation = unit.relation(step.relation);
        const start = (step.onlyNew && this.inputs.seen) || ZERO;
        this.tuple(step, nest.count(start, relation.size, true), nest);
        break;
      }
      case "lookup":
        this.lookup(step, nest);
        break;
      case "responses": {
        const binding = frame.scope.name("binding");
        nest.loop((body) => forOf(binding, this.inputs.bindings ?? js.array([]), body));
        this.fields(step.fields, (column) => js.index(binding, js.number(column)), nest);
        break;
      }
      case "members":
        nest.loop((body) => forOf(frame.bind(step.into), js.member(linkage.members(step.list), "ids"), body));
        break;
      case "ranking": {
        const ranking = unit.ranking(step.search);
        const i = nest.count(ZERO, js.member(ranking, "size"));
        const members = (): js.Name =>
          frame.local(`members ${step.search}`, "ranked", () => js.member(ranking, "members"));
        nest.add(
          constant(frame.bind(step.into, true), step.bestFirst ? js.method(ranking, "at", i) : js.index(members(), i)),
        );
        break;
      }
      case "bind": {
        const stored = storedId(step.value, frame);
        const id =
          stored ??
          (isInvariant(step.value)
            ? linkage.id(step.value)
            : unit.call("idOfResult", value(step.value, frame), linkage.layer));
        nest.add(constant(frame.bind(step.into), id));
        nest.skipIf(js.binary(frame.id(step.into), "===", stored ? ZERO : unit.abi("UNKNOWN")));
        break;
      }
      case "probe":
        this.probe(step, nest);
        break;
      case "filter":
        nest.skipIf(js.not(gives(true, step.condition, frame)));
        if (step.condition.kind === "has") this.provenNode(step.condition.subject);
        break;
      case "exists":
        this.exists(step, nest);
        break;
    }
  }

  private provenNode(term: Term): void {
    if (term.kind === "variable") this.frame.nodes.add(term.name);
  }

  /** Fetched by the join that uses it, so that a join that is never picked builds no index. */
  private index(links: Links, direction: Direction): js.Name {
    const name = this.frame.linkage.links(links);
    return this.frame.local(`${name.name} ${direction}`, `${name.name.replace(/Links\d*$/, "")} ${direction}`, () =>
      js.member(name, direction),
    );
  }

  private follow({ links, direction, from, into }: StepOf<"follow">, nest: Nest): void {
    const { frame } = this;
    const index = this.index(links, direction);
    const part = (name: "start" | "to" | "limit"): js.Name =>
      frame.local(`${index.name} ${name}`, `${index.name} ${name}`, () => js.member(index, name));
    const key = frame.id(from);
    if (!frame.isNode(from)) nest.skipIf(js.binary(key, ">=", part("limit")));
    if (direction === "forward") this.provenNode(from);
    const i = nest.count(js.index(part("start"), key), js.index(part("start"), plus(key, 1)));
    nest.add(constant(frame.bind(into, direction === "backward"), js.index(part("to"), i)));
  }

  private linked({ links, subject, target, marked }: StepOf<"linked">, nest: Nest): void {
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

  private lookup({ relation, fields, key, seenBy }: StepOf<"lookup">, nest: Nest): void {
    const { frame } = this;
    const { unit } = frame;
    const lookup = unit.lookup(relation, key);
    const covered = seenBy === undefined ? unit.relation(relation).size : unit.seen(seenBy);
    frame.prologue.push(evaluate(js.method(lookup, "cover", covered)));
    const [a, b, c = ZERO] = key.map((column) => frame.id(fields[column].term));
    const at = frame.scope.name("at");
    nest.add(constant(at, b ? js.method(lookup, "find", a, b, c) : js.method(lookup, "findId", a)));
    const others = fields.filter((_, column) => !key.includes(column));
    const runs = js.member(lookup, "runs");
    const i = nest.count(js.index(runs, at), js.index(runs, plus(at, 1)), false, others.length);
    this.fields(others, (position) => js.index(js.member(lookup, "cells"), plus(i, position)), nest);
  }

  private probe({ candidates, key, value: wanted, into }: StepOf<"probe">, nest: Nest): void {
    const { frame } = this;
    const { unit, linkage } = frame;
    const candidate = frame.bind(into, candidates.kind === "smallest");
    const keyOf = arrow([candidate], value(key, frame));
    const made = js.construct(unit.abi("KeyIndex"), sampleOf(candidates, linkage), keyOf, unit.run);
    const index = frame.local(`index ${candidate.name}`, "byKey", () => made);
    nest.loop((body) => forOf(candidate, js.method(index, "find", value(wanted, frame)), body));
  }

  private tuple({ relation, fields }: StepOf<"tuples">, position: js.Expression, nest: Nest): void {
    const { name, width } = this.frame.unit.relation(relation);
    const start = width === 1 ? position : js.binary(js.number(width), "*", position);
    // Inserting may replace the log, so it is fetched for each tuple.
    this.fields(fields, (column) => js.index(js.member(name, "log"), plus(start, column)), nest);
  }

  private fields(fields: readonly Field[], read: (column: number) => js.Expression, nest: Nest): void {
    const { frame } = this;
    fields.forEach(({ term, binds }, column) => {
      if (binds && term.kind === "variable") nest.add(constant(frame.bind(term), read(column)));
      else nest.skipIf(js.binary(read(column), "!==", frame.id(term)));
    });
  }

  private exists({ negated, steps }: StepOf<"exists">, nest: Nest): void {
    const { frame } = this;
    const outerNodes = frame.nodes;
    frame.nodes = new Set(outerNodes);
    const found = negated ? undefined : nest.inner("found");
    const search = (found ?? nest).inner();
    this.write(steps, search);
    search.add(found ? found.leave() : nest.skip(true));
    found?.add(nest.skip(true));
    frame.nodes = outerNodes;
  }
}
