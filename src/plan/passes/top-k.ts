// Keeps only the rows that a LIMIT can return, in a heap, instead of sorting them all.
//
//   sort by ?n, limit 10   ->   keep the first in a heap by ?n, limit 10

import { mapSame, type Pass } from "../logic.js";

export const topK: Pass = (logic) => {
  const stages = mapSame(logic.stages, (stage) => {
    const { sink } = stage;
    const applies = sink.kind === "output" && sink.limit && sink.order.length > 0 && sink.columns.length > 0;
    return applies ? { ...stage, sink: { ...sink, bounded: true } } : stage;
  });
  return stages === logic.stages ? logic : { ...logic, stages };
};
