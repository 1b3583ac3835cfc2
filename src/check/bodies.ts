import { quote } from "../../runtime/errors.js";
import type * as ast from "../syntax/ast.js";
import type { Body, Definition, Pattern, Stage } from "./checked.js";
import { checkNotCondition } from "./conditions.js";
import { addCall, checkExpression } from "./expressions.js";
import { checkSubqueryOutput } from "./output.js";
import { checkPattern, valueVariables } from "./patterns.js";
import type { Context, Scope } from "./scope.js";
import { checkUsings, type Imports, resolveAlias } from "./uses.js";
import { positiveVariables, sharedBy, variableNames, variablesRead } from "./variables.js";

function institutionOf({ institution: { text, quoted, at } }: ast.Fiber, scope: Scope): string | undefined {
  const { imports, uses, report } = scope;
  if (quoted) uses.institutions.push({ iri: text, at });
  const iri = quoted ? text : resolveAlias(text, imports);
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
    return { ...name, call: value.kind === "call" ? addCall(value, scope) : undefined };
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

/**
 * Copying the bound variables at every `FIBER` would take quadratic time, so `bound` is computed on first access.
 * A set keeps its insertion order, so those bound so far stay its first `count`.
 */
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

function definitionOf({ variable, operator, value, at }: ast.Definition, { positive }: Scope): Definition {
  const reads = variablesRead(value, positive);
  return { kind: "definition", negated: false, terms: [variable], entries: [], operator, value, reads, at };
}

/** Binds the left sides, once the stage's other patterns have bound their variables. */
function checkDefinitions(definitions: readonly Definition[], scope: Scope): void {
  const { bound } = scope;
  const waiting = new Set(definitions);
  for (let changed = true; changed; ) {
    changed = false;
    for (const definition of waiting) {
      if (!definition.reads.every((name) => bound.has(name))) continue;
      bound.add(definition.terms[0].name);
      waiting.delete(definition);
      changed = true;
    }
  }
  const inside: Scope = { ...scope, callsForbiddenIn: scope.callsForbiddenIn ?? "a definition" };
  for (const definition of definitions) {
    const adviceOnUnbound = checkNotCondition(definition, scope.report);
    checkExpression(definition.value, "a definition", { ...inside, adviceOnUnbound });
  }
  // These definitions have been reported. Binding their variables avoids another error at each use.
  for (const { terms } of waiting) bound.add(terms[0].name);
}

function checkStages(clauses: ast.Body["clauses"], scope: Scope): Stage[] {
  const stages: Stage[] = [];
  const mayBeEmbedded = new Set(scope.shared);
  let pending: (ast.Pattern | ast.Definition)[] = [];
  const endStage = (fiber?: ast.Fiber): void => {
    for (const pattern of pending) for (const name of valueVariables(pattern, scope)) mayBeEmbedded.add(name);
    const patterns = pending.map((pattern) =>
      pattern.kind === "pattern" ? checkPattern(pattern, mayBeEmbedded, scope) : definitionOf(pattern, scope),
    );
    checkDefinitions(
      patterns.filter((pattern) => pattern.kind === "definition"),
      scope,
    );
    stages.push(fiber ? stageBefore(fiber, patterns, scope.bound) : { patterns, bound: scope.bound });
    pending = [];
  };
  clauses.forEach((clause, index) => {
    if (clause.kind === "fiber") {
      endStage(clause);
      checkFiber(clause, index, scope);
    } else pending.push(clause);
  });
  endStage();
  return stages;
}

/** What a body takes from its surroundings. */
type Surroundings = Context & Pick<Scope, "relation" | "imports" | "shared" | "responses" | "callsForbiddenIn">;

/** The scope is as it stands at the body's end. */
interface CheckedBody {
  readonly body: Body;
  readonly scope: Scope;
}

function checkClauses(body: ast.Body, surroundings: Surroundings): CheckedBody {
  const { shared } = surroundings;
  const scope: Scope = {
    ...surroundings,
    bound: new Set(shared),
    positive: new Set([...shared, ...positiveVariables(body)]),
    negated: new Set(),
    inSubqueries: new Set(),
    origins: new Map(),
    subqueries: new Set(),
  };
  const stages = checkStages(body.clauses, scope);
  for (const condition of body.where) checkExpression(condition, "WHERE", scope);
  return { body: { stages, where: body.where }, scope };
}

/** Checks the body of `relation`, or the query's. `common` are the `USING`s before the rules. */
export function checkBody(
  body: ast.Body,
  relation: string | undefined,
  common: Imports,
  context: Context,
): CheckedBody {
  const imports = checkUsings(body.usings, common, context.uses, context.report);
  return checkClauses(body, { ...context, relation, imports, shared: new Set(), responses: new Map() });
}

/** Checks the subqueries that were met in a body and in the expressions that read it, and those inside them. */
export function checkSubqueries({ body: outer, scope: around }: CheckedBody): void {
  const { relations, uses, report, relation, imports, responses } = around;
  for (const node of around.subqueries) {
    const shared = new Set(variableNames(sharedBy(node, around.positive)));
    const inner = checkClauses(node.body, {
      relations,
      uses,
      report,
      relation,
      imports,
      responses,
      shared,
      callsForbiddenIn: "a subquery",
    });
    const subquery = checkSubqueryOutput(node, inner.body, inner.scope);
    checkSubqueries(inner);
    uses.subqueries.set(node, { ...subquery, outer });
  }
}
