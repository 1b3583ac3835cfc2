import type { Source } from "../../../codegen/ir/data.js";
import type { Join } from "../../../codegen/ir/plan.js";
import type { Atom } from "../logic.js";
import { type Estimate, type Statistics, totalCost, typical } from "./estimates.js";
import { JoinOrder, type Option } from "./order.js";

const MOST_STARTS = 12;
const MOST_JOINS = 3;
/** A join that typically costs this many times the best is not worth its code. */
const HOPELESS = 300;

function sourcesOf(atom: Atom): Source[] {
  if (atom.kind === "not") return atom.atoms.flatMap(sourcesOf);
  return atom.kind === "in" ? [atom.source] : "column" in atom ? [atom.column] : [];
}

/** Of the ways to start from one variable: each look-up, or if there is none one scan. */
function isWorthTrying({ move }: Option, position: number, starts: readonly Option[]): boolean {
  if (move.step.kind !== "scan") return true;
  const isRival = (other: Option): boolean => other.move.binds.some(([{ name }]) => name === move.binds[0][0].name);
  return !starts.some((other, i) => isRival(other) && (other.move.step.kind !== "scan" || i < position));
}

/** A join from each place where one could start, cheapest first. */
function candidates(atoms: readonly Atom[], isSet: boolean, estimate: Estimate): { join: Join; cost: number }[] {
  const starts = new JoinOrder(atoms, isSet, estimate).settle();
  const promising = starts
    .map(({ move }, position) => ({ position, size: estimate(move.cost.factor) }))
    .filter(({ position }) => isWorthTrying(starts[position], position, starts))
    .sort((a, b) => a.size - b.size)
    .slice(0, MOST_STARTS);
  const joins = promising.map(({ position }) => {
    const order = new JoinOrder(atoms, isSet, estimate);
    order.make(order.settle()[position]);
    return order.finish();
  });
  if (joins.length === 0) joins.push(new JoinOrder(atoms, isSet, estimate).finish());
  return joins.map((join) => ({ join, cost: totalCost(join.costs, estimate) })).sort((a, b) => a.cost - b.cost);
}

/** The best join by a schema's statistics; without them, a few for the module to pick from. */
export function chooseJoins(atoms: readonly Atom[], isSet: boolean, statistics: Statistics | undefined): Join[] {
  if (statistics && atoms.flatMap(sourcesOf).every((source) => statistics.hasData(source))) {
    return [candidates(atoms, isSet, statistics.estimate)[0].join];
  }
  const all = candidates(atoms, isSet, typical);
  const hopeful = all.filter(({ cost }) => cost <= HOPELESS * all[0].cost);
  return hopeful.slice(0, MOST_JOINS).map(({ join }) => join);
}
