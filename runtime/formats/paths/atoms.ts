// The terms and variables of an outline's atoms.

import type { Atom, Formula, Rule, Term } from "../../query/rule-outline.js";

export type RelationAtom = Extract<Atom, readonly ["relation", ...unknown[]]>;

export const isTerm = (formula: Formula): formula is Term =>
  typeof formula === "string" || formula[0] === "value" || formula[0] === "parameter";

export const termsOf = ([, , ...terms]: RelationAtom): Term[] => terms;

export const bodyOf = ([, ...body]: Rule): Atom[] => body;

export function variablesIn(formula: Formula): string[] {
  if (isTerm(formula)) return typeof formula === "string" ? [formula] : [];
  if (formula[0] === "step") return variablesIn(formula[1]);
  return formula[2].flatMap(variablesIn);
}

export function variablesOf(atom: Atom): string[] {
  switch (atom[0]) {
    case "resource":
    case "test":
      return variablesIn(atom[1]);
    case "property":
      return [atom[1], atom[3]].flatMap(variablesIn);
    case "relation":
      return termsOf(atom).flatMap(variablesIn);
    case "equals":
    case "in":
      return [atom[1], atom[2]].flatMap(variablesIn);
    case "not":
      return atom[1].flatMap(variablesOf);
    case "unknown":
      return atom.slice(1);
  }
}

/** The variables of the positive atoms. Any other variable of a negation is local to it. */
export const sharedVariables = (body: readonly Atom[]): Set<string> =>
  new Set(body.filter(([kind]) => kind !== "not").flatMap(variablesOf));

/** The atoms that can be reached from `variables` through variables that are not `known`. */
export function atomsAround(variables: Iterable<string>, body: readonly Atom[], known: ReadonlySet<string>): Set<Atom> {
  const open = new Set([...variables].filter((name) => !known.has(name)));
  const found = new Set<Atom>();
  const shared = sharedVariables(body);
  const listed = body.map((atom) => ({ atom, names: variablesOf(atom).filter((name) => shared.has(name)) }));
  for (const variable of open) {
    for (const { atom, names } of listed) {
      if (found.has(atom) || !names.includes(variable)) continue;
      found.add(atom);
      for (const name of names) if (!known.has(name)) open.add(name);
    }
  }
  return found;
}
