import type fc from "fast-check";
import type { Params } from "../../../runtime/query/options.js";
import { arbitraryOf } from "../random.js";
import { analyticBody, analyticOutput } from "./analytics.js";
import { addClosure, edgeRelation } from "./closures.js";
import { conditions, expression, reading, similarity, verdictTest } from "./expressions.js";
import { LAB } from "./host.js";
import { output } from "./output.js";
import { negatedPatterns, positivePatterns, relationPattern } from "./patterns.js";
import { addComputingRecursion } from "./recursions.js";
import { addAggregatingRelation, addRelations } from "./rules.js";
import { type BodyText, Draft, type RuleText, Scope } from "./scope.js";
import { subquery } from "./subqueries.js";
import { NS, nodeIri } from "./vocabulary.js";

export interface GeneratedProgram {
  readonly source: string;
  /** A few sets of values for its parameters. */
  readonly params: readonly Params[];
  /** The same program with its rules, patterns and conditions in another order. */
  readonly reordered: string;
}

/** The patterns before a `FIBER`, or before the `WHERE`. */
interface StageText {
  readonly patterns: readonly string[];
  readonly fiber?: string;
}

interface ProgramText {
  readonly usings: readonly string[];
  readonly rules: readonly RuleText[];
  readonly stages: readonly StageText[];
  readonly where: readonly string[];
  readonly output: readonly string[];
}

