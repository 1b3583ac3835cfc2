// Turns a search of a stored array into a join with its elements, which can be run in either direction.
//
//   ?team { members: ?all } WHERE ?p IN ?all   ->   ?team { members: ?all, members: [... ?p ...] }, each ?p once

import { isOperation, isTerm } from "../../../codegen/ir/expressions.js";
import { type Atom, mapClauses, mapSame, type Pass } from "../logic.js";
import { sameTerm } from "../terms.js";

function asElement(atom: Atom, atoms: readonly Atom[]): Atom {
  const test = atom.kind === "filter" && isOperation(atom.condition, "IN") ? atom.condition : undefined;
  const search = atom.kind === "each" ? { operands: [atom.element, atom.list], at: atom.at } : test;
  if (search === undefined) return atom;
  const [element, list] = search.operands;
  if (!isTerm(element) || list.kind !== "variable") return atom;
  const holder = atoms.filter((other) => other.kind === "property").find(({ target }) => sameTerm(target, list));
  return holder ? { ...holder, kind: "element", target: element, once: test !== undefined, at: search.at } : atom;
}

export const membership: Pass = (logic) =>
  mapClauses(logic, (clause) => {
    const atoms = mapSame(clause.atoms, (atom) => asElement(atom, clause.atoms));
    return atoms === clause.atoms ? clause : { ...clause, atoms };
  });
