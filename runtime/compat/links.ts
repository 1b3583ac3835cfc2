// The indexes that modules of `abi/1` read. Their arrays are indexed by id.

/**
 * Pairs of ids, grouped by one side: the partners of `key` are `to[start[key]]` up to `to[start[key + 1]]`, for
 * any key below `limit`. They keep the order of the pairs, and that is by subject.
 */
export class Index {
  readonly start: Int32Array;
  /** Never less than the number of nodes, so that a node needs no check. */
  readonly limit: number;
  /** The number of pairs. */
  readonly size: number;
  /** The number of keys that have a partner. */
  readonly keyCount: number = 0;
  private partners: Int32Array | undefined;

  constructor(
    private readonly pairKeys: Int32Array,
    private readonly pairPartners: Int32Array,
    nodeCount: number,
  ) {
    let limit = nodeCount;
    for (let i = 0; i < pairKeys.length; i++) if (pairKeys[i] >= limit) limit = pairKeys[i] + 1;
    const start = new Int32Array(limit + 1);
    for (let i = 0; i < pairKeys.length; i++) if (start[pairKeys[i] + 1]++ === 0) this.keyCount++;
    for (let key = 0; key < limit; key++) start[key + 1] += start[key];
    this.start = start;
    this.limit = limit;
    this.size = pairKeys.length;
  }

  /** Built apart from `start`, which is all that choosing a plan needs. */
  get to(): Int32Array {
    this.partners ??= this.groupPartners();
    return this.partners;
  }

  /** The number of partners of `key`. */
  degree(key: number): number {
    return key < this.limit ? this.start[key + 1] - this.start[key] : 0;
  }

  /** How often the pair is there. Only for a backward index, whose partners are subjects and so ascend. */
  count(key: number, subject: number): number {
    if (key >= this.limit) return 0;
    const { start, to } = this;
    const end = start[key + 1];
    let low = start[key];
    for (let high = end; low < high; ) {
      const middle = (low + high) >>> 1;
      if (to[middle] < subject) low = middle + 1;
      else high = middle;
    }
    let past = low;
    while (past < end && to[past] === subject) past++;
    return past - low;
  }

  /** The mean number of partners of the given keys, or of all keys that have one. */
  fanout(keys?: Int32Array): number {
    if (keys === undefined) return this.size / (this.keyCount || 1);
    let partners = 0;
    for (let i = 0; i < keys.length; i++) partners += this.degree(keys[i]);
    return partners / (keys.length || 1);
  }

  private groupPartners(): Int32Array {
    const { pairKeys, pairPartners } = this;
    const next = this.start.slice();
    const to = new Int32Array(pairKeys.length);
    for (let i = 0; i < pairKeys.length; i++) to[next[pairKeys[i]]++] = pairPartners[i];
    return to;
  }
}

/** Pairs of a subject and a target, in ascending order of subject, indexed both ways on demand. */
export class Links {
  private bySubject: Index | undefined;
  private byTarget: Index | undefined;
  private withoutRepeats: Links | undefined;

  constructor(
    readonly subjects: Int32Array,
    readonly targets: Int32Array,
    private readonly nodeCount: number,
  ) {}

  get forward(): Index {
    this.bySubject ??= new Index(this.subjects, this.targets, this.nodeCount);
    return this.bySubject;
  }

  get backward(): Index {
    this.byTarget ??= new Index(this.targets, this.subjects, this.nodeCount);
    return this.byTarget;
  }

  /** Each pair once. */
  get distinct(): Links {
    this.withoutRepeats ??= this.dropRepeats();
    return this.withoutRepeats;
  }

  private dropRepeats(): Links {
    const subjects = this.subjects.slice();
    const targets = this.targets.slice();
    const lastSubject = new Int32Array(this.backward.limit);
    let size = 0;
    for (let i = 0; i < subjects.length; i++) {
      if (lastSubject[targets[i]] === subjects[i]) continue;
      lastSubject[targets[i]] = subjects[i];
      subjects[size] = subjects[i];
      targets[size++] = targets[i];
    }
    return size === subjects.length ? this : new Links(subjects.slice(0, size), targets.slice(0, size), this.nodeCount);
  }
}

/** The partners of one key at a time, spread over an array, so that a cyclic join tests its closing link with one load. */
export class Marks {
  private counts: Int32Array | undefined;
  private key = 0;

  constructor(private readonly idCount: number) {}

  /** Returns how often each id is a partner of `key`. Always pass the same index. */
  of(index: Index, key: number): Int32Array {
    this.counts ??= new Int32Array(this.idCount);
    if (key !== this.key) {
      this.count(this.counts, index, this.key, -1);
      this.count(this.counts, index, key, 1);
      this.key = key;
    }
    return this.counts;
  }

  private count(counts: Int32Array, { start, to, limit }: Index, key: number, change: number): void {
    if (key < limit) for (let i = start[key], end = start[key + 1]; i < end; i++) counts[to[i]] += change;
  }
}

/** The share of `ids` at which the mask has a 1. */
export function share(mask: Uint8Array, ids: Int32Array): number {
  let count = 0;
  for (let i = 0; i < ids.length; i++) if (ids[i] < mask.length) count += mask[ids[i]];
  return count / (ids.length || 1);
}
