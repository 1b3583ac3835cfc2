// Adds the conditions on one variable that an OR over several implies, so that they can run before the join.
//
//   (?p.brand = "A" AND ?l.qty < 5) OR (?p.brand = "B" AND ?l.qty < 9)
//     ->   the same, and ?p.brand = "A" OR ?p.brand = "B", and ?l.qty < 5 OR ?l.qty < 9

import { type Expression, isOperation, subqueriesIn, variablesOf } from "../../../codegen/ir/expressions.js";
import { canFail } from "../../../codegen/ir/outcomes.js";
import { type Atom, mapClauses, type Pass } from "../logic.js";
import { conjuncts, filter } from "../terms.js";

const MOST_ALTERNATIVES = 16;

function implied(atom: Atom): Atom[] {
  if (atom.kind !== "filter" || !isOperation(atom.condition, "OR")) return [];
  const { operands, at } = atom.condition;
  const names = variablesOf(operands);
  if (names.length < 2 || operands.length > MOST_ALTERNATIVES) return [];
  const joined = (operator: "AND" | "OR", all: readonly Expression[]): Expression =>
    all.length === 1 ? all[0] : { kind: "operation", operator, operands: all, at };
  return names.flatMap((name) => {
    // One that can fail would warn of bindings that the whole condition does not fail on.
    const isAbout = (part: Expression): boolean =>
      variablesOf([part]).join() === name && !canFail(part) && subqueriesIn(part).length === 0;
    const parts = operands.map((alternative) => conjuncts(alternative).filter(isAbout));
    return parts.every((some) => some.length > 0)
      ? [
          filter(
            joined(
              "OR",
              parts.map((some) => joined("AND", some)),
            ),
          ),
        ]
      : [];
  });
}

export const impliedFilters: Pass = (logic) =>
  mapClauses(logic, (clause) => {
    const added = clause.atoms.flatMap(implied);
    return added.length > 0 ? { ...clause, atoms: [...added, ...clause.atoms] } : clause;
  });
