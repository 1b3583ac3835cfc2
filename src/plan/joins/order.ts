import { type Source, sourceKey, termKey, type Variable } from "../../../codegen/ir/data.js";
import { callsOut } from "../../../codegen/ir/expressions.js";
import { strictPaths } from "../../../codegen/ir/outcomes.js";
import type { Cost, Holding, Join, Sample, Step } from "../../../codegen/ir/plan.js";
import { memo } from "../../../runtime/memo.js";
import { type Generator, generatorsOf } from "../generators.js";
import type { Atom } from "../logic.js";
import { variablesOfAtoms } from "../terms.js";
import { type Estimate, guess } from "./estimates.js";
import { filterMove, generatorMove, type Move, movesOf, probeMoves, type Situation } from "./moves.js";

/** An atom that waits for its place in the join. */
interface Pending {
  readonly atom: Atom;
  /** For a filter or a negation, the variables to bind before it is a test. */
  readonly needs: readonly string[];
  readonly generators: readonly Generator[];
}

interface Conjunction extends Pick<Situation, "isSet" | "subjects"> {
  readonly tested: ReadonlySet<string>;
  /** The variables that the conjunction matches against the layer. */
  readonly stored: ReadonlySet<string>;
  readonly clause: ClauseFacts;
}

/** What a conjunction must know of the clause that it is in. */
export interface ClauseFacts {
  /** The variables that stand where only an id can. */
  readonly joined: ReadonlySet<string>;
  readonly computes: boolean;
}

export interface Option {
  readonly atom: Atom;
  readonly move: Move;
}

const MOST_SOURCES = 8;

function sourcesBySubject(atoms: readonly Atom[]): Map<string, Source[]> {
  const found = new Map<string, Source[]>();
  for (const atom of atoms) {
    if (!("subject" in atom) || atom.subject.kind !== "variable") continue;
    const sources = memo(found, atom.subject.name, () => []);
    const source = atom.kind === "in" ? atom.source : atom.column;
    if (sources.length < MOST_SOURCES && sources.every((known) => sourceKey(known) !== sourceKey(source)))
      sources.push(source);
  }
  return found;
}

/** The `column subject` pairs that a condition on one variable tests for presence anyway. */
function testedColumns(atoms: readonly Atom[]): Set<string> {
  const single = atoms
    .filter((atom) => atom.kind === "filter")
    .filter((atom) => variablesOfAtoms([atom]).length === 1 && !callsOut(atom.condition));
  return new Set(
    single
      .flatMap(({ condition }) => strictPaths(condition))
      .map(({ from, columns }) => `${sourceKey(columns[0])} ${termKey(from)}`),
  );
}

/**
 * Orders a conjunction greedily. Every test runs as soon as its variables are bound; of the moves that bind, the
 * next is the one with the fewest matches among those that start from a bound variable.
 */
export class JoinOrder implements Situation {
  private constructor(
    private readonly conjunction: Conjunction,
    readonly estimate: Estimate,
    readonly samples: Map<string, Sample | undefined>,
    private readonly pending: Map<Atom, Pending>,
    private readonly steps: Step[] = [],
    private readonly costs: Cost[] = [],
  ) {}

  static of(
    atoms: readonly Atom[],
    isSet: boolean,
    clause: ClauseFacts,
    estimate: Estimate,
    outer?: Situation,
  ): JoinOrder {
    const shared = new Set(variablesOfAtoms(atoms.filter(({ kind }) => kind !== "not")));
    const pending = new Map<Atom, Pending>();
    for (const atom of atoms) {
      const needs = variablesOfAtoms([atom]).filter((name) => shared.has(name));
      pending.set(atom, { atom, needs, generators: atom.kind === "filter" ? generatorsOf(atom.condition) : [] });
    }
    const stored = new Set(variablesOfAtoms(atoms.filter((atom) => "subject" in atom)));
    const conjunction = { isSet, subjects: sourcesBySubject(atoms), tested: testedColumns(atoms), stored, clause };
    return new JoinOrder(conjunction, estimate, new Map(outer?.samples), pending);
  }

  get isSet(): boolean {
    return this.conjunction.isSet;
  }

