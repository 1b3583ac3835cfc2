import type { Task } from "../../runtime/calls/tasks.js";
import { memo } from "../../runtime/memo.js";
import type { Value } from "../../runtime/values.js";
import { CORE } from "../../runtime/vocabulary.js";
import { bodiesOf, boundBy, type Program } from "../check/checked.js";
import type * as ast from "../syntax/ast.js";
import { nodesOf, operandsOf } from "../syntax/walk.js";
import type { Binding } from "./binding.js";
import { type Context, termValue } from "./context.js";
import { Failure, type Outcome, present, valuesOf } from "./failure.js";
import { applyFunction } from "./functions.js";
import { ask, coerce } from "./institutions.js";
import { binary, logical, unary } from "./operators.js";
import { field, type Maybe } from "./values.js";

/** What an expression is evaluated on: a binding, or a group with one of its bindings. */
export interface Scope {
  readonly binding: Binding;
  readonly aggregates?: ReadonlyMap<ast.Aggregate, Outcome>;
  /** What the institutions have answered so far. */
  readonly answers?: ReadonlyMap<ast.Call, Outcome>;
}

/** Thrown by `evaluate` at a call that has no answer yet. */
class UnansweredCall {
  constructor(
    readonly node: ast.Call,
    readonly values: readonly Value[],
  ) {}
}

const VERDICTS: Record<ast.VerdictTest, string> = { HOLDS: "Holds", FAILS: "Fails", UNDECIDABLE: "Undecidable" };

/** The score of a `~`, which is absent if its subject is in no ranking. */
export function scoreOf(node: ast.Similar, binding: Binding, context: Context): number | undefined {
  const search = context.program.similarities.get(node);
  const subject = search && termValue(search.subject, binding, context);
  return search && typeof subject === "string" ? context.scores[search.index].get(subject) : undefined;
}

const boundness = new WeakMap<Program, Map<ast.Expression, boolean>>();

/** Whether the body that the variable stands in binds it, now or later. Before a `FIBER`, the body ends there. */
const isBound = (variable: ast.Variable, program: Program): boolean | undefined =>
  memo(boundness, program, () => {
    const answers = new Map<ast.Expression, boolean>();
    const mark = (root: ast.Expression, bound: ReadonlySet<string>): void => {
      for (const node of nodesOf(root)) if (node.kind === "variable") answers.set(node, bound.has(node.name));
    };
    for (const { body, expressions } of bodiesOf(program)) for (const root of expressions) mark(root, boundBy(body));
    for (const { patterns, fiber, bound } of program.query.body.stages) {
      for (const pattern of patterns) if (pattern.kind === "definition") mark(pattern.value, bound);
      for (const { value } of fiber?.parameters ?? []) mark(value, bound);
    }
    return answers;
  }).get(variable);

function elementOf(whole: Value, index: Value, { graph }: Context): Maybe {
  if (typeof index === "string") return graph.property(whole, { text: index, quoted: true });
  return Array.isArray(whole) && typeof index === "number" && Number.isInteger(index) ? whole.at(index) : undefined;
}

/** An operator or a step, with its left side. */
type Link = ast.Binary | ast.Path | ast.Index;

function applyLink(link: Link, left: Outcome, scope: Scope, context: Context): Outcome {
  if (link.kind === "path") {
    if (left instanceof Failure) return left;
    return link.steps.reduce((value: Maybe, step) => context.graph.property(value, step), left);
  }
  if (link.kind === "index") {
    const values = present([left, evaluate(link.index, scope, context)]);
    return Array.isArray(values) ? elementOf(values[0], values[1], context) : values;
  }
  const { operator, right, at } = link;
  if (operator === "AND" || operator === "OR") {
    const decisive = operator === "OR";
    return left === decisive ? left : logical(operator, [left, evaluate(right, scope, context)], at);
  }
  const values = present([left, evaluate(right, scope, context)]);
  return Array.isArray(values) ? binary(operator, values, at, context.budget) : values;
}

/** Evaluates a left-nested chain in a loop, since it may be too long for recursion. */
function chain(root: Link, scope: Scope, context: Context): Outcome {
  const links: Link[] = [];
  let first: ast.Expression = root;
  while (first.kind === "binary" || first.kind === "path" || first.kind === "index") {
    links.push(first);
    first = first.kind === "binary" ? first.left : first.from;
  }
  return links.reduceRight((left, link) => applyLink(link, left, scope, context), evaluate(first, scope, context));
}

