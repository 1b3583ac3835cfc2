// Magic sets: computes only the part of a relation that its callers' bound arguments can ask for.
//
//   Path(?a, ?b) FROM Edge(?a, ?b)                      wanted("dog")
//   Path(?a, ?c) FROM Path(?a, ?b), Edge(?b, ?c)   ->   Path.bf(?a, ?b) FROM wanted(?a), Edge(?a, ?b)
//   MATCH Path("dog", ?s)                               Path.bf(?a, ?c) FROM Path.bf(?a, ?b), Edge(?b, ?c)
//
// The steps: adorn the calls and copy their relations; leave out the copies of what is computed whole anyway; write
// the rules of the `wanted` relations; and label apart the calls that would make the result unstratified. Callers
// share their copies, so no tuple is derived more than once for each pattern of bound arguments.

import { Adornment, type Request, Restrictions } from "../demand/adorn.js";
import { Dependencies, relationAtoms } from "../dependencies.js";
import { type Logic, type Pass, type Rule, ruleFor } from "../logic.js";
import { sameTerm } from "../terms.js";

const MOST_ATTEMPTS = 12;

/** Returns whether a relation was both copied and read whole. */
function keepWhole({ whole, copied }: Adornment, restrictions: Restrictions): boolean {
  const both = [...copied].filter((relation) => whole.has(relation));
  for (const relation of both) restrictions.whole.add(relation);
  return both.length > 0;
}

function wantedRules(requests: readonly Request[]): Rule[] {
  const asksNothingNew = ({ wanted, terms, binders }: Request): boolean =>
    relationAtoms(binders).some(
      (binder) => binder.relation === wanted && binder.terms.every((term, i) => sameTerm(term, terms[i])),
    );
  return requests
    .filter((request) => !asksNothingNew(request))
    .map(({ wanted, terms, binders }) => ruleFor(wanted, terms, binders));
}

/**
 * What a call wants may depend on a relation that must wait for that call's answer, as under `NOT`. Such a call first
 * gets copies of its own, and if that does not help passes on only its constants, which never close a cycle.
 * Returns whether the logic is stratified as it is.
 */
function label(logic: Logic, requests: readonly Request[], { labels, constantsOnly }: Restrictions): boolean {
  const dependencies = new Dependencies(logic);
  const { unstratified } = dependencies;
  const closesCycle = ({ wanted, binders }: Request): boolean =>
    unstratified.has(wanted) && relationAtoms(binders).some(({ relation }) => dependencies.together(relation, wanted));
  for (const call of new Set(requests.filter(closesCycle).flatMap(({ call }) => call ?? []))) {
    if (labels.has(call)) constantsOnly.add(call);
    else labels.set(call, `${labels.size} `);
  }
  return unstratified.size === 0;
}

export const demand: Pass = (logic, fresh) => {
  if (logic.rules.length === 0) return logic;
  const dependencies = new Dependencies(logic);
  const restrictions = new Restrictions();
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const adorned = new Adornment(logic, dependencies, restrictions, fresh);
    if (adorned.copied.size === 0) break;
    if (keepWhole(adorned, restrictions)) continue;
    const { stages, subqueries, requests } = adorned;
    const rewritten = { ...logic, rules: [...adorned.rules, ...wantedRules(requests)], stages, subqueries };
    if (label(rewritten, requests, restrictions)) return rewritten;
  }
  return logic;
};
