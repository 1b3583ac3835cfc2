// Drops the rules of relations that the query does not lead to.
//
//   DEFINE A(?x) …   DEFINE B(?x) …   MATCH A(?x)   ->   DEFINE A(?x) …   MATCH A(?x)

import { Dependencies, relationAtoms } from "../dependencies.js";
import type { Pass } from "../logic.js";

export const prune: Pass = (logic) => {
  const roots = logic.stages.flatMap(({ atoms }) => relationAtoms(atoms).map(({ relation }) => relation));
  const used = new Dependencies(logic.rules, roots);
  const rules = logic.rules.filter(({ sink }) => used.covers(sink.relation));
  return rules.length === logic.rules.length ? logic : { ...logic, rules };
};
