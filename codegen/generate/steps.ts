import { isInvariant } from "../ir/expressions.js";
import type { Field, Step } from "../ir/plan.js";
import * as js from "../js/nodes.js";
import { arrow, constant, evaluate, forOf } from "../js/statements.js";
import { gives } from "./conditions.js";
import { sampleOf } from "./costs.js";
import type { Frame } from "./frame.js";
import type { Nest } from "./nest.js";
import { StoreSteps } from "./store-steps.js";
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
  private readonly store: StoreSteps;

  constructor(
    private readonly frame: Frame,
    private readonly inputs: Inputs,
  ) {
    this.store = new StoreSteps(frame);
  }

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
      case "scan":
        this.store.scan(step, nest);
        break;
      case "read":
        this.store.read(step, nest);
        break;
      case "follow":
        this.store.follow(step, nest);
        break;
      case "mark":
        this.store.mark(step, nest);
        break;
      case "linked":
        this.store.linked(step, nest);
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
          constant(frame.bind(step.into), step.bestFirst ? js.method(ranking, "at", i) : js.index(members(), i)),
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
        if (step.condition.kind === "has") frame.prove(step.condition.source, step.condition.subject);
        break;
      case "exists":
        this.exists(step, nest);
        break;
    }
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
    const candidate = frame.bind(into);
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
    const found = negated ? undefined : nest.inner("found");
    const search = (found ?? nest).inner();
    frame.nested(() => this.write(steps, search));
    search.add(found ? found.leave() : nest.skip(true));
    found?.add(nest.skip(true));
  }
}
