import { quote } from "../../runtime/errors.js";
import { MAX_PATTERNS } from "../../runtime/limits.js";
import { didYouMean } from "../../runtime/nearest.js";
import type * as ast from "../syntax/ast.js";
import type { Body, Stage } from "./checked.js";
import { checkExpression } from "./expressions.js";
import { checkPattern, valueVariables } from "./patterns.js";
import { type Context, checkUsings, type Scope } from "./scope.js";
import type { Imports } from "./uses.js";

function institutionOf({ institution: { text, quoted, at } }: ast.Fiber, scope: Scope): string | undefined {
  const { aliases } = scope.imports;
  if (quoted) scope.uses.institutions.push({ iri: text, at });
  else if (!aliases.has(text)) {
    const help = didYouMean(text, aliases.keys());
    scope.report.error("undeclared_institution_alias", `No institution is called \`${text}\`.`, at, help);
  }
  return quoted ? text : aliases.get(text);
}

function checkFiber(fiber: ast.Fiber, clause: number, scope: Scope): void {
  const { queryClass, variable, into, at } = fiber;
  const { uses, report } = scope;
  const parameters = fiber.parameters.map(({ name, value }) => {
    checkExpression(value, "a FIBER parameter", scope);
    return { ...name, call: value.kind === "call" ? uses.addCall(value, scope.imports) : undefined };
  });
  if (scope.bound.has(variable.name)) {
    report.error("fiber_variable_rebound", `\`?${variable.name}\` is already bound.`, variable.at);
  }
  if (into && !into.text.includes(":"))
    report.error("fiber_into_iri_invalid", `${quote(into.text)} is not an IRI.`, into.at);
  const institution = institutionOf(fiber, scope);
  const use = { institution, queryClass, parameters, clause, into: into?.text, tests: [], conditions: [], at };
  uses.fibers.push(use);
  scope.responses.set(variable.name, use);
  scope.bound.add(variable.name);
}

function checkStages(clauses: ast.Body["clauses"], scope: Scope): Stage[] {
  const stages: Stage[] = [];
  const mayBeEmbedded = new Set<string>();
  let pending: ast.Pattern[] = [];
  const close = (fiber?: ast.Fiber): void => {
    for (const pattern of pending) for (const name of valueVariables(pattern, scope)) mayBeEmbedded.add(name);
    const patterns = pending.map((pattern) => checkPattern(pattern, mayBeEmbedded, scope));
    stages.push({ patterns, fiber, bound: new Set(scope.bound) });
    pending = [];
  };
  clauses.forEach((clause, index) => {
    if (clause.kind === "pattern") pending.push(clause);
    else {
      close(clause);
      checkFiber(clause, index, scope);
    }
  });
  close();
  return stages;
}

/** Checks the body of `relation`, or the query's. The scope is as it stands at the body's end. */
export function checkBody(
  { usings, clauses, where }: ast.Body,
  relation: string | undefined,
  shared: Imports,
  context: Context,
): { body: Body; scope: Scope } {
  const imports = checkUsings(usings, shared, context);
  const scope: Scope = {
    ...context,
    relation,
    imports,
    bound: new Set(),
    negated: new Set(),
    origins: new Map(),
    responses: new Map(),
  };
  for (const kind of ["pattern", "fiber"]) {
    const excess = clauses.filter((clause) => clause.kind === kind)[MAX_PATTERNS];
    if (excess === undefined) continue;
    context.report.error("limit_exceeded", `A body has more ${kind}s than the limit of ${MAX_PATTERNS}.`, excess.at);
    // The check of so many stages would take quadratic time.
    if (kind === "fiber") return { body: { stages: [{ patterns: [], bound: scope.bound }], where: [] }, scope };
  }
  const stages = checkStages(clauses, scope);
  for (const condition of where) checkExpression(condition, "WHERE", scope);
  return { body: { stages, where }, scope };
}
