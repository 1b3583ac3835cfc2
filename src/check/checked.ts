import type { Span } from "../../runtime/errors.js";
import type { ClassNames } from "../../runtime/link/classes.js";
import type { InstitutionNames } from "../../runtime/link/institutions.js";
import type { SearchUse } from "../../runtime/link/searches.js";
import type { Parameter } from "../../runtime/query/description.js";
import type * as ast from "../syntax/ast.js";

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

export type Pattern = ResourcePattern | RelationPattern;

/** The patterns up to a `FIBER`, or up to the body's end. The n-th stage's `FIBER` is `institutions.fibers[n]`. */
export interface Stage {
  readonly patterns: readonly Pattern[];
  readonly fiber?: ast.Fiber;
  /** The variables that are bound after the patterns, before the `FIBER`. */
  readonly bound: ReadonlySet<string>;
}

export interface Body {
  /** A rule has one. The last has no `FIBER`, and its `bound` is the body's. */
  readonly stages: readonly Stage[];
  readonly where: readonly ast.Expression[];
}

export interface Rule {
  readonly head: readonly ast.Variable[];
  readonly body: Body;
}

export interface Relation {
  readonly name: string;
  readonly arity: number;
  readonly rules: readonly Rule[];
}

export interface Query extends Omit<ast.Query, "body" | "classes"> {
  readonly body: Body;
  readonly grouped: boolean;
  /** A key that names a column is replaced by that column's expression. */
  readonly orderBy: readonly ast.SortKey[];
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
}

export const boundBy = ({ stages }: Body): ReadonlySet<string> => stages[stages.length - 1].bound;

export const patternsIn = ({ stages }: Body): readonly Pattern[] =>
  stages.length === 1 ? stages[0].patterns : stages.flatMap(({ patterns }) => patterns);

/** Every body, with the expressions that read its variables, each once. */
export function bodiesOf({ relations, query }: Program): { body: Body; expressions: readonly ast.Expression[] }[] {
  const rules = [...relations.values()].flatMap((relation) => relation.rules);
  const expressions = new Set([
    ...query.body.stages.flatMap(({ fiber }) => fiber?.parameters.map(({ value }) => value) ?? []),
    ...query.body.where,
    ...query.groupBy,
    ...query.columns.map(({ value }) => value),
    ...query.orderBy.map(({ expression }) => expression),
  ]);
  return [
    ...rules.map(({ body }) => ({ body, expressions: body.where })),
    { body: query.body, expressions: [...expressions] },
  ];
}
