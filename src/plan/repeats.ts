// Shows that a relation's rules never derive a tuple twice, so that it needs no hash table.
//
//   Liker(?m, ?p) FROM ?p { likes: ?m }                   the head decides each body's variables, and the NOT
//   Liker(?m, ?m) FROM Post(?m), NOT ?q { likes: ?m }     rules out each ?m that the first rule gives

import { propertyKey, type Source, type Term } from "../../codegen/ir/data.js";
import { variablesOf } from "../../codegen/ir/expressions.js";
import type { Atom, Rule } from "./logic.js";
import { isKey, sameTerm, variablesOfAtoms } from "./terms.js";

const MOST_RULES = 8;
const LARGEST_NEGATION = 4;

/** Whether the head fixes every variable. Then the body gives each tuple once, as the relation would. */
export const headDecides = ({ atoms, sink }: Rule): boolean =>
  isKey(variablesOf(sink.terms), atoms) && atoms.every(({ kind }) => kind !== "each");

/** Whether all that are in `narrow` are in `wide`, with the same values. */
function isWithin(narrow: Source, wide: Source): boolean {
  const [inner, outer] = [narrow, wide].map((source) => (source.kind === "table" ? source : source.table));
  if ((inner.withEmbedded && !outer.withEmbedded) || (outer.class && outer.class.index !== inner.class?.index))
    return false;
  return wide.kind === "table" || (narrow.kind === "column" && propertyKey(narrow) === propertyKey(wide));
}

/** If `known` makes `wanted` true once their terms are the same: those terms, in pairs. */
function pairedTerms(wanted: Atom, known: Atom): [Term, Term][] | undefined {
  if (wanted.kind === "relation" && known.kind === "relation" && wanted.relation === known.relation)
    return wanted.terms.map((term, i) => [term, known.terms[i]]);
  if (!("subject" in wanted && "subject" in known)) return undefined;
  const source = known.kind === "in" ? known.source : known.column;
  const subjects: [Term, Term] = [wanted.subject, known.subject];
  if (wanted.kind === "in") return isWithin(source, wanted.source) ? [subjects] : undefined;
  const isHop = (atom: Atom): boolean => atom.kind === "element" && atom.isHop === true;
  if (known.kind !== wanted.kind || isHop(known) !== isHop(wanted) || !isWithin(source, wanted.column))
    return undefined;
  return [subjects, [wanted.target, known.target]];
}

/** Whether the variables that `given` lacks can be replaced so that `known` makes each of `wanted` true. */
function follows(wanted: readonly Atom[], known: readonly Atom[], given: ReadonlyMap<string, Term>): boolean {
  if (wanted.length === 0) return true;
  return known.some((atom) => {
    const terms = new Map(given);
    const fits = ([from, to]: [Term, Term]): boolean => {
      if (from.kind !== "variable") return sameTerm(from, to);
      const earlier = terms.get(from.name) ?? to;
      terms.set(from.name, to);
      return sameTerm(earlier, to);
    };
    return pairedTerms(wanted[0], atom)?.every(fits) === true && follows(wanted.slice(1), known, terms);
  });
}

/** Whether a `NOT` in the rule has a match for each tuple of the other. */
function negates({ atoms, sink }: Rule, other: Rule): boolean {
  const given = new Map<string, Term>();
  sink.terms.forEach((term, i) => {
    if (term.kind === "variable" && !given.has(term.name)) given.set(term.name, other.sink.terms[i]);
  });
  const hidden = variablesOfAtoms(atoms.filter(({ kind }) => kind !== "not")).filter((name) => !given.has(name));
  return atoms.some(
    (atom) =>
      atom.kind === "not" &&
      atom.atoms.length <= LARGEST_NEGATION &&
      !variablesOfAtoms(atom.atoms).some((name) => hidden.includes(name)) &&
      follows(atom.atoms, other.atoms, given),
  );
}

/** The rules are all those of a relation that is not recursive. */
export const neverRepeat = (rules: readonly Rule[]): boolean =>
  rules.length <= MOST_RULES &&
  rules.every((rule) => !rule.sink.aggregates && headDecides(rule)) &&
  rules.every((a, i) => rules.slice(i + 1).every((b) => negates(a, b) || negates(b, a)));
