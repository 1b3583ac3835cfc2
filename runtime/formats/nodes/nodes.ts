import { memo } from "../../memo.js";
import type { PropertyName } from "../../query/outline.js";
import { type Positions, positionsOf } from "../../store/positions.js";
import type { Schema } from "../../store/schema.js";
import type { Store } from "../../store/store.js";
import type { Embedded, Value } from "../../values.js";
import { IS_A, irisAt } from "../../vocabulary.js";
import type { Cell } from "../grid.js";

interface NodeProperty {
  readonly key: string;
  /** Its short name, or its key where two of the node's would collide. */
  readonly name: string;
  readonly value: Value;
}

/** The keys that a property's name can mean in a layer. A resource takes the first that it has. */
export const keysNamed = (name: PropertyName, schema: Schema): readonly string[] =>
  typeof name === "string" ? (schema.properties.get(name) ?? []) : [name.key];

const positionsByStore = new WeakMap<Store, Positions>();

/** A layer's top-level resources as the nodes of a property graph. A node is its position in the layer. */
export class Nodes {
  readonly count: number;
  private readonly positions: Positions;
  private readonly shortNames = new Map<string, string>();

  constructor(readonly store: Store) {
    this.positions = memo(positionsByStore, store, () => positionsOf(store));
    this.count = this.positions.count;
  }

  /** The node whose `@id` the cell is. */
  find(cell: Cell): number | undefined {
    if (typeof cell !== "string") return undefined;
    return this.positions.positionOf(this.store.dictionary.idOf(cell));
  }

  /** The layer's own object: never change it. */
  resource(node: number): Embedded {
    return this.store.node(this.positions.idAt(node)) ?? {};
  }

  iri(node: number): string {
    return String(this.store.dictionary.value(this.positions.idAt(node)));
  }

  shortName(iri: string): string {
    return memo(this.shortNames, iri, () => this.store.schema.shortName(iri));
  }

  labels(node: number): string[] {
    return [...new Set(irisAt(this.resource(node), IS_A).map((iri) => this.shortName(iri)))];
  }

  properties(node: number): NodeProperty[] {
    const resource = this.resource(node);
    const keys = Object.keys(resource).filter((key) => key !== "@id" && key !== IS_A);
    // Any property may fall back to its full key, so the keys count as taken names too.
    const uses = new Map<string, number>(keys.map((key) => [key, 1]));
    for (const key of keys) {
      const name = this.shortName(key);
      if (name !== key) uses.set(name, (uses.get(name) ?? 0) + 1);
    }
    return keys.map((key) => {
      const name = this.shortName(key);
      return { key, name: uses.get(name) === 1 ? name : key, value: resource[key] };
    });
  }
}
