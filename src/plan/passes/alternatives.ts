// Turns a choice among constants into a list, which can drive an index and costs one test however long it is.
//
//   ?k = "US" OR ?k = "DE" OR ?k IN ["FR"]   ->   ?k IN ["US", "DE", "FR"]
//   ?k IN ["US"]                             ->   ?k = "US"
//   ?k IN [$k]                               ->   ?k = $k

import { constant, propertyKey, termKey } from "../../../codegen/ir/data.js";
import { type Expression, isOperation, isTerm } from "../../../codegen/ir/expressions.js";
import type { Value } from "../../../runtime/values.js";
import { type Atom, mapClauses, mapSame, type Pass } from "../logic.js";
import { equals, filter } from "../terms.js";

interface Choice {
  readonly subject: Expression;
  readonly values: readonly Value[];
}

function choiceOf(condition: Expression): Choice | undefined {
  if (!isOperation(condition, "=", "IN")) return undefined;
  const [left, right] = condition.operands;
  if (condition.operator === "IN") {
    return right.kind === "constant" && Array.isArray(right.value) ? { subject: left, values: right.value } : undefined;
  }
  if (right.kind === "constant") return { subject: left, values: [right.value] };
  return left.kind === "constant" ? { subject: right, values: [left.value] } : undefined;
}

function subjectKey({ subject }: Choice): string | undefined {
  if (subject.kind === "path") return [termKey(subject.from), ...subject.columns.map(propertyKey)].join(".");
  return isTerm(subject) ? termKey(subject) : undefined;
}

function simplify(condition: Expression): Expression {
  if (isOperation(condition, "IN")) {
    const [element, list] = condition.operands;
    if (isOperation(list, "array") && list.operands.length === 1)
      return equals(element, list.operands[0], condition.at);
    const values = choiceOf(condition)?.values;
    return values?.length === 1 ? equals(element, constant(values[0]), condition.at) : condition;
  }
  if (!isOperation(condition, "OR")) return condition;
  const choices = condition.operands.flatMap((operand) => choiceOf(operand) ?? []);
  const key = choices.length === condition.operands.length && subjectKey(choices[0]);
  if (!key || choices.some((choice) => subjectKey(choice) !== key)) return condition;
  return {
    ...condition,
    operator: "IN",
    operands: [choices[0].subject, constant(choices.flatMap(({ values }) => values))],
  };
}

function simplifyAtom(atom: Atom): Atom {
  if (atom.kind !== "filter") return atom;
  const condition = simplify(atom.condition);
  return condition === atom.condition ? atom : filter(condition);
}

export const alternatives: Pass = (logic) =>
  mapClauses(logic, (clause) => {
    const atoms = mapSame(clause.atoms, simplifyAtom);
    return atoms === clause.atoms ? clause : { ...clause, atoms };
  });
