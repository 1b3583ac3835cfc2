import { memo } from "../../runtime/memo.js";
import type * as ast from "../syntax/ast.js";
import { expressionsOf, nodesOf, termsOf } from "../syntax/walk.js";

export const variableNames = (terms: readonly ast.Expression[]): string[] =>
  terms.filter((term) => term.kind === "variable").map(({ name }) => name);

export const targetsOf = ({ entries }: Pick<ast.Pattern, "entries">): ast.Term[] =>
  entries.flatMap(({ value }) => termsOf(value));

/** The terms of a pattern, or the variable that a definition or a `FIBER` binds. */
export const termsIn = (clause: ast.Clause): readonly ast.Term[] =>
  clause.kind === "pattern" ? clause.terms.concat(targetsOf(clause)) : [clause.variable];

/** The variables that a body has in a positive pattern, on the left of a definition, or from a `FIBER`. */
export const positiveVariables = ({ clauses }: ast.Body): string[] =>
  variableNames(clauses.flatMap((clause) => (clause.kind === "pattern" && clause.negated ? [] : termsIn(clause))));

const written = new WeakMap<ast.Subquery, ast.Variable[]>();

/** One occurrence of each variable that is written in a subquery, at any depth. */
function variablesIn(subquery: ast.Subquery): ast.Variable[] {
  return memo(written, subquery, () => {
    const found = new Map<string, ast.Variable>();
    const add = (node: ast.Expression): void => {
      if (node.kind === "variable" && !found.has(node.name)) found.set(node.name, node);
      else if (node.kind === "subquery") variablesIn(node).forEach(add);
    };
    subquery.body.clauses.flatMap(termsIn).forEach(add);
    for (const root of expressionsOf(subquery)) for (const node of nodesOf(root)) add(node);
    return [...found.values()];
  });
}

/** The variables that a subquery shares, given those that the bodies around it have. */
export const sharedBy = (subquery: ast.Subquery, around: ReadonlySet<string>): ast.Variable[] =>
  variablesIn(subquery).filter(({ name }) => around.has(name));

/** `EXISTS(?x)` asks about the body, and not about the variable's value. */
export const testsVariable = (node: ast.Expression): boolean =>
  node.kind === "exists" && node.operand.kind === "variable";

/** The variables whose values an expression needs, each once. */
export function variablesRead(root: ast.Expression, around: ReadonlySet<string>): string[] {
  const names = new Set<string>();
  for (const node of nodesOf(root, (each) => !testsVariable(each))) {
    if (node.kind === "variable") names.add(node.name);
    else if (node.kind === "subquery") for (const { name } of sharedBy(node, around)) names.add(name);
  }
  return [...names];
}
