import type { Span } from "../../runtime/errors.js";

interface Node {
  readonly at: Span;
}

/** An identifier, or if `quoted` a string. */
export interface Name extends Node {
  readonly text: string;
  readonly quoted: boolean;
}

export interface Variable extends Node {
  readonly kind: "variable";
  readonly name: string;
}

export interface Parameter extends Node {
  readonly kind: "parameter";
  readonly name: string;
}

export interface Literal extends Node {
  readonly kind: "literal";
  readonly value: string | number | boolean;
  /** Whether it is a number with neither fraction nor exponent. */
  readonly integer?: boolean;
}

export type Term = Variable | Parameter | Literal;

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%" | "**";
type ComparisonOperator = "=" | "<>" | "<" | "<=" | ">" | ">=" | "IN" | "NOT IN" | "LIKE" | "NOT LIKE";
export type BinaryOperator = ArithmeticOperator | ComparisonOperator | "||" | "AND" | "OR";
export type FunctionName = "DATE" | "TIMESTAMP" | "REGEX" | "LENGTH" | "CONTAINS" | "CONCAT";
type AggregateName = "COUNT" | "SUM" | "AVG" | "MIN" | "MAX";
export type VerdictTest = "HOLDS" | "FAILS" | "UNDECIDABLE";

export interface Path extends Node {
  readonly kind: "path";
  readonly from: Variable;
  readonly steps: readonly Name[];
}

/** Chains lean left and may be a million long: walk them with `fold`, not by recursion. */
export interface Binary extends Node {
  readonly kind: "binary";
  readonly operator: BinaryOperator;
  readonly left: Expression;
  readonly right: Expression;
}

export interface Aggregate extends Node {
  readonly kind: "aggregate";
  readonly name: AggregateName;
  readonly distinct: boolean;
  readonly operand: Expression;
}

/** A call of a decidable `QueryClass`, or a coercion. */
export interface Call extends Node {
  readonly kind: "call";
  readonly prefix?: string;
  readonly name: Name;
  readonly operands: readonly Expression[];
}

export type Hint = Node &
  (
    | { readonly name: "via"; readonly value: "text" | "vector" | "hybrid" }
    | { readonly name: "model"; readonly value: string }
    | { readonly name: "k" | "limit"; readonly value: number }
  );

export interface Similar extends Node {
  readonly kind: "similar";
  readonly left: Variable;
  readonly right: Expression;
  readonly hints: readonly Hint[];
}

export type Expression =
  | Term
  | Path
  | Binary
  | Aggregate
  | Call
  | Similar
  | (Node & { readonly kind: "bare"; readonly text: string })
  | (Node & { readonly kind: "array"; readonly operands: readonly Expression[] })
  | (Node & { readonly kind: "unary"; readonly operator: "NOT" | "+" | "-"; readonly operand: Expression })
  | (Node & { readonly kind: "function"; readonly name: FunctionName; readonly operands: readonly Expression[] })
  | (Node & { readonly kind: "exists"; readonly operand: Variable | Path })
  | (Node & { readonly kind: "verdict"; readonly test: VerdictTest; readonly operand: Expression });

export type Target =
  | Term
  /** `[a, b]`, or if `open` `[a, b, ...]`. */
  | { readonly kind: "items"; readonly terms: readonly Term[]; readonly open: boolean }
  /** `[... e ...]`. */
  | { readonly kind: "element"; readonly term: Term };

export interface Entry<T> {
  readonly name: Name;
  readonly value: T;
}

export interface Pattern extends Node {
  readonly kind: "pattern";
  readonly negated: boolean;
  /** The class or relation, if there is one. */
  readonly name?: Name;
  /** The arguments, or the subject alone. */
  readonly terms: readonly Term[];
  readonly entries: readonly Entry<Target>[];
}

export interface Fiber extends Node {
  readonly kind: "fiber";
  readonly institution: Name;
  readonly queryClass: Name;
  readonly parameters: readonly Entry<Expression>[];
  readonly variable: Variable;
  readonly into?: Name;
}

export type Using =
  | { readonly kind: "class" | "namespace"; readonly iri: Name }
  | { readonly kind: "institution"; readonly iri: Name; readonly alias: Name };

export interface Body {
  readonly usings: readonly Using[];
  readonly clauses: readonly (Pattern | Fiber)[];
  readonly where: readonly Expression[];
}

export interface Rule extends Node {
  readonly name: Name;
  readonly head: readonly Variable[];
  readonly body: Body;
}

export type Count = Parameter | (Literal & { readonly value: number });

export interface SortKey {
  readonly expression: Expression;
  readonly descending: boolean;
}

export interface Query {
  readonly body: Body;
  readonly groupBy: readonly Expression[];
  readonly classes: readonly Name[];
  readonly columns: readonly Entry<Expression>[];
  readonly orderBy: readonly SortKey[];
  readonly limit?: Count;
  readonly top?: Count;
  readonly offset?: Count;
  readonly distinct: boolean;
}

export interface Program {
  /** The `USING`s before the first rule, which apply to every body. */
  readonly usings: readonly Using[];
  readonly rules: readonly Rule[];
  readonly query: Query;
  /** The query's first keyword, if it is indented as though it belonged to the last rule. */
  readonly indentedStart?: Span;
}