function print(
  { usings, rules, stages, where, output }: ProgramText,
  order: <T>(items: readonly T[]) => readonly T[],
): string {
  const clause = (keyword: string, items: readonly string[]): string[] =>
    items.length > 0 ? [`${keyword} ${items.join(", ")}`] : [];
  // A `~` takes its subject from the first pattern that binds its variable, so those keep their order.
  const match = (patterns: readonly string[]): string[] =>
    clause("MATCH", patterns.filter((pattern) => /text"?:/.test(pattern)).length > 1 ? patterns : order(patterns));
  const body = (rule: BodyText): string => [...match(rule.patterns), ...clause("WHERE", order(rule.where))].join(" ");
  return [
    ...usings,
    ...order(rules).map((rule) => `DEFINE ${rule.head}${rule.patterns.length > 0 ? ` FROM ${body(rule)}` : ""}`),
    ...stages.flatMap(({ patterns, fiber }) => [...match(patterns), ...(fiber ? [fiber] : [])]),
    ...clause("WHERE", order(where)),
    ...output,
  ].join("\n");
}

function fiber(scope: Scope, where: string[], into: string | undefined): string {
  const { random, draft } = scope;
  const node = (): string => reading(random.chance(0.15) ? "embedded" : "node", scope);
  const parameters = [
    `${draft.spell("misc")}: ${expression("any", scope, random.below(2))}`,
    ...random.list(0, 1, () => `about: ${random.chance(0.4) ? `${draft.spell("convert")}(${node()})` : node()}`),
    ...(random.chance(0.2) ? [`among: ${reading("array", scope)}`] : []),
  ];
  const name = random.pick(["measure", "measure", "measure", "judge", "judge", "fragile"]);
  // A verdict may not stand as a condition, so it is kept from the expressions that could put it there.
  const response = name === "judge" ? draft.name("?verdict") : scope.fresh("node");
  if (name === "judge") where.push(verdictTest(response, scope));
  const callee = random.pick([`lab:${name}`, `lab.${name}`, `"${LAB}":"${NS}${name}"`]);
  return `FIBER ${callee} { ${parameters.join(", ")} } AS ${response}${into ? ` INTO "${into}"` : ""}`;
}

function stagesOf(scope: Scope, where: string[]): StageText[] {
  const { random, draft } = scope;
  const { relations } = draft;
  const stage = (patterns: string[]): string[] => random.shuffled([...patterns, ...negatedPatterns(scope)]);
  const fibers = scope.place.mayCall ? random.pick([0, 1, 1, 1, 2]) : 0;
  const into = fibers > 0 && random.chance(0.3) ? random.pick([nodeIri(0), nodeIri(1), `${NS}fresh`]) : undefined;
  const opening = (): string[] => {
    // `INTO` needs a single binding.
    if (into && random.chance(0.9))
      return random.list(0, 1, () => `${draft.constant("node")} { next: ${scope.fresh("node")} }`);
    if (relations.length === 0) return positivePatterns(scope, relations, 1, 3);
    const before = random.chance(0.3) ? positivePatterns(scope, relations, 1, 1) : [];
    const last = relations[relations.length - 1];
    const read =
      before.length > 0 && random.chance(0.3)
        ? `NOT ${relationPattern(last, scope.inner())}`
        : relationPattern(last, scope);
    return [...before, read, ...positivePatterns(scope, relations, 0, 1)];
  };
  // Tests that rules do not see the links in a `FIBER`'s response.
  const ruleOnResponse = (): string => {
    const [pattern] = edgeRelation(draft)(scope.all("node").at(-1) ?? "?any", draft.name("?end")).patterns;
    return random.chance(0.6) ? `NOT ${pattern}` : pattern;
  };
  const continuation = (): string[] => [
    ...(random.chance(0.3) ? [ruleOnResponse()] : []),
    ...positivePatterns(scope, relations, into ? 1 : 0, random.pick([1, 2])),
  ];
  return Array.from({ length: fibers + 1 }, (_, i) => ({
    patterns: stage(i === 0 ? opening() : continuation()),
    fiber: i < fibers ? fiber(scope, where, i === 0 ? into : undefined) : undefined,
  }));
}

const COMPUTING_RULES = [addComputingRecursion, addComputingRecursion, addAggregatingRelation];

function program(draft: Draft, mustCall: boolean): GeneratedProgram {
  const { random } = draft;
  const kinds = [addClosure, addRelations, ...(draft.computes ? COMPUTING_RULES : [])];
  for (let i = random.pick([0, 0, 0, 1, 1, 1, 1, 2, 2, 3]); i > 0; i--) random.pick(kinds)(draft);
  const scope = new Scope(draft, { mayCall: random.chance(0.15) || mustCall });
  const where: string[] = [];
  const stages = stagesOf(scope, where);
  const isSearch = random.chance(0.12);
  if (isSearch) {
    const [subject, text] = [scope.known("node") ?? scope.fresh("node"), scope.fresh("text")];
    stages.push({ patterns: [`${subject} { ${draft.spell("text")}: ${text} }`] });
    where.push(
      random.list(1, random.pick([1, 2, 2]), () => similarity(text, scope)).join(random.pick([" OR ", " AND "])),
    );
  }
  where.push(...conditions(scope, isSearch ? 0.15 : 0.5));
  const usings = [
    ...(scope.place.mayCall ? [`USING INSTITUTION "${LAB}" AS lab`] : []),
    ...(random.chance(0.15) ? [random.pick([`USING "${NS}A"`, `USING NAMESPACE "${NS}"`])] : []),
  ];
  const text = { usings, rules: draft.rules, stages, where, output: output(scope, isSearch && random.chance(0.75)) };
  return finished(text, draft);
}

/** Rules, and a query that returns the whole of the last relation, so that any wrong tuple shows. */
function listing(draft: Draft): GeneratedProgram {
  const kinds = draft.computes
    ? [addClosure, addRelations, ...COMPUTING_RULES]
    : [addClosure, addClosure, addClosure, addRelations, edgeRelation];
  draft.random.pick(kinds)(draft);
  const [{ name, columns }] = draft.relations.slice(-1);
  const stages = [{ patterns: [`${name}(${columns.map((_, i) => `?c${i}`).join(", ")})`] }];
  const returned = `RETURN { ${columns.map((_, i) => `c${i}: ?c${i}`).join(", ")} }`;
  return finished({ usings: [], rules: draft.rules, stages, where: [], output: [returned] }, draft);
}

function analytic(draft: Draft): GeneratedProgram {
  const { random } = draft;
  if (random.chance(0.15)) (draft.computes ? addComputingRecursion : addClosure)(draft);
  const scope = new Scope(draft);
  const { patterns, where } = analyticBody(scope);
  const stages = [{ patterns: random.shuffled(patterns) }];
  return finished({ usings: [], rules: draft.rules, stages, where, output: analyticOutput(scope) }, draft);
}

/**
 * Adds a test that always holds for each parameter that is meant to be optional, but that the text does not make so.
 */
function withOptionals(text: ProgramText, { optionals }: Draft): ProgramText {
  const source = print(text, (items) => items);
  const has = (before: string, name: string, after: string): boolean =>
    new RegExp(`${before}\\${name}${after}`).test(source);
  const plain = optionals.filter((name) => has("", name, "\\b") && !has("(EXISTS|COALESCE)\\(", name, "[,)]"));
  return { ...text, where: [...text.where, ...plain.map((name) => `EXISTS(${name}) OR true`)] };
}

function finished(draftText: ProgramText, draft: Draft): GeneratedProgram {
  const text = withOptionals(draftText, draft);
  const values = (): Params => Object.fromEntries([...draft.parameters].map(([name, make]) => [name, make()]));
  const source = print(text, (items) => items);
  const params = source.includes("$") ? [values(), values(), values()] : [{}];
  return { source, params, reordered: print(text, (items) => draft.random.shuffled(items)) };
}

export interface ProgramKinds {
  /** Only rules, with a query that lists the last relation. */
  readonly onlyRules?: boolean;
  /** Only the plain shapes of reporting queries: filters, joins, sorted pages and aggregates. */
  readonly onlyAnalytics?: boolean;
  readonly withInstitutions?: boolean;
  /** Whether programs have definitions, subqueries, computed heads and the like. By default half of them may. */
  readonly computing?: boolean;
}

/** Valid programs that reach every construct. They run on `layers()`, with `generatedHost` as the caller's code. */
export const programs = ({
  onlyRules,
  onlyAnalytics,
  withInstitutions = false,
  computing,
}: ProgramKinds = {}): fc.Arbitrary<GeneratedProgram> =>
  arbitraryOf((random) => {
    const draft = new Draft(random, computing ?? random.chance(0.5), subquery);
    if (onlyRules) return listing(draft);
    return onlyAnalytics || (!withInstitutions && random.chance(0.12))
      ? analytic(draft)
      : program(draft, withInstitutions);
  });
