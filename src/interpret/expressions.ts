import type { Task } from "../../runtime/calls/tasks.js";
import { memo } from "../../runtime/memo.js";
import type { Value } from "../../runtime/values.js";
import { CORE } from "../../runtime/vocabulary.js";
import type * as ast from "../syntax/ast.js";
import { operandsOf } from "../syntax/walk.js";
import type { Binding } from "./binding.js";
import { type Context, termValue } from "./context.js";
import type { Outcome } from "./failure.js";
import { ask, coerce } from "./institutions.js";
import { binary, builtIn, logical, present, unary } from "./operators.js";
import { field, type Maybe } from "./values.js";

/** What an expression is evaluated on: a binding, or a group with one of its bindings. */
export interface Scope {
  readonly binding: Binding;
  readonly aggregates?: ReadonlyMap<ast.Aggregate, Outcome>;
}

const VERDICTS: Record<ast.VerdictTest, string> = { HOLDS: "Holds", FAILS: "Fails", UNDECIDABLE: "Undecidable" };

function follow(node: ast.Expression, binding: Binding, { world }: Context): Maybe {
  if (node.kind === "variable") return binding.get(node.name);
  if (node.kind !== "path" || node.from.kind !== "variable")
    throw new Error("Steps from values are not interpreted yet.");
  return node.steps.reduce((value: Maybe, step) => world.property(value, step), binding.get(node.from.name));
}

/** The score of a `~`, which is absent if its subject is in no ranking. */
export function scoreOf(node: ast.Similar, binding: Binding, context: Context): number | undefined {
  const search = context.program.similarities.get(node);
  const subject = search && termValue(search.subject, binding, context);
  return search && typeof subject === "string" ? context.scores[search.index].get(subject) : undefined;
}

/** Loops along the left side, where a chain may be a million long. */
function* chain(root: ast.Binary, scope: Scope, context: Context): Task<Outcome> {
  const links: ast.Binary[] = [];
  let first: ast.Expression = root;
  for (; first.kind === "binary"; first = first.left) links.push(first);
  let left = yield* evaluate(first, scope, context);
  for (const { operator, right, at } of links.reverse()) {
    if (operator === "AND" || operator === "OR") {
      if (left !== (operator === "OR")) left = logical(operator, [left, yield* evaluate(right, scope, context)], at);
    } else {
      const values = present([left, yield* evaluate(right, scope, context)]);
      left = Array.isArray(values) ? binary(operator, values, at, context.budget) : values;
    }
  }
  return left;
}

function* call(node: ast.Call, values: Value[], context: Context): Task<Outcome> {
  const { target } = context.linked.calls[Number(context.program.callIndexes.get(node))];
  if (target.kind === "coercion") return yield* coerce(target, values[0], node.at, context);
  return yield* ask(target, target.required, values, node.at, context);
}

const writtenOutValues = new WeakMap<ast.Expression, Maybe>();

/** The value of a literal, a negative number or a list of such. It is remembered, since a list may be very long. */
const writtenOut = (node: ast.Expression): Maybe =>
  memo(writtenOutValues, node, () => {
    if (node.kind === "literal") return node.value;
    if (node.kind !== "array" && (node.kind !== "unary" || node.operator !== "-")) return undefined;
    const values = present(operandsOf(node).map(writtenOut));
    if (!Array.isArray(values)) return undefined;
    return node.kind === "array" ? values : typeof values[0] === "number" ? 0 - values[0] : undefined;
  });

function* evaluate(node: ast.Expression, scope: Scope, context: Context): Task<Outcome> {
  context.budget.step();
  switch (node.kind) {
    case "variable":
    case "parameter":
    case "literal":
      return termValue(node, scope.binding, context);
    case "bare":
      return node.text;
    case "path":
      return follow(node, scope.binding, context);
    case "exists":
      return follow(node.operand, scope.binding, context) !== undefined;
    case "similar":
      return scoreOf(node, scope.binding, context) !== undefined;
    case "aggregate":
      return scope.aggregates?.get(node);
    case "binary":
      return yield* chain(node, scope, context);
  }
  const values =
    (node.kind === "array" && writtenOut(node)) || present(yield* evaluateAll(operandsOf(node), scope, context));
  if (!Array.isArray(values)) return values;
  switch (node.kind) {
    case "array":
      return values;
    case "unary":
      return unary(node.operator, values[0], node.at);
    case "function":
      return builtIn(node.name, values, node.at);
    case "verdict":
      return field(context.world.resolve(values[0]), `${CORE}ctor_name`) === VERDICTS[node.test];
    case "call":
      return yield* call(node, values, context);
  }
}

export function* evaluateAll(nodes: readonly ast.Expression[], scope: Scope, context: Context): Task<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const node of nodes) outcomes.push(yield* evaluate(node, scope, context));
  return outcomes;
}

/** Whether a `WHERE` keeps the binding. */
export function* keeps(where: readonly ast.Expression[], binding: Binding, context: Context): Task<boolean> {
  for (const condition of where) if ((yield* evaluate(condition, { binding }, context)) !== true) return false;
  return true;
}
