import type { Source } from "../../../codegen/ir/data.js";
import { type Join, readsRelations } from "../../../codegen/ir/plan.js";
import type { Atom } from "../logic.js";
import { type Estimate, type Statistics, totalCost, typical } from "./estimates.js";
import type { JoinOrder, Option } from "./order.js";
import { markCycles } from "./refine.js";

/** How many moves are tried where there is a choice: at the first such point, the second and the third. */
const BREADTHS = [6, 2, 2];
const MOST_JOINS = 3;
/** A join that typically costs this many times the best is not worth its code. */
const HOPELESS = 300;

interface Candidate {
  readonly join: Join;
  readonly cost: number;
}

function sourcesOf(atom: Atom): Source[] {
  if (atom.kind === "not") return atom.atoms.flatMap(sourcesOf);
  return atom.kind === "in" ? [atom.source] : "column" in atom ? [atom.column] : [];
}

/** Of the ways to start from one variable: each look-up, or if there is none one scan. */
function isWorthTrying({ move }: Option, position: number, options: readonly Option[]): boolean {
  if (move.step.kind !== "scan") return true;
  const isRival = (other: Option): boolean => other.move.binds.some(([{ name }]) => name === move.binds[0][0].name);
  return !options.some((other, i) => isRival(other) && (other.move.step.kind !== "scan" || i < position));
}

/** A link that will be tested against marks costs one load, not a search. */
function priced({ steps, costs }: Join): Join {
  const marked = markCycles(steps, () => 0).filter(({ kind }) => kind !== "mark");
  return { steps, costs: costs.map((cost, i) => (marked[i] === steps[i] ? cost : { ...cost, entry: 1 })) };
}

/** For each move at the next point of choice, the best join that makes it. Cheapest first. */
function candidates(order: JoinOrder, depth: number): Candidate[] {
  for (let options = order.options(); options.length > 0 && depth < BREADTHS.length; options = order.options()) {
    const tried = options.filter(isWorthTrying).slice(0, BREADTHS[depth]);
    if (tried.length === 1) {
      order.make(tried[0]);
      continue;
    }
    return tried.map((option) => candidates(order.after(option), depth + 1)[0]).sort((a, b) => a.cost - b.cost);
  }
  const join = priced(order.finish());
  return [{ join, cost: totalCost(join.costs, order.estimate) }];
}

/**
 * The best join by a schema's statistics; without them, or with relations to read, a few for the module to pick from.
 * `begin` gives an order of the atoms that has made no choice yet.
 */
export function chooseJoins(
  atoms: readonly Atom[],
  begin: (estimate: Estimate) => JoinOrder,
  statistics: Statistics | undefined,
): Join[] {
  const isMeasured = statistics && atoms.flatMap(sourcesOf).every((source) => statistics.hasData(source));
  const all = candidates(begin(isMeasured ? statistics.estimate : typical), 0);
  const [best] = all;
  // Joins that the module could tell apart no better than the planner are already ranked.
  const isOpen = ({ join }: Candidate): boolean =>
    isMeasured ? readsRelations(join) : join.costs.some(({ factor }) => factor.kind !== "guess");
  const hopeful = all.filter(
    (each) => each === best || (each.cost <= HOPELESS * best.cost && [each, best].some(isOpen)),
  );
  return hopeful.slice(0, MOST_JOINS).map(({ join }) => join);
}
