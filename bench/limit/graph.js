// The WordNet and graph workloads by hand. Each takes the store and returns the prepared query.
import { ANIMAL, DOG } from "../workloads.js";
import { closure, reacher, sameGeneration } from "./fixpoints.js";
import { pairRelation } from "./relations.js";
import { extent } from "./store.js";

const HYPERNYM = "urn:wn:hypernym";
const EDGE = "urn:graph:edge";

const counted =
  (fixpoint, property) =>
  ({ n, columns }) => {
    const relation = pairRelation(n);
    return () => [{ n: fixpoint(n, columns.get(property).forward, relation.clear()).size }];
  };
export const tc_wordnet = counted(closure, HYPERNYM);
export const tc_random = counted(closure, EDGE);
export const tc_chain = counted(closure, EDGE);
export const same_gen = counted(sameGeneration, EDGE);

export function tc_wordnet_rows({ n, iris, columns }) {
  const relation = pairRelation(n);
  return () => {
    const { size, pairs } = closure(n, columns.get(HYPERNYM).forward, relation.clear());
    const rows = new Array(size);
    for (let i = 0; i < size; i++) rows[i] = { a: iris[pairs[2 * i]], b: iris[pairs[2 * i + 1]] };
    return rows;
  };
}

const bound =
  (iri, direction) =>
  ({ n, ids, iris, columns }) => {
    const { reach, found } = reacher(n, columns.get(HYPERNYM)[direction]);
    const lemma = columns.get("urn:wn:lemma").values;
    return () => {
      const source = ids.get(iri);
      const size = source === undefined ? 0 : reach(source);
      const rows = [];
      for (let i = 0; i < size; i++) {
        const s = found[i];
        if (lemma[s] !== undefined) rows.push({ iri: iris[s], lemma: lemma[s] });
      }
      return rows;
    };
  };
export const ancestors = bound(DOG, "forward");
export const descendants = bound(ANIMAL, "backward");

export function anti_wordnet(store) {
  const { iris, columns } = store;
  const nouns = extent(store, "urn:wn:Noun");
  const lemma = columns.get("urn:wn:lemma").values;
  const { start } = columns.get(HYPERNYM).backward;
  return () => {
    const rows = [];
    for (let i = 0; i < nouns.length; i++) {
      const s = nouns[i];
      if (start[s] === start[s + 1] && lemma[s] !== undefined) rows.push({ iri: iris[s], lemma: lemma[s] });
    }
    return rows;
  };
}

/** Nested loops. The test edge(a, c) has `a` fixed by the outer loop, so a's targets are marked once per a. */
export function triangles({ n, columns }) {
  const { start, to } = columns.get(EDGE).forward;
  return () => {
    const mark = new Int32Array(n).fill(-1);
    let count = 0;
    for (let a = 0; a < n; a++) {
      const first = start[a],
        last = start[a + 1];
      for (let e = first; e < last; e++) mark[to[e]] = a;
      for (let e = first; e < last; e++) {
        const b = to[e];
        for (let f = start[b], end = start[b + 1]; f < end; f++) if (mark[to[f]] === a) count++;
      }
    }
    return [{ n: count }];
  };
}
