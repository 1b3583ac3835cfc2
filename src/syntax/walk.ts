import type { Body, Expression, Query, Rule, Subquery, Target, Term } from "./ast.js";

export function operandsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "variable":
    case "parameter":
    case "literal":
    case "bare":
    case "subquery":
      return [];
    case "path":
      return [expression.from];
    case "index":
      return [expression.from, expression.index];
    case "binary":
    case "similar":
      return [expression.left, expression.right];
    case "unary":
    case "aggregate":
    case "exists":
    case "verdict":
      return [expression.operand];
    case "array":
    case "object":
    case "function":
    case "call":
      return expression.operands;
  }
}

/** A copy of the node with other operands, or the node itself if they are the same. */
export function withOperands(node: Expression, operands: readonly Expression[]): Expression {
  if (operandsOf(node).every((operand, i) => operand === operands[i])) return node;
  const [first, second] = operands;
  switch (node.kind) {
    case "path":
      return { ...node, from: first };
    case "index":
      return { ...node, from: first, index: second };
    case "binary":
      return { ...node, left: first, right: second };
    case "similar":
      return { ...node, left: first.kind === "variable" ? first : node.left, right: second };
    default:
      if ("operand" in node) return { ...node, operand: first };
      return "operands" in node ? { ...node, operands } : node;
  }
}

/** Computes a result for each node from those of its operands. It keeps its own stack, so any depth is fine. */
export function fold<T>(root: Expression, visit: (node: Expression, operands: T[]) => T): T {
  // Flat stacks, since an object for each level of a chain of millions would fill the heap.
  const path = [root];
  const started = [0];
  const results: T[] = [];
  while (path.length > 0) {
    const top = path.length - 1;
    const operands = operandsOf(path[top]);
    if (started[top] < operands.length) {
      path.push(operands[started[top]++]);
      started.push(0);
    } else {
      results.push(visit(path[top], results.splice(results.length - operands.length)));
      path.pop();
      started.pop();
    }
  }
  return results[0];
}

/**
 * The expression and all inside it, in the order of the text.
 * A node's operands are skipped if `enters` returns false.
 */
export function* nodesOf(root: Expression, enters?: (node: Expression) => boolean): Generator<Expression> {
  const stack: Expression[] = [];
  for (let node: Expression | undefined = root; node; node = stack.pop()) {
    yield node;
    const operands = enters?.(node) === false ? [] : operandsOf(node);
    for (let i = operands.length - 1; i >= 0; i--) stack.push(operands[i]);
  }
}

const isConjunction = (node: Expression): boolean => node.kind === "binary" && node.operator === "AND";

/** The conditions that `AND`s join. */
export const conjunctsOf = (condition: Expression): Expression[] =>
  [...nodesOf(condition, isConjunction)].filter((node) => !isConjunction(node));

export const isTerm = (target: Target): target is Term => target.kind !== "items" && !("term" in target);

export function termsOf(target: Target): readonly Term[] {
  if (isTerm(target)) return [target];
  return target.kind === "items" ? target.terms : [target.term];
}

/** A rule, the query or a subquery: a body, and the expressions that read its variables. */
export type Block = Rule | Query | Subquery;

const expressionsOfBody = ({ clauses, where }: Body): Expression[] => [
  ...clauses.flatMap((clause) => {
    if (clause.kind === "pattern") return [];
    return clause.kind === "definition" ? [clause.value] : clause.parameters.map(({ value }) => value);
  }),
  ...where,
];

/** The expressions after `RETURN`: the query's columns, or a subquery's value. */
export function returnedBy(selection: Pick<Query, "columns"> | Pick<Subquery, "value">): Expression[] {
  if ("columns" in selection) return selection.columns.map(({ value }) => value);
  return selection.value ? [selection.value] : [];
}

/** A block's own outermost expressions. */
export function expressionsOf(block: Block): Expression[] {
  if ("head" in block) return block.head.concat(expressionsOfBody(block.body));
  const keys = block.orderBy.map(({ expression }) => expression);
  return expressionsOfBody(block.body).concat(block.groupBy, block.having, returnedBy(block), keys);
}

/** The block, and the subqueries in it at any depth, each before those inside it. */
export function blocksIn(outermost: Block): Block[] {
  const blocks = [outermost];
  for (const block of blocks) {
    for (const root of expressionsOf(block))
      for (const node of nodesOf(root)) if (node.kind === "subquery") blocks.push(node);
  }
  return blocks;
}
