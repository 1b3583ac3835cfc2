// Drops the rules of relations that the query does not lead to.
//
//   DEFINE A(?x) …   DEFINE B(?x) …   MATCH A(?x)   ->   DEFINE A(?x) …   MATCH A(?x)

import { Dependencies } from "../dependencies.js";
import type { Pass } from "../logic.js";

export const prune: Pass = (logic) => {
  const used = new Dependencies(logic, logic.stages);
  const rules = logic.rules.filter(({ sink }) => used.covers(sink.relation));
  const called = new Set([...rules, ...logic.stages].flatMap((clause) => used.subqueriesOf(clause)));
  const subqueries = logic.subqueries.filter((subquery) => called.has(subquery));
  const isSame = rules.length === logic.rules.length && subqueries.length === logic.subqueries.length;
  return isSame ? logic : { ...logic, rules, subqueries };
};
