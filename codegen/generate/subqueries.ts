import { canBeAbsent, canFail } from "../ir/outcomes.js";
import type { Plan, Routine, Select } from "../ir/plan.js";
import * as js from "../js/nodes.js";
import { Scope } from "../js/scope.js";
import { block, constant, evaluate, namedFunction, returns, set, tryCatch, when } from "../js/statements.js";
import { type Bindings, bindingsOf } from "./bindings.js";
import { Body, type Consumer } from "./body.js";
import type { Frame } from "./frame.js";
import type { Linkage } from "./linkage.js";
import type { Nest } from "./nest.js";
import { checkAll, distinctness, windowOf } from "./rows.js";
import { Sorting } from "./sorting.js";
import type { SubqueryUse } from "./unit.js";
import { cell, required, variableId } from "./values.js";

const ZERO = js.number(0);

/** Writes the statements of one subquery's function. */
class SubqueryWriter {
  private readonly skipRepeats: Consumer;

  constructor(
    private readonly select: Select,
    private readonly bindings: Bindings,
    private readonly use: SubqueryUse,
    private readonly body: Body,
  ) {
    this.skipRepeats = distinctness(select.distinct, body);
  }

  /** Adds the loops, and returns the result. */
  write(): js.Expression {
    const { subquery, order, offset, limit } = this.select;
    if (subquery.form === "exists") {
      this.bindings.each((_, nest) => nest.add(returns(js.boolean(true))));
      return js.boolean(false);
    }
    if (subquery.form === "length") return this.length();
    if (offset || limit || (subquery.form === "array" && order.length > 1)) return this.sorted();
    return subquery.form === "array" ? this.array() : this.single((consume) => this.eachValue(consume));
  }

  /** The row's value. A row whose value is absent or a repeat is dropped. */
  private value(frame: Frame, nest: Nest): js.Expression {
    const [{ value }] = this.select.columns;
    let result = this.use.isForRow ? cell(value, frame) : required(value, frame);
    // An id's value is left to be read where it is used, which may be nowhere.
    if (!this.use.call.givesIds) {
      const name = frame.scope.name("value");
      nest.add(constant(name, result));
      result = name;
    }
    if (canBeAbsent(value)) nest.skipIf(js.binary(result, "===", js.nothing));
    this.skipRepeats(frame, nest);
    return result;
  }

  /** What the result holds for the row's value. */
  private element(value: js.Expression, frame: Frame): js.Expression {
    return (this.use.call.givesIds && variableId(this.select.columns[0].value, frame)) || value;
  }

  private checkKeys(frame: Frame, nest: Nest): void {
    checkAll(
      this.select.order.slice(0, -1).map(({ value }) => value),
      frame,
      nest,
    );
  }

  /** Goes through the values in no order. */
  private eachValue(consume: (value: js.Expression, nest: Nest) => void): void {
    this.bindings.each((frame, nest) => {
      this.checkKeys(frame, nest);
      consume(this.element(this.value(frame, nest), frame), nest);
    });
  }

  private length(): js.Expression {
    const { select, body } = this;
    const [{ value }] = select.columns;
    const count = body.variable("let", "count", ZERO);
    this.bindings.each((frame, nest) => {
      this.checkKeys(frame, nest);
      if (canFail(value) || canBeAbsent(value)) this.value(frame, nest);
      else this.skipRepeats(frame, nest);
      nest.add(nest.weight ? set(count, nest.weight, "+=") : evaluate(js.update(count, "++")));
    });
    const { offset, end } = windowOf(select, body);
    const cut = end ? js.method(js.global("Math"), "min", count, end) : count;
    return offset ? js.method(js.global("Math"), "max", ZERO, js.binary(cut, "-", offset)) : cut;
  }

  private array(): js.Expression {
    const { unit } = this.body;
    const values = this.body.variable("let", "values");
    this.eachValue((value, nest) => nest.add(set(values, unit.call("collect", values, value))));
    // The order of the ids is that of no row, so they need no sorting.
    return this.use.call.givesIds ? js.logical(values, "??", js.array([])) : unit.call("collected", values);
  }

