import { constant, type Links, sourceKey, type Term, type Variable, variable } from "../../../codegen/ir/data.js";
import {
  callsOut,
  type Expression,
  isOperation,
  isTerm,
  type Path,
  variablesOf,
} from "../../../codegen/ir/expressions.js";
import type { Factor, Sample, Step } from "../../../codegen/ir/plan.js";
import type { Atom, PropertyAtom } from "../logic.js";
import { conjuncts, sameTerm } from "../terms.js";
import { boundOf, isPropertyOf } from "./bounds.js";
import { guess } from "./estimates.js";
import { filtered, follow, free, hasValue, linked, linksOf, partners, sampled, TURNS } from "./moves.js";
import type { Move, Situation } from "./setting.js";

// The moves that find a subject by an index on two of its properties, or by what a condition says of it.

const MOST_BRANCHES = 16;

const whole = (column: PropertyAtom["column"]): Links => ({ column, of: "whole" });

const propertiesOf = (subject: Variable, situation: Situation): PropertyAtom[] =>
  situation
    .waitingWith(subject)
    .filter((atom) => atom.kind === "property")
    .filter((atom) => sameTerm(atom.subject, subject));

/** A resource of which only two properties matter is an edge between their values, and need not be visited itself. */
function edgeMove(atom: PropertyAtom, subject: Variable, situation: Situation): Move | undefined {
  const { setting } = situation;
  const [first, second] = propertiesOf(subject, situation);
  if (!setting.isOn("edges") || setting.uses.get(subject.name) !== 2 || second === undefined) return undefined;
  if (first.target.kind !== "variable" || second.target.kind !== "variable") return undefined;
  const links: Links = { column: first.column, of: "edges", to: second.column };
  const other = atom === first ? second : first;
  const into = free(other.target, situation);
  const move = into
    ? follow(links, atom === first ? "forward" : "backward", atom.target, into, situation)
    : linked(links, first.target, second.target, situation);
  return { ...move, also: [other] };
}

/** At least one value is a variable's. For constants and parameters alone, a look-up on one column is enough. */
function pairMove(atom: PropertyAtom, into: Variable, situation: Situation): Move | undefined {
  const known = propertiesOf(into, situation).filter((other) => other !== atom && !free(other.target, situation));
  const other = known.find(({ target }) => target.kind === "variable") ?? known[0];
  if (!situation.setting.isOn("pair-indexes") || atom.target.kind !== "variable" || other === undefined)
    return undefined;
  const [factor, all] = partners(whole(atom.column), "backward", atom.target, situation);
  const left = filtered(hasValue(other), 0.05, all);
  return {
    step: { kind: "pair", columns: [atom.column, other.column], from: [atom.target, other.target], into },
    costs: [
      { entry: 8, factor, turn: 0 },
      {
        entry: 0,
        factor: left ? sampled(left) : { kind: "collision", links: whole(other.column) },
        turn: TURNS.backward,
      },
    ],
    binds: [[into, left ?? all]],
    from: [atom.target, other.target],
    also: [other],
  };
}

/** A better way than the plain one to find a property's subject from its value. */
export function compositeMove(atom: PropertyAtom, situation: Situation): Move | undefined {
  const subject = free(atom.subject, situation);
  if (subject === undefined || free(atom.target, situation)) return undefined;
  return edgeMove(atom, subject, situation) ?? pairMove(atom, subject, situation);
}

/** A band or interval join: a property's bounds that depend on the variables so far. */
function rangeMove(atom: Atom & { kind: "filter" }, into: Variable, situation: Situation): Move | undefined {
  const usable = (candidate: Atom) => {
    const bound = candidate.kind === "filter" ? boundOf(candidate.condition, into) : undefined;
    const isKnown = bound && variablesOf([bound.value]).every((name) => situation.samples.has(name));
    return isKnown && bound.comparison !== "prefix" ? [{ ...bound, atom: candidate }] : [];
  };
  const [own] = usable(atom);
  if (own === undefined || variablesOf([own.value]).length === 0) return undefined;
  const [column] = own.path.columns;
  const atoms = situation.waitingWith(into);
  const bounds = atoms.flatMap(usable).filter(({ path }) => sourceKey(path.columns[0]) === sourceKey(column));
  const present = atoms.filter((other) => other.kind === "in" && sourceKey(other.source) === sourceKey(column));
  const isBand = new Set(bounds.map(({ comparison }) => comparison[0])).size === 2;
  const sample: Sample = { kind: "smallest", sources: [column] };
  return {
    step: {
      kind: "range",
      column,
      bounds: bounds.map(({ comparison, value, at }) => ({ comparison, value, at })),
      into,
    },
    costs: [
      { entry: 30, factor: sampled(sample), turn: 0 },
      { entry: 0, factor: guess(isBand ? 0.002 : 0.4), turn: 2 },
    ],
    binds: [[into, sample]],
    from: variablesOf(bounds.map(({ value }) => value)).map(variable),
    also: [...bounds.map((bound) => bound.atom), ...present],
  };
}

