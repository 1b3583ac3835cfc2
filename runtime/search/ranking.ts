import type { Documents } from "./documents.js";
import { type Hits, seek } from "./hits.js";
import { LazyOrder } from "./lazy-order.js";

/** What one `~` found in one run. Resources are given by their ids in the store. */
export interface Ranking {
  readonly size: number;
  /** The ranked resources, in a fixed order that is not by score. */
  readonly members: Int32Array;
  /** The resource at a position, from 0 for the best. Only as much is sorted as is asked for. */
  at(position: number): number;
  has(id: number): boolean;
  /** The sum of 1 / (k + rank) over the indexes that rank the resource. */
  score(id: number): number;
}

/** The ranking of a single index. */
export class IndexRanking implements Ranking {
  readonly size: number;
  private readonly order: LazyOrder;
  private ids: Int32Array | undefined;

  constructor(
    private readonly documents: Documents,
    private readonly hits: Hits,
    private readonly k: number,
  ) {
    this.size = hits.documents.length;
    this.order = new LazyOrder(hits.scores);
  }

  get members(): Int32Array {
    if (this.ids) return this.ids;
    this.ids = new Int32Array(this.size);
    for (let hit = 0; hit < this.size; hit++) this.ids[hit] = this.idOf(hit);
    return this.ids;
  }

  at(position: number): number {
    return this.idOf(this.order.at(position));
  }

  has(id: number): boolean {
    return this.hitOf(id) >= 0;
  }

  score(id: number): number {
    return 1 / this.divisor(id);
  }

  /** k + rank, or infinity for a resource that is not ranked. */
  divisor(id: number): number {
    const hit = this.hitOf(id);
    return hit < 0 ? Infinity : this.k + this.order.positionOf(hit) + 1;
  }

  private idOf(hit: number): number {
    return this.documents.ids[this.hits.documents[hit]];
  }

  private hitOf(id: number): number {
    const document = this.documents.numberOf(id);
    const hit = seek(this.hits.documents, document, 0, this.size);
    return hit < this.size && this.hits.documents[hit] === document ? hit : -1;
  }
}
