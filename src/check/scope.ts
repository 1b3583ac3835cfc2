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
  /** The subqueries met so far. They are checked when the body and all that reads it have been. */
  readonly subqueries: Set<ast.Subquery>;
  /** Set where `~` and calls of institutions cannot stand. */
  readonly closedToCalls?: "a rule's head" | "a definition" | "a subquery";
  /** The variables that have stood in a negated pattern. */
  readonly negated: Set<string>;
  /** For each variable that is a property's whole target, the first such place. */
  readonly origins: Map<string, { readonly subject: ast.Term; readonly property: ast.Name }>;
  /** The `FIBER` variables. */
  readonly responses: Map<string, VerdictSpans>;
  /** In `HAVING` and `ORDER BY`: the columns' names, and their expressions, which are checked already. */
  readonly columns?: { readonly names: readonly string[]; readonly values: ReadonlySet<ast.Expression> };
}

function adviceOnUnbound(name: string, { bound, positive, negated, report }: Scope): string | undefined {
  if (positive.has(name))
    return "It can be read only after what binds it: a definition cannot depend on itself, or on a later `FIBER`'s clauses.";
  if (negated.has(name)) return "A pattern after `NOT` binds nothing outside itself.";
  return report.suggest(name, bound, "?");
}

export function checkBound({ name, at }: ast.Variable, scope: Scope): void {
  if (scope.bound.has(name)) return;
  scope.report.error("unbound_variable", `\`?${name}\` is not bound here.`, at, adviceOnUnbound(name, scope));
}
