/** Half of V8's limit on a Map's entries. */
const SHARD_SIZE = 2 ** 23;

/** A map that is not bound by V8's limit on a Map's entries. It keeps the order of insertion. */
export class LargeMap<K, V> {
  private readonly shards = [new Map<K, V>()];

  get(key: K): V | undefined {
    for (const shard of this.shards) {
      const value = shard.get(key);
      if (value !== undefined) return value;
    }
    return undefined;
  }

  set(key: K, value: V): void {
    for (const shard of this.shards) {
      if (shard.size < SHARD_SIZE || shard.has(key)) {
        shard.set(key, value);
        return;
      }
    }
    this.shards.push(new Map([[key, value]]));
  }

  *[Symbol.iterator](): Iterator<[K, V]> {
    for (const shard of this.shards) yield* shard;
  }
}
