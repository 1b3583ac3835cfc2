// Makes terms that must be equal one term, so that a test becomes a join or an index look-up.
//
//   ?a { age: ?x }, ?b { age: ?y, name: ?n } WHERE ?x = ?y, ?n = "Bo"   ->   ?a { age: ?x }, ?b { age: ?x, name: "Bo" }

import { propertyKey, type Term, termKey } from "../../../codegen/ir/data.js";
import { isOperation, isTerm } from "../../../codegen/ir/expressions.js";
import type { Sink } from "../../../codegen/ir/plan.js";
import { type Atom, type Clause, mapClauses, type Pass, type PropertyAtom } from "../logic.js";
import { rewriteClause, sameTerm } from "../terms.js";

class Unifier {
  private readonly replacements = new Map<string, Term>();

  resolve(term: Term): Term {
    let root = term;
    for (
      let next: Term | undefined = term;
      next;
      next = next.kind === "variable" ? this.replacements.get(next.name) : undefined
    ) {
      root = next;
    }
    if (term.kind === "variable" && root !== term) this.replacements.set(term.name, root);
    return root;
  }

  /** Returns false for two different invariants, which only a run can compare. */
  unite(first: Term, second: Term): boolean {
    const [a, b] = [this.resolve(first), this.resolve(second)];
    if (sameTerm(a, b)) return true;
    if (b.kind === "variable") this.replacements.set(b.name, a);
    else if (a.kind === "variable") this.replacements.set(a.name, b);
    return a.kind === "variable" || b.kind === "variable";
  }
}

function unifyClause<S extends Sink>(clause: Clause<S>): Clause<S> {
  const unifier = new Unifier();
  const reads = new Map<string, PropertyAtom>();
  const isAbsorbed = (atom: Atom): boolean => {
    if (atom.kind === "filter" && isOperation(atom.condition, "=")) {
      const [left, right] = atom.condition.operands;
      return isTerm(left) && isTerm(right) && unifier.unite(left, right);
    }
    if (atom.kind !== "property") return false;
    // A property has one value, so a second read of it adds only an equality.
    const key = `${termKey(atom.subject)} ${propertyKey(atom.column)}`;
    const earlier = reads.get(key);
    if (earlier === undefined) reads.set(key, atom);
    const isNoWider = earlier && (atom.column.table.withEmbedded || !earlier.column.table.withEmbedded);
    return isNoWider === true && unifier.unite(earlier.target, atom.target);
  };
  const atoms = clause.atoms.filter((atom) => !isAbsorbed(atom));
  if (atoms.length === clause.atoms.length) return clause;
  return rewriteClause({ ...clause, atoms }, { term: (term) => unifier.resolve(term) });
}

export const unify: Pass = (logic) => mapClauses(logic, unifyClause);
