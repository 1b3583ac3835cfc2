import { memo } from "../../memo.js";
import { Index } from "../../store/links.js";
import type { Store } from "../../store/store.js";
import type { Nodes } from "./nodes.js";

/** Every reference from a node to a node, alone or in an array, each once. A reference is its position in these lists. */
export class References {
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly key: string[] = [];
  /** The keys that hold a reference somewhere. */
  readonly keys = new Set<string>();
  private readonly bySource: Index;
  private readonly byTarget: Index;

  constructor(nodes: Nodes) {
    const from: number[] = [];
    const to: number[] = [];
    // The position of the last reference to each node, to skip repeats within one array.
    const latest = new Int32Array(nodes.count).fill(-1);
    for (let node = 0; node < nodes.count; node++) {
      for (const [key, value] of Object.entries(nodes.resource(node))) {
        if (key === "@id") continue;
        const first = to.length;
        for (const element of Array.isArray(value) ? value : [value]) {
          const target = nodes.find(element);
          if (target === undefined || latest[target] >= first) continue;
          latest[target] = to.length;
          from.push(node);
          to.push(target);
          this.key.push(key);
        }
        if (to.length > first) this.keys.add(key);
      }
    }
    this.from = Int32Array.from(from);
    this.to = Int32Array.from(to);
    const positions = this.from.map((_, position) => position);
    this.bySource = new Index(this.from, positions);
    this.byTarget = new Index(this.to, positions);
  }

  leaving(node: number): Int32Array {
    return this.bySource.partners(node);
  }

  entering(node: number): Int32Array {
    return this.byTarget.partners(node);
  }
}

const byStore = new WeakMap<Store, References>();

/** Built on first use, and cached for the life of the layer. */
export const referencesOf = (nodes: Nodes): References => memo(byStore, nodes.store, () => new References(nodes));

export interface Relationship {
  readonly id: number;
  readonly from: number;
  readonly to: number;
  readonly type: string;
}

export function relationshipOf(id: number, nodes: Nodes): Relationship {
  const { from, to, key } = referencesOf(nodes);
  return { id, from: from[id], to: to[id], type: nodes.shortName(key[id]) };
}
