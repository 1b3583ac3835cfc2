import { memo } from "../memo.js";
import { compareStrings } from "../order.js";
import type { Column } from "../store/column.js";
import type { Dictionary } from "../store/dictionary.js";
import { PatchedColumn } from "../store/patched.js";
import type { Slots } from "../store/slots.js";
import type { Store } from "../store/store.js";
import type { Value } from "../values.js";

/** The top-level resources with a string under one key. They are numbered by IRI, so a tie goes to the lower number. */
export class Documents {
  /** Each document's id in the store. */
  readonly ids: Int32Array;
  /** Each slot's document, or -1. */
  private readonly numbers: Int32Array;

  constructor(
    ids: readonly number[],
    readonly texts: readonly string[],
    private readonly slots: Slots,
  ) {
    this.ids = new Int32Array(ids);
    this.numbers = new Int32Array(slots.size).fill(-1);
    for (let document = 0; document < ids.length; document++) this.numbers[slots.of(ids[document])] = document;
  }

  /** The node's document, or -1. */
  numberOf(id: number): number {
    return this.numbers[this.slots.of(id)];
  }
}

interface Entry {
  readonly id: number;
  readonly iri: string;
  readonly text: string;
}

function sortedEntries(values: Iterable<readonly [number, Value | undefined]>, dictionary: Dictionary): Entry[] {
  const entries: Entry[] = [];
  for (const [id, text] of values) {
    if (typeof text === "string") entries.push({ id, iri: String(dictionary.value(id)), text });
  }
  return entries.sort((a, b) => compareStrings(a.iri, b.iri));
}

function collect(column: Column, dictionary: Dictionary): Documents {
  const { subjects, slots, values } = column;
  const entries = sortedEntries(
    Array.from(subjects, (id) => [id, values[slots.of(id)]] as const),
    dictionary,
  );
  return new Documents(
    entries.map(({ id }) => id),
    entries.map(({ text }) => text),
    slots,
  );
}

/** Merges the changes into the documents from before the edits, which are sorted already. */
function patch(column: PatchedColumn, dictionary: Dictionary): Documents {
  const before = documentsIn(column.base, dictionary);
  const changes = column.allChanges();
  const ids: number[] = [];
  const texts: string[] = [];
  let done = 0;
  const keepUpTo = (end: number): void => {
    for (; done < end; done++) {
      if (changes.has(before.ids[done])) continue;
      ids.push(before.ids[done]);
      texts.push(before.texts[done]);
    }
  };
  for (const { id, iri, text } of sortedEntries(changes, dictionary)) {
    let low = done;
    for (let high = before.ids.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (compareStrings(String(dictionary.value(before.ids[middle])), iri) < 0) low = middle + 1;
      else high = middle;
    }
    keepUpTo(low);
    ids.push(id);
    texts.push(text);
  }
  keepUpTo(before.ids.length);
  return new Documents(ids, texts, column.slots);
}

const cache = /* @__PURE__ */ new WeakMap<Column, Documents>();

const documentsIn = (column: Column, dictionary: Dictionary): Documents =>
  memo(cache, column, () =>
    column instanceof PatchedColumn ? patch(column, dictionary) : collect(column, dictionary),
  );

/** Layers whose edits leave the key's values alone have the same documents, and so the same indexes. */
export const documentsOf = (store: Store, key: string): Documents =>
  documentsIn(store.column({ withEmbedded: false, keys: [key] }), store.dictionary);
