import { memo } from "../memo.js";
import { own } from "../values.js";
import { Column } from "./column.js";
import type { Graph } from "./graph.js";
import type { Schema } from "./schema.js";

/** A set of nodes, such as a class's instances. Its columns say "absent" for every other node. */
export class Table {
  private readonly columns = new Map<string, Column>();
  private mask: Uint8Array | undefined;

  constructor(
    private readonly graph: Graph,
    private readonly schema: Schema,
    /** The members' ids, ascending. */
    readonly subjects: Int32Array,
  ) {}

  /** 1 at each member's id. */
  get has(): Uint8Array {
    if (this.mask) return this.mask;
    this.mask = new Uint8Array(this.graph.nodes.length);
    for (let i = 0; i < this.subjects.length; i++) this.mask[this.subjects[i]] = 1;
    return this.mask;
  }

  /** The column of an unquoted property. */
  property(name: string): Column {
    return this.column(this.schema.properties.get(name) ?? []);
  }

  /** The column of a quoted property. */
  key(key: string): Column {
    return this.column(this.schema.keys.has(key) ? [key] : []);
  }

  private column(keys: readonly string[]): Column {
    const { nodes, dictionary } = this.graph;
    const isTopLevel = (id: number): boolean => typeof dictionary.values[id] === "string";
    const firstOf = (id: number) => {
      for (const key of keys) {
        const value = key === "@id" && isTopLevel(id) ? undefined : own(nodes[id], key);
        if (value !== undefined) return value;
      }
      return undefined;
    };
    const [only] = keys;
    const isPlain = keys.length === 1 && only !== "@id" && !(only in Object.prototype);
    const read = isPlain ? (id: number) => nodes[id]?.[only] : firstOf;
    return memo(this.columns, JSON.stringify(keys), () => new Column(this.graph, this.subjects, read));
  }
}
