const SMALL = 24;

function insertionSort(codes: Float64Array, items: Int32Array, from: number, to: number): void {
  for (let i = from + 1; i < to; i++) {
    const code = codes[i];
    const item = items[i];
    let at = i;
    for (; at > from && codes[at - 1] > code; at--) {
      codes[at] = codes[at - 1];
      items[at] = items[at - 1];
    }
    codes[at] = code;
    items[at] = item;
  }
}

/**
 * Sorts `codes`, and `items` along with them, keeping ties in their order. Codes are finite or `Infinity`. Each pass
 * spreads them over buckets by their place between the least and the greatest, so it compares almost nothing. Only
 * the positions from `offset` up to `end`, and their ties, are sure to be in order; the rest are on the right side.
 * It recurses on the part from `from` up to `to`.
 */
export function bucketSort(
  codes: Float64Array,
  items: Int32Array,
  offset = 0,
  end = codes.length,
  from = 0,
  to = codes.length,
): void {
  const size = to - from;
  if (size <= SMALL) {
    insertionSort(codes, items, from, to);
    return;
  }
  let least = Infinity;
  let greatest = -Infinity;
  let isSorted = true;
  for (let i = from; i < to; i++) {
    const code = codes[i];
    if (code < least) least = code;
    if (code > greatest && code !== Infinity) greatest = code;
    if (i > from && code < codes[i - 1]) isSorted = false;
  }
  if (isSorted) return;
  // Halved where the difference would overflow.
  const scale = greatest - least === Infinity ? 0.5 : 1;
  const range = greatest * scale - least * scale || 1;
  const last = Math.min(size >> 1, 8 * (end - offset) < size ? 2 ** 10 : 2 ** 16);
  const buckets = new Int32Array(size);
  const starts = new Int32Array(last + 2);
  for (let i = 0; i < size; i++) {
    const code = codes[from + i];
    buckets[i] = code === Infinity ? last : ((code * scale - least * scale) / range) * (last - 1);
    starts[buckets[i] + 1]++;
  }
  starts[0] = from;
  for (let bucket = 0; bucket <= last; bucket++) starts[bucket + 1] += starts[bucket];
  const [oldCodes, oldItems] = [codes.slice(from, to), items.slice(from, to)];
  for (let i = 0; i < size; i++) {
    const at = starts[buckets[i]]++;
    codes[at] = oldCodes[i];
    items[at] = oldItems[i];
  }
  for (let bucket = 0, start = from; bucket <= last; start = starts[bucket++])
    if (starts[bucket] - start > 1 && starts[bucket] > offset && start < end)
      bucketSort(codes, items, offset, end, start, starts[bucket]);
}
