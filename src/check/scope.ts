import type { Report } from "../../runtime/link/linker.js";
import type * as ast from "../syntax/ast.js";
import type { Relations } from "./relations.js";
import type { Imports, Uses, VerdictSpans } from "./uses.js";

/** What the checks of one program share. */
export interface Context {
  readonly relations: Relations;
  readonly uses: Uses;
  readonly report: Report;
}

/** What is known at some point of a body. It grows as the clauses are checked. */
export interface Scope extends Context {
  /** The relation that the body defines, if it is a rule's or inside one. */
  readonly relation: string | undefined;
  readonly imports: Imports;
  readonly bound: Set<string>;
  /** The variables that are bound by the body's end, if its definitions are sound. Subqueries share these. */
  readonly positive: ReadonlySet<string>;
  /** In a subquery, the variables that it takes from the body around it. */
  readonly shared: ReadonlySet<string>;
  /** The subqueries met so far. They are checked last, after the body and the expressions that read it. */
  readonly subqueries: Set<ast.Subquery>;
  /** Set where `~` and calls of institutions cannot stand. */
  readonly callsForbiddenIn?: "a rule's head" | "a definition" | "a subquery";
  /** The help text for any unbound variable here, if the likely cause is known. */
  readonly adviceOnUnbound?: string;
  /** The variables that have stood in a negated pattern. */
  readonly negated: Set<string>;
  /** The variables that the subqueries so far bind for themselves. */
  readonly inSubqueries: Set<string>;
  /** For each variable that is a property's whole target, the first such place. */
  readonly origins: Map<string, { readonly subject: ast.Term; readonly property: ast.Name }>;
  /** The `FIBER` variables. */
  readonly responses: Map<string, VerdictSpans>;
  /** In the query, the names of its columns. */
  readonly columnNames?: ReadonlySet<string>;
  /** In `HAVING` and `ORDER BY`: the columns' expressions, which are checked already. */
  readonly columns?: ReadonlySet<ast.Expression>;
}

export function adviceOnColumnName(name: string, { columnNames }: Scope): string | undefined {
  if (!columnNames?.has(name)) return undefined;
  return `A column's name is known only in HAVING, and as a whole key of ORDER BY. Define \`?${name} = …\` in \`MATCH\`.`;
}

function adviceOnUnbound(name: string, scope: Scope): string | undefined {
  const { bound, positive, negated, inSubqueries, report } = scope;
  if (positive.has(name))
    return "A definition cannot depend on itself, and nothing before a `FIBER` can read what is bound after it.";
  if (negated.has(name)) return "A pattern after `NOT` binds nothing outside itself.";
  if (inSubqueries.has(name)) return "A subquery binds nothing outside itself. Return the value from it.";
  return report.suggest(name, bound, "?") ?? adviceOnColumnName(name, scope);
}

export function checkBound({ name, at }: ast.Variable, scope: Scope): void {
  if (scope.bound.has(name)) return;
  scope.report.error(
    "unbound_variable",
    `\`?${name}\` is not bound here.`,
    at,
    scope.adviceOnUnbound ?? adviceOnUnbound(name, scope),
  );
}
