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
  /** The relation that the body defines, if it is a rule's. */
  readonly relation: string | undefined;
  readonly imports: Imports;
  readonly bound: Set<string>;
  /** The variables that have stood in a negated pattern. */
  readonly negated: Set<string>;
  /** For each variable that is a property's whole target, the first such place. */
  readonly origins: Map<string, { readonly subject: ast.Term; readonly property: ast.Name }>;
  /** The `FIBER` variables. */
  readonly responses: Map<string, VerdictSpans>;
  /** In `ORDER BY`, the names of the columns. */
  readonly columns?: readonly string[];
}

export function checkBound({ name, at }: ast.Variable, { bound, negated, report }: Scope): void {
  if (bound.has(name)) return;
  const help = negated.has(name)
    ? "A pattern after `NOT` binds nothing outside itself."
    : report.suggest(name, bound, "?");
  report.error("unbound_variable", `\`?${name}\` is not bound here.`, at, help);
}
