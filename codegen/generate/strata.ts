import type { Span } from "../../runtime/errors.js";
import { isInvariant } from "../ir/expressions.js";
import { canBeAbsent } from "../ir/outcomes.js";
import type { Aggregate, Extremum, Insert, Routine, Stratum, Variant } from "../ir/plan.js";
import * as js from "../js/nodes.js";
import { block, constant, declare, evaluate, forLoop, namedFunction, set, when, whileLoop } from "../js/statements.js";
import { Body, type Consumer } from "./body.js";
import { skipWithWarning } from "./conditions.js";
import type { Frame } from "./frame.js";
import { groups } from "./groups.js";
import type { Linkage } from "./linkage.js";
import type { Nest } from "./nest.js";
import type { Unit } from "./unit.js";
import { isNoValue, number, value } from "./values.js";

const ZERO = js.number(0);

const idsOf = ({ terms }: Insert, frame: Frame): js.Expression[] => terms.map((term) => frame.id(term));

/** Passes put constants and parameters in heads. One that the layer lacks has no id to store, and matches nothing. */
function skipUnknown({ terms }: Insert, frame: Frame, nest: Nest): void {
  if (frame.unit.computes) return;
  const invariantIds = new Set(terms.filter(isInvariant).map((term) => frame.id(term)));
  for (const id of invariantIds) nest.skipIf(js.binary(id, "===", frame.unit.abi("UNKNOWN")));
}

/** Writes the functions of a stratum's rules, and the statements that run them to their fixpoint. */
export class StratumWriter {
  readonly functions: js.Statement[] = [];
  readonly statements: js.Statement[] = [];
  private readonly unit: Unit;

