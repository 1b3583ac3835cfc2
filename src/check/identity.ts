import { memo } from "../../runtime/memo.js";
import type * as ast from "../syntax/ast.js";
import { expressionsOf, fold, termsOf } from "../syntax/walk.js";

const spelling = ({ text, quoted }: ast.Name): string | string[] => (quoted ? [text] : text);

const UNKNOWN = -1;

/** Value numbering: two expressions get the same number if they are the same tree. A path is numbered step by step. */
export class Identities {
  private readonly numbers = new Map<string, number>();
  private readonly subqueryLabels = new Map<ast.Subquery, string>();

  of(expression: ast.Expression): number {
    return fold<number>(expression, (node, operands) => this.ofNode(node, operands));
  }

  ofNode(node: ast.Expression, operands: readonly number[]): number {
    if (node.kind !== "path") return this.add(this.keyOf(node, operands));
    return node.steps.reduce((from, step) => this.add(stepKey(from, step)), operands[0]);
  }

  /** The expression's number if it has one, else `UNKNOWN`. Unlike `of`, it assigns none. */
  known(expression: ast.Expression): number {
    return fold<number>(expression, (node, operands) => this.knownNode(node, operands));
  }

  knownNode(node: ast.Expression, operands: readonly number[]): number {
    if (operands.includes(UNKNOWN)) return UNKNOWN;
    if (node.kind !== "path") return this.numbers.get(this.keyOf(node, operands)) ?? UNKNOWN;
    return node.steps.reduce((from, step) => this.knownStep(from, step), operands[0]);
  }

  knownStep(from: number, step: ast.Name): number {
    return this.numbers.get(stepKey(from, step)) ?? UNKNOWN;
  }

  private add(key: string): number {
    return memo(this.numbers, key, () => this.numbers.size);
  }

  private keyOf(node: Exclude<ast.Expression, ast.Path>, operands: readonly number[]): string {
    return [node.kind, operands.join(), this.label(node)].join(" ");
  }

  /** What tells a node from others of its kind with the same operands. */
  private label(node: Exclude<ast.Expression, ast.Path>): string {
    switch (node.kind) {
      case "variable":
      case "parameter":
      case "function":
        return node.name;
      case "literal":
        return `${typeof node.value} ${node.value}`;
      case "bare":
        return node.text;
      case "object":
        return JSON.stringify(node.keys.map(({ text }) => text));
      case "binary":
      case "unary":
        return node.operator;
      case "aggregate":
        return `${node.name} ${node.distinct}`;
      case "call":
        return `${node.prefix ?? ""} ${node.name.quoted} ${node.name.text}`;
      case "similar":
        return JSON.stringify(node.hints.map(({ name, value }) => [name, value]));
      case "verdict":
        return node.test;
      case "subquery":
        return memo(this.subqueryLabels, node, () => this.subqueryLabel(node));
      case "array":
      case "index":
      case "exists":
        return "";
    }
  }

  private subqueryLabel(subquery: ast.Subquery): string {
    const { form, body, groupBy, having, orderBy, limit, offset, distinct } = subquery;
    return JSON.stringify([
      [form, distinct, body.where.length, groupBy.length, having.length],
      body.clauses.map((clause) => this.clauseLabel(clause)),
      expressionsOf(subquery).map((expression) => this.of(expression)),
      orderBy.map(({ descending }) => descending),
      [limit, offset].map((count) => count && this.of(count)),
    ]);
  }

  private clauseLabel(clause: ast.Clause): unknown {
    if (clause.kind !== "pattern") return [clause.variable.name, clause.kind === "definition" && clause.operator];
    const numbers = (terms: readonly ast.Term[]): number[] => terms.map((term) => this.of(term));
    const entries = clause.entries.map(({ name, value }) => {
      const variant = value.kind === "items" ? value.open : value.kind === "hops" && value.reflexive;
      return [spelling(name), value.kind, variant, numbers(termsOf(value))];
    });
    return [clause.negated, clause.name && spelling(clause.name), numbers(clause.terms), entries];
  }
}

const stepKey = (from: number, step: ast.Name): string => `step ${from} ${JSON.stringify(spelling(step))}`;