function objectOf({ keys, operands }: ast.ObjectLiteral, scope: Scope, context: Context): Outcome {
  const outcomes = evaluateAll(operands, scope, context);
  const members = valuesOf(outcomes).flatMap((value, i): [string, Value][] =>
    value === undefined || value === null ? [] : [[keys[i].text, value]],
  );
  return Failure.among(outcomes) ?? context.budget.admit(Object.fromEntries(members));
}

const constants = new WeakMap<ast.Expression, Value | false>();

/**
 * The value of a list of literals and negative numbers.
 * It is cached, since a list may be very long. False for any other list.
 */
function constantList(node: ast.Expression): Value | false {
  const constantOf = (item: ast.Expression): Maybe => {
    if (item.kind === "literal") return item.value;
    if (item.kind === "array") return constantList(item) || undefined;
    const operand = item.kind === "unary" && item.operator === "-" && constantOf(item.operand);
    return typeof operand === "number" ? 0 - operand : undefined;
  };
  return memo(constants, node, () => {
    const values = present(operandsOf(node).map(constantOf));
    return Array.isArray(values) && values;
  });
}

/** Use `evaluateCalling` where an institution may be called: this throws at a call that has no answer in the scope. */
export function evaluate(node: ast.Expression, scope: Scope, context: Context): Outcome {
  context.budget.step();
  switch (node.kind) {
    case "variable":
    case "parameter":
    case "literal":
      return termValue(node, scope.binding, context);
    case "bare":
      return node.text;
    case "binary":
    case "path":
    case "index":
      return chain(node, scope, context);
    case "exists": {
      if (node.operand.kind === "variable") return isBound(node.operand, context.program);
      const outcome = evaluate(node.operand, scope, context);
      return outcome instanceof Failure ? outcome : outcome !== undefined;
    }
    case "similar":
      return scoreOf(node, scope.binding, context) !== undefined;
    case "aggregate":
      return scope.aggregates?.get(node);
    case "subquery":
      return context.subquery(node, scope.binding, context);
    case "object":
      return objectOf(node, scope, context);
    case "function":
      return applyFunction(node, (position) => evaluate(node.operands[position], scope, context), context);
  }
  const constant = node.kind === "array" && constantList(node);
  if (constant) return constant;
  const values = present(evaluateAll(operandsOf(node), scope, context));
  if (!Array.isArray(values)) return values;
  switch (node.kind) {
    case "array":
      return context.budget.admit(values);
    case "unary":
      return unary(node.operator, values[0], node.at);
    case "verdict":
      return field(context.graph.resolve(values[0]), `${CORE}ctor_name`) === VERDICTS[node.test];
    case "call":
      if (scope.answers?.has(node)) return scope.answers.get(node);
      throw new UnansweredCall(node, values);
  }
}

const evaluateAll = (nodes: readonly ast.Expression[], scope: Scope, context: Context): Outcome[] =>
  nodes.map((node) => evaluate(node, scope, context));

function* answer({ node, values }: UnansweredCall, context: Context): Task<Outcome> {
  const { target } = context.linked.calls[Number(context.program.callIndexes.get(node))];
  if (target.kind === "coercion") return yield* coerce(target, values[0], node.at, context);
  return yield* ask(target, target.required, values, node.at, context);
}

/**
 * Evaluates expressions that may call institutions.
 * At each call it awaits the answer, and evaluates that expression anew.
 */
export function* evaluateCalling(nodes: readonly ast.Expression[], scope: Scope, context: Context): Task<Outcome[]> {
  if (context.program.callIndexes.size === 0) return evaluateAll(nodes, scope, context);
  const answers = new Map<ast.Call, Outcome>();
  const outcomes: Outcome[] = [];
  while (outcomes.length < nodes.length) {
    try {
      outcomes.push(evaluate(nodes[outcomes.length], { ...scope, answers }, context));
    } catch (thrown) {
      if (!(thrown instanceof UnansweredCall)) throw thrown;
      answers.set(thrown.node, yield* answer(thrown, context));
    }
  }
  return outcomes;
}
