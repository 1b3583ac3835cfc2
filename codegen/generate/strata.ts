import type { Span } from "../../runtime/errors.js";
import { isInvariant } from "../ir/expressions.js";
import type { Insert, Routine, Stratum, Variant } from "../ir/plan.js";
import * as js from "../js/nodes.js";
import { evaluate, namedFunction, set, when, whileLoop } from "../js/statements.js";
import { Body } from "./body.js";
import type { Frame } from "./frame.js";
import type { Linkage } from "./linkage.js";
import type { Nest } from "./nest.js";

/** Passes put constants and parameters in heads. One that the layer lacks has no id to store, and matches nothing. */
function skipUnknown({ terms }: Insert, frame: Frame, nest: Nest): void {
  const invariantIds = new Set(terms.filter(isInvariant).map((term) => frame.id(term)));
  for (const id of invariantIds) nest.skipIf(js.binary(id, "===", frame.unit.abi("UNKNOWN")));
}

/** The functions of a stratum's rules, and the statements that run them to their fixpoint. */
export function stratumCode(
  { relations, base, variants }: Stratum,
  linkage: Linkage,
  originOf: (relation: string) => Span,
): { functions: js.Statement[]; statements: js.Statement[] } {
  const { unit } = linkage;
  for (const { name, arity } of relations) unit.declareRelation(name, arity);
  const functions: js.Statement[] = [];

  /** Declares the routine's function, and returns its call. */
  const define = ({ joins, sink }: Routine<Insert>, verb: string, variant?: Variant): js.Statement => {
    const name = unit.scope.name(verb, sink.relation);
    const body = new Body(linkage);
    const seen = variant && unit.seen(variant.id);
    body.join(
      joins,
      { seen },
      (frame, nest) => nest.add(evaluate(unit.relation(sink.relation).add(sink.terms.map((term) => frame.id(term))))),
      (frame, nest) => skipUnknown(sink, frame, nest),
    );
    // The scan of new tuples runs to the log's end, past those that it has itself inserted.
    if (variant && seen) body.add(set(seen, unit.relation(variant.trigger).size));
    functions.push(js.from(namedFunction(name, [unit.run], body.statements), originOf(sink.relation)));
    return evaluate(js.call(name, unit.run));
  };

  const statements = base.map((routine) => define(routine, "derive"));
  if (variants.length === 0) return { functions, statements };
  const hasNew = variants.map(({ id, trigger }) => js.binary(unit.seen(id), "<", unit.relation(trigger).size));
  const calls = variants.map((variant) => define(variant, "extend", variant));
  const round = calls.length === 1 ? calls : calls.map((call, i) => when(hasNew[i], [call]));
  const resets = variants.map(({ id }) => set(unit.seen(id), js.number(0)));
  return { functions, statements: [...statements, ...resets, whileLoop(js.chain(hasNew, "||"), round)] };
}
