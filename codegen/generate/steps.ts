import type { Variable } from "../ir/data.js";
import { isInvariant } from "../ir/expressions.js";
import { canFail } from "../ir/outcomes.js";
import { type Branch, type Field, type Holding, isLookUp, type Step } from "../ir/plan.js";
import * as js from "../js/nodes.js";
import { arrow, constant, declare, evaluate, forOf, set, when } from "../js/statements.js";
import { requireTrue, skipWithWarning } from "./conditions.js";
import { idsOf } from "./costs.js";
import type { Frame } from "./frame.js";
import { testedBySignature, testedByValue } from "./index-steps.js";
import type { Nest } from "./nest.js";
import { StoreSteps } from "./store-steps.js";
import { isNoValue, storedId, value } from "./values.js";

type StepOf<K extends Step["kind"]> = Extract<Step, { kind: K }>;

const ZERO = js.number(0);
const plus = (base: js.Expression, offset: number): js.Expression =>
  offset === 0 ? base : js.binary(base, "+", js.number(offset));

const isOneLookUp = ({ steps }: Branch): boolean => steps.length === 1 && isLookUp(steps[0]);

/** What the function around the loops is given. */
export interface Inputs {
  /** A variant's count of the tuples that it has taken up. */
  readonly seen?: js.Name;
  /** The bindings that a `FIBER` has answered. */
  readonly bindings?: js.Name;
  /** The ids that a subquery is called with. */
  readonly given?: readonly js.Name[];
  /** The key that a recursion through `MIN` or `MAX` is visiting. */
  readonly key?: js.Name;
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

  /** If they are `onlyCounted`, the last step may give `nest` a weight in place of a loop. */
  write(steps: readonly Step[], nest: Nest, onlyCounted = false): void {
    const { tallies, tallied } = this.frame.unit;
    for (const [i, step] of steps.entries()) {
      // A profile shows the matches of each step, so there each gets its own code.
      if (onlyCounted && i === steps.length - 2 && !tallies && this.store.intersect(step, steps[i + 1], nest)) return;
      this.step(step, nest, onlyCounted && i === steps.length - 1);
      if (tallies) nest.add(evaluate(js.update(js.index(tallies, js.number(tallied.push(step) - 1)), "++")));
    }
  }

