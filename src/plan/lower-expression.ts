import { type Column, constant, type Table, type Term } from "../../codegen/ir/data.js";
import {
  type Expression,
  isOperation,
  isTerm,
  type Operator,
  type Ranked,
  type SavedStep,
  type SubqueryForm,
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

/** What the expressions of one body can refer to. */
export interface Environment {
  readonly program: Program;
  readonly bound: ReadonlySet<string>;
  /** Whether the variable holds only values of the layer, whose properties are in its columns. */
  isStored(name: string): boolean;
  isOptional(parameter: string): boolean;
  subquery(node: ast.Subquery, form: SubqueryForm): Expression;
}

export const columnOf = (table: Table, { text, quoted }: Column["property"], part?: Column["part"]): Column => ({
  kind: "column",
  table,
  property: { text, quoted },
  part,
});

export function lowerTerm(term: ast.Term): Term {
  return term.kind === "literal" ? constant(term.value) : { kind: term.kind, name: term.name };
}

export function lowerSimilar(similar: ast.Similar, { similarities }: Program): Ranked {
  const search = similarities.get(similar);
  if (search === undefined) throw new Error("The checker left a `~` unresolved.");
  return { kind: "ranked", search: search.index, subject: lowerTerm(search.subject) };
}

export const operation = (operator: Operator, operands: readonly Expression[], at: Span): Expression => ({
  kind: "operation",
  operator,
  operands,
  at,
});

export const isGiven = (name: string, at: Span): Expression => operation("present", [{ kind: "optional", name }], at);

/** A test of a stored value against an optional parameter treats it as a term once it is given, which is quicker. */
function test(operator: Operator, operands: readonly Expression[], at: Span): Expression {
  const optional = operands.find((operand) => operand.kind === "optional");
  if (!optional || !operands.every((operand) => operand === optional || isTerm(operand) || operand.kind === "path"))
    return operation(operator, operands, at);
  const given = operands.map((each): Expression => (each === optional ? { ...optional, kind: "parameter" } : each));
  return operation("IF", [isGiven(optional.name, at), operation(operator, given, at)], at);
}

function lowerBinary({ operator, at }: ast.Binary, [left, right]: readonly Expression[]): Expression {
  switch (operator) {
    case "=":
    case "<":
    case "<=":
    case "IN":
    case "LIKE":
      return test(operator, [left, right], at);
    case ">":
      return test("<", [right, left], at);
    case ">=":
      return test("<=", [right, left], at);
    case "<>":
      return operation("NOT", [test("=", [left, right], at)], at);
    case "NOT IN":
      return operation("NOT", [test("IN", [left, right], at)], at);
    case "NOT LIKE":
      return operation("NOT", [test("LIKE", [left, right], at)], at);
    default:
      return operation(operator, [left, right], at);
  }
}

/** A variable is never absent, so to count it is to count bindings. The join then need not list its values. */
export const aggregateOf = ({ name, distinct, at }: ast.Aggregate, operand: Expression): Aggregate => ({
  name,
  distinct,
  operand: name === "COUNT" && !distinct && operand.kind === "variable" ? constant(1) : operand,
  at,
});

const VERDICTS: Record<ast.VerdictTest, string> = { HOLDS: "Holds", FAILS: "Fails", UNDECIDABLE: "Undecidable" };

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

  constructor(private readonly environment: Environment) {}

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
    const { name } = node;
    const add = (): number => this.aggregates.push(aggregateOf(node, operand)) - 1;
    return { kind: "aggregate", index: memo(this.aggregateIndexes, this.identities.of(node), add), name };
  }

  private path(from: Expression, steps: readonly Column["property"][]): Expression {
    const columns = steps.map((step) => columnOf(ALL_NODES, step));
    if (from.kind === "path") return { ...from, columns: [...from.columns, ...columns] };
    const isStored = from.kind === "variable" && this.environment.isStored(from.name);
    return isStored ? { kind: "path", from, columns } : { kind: "steps", from, columns };
  }

  private call({ name, operands: written, at }: ast.FunctionCall, operands: readonly Expression[]): Expression {
    if (name === "CONTAINS") return test("IN", operands.toReversed(), at);
    if (name === "IF" || name === "COALESCE") return operation(name, operands, at);
    const [list] = written;
    if (name === "LENGTH" && list.kind === "subquery" && list.form === "array")
      return this.environment.subquery(list, "length");
    return { kind: "function", name, operands, at };
  }

  private build(node: Exclude<ast.Expression, ast.Aggregate>, operands: readonly Expression[]): Expression {
    const { environment } = this;
    const [first] = operands;
    const exists = (operand: Expression): Expression =>
      operand.kind === "path" ? { kind: "exists", path: operand } : operation("present", [operand], node.at);
    switch (node.kind) {
      case "parameter":
        return environment.isOptional(node.name) ? { kind: "optional", name: node.name } : lowerTerm(node);
      case "variable":
      case "literal":
        return lowerTerm(node);
      case "bare":
        return constant(node.text);
      case "path":
        return this.path(first, node.steps);
      case "index":
        return operation("index", operands, node.at);
      case "object":
        return { kind: "object", keys: node.keys.map(({ text }) => text), operands };
      case "subquery":
        return environment.subquery(node, node.form);
      case "exists":
        return node.operand.kind === "variable" ? constant(environment.bound.has(node.operand.name)) : exists(first);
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
        return this.call(node, operands);
      case "call":
        return { kind: "call", index: environment.program.callIndexes.get(node) ?? 0, operands, at: node.at };
      case "similar":
        return lowerSimilar(node, environment.program);
      case "verdict": {
        const name = constant(VERDICTS[node.test]);
        if (node.operand.kind !== "variable") return operation("verdict", [first, name], node.at);
        const path = this.path(first, [{ text: `${CORE}ctor_name`, quoted: true }]);
        return operation("AND", [exists(path), operation("=", [path, name], node.at)], node.at);
      }
    }
  }
}
