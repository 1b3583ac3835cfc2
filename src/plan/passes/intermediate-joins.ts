// Stores a part of a rule that has several recursive atoms. Otherwise that part is joined again for each new tuple of
// the others, and as often as a variable that only it uses has values.
//
//   Points(?y, ?w) FROM Load(?y, ?x), Points(?x, ?z), Points(?z, ?w)
//     ->   Points.part(?y, ?z) FROM Load(?y, ?x), Points(?x, ?z)
//          Points(?y, ?w) FROM Points.part(?y, ?z), Points(?z, ?w)

import { variable } from "../../../codegen/ir/data.js";
import { variablesOf } from "../../../codegen/ir/expressions.js";
import { Dependencies } from "../dependencies.js";
import { type Atom, type Fresh, type Pass, type Rule, ruleFor } from "../logic.js";
import { variablesOfAtoms } from "../terms.js";

/** A wider tuple is slow to store and to index. */
const WIDEST_PART = 3;
const LARGEST_BODY = 24;

const isJoin = ({ kind }: Atom): boolean => kind !== "filter" && kind !== "not" && kind !== "each";

/** The atoms that are tied to `start` by variables outside `shared`. */
function partAround(start: readonly Atom[], atoms: readonly Atom[], shared: readonly string[]): Atom[] {
  const part = new Set(start);
  for (const member of part) {
    const own = variablesOfAtoms([member]).filter((name) => !shared.includes(name));
    for (const atom of atoms) if (variablesOfAtoms([atom]).some((name) => own.includes(name))) part.add(atom);
  }
  return atoms.filter((atom) => part.has(atom));
}

function split(rule: Rule, dependencies: Dependencies, fresh: Fresh): Rule[] {
  const { atoms, sink } = rule;
  const recursive = atoms.filter(
    (atom) => atom.kind === "relation" && dependencies.together(atom.relation, sink.relation),
  );
  if (recursive.length < 2 || sink.aggregates || atoms.length > LARGEST_BODY) return [rule];
  const starts = [
    ...recursive.map((atom) => [atom]),
    ...(recursive.length === 3 ? recursive.map((_, i) => recursive.toSpliced(i, 1)) : []),
  ];
  for (const start of starts) {
    const others = atoms.filter((atom) => !isJoin(atom) || (recursive.includes(atom) && !start.includes(atom)));
    const part = partAround(start, atoms, [...variablesOf(sink.terms), ...variablesOfAtoms(others)]);
    const rest = atoms.filter((atom) => !part.includes(atom));
    const outside = [...variablesOf(sink.terms), ...variablesOfAtoms(rest)];
    const columns = variablesOfAtoms(part).filter((name) => outside.includes(name));
    const isConnected = partAround([start[0]], part, outside).length === part.length;
    if (part.length < 2 || !isConnected || columns.length > WIDEST_PART) continue;
    const [relation, terms] = [fresh.name(`${sink.relation}.part`), columns.map(variable)];
    return [ruleFor(relation, terms, part), { atoms: [{ kind: "relation", relation, terms }, ...rest], sink }];
  }
  return [rule];
}

export const intermediateJoins: Pass = (logic, fresh) => {
  const dependencies = new Dependencies(logic);
  const rules = logic.rules.flatMap((rule) => split(rule, dependencies, fresh));
  return rules.length === logic.rules.length ? logic : { ...logic, rules };
};
