// Turns the dot-paths that a condition cannot do without into joins, which can be run in either direction.
//
//   Order(?o) WHERE ?o.customer.country = "US"   ->   Order(?o) { customer: ?c }, ?c { country: ?k } WHERE ?k = "US"

import { propertyKey, type Term, termKey, variable } from "../../../codegen/ir/data.js";
import type { Path } from "../../../codegen/ir/expressions.js";
import { strictPaths } from "../../../codegen/ir/outcomes.js";
import type { Sink } from "../../../codegen/ir/plan.js";
import { type Atom, type Clause, type Fresh, mapClauses, type Pass } from "../logic.js";
import { rewriteClause } from "../terms.js";

/** More would slow the planner down, and gain little. */
const MOST_JOINS = 32;

function requiredPaths(atom: Atom): Path[] {
  if (atom.kind === "each") return strictPaths(atom.list);
  if (atom.kind !== "filter") return [];
  return atom.condition.kind === "exists" ? [atom.condition.path] : strictPaths(atom.condition);
}

function joinPaths<S extends Sink>(clause: Clause<S>, fresh: Fresh): Clause<S> {
  const targets = new Map<string, Term>();
  const keyOf = (subject: Term, column: Path["columns"][number]): string =>
    `${termKey(subject)} ${propertyKey(column)}`;
  for (const atom of clause.atoms)
    if (atom.kind === "property") targets.set(keyOf(atom.subject, atom.column), atom.target);

  const joins: Atom[] = [];
  for (const { from, columns } of clause.atoms.flatMap(requiredPaths)) {
    let subject = from;
    for (const column of columns) {
      if (joins.length === MOST_JOINS) break;
      const known = targets.get(keyOf(subject, column));
      const target = known ?? variable(fresh.name(column.property.quoted ? "value" : column.property.text));
      if (!known) joins.push({ kind: "property", column, subject, target });
      targets.set(keyOf(subject, column), target);
      subject = target;
    }
  }

  let changed = false;
  const shortened = rewriteClause(clause, {
    path: (path) => {
      let { from } = path;
      let taken = 0;
      for (; taken < path.columns.length; taken++) {
        const target = targets.get(keyOf(from, path.columns[taken]));
        if (target === undefined) break;
        from = target;
      }
      changed ||= taken > 0;
      return { ...path, from, columns: path.columns.slice(taken) };
    },
    expression: (expression) => {
      if (expression.kind === "path" && expression.columns.length === 0) return expression.from;
      return expression.kind === "exists" && expression.path.columns.length === 0
        ? { kind: "constant", value: true }
        : expression;
    },
  });
  const isTrivial = (atom: Atom): boolean =>
    atom.kind === "filter" && atom.condition.kind === "constant" && atom.condition.value === true;
  const atoms = [...shortened.atoms.filter((atom) => !isTrivial(atom)), ...joins];
  // A FIBER's parameters are computed later, from only the variables that the user wrote.
  return changed ? { atoms, sink: clause.sink.kind === "fiber" ? clause.sink : shortened.sink } : clause;
}

export const paths: Pass = (logic, fresh) => mapClauses(logic, (clause) => joinPaths(clause, fresh));
