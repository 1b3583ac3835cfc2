// Keeps a subquery's results for the run, unless each binding is sure to ask for another.
//
//   Product(?p) { kind: ?k, price: ?x } WHERE ?x > subquery(?k)   ->   … WHERE ?x > cached subquery(?k)

import { type Expression, type SubqueryCall, subqueriesIn, variablesOf } from "../../../codegen/ir/expressions.js";
import { isSelect, type Sink, shownBy } from "../../../codegen/ir/plan.js";
import { type Clause, mapClauses, type Pass } from "../logic.js";
import { decidedBy, isKey, partsOfClause, rewriteClause } from "../terms.js";

function isAskedOnce({ name, terms }: SubqueryCall, { atoms, sink }: Clause): boolean {
  const given = variablesOf(terms);
  const calls = partsOfClause({ atoms, sink }).flatMap(subqueriesIn);
  if (calls.filter((call) => call.name === name).length > (isSelect(sink) ? 2 : 1)) return false;
  const hasCall = (expression: Expression): boolean => subqueriesIn(expression).some((call) => call.name === name);
  const isShown = sink.kind === "output" && shownBy(sink).some(hasCall);
  // The elements of its own result do not make it be asked again.
  const elements = atoms.flatMap((atom) => (atom.kind === "each" && hasCall(atom.list) ? [atom.element] : []));
  if (!isShown || !sink.grouping) return isKey([...given, ...variablesOf(elements)], atoms);
  const decided = decidedBy(given, atoms);
  return variablesOf(sink.grouping.keys).every((key) => decided.has(key));
}

function cached<S extends Sink>(clause: Clause<S>): Clause<S> {
  const calls = partsOfClause(clause).flatMap(subqueriesIn);
  const repeated = new Set(calls.filter((call) => !isAskedOnce(call, clause)).map(({ name }) => name));
  const expression = (each: Expression): Expression =>
    each.kind === "subquery" && repeated.has(each.name) ? { ...each, isCached: true } : each;
  return repeated.size > 0 ? rewriteClause(clause, { expression }) : clause;
}

export const cacheSubqueries: Pass = (logic) => (logic.subqueries.length > 0 ? mapClauses(logic, cached) : logic);
