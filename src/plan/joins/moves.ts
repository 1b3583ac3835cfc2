import { type Links, type Source, type Term, type Variable, variable } from "../../../codegen/ir/data.js";
import { callsOut, type Expression, isOperation, subqueriesIn, variablesOf } from "../../../codegen/ir/expressions.js";
import { canFail } from "../../../codegen/ir/outcomes.js";
import type { Cost, Factor, Field, Holding, Sample, Step } from "../../../codegen/ir/plan.js";
import type { Generator } from "../generators.js";
import type { Atom, ElementAtom, PropertyAtom, RelationAtom } from "../logic.js";
import { equals, sameTerm } from "../terms.js";
import { guess } from "./estimates.js";

/** One way to run an atom, given the variables that are bound. */
export interface Move {
  readonly step: Step;
  readonly cost: Cost;
  /** The variables that it binds, with the ids that each will run through, if the layer can tell. */
  readonly binds: readonly (readonly [Variable, Sample?])[];
  /** The bound variables that it starts from. With none, it multiplies the bindings so far. */
  readonly from: readonly Term[];
  /** Set if the atom needs another move after this one. */
  readonly isPartial?: boolean;
}

/** What the moves of an atom depend on. */
export interface Situation {
  readonly samples: ReadonlyMap<string, Sample | undefined>;
  /** Whether repeats of a binding are of no consequence. */
  readonly isSet: boolean;
  /** The variables that must be resources, each with some of the sources that it must be in. */
  readonly subjects: ReadonlyMap<string, readonly Source[]>;
  /** How the variable takes a computed value. */
  holding(variable: Variable): Holding;
}

/** What a binding costs, in sequential loads. Going backward scatters the reads that follow. */
const TURNS = { scan: 1, forward: 1, backward: 6, tuple: 1, lookup: 2 };
const INDEXING = 8;
const WIDEST_KEY = 3;

const free = (term: Term, { samples }: Situation): Variable | undefined =>
  term.kind === "variable" && !samples.has(term.name) ? term : undefined;

const sampleOf = (term: Term, { samples }: Situation): Sample | undefined =>
  term.kind === "variable" ? samples.get(term.name) : undefined;

const test = (condition: Expression, factor: Factor, entry = 1): Move => ({
  step: { kind: "filter", condition },
  cost: { entry, factor, turn: 0 },
  binds: [],
  from: [],
});

/** `own` is the source of an atom that a scan of it alone would satisfy. */
function scan(into: Variable, { subjects }: Situation, own?: Source): Move {
  const sources = subjects.get(into.name) ?? [];
  return {
    step: { kind: "scan", sources, into },
    cost: { entry: 0, factor: { kind: "size", sources }, turn: TURNS.scan },
    binds: [[into, { kind: "smallest", sources }]],
    from: [],
    isPartial: sources.length > 1 || sources[0] !== own,
  };
}

function shareIn(source: Source, subject: Term, situation: Situation): Factor {
  const sample = sampleOf(subject, situation);
  return sample ? { kind: "share", source, sample } : guess(0.9);
}

const linksOf = (atom: PropertyAtom | ElementAtom, { isSet }: Situation): Links => ({
  column: atom.column,
  of: atom.kind === "property" ? "whole" : atom.isHop ? "hops" : atom.once || isSet ? "distinct" : "elements",
});

function linkMoves(atom: PropertyAtom | ElementAtom, situation: Situation): Move[] {
  const { column, subject, target } = atom;
  const links = linksOf(atom, situation);
  const [freeSubject, freeTarget] = [free(subject, situation), free(target, situation)];
  const follow = (direction: "forward" | "backward", from: Term, into: Variable): Move => {
    const factor: Factor =
      direction === "backward" && from.kind !== "variable"
        ? { kind: "frequency", links, value: from, asShare: false }
        : { kind: "fanout", links, direction, sample: sampleOf(from, situation) };
    return {
      step: { kind: "follow", links, direction, from, into },
      cost: { entry: 2, factor, turn: TURNS[direction] },
      binds: [[into, { kind: "links", links, side: direction === "forward" ? "targets" : "subjects" }]],
      from: [from],
    };
  };
  if (freeSubject) return freeTarget ? [scan(freeSubject, situation)] : [follow("backward", target, freeSubject)];
  if (freeTarget && atom.kind === "element") return [follow("forward", subject, freeTarget)];
  if (freeTarget) {
    const step: Step = {
      kind: "read",
      column,
      from: subject,
      into: freeTarget,
      nodesOnly: situation.subjects.has(freeTarget.name),
    };
    const cost = { entry: 1, factor: shareIn(column, subject, situation), turn: 0 };
    return [{ step, cost, binds: [[freeTarget, { kind: "links", links, side: "targets" }]], from: [subject] }];
  }
  const factor: Factor =
    target.kind === "variable" ? guess(0.02) : { kind: "frequency", links, value: target, asShare: true };
  if (atom.kind === "property")
    return [test(equals({ kind: "path", from: subject, columns: [column] }, target), factor)];
  return [
    { step: { kind: "linked", links, subject, target }, cost: { entry: 12, factor, turn: 0 }, binds: [], from: [] },
  ];
}

