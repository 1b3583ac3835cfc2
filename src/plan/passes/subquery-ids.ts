// Has a subquery give ids where a definition runs through the resources that it returns, so that none is looked up again.
//
//   ?top IN [MATCH Order(?o) … RETURN ?o], ?top.day   ->   ?top among the ids of subquery(…), day of ?top

import type { Select } from "../../../codegen/ir/plan.js";
import { type Atom, type Clause, mapClauses, mapSame, type Pass } from "../logic.js";
import { sameTerm } from "../terms.js";

function returnsSubject({ atoms, sink }: Clause<Select>): boolean {
  const value = sink.columns[0]?.value;
  if (sink.subquery.form !== "array" || sink.grouping || value.kind !== "variable") return false;
  return atoms.some((atom) => "subject" in atom && sameTerm(atom.subject, value));
}

export const subqueryIds: Pass = (logic) => {
  const names = new Set(logic.subqueries.filter(returnsSubject).map(({ sink }) => sink.subquery.name));
  const withIds = (atom: Atom): Atom =>
    atom.kind === "each" && atom.list.kind === "subquery" && names.has(atom.list.name)
      ? { ...atom, list: { ...atom.list, givesIds: true } }
      : atom;
  return mapClauses(logic, (clause) => {
    const atoms = mapSame(clause.atoms, withIds);
    return atoms === clause.atoms ? clause : { ...clause, atoms };
  });
};
