import type { Resource } from "../values.js";
import { EditedStore } from "./edited.js";
import { firstFailing } from "./ids.js";
import type { Store } from "./store.js";

/** A store's top-level resources by their positions in the layer, from 0. */
export interface Positions {
  readonly count: number;
  idAt(position: number): number;
  /** Undefined for an id that is no top-level resource's. */
  positionOf(id: number): number | undefined;
}

/** A store with more resources, in which those with the IRIs of `first` come before all others. */
export class ReorderedStore extends EditedStore {
  constructor(
    parent: Store,
    added: readonly Resource[],
    readonly first: readonly string[],
  ) {
    super(parent, added, []);
  }
}

export function positionsOf(store: Store): Positions {
  const { lastIri, dictionary } = store;
  if (!(store instanceof EditedStore)) {
    return {
      count: lastIri,
      idAt: (position) => position + 1,
      positionOf: (id) => (id <= lastIri ? id - 1 : undefined),
    };
  }
  const parent = positionsOf(store.parent);
  const idOf = (iri: string): number => dictionary.idOf(iri);
  const first = store instanceof ReorderedStore ? store.first.map(idOf) : [];
  const moved = new Set([...first, ...[...store.removed].map(idOf)]);
  const gaps = Int32Array.from([...moved].flatMap((id) => parent.positionOf(id) ?? [])).sort();
  const end = first.length + parent.count - gaps.length;
  const added = first.length > 0 ? [] : store.added.map((resource) => idOf(resource["@id"]));
  const last = added.filter((id) => moved.has(id) || parent.positionOf(id) === undefined);
  const placed = new Map([...first.map((id, i) => [id, i] as const), ...last.map((id, i) => [id, end + i] as const)]);
  return {
    count: end + last.length,
    idAt(position) {
      const rank = position - first.length;
      if (rank < 0) return first[position];
      if (position >= end) return last[position - end];
      return parent.idAt(rank + firstFailing(gaps.length, (i) => gaps[i] - i <= rank));
    },
    positionOf(id) {
      const before = moved.has(id) ? undefined : parent.positionOf(id);
      if (before === undefined) return placed.get(id);
      return first.length + before - firstFailing(gaps.length, (i) => gaps[i] < before);
    },
  };
}
