import type { Term } from "../../../codegen/ir/data.js";
import { occurrences, variablesOf } from "../../../codegen/ir/expressions.js";
import type { Dependencies } from "../dependencies.js";
import { type Atom, type RelationAtom, type Rule, ruleFor } from "../logic.js";
import { partsOf, sameTerm, variablesOfAtoms } from "../terms.js";

export const pick = (terms: readonly Term[], columns: readonly number[]): Term[] =>
  columns.map((column) => terms[column]);

const recursiveCalls = ({ atoms, sink }: Rule): RelationAtom[] =>
  atoms.filter((atom) => atom.kind === "relation").filter(({ relation }) => relation === sink.relation);

/** Whether the rule only hands on the free columns of its one recursive call. */
function isTailCall(rule: Rule, bound: readonly number[]): boolean {
  const [call, second] = recursiveCalls(rule);
  if (call === undefined || second) return call === undefined;
  const head = rule.sink.terms;
  const counts = occurrences([...head, ...rule.atoms.flatMap(partsOf)]);
  const isHandedOn = (term: Term, column: number): boolean =>
    term.kind === "variable" && sameTerm(term, call.terms[column]) && counts.get(term.name) === 2;
  const binders = rule.atoms.filter((atom) => atom !== call && !["filter", "each", "not"].includes(atom.kind));
  const known = [...variablesOf(pick(head, bound)), ...variablesOfAtoms(binders)];
  return (
    head.every((term, column) => bound.includes(column) || isHandedOn(term, column)) &&
    variablesOf(pick(call.terms, bound)).every((name) => known.includes(name))
  );
}

/**
 * For a tail recursion called with constants: rules that find where the constants lead, and then collect the
 * base rules' answers there. Magic sets would instead store every answer again at each place on the way.
 *
 *   R(?a, ?z) FROM ?a { tag: ?z }                   reach("k")
 *   R(?a, ?z) FROM ?a { next: ?b }, R(?b, ?z)  ->   reach(?b) FROM reach(?a), ?a { next: ?b }
 *   MATCH R("k", ?z)                                answers("k", ?z) FROM reach(?a), ?a { tag: ?z }
 */
export function factored(
  { relation, terms }: RelationAtom,
  bound: readonly number[],
  names: { readonly reach: string; readonly answers: string },
  dependencies: Dependencies,
): Rule[] | undefined {
  const rules = dependencies.rulesOf(relation);
  const constants = pick(terms, bound);
  const moves = (rule: Rule): boolean =>
    recursiveCalls(rule).some((call) => bound.some((column) => !sameTerm(call.terms[column], rule.sink.terms[column])));
  const applies =
    dependencies.isSelfRecursive(relation) && !rules[0].sink.aggregates && variablesOf(constants).length === 0;
  if (!applies || !rules.some(moves) || !rules.every((rule) => isTailCall(rule, bound))) return undefined;
  if (rules.every((rule) => recursiveCalls(rule).length > 0)) return undefined;

  const rewrite = (rule: Rule): Rule => {
    const [call] = recursiveCalls(rule);
    const reached: Atom = { kind: "relation", relation: names.reach, terms: pick(rule.sink.terms, bound) };
    const atoms = [reached, ...rule.atoms.filter((atom) => atom !== call)];
    if (call) return ruleFor(names.reach, pick(call.terms, bound), atoms);
    const answer = rule.sink.terms.map((term, column) => (bound.includes(column) ? terms[column] : term));
    return ruleFor(names.answers, answer, atoms);
  };
  return [ruleFor(names.reach, constants, []), ...rules.map(rewrite)];
}