  get subjects(): Situation["subjects"] {
    return this.conjunction.subjects;
  }

  holding({ name }: Variable): Holding {
    const { stored, clause } = this.conjunction;
    return !clause.joined.has(name) ? "value" : stored.has(name) || !clause.computes ? "stored" : "computed";
  }

  /** A copy that has made one more move. */
  after(option: Option): JoinOrder {
    const { conjunction, estimate, samples, pending, steps, costs } = this;
    const copy = new JoinOrder(conjunction, estimate, new Map(samples), new Map(pending), [...steps], [...costs]);
    copy.make(option);
    return copy;
  }

  /** Settles, and returns the moves that could come next, best first. */
  options(): Option[] {
    const options = this.settle();
    const order = [...this.samples.keys()];
    const latest = ({ move }: Option): number =>
      Math.max(-1, ...move.from.map((term) => (term.kind === "variable" ? order.indexOf(term.name) : -1)));
    const all = options.map((option) => ({
      option,
      latest: latest(option),
      size: this.estimate(option.move.cost.factor),
    }));
    const connected = all.filter((each) => each.latest >= 0);
    // Going on from the latest variable leaves a cycle's closing link to be tested against an outer one.
    const ranked = (connected.length > 0 ? connected : all).sort((a, b) => a.size - b.size || b.latest - a.latest);
    return ranked.map(({ option }) => option);
  }

  /** Makes all moves that match at most once, and returns the others. */
  private settle(): Option[] {
    for (;;) {
      const options = [...this.pending.values()].flatMap((pending) =>
        this.movesOf(pending).map((move) => ({ atom: pending.atom, move })),
      );
      const tests = options.filter(({ move }) => move.binds.length === 0);
      const weight = ({ move: { cost } }: Option): number => (this.estimate(cost.factor) - 1) / cost.entry;
      for (const option of tests.sort((a, b) => weight(a) - weight(b))) this.make(option);
      const rest = options.filter(({ move }) => move.binds.length > 0);
      const single = rest.find(({ move }) => move.step.kind === "read" || move.step.kind === "bind");
      if (single === undefined) return rest;
      this.make(single);
    }
  }

  make({ atom, move }: Option): void {
    if (!move.isPartial) this.pending.delete(atom);
    for (const [{ name }, sample] of move.binds) this.samples.set(name, sample);
    if (this.isRedundant(move.step)) return;
    this.steps.push(move.step);
    this.costs.push(move.cost);
  }

  finish(): Join {
    for (let [best] = this.options(); best; [best] = this.options()) this.make(best);
    // Only calls of institutions are left. They come last, since they cost more than any join.
    for (const { atom } of this.pending.values())
      if (atom.kind === "filter") this.make({ atom, move: filterMove(atom.condition) });
    return { steps: this.steps, costs: this.costs };
  }

  private movesOf({ atom, needs, generators }: Pending): Move[] {
    const isBound = (name: string): boolean => this.samples.has(name);
    if (atom.kind !== "filter" && atom.kind !== "not") return movesOf(atom, this);
    if (!needs.every(isBound)) {
      const ready = generators
        .filter((each) => !isBound(each.into.name) && each.needs.every(isBound))
        .filter(({ kind, into }) => kind !== "members" || this.holding(into) !== "value");
      return [
        ...ready.map((generator) => generatorMove(generator, this)),
        ...(atom.kind === "filter" ? probeMoves(atom.condition, this.pending.keys(), this) : []),
      ];
    }
    if (atom.kind === "filter") return callsOut(atom.condition) ? [] : [filterMove(atom.condition)];
    const { steps } = JoinOrder.of(atom.atoms, true, this.conjunction.clause, this.estimate, this).finish();
    return [
      {
        step: { kind: "exists", negated: true, steps },
        cost: { entry: 4, factor: guess(0.5), turn: 0 },
        binds: [],
        from: [],
      },
    ];
  }

  private isRedundant(step: Step): boolean {
    if (step.kind !== "filter" || step.condition.kind !== "has") return false;
    return this.conjunction.tested.has(`${sourceKey(step.condition.source)} ${termKey(step.condition.subject)}`);
  }
}
