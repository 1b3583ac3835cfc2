import { type Source, sourceKey, type Term, termKey, type Variable, variable } from "../../../codegen/ir/data.js";
import { callsOut, variablesOf } from "../../../codegen/ir/expressions.js";
import { strictPaths } from "../../../codegen/ir/outcomes.js";
import {
  allSteps,
  type Branch,
  type Cost,
  type Holding,
  isLookUp,
  isLoop,
  type Join,
  type Sample,
  type Step,
} from "../../../codegen/ir/plan.js";
import { memo } from "../../../runtime/memo.js";
import { type Repeats, storedTerms } from "../clauses.js";
import { type Generator, generatorsOf } from "../generators.js";
import type { Atom } from "../logic.js";
import { partsOf, variablesOfAtoms } from "../terms.js";
import { matchesOf } from "./estimates.js";
import { compositeMove, searchMoves } from "./index-moves.js";
import { filterMove, generatorMove, movesOf } from "./moves.js";
import type { Move, Option, Setting, Situation } from "./setting.js";

/** What a conjunction's bindings are for. */
interface Goal {
  readonly repeats: Repeats;
  /** The variables that are read afterwards. */
  readonly needed: ReadonlySet<string>;
  /** Set inside a branch. */
  readonly mode?: Branch["mode"];
}

/** An atom that waits for its place in the join. */
interface Pending {
  /** Its variables, but for those that are a negation's own. */
  readonly needs: readonly string[];
  readonly generators: readonly Generator[];
}

const MOST_SOURCES = 8;
/** The share of a cached branch's searches that are guessed to be new. It is high, since a key may never repeat. */
const UNCACHED_SHARE = 0.7;

const variablesCache = new WeakMap<Atom, string[]>();
const variablesIn = (atom: Atom): string[] => memo(variablesCache, atom, () => variablesOfAtoms([atom]));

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

/** The `column subject` pairs that a condition on that subject alone tests for presence anyway. */
function testedColumns(atoms: readonly Atom[]): Set<string> {
  const single = atoms
    .filter((atom) => atom.kind === "filter")
    .filter((atom) => variablesIn(atom).length === 1 && !callsOut(atom.condition));
  return new Set(
    single
      .flatMap(({ condition }) => strictPaths(condition))
      .filter(({ from }) => from.kind === "variable")
      .map(({ from, columns }) => `${sourceKey(columns[0])} ${termKey(from)}`),
  );
}

/** Calls of institutions come last, since they cost more than any join. */
const isCall = (atom: Atom): atom is Atom & { kind: "filter" } => atom.kind === "filter" && callsOut(atom.condition);

/** Whether the atoms are likely to drop bindings, and not only to extend them. */
const isRestrictive = (atoms: readonly Atom[]): boolean =>
  atoms.some(
    (atom) => atom.kind === "filter" || atom.kind === "not" || partsOf(atom).some(({ kind }) => kind !== "variable"),
  );

/** Whether a loop meets a subject again only if it is itself run again with the same values. */
const givesNewSubjects = (step: Step): step is Step & { into: Variable } =>
  step.kind === "scan" ||
  step.kind === "pair" ||
  (step.kind === "follow" && step.direction === "backward" && step.links.of === "whole");

/** The costs of a join that is only counted, and so does not run through the matches of a last look-up. */
function countingCosts({ steps, costs }: Join): readonly Cost[] {
  const [step, cost] = [steps.at(-1), costs.at(-1)];
  return step && isLookUp(step) && cost && "turn" in cost ? costs.with(-1, { ...cost, turn: 0 }) : costs;
}

/**
 * Orders a conjunction greedily. Every test runs as soon as its variables are bound. The atoms that are left then fall
 * into parts that share no free variable. A part that nothing later reads is searched or counted by itself, so that
 * its cost adds to the others' and does not multiply it. Of the moves that bind, the next is the one with the fewest
 * matches among those that start from a bound variable.
 */
export class JoinOrder implements Situation {
  readonly samples: Map<string, Sample | undefined>;
  readonly subjects: Situation["subjects"];
  private readonly pending = new Map<Atom, Pending>();
  private readonly tested: ReadonlySet<string>;
  /** The variables that the conjunction matches against the layer. */
  private readonly stored: ReadonlySet<string>;
  private readonly needed: ReadonlySet<string>;
  /** For each bound variable: how many loops were open when it was bound, and how to add a cost at that point. */
  private readonly bindings: Map<string, { readonly depth: number; charge(cost: Cost): void }>;
  private readonly loops: Step[];
  /** The atoms that a semi-join has shown to have a match. */
  private readonly checked = new Set<Atom>();
  private readonly steps: Step[] = [];
  private readonly costs: Cost[] = [];

