import type { Source, Term, Variable } from "../../../codegen/ir/data.js";
import type { Cost, Factor, Holding, Sample, Step } from "../../../codegen/ir/plan.js";
import type { Atom } from "../logic.js";

// The terms in which joins are ordered.

/** The optimisations that act while joins are ordered. */
export const SCHEDULING = [
  "join-choice",
  "pair-indexes",
  "edges",
  "sorted-indexes",
  "unions",
  "value-tests",
  "signatures",
  "marks",
  "semi-joins",
  "counts",
  "branch-caches",
  "best-first",
  "plain-lists",
] as const;

type Scheduling = (typeof SCHEDULING)[number];

export interface Switches {
  isOn(name: Scheduling): boolean;
  /** Called when an optimisation changes the plan. */
  fired(name: Scheduling): void;
}

/** The optimisations without which there would be no such step. */
export function optimisationsIn(step: Step): Scheduling[] {
  const found: [Scheduling, unknown][] = [
    ["pair-indexes", step.kind === "pair"],
    ["edges", "links" in step && step.links.of === "edges"],
    ["sorted-indexes", step.kind === "range" || (step.kind === "scan" && step.ranges)],
    ["unions", step.kind === "union"],
    ["value-tests", step.kind === "filter" && step.byValue],
    ["signatures", step.kind === "filter" && step.bySignature],
    ["marks", step.kind === "mark"],
    ["semi-joins", step.kind === "branch" && step.mode === "exists"],
    ["counts", step.kind === "branch" && step.mode === "count"],
    ["branch-caches", step.kind === "branch" && step.cachedBy],
  ];
  return found.flatMap(([name, applies]) => (applies ? [name] : []));
}

export type Estimate = (factor: Factor) => number;

/** One way to run an atom, given the variables that are bound. */
export interface Move {
  readonly step: Step;
  readonly costs: readonly Cost[];
  /** The variables that it binds, with the ids that each will run through, if the layer can tell. */
  readonly binds: readonly (readonly [Variable, Sample?])[];
  /** The bound variables that it starts from. With none, it multiplies the bindings so far. */
  readonly from: readonly Term[];
  /** What is left of a bound variable's ids. */
  readonly narrows?: readonly [Variable, Sample];
  /** What it costs beforehand, for each value of a variable. */
  readonly prepares?: readonly [Variable, Cost];
  /** Set if the atom needs another move after this one. */
  readonly isPartial?: boolean;
  /** The other atoms that it satisfies. */
  readonly also?: readonly Atom[];
}

export interface Option {
  readonly atom: Atom;
  readonly move: Move;
}

/** What is the same for all conjunctions of one join. */
export interface Setting extends Pick<Switches, "isOn"> {
  /** The variables that stand where only an id can. */
  readonly joined: ReadonlySet<string>;
  /** How often each variable occurs in the clause. */
  readonly uses: ReadonlyMap<string, number>;
  readonly computes: boolean;
  /** Whether the clause can afford the rewrites that make code longer. */
  readonly isSmall: boolean;
  /** Whether relations may grow while it runs. */
  readonly isInRecursion: boolean;
  readonly estimate: Estimate;
  /** Picks among the options, which come best first. */
  choose(options: readonly Option[]): Option;
}

/** What the moves of an atom depend on. */
export interface Situation {
  readonly setting: Setting;
  /** The bound variables. */
  readonly samples: ReadonlyMap<string, Sample | undefined>;
  /** Whether repeats of a binding are of no consequence. */
  readonly isSet: boolean;
  /** The variables that must be resources, each with some of the sources that it must be in. */
  readonly subjects: ReadonlyMap<string, readonly Source[]>;
  /** The atoms that wait for their place and have this variable. */
  waitingWith(variable: Variable): readonly Atom[];
  /** How the variable takes a computed value. */
  holding(variable: Variable): Holding;
  /** The loops that have been opened since the term was bound. */
  loopsSince(term: Term): readonly Step[];
}
