import { failure, type Span } from "../../runtime/errors.js";
import { MAX_PATTERNS, MAX_RELATION_COLUMNS, MAX_RULES } from "../../runtime/limits.js";
import type * as ast from "../syntax/ast.js";
import { blocksIn } from "../syntax/walk.js";

function atMost(limit: number, items: readonly { readonly at: Span }[], subject: string, help: string): void {
  if (items.length <= limit) return;
  throw failure("type_check", "limit_exceeded", `${subject} than the limit of ${limit}.`, items[limit].at, help);
}

function checkClauses({ clauses }: ast.Body): void {
  const patterns = clauses.filter(({ kind }) => kind !== "fiber");
  const fibers = clauses.filter(({ kind }) => kind === "fiber");
  atMost(MAX_PATTERNS, patterns, "A body has more patterns", "Move some of them into a rule.");
  atMost(MAX_PATTERNS, fibers, "The query has more `FIBER` clauses", "Split it into several queries.");
}

/**
 * Throws at the first limit that the program exceeds.
 * It runs first, since the limits bound the time of the other checks.
 */
export function checkLimits({ rules, query }: ast.Program): void {
  atMost(MAX_RULES, rules, "The program has more rules", "Rules that differ only in a constant can be one, with `IN`.");
  for (const { head } of rules) {
    atMost(MAX_RELATION_COLUMNS, head, "A relation has more columns", "Keep a resource's IRI instead of its values.");
  }
  for (const { body } of [...rules, query].flatMap(blocksIn)) checkClauses(body);
}
