import { heapLimit } from "../heap.js";
import { memo } from "../memo.js";
import type { View } from "../query/view.js";
import type { Dictionary } from "../store/dictionary.js";
import { NO_IDS } from "../store/ids.js";
import type { Store } from "../store/store.js";
import type { Value } from "../values.js";
import { ranksOf } from "./ranks.js";

/** The layer's ids, and perhaps those that a run has given to computed values. */
export type IdValues = Pick<View, "value" | "store">;

/** Ranking may take this share of the heap, at so many bytes for each IRI besides its text. */
const HEAP_SHARE = 1 / 16;
const IRI_BYTES = 64;

const orders = new WeakMap<Dictionary, IdOrder>();

/**
 * The order of a store's IRIs, which break most ties. Comparing two costs about as much as ranking one, so they are all
 * ranked once there have been as many comparisons as there are IRIs.
 */
export class IdOrder {
  /** By id. */
  private ranks = NO_IDS;
  private comparisons = 0;

  private constructor(
    private readonly dictionary: Dictionary,
    private readonly lastIri: number,
  ) {}

  static of({ dictionary, lastIri }: Store): IdOrder {
    return memo(orders, dictionary, () => new IdOrder(dictionary, lastIri));
  }

  /** Negative or positive, or 0 if the caller must compare the values. */
  compare(a: number, b: number): number {
    const { ranks, lastIri } = this;
    if (a < ranks.length && b < ranks.length) return ranks[a] - ranks[b];
    if (a <= lastIri && b <= lastIri && this.comparisons <= lastIri && ++this.comparisons > lastIri) this.rank();
    return 0;
  }

  private rank(): void {
    const { dictionary, lastIri } = this;
    const iris: (Value | undefined)[] = [];
    let room = HEAP_SHARE * heapLimit() - IRI_BYTES * lastIri;
    for (let id = 1; id <= lastIri && room > 0; id++) {
      const iri = dictionary.value(id);
      room -= String(iri).length;
      iris.push(iri);
    }
    if (room <= 0) return;
    this.ranks = new Int32Array(lastIri + 1);
    this.ranks.set(ranksOf(iris), 1);
  }
}