type UnionBranch = Extract<Step, { kind: "union" }>["branches"][number];

/** The look-ups that find all subjects for which an alternative can be true. */
function branchesOf(alternative: Expression, into: Variable, situation: Situation): UnionBranch[] | undefined {
  const hasId = (key: Expression): key is Term | Path =>
    (key.kind === "path" || isTerm(key)) &&
    !variablesOf([key]).includes(into.name) &&
    (key.kind !== "variable" || situation.holding(key) !== "value");
  for (const part of conjuncts(alternative)) {
    if (!isOperation(part, "=", "IN")) continue;
    const [left, right] = part.operands;
    if (part.operator === "IN") {
      if (isPropertyOf(left, into) && right.kind === "constant" && Array.isArray(right.value))
        return right.value.map((value) => ({ links: whole(left.columns[0]), key: constant(value) }));
    } else if (isPropertyOf(left, into) && hasId(right)) return [{ links: whole(left.columns[0]), key: right }];
    else if (isPropertyOf(right, into) && hasId(left)) return [{ links: whole(right.columns[0]), key: left }];
  }
  return undefined;
}

/** An `OR` across properties. The condition is still tested afterwards. */
function unionMove(condition: Expression, into: Variable, situation: Situation): Move | undefined {
  if (!isOperation(condition, "OR") || condition.operands.length > MOST_BRANCHES) return undefined;
  const found = condition.operands.map((alternative) => branchesOf(alternative, into, situation));
  const branches = found.flatMap((some) => some ?? []);
  if (found.includes(undefined) || branches.length === 0 || branches.length > MOST_BRANCHES) return undefined;
  const factors = branches.map(
    ({ links, key }): Factor =>
      key.kind === "constant"
        ? partners(links, "backward", key, situation)[0]
        : { kind: "fanout", links, direction: "backward" },
  );
  return {
    step: { kind: "union", branches, into },
    costs: [{ entry: 6 * branches.length, factor: { kind: "sum", factors }, turn: TURNS.backward + 2 }],
    binds: [[into]],
    from: variablesOf(branches.map(({ key }) => key)).map(variable),
    isPartial: true,
  };
}

/** For an equality with one side bound and the other computed from the free variable: a hash join. */
function probeMove(condition: Expression, into: Variable, situation: Situation): Move | undefined {
  if (!isOperation(condition, "=")) return undefined;
  const [value, key] = variablesOf([condition.operands[0]]).includes(into.name)
    ? condition.operands.toReversed()
    : condition.operands;
  const from = variablesOf([value]);
  if (key.kind === "variable" || variablesOf([key]).length !== 1 || from.length === 0 || from.includes(into.name))
    return undefined;
  const sources = situation.subjects.get(into.name);
  const holder = situation
    .waitingWith(into)
    .filter((atom) => "target" in atom)
    .find(({ target }) => sameTerm(target, into));
  const candidates = sources
    ? ({ kind: "smallest", sources } as const)
    : holder && ({ kind: "links", links: linksOf(holder, situation), side: "targets" } as const);
  if (candidates === undefined) return undefined;
  return {
    step: { kind: "probe", candidates, key, value, into, at: condition.at },
    // Guessed high, so that any join on stored values comes first.
    costs: [{ entry: 20, factor: guess(20), turn: TURNS.backward }],
    binds: [[into, candidates]],
    from: from.map(variable),
  };
}

/** The ways for a condition to find the values of its only free variable. */
export function searchMoves(atom: Atom & { kind: "filter" }, into: Variable, situation: Situation): Move[] {
  const { condition } = atom;
  const { isOn } = situation.setting;
  if (callsOut(condition)) return [];
  const isSubject = situation.subjects.has(into.name);
  const move =
    probeMove(condition, into, situation) ??
    (isSubject && isOn("sorted-indexes") ? rangeMove(atom, into, situation) : undefined) ??
    (isSubject && isOn("unions") ? unionMove(condition, into, situation) : undefined);
  return move ? [move] : [];
}