export function fieldsOf(terms: readonly Term[], situation: Situation): Pick<Move, "binds"> & { fields: Field[] } {
  const binds = new Map<string, Variable>();
  const fields = terms.map((term) => {
    const into = free(term, situation);
    const isFirst = into !== undefined && !binds.has(into.name);
    if (isFirst) binds.set(into.name, into);
    return { term, binds: isFirst };
  });
  return { fields, binds: [...binds.values()].map((into) => [into]) };
}

function relationMove({ relation, terms }: RelationAtom, situation: Situation): Move {
  const { fields, binds } = fieldsOf(terms, situation);
  if (binds.length === 0) return test({ kind: "derived", relation, terms }, guess(0.3), 3);
  const key = terms.flatMap((term, column) => (free(term, situation) ? [] : [column])).slice(0, WIDEST_KEY);
  const from = key.map((column) => terms[column]);
  if (key.length === 0) {
    return {
      step: { kind: "tuples", relation, fields, onlyNew: false },
      cost: { entry: 0, factor: { kind: "tuples", relation }, turn: TURNS.tuple },
      binds,
      from,
    };
  }
  return {
    step: { kind: "lookup", relation, fields, key },
    cost: { entry: 6, factor: { kind: "matches", relation, key }, turn: TURNS.lookup, indexing: INDEXING },
    binds,
    from,
  };
}

export function generatorMove(generator: Generator, situation: Situation): Move {
  const { into, needs } = generator;
  const move = (step: Step, size: number): Move => ({
    step,
    cost: { entry: 4, factor: guess(size), turn: 1 },
    binds: [[into]],
    from: needs.map(variable),
  });
  if (generator.kind === "bind")
    return move(
      { kind: "bind", value: generator.value, into, holding: situation.holding(into), at: generator.at },
      0.9,
    );
  if (generator.kind === "ranking")
    return move({ kind: "ranking", search: generator.search, bestFirst: false, into }, 20);
  const { list, at } = generator;
  return move(
    { kind: "members", list, into, at },
    list.kind === "constant" && Array.isArray(list.value) ? list.value.length : 5,
  );
}

function eachMoves({ element, list, at }: Extract<Atom, { kind: "each" }>, situation: Situation): Move[] {
  const needs = variablesOf([list]);
  if (!needs.every((name) => situation.samples.has(name))) return [];
  const into = free(element, situation);
  return [
    {
      step: { kind: "elements", list, element, holding: into && situation.holding(into), at },
      cost: into ? { entry: 4, factor: guess(5), turn: 4 } : { entry: 40, factor: guess(0.1), turn: 0 },
      binds: into ? [[into]] : [],
      from: needs.map(variable),
    },
  ];
}

/** For an equality with one side bound and the other computed from one free variable: a hash join. */
export function probeMoves(condition: Expression, atoms: Iterable<Atom>, situation: Situation): Move[] {
  if (!isOperation(condition, "=") || callsOut(condition)) return [];
  const isBound = (name: string): boolean => situation.samples.has(name);
  const [value, key] = variablesOf([condition.operands[0]]).every(isBound)
    ? condition.operands
    : condition.operands.toReversed();
  const [from, [name, other]] = [variablesOf([value]), variablesOf([key])];
  if (key.kind === "variable" || other !== undefined || from.length === 0 || !from.every(isBound)) return [];
  const into = variable(name);
  const sources = situation.subjects.get(name);
  const holder = [...atoms].filter((atom) => "target" in atom).find(({ target }) => sameTerm(target, into));
  const candidates: Sample | undefined = sources
    ? { kind: "smallest", sources }
    : holder && { kind: "links", links: linksOf(holder, situation), side: "targets" };
  if (candidates === undefined) return [];
  // Guessed high, so that any join on stored values comes first.
  const cost = { entry: 20, factor: guess(20), turn: TURNS.backward };
  return [
    {
      step: { kind: "probe", candidates, key, value, into, at: condition.at },
      cost,
      binds: [[into, candidates]],
      from: from.map(variable),
    },
  ];
}

/** A test that can fail goes after those that cannot, which may be there to guard it. */
function costOfTest(condition: Expression): number {
  return subqueriesIn(condition).length > 0 ? 30 : canFail(condition) ? 8 : 1;
}

export const filterMove = (condition: Expression): Move =>
  test(
    condition,
    guess(isOperation(condition, "=", "IN") || condition.kind === "ranked" ? 0.1 : 0.4),
    costOfTest(condition),
  );

/** The moves of an atom that is no condition. */
export function movesOf(atom: Exclude<Atom, { kind: "not" | "filter" }>, situation: Situation): Move[] {
  if (atom.kind === "relation") return [relationMove(atom, situation)];
  if (atom.kind === "each") return eachMoves(atom, situation);
  if ("terms" in atom) return [];
  if (atom.kind !== "in") return linkMoves(atom, situation);
  const { source, subject } = atom;
  const into = free(subject, situation);
  return [
    into ? scan(into, situation, source) : test({ kind: "has", source, subject }, shareIn(source, subject, situation)),
  ];
}
