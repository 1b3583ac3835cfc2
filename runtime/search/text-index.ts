import { memo } from "../memo.js";
import type { Run } from "../query/run.js";
import type { Documents } from "./documents.js";
import { stem } from "./stem.js";
import { words } from "./words.js";

/** An inverted index. The postings of term `t` are at the positions from `starts[t]` up to `starts[t + 1]`. */
export interface TextIndex {
  /** A lower-case word's term, if some document has it. */
  termOf(word: string): number | undefined;
  readonly starts: Int32Array;
  /** Each posting's document, ascending within a term. */
  readonly documents: Int32Array;
  /** How often each posting's term is in its document. */
  readonly counts: Int32Array;
  /** The number of words in each document. */
  readonly lengths: Int32Array;
  readonly totalLength: number;
}

/** Builds a text index. It keeps its progress, so that runs with a short time limit get there in the end. */
class Indexer {
  private readonly terms = new Map<string, number>();
  /** Saves stemming a word twice. */
  private readonly termsByWord = new Map<string, number>();
  /** The terms of all the words read so far, in order. */
  private readonly stream: number[] = [];
  private readonly lengths: Int32Array;
  /** For each term, the number of documents that have it, and the last of them. */
  private readonly frequencies: number[] = [];
  private readonly lastDocuments: number[] = [];
  private documentsRead = 0;

  constructor(
    private readonly texts: readonly string[],
    private readonly normalise: (word: string) => string,
  ) {
    this.lengths = new Int32Array(texts.length);
  }

  finish(run: Run): TextIndex {
    for (let fuel = run.poll(); this.documentsRead < this.texts.length; ) {
      fuel -= 1 + this.read(this.documentsRead);
      this.documentsRead++;
      if (fuel <= 0) fuel = run.poll();
    }
    return this.invert();
  }

  /** Returns the document's length. */
  private read(document: number): number {
    const found = words(this.texts[document]);
    for (const word of found) {
      const term = this.termsByWord.get(word) ?? this.learn(word);
      this.stream.push(term);
      if (this.lastDocuments[term] !== document) this.frequencies[term]++;
      this.lastDocuments[term] = document;
    }
    this.lengths[document] = found.length;
    return found.length;
  }

  private learn(word: string): number {
    const term = memo(this.terms, this.normalise(word), () => {
      this.lastDocuments.push(-1);
      return this.frequencies.push(0) - 1;
    });
    this.termsByWord.set(word, term);
    return term;
  }

  private invert(): TextIndex {
    const { terms, normalise, stream, lengths, frequencies } = this;
    const starts = new Int32Array(terms.size + 1);
    for (let term = 0; term < terms.size; term++) starts[term + 1] = starts[term] + frequencies[term];
    const documents = new Int32Array(starts[terms.size]);
    const counts = new Int32Array(documents.length);
    const ends = starts.slice();
    for (let document = 0, at = 0; document < lengths.length; document++) {
      for (const end = at + lengths[document]; at < end; at++) {
        const term = stream[at];
        if (ends[term] === starts[term] || documents[ends[term] - 1] !== document) documents[ends[term]++] = document;
        counts[ends[term] - 1]++;
      }
    }
    const termOf = (word: string): number | undefined => terms.get(normalise(word));
    return { termOf, starts, documents, counts, lengths, totalLength: stream.length };
  }
}

const kept = /* @__PURE__ */ new WeakMap<Documents, Map<boolean, Indexer | TextIndex>>();

export function textIndexOf(documents: Documents, stems: boolean, run: Run): TextIndex {
  const byAnalyzer = memo(kept, documents, () => new Map());
  const entry = memo(byAnalyzer, stems, () => new Indexer(documents.texts, stems ? stem : (word) => word));
  if (!(entry instanceof Indexer)) return entry;
  const index = entry.finish(run);
  byAnalyzer.set(stems, index);
  return index;
}