  private single(each: (consume: (value: js.Expression, nest: Nest) => void) => void): js.Expression {
    const { body } = this;
    const first = body.variable("let", "first");
    const count = body.variable("let", "count", ZERO);
    each((value, nest) =>
      nest.add(when(js.binary(js.update(count, "++"), ">", ZERO), [nest.leave()]), set(first, value)),
    );
    return body.unit.call("single", first, count, body.unit.place(this.select.subquery.at));
  }

  private sorted(): js.Expression {
    const { select, body } = this;
    const { order, bounded } = select;
    const { offset, end } = windowOf(select, body);
    // A failure counts even in a row that is cut, so with `LIMIT 0` the loops still run.
    const capacity = bounded && end ? js.method(js.global("Math"), "max", end, js.number(1)) : undefined;
    const sorting = new Sorting(order, 1, capacity, body);
    const isSafe = order.length > 1 && !order.some(({ value }) => canFail(value));
    this.bindings.each((frame, nest) => {
      const keys = order.slice(0, -1).map(({ value }) => {
        const key = required(value, frame);
        if (!canFail(value)) return key;
        const name = frame.scope.name("key");
        nest.add(constant(name, key));
        return name;
      });
      if (isSafe) sorting.firstKey(() => keys[0], frame, nest);
      const value = this.value(frame, nest);
      if (!isSafe) sorting.firstKey(() => keys[0] ?? value, frame, nest);
      sorting.add((i) => keys[i] ?? value, [this.element(value, frame)], frame, nest);
    });
    if (select.subquery.form !== "single") return sorting.list(offset, end);
    return this.single((consume) =>
      body.add(block(body.loops((_, nest) => consume(sorting.each(offset, end, nest)[0], nest)))),
    );
  }
}

function subqueryFunction(use: SubqueryUse, routine: Routine<Select>, linkage: Linkage): js.Statement[] {
  const { name, call } = use;
  const { unit } = linkage;
  const scope = new Scope(linkage.scope);
  const given = call.terms.map((term) => scope.name("given", term.kind === "variable" ? term.name : ""));
  const body = new Body(linkage, scope);
  const bindings = bindingsOf(routine, { given }, body);
  body.add(returns(new SubqueryWriter(routine.sink, bindings, use, body).write()));
  const thrown = scope.name("thrown");
  const statements = call.canFail
    ? [tryCatch(body.statements, thrown, [returns(unit.call("caught", thrown))])]
    : body.statements;
  const parameters = [...given, unit.run];
  const declare = (id: js.Name, code: js.Statement[]): js.Statement =>
    js.from(namedFunction(id, parameters, code), call.at);
  if (!call.isCached) return [declare(name, statements)];

  const compute = unit.scope.name("compute", name.name);
  const answers = unit.list("answers");
  const at = scope.name("at");
  const cached = [
    constant(at, unit.keys("asked", given.length).add(given)),
    when(js.binary(at, "===", js.member(answers, "length")), [
      evaluate(js.method(answers, "push", js.call(compute, ...parameters))),
    ]),
    returns(js.index(answers, at)),
  ];
  return [declare(compute, statements), declare(name, cached)];
}

/** The functions of the subqueries that the code written so far calls on this linkage's layer. */
export function subqueryFunctions({ subqueries }: Plan, linkage: Linkage): js.Statement[] {
  const { unit } = linkage;
  const routines = new Map(subqueries.map((routine) => [routine.sink.subquery.name, routine]));
  const functions: js.Statement[] = [];
  unit.isInSubquery = true;
  // Writing one function may ask for more, which this loop then reaches.
  for (const use of unit.subqueries.values()) {
    const routine = routines.get(use.call.name);
    if (routine && use.layer === linkage.layer) functions.push(...subqueryFunction(use, routine, linkage));
  }
  unit.isInSubquery = false;
  return functions;
}
