import { type Table, type Term, variable } from "../../codegen/ir/data.js";
import { variablesOf } from "../../codegen/ir/expressions.js";
import type { Dependencies } from "./dependencies.js";
import { type Atom, type Fresh, type RelationAtom, type Rule, ruleFor } from "./logic.js";
import { instantiate, partsOf, rewriteAtom, sameTerm, substitution, variablesOfAtoms } from "./terms.js";

/** One way to get from a node to the next. */
interface Hop {
  readonly atoms: readonly Atom[];
  readonly ends: readonly Term[];
}

/** A relation that holds exactly the pairs joined by one or more hops, however its rules say so. */
interface Closure {
  readonly hops: readonly Hop[];
  /** Set if a chain must start at a top-level resource, though it may lead through embedded ones. */
  readonly startsAtTopLevel: boolean;
  readonly isLeftLinear: boolean;
}

const LARGEST_HOP = 16;

/** Two hops with one key are the same but for the names of their variables and the order of their atoms. */
function keyOf({ atoms, ends }: Hop): string {
  const print = (atom: Atom, names: ReadonlyMap<string, Term>): string =>
    JSON.stringify(rewriteAtom(atom, substitution(names)), (key, value) =>
      key === "at" || key === "once" ? undefined : value,
    );
  const numbered = (names: string[]): Map<string, Term> => new Map(names.map((name, i) => [name, variable(String(i))]));
  const anonymous = new Map([
    ...variablesOfAtoms(atoms).map((name) => [name, variable("")] as const),
    ...numbered(variablesOf(ends)),
  ]);
  const sorted = atoms.toSorted((a, b) => (print(a, anonymous) < print(b, anonymous) ? -1 : 1));
  const names = numbered(variablesOf([...ends, ...sorted.flatMap(partsOf)]));
  return sorted.map((atom) => print(atom, names)).join();
}

/** The hop from top-level resources only. */
function fromTopLevel({ atoms, ends }: Hop): Hop | undefined {
  let narrowed = false;
  const topLevel = (table: Table): Table => {
    narrowed = true;
    return { ...table, withEmbedded: false };
  };
  const narrow = (atom: Atom): Atom => {
    if (!("subject" in atom) || !sameTerm(atom.subject, ends[0])) return atom;
    if (atom.kind !== "in") return { ...atom, column: { ...atom.column, table: topLevel(atom.column.table) } };
    return atom.source.kind === "table" ? { ...atom, source: topLevel(atom.source) } : atom;
  };
  const hop = { atoms: atoms.map(narrow), ends };
  return narrowed ? hop : undefined;
}

const areDifferentVariables = (terms: readonly Term[]): boolean => variablesOf(terms).length === terms.length;

type Shape = { readonly kind: "base" | "left" | "right"; readonly hop: Hop } | { readonly kind: "double" | "other" };

function shapeOf({ atoms, sink }: Rule): Shape {
  const [a, c] = sink.terms;
  const calls = atoms.filter(
    (atom): atom is RelationAtom => atom.kind === "relation" && atom.relation === sink.relation,
  );
  const rest = atoms.filter((atom) => !calls.some((call) => call === atom));
  if (!areDifferentVariables([a, c]) || atoms.length > LARGEST_HOP) return { kind: "other" };
  if (calls.length === 0) return { kind: "base", hop: { atoms, ends: [a, c] } };
  const left = calls.find(({ terms }) => sameTerm(terms[0], a));
  const right = calls.find(({ terms }) => sameTerm(terms[1], c));
  const b = left?.terms[1] ?? right?.terms[0];
  if (b === undefined || !areDifferentVariables([a, b, c])) return { kind: "other" };
  if (calls.length === 2 && rest.length === 0 && left && right && sameTerm(right.terms[0], b))
    return { kind: "double" };
  const [carried] = variablesOf([left ? a : c]);
  if (calls.length > 1 || variablesOfAtoms(rest).includes(carried)) return { kind: "other" };
  return left
    ? { kind: "left", hop: { atoms: rest, ends: [b, c] } }
    : { kind: "right", hop: { atoms: rest, ends: [a, b] } };
}

export function closureOf(name: string, dependencies: Dependencies): Closure | undefined {
  const rules = dependencies.rulesOf(name);
  if (rules[0]?.sink.terms.length !== 2 || rules[0].sink.aggregates || !dependencies.isSelfRecursive(name))
    return undefined;
  const shapes = rules.map(shapeOf);
  const has = (kind: Shape["kind"]): boolean => shapes.some((shape) => shape.kind === kind);
  const hops = (kind: Shape["kind"]): Hop[] =>
    shapes.flatMap((shape) => ("hop" in shape && shape.kind === kind ? [shape.hop] : []));
  if (has("other") || !has("base")) return undefined;

  const base = new Set(hops("base").map(keyOf));
  const isPart = (some: (Hop | undefined)[]): boolean => some.every((hop) => hop && base.has(keyOf(hop)));
  const isAll = (some: (Hop | undefined)[]): boolean =>
    isPart(some) && new Set(some.map((hop) => hop && keyOf(hop))).size === base.size;
  const [left, right] = [hops("left"), hops("right")];
  const isLeftLinear = !has("right") && !has("double");
  if (isPart([...left, ...right]) && (has("double") || isAll(left) || isAll(right))) {
    return { hops: hops("base"), startsAtTopLevel: false, isLeftLinear };
  }
  // A relation's argument may be embedded, so the usual left-linear rule is wider than its base rule.
  return isLeftLinear && isAll(left.map(fromTopLevel))
    ? { hops: left, startsAtTopLevel: true, isLeftLinear }
    : undefined;
}

/** Rules that grow a closure from one end: column `fixed` stays, and the other moves on by a hop. */
export function closureRules(relation: string, { hops }: Closure, fixed: number, fresh: Fresh): Rule[] {
  const [origin, last, next] = ["origin", "last", "next"].map(variable);
  const pair = (from: Term, to: Term): Term[] => (fixed === 0 ? [from, to] : [to, from]);
  const rule = (first: Atom[], from: Term, { atoms, ends }: Hop): Rule =>
    ruleFor(relation, pair(origin, next), [...first, ...instantiate(atoms, ends, pair(from, next), fresh)]);
  return hops.flatMap((hop) => [
    rule([], origin, hop),
    rule([{ kind: "relation", relation, terms: pair(origin, last) }], last, hop),
  ]);
}
