import { memo } from "../../runtime/memo.js";
import { type Cost, type Factor, type Join, readsRelations, type Sample } from "../ir/plan.js";
import * as js from "../js/nodes.js";
import { Scope } from "../js/scope.js";
import { arrow, constant, declare, namedFunction, returns } from "../js/statements.js";
import { gives } from "./conditions.js";
import { Frame } from "./frame.js";
import type { Linkage } from "./linkage.js";

/** All the ids of a sample that starts from the layer. */
export const idsOf = (sample: Extract<Sample, { kind: "smallest" | "links" }>, linkage: Linkage): js.Expression =>
  sample.kind === "smallest" ? linkage.smallest(sample.sources) : js.member(linkage.links(sample.links), sample.side);

/** Writes the function that measures a layer for one choice among joins. */
class Measurements {
  readonly statements: js.Statement[] = [];
  private readonly scope: Scope;
  private readonly samples = new WeakMap<Sample, js.Name>();
  private readonly names = new Map<string, js.Name>();

  constructor(private readonly linkage: Linkage) {
    this.scope = new Scope(linkage.scope);
  }

  costs(costs: readonly Cost[]): js.Expression[] {
    return costs.flatMap((cost): js.Expression[] => {
      if ("mode" in cost)
        return [
          js.object([
            ...js.dataEntries({ mode: cost.mode, share: cost.share }),
            ["steps", js.array(this.costs(cost.steps))],
          ]),
        ];
      const [matches, turn] = [this.factor(cost.factor), js.number(cost.turn)];
      const slowed = cost.slowdown ? js.binary(turn, "*", this.factor(cost.slowdown)) : turn;
      return [js.array([js.number(cost.entry), matches, slowed])];
    });
  }

  /** An index on a relation is built once, however often it is used. */
  indexing(costs: readonly Cost[]): js.Expression[] {
    return costs.flatMap((cost) => {
      if ("mode" in cost) return this.indexing(cost.steps);
      const { factor, indexing } = cost;
      if (!indexing || factor.kind !== "matches") return [];
      const entry = js.binary(js.number(indexing), "*", this.linkage.unit.relation(factor.relation).size);
      return [js.array([entry, js.number(1), js.number(0)])];
    });
  }

  private factor(factor: Factor): js.Expression {
    const { linkage } = this;
    const { unit } = linkage;
    switch (factor.kind) {
      case "guess":
        return js.number(factor.value);
      case "tuples":
        return unit.relation(factor.relation).size;
      case "matches":
        return js.method(unit.lookup(factor.relation, factor.key), "fanout");
      case "sampled":
        return js.member(this.sample(factor.sample), "matches");
      case "slowdown":
        return js.member(this.sample(factor.sample), "slowdown");
      case "fanout":
        return js.method(js.member(linkage.links(factor.links), factor.direction), "fanout");
      case "collision":
        return unit.call("collision", linkage.links(factor.links));
      case "sum":
        return js.chain(
          factor.factors.map((each) => this.factor(each)),
          "+",
        );
    }
  }

  /** Joins that start alike share their samples. */
  private sample(sample: Sample): js.Name {
    return memo(this.samples, sample, () => {
      const from = "from" in sample ? this.sample(sample.from) : undefined;
      return memo(this.names, JSON.stringify({ ...sample, from }), () => {
        const drawn = this.draw(sample, from ?? js.nothing);
        const name = this.scope.name("sample");
        this.statements.push(constant(name, drawn));
        return name;
      });
    });
  }

  private draw(sample: Sample, from: js.Name): js.Expression {
    const { linkage } = this;
    const of = (ids: js.Expression): js.Expression => js.method(linkage.unit.abi("Sample"), "of", ids);
    switch (sample.kind) {
      case "smallest":
      case "links":
        return of(idsOf(sample, linkage));
      case "constants":
        return of(js.array(sample.values.map((value) => js.method(linkage.layer, "idOf", js.data(value)))));
      case "follow": {
        const links = linkage.links(sample.links);
        const isLookUp = sample.direction === "backward" && sample.links.of !== "edges";
        return isLookUp
          ? js.method(from, "into", links)
          : js.method(from, "follow", js.member(links, sample.direction));
      }
      case "read":
        return js.method(from, "read", linkage.numbered(sample.column));
      case "filter": {
        const frame = new Frame(linkage, this.scope);
        const id = frame.bind(sample.variable, true);
        const test = gives(true, sample.condition, frame);
        return js.method(
          from,
          "filter",
          arrow([id], frame.prologue.length > 0 ? [...frame.prologue, returns(test)] : test),
        );
      }
    }
  }
}

/**
 * The position of the cheapest join. The layer is measured in the first run that needs to know. If the joins read
 * relations, their sizes are looked at in each call.
 */
export function pickJoin(joins: readonly Join[], linkage: Linkage): js.Expression {
  const { unit } = linkage;
  const measurements = new Measurements(linkage);
  const all = joins.map(({ costs }) => js.array([...measurements.indexing(costs), ...measurements.costs(costs)]));
  const cheapest = unit.call("cheapestJoin", js.array(all));
  const isForEachCall = joins.some(readsRelations);
  const [measure, measured] = ["measure", isForEachCall ? "pickJoin" : "join"].map((hint) => unit.scope.name(hint));
  const result = returns(isForEachCall ? arrow([], cheapest) : cheapest);
  linkage.add(declare("let", [measured]), namedFunction(measure, [unit.run], [...measurements.statements, result]));
  const known = js.assign(measured, js.call(measure, unit.run), "??=");
  return isForEachCall ? js.call(known) : known;
}
