// Orders a rule's atoms for the top-down search.

import { memo } from "../../memo.js";
import type { Atom, RelationOutline, Rule, Term } from "../../query/rule-outline.js";
import { bodyOf, isTerm, type RelationAtom, sharedVariables, termsOf, variablesIn, variablesOf } from "./atoms.js";
import { type Arc, type Chains, type End, termAt } from "./chains.js";

/** A way to ask a relation: for the other columns, given those in `inputs`. */
export interface Call {
  readonly relation: number;
  readonly inputs: readonly number[];
  /** Set if the path between two ends is wanted too. */
  readonly ends?: readonly [End, End];
  /** A rule to leave out, by its position. */
  readonly without?: number;
}

export interface Goal {
  readonly atom: Atom;
  /** Set if the atom is on the chain. */
  readonly arc?: Arc;
  /** For a relation: how it is asked, and the terms of the given and of the other columns. */
  readonly call?: Call;
  readonly inputs?: readonly Term[];
  readonly outputs?: readonly Term[];
  /** Set if the relation's answers are the rule's own, so that the search can go on there and need not come back. */
  readonly isTailCall?: boolean;
  /** For a negation: what must have no match. */
  readonly negated?: readonly Goal[];
}

/** A rule's atoms in an order that can be evaluated: its chain from start to end, with each other atom as early as it can be. */
export interface Plan {
  readonly inputs: readonly Term[];
  readonly outputs: readonly Term[];
  readonly goals: readonly Goal[];
}

/** An atom's rank: the lowest runs first. */
const [TEST, LOOK_UP, REVERSE_LOOK_UP, CALL, SCAN, NOT_YET] = [0, 1, 2, 3, 4, 5];

function rankOf(atom: Atom, bound: ReadonlySet<string>, shared: ReadonlySet<string>): number {
  const isBound = (name: string): boolean => bound.has(name);
  const isKnown = (term: Term): boolean => variablesIn(term).every(isBound);
  if (atom[0] === "not") return variablesOf(atom).every((name) => isBound(name) || !shared.has(name)) ? TEST : NOT_YET;
  if (atom[0] === "unknown") return NOT_YET;
  if (variablesOf(atom).every(isBound)) return atom[0] === "relation" ? LOOK_UP : TEST;
  switch (atom[0]) {
    case "property":
      if (isKnown(atom[1])) return LOOK_UP;
      return isKnown(atom[3]) && typeof atom[3] === "string" ? REVERSE_LOOK_UP : SCAN;
    case "relation":
      return variablesOf(atom).some(isBound) ? CALL : SCAN;
    case "equals":
    case "in": {
      const isReversible = atom[0] === "equals" && isTerm(atom[2]) && isKnown(atom[1]);
      return isReversible || variablesIn(atom[2]).every(isBound) ? LOOK_UP : NOT_YET;
    }
    default:
      return atom[0] === "resource" ? SCAN : NOT_YET;
  }
}

export class Planner {
  private readonly calls = new Map<string, Call>();
  private readonly plansByCall = new Map<Call, Plan[]>();

  constructor(
    readonly relations: readonly RelationOutline[],
    private readonly chains: Chains,
  ) {}

  /** A plan for each rule that can answer the call. One that does not connect its ends has no path to give. */
  plansFor(call: Call): Plan[] {
    const { rules, component } = this.relations[call.relation];
    return memo(this.plansByCall, call, () =>
      rules.flatMap((rule, position) => {
        const [head] = rule;
        const [from, to] = call.ends?.map((end) => termAt(end, head)) ?? [];
        const chain = call.ends ? this.chains.between(from, to, bodyOf(rule), component) : [];
        if (chain === undefined || position === call.without) return [];
        const inputs = call.inputs.map((column) => head[column]);
        const outputs = head.filter((_, column) => !call.inputs.includes(column));
        const without = isTransitive(rule, chain, call) ? position : undefined;
        return [this.plan(inputs, outputs, bodyOf(rule), chain, call.relation, without)];
      }),
    );
  }

  /** `without` applies to the chain's last arc. */
  plan(
    inputs: readonly Term[],
    outputs: readonly Term[],
    body: readonly Atom[],
    chain: readonly Arc[],
    relation?: number,
    without?: number,
  ): Plan {
    const bound = new Set(inputs.flatMap(variablesIn));
    const shared = new Set([...bound, ...sharedVariables(body)]);
    const rest = new Set(body.filter((atom) => !chain.some((arc) => arc.atom === atom)));
    const goals: Goal[] = [];
    chain.forEach((arc, index) => {
      // A variable further along the chain must be bound by the chain, and not by another atom.
      const ahead = chain.slice(index).flatMap(({ to }) => variablesIn(to).filter((name) => !bound.has(name)));
      goals.push(...this.order(rest, bound, shared, CALL, ahead));
      goals.push(this.goal(arc.atom, bound, arc, index === chain.length - 1 ? without : undefined));
      // The best value along the paths from one start may not be the relation's best, so that is checked too.
      if (this.isBestElsewhere(arc.atom, relation)) goals.push(this.goal(arc.atom, bound));
    });
    goals.push(...this.order(rest, bound, shared, NOT_YET));
    const last = goals.at(-1);
    if (last && this.isTailCall(last, inputs, outputs, goals)) goals[goals.length - 1] = { ...last, isTailCall: true };
    return { inputs, outputs, goals };
  }

