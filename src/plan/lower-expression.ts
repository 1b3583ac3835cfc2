import { type Column, constant, type Table, type Term, variable } from "../../codegen/ir/data.js";
import {
  type Expression,
  isOperation,
  type Operator,
  type Path,
  type Ranked,
  type SavedStep,
} from "../../codegen/ir/expressions.js";
import type { Aggregate } from "../../codegen/ir/plan.js";
import type { Span } from "../../runtime/errors.js";
import { memo } from "../../runtime/memo.js";
import { CORE } from "../../runtime/vocabulary.js";
import type { Program } from "../check/checked.js";
import { Identities } from "../check/identity.js";
import type * as ast from "../syntax/ast.js";
import { fold } from "../syntax/walk.js";

/** Printers and parsers of JavaScript recurse, so deeper expressions are cut into steps. */
const DEEPEST = 24;

export const ALL_NODES: Table = { kind: "table", withEmbedded: true };

export const columnOf = (table: Table, { text, quoted }: Column["property"], part?: Column["part"]): Column => ({
  kind: "column",
  table,
  property: { text, quoted },
  part,
});

export function unplanned(feature: string): never {
  throw new Error(`The planner cannot lower ${feature} yet.`);
}

export function lowerTerm(term: ast.Expression): Term {
  if (term.kind !== "literal" && term.kind !== "variable" && term.kind !== "parameter") unplanned("computed heads");
  return term.kind === "literal" ? constant(term.value) : { kind: term.kind, name: term.name };
}

export function lowerSimilar(similar: ast.Similar, { similarities }: Program): Ranked {
  const search = similarities.get(similar);
  if (search === undefined) throw new Error("The checker left a `~` unresolved.");
  return { kind: "ranked", search: search.index, subject: lowerTerm(search.subject) };
}

const operation = (operator: Operator, operands: readonly Expression[], at: Span): Expression => ({
  kind: "operation",
  operator,
  operands,
  at,
});

const pathOf = (from: ast.Expression, steps: readonly Column["property"][]): Path => ({
  kind: "path",
  from: from.kind === "variable" ? variable(from.name) : unplanned("steps from values"),
  columns: steps.map((step) => columnOf(ALL_NODES, step)),
});

function lowerBinary({ operator, at }: ast.Binary, [left, right]: readonly Expression[]): Expression {
  switch (operator) {
    case ">":
      return operation("<", [right, left], at);
    case ">=":
      return operation("<=", [right, left], at);
    case "<>":
      return operation("NOT", [operation("=", [left, right], at)], at);
    case "NOT IN":
      return operation("NOT", [operation("IN", [left, right], at)], at);
    case "NOT LIKE":
      return operation("NOT", [operation("LIKE", [left, right], at)], at);
    default:
      return operation(operator, [left, right], at);
  }
}

const VERDICTS: Record<ast.VerdictTest, string> = { HOLDS: "Holds", FAILS: "Fails", UNDECIDABLE: "Undecidable" };

const PLANNED = ["DATE", "TIMESTAMP", "REGEX", "LENGTH", "CONCAT"] as const;

interface Lowered {
  readonly expression: Expression;
  readonly depth: number;
  /** What must be computed before it. */
  readonly steps: SavedStep[];
  /** The operands of `expression`, while a chain of `AND`s or `OR`s may still add to them. */
  readonly chain?: Expression[];
}

const closed = ({ expression, steps }: Lowered): Expression =>
  steps.length === 0 ? expression : { kind: "sequence", steps, result: expression };

/** Lowers the expressions of one body, and collects their aggregates. */
export class ExpressionLowering {
  readonly aggregates: Aggregate[] = [];
  private readonly aggregateIndexes = new Map<number, number>();
  private readonly identities = new Identities();
  private slots = 0;

  constructor(
    private readonly program: Program,
    private readonly bound: ReadonlySet<string>,
  ) {}

  lower(root: ast.Expression): Expression {
    this.slots = 0;
    return closed(fold<Lowered>(root, (node, operands) => this.lowerNode(node, operands)));
  }

  private lowerNode(node: ast.Expression, operands: Lowered[]): Lowered {
    if (node.kind === "aggregate")
      return { expression: this.aggregate(node, closed(operands[0])), depth: 0, steps: [] };
    const steps = operands[0]?.steps ?? [];
    for (let i = 1; i < operands.length; i++) for (const step of operands[i].steps) steps.push(step);
    const [left, right] = operands;
    const connective =
      node.kind === "binary" && (node.operator === "AND" || node.operator === "OR") ? node.operator : undefined;
    const chain =
      connective && (left.chain && isOperation(left.expression, connective) ? left.chain : [left.expression]);
    chain?.push(right.expression);
    const deepest = operands.reduce((most, { depth }) => Math.max(most, depth), 0);
    const depth = chain && chain === left.chain ? Math.max(left.depth, right.depth + 1) : deepest + 1;
    const parts = operands.map((operand) => operand.expression);
    const expression = connective && chain ? operation(connective, chain, node.at) : this.build(node, parts);
    if (expression.kind === "constant") return { expression, depth: 0, steps };
    if (depth <= DEEPEST) return { expression, depth, steps, chain };
    steps.push({ slot: this.slots, value: expression });
    return { expression: { kind: "saved", slot: this.slots++ }, depth: 0, steps };
  }

  private aggregate(node: ast.Aggregate, operand: Expression): Expression {
    const { name, distinct, at } = node;
    if (name === "COLLECT" || name === "MEDIAN") unplanned(name);
    const add = (): number => this.aggregates.push({ name, distinct, operand, at }) - 1;
    return { kind: "aggregate", index: memo(this.aggregateIndexes, this.identities.of(node), add), name };
  }

  private build(node: Exclude<ast.Expression, ast.Aggregate>, operands: readonly Expression[]): Expression {
    const [first] = operands;
    switch (node.kind) {
      case "variable":
      case "parameter":
      case "literal":
        return lowerTerm(node);
      case "bare":
        return constant(node.text);
      case "path":
        return pathOf(node.from, node.steps);
      case "exists":
        if (node.operand.kind === "variable") return constant(this.bound.has(node.operand.name));
        if (node.operand.kind !== "path") unplanned("this `EXISTS`");
        return { kind: "exists", path: pathOf(node.operand.from, node.operand.steps) };
      case "array":
        if (operands.every((operand) => operand.kind === "constant"))
          return constant(operands.map(({ value }) => value));
        return operation("array", operands, node.at);
      case "unary":
        if (node.operator === "-" && first.kind === "constant" && typeof first.value === "number")
          return constant(0 - first.value);
        return operation(
          node.operator === "NOT" ? "NOT" : node.operator === "-" ? "negate" : "plus",
          operands,
          node.at,
        );
      case "binary":
        return lowerBinary(node, operands);
      case "function":
        if (node.name === "CONTAINS") return operation("IN", operands.toReversed(), node.at);
        return operation(PLANNED.find((name) => name === node.name) ?? unplanned(node.name), operands, node.at);
      case "index":
      case "object":
      case "subquery":
        return unplanned(node.kind);
      case "call":
        return { kind: "call", index: this.program.callIndexes.get(node) ?? 0, operands, at: node.at };
      case "similar":
        return lowerSimilar(node, this.program);
      case "verdict": {
        const name = constant(VERDICTS[node.test]);
        if (node.operand.kind !== "variable") return operation("verdict", [first, name], node.at);
        const path = pathOf(node.operand, [{ text: `${CORE}ctor_name`, quoted: true }]);
        return operation("AND", [{ kind: "exists", path }, operation("=", [path, name], node.at)], node.at);
      }
    }
  }
}
