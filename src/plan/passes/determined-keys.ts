// Drops a key of GROUP BY or DISTINCT that is a property of another key, since it tells nothing more apart.
//
//   group by ?c, ?c.name   ->   group by ?c

import type { Expression } from "../../../codegen/ir/expressions.js";
import { mapClauses, type Pass } from "../logic.js";

function undetermined(keys: readonly Expression[]): readonly Expression[] {
  const variables = new Set(keys.flatMap((key) => (key.kind === "variable" ? [key.name] : [])));
  const kept = keys.filter(
    (key) => key.kind !== "path" || key.from.kind !== "variable" || !variables.has(key.from.name),
  );
  return kept.length < keys.length ? kept : keys;
}

export const determinedKeys: Pass = (logic) =>
  mapClauses(logic, (clause) => {
    const { sink } = clause;
    if (sink.kind !== "output") return clause;
    const { grouping } = sink;
    const keys = grouping && undetermined(grouping.keys);
    const distinct = sink.distinct && undetermined(sink.distinct);
    if (keys === grouping?.keys && distinct === sink.distinct) return clause;
    return { ...clause, sink: { ...sink, grouping: grouping && { ...grouping, keys }, distinct } };
  });
