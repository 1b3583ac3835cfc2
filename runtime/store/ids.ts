// Lists of ids.

export const NO_IDS: Int32Array = /* @__PURE__ */ new Int32Array(0);

export function concatIds(lists: readonly ArrayLike<number>[]): Int32Array {
  const all = new Int32Array(lists.reduce((sum, list) => sum + list.length, 0));
  let at = 0;
  for (const list of lists) {
    all.set(list, at);
    at += list.length;
  }
  return all;
}

/** The ids that pass the test, in the same array if all do. The typed array's own `filter` is several times slower. */
export function filterIds(ids: Int32Array, test: (id: number, position: number) => boolean): Int32Array {
  const kept = new Int32Array(ids.length);
  let size = 0;
  for (let i = 0; i < ids.length; i++) if (test(ids[i], i)) kept[size++] = ids[i];
  return size === ids.length ? ids : kept.slice(0, size);
}

/** The ids of several ascending lists, ascending and each once. */
export function unionOf(lists: readonly ArrayLike<number>[]): Int32Array {
  const all = concatIds(lists);
  if (lists.length > 1) all.sort();
  return filterIds(all, (id, i) => i === 0 || id !== all[i - 1]);
}

export const shortest = (lists: readonly Int32Array[]): Int32Array =>
  lists.reduce((best, list) => (list.length < best.length ? list : best));

/** The first index below `length` that fails the test, which all before it pass. */
export function firstFailing(length: number, test: (index: number) => boolean): number {
  let low = 0;
  for (let high = length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (test(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
