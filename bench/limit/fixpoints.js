// Semi-naive loops as a compiler would emit them. For a linear rule the unread end of the log is the delta.

/** tc(a, b) :- edge(a, b).  tc(a, c) :- tc(a, b), edge(b, c). */
export function closure(n, { start, to }, tc) {
  for (let a = 0; a < n; a++) for (let e = start[a], end = start[a + 1]; e < end; e++) tc.add(a, to[e]);
  for (let i = 0; i < tc.size; i++) {
    const a = tc.pairs[2 * i],
      b = tc.pairs[2 * i + 1];
    for (let e = start[b], end = start[b + 1]; e < end; e++) tc.add(a, to[e]);
  }
  return tc;
}

/** sg(x, y) :- edge(p, x), edge(p, y), x != y.  sg(x, y) :- sg(a, b), edge(a, x), edge(b, y). */
export function sameGeneration(n, { start, to }, sg) {
  for (let p = 0; p < n; p++) {
    for (let l = start[p], end = start[p + 1]; l < end; l++) {
      for (let r = start[p]; r < end; r++) if (to[l] !== to[r]) sg.add(to[l], to[r]);
    }
  }
  for (let i = 0; i < sg.size; i++) {
    const a = sg.pairs[2 * i],
      b = sg.pairs[2 * i + 1];
    for (let l = start[a], lEnd = start[a + 1]; l < lEnd; l++) {
      for (let r = start[b], rEnd = start[b + 1]; r < rEnd; r++) sg.add(to[l], to[r]);
    }
  }
  return sg;
}

/**
 * The closure with its first column bound: r(b) :- edge(source, b).  r(c) :- r(b), edge(b, c).
 * The returned function leaves r in `found` and returns its size. Stamps make clearing between calls free.
 */
export function reacher(n, { start, to }) {
  const seen = new Int32Array(n);
  const found = new Int32Array(n);
  let stamps = 0;
  const reach = (source) => {
    const stamp = ++stamps;
    let size = 0;
    for (let i = -1; i < size; i++) {
      const b = i < 0 ? source : found[i];
      for (let e = start[b], end = start[b + 1]; e < end; e++) {
        const c = to[e];
        if (seen[c] !== stamp) {
          seen[c] = stamp;
          found[size++] = c;
        }
      }
    }
    return size;
  };
  return { reach, found };
}
