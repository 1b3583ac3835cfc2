/**
 * The indexes of some scores, highest score first and then lowest index. It is a quicksort that partitions only
 * the range that a look-up falls in: a few look-ups take linear time, and all of them no more than one sort.
 */
export class LazyOrder {
  /** The index at each position. */
  private readonly indexes: Int32Array;
  /** The position of each index. */
  private readonly positions: Int32Array;
  /** 1 where a position is final. Nothing moves across such a position. */
  private readonly settled: Uint8Array;

  constructor(private readonly scores: Float64Array) {
    this.indexes = new Int32Array(scores.length);
    for (let i = 0; i < scores.length; i++) this.indexes[i] = i;
    this.positions = this.indexes.slice();
    this.settled = new Uint8Array(scores.length);
  }

  at(position: number): number {
    while (this.settled[position] === 0) this.partitionAround(position);
    return this.indexes[position];
  }

  positionOf(index: number): number {
    while (this.settled[this.positions[index]] === 0) this.partitionAround(this.positions[index]);
    return this.positions[index];
  }

  /** The first `count` indexes, ascending. */
  first(count: number): Int32Array {
    this.at(count - 1);
    return this.indexes.slice(0, count).sort();
  }

  private partitionAround(position: number): void {
    const { scores, indexes, settled } = this;
    let start = position;
    let last = position;
    while (start > 0 && settled[start - 1] === 0) start--;
    while (last + 1 < settled.length && settled[last + 1] === 0) last++;

    // A random pivot keeps any input from being slow. The order is total, so the answers do not depend on it.
    this.swap(start + Math.floor(Math.random() * (last - start + 1)), last);
    const pivot = indexes[last];
    const pivotScore = scores[pivot];
    let end = start;
    for (let at = start; at < last; at++) {
      const score = scores[indexes[at]];
      if (score > pivotScore || (score === pivotScore && indexes[at] < pivot)) this.swap(at, end++);
    }
    this.swap(end, last);
    settled[end] = 1;
  }

  private swap(a: number, b: number): void {
    const { indexes, positions } = this;
    const index = indexes[a];
    indexes[a] = indexes[b];
    indexes[b] = index;
    positions[indexes[a]] = a;
    positions[index] = b;
  }
}
