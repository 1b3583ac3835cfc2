import { compare } from "../order.js";
import type { Dictionary } from "../store/dictionary.js";
import { concatIds, filterIds } from "../store/ids.js";
import type { IndexRanking, Ranking } from "./ranking.js";

interface Scored {
  readonly id: number;
  readonly score: number;
}

/**
 * Reciprocal rank fusion. The vector ranking is short, so its members are scored and sorted outright. Whatever only
 * the text ranking has is in order there already, and is merged in as positions are asked for.
 */
export class FusedRanking implements Ranking {
  readonly size: number;
  readonly members: Int32Array;
  private readonly merged: number[] = [];
  /** The vector ranking's members that are not merged yet, best last. */
  private waiting: Scored[] | undefined;
  private textPosition = 0;

  constructor(
    private readonly text: IndexRanking,
    private readonly vector: IndexRanking,
    private readonly iris: Dictionary,
  ) {
    const vectorOnly = filterIds(vector.members, (id) => !text.has(id));
    this.members = concatIds([text.members, vectorOnly]);
    this.size = this.members.length;
  }

  at(position: number): number {
    this.waiting ??= Array.from(this.vector.members, (id) => this.scored(id)).sort((a, b) => this.compare(b, a));
    while (this.merged.length <= position) this.merged.push(this.takeBest(this.waiting));
    return this.merged[position];
  }

  has(id: number): boolean {
    return this.vector.has(id) || this.text.has(id);
  }

  score(id: number): number {
    const a = this.text.divisor(id);
    const b = this.vector.divisor(id);
    // One division of whole numbers rounds once, so sums that are equal, such as 1/10 + 1/15 and 1/6, stay equal.
    return a === Infinity || b === Infinity ? 1 / Math.min(a, b) : (a + b) / (a * b);
  }

  private takeBest(waiting: Scored[]): number {
    const { text, vector } = this;
    while (this.textPosition < text.size && vector.has(text.at(this.textPosition))) this.textPosition++;
    const bestOfVector = waiting.at(-1);
    const isTextLeft = this.textPosition < text.size;
    if (bestOfVector && (!isTextLeft || this.compare(bestOfVector, this.scored(text.at(this.textPosition))) < 0)) {
      waiting.pop();
      return bestOfVector.id;
    }
    return text.at(this.textPosition++);
  }

  private scored(id: number): Scored {
    return { id, score: this.score(id) };
  }

  /** Negative if `a` is the better. */
  private compare(a: Scored, b: Scored): number {
    return b.score - a.score || compare(this.iris.value(a.id) ?? null, this.iris.value(b.id) ?? null);
  }
}
