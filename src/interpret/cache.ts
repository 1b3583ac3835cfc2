/** About how many bytes one cache may keep. */
const CAPACITY = 2 ** 25;
const ENTRY_BYTES = 128;

/** Remembers results by key, and forgets them all when they grow too large. */
export class Cache<T> {
  private readonly entries = new Map<string, { result: T }>();
  private bytes = 0;

  constructor(private readonly sizeOf: (result: T) => number) {}

  get(key: string, compute: () => T): T {
    const known = this.entries.get(key);
    if (known) return known.result;
    const result = compute();
    if (this.bytes > CAPACITY) {
      this.entries.clear();
      this.bytes = 0;
    }
    this.entries.set(key, { result });
    this.bytes += ENTRY_BYTES + key.length + this.sizeOf(result);
    return result;
  }
}
