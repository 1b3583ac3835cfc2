import { failure, type Span } from "../../runtime/errors.js";
import { MAX_PATTERNS, MAX_RELATION_COLUMNS, MAX_RULES } from "../../runtime/limits.js";
import type * as ast from "../syntax/ast.js";

function atMost(limit: number, items: readonly { readonly at: Span }[], subject: string, help: string): void {
  if (items.length <= limit) return;
  throw failure("type_check", "limit_exceeded", `${subject} than the limit of ${limit}.`, items[limit].at, help);
}

function checkClauses({ clauses }: ast.Body): void {
  const ofKind = (kind: "pattern" | "fiber"): ast.Body["clauses"] => clauses.filter((clause) => clause.kind === kind);
  atMost(MAX_PATTERNS, ofKind("pattern"), "A body has more patterns", "Move some of them into a rule.");
  atMost(MAX_PATTERNS, ofKind("fiber"), "The query has more `FIBER` clauses", "Split it into several queries.");
}

/** Throws at the first limit that the program is past, before any check whose time these limits bound. */
export function checkLimits({ rules, query }: ast.Program): void {
  atMost(MAX_RULES, rules, "The program has more rules", "Rules that differ only in a constant can be one, with `IN`.");
  for (const { head, body } of rules) {
    atMost(MAX_RELATION_COLUMNS, head, "A relation has more columns", "Keep a resource's IRI instead of its values.");
    checkClauses(body);
  }
  checkClauses(query.body);
}
