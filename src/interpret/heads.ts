import { MAX_DATA_NESTING } from "../../runtime/limits.js";
import type { Value } from "../../runtime/values.js";
import { patternsIn, type Rule } from "../check/checked.js";
import type { Expression } from "../syntax/ast.js";
import { Binding } from "./binding.js";
import { exceeded, ITEM_BYTES } from "./budget.js";
import { type Context, dropFailure } from "./context.js";
import { evaluate } from "./expressions.js";
import { solve } from "./patterns.js";
import type { Tuple } from "./tuples.js";
import { depthOf, type Maybe, sizeOf } from "./values.js";

// Evaluates a rule's body and head, for `rules.ts` and `fixpoint.ts`.

/** The head's values for each binding that the `WHERE` keeps. An aggregate's column holds the value of its operand. */
export function* headsOf({ head, body }: Rule, bindings: Iterable<Binding>, context: Context): Generator<Maybe[]> {
  for (const binding of bindings) {
    const resultOf = (node: Expression): Maybe => dropFailure(evaluate(node, { binding }, context), node, context);
    if (!body.where.every((condition) => resultOf(condition) === true)) continue;
    yield head.map((node) => resultOf(node.kind === "aggregate" ? node.operand : node));
  }
}

export const bindingsOf = ({ body }: Rule, context: Context): Iterable<Binding> =>
  solve(patternsIn(body), Binding.EMPTY, context);

export const isComplete = (values: Maybe[]): values is Value[] => !values.includes(undefined);

/** Counts a tuple that is new or improved against the limits, and returns about how many bytes it takes. */
export function countDerived(tuple: Tuple, { budget }: Context): number {
  if (tuple.some((value) => depthOf(value) > MAX_DATA_NESTING)) {
    throw exceeded(`A derived value nests deeper than ${MAX_DATA_NESTING}.`);
  }
  const bytes = sizeOf(tuple);
  budget.derive(bytes);
  return ITEM_BYTES + bytes;
}
