import { type Links, type Source, sourceKey } from "../../../codegen/ir/data.js";
import { isOperation } from "../../../codegen/ir/expressions.js";
import type { Cost, Factor, Sample } from "../../../codegen/ir/plan.js";
import * as costs from "../../../runtime/indexes/costs.js";
import { type EdgeLinks, edgeLinks } from "../../../runtime/indexes/pairs.js";
import { memo } from "../../../runtime/memo.js";
import type { View } from "../../../runtime/query/view.js";
import type { Column } from "../../../runtime/store/column.js";
import { distinctLinks, elementLinks, hopLinks } from "../../../runtime/store/elements.js";
import { shortest } from "../../../runtime/store/ids.js";
import { Links as StoredLinks, wholeLinks } from "../../../runtime/store/links.js";
import type { Estimate } from "./setting.js";

const LINKS = { whole: wholeLinks, elements: elementLinks, distinct: distinctLinks, hops: hopLinks };

export const guess = (value: number): Factor => ({ kind: "guess", value });

function typicalMatches(sample: Sample): number {
  switch (sample.kind) {
    case "smallest":
      return sample.sources.every((source) => source.kind === "table" && !source.class) ? 100_000 : 10_000;
    case "follow":
      return sample.direction === "forward" ? 3 : sample.from.kind === "constants" ? 100 : 10;
    case "filter":
      return sample.share;
    default:
      return 0.9;
  }
}

/** What a layer is taken to be like when there is none to ask. Only the order of these matters much. */
export const typical: Estimate = (factor) => {
  switch (factor.kind) {
    case "guess":
      return factor.value;
    case "sampled":
      return typicalMatches(factor.sample);
    case "slowdown":
      return 1;
    case "fanout":
      return factor.direction === "forward" ? 3 : 10;
    case "collision":
      return 0.02;
    case "sum":
      return factor.factors.reduce((sum, each) => sum + typical(each), 0);
    case "tuples":
      // A relation is paid for before it is read, so scanning it first is rarely the wrong thing.
      return 50;
    case "matches":
      return 8 / 2 ** factor.key.length;
  }
};

const priced = (all: readonly Cost[], estimate: Estimate): costs.Cost[] =>
  all.map((cost) =>
    "mode" in cost
      ? { ...cost, steps: priced(cost.steps, estimate) }
      : [cost.entry, estimate(cost.factor), cost.turn * (cost.slowdown ? estimate(cost.slowdown) : 1)],
  );

export const totalCost = (all: readonly Cost[], estimate: Estimate): number =>
  costs.estimate(priced(all, estimate)).cost;

export const matchesOf = (all: readonly Cost[], estimate: Estimate): number =>
  costs.estimate(priced(all, estimate)).matches;

/** Measures factors on a layer, as generated code does when it picks a join. */
export class Statistics {
  private readonly samples = new WeakMap<Sample, costs.Sample>();
  private readonly sizes = new Map<string, number>();

  constructor(private readonly layer: View) {}

  /** A layer of declarations alone says nothing of sizes. */
  hasData(source: Source): boolean {
    return memo(this.sizes, sourceKey(source), () => this.source(source).subjects.length) > 0;
  }

  /** Of conditions, the planner can run only tests of a class or of a constant. */
  canMeasure(sample: Sample): boolean {
    return (
      (sample.kind !== "filter" || this.testOf(sample) !== undefined) &&
      (!("from" in sample) || this.canMeasure(sample.from))
    );
  }

  readonly estimate: Estimate = (factor) => {
    switch (factor.kind) {
      case "sampled":
        return this.sample(factor.sample).matches;
      case "slowdown":
        return this.sample(factor.sample).slowdown;
      case "fanout":
        return this.links(factor.links)[factor.direction].fanout();
      case "collision":
        return costs.collision(this.links(factor.links));
      case "sum":
        return factor.factors.reduce((sum, each) => sum + this.estimate(each), 0);
      default:
        return typical(factor);
    }
  };

  private sample(sample: Sample): costs.Sample {
    return memo(this.samples, sample, () => this.draw(sample));
  }

  private draw(sample: Sample): costs.Sample {
    switch (sample.kind) {
      case "smallest":
        return costs.Sample.of(shortest(sample.sources.map((source) => this.source(source).subjects)));
      case "links":
        return costs.Sample.of(this.links(sample.links)[sample.side]);
      case "constants":
        return costs.Sample.of([]);
      case "follow": {
        // Taking the links is what gives a constant its id.
        const links = this.links(sample.links);
        const { from } = sample;
        const keys =
          from.kind === "constants"
            ? costs.Sample.of(from.values.map((value) => this.layer.idOf(value)))
            : this.sample(from);
        return sample.direction === "backward" && links instanceof StoredLinks
          ? keys.into(links)
          : keys.follow(links[sample.direction]);
      }
      case "read":
        return this.sample(sample.from).read(this.source(sample.column));
      case "filter": {
        const [from, test] = [this.sample(sample.from), this.testOf(sample)];
        return test ? from.filter(test) : new costs.Sample(from.ids, sample.share);
      }
    }
  }

  private testOf({ condition }: Sample & { kind: "filter" }): ((id: number) => boolean) | undefined {
    if (condition.kind === "has") {
      const source = this.source(condition.source);
      return (id) => source.contains(id);
    }
    const [path, other] = isOperation(condition, "=") ? condition.operands : [];
    if (path?.kind !== "path" || path.columns.length > 1 || other.kind !== "constant") return undefined;
    const column = this.source(path.columns[0]);
    return (id) => column.value(id) === other.value;
  }

  private source(source: Source): Column {
    const { layer } = this;
    const { class: of, withEmbedded } = source.kind === "table" ? source : source.table;
    const table = layer.table(withEmbedded, of?.index);
    if (source.kind === "table") return layer.members(table);
    return layer[source.property.quoted ? "key" : "property"](table, source.property.text, source.part);
  }

  private links(links: Links): StoredLinks | EdgeLinks {
    const column = this.source(links.column);
    return links.of === "edges" ? edgeLinks(column, this.source(links.to)) : LINKS[links.of](column);
  }
}