  constructor(
    private readonly stratum: Stratum,
    /** The relations that some join asks whether they have a tuple. */
    private readonly tested: ReadonlySet<string>,
    private readonly linkage: Linkage,
    private readonly originOf: (relation: string) => Span,
  ) {
    this.unit = linkage.unit;
    const { sink } = stratum.base[0] ?? stratum.variants[0];
    // The planner names its own relations after the user's, with a dot and a suffix.
    const names = new Set(stratum.relations.map(({ name }) => name.replace(/\.(?:[bf]+#\d+|first).*$|#\d+.*$/, "")));
    this.statements.push(set(js.member(this.unit.run, "deriving"), js.string([...names].slice(0, 5).join("`, `"))));
    if (sink.extremum) this.extremes(sink.extremum);
    else if (sink.aggregates) this.aggregated(sink, sink.aggregates);
    else this.sets();
  }

  /** Declares a function, and returns its call. */
  private define(verb: string, relation: string, write: (body: Body) => void): js.Statement {
    const { unit } = this;
    const name = unit.scope.name(verb, relation);
    const body = new Body(this.linkage);
    write(body);
    this.functions.push(js.from(namedFunction(name, [unit.run], body.statements), this.originOf(relation)));
    return evaluate(js.call(name, unit.run));
  }

  private sets(): void {
    const { unit, statements } = this;
    const { relations, neverRepeats, base, variants } = this.stratum;
    for (const { name, arity } of relations) unit.declareRelation(name, arity, neverRepeats && !this.tested.has(name));
    const define = ({ joins, sink }: Routine<Insert>, variant?: Variant): js.Statement =>
      this.define(variant ? "extend" : "derive", sink.relation, (body) => {
        const seen = variant && unit.seen(variant.id);
        const insert: Consumer = (frame, nest) =>
          nest.add(evaluate(unit.relation(sink.relation).add(idsOf(sink, frame))));
        body.addAll(body.join(joins, { seen }, insert, (frame, nest) => skipUnknown(sink, frame, nest)));
        // The scan of new tuples runs to the log's end, past those that it has itself inserted.
        if (variant && seen) body.add(set(seen, unit.relation(variant.trigger).size));
      });

    for (const routine of base) statements.push(define(routine));
    if (variants.length === 0) return;
    const hasNew = variants.map(({ id, trigger }) => js.binary(unit.seen(id), "<", unit.relation(trigger).size));
    const calls = variants.map((variant) => define(variant, variant));
    const round = calls.length === 1 ? calls : calls.map((call, i) => when(hasNew[i], [call]));
    for (const { id } of variants) statements.push(set(unit.seen(id), ZERO));
    statements.push(whileLoop(js.chain(hasNew, "||"), round));
  }

  /** Pools the bindings of all the relation's rules. A group gives a tuple unless an aggregate is absent or fails. */
  private aggregated({ relation, terms }: Insert, aggregates: readonly Aggregate[]): void {
    const { unit, linkage } = this;
    const tuples = unit.declareRelation(relation, terms.length + aggregates.length, !this.tested.has(relation));
    const call = this.define("derive", relation, (body) => {
      const all = groups(aggregates, terms.length || undefined, true, body);
      for (const { joins, sink } of this.stratum.base) {
        const add: Consumer = (frame, nest) => {
          const key = idsOf(sink, frame);
          const carried = key.map((id) => ({ value: id, isId: true }));
          all.add({ key, carried, aggregates: sink.aggregates ?? [] }, frame, nest);
        };
        body.add(block(body.join(joins, {}, add)));
      }
      const eachGroup = body.loops((frame, nest) => {
        const key = all.read(all.each(nest), frame).map((id) => js.binary(id, "|", ZERO));
        const results = aggregates.map(({ name, at }, index) => {
          const result = frame.scope.name(name.toLowerCase());
          const isMissing = isNoValue({ kind: "aggregate", index, name }, result, frame) ?? js.boolean(false);
          nest.add(
            constant(result, frame.aggregates[index]),
            when(isMissing, skipWithWarning(result, at, frame, nest)),
          );
          return result;
        });
        nest.add(
          evaluate(tuples.add([...key, ...results.map((result) => js.method(linkage.dictionary, "idOf", result))])),
        );
      });
      body.add(block(eachGroup));
    });
    this.statements.push(call);
  }

  /** Offers a rule's value for its key. */
  private offer(sink: Insert, { numbersOnly }: Extremum): Consumer {
    const { unit } = this;
    const [{ operand }] = sink.aggregates ?? [];
    return (frame, nest) => {
      const offered = frame.scope.name("offered");
      nest.add(constant(offered, numbersOnly ? number(operand, frame) : value(operand, frame)));
      if (numbersOnly) {
        // Evaluated exactly only for its warning.
        const warning = operand.kind === "operation" ? [evaluate(value(operand, frame))] : [];
        nest.add(when(js.method(js.global("Number"), "isNaN", offered), [...warning, nest.skip()]));
      } else if (canBeAbsent(operand)) nest.skipIf(js.binary(offered, "===", js.nothing));
      const best = unit.bestValues(sink.relation);
      const key = best.keyAt(unit.relation(sink.relation).add(idsOf(sink, frame)));
      nest.add(evaluate(js.method(best.table, "offer", key, offered)));
    };
  }

  /** A recursion through `MIN` or `MAX`: one loop visits each key whose value has improved, and runs all rules for it. */
  private extremes(extremum: Extremum): void {
    const { unit, linkage, statements } = this;
    const { relations, base, variants } = this.stratum;
    const sign = js.number(extremum.name === "MIN" ? 1 : -1);
    const table = unit.reusable("best", js.construct(unit.abi("Extremes"), unit.scratch, sign));
    // The relations' keys take turns in the table.
    const count = js.number(relations.length);
    const isAlone = relations.length === 1;
    const keySets = relations.map(({ name, arity }, i) =>
      unit.declareKeys(name, arity - 1, {
        table,
        keyAt: (position) => (isAlone ? position : js.binary(js.binary(position, "*", count), "+", js.number(i))),
        positionOf: (key) => (isAlone ? key : js.binary(js.binary(key, "/", count), "|", ZERO)),
      }),
    );
    for (const { joins, sink } of base)
      statements.push(
        this.define("derive", sink.relation, (body) => body.addAll(body.join(joins, {}, this.offer(sink, extremum)))),
      );

    const improve = this.define("improve", relations[0].name, (body) => {
      const key = body.scope.name("key");
      const visit = variants.map(({ joins, sink, trigger }) => {
        const loops = body.join(joins, { key }, this.offer(sink, extremum));
        const turn = js.number(relations.findIndex(({ name }) => name === trigger));
        return isAlone ? block(loops) : when(js.binary(js.binary(key, "%", count), "===", turn), loops);
      });
      const next = js.method(table, "next");
      body.add(
        forLoop(declare("let", [key, next]), js.binary(key, ">=", ZERO), js.assign(key, next), [body.tick(), ...visit]),
      );
    });
    statements.push(improve, evaluate(js.method(table, "finish")));

    relations.forEach(({ name, arity }, i) => {
      const keys = keySets[i];
      const { keyAt } = unit.bestValues(name);
      const tuples = unit.declareRelation(name, arity, !this.tested.has(name));
      if (isAlone && arity > 1 && !this.tested.has(name)) {
        statements.push(evaluate(js.method(table, "store", keys.name, tuples.name, linkage.dictionary, unit.run)));
        return;
      }
      const store = (_: Frame, nest: Nest): void => {
        const position = nest.count(ZERO, keys.size);
        const ids = Array.from({ length: arity - 1 }, (_, column) => keys.at(position, column));
        const best = js.method(linkage.dictionary, "idOf", js.method(table, "value", keyAt(position)));
        nest.add(evaluate(tuples.add([...ids, best])));
      };
      statements.push(this.define("store", name, (body) => body.addAll(body.loops(store))));
    });
  }
}
