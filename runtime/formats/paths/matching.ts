import type { Atom, Term } from "../../query/rule-outline.js";
import type { Value } from "../../values.js";
import { notApplicable } from "../writer.js";
import { isTerm } from "./atoms.js";
import type { Arc } from "./chains.js";
import type { QueryData } from "./data.js";
import { type Bindings, evaluate, termValue } from "./formulas.js";
import { type Steps, stepOf } from "./path.js";
import type { Goal } from "./plans.js";

/** Goes on with the terms bound to the values, and with more steps. Returns true if no more matches are wanted. */
export type Next = (terms: readonly Term[], values: readonly Value[], steps?: Steps) => boolean;

export const cannotTell = (reason: string): Error =>
  notApplicable(
    `The paths that the query allows cannot be told: ${reason}.`,
    "Return each path as an array of references.",
  );

/** The values that a subject can have: its own if it is bound, else those that `search` gives. */
function candidates(
  subject: Term,
  bindings: Bindings,
  data: QueryData,
  search: () => Iterable<Value>,
): Iterable<Value> {
  const known = termValue(subject, bindings, data);
  if (known !== undefined) return [known];
  return typeof subject === "string" ? search() : [];
}

function matchProperty(
  [, subjectTerm, name, valueTerm, part]: Extract<Atom, readonly ["property", ...unknown[]]>,
  arc: Arc | undefined,
  bindings: Bindings,
  data: QueryData,
  next: Next,
): boolean {
  const wanted = termValue(valueTerm, bindings, data);
  const search = (): Iterable<Value> =>
    wanted === undefined ? data.subjects() : data.subjectsWith(wanted, name, part);
  const terms = [subjectTerm, valueTerm];
  for (const holder of candidates(subjectTerm, bindings, data, search)) {
    const { key, values } = data.read(holder, name, part) ?? { key: "", values: [] };
    const subject = data.nodes.find(holder);
    for (const held of values) {
      if (typeof wanted === "string" && held !== wanted) continue;
      if (arc === undefined) {
        if (next(terms, [holder, held])) return true;
        continue;
      }
      // A path has only nodes.
      const value = data.nodes.find(held);
      if (subject === undefined || value === undefined) continue;
      if (next(terms, [holder, held], stepOf(subject, key, value, arc.backward))) return true;
    }
  }
  return false;
}

/** Calls `next` for each match of an atom that is no relation or negation, until it returns true. */
export function matchAtom({ atom, arc }: Goal, bindings: Bindings, data: QueryData, next: Next): boolean {
  switch (atom[0]) {
    case "resource": {
      const [, term, admits, classIndex] = atom;
      for (const subject of candidates(term, bindings, data, () => data.subjects())) {
        if (data.isResource(subject, admits === "any", classIndex) && next([term], [subject])) return true;
      }
      return false;
    }
    case "property":
      return matchProperty(atom, arc, bindings, data, next);
    case "equals": {
      const [, term, formula] = atom;
      const value = evaluate(formula, bindings, data);
      if (value !== undefined) return next([term], [value]);
      const left = termValue(term, bindings, data);
      return isTerm(formula) && left !== undefined && next([formula], [left]);
    }
    case "in": {
      const list = evaluate(atom[2], bindings, data);
      return Array.isArray(list) && list.some((element) => next([atom[1]], [element]));
    }
    case "test":
      return evaluate(atom[1], bindings, data) === true && next([], []);
    default:
      throw cannotTell("they depend on a search, a call, a subquery's value, an aggregate or a very long expression");
  }
}
