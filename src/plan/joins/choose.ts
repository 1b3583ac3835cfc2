import type { Source } from "../../../codegen/ir/data.js";
import { allSteps, type Factor, factorsOf, type Join, type Sample } from "../../../codegen/ir/plan.js";
import type { Atom } from "../logic.js";
import { type Statistics, totalCost, typical } from "./estimates.js";
import type { Estimate, Option, Setting } from "./setting.js";

/** How many moves are tried where there is a choice: at the first such point, the second and the third. */
const BREADTHS = [12, 3, 2];
const MOST_ORDERS = 40;
/** A module gets at least this many joins to pick from, and more as long as their steps are few enough. */
const FEWEST_JOINS = 3;
const STEPS_PER_ATOM = 9;
/** A join that typically costs more than this many times the best is left out. */
const MOST_COST_RATIO = 1000;

interface Candidate {
  readonly join: Join;
  readonly cost: number;
  /** The position of its first move among those tried. */
  readonly start: number;
}

function sourcesOf(atom: Atom): Source[] {
  if (atom.kind === "not") return atom.atoms.flatMap(sourcesOf);
  return atom.kind === "in" ? [atom.source] : "column" in atom ? [atom.column] : [];
}

/** Of the ways to bind one variable: each look-up once, and one scan unless a look-up is sure to be better. */
function isWorthTrying({ move }: Option, position: number, options: readonly Option[]): boolean {
  const { kind } = move.step;
  const name = move.binds[0][0].name;
  return !options.some(({ move: other }, i) => {
    if (other.binds[0][0].name !== name || i === position) return false;
    if (other.step.kind === kind) return i < position && ["scan", "pair", "range"].includes(kind);
    return kind === "scan" && other.step.kind !== "union";
  });
}

/** Builds the join for each way to choose at the first few points of choice, those nearer the start first. */
function candidates(build: (choose: Setting["choose"]) => Join, estimate: Estimate): Candidate[] {
  const found: Candidate[] = [];
  const waiting: number[][] = [[]];
  for (const choices of waiting) {
    if (found.length === MOST_ORDERS) break;
    let point = 0;
    const join = build((options) => {
      const tried = options.filter(isWorthTrying).slice(0, BREADTHS[point] ?? 1);
      if (tried.length <= 1) return tried[0] ?? options[0];
      if (point >= choices.length) {
        const before = Array.from({ length: point }, (_, i) => choices[i] ?? 0);
        for (let i = 1; i < tried.length; i++) waiting.push([...before, i]);
      }
      return tried[choices[point++] ?? 0];
    });
    found.push({ join, cost: totalCost(join.costs, estimate), start: choices[0] ?? 0 });
  }
  return found.sort((a, b) => a.cost - b.cost);
}

const hasCondition = (sample: Sample): boolean =>
  sample.kind === "filter" || ("from" in sample && hasCondition(sample.from));

/** Whether only the module can measure it. */
const isLeftToModule = (factor: Factor, statistics: Statistics): boolean =>
  factor.kind === "tuples" ||
  factor.kind === "matches" ||
  (factor.kind === "sampled" && hasCondition(factor.sample) && !statistics.canMeasure(factor.sample));

/** The best join by a schema's statistics; without them, or where they do not tell, several for the module to pick from. */
export function chooseJoins(
  atoms: readonly Atom[],
  build: (estimate: Estimate, choose: Setting["choose"]) => Join,
  statistics: Statistics | undefined,
): Join[] {
  const measured =
    statistics && atoms.flatMap(sourcesOf).every((source) => statistics.hasData(source)) ? statistics : undefined;
  const estimate = measured?.estimate ?? typical;
  const all = candidates((choose) => build(estimate, choose), estimate);
  const [best] = all;
  // Joins that the module could tell apart no better than the planner are already ranked.
  const isOpen = ({ join }: Candidate): boolean =>
    factorsOf(join.costs).some((factor) => (measured ? isLeftToModule(factor, measured) : factor.kind !== "guess"));
  const plausible = all.filter(
    (each) => each === best || (each.cost <= MOST_COST_RATIO * best.cost && [each, best].some(isOpen)),
  );
  // Where a join starts matters most, so the best of each start goes before any second best.
  const firsts = plausible.filter((each) => plausible.find(({ start }) => start === each.start) === each);
  let steps = 0;
  const isAffordable = ({ join }: Candidate, position: number): boolean => {
    steps += allSteps(join.steps).length;
    return position < FEWEST_JOINS || steps <= Math.min(STEPS_PER_ATOM, atoms.length / 2) * atoms.length;
  };
  return [...new Set([...firsts, ...plausible])].filter(isAffordable).map(({ join }) => join);
}