  constructor(
    atoms: readonly Atom[],
    private readonly goal: Goal,
    readonly setting: Setting,
    outer?: JoinOrder,
  ) {
    this.samples = new Map(outer?.samples);
    this.bindings = new Map(outer?.bindings);
    this.loops = [...(outer?.loops ?? [])];
    const shared = new Set(atoms.flatMap((atom) => (atom.kind === "not" ? [] : variablesIn(atom))));
    for (const atom of atoms) {
      const needs = variablesIn(atom).filter((name) => shared.has(name) || this.samples.has(name));
      this.pending.set(atom, { needs, generators: atom.kind === "filter" ? generatorsOf(atom.condition) : [] });
    }
    this.subjects = sourcesBySubject(atoms);
    this.tested = testedColumns(atoms);
    this.stored = new Set(variablesOf(atoms.flatMap(storedTerms)));
    this.needed = new Set([...goal.needed, ...atoms.filter(isCall).flatMap(variablesIn)]);
  }

  get isSet(): boolean {
    return this.goal.repeats === "ignored";
  }

  waitingWith({ name }: Variable): Atom[] {
    return [...this.pending.keys()].filter((atom) => variablesIn(atom).includes(name));
  }

  holding({ name }: Variable): Holding {
    const { joined, computes } = this.setting;
    return !joined.has(name) ? "value" : this.stored.has(name) || !computes ? "stored" : "computed";
  }

  loopsSince(term: Term): Step[] {
    return term.kind === "variable" ? this.loops.slice(this.bindings.get(term.name)?.depth) : [];
  }

  make({ atom, move }: Option): void {
    const { step, binds, narrows, prepares } = move;
    if (!move.isPartial) this.pending.delete(atom);
    for (const other of move.also ?? []) this.pending.delete(other);
    if (isLoop(step)) this.loops.push(step);
    const charge = (cost: Cost): void => {
      this.costs.splice(this.costs.findLastIndex((each) => move.costs.includes(each)) + 1, 0, cost);
    };
    if (prepares) this.bindings.get(prepares[0].name)?.charge(prepares[1]);
    for (const [{ name }, sample] of binds) {
      this.samples.set(name, sample);
      this.bindings.set(name, { depth: this.loops.length, charge });
    }
    if (narrows) this.samples.set(narrows[0].name, narrows[1]);
    this.costs.push(...move.costs);
    if (!this.isRedundant(step)) this.steps.push(step);
  }

  finish(): Join {
    for (let options = this.settle(); options.length > 0; options = this.settle()) {
      const parts = this.parts();
      if (this.branchOff(parts)) continue;
      this.make(this.setting.choose(this.ranked(options.filter(({ atom }) => parts[0].includes(atom)))));
    }
    for (const atom of [...this.pending.keys()].filter(isCall))
      this.make({ atom, move: filterMove(atom.condition, this) });
    return { steps: this.steps, costs: this.costs };
  }

  /** Makes all moves that match at most once, and returns the others. */
  private settle(): Option[] {
    for (;;) {
      const options = [...this.pending].flatMap(([atom, pending]) =>
        this.movesOf(atom, pending).map((move) => ({ atom, move })),
      );
      const tests = options.filter(({ move }) => move.binds.length === 0);
      const gain = ({ move: { costs } }: Option): number => {
        const [cost] = costs;
        return cost ? (1 - matchesOf(costs, this.setting.estimate)) / ("entry" in cost ? cost.entry : 6) : 0;
      };
      // One at a time, since each narrows the sample that the next is measured on.
      for (const { atom, move } of tests.sort((a, b) => gain(b) - gain(a))) {
        const pending = this.pending.get(atom);
        if (pending) this.make({ atom, move: move.narrows ? this.movesOf(atom, pending)[0] : move });
      }
      const single = options.find(({ move }) => move.step.kind === "read" || move.step.kind === "bind");
      if (single) this.make({ ...single, move: this.movesOf(single.atom, this.pending.get(single.atom))[0] });
      else if (tests.length === 0) return options;
    }
  }

  /** The waiting atoms, in parts that share no free variable. Those that drop bindings come first. */
  private parts(): Atom[][] {
    const byVariable = new Map<string, Atom[]>();
    const waiting = [...this.pending].filter(([atom]) => !isCall(atom));
    for (const [atom, { needs }] of waiting) for (const name of needs) memo(byVariable, name, () => []).push(atom);
    const seen = new Set<Atom>();
    const parts: Atom[][] = [];
    for (const [first] of waiting) {
      if (seen.has(first)) continue;
      const part = new Set([first]);
      for (const atom of part) {
        seen.add(atom);
        for (const name of this.freeIn(atom)) for (const other of byVariable.get(name) ?? []) part.add(other);
      }
      parts.push(waiting.flatMap(([atom]) => (part.has(atom) ? [atom] : [])));
    }
    return [...parts.filter(isRestrictive), ...parts.filter((part) => !isRestrictive(part))];
  }

  private freeIn(atom: Atom): string[] {
    return this.pending.get(atom)?.needs.filter((name) => !this.samples.has(name)) ?? [];
  }

