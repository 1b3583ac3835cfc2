import { EditedStore } from "./edited.js";
import type { Store } from "./store.js";

/** A store's top-level resources by their positions in the layer, from 0. */
export interface Positions {
  readonly count: number;
  idAt(position: number): number;
  /** Undefined for an id that is no top-level resource's. */
  positionOf(id: number): number | undefined;
}

/** The first index below `length` that fails the test, which all before it pass. */
function firstFailing(length: number, test: (index: number) => boolean): number {
  let low = 0;
  for (let high = length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (test(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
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
  const removed = new Set([...store.removed].map((iri) => dictionary.idOf(iri)));
  const gaps = Int32Array.from(removed, (id) => parent.positionOf(id) ?? 0).sort();
  const kept = parent.count - gaps.length;
  const appended = store.added
    .map((resource) => dictionary.idOf(resource["@id"]))
    .filter((id) => removed.has(id) || parent.positionOf(id) === undefined);
  const appendedAt = new Map(appended.map((id, i) => [id, kept + i]));
  return {
    count: kept + appended.length,
    idAt: (position) =>
      position < kept
        ? parent.idAt(position + firstFailing(gaps.length, (i) => gaps[i] - i <= position))
        : appended[position - kept],
    positionOf(id) {
      const before = removed.has(id) ? undefined : parent.positionOf(id);
      return before === undefined ? appendedAt.get(id) : before - firstFailing(gaps.length, (i) => gaps[i] < before);
    },
  };
}