  private step(step: Step, nest: Nest, isCounted: boolean): void {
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
      case "range":
      case "pair":
      case "union":
        this.store.search(step, nest, isCounted);
        break;
      case "mark":
        this.store.mark(step, nest);
        break;
      case "linked":
        this.store.linked(step, nest, isCounted);
        break;
      case "tuples": {
        const relation = unit.relation(step.relation);
        const start = (step.onlyNew && this.inputs.seen) || ZERO;
        this.tuple(step, nest.count(start, relation.size, true), nest);
        break;
      }
      case "lookup":
        this.lookup(step, nest, isCounted);
        break;
      case "responses": {
        const binding = frame.scope.name("binding");
        nest.loop((body) => forOf(binding, this.inputs.bindings ?? js.array([]), body));
        this.fields(step.fields, (column) => js.index(binding, js.number(column)), nest);
        break;
      }
      case "arguments":
        this.fields(step.fields, (column) => this.inputs.given?.[column] ?? js.nothing, nest);
        break;
      case "improved": {
        const { key = js.nothing } = this.inputs;
        const best = unit.bestValues(step.relation);
        this.tuple(step, best.positionOf(key), nest);
        this.hold(step.into, js.method(best.table, "value", key), nest);
        break;
      }
      case "members": {
        const ids = js.method(linkage.members(step.list), "scan", unit.place(step.at), unit.run);
        nest.loop((body) => forOf(frame.bind(step.into, true), ids, body));
        break;
      }
      case "elements":
        this.elements(step, nest);
        break;
      case "ranking": {
        const ranking = unit.ranking(step.search);
        const i = nest.count(ZERO, js.member(ranking, "size"));
        const members = (): js.Name =>
          frame.local(`members ${step.search}`, "ranked", () => js.member(ranking, "members"));
        nest.add(
          constant(
            frame.bind(step.into, step.bestFirst),
            step.bestFirst ? js.method(ranking, "at", i) : js.index(members(), i),
          ),
        );
        break;
      }
      case "bind":
        this.bind(step, nest);
        break;
      case "probe":
        this.probe(step, nest);
        break;
      case "filter":
        this.filter(step, nest);
        break;
      case "branch":
        if (step.mode === "count" || step.cachedBy || isOneLookUp(step)) this.countedBranch(step, nest);
        else this.searchedBranch(step, nest);
        break;
    }
  }

  private filter({ condition, byValue, bySignature }: StepOf<"filter">, nest: Nest): void {
    const { frame } = this;
    const shortcut = (exact: js.Expression): js.Expression => {
      const test = bySignature ? testedBySignature(bySignature, exact, frame) : exact;
      return byValue ? testedByValue(byValue, test, frame, nest) : test;
    };
    requireTrue(condition, frame, nest, frame.frequency === "many" && (byValue || bySignature) ? shortcut : undefined);
  }

  private hold({ name }: Variable, held: js.Expression, nest: Nest): void {
    const local = this.frame.scope.name(name);
    nest.add(constant(local, held));
    this.frame.held.set(name, local);
  }

  /** Gives a variable a computed value, which is neither absent nor a fault. */
  private take(into: Variable, holding: Holding, computed: js.Name, nest: Nest): void {
    const { frame } = this;
    const { linkage, unit } = frame;
    if (holding === "value") frame.held.set(into.name, computed);
    else {
      const dictionary = holding === "stored" ? linkage.layer : linkage.dictionary;
      nest.add(frame.declare(into, js.method(dictionary, "idOf", computed)));
      if (holding === "stored") nest.skipIf(js.binary(frame.id(into), "===", unit.abi("UNKNOWN")));
    }
  }

  private bind({ value: expression, into, holding, at }: StepOf<"bind">, nest: Nest): void {
    const { frame } = this;
    if (holding !== "value") {
      const stored = storedId(expression, frame);
      const id = stored ?? (isInvariant(expression) ? frame.linkage.id(expression) : undefined);
      if (id) {
        nest.add(frame.declare(into, id));
        nest.skipIf(js.binary(frame.id(into), "===", stored ? ZERO : frame.unit.abi("UNKNOWN")));
        return;
      }
    }
    const computed = frame.scope.name(into.name, holding === "value" ? "" : "value");
    nest.add(constant(computed, value(expression, frame)));
    const isMissing = isNoValue(expression, computed, frame);
    if (isMissing && canFail(expression)) nest.add(when(isMissing, skipWithWarning(computed, at, frame, nest)));
    else if (isMissing) nest.skipIf(isMissing);
    this.take(into, holding, computed, nest);
  }

  private elements({ list, element, holding, at }: StepOf<"elements">, nest: Nest): void {
    const { frame } = this;
    const { unit } = frame;
    const isId = list.kind === "subquery" && list.givesIds;
    const each = frame.scope.name(element.kind === "variable" && holding === "value" ? element.name : "element");
    nest.loop((body) => forOf(each, unit.call("elementsOf", value(list, frame), unit.place(at), unit.run), body));
    if (!holding || element.kind !== "variable") {
      const found = isId ? js.method(frame.linkage.dictionary, "value", each) : each;
      nest.skipIf(js.not(unit.call("isEqual", found, value(element, frame))));
    } else if (isId) nest.add(frame.declare(element, each));
    else this.take(element, holding, each, nest);
  }

  private lookup({ relation, fields, key, seenBy }: StepOf<"lookup">, nest: Nest, isCounted: boolean): void {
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
    const [start, end] = [js.index(runs, at), js.index(runs, plus(at, 1))];
    const stride = unit.relation(relation).width - key.length;
    if (isCounted && others.every(({ binds }) => binds)) {
      const length = js.binary(end, "-", start);
      nest.multiply(stride === 1 ? length : js.binary(length, "/", js.number(stride)));
      return;
    }
    const i = nest.count(start, end, false, stride);
    this.fields(others, (position) => js.index(js.member(lookup, "cells"), plus(i, position)), nest);
  }

  private probe({ candidates, key, value: wanted, into, at }: StepOf<"probe">, nest: Nest): void {
    const { frame } = this;
    const { unit, linkage } = frame;
    const candidate = frame.bind(into);
    const keyOf = arrow([candidate], value(key, frame));
    const made = js.construct(unit.abi("KeyIndex"), idsOf(candidates, linkage), keyOf, unit.run, unit.place(at));
    // Made once for a run, however often this function is called.
    const kept = js.assign(js.index(unit.list("byKey"), ZERO), made, "??=");
    const index = frame.local(`index ${candidate.name}`, "byKey", () => kept);
    nest.loop((body) => forOf(candidate, js.method(index, "find", value(wanted, frame)), body));
  }

  private tuple({ relation, fields }: StepOf<"tuples" | "improved">, position: js.Expression, nest: Nest): void {
    const tuples = this.frame.unit.relation(relation);
    this.fields(fields, (column) => tuples.at(position, column), nest);
  }

  private fields(fields: readonly Field[], read: (column: number) => js.Expression, nest: Nest): void {
    const { frame } = this;
    fields.forEach(({ term, binds }, column) => {
      if (binds && term.kind === "variable") nest.add(frame.declare(term, read(column), frame.loopFrequency));
      else nest.skipIf(js.binary(read(column), "!==", frame.id(term)));
    });
  }

  private searchedBranch({ mode, steps }: Branch, nest: Nest): void {
    const found = mode === "exists" ? nest.inner("found") : undefined;
    const search = (found ?? nest).inner();
    this.frame.nested(() => this.write(steps, search));
    search.add(found ? found.leave() : nest.skip(true));
    found?.add(nest.skip(true));
  }

  /** Unless the matches are to be counted, counting stops at 1. */
  private countedBranch(branch: Branch, nest: Nest): void {
    const { mode, steps, cachedBy } = branch;
    const { frame } = this;
    const { unit } = frame;
    const count = frame.scope.name("matches");
    const counting: js.Statement[] = [];
    const search = nest.inner("search", counting);
    frame.nested(() => this.write(steps, search, mode === "count" || isOneLookUp(branch)));
    search.add(set(count, search.weight ?? js.number(1), "+="), ...(mode === "count" ? [] : [search.leave()]));
    if (cachedBy) {
      const counts = unit.reusable("counts", js.construct(unit.abi("Counts"), unit.scratch));
      const key = cachedBy.length > 0 ? frame.id(cachedBy[0]) : ZERO;
      const remember = evaluate(js.method(counts, "set", key, count));
      nest.add(declare("let", [count, js.method(counts, "get", key)]));
      nest.add(when(js.binary(count, "<", ZERO), [set(count, ZERO), ...counting, remember]));
    } else nest.add(declare("let", [count, ZERO]), ...counting);
    nest.skipIf(js.binary(count, mode === "not" ? "!==" : "===", ZERO));
    if (mode === "count") nest.multiply(count);
  }
}
