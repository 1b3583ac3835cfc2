import type { Plan } from "../../codegen/ir/plan.js";
import type { View } from "../../runtime/query/view.js";
import type { Program } from "../check/checked.js";
import { Statistics } from "./joins/estimates.js";
import { SCHEDULING } from "./joins/setting.js";
import { Fresh, type Logic, type Pass } from "./logic.js";
import { lower, lowerSearches } from "./lower.js";
import { alternatives } from "./passes/alternatives.js";
import { cacheSubqueries } from "./passes/cache-subqueries.js";
import { classColumns } from "./passes/class-columns.js";
import { constantColumns } from "./passes/constant-columns.js";
import { demand } from "./passes/demand.js";
import { determinedKeys } from "./passes/determined-keys.js";
import { impliedFilters } from "./passes/implied-filters.js";
import { inline } from "./passes/inline.js";
import { intermediateJoins } from "./passes/intermediate-joins.js";
import { lateReads } from "./passes/late-reads.js";
import { linearise } from "./passes/linearise.js";
import { membership } from "./passes/membership.js";
import { paths } from "./passes/paths.js";
import { prune } from "./passes/prune.js";
import { subqueryIds } from "./passes/subquery-ids.js";
import { topK } from "./passes/top-k.js";
import { unify } from "./passes/unify.js";
import { schedule } from "./schedule.js";

const PASSES = {
  prune,
  alternatives,
  paths,
  unify,
  inline,
  membership,
  linearise,
  demand,
  "constant-columns": constantColumns,
  "class-columns": classColumns,
  "late-reads": lateReads,
  "determined-keys": determinedKeys,
  "implied-filters": impliedFilters,
  "intermediate-joins": intermediateJoins,
  "top-k": topK,
  "cache-subqueries": cacheSubqueries,
  "subquery-ids": subqueryIds,
} satisfies Record<string, Pass>;

type PassName = keyof typeof PASSES;
export type Optimisation = PassName | (typeof SCHEDULING)[number];

/** Inlining leaves equalities and unused rules behind, and demand leaves rules to inline. */
const SIMPLIFY: readonly PassName[] = ["unify", "inline", "unify", "prune"];

/** The passes that suit every back end. */
const LOGICAL: readonly PassName[] = [
  ...(["prune", "alternatives", "paths"] as const),
  ...SIMPLIFY,
  ...(["membership", "linearise", "demand", "constant-columns"] as const),
  ...SIMPLIFY,
];

/** The passes for the in-memory store. */
const PHYSICAL: readonly PassName[] = [
  "intermediate-joins",
  "class-columns",
  "late-reads",
  "determined-keys",
  "implied-filters",
  "top-k",
  "cache-subqueries",
  "subquery-ids",
];

export const OPTIMISATIONS: readonly Optimisation[] = [...new Set([...LOGICAL, ...PHYSICAL]), ...SCHEDULING];

export interface PlanOptions {
  /** Optimisations to leave out, to test or debug them. The answer is the same. */
  readonly without?: readonly Optimisation[];
  /** Called with the name of each optimisation that changes the plan. */
  readonly onPass?: (name: Optimisation) => void;
}

function rewritten(program: Program, passes: readonly PassName[], { without = [], onPass }: PlanOptions): Logic {
  const fresh = new Fresh();
  let logic = lower(program, fresh);
  for (const name of passes.filter((pass) => !without.includes(pass))) {
    const next = PASSES[name](logic, fresh);
    if (next !== logic) onPass?.(name);
    logic = next;
  }
  return logic;
}

/** The program as clauses, where another back end takes over. */
export const logicOf = (program: Program, options: PlanOptions = {}): Logic => rewritten(program, LOGICAL, options);

/** `schema` gives statistics, if it holds data. */
export function plan(program: Program, schema: View | undefined, options: PlanOptions): Plan {
  const switches = {
    isOn: (name: Optimisation) => !options.without?.includes(name),
    fired: (name: Optimisation) => options.onPass?.(name),
  };
  const logic = rewritten(program, [...LOGICAL, ...PHYSICAL], options);
  return {
    searches: lowerSearches(program),
    ...schedule(logic, switches, schema && new Statistics(schema)),
  };
}