  /** Runs one of the parts as a branch, if that pays. */
  private branchOff(parts: readonly Atom[][]): boolean {
    const { goal, setting } = this;
    const mode = goal.repeats === "ignored" ? "exists" : "count";
    const isUnread = (part: readonly Atom[]): boolean =>
      !part.some((atom) => this.freeIn(atom).some((name) => this.needed.has(name)));
    // The last part of a search already stops at its first match, and a count's first loop is its own.
    const isOwnLoop = !this.steps.some(isLoop) && (goal.mode !== undefined || this.samples.size === 0);
    const isLast = parts.length === 1 && (mode === "exists" ? goal.mode !== undefined : isOwnLoop);
    const mayBranch = goal.repeats !== "kept" && setting.isOn(mode === "exists" ? "semi-joins" : "counts") && !isLast;
    const unread = mayBranch ? parts.find(isUnread) : undefined;
    if (unread) {
      this.make({ atom: unread[0], move: { ...this.branch(unread, mode), also: unread } });
      return true;
    }
    // A later part that has no match should drop the binding before the first part multiplies it.
    const later = parts.slice(1).find((part) => isRestrictive(part) && !part.some((atom) => this.checked.has(atom)));
    if (later === undefined || !setting.isSmall || !setting.isOn("semi-joins") || this.loops.length === 0) return false;
    for (const atom of later) this.checked.add(atom);
    this.make({ atom: later[0], move: { ...this.branch(later, "exists"), isPartial: true } });
    return true;
  }

  private branch(atoms: readonly Atom[], mode: Branch["mode"]): Move {
    const goal: Goal = { repeats: mode === "count" ? "counted" : "ignored", needed: new Set(), mode };
    const join = new JoinOrder(atoms, goal, this.setting, this).finish();
    const { steps } = join;
    const given = [...new Set(atoms.flatMap(variablesIn))].filter((name) => this.samples.has(name));
    const cachedBy = this.isWorthCaching(steps, given) ? given.map(variable) : undefined;
    const cost = {
      mode,
      share: cachedBy ? UNCACHED_SHARE : 1,
      steps: mode === "count" ? countingCosts(join) : join.costs,
    };
    return { step: { kind: "branch", mode, steps, cachedBy }, costs: [cost], binds: [], from: [] };
  }

  /** Whether a branch is likely to be asked the same again, and costs more than remembering its answer. */
  private isWorthCaching(steps: readonly Step[], given: readonly string[]): boolean {
    const { setting } = this;
    const all = allSteps(steps);
    const innermost = this.loops.at(-1);
    const isNewEachTurn = innermost !== undefined && givesNewSubjects(innermost) && given[0] === innermost.into.name;
    const mayRepeat = innermost !== undefined && given.length <= 1 && !isNewEachTurn;
    const isCostly = all.some(isLoop) && (all.length > 1 || all[0].kind === "pair" || all[0].kind === "range");
    const readsRelation = (step: Step): boolean =>
      "relation" in step || (step.kind === "filter" && step.condition.kind === "derived");
    const canChange = setting.isInRecursion && all.some(readsRelation);
    const hasIds = given.every((name) => setting.joined.has(name));
    return setting.isOn("branch-caches") && setting.isSmall && mayRepeat && isCostly && hasIds && !canChange;
  }

  /** Best first. */
  private ranked(options: readonly Option[]): Option[] {
    const order = [...this.samples.keys()];
    const latest = ({ move }: Option): number =>
      Math.max(-1, ...move.from.map((term) => (term.kind === "variable" ? order.indexOf(term.name) : -1)));
    const all = options.map((option) => ({
      option,
      latest: latest(option),
      size: matchesOf(option.move.costs, this.setting.estimate),
    }));
    const connected = all.filter((each) => each.latest >= 0);
    // Going on from the latest variable leaves a cycle's closing link to be tested against an outer one.
    const ranked = (connected.length > 0 ? connected : all).sort((a, b) => a.size - b.size || b.latest - a.latest);
    return ranked.map(({ option }) => option);
  }

  private movesOf(atom: Atom, pending: Pending | undefined): Move[] {
    if (atom.kind !== "filter" && atom.kind !== "not") {
      const composite = atom.kind === "property" ? compositeMove(atom, this) : undefined;
      return composite ? [composite] : movesOf(atom, this);
    }
    const free = this.freeIn(atom);
    if (atom.kind === "not") return free.length === 0 ? [this.branch(atom.atoms, "not")] : [];
    if (free.length === 0) return isCall(atom) ? [] : [filterMove(atom.condition, this)];
    if (free.length > 1) return [];
    const ready = (pending?.generators ?? []).filter(
      ({ kind, into }) => into.name === free[0] && (kind !== "members" || this.holding(into) !== "value"),
    );
    return [...ready.map((generator) => generatorMove(generator, this)), ...searchMoves(atom, variable(free[0]), this)];
  }

  private isRedundant(step: Step): boolean {
    if (step.kind !== "filter" || step.condition.kind !== "has") return false;
    return this.tested.has(`${sourceKey(step.condition.source)} ${termKey(step.condition.subject)}`);
  }
}
