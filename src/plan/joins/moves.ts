import { type Links, type Source, sourceKey, type Term, type Variable, variable } from "../../../codegen/ir/data.js";
import {
  type Expression,
  isOperation,
  operandsOf,
  subqueriesIn,
  variablesOf,
} from "../../../codegen/ir/expressions.js";
import { canFail } from "../../../codegen/ir/outcomes.js";
import type { Factor, Field, Sample, Step } from "../../../codegen/ir/plan.js";
import type { Generator } from "../generators.js";
import type { Atom, ElementAtom, PropertyAtom, RelationAtom } from "../logic.js";
import { equals } from "../terms.js";
import { guess } from "./estimates.js";
import { paysToMark } from "./refine.js";
import type { Move, Situation } from "./setting.js";

// The plain ways to run an atom. Those that use an index for several atoms at once are in index-moves.ts.

/** What a binding costs, in sequential loads. Going backward scatters the reads that follow. */
export const TURNS = { scan: 1, forward: 1, backward: 6, tuple: 1, lookup: 2 };
const INDEXING = 8;
const WIDEST_KEY = 3;
const LONGEST_SAMPLED_LIST = 100;

export const free = (term: Term, { samples }: Situation): Variable | undefined =>
  term.kind === "variable" && !samples.has(term.name) ? term : undefined;

/** A parameter has no sample, since the join must not depend on which call came first. */
export function sampleOf(term: Term, { samples }: Situation): Sample | undefined {
  if (term.kind === "constant") return { kind: "constants", values: [term.value] };
  return term.kind === "variable" ? samples.get(term.name) : undefined;
}

export const sampled = (sample: Sample): Factor => ({ kind: "sampled", sample });

const isMeasurable = (condition: Expression): boolean =>
  !["parameter", "optional", "subquery", "call", "ranked", "derived", "best", "sequence"].includes(condition.kind) &&
  operandsOf(condition).every(isMeasurable);

/** The sample of a condition's only variable, after the condition. */
export function filtered(condition: Expression, share: number, from: Sample | undefined): Sample | undefined {
  const [name, other] = variablesOf([condition]);
  if (from === undefined || name === undefined || other !== undefined || !isMeasurable(condition)) return undefined;
  return { kind: "filter", variable: variable(name), condition, share, from };
}

/** A test whose share is measured if it can be, and else is `otherwise`. */
function test(
  condition: Expression,
  share: number,
  entry: number,
  situation: Situation,
  otherwise = guess(share),
): Move {
  const [name] = variablesOf([condition]);
  const sample = filtered(condition, share, situation.samples.get(name));
  return {
    step: { kind: "filter", condition },
    costs: [{ entry, factor: sample ? sampled(sample) : otherwise, turn: 0 }],
    binds: [],
    from: [],
    narrows: sample && [variable(name), sample],
  };
}

const tableKey = (source: Source): string => sourceKey(source.kind === "table" ? source : source.table);

/** Whether the sample's ids are known to be of the source's class. Nearly all then have its property too. */
function isOfClass(sample: Sample | undefined, source: Source): boolean {
  const isSame = (other: Source): boolean => tableKey(other) === tableKey(source);
  if (sample?.kind === "smallest") return sample.sources.some(isSame);
  if (sample?.kind === "links") return sample.side === "subjects" && isSame(sample.links.column);
  if (sample?.kind === "follow") return sample.direction === "backward" && isSame(sample.links.column);
  if (sample?.kind !== "filter") return false;
  return (sample.condition.kind === "has" && isSame(sample.condition.source)) || isOfClass(sample.from, source);
}

/** `own` is the source of an atom that a scan of it alone would satisfy. */
function scan(into: Variable, { subjects }: Situation, own?: Source): Move {
  const sources = subjects.get(into.name) ?? [];
  const sample: Sample = { kind: "smallest", sources };
  return {
    step: { kind: "scan", sources, into },
    costs: [{ entry: 0, factor: sampled(sample), turn: TURNS.scan }],
    binds: [[into, sample]],
    from: [],
    isPartial: sources.length > 1 || sources[0] !== own,
  };
}

export const linksOf = (atom: PropertyAtom | ElementAtom, { isSet }: Situation): Links => ({
  column: atom.column,
  of: atom.kind === "property" ? "whole" : atom.isHop ? "hops" : atom.once || isSet ? "distinct" : "elements",
});

/** The partners of a term: how many it has, and a sample of them. */
export function partners(
  links: Links,
  direction: "forward" | "backward",
  from: Term,
  situation: Situation,
): [Factor, Sample] {
  const known = sampleOf(from, situation);
  const sample: Sample = known
    ? { kind: "follow", links, direction, from: known }
    : { kind: "links", links, side: direction === "forward" ? "targets" : "subjects" };
  return [known ? sampled(sample) : { kind: "fanout", links, direction }, sample];
}

export function follow(
  links: Links,
  direction: "forward" | "backward",
  from: Term,
  into: Variable,
  situation: Situation,
): Move {
  const [factor, sample] = partners(links, direction, from, situation);
  const isScattered = direction === "backward" && links.of !== "edges";
  const slowdown: Factor | undefined =
    isScattered && sample.kind === "follow" ? { kind: "slowdown", sample } : undefined;
  return {
    step: { kind: "follow", links, direction, from, into },
    costs: [{ entry: 2, factor, turn: isScattered ? TURNS.backward : TURNS.forward, slowdown }],
    binds: [[into, sample]],
    from: [from],
  };
}

