import type { Span } from "../../runtime/errors.js";
import type { ClassNames } from "../../runtime/link/classes.js";
import type { InstitutionNames } from "../../runtime/link/institutions.js";
import type { SearchUse } from "../../runtime/link/searches.js";
import type { Parameter } from "../../runtime/query/description.js";
import type * as ast from "../syntax/ast.js";
import { returnedBy } from "../syntax/walk.js";

// The checked program: what the checker gives the planner and the interpreter.

interface PatternBase {
  readonly negated: boolean;
  /** Matched against the resource that the first term is. */
  readonly entries: readonly ast.Entry<ast.Target>[];
  readonly at: Span;
}

export interface ResourcePattern extends PatternBase {
  readonly kind: "resource";
  readonly terms: readonly [subject: ast.Term];
  /** The class's position in `classes.patterns`. */
  readonly classIndex?: number;
  /** Whether the subject may be an embedded resource. */
  readonly admitsEmbedded: boolean;
}

/** The closure idiom is already rewritten to two terms. One term for a wider relation reads its first column. */
export interface RelationPattern extends PatternBase {
  readonly kind: "relation";
  readonly relation: string;
  readonly terms: readonly ast.Term[];
}

/** `?v = value` or `?v IN value`. It binds its one term, or tests it if something else does. */
export interface Definition extends PatternBase {
  readonly kind: "definition";
  readonly negated: false;
  readonly terms: readonly [left: ast.Variable];
  readonly entries: readonly [];
  readonly operator: "=" | "IN";
  readonly value: ast.Expression;
  /**
   * The variables that must be bound first, with those that its subqueries share.
   * The definitions of a body have no cycle.
   */
  readonly reads: readonly string[];
}

export type Pattern = ResourcePattern | RelationPattern | Definition;

/** The patterns up to a `FIBER`, or up to the body's end. The n-th stage's `FIBER` is `institutions.fibers[n]`. */
export interface Stage {
  readonly patterns: readonly Pattern[];
  readonly fiber?: ast.Fiber;
  /** The variables that are bound after the patterns, before the `FIBER`. A subquery's include those that it shares. */
  readonly bound: ReadonlySet<string>;
}

export interface Body {
  /** A rule or a subquery has one. The last has no `FIBER`, and its `bound` is the body's. */
  readonly stages: readonly Stage[];
  readonly where: readonly ast.Expression[];
}

export interface Rule {
  /** In the columns of `Relation.aggregates` these are aggregates, and elsewhere they hold none. */
  readonly head: readonly ast.Expression[];
  /** Without `FROM`, it has one stage with no patterns. */
  readonly body: Body;
}

export interface AggregateColumn {
  readonly column: number;
  readonly name: ast.AggregateName;
  readonly distinct: boolean;
}

/** A recursion through `MIN` or `MAX`. All relations of the cycle have the same, and one aggregate column each. */
export interface Extremum {
  readonly name: "MIN" | "MAX";
  /** Whether the aggregates skip values that are not numbers. */
  readonly numbersOnly: boolean;
}

export interface Relation {
  readonly name: string;
  readonly arity: number;
  readonly rules: readonly Rule[];
  /** The other columns are the key. */
  readonly aggregates: readonly AggregateColumn[];
  /** Set if it has an aggregate and is recursive. */
  readonly extremum?: Extremum;
  /** The relations that its rules read, in subqueries too. */
  readonly reads: readonly string[];
}

/** What the query and a subquery have in common. */
export interface Selection extends Omit<ast.Selection, "body"> {
  readonly body: Body;
  readonly grouped: boolean;
}

/** In `having` and `orderBy`, each name of a column is replaced by the very node that is the column's expression. */
export interface Query extends Selection {
  /** A name is `quoted` only if it is an IRI. Any other needs `encodeURIComponent` in the result document's IRIs. */
  readonly columns: readonly ast.Entry<ast.Expression>[];
  readonly top?: ast.Count;
  /** The relations that it reads, in subqueries too. */
  readonly reads: readonly string[];
}

export interface Subquery extends Selection {
  readonly form: ast.Subquery["form"];
  /** What follows `RETURN`. `EXISTS` has none. */
  readonly value?: ast.Expression;
  /** The variables that it takes from the body around it, for its own use or that of subqueries inside it. */
  readonly shared: readonly string[];
  /** The body directly around it. */
  readonly outer: Body;
}

export interface Search {
  /** Its position in `Program.searches`. */
  readonly index: number;
  /** The resource that must be in the ranking. */
  readonly subject: ast.Term;
  readonly text: ast.Literal | ast.Parameter;
}

/** A program with every name resolved that can be without a layer. */
export interface Program {
  readonly fingerprint: string;
  readonly parameters: readonly Parameter[];
  readonly relations: ReadonlyMap<string, Relation>;
  /** The groups of mutually recursive relations, each after those that it reads. */
  readonly components: readonly (readonly string[])[];
  readonly query: Query;
  readonly classes: ClassNames;
  readonly institutions: InstitutionNames;
  readonly searches: readonly SearchUse[];
  /** Each call's position in `institutions.calls`. */
  readonly callIndexes: ReadonlyMap<ast.Call, number>;
  readonly similarities: ReadonlyMap<ast.Similar, Search>;
  /** Every subquery, at any depth, each after those inside it. */
  readonly subqueries: ReadonlyMap<ast.Subquery, Subquery>;
}

export function subqueryOf(node: ast.Subquery, { subqueries }: Pick<Program, "subqueries">): Subquery {
  const subquery = subqueries.get(node);
  if (subquery === undefined) throw new Error("The checker left a subquery unresolved.");
  return subquery;
}

export const boundBy = ({ stages }: Body): ReadonlySet<string> => stages[stages.length - 1].bound;

export const patternsIn = ({ stages }: Body): readonly Pattern[] =>
  stages.length === 1 ? stages[0].patterns : stages.flatMap(({ patterns }) => patterns);

export const positivePatterns = (body: Body): Pattern[] => patternsIn(body).filter(({ negated }) => !negated);

/** The variable that a pattern matches as a resource. A relation pattern without braces has none. */
export const subjectOf = ({ kind, terms: [first], entries }: Pattern): string | undefined =>
  first.kind === "variable" && (kind === "resource" || entries.length > 0) ? first.name : undefined;

/** A body, with the expressions that read its variables, each once. Those inside its subqueries are not among them. */
export interface BodyInUse {
  readonly body: Body;
  readonly expressions: readonly ast.Expression[];
}

function inUse(body: Body, others: readonly ast.Expression[]): BodyInUse {
  const ofClauses = body.stages.flatMap(({ patterns, fiber }) => [
    ...patterns.flatMap((pattern) => (pattern.kind === "definition" ? [pattern.value] : [])),
    ...(fiber?.parameters.map(({ value }) => value) ?? []),
  ]);
  return { body, expressions: [...new Set([...ofClauses, ...body.where, ...others])] };
}

export const ruleInUse = ({ body, head }: Rule): BodyInUse => inUse(body, head);

export function selectionInUse(selection: Query | Subquery): BodyInUse {
  const { body, groupBy, having, orderBy } = selection;
  const sortKeys = orderBy.map(({ expression }) => expression);
  return inUse(body, groupBy.concat(having, returnedBy(selection), sortKeys));
}

/** The bodies of the rules, the query and the subqueries. */
export function bodiesOf({ relations, query, subqueries }: Program): BodyInUse[] {
  const rules = [...relations.values()].flatMap((relation) => relation.rules);
  return [...rules.map(ruleInUse), ...[query, ...subqueries.values()].map(selectionInUse)];
}
