import { quote } from "../../runtime/errors.js";
import type * as ast from "../syntax/ast.js";
import type { Body, Pattern, Stage } from "./checked.js";
import { checkExpression } from "./expressions.js";
import { checkUsings } from "./imports.js";
import { checkPattern, valueVariables } from "./patterns.js";
import type { Context, Scope } from "./scope.js";
import { aliased, type Imports } from "./uses.js";

function institutionOf({ institution: { text, quoted, at } }: ast.Fiber, scope: Scope): string | undefined {
  const { imports, uses, report } = scope;
  if (quoted) uses.institutions.push({ iri: text, at });
  const iri = quoted ? text : aliased(text, imports);
  if (iri === undefined) {
    const help = imports.aliases.map((declared) => report.suggest(text, declared.keys())).find(Boolean);
    report.error("undeclared_institution_alias", `No institution is called \`${text}\`.`, at, help);
  }
  return iri;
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

/** `growing` keeps its order, so the stage's variables are copied only if asked for: copying at once is quadratic. */
function stageBefore(fiber: ast.Fiber, patterns: readonly Pattern[], growing: ReadonlySet<string>): Stage {
  const count = growing.size;
  let bound: ReadonlySet<string> | undefined;
  return {
    patterns,
    fiber,
    get bound() {
      bound ??= new Set([...growing].slice(0, count));
      return bound;
    },
  };
}

function checkStages(clauses: ast.Body["clauses"], scope: Scope): Stage[] {
  const stages: Stage[] = [];
  const mayBeEmbedded = new Set<string>();
  let pending: ast.Pattern[] = [];
  const close = (fiber?: ast.Fiber): void => {
    for (const pattern of pending) for (const name of valueVariables(pattern, scope)) mayBeEmbedded.add(name);
    const patterns = pending.map((pattern) => checkPattern(pattern, mayBeEmbedded, scope));
    stages.push(fiber ? stageBefore(fiber, patterns, scope.bound) : { patterns, bound: scope.bound });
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
  const stages = checkStages(clauses, scope);
  for (const condition of where) checkExpression(condition, "WHERE", scope);
  return { body: { stages, where }, scope };
}
