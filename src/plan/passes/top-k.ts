// Keeps only the rows that a LIMIT can return, in a heap, instead of sorting them all.
//
//   sort by ?n, limit 10   ->   keep the first in a heap by ?n, limit 10

import type { Sink } from "../../../codegen/ir/plan.js";
import { mapClauses, type Pass } from "../logic.js";

const applies = (sink: Sink): boolean =>
  sink.kind === "output" && sink.limit !== undefined && sink.order.length > 0 && sink.columns.length > 0;

export const topK: Pass = (logic) =>
  mapClauses(logic, (clause) =>
    applies(clause.sink) ? { ...clause, sink: { ...clause.sink, bounded: true } } : clause,
  );
