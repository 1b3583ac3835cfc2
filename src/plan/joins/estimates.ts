import { type Links, type Source, sourceKey } from "../../../codegen/ir/data.js";
import type { Cost, Factor, Sample } from "../../../codegen/ir/plan.js";
import { memo } from "../../../runtime/memo.js";
import type { View } from "../../../runtime/query/view.js";
import type { Column } from "../../../runtime/store/column.js";
import { distinctLinks, elementLinks, hopLinks } from "../../../runtime/store/elements.js";
import { type Links as StoredLinks, wholeLinks } from "../../../runtime/store/links.js";
import { share, shortest } from "../../../runtime/store/statistics.js";

export type Estimate = (factor: Factor) => number;

export const guess = (value: number): Factor => ({ kind: "guess", value });

/** What a layer is taken to be like when there is none to ask. Only the order of these matters much. */
export const typical: Estimate = (factor) => {
  switch (factor.kind) {
    case "guess":
      return factor.value;
    case "size":
      return factor.sources.every((source) => source.kind === "table" && !source.class) ? 100_000 : 10_000;
    case "share":
      return 0.9;
    case "fanout":
      return factor.direction === "forward" ? 3 : 10;
    case "frequency":
      return factor.asShare ? 0.02 : 100;
    case "tuples":
      // A relation is paid for before it is read, so scanning it first is rarely the wrong thing.
      return 50;
    case "matches":
      return 8 / 2 ** factor.key.length;
  }
};

export const totalCost = (costs: readonly Cost[], estimate: Estimate): number =>
  costs.reduceRight((rest, { entry, factor, turn }) => entry + estimate(factor) * (turn + rest), 0);

const LINKS = { whole: wholeLinks, elements: elementLinks, distinct: distinctLinks, hops: hopLinks };

/** Measures factors on a layer, as generated code does when it picks a plan. */
export class Statistics {
  private readonly measured = new Map<string, number>();
  private readonly sizes = new Map<string, number>();

  constructor(private readonly layer: View) {}

  /** A layer of declarations alone says nothing of sizes. */
  hasData(source: Source): boolean {
    return memo(this.sizes, sourceKey(source), () => this.source(source).subjects.length) > 0;
  }

  readonly estimate: Estimate = (factor) => memo(this.measured, JSON.stringify(factor), () => this.measure(factor));

  private measure(factor: Factor): number {
    switch (factor.kind) {
      case "guess":
      case "tuples":
      case "matches":
        return typical(factor);
      case "size":
        return this.sample({ ...factor, kind: "smallest" }).length;
      case "share":
        return share(this.source(factor.source), this.sample(factor.sample));
      case "fanout":
        return this.links(factor.links)[factor.direction].fanout(factor.sample && this.sample(factor.sample));
      case "frequency": {
        const { backward: index, targets } = this.links(factor.links);
        const count =
          factor.value.kind === "constant" ? index.degree(this.layer.idOf(factor.value.value)) : index.fanout();
        return factor.asShare ? count / (targets.length || 1) : count;
      }
    }
  }

  private source(source: Source): Column {
    const { layer } = this;
    const { class: of, withEmbedded } = source.kind === "table" ? source : source.table;
    const table = layer.table(withEmbedded, of?.index);
    if (source.kind === "table") return layer.members(table);
    return layer[source.property.quoted ? "key" : "property"](table, source.property.text, source.part);
  }

  private links({ column, of }: Links): StoredLinks {
    return LINKS[of](this.source(column));
  }

  private sample(sample: Sample): Int32Array {
    if (sample.kind === "links") return this.links(sample.links)[sample.side];
    return shortest(sample.sources.map((source) => this.source(source).subjects));
  }
}