  private isBestElsewhere(atom: Atom, caller: number | undefined): boolean {
    if (atom[0] !== "relation") return false;
    const { best, component } = this.relations[atom[1]];
    return best !== undefined && (caller === undefined || component !== this.relations[caller].component);
  }

  private isTailCall(
    { arc, call, outputs }: Goal,
    given: readonly Term[],
    wanted: readonly Term[],
    goals: Goal[],
  ): boolean {
    if (!arc || !call || this.relations[call.relation].best || outputs?.length !== wanted.length) return false;
    const earlier = new Set([
      ...given.flatMap(variablesIn),
      ...goals.slice(0, -1).flatMap(({ atom }) => variablesOf(atom)),
    ]);
    return outputs.every(
      (term, i) => typeof term === "string" && term === wanted[i] && outputs.indexOf(term) === i && !earlier.has(term),
    );
  }

  /** Takes atoms out of `rest`, best first, while one has at most the given rank and none of the `barred` variables. */
  private order(
    rest: Set<Atom>,
    bound: Set<string>,
    shared: ReadonlySet<string>,
    worst: number,
    barred: string[] = [],
  ): Goal[] {
    const goals: Goal[] = [];
    for (;;) {
      const [next] = [...rest]
        .filter((atom) => !variablesOf(atom).some((name) => barred.includes(name)))
        .map((atom) => ({ atom, rank: rankOf(atom, bound, shared) }))
        .sort((a, b) => a.rank - b.rank);
      if (next === undefined || next.rank > worst) return goals;
      if (next.rank === NOT_YET) return [...goals, { atom: ["unknown"] }];
      rest.delete(next.atom);
      goals.push(this.goal(next.atom, bound));
    }
  }

  /** Adds the variables that the atom binds to `bound`. */
  private goal(atom: Atom, bound: Set<string>, arc?: Arc, without?: number): Goal {
    if (atom[0] === "not") {
      const [, atoms] = atom;
      return { atom, negated: this.order(new Set(atoms), new Set(bound), sharedVariables(atoms), NOT_YET) };
    }
    const goal = atom[0] === "relation" ? this.callGoal(atom, bound, arc, without) : { atom, arc };
    for (const name of variablesOf(atom)) bound.add(name);
    return goal;
  }

  /** A path's far end is never given, so that one search serves every row that has the same start. */
  private callGoal(atom: RelationAtom, bound: ReadonlySet<string>, arc?: Arc, without?: number): Goal {
    const terms = termsOf(atom);
    const withheld = [arc?.ends?.[1], this.relations[atom[1]].best?.[0]];
    const isGiven = (term: Term, column: number): boolean =>
      !withheld.includes(column) && variablesIn(term).every((name) => bound.has(name));
    const inputs = terms.flatMap((term, column) => (isGiven(term, column) ? [column] : []));
    const call = { relation: atom[1], inputs, ends: arc?.ends, without };
    return {
      atom,
      arc,
      call: memo(this.calls, JSON.stringify(call), () => call),
      inputs: terms.filter(isGiven),
      outputs: terms.filter((term, column) => !isGiven(term, column)),
    };
  }
}

/**
 * Whether the rule is `R(?a, ?c) FROM R(?a, ?b), R(?b, ?c)`, with nothing else said of ?a or ?c. Its second half can
 * then do without this rule, which makes the search linear and not cubic.
 */
function isTransitive(rule: Rule, chain: readonly Arc[], { relation, ends }: Call): boolean {
  const [head] = rule;
  const isHalf = (arc: Arc): boolean =>
    arc.atom[0] === "relation" && arc.atom[1] === relation && `${arc.ends}` === `${ends}`;
  if (head.length !== 2 || chain.length !== 2 || !chain.every(isHalf)) return false;
  const others = bodyOf(rule).filter((atom) => chain.every((arc) => arc.atom !== atom));
  const isOpen = (term: Term): boolean => typeof term === "string" && !others.flatMap(variablesOf).includes(term);
  return head.every(isOpen) && ends?.every((end) => typeof end === "number") === true;
}
