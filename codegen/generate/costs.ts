import { type Cost, type Factor, type Join, readsRelations, type Sample } from "../ir/plan.js";
import * as js from "../js/nodes.js";
import type { Linkage } from "./linkage.js";

export const sampleOf = (sample: Sample, linkage: Linkage): js.Expression =>
  sample.kind === "smallest" ? linkage.smallest(sample.sources) : js.member(linkage.links(sample.links), sample.side);

function measure(factor: Factor, linkage: Linkage): js.Expression {
  switch (factor.kind) {
    case "guess":
      return js.number(factor.value);
    case "tuples":
      return linkage.unit.relation(factor.relation).size;
    case "matches":
      return js.method(linkage.unit.lookup(factor.relation, factor.key), "fanout");
    case "size":
      return js.member(linkage.smallest(factor.sources), "length");
    case "share":
      return linkage.unit.call("share", linkage.source(factor.source), sampleOf(factor.sample, linkage));
    case "fanout": {
      const index = js.member(linkage.links(factor.links), factor.direction);
      return js.method(index, "fanout", ...(factor.sample ? [sampleOf(factor.sample, linkage)] : []));
    }
    case "frequency": {
      const links = linkage.links(factor.links);
      const id = factor.value.kind === "constant" && linkage.storedId(factor.value);
      // A parameter has no value yet when the join is picked.
      const count = id
        ? js.method(js.method(links, "into", id), "degree", id)
        : js.method(js.member(links, "backward"), "fanout");
      const size = js.member(js.member(links, "targets"), "length");
      return factor.asShare ? js.binary(count, "/", js.logical(size, "||", js.number(1))) : count;
    }
  }
}

function totalCost(costs: readonly Cost[], size: (factor: Factor) => js.Expression): js.Expression {
  const plus = (amount: number, rest: js.Expression | undefined): js.Expression | undefined =>
    amount === 0 ? rest : rest ? js.binary(js.number(amount), "+", rest) : js.number(amount);
  const loops = costs.reduceRight<js.Expression | undefined>((rest, { entry, factor, turn }) => {
    const each = plus(turn, rest);
    return plus(entry, each && js.binary(size(factor), "*", each));
  }, undefined);
  const indexes = costs.flatMap(({ factor, indexing }) =>
    indexing && factor.kind === "matches"
      ? [js.binary(js.number(indexing), "*", size({ kind: "tuples", relation: factor.relation }))]
      : [],
  );
  return js.chain([loops ?? js.number(0), ...indexes], "+");
}

/** The position of the cheapest join. What the layer's statistics say of it is worked out once for the layer. */
export function pickJoin(joins: readonly Join[], linkage: Linkage): js.Expression {
  const size = (factor: Factor): js.Expression => {
    const measured = measure(factor, linkage);
    return ["share", "fanout", "frequency"].includes(factor.kind) ? linkage.decide(factor.kind, measured) : measured;
  };
  const cheapest = linkage.unit.call("cheapest", js.array(joins.map(({ costs }) => totalCost(costs, size))));
  return joins.some(readsRelations) ? cheapest : linkage.decide("join", cheapest);
}
