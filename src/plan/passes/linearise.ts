// Gives every transitive closure the rules that run fastest: those that keep the first column.
//
//   Path(?a, ?c) FROM Path(?a, ?b), Path(?b, ?c)   ->   Path(?a, ?c) FROM Path(?a, ?b), Edge(?b, ?c)
//   Path(?a, ?c) FROM Edge(?a, ?b), Path(?b, ?c)   ->   the same

import { closureOf, closureRules } from "../closure.js";
import { Dependencies } from "../dependencies.js";
import type { Pass } from "../logic.js";

export const linearise: Pass = (logic, fresh) => {
  const dependencies = new Dependencies(logic);
  let changed = false;
  const rules = dependencies.components.flat().flatMap((name) => {
    const closure = closureOf(name, dependencies);
    if (closure === undefined || closure.isLeftLinear) return dependencies.rulesOf(name);
    changed = true;
    return closureRules(name, closure, 0, fresh);
  });
  return changed ? { ...logic, rules } : logic;
};
