import type { Contents } from "../load/builder.js";
import { memo } from "../memo.js";
import type { Embedded, Value } from "../values.js";
import { Dictionary } from "./dictionary.js";
import { concatIds, filterIds, type Graph, numberEmbedded } from "./graph.js";
import { Schema } from "./schema.js";
import { Table } from "./table.js";

/** A layer as compiled queries see it: numbered values, and tables whose columns and indexes grow on demand. */
export class Store {
  readonly schema: Schema;
  private readonly topLevelTables = new Map<string | undefined, Table>();
  private readonly nodeTables = new Map<string | undefined, Table>();

  constructor(readonly graph: Graph) {
    this.schema = new Schema(graph);
  }

  /** The instances of a class, or all resources: the top-level ones, or the embedded ones too. */
  table(classIri: string | undefined, withEmbedded: boolean): Table {
    const { topLevel, embedded } = this.graph;
    const wide = withEmbedded && embedded.length > 0;
    return memo(wide ? this.nodeTables : this.topLevelTables, classIri, () => {
      const all = wide ? concatIds(topLevel, embedded).sort() : topLevel;
      const mask = classIri === undefined ? undefined : this.schema.instanceMask(classIri);
      return new Table(this.graph, this.schema, mask ? filterIds(all, (id) => mask[id] === 1) : all);
    });
  }
}

export function storeOf({ resources, ids, hasEmbedded }: Contents): Store {
  const values = new Array<Value | undefined>(resources.length + 1).fill(undefined);
  const nodes = new Array<Embedded | undefined>(resources.length + 1).fill(undefined);
  const topLevel = new Int32Array(resources.length);
  for (let id = 1; id <= resources.length; id++) {
    nodes[id] = resources[id - 1];
    values[id] = resources[id - 1]["@id"];
    topLevel[id - 1] = id;
  }
  const dictionary = new Dictionary(values, ids);
  const embedded: number[] = [];
  if (hasEmbedded) for (const resource of resources) numberEmbedded(resource, dictionary, nodes, embedded);
  return new Store({ dictionary, nodes, topLevel, embedded: Int32Array.from(embedded) });
}
