import type { Span } from "../../runtime/errors.js";
import type { AggregateName, FunctionName } from "../../runtime/signatures.js";

export type { AggregateName, FunctionName };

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
export type VerdictTest = "HOLDS" | "FAILS" | "UNDECIDABLE";

/** `from.a.b`, with all the dots in a row as one node. */
export interface Path extends Node {
  readonly kind: "path";
  readonly from: Expression;
  readonly steps: readonly Name[];
}

/** `from[index]`. Like binary operators, paths and indexes form left-nested chains of any length. */
export interface Index extends Node {
  readonly kind: "index";
  readonly from: Expression;
  readonly index: Expression;
}

/** `{ key: operand, … }`. */
export interface ObjectLiteral extends Node {
  readonly kind: "object";
  readonly keys: readonly Name[];
  readonly operands: readonly Expression[];
}

export interface FunctionCall extends Node {
  readonly kind: "function";
  readonly name: FunctionName;
  readonly operands: readonly Expression[];
}

/** Whether the operand is not absent. For a lone variable, whether the body binds it; its value is not read. */
interface Exists extends Node {
  readonly kind: "exists";
  readonly operand: Expression;
}

/** A leaf to `fold` and `nodesOf`. The engines read its checked form, in `Program.subqueries`. */
export interface Subquery extends Node, Selection {
  readonly kind: "subquery";
  /** `[MATCH …]`, `(MATCH …)` or `EXISTS(MATCH …)`. */
  readonly form: "array" | "single" | "exists";
  /** What follows `RETURN`. `EXISTS` has none. */
  readonly value?: Expression;
}

/** Chains nest to the left and may have a million nodes: walk them with `fold`, not by recursion. */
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
  | Index
  | ObjectLiteral
  | FunctionCall
  | Exists
  | Subquery
  | Binary
  | Aggregate
  | Call
  | Similar
  | (Node & { readonly kind: "bare"; readonly text: string })
  | (Node & { readonly kind: "array"; readonly operands: readonly Expression[] })
  | (Node & { readonly kind: "unary"; readonly operator: "NOT" | "+" | "-"; readonly operand: Expression })
  | (Node & { readonly kind: "verdict"; readonly test: VerdictTest; readonly operand: Expression });

export type Target =
  | Term
  /** `[a, b]`, or if `open` `[a, b, ...]`. */
  | { readonly kind: "items"; readonly terms: readonly Term[]; readonly open: boolean }
  /** `[... e ...]`. */
  | { readonly kind: "element"; readonly term: Term }
  /** `p+: term`, or if `reflexive` `p*: term`. */
  | { readonly kind: "hops"; readonly term: Term; readonly reflexive: boolean };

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

/** `?v = value` or `?v IN value`, as a pattern. */
export interface Definition extends Node {
  readonly kind: "definition";
  readonly variable: Variable;
  readonly operator: "=" | "IN";
  readonly value: Expression;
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

export type Clause = Pattern | Definition | Fiber;

export interface Body {
  readonly usings: readonly Using[];
  readonly clauses: readonly Clause[];
  readonly where: readonly Expression[];
}

export interface Rule extends Node {
  readonly name: Name;
  readonly head: readonly Expression[];
  /** Without `FROM`, it has no clauses. */
  readonly body: Body;
}

export type Count = Parameter | (Literal & { readonly value: number });

export interface SortKey {
  readonly expression: Expression;
  readonly descending: boolean;
}

/** The clauses that the query and a subquery both have. */
export interface Selection {
  readonly body: Body;
  readonly groupBy: readonly Expression[];
  readonly having: readonly Expression[];
  readonly orderBy: readonly SortKey[];
  readonly limit?: Count;
  readonly offset?: Count;
  readonly distinct: boolean;
}

export interface Query extends Node, Selection {
  readonly classes: readonly Name[];
  readonly columns: readonly Entry<Expression>[];
  readonly top?: Count;
}

export interface Program {
  /** The `USING`s before the first rule, which apply to every body. */
  readonly usings: readonly Using[];
  readonly rules: readonly Rule[];
  readonly query: Query;
  /** The query's first keyword, if it is indented as though it belonged to the last rule. */
  readonly indentedStart?: Span;
  /** The first comment that starts with `--`. */
  readonly dashComment?: Span;
}
