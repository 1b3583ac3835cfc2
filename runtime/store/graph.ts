import { type Embedded, isEmbedded, type Value } from "../values.js";
import type { Dictionary } from "./dictionary.js";

/** A layer's resources, numbered. A *node* is a resource, top-level or embedded; equal embedded ones are one node. */
export interface Graph {
  readonly dictionary: Dictionary;
  /** Each node at its id. Every other id, 0 among them, has nothing. */
  readonly nodes: readonly (Embedded | undefined)[];
  readonly topLevel: Int32Array;
  readonly embedded: Int32Array;
}

/** Numbers the embedded resources inside `value`, adding the new ones to `nodes` and their ids to `found`. */
export function numberEmbedded(
  value: Value[] | Embedded,
  dictionary: Dictionary,
  nodes: (Embedded | undefined)[],
  found: number[],
): void {
  for (const member of Array.isArray(value) ? value : Object.values(value)) {
    if (typeof member !== "object" || member === null) continue;
    if (isEmbedded(member)) {
      const id = dictionary.intern(member);
      if (nodes[id] !== undefined) continue;
      placeNode(nodes, id, member);
      found.push(id);
    }
    numberEmbedded(member, dictionary, nodes, found);
  }
}

/** Pads instead of leaving a gap, which would make the array a slow one. */
export function placeNode(nodes: (Embedded | undefined)[], id: number, node: Embedded): void {
  while (nodes.length < id) nodes.push(undefined);
  nodes[id] = node;
}

export function concatIds(first: Int32Array, second: ArrayLike<number>): Int32Array {
  const all = new Int32Array(first.length + second.length);
  all.set(first);
  all.set(second, first.length);
  return all;
}

/** The ids that pass the test. The typed array's own `filter` is several times slower. */
export function filterIds(ids: Int32Array, test: (id: number) => boolean): Int32Array {
  const kept = new Int32Array(ids.length);
  let size = 0;
  for (let i = 0; i < ids.length; i++) if (test(ids[i])) kept[size++] = ids[i];
  return size === ids.length ? ids : kept.slice(0, size);
}