/** A link that will be tested against marks costs one load, not a search. Setting and clearing the marks costs too. */
export function linked(links: Links, subject: Term, target: Term, situation: Situation): Move {
  const isForward = situation.loopsSince(subject).length >= situation.loopsSince(target).length;
  const [from, end] = isForward ? [subject, target] : [target, subject];
  const step: Step = { kind: "linked", links, subject, target };
  const isMarked =
    situation.setting.isOn("marks") && end.kind === "variable" && paysToMark(links, situation.loopsSince(from));
  const move = { step, costs: [{ entry: isMarked ? 1 : 12, factor: guess(0.02), turn: 0 }], binds: [], from: [] };
  if (!isMarked || from.kind !== "variable") return move;
  const [factor] = partners(links, isForward ? "forward" : "backward", from, situation);
  return { ...move, prepares: [from, { mode: "count", share: 1, steps: [{ entry: 4, factor, turn: 3 }] }] };
}

function read({ column, subject }: PropertyAtom, into: Variable, situation: Situation): Move {
  const from = subject.kind === "variable" ? sampleOf(subject, situation) : undefined;
  const sample: Sample = from
    ? { kind: "read", column, from }
    : { kind: "links", links: { column, of: "whole" }, side: "targets" };
  const factor = from && !isOfClass(from, column) ? sampled(sample) : guess(1);
  const step: Step = { kind: "read", column, from: subject, into };
  return { step, costs: [{ entry: 1, factor, turn: 0 }], binds: [[into, sample]], from: [subject] };
}

export const hasValue = ({ column, subject, target }: PropertyAtom): Expression =>
  equals({ kind: "path", from: subject, columns: [column] }, target);

function linkMove(atom: PropertyAtom | ElementAtom, situation: Situation): Move {
  const { subject, target } = atom;
  const links = linksOf(atom, situation);
  const [freeSubject, freeTarget] = [free(subject, situation), free(target, situation)];
  if (freeSubject)
    return freeTarget ? scan(freeSubject, situation) : follow(links, "backward", target, freeSubject, situation);
  if (atom.kind === "element")
    return freeTarget
      ? follow(links, "forward", subject, freeTarget, situation)
      : linked(links, subject, target, situation);
  if (freeTarget) return read(atom, freeTarget, situation);
  return test(hasValue(atom), 0.02, 1, situation, { kind: "collision", links });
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
  if (binds.length === 0) return test({ kind: "derived", relation, terms }, 0.3, 3, situation);
  const key = terms.flatMap((term, column) => (free(term, situation) ? [] : [column])).slice(0, WIDEST_KEY);
  const from = key.map((column) => terms[column]);
  if (key.length === 0) {
    return {
      step: { kind: "tuples", relation, fields, onlyNew: false },
      costs: [{ entry: 0, factor: { kind: "tuples", relation }, turn: TURNS.tuple }],
      binds,
      from,
    };
  }
  return {
    step: { kind: "lookup", relation, fields, key },
    costs: [{ entry: 6, factor: { kind: "matches", relation, key }, turn: TURNS.lookup, indexing: INDEXING }],
    binds,
    from,
  };
}

export function generatorMove(generator: Generator, situation: Situation): Move {
  const { into, needs } = generator;
  const move = (step: Step, size: number, sample?: Sample): Move => ({
    step,
    costs: [{ entry: 4, factor: guess(size), turn: 1 }],
    binds: [[into, sample]],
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
  const values = list.kind === "constant" && Array.isArray(list.value) ? list.value : undefined;
  const sample: Sample | undefined = values && { kind: "constants", values: values.slice(0, LONGEST_SAMPLED_LIST) };
  return move({ kind: "members", list, into, at }, values?.length ?? 5, sample);
}

function eachMoves({ element, list, at }: Extract<Atom, { kind: "each" }>, situation: Situation): Move[] {
  const needs = variablesOf([list]);
  if (!needs.every((name) => situation.samples.has(name))) return [];
  const into = free(element, situation);
  return [
    {
      step: { kind: "elements", list, element, holding: into && situation.holding(into), at },
      costs: [into ? { entry: 4, factor: guess(5), turn: 4 } : { entry: 40, factor: guess(0.1), turn: 0 }],
      binds: into ? [[into]] : [],
      from: needs.map(variable),
    },
  ];
}

export function filterMove(condition: Expression, situation: Situation): Move {
  const share = isOperation(condition, "=", "IN") || condition.kind === "ranked" ? 0.1 : 0.4;
  const isUnequal = isOperation(condition, "NOT") && isOperation(condition.operands[0], "=");
  // A test that can fail also goes after those that cannot, which may be there to guard it.
  const entry = subqueriesIn(condition).length > 0 ? 30 : canFail(condition) ? 8 : isOperation(condition, "OR") ? 3 : 1;
  return test(condition, isUnequal ? 0.9 : share, entry, situation);
}

/** The moves of an atom that is no condition. */
export function movesOf(atom: Exclude<Atom, { kind: "not" | "filter" }>, situation: Situation): Move[] {
  if (atom.kind === "relation") return [relationMove(atom, situation)];
  if (atom.kind === "each") return eachMoves(atom, situation);
  if ("terms" in atom) return [];
  if (atom.kind !== "in") return [linkMove(atom, situation)];
  const { source, subject } = atom;
  const into = free(subject, situation);
  if (into) return [scan(into, situation, source)];
  const condition: Expression = { kind: "has", source, subject };
  if (!isOfClass(sampleOf(subject, situation), source)) return [test(condition, 0.9, 1, situation)];
  return [{ step: { kind: "filter", condition }, costs: [], binds: [], from: [] }];
}
