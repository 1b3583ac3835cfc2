import { memo } from "../memo.js";
import { compareStrings } from "../order.js";
import type { Store } from "../store/store.js";

/** The top-level resources with a string under one key. They are numbered by IRI, so a tie goes to the lower number. */
export interface Documents {
  /** Each document's id in the store. */
  readonly ids: Int32Array;
  readonly texts: readonly string[];
  /** Each node's document, or -1. */
  readonly numbers: Int32Array;
}

function collect(store: Store, key: string): Documents {
  const { subjects, values } = store.table(undefined, false).key(key);
  const found: { id: number; iri: string; text: string }[] = [];
  for (const id of subjects) {
    const iri = store.graph.dictionary.values[id];
    const text = values[id];
    if (typeof iri === "string" && typeof text === "string") found.push({ id, iri, text });
  }
  found.sort((a, b) => compareStrings(a.iri, b.iri));

  const ids = new Int32Array(found.map(({ id }) => id));
  const numbers = new Int32Array(values.length).fill(-1);
  for (let document = 0; document < ids.length; document++) numbers[ids[document]] = document;
  return { ids, texts: found.map(({ text }) => text), numbers };
}

const kept = /* @__PURE__ */ new WeakMap<Store, Map<string, Documents>>();

export function documentsOf(store: Store, key: string): Documents {
  const byKey = memo(kept, store, () => new Map());
  return memo(byKey, key, () => collect(store, key));
}
