import type { TextIndexSpec } from "../link/searches.js";
import { memo } from "../memo.js";
import type { Run } from "../query/run.js";
import { grown } from "../relations/log.js";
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

/** Gives each term a number. Related layers share one, so it may hold terms that a layer lacks. */
class Vocabulary {
  readonly terms = new Map<string, number>();
  /** Saves stemming a word twice. */
  private readonly termsByWord = new Map<string, number>();

  constructor(readonly normalise: (word: string) => string) {}

  add(word: string): number {
    let term = this.termsByWord.get(word);
    if (term === undefined) {
      term = memo(this.terms, this.normalise(word), () => this.terms.size);
      this.termsByWord.set(word, term);
    }
    return term;
  }
}

/** A vocabulary is started afresh when it has this many more terms than twice those in use. */
const SPARE_TERMS = 4096;

/** Builds a text index. It keeps its progress, so that a run resumes where one that timed out stopped. */
class Indexer {
  private readonly vocabulary: Vocabulary;
  /** The terms of all the words read so far, in order. Document `d` has those from `offsets[d]` up to the next. */
  private stream: Int32Array = new Int32Array(1024);
  private readonly offsets: Int32Array;
  private documentsRead = 0;
  private termsInUse = 0;
  private index: TextIndex | undefined;

  /** `previous` has indexed a related layer. The documents that it has too are not split and stemmed again. */
  constructor(
    private readonly documents: Documents,
    stems: boolean,
    private previous: Indexer | undefined,
  ) {
    if (previous && previous.vocabulary.terms.size > 2 * previous.termsInUse + SPARE_TERMS) this.previous = undefined;
    this.vocabulary = this.previous?.vocabulary ?? new Vocabulary(stems ? stem : (word) => word);
    this.offsets = new Int32Array(documents.texts.length + 1);
  }

  finish(run: Run): TextIndex {
    if (this.index) return this.index;
    for (let fuel = run.poll(); this.documentsRead < this.documents.texts.length; ) {
      fuel -= 1 + this.read(this.documentsRead);
      this.documentsRead++;
      if (fuel <= 0) fuel = run.poll();
    }
    this.previous = undefined;
    this.stream = this.stream.slice(0, this.offsets[this.documentsRead]);
    this.index = this.invert();
    return this.index;
  }

  /** Returns the document's length. */
  private read(document: number): number {
    const text = this.documents.texts[document];
    const terms =
      this.previous?.termsOf(this.documents.ids[document], text) ??
      words(text).map((word) => this.vocabulary.add(word));
    const start = this.offsets[document];
    if (start + terms.length > this.stream.length) this.stream = grown(this.stream, 2 * (start + terms.length));
    this.stream.set(terms, start);
    this.offsets[document + 1] = start + terms.length;
    return terms.length;
  }

  private termsOf(id: number, text: string): Int32Array | undefined {
    const document = this.documents.numberOf(id);
    if (document < 0 || this.documents.texts[document] !== text) return undefined;
    return this.stream.subarray(this.offsets[document], this.offsets[document + 1]);
  }

  private invert(): TextIndex {
    const { stream, offsets } = this;
    const { terms, normalise } = this.vocabulary;
    const termCount = terms.size;
    const lengths = new Int32Array(this.documentsRead).map((_, document) => offsets[document + 1] - offsets[document]);
    const starts = new Int32Array(termCount + 1);
    const lastDocuments = new Int32Array(termCount).fill(-1);
    for (let document = 0, at = 0; document < lengths.length; document++) {
      for (; at < offsets[document + 1]; at++) {
        const term = stream[at];
        if (lastDocuments[term] !== document && starts[term + 1]++ === 0) this.termsInUse++;
        lastDocuments[term] = document;
      }
    }
    for (let term = 0; term < termCount; term++) starts[term + 1] += starts[term];
    const documents = new Int32Array(starts[termCount]);
    const counts = new Int32Array(documents.length);
    const ends = starts.slice();
    for (let document = 0, at = 0; document < lengths.length; document++) {
      for (; at < offsets[document + 1]; at++) {
        const term = stream[at];
        if (ends[term] === starts[term] || documents[ends[term] - 1] !== document) documents[ends[term]++] = document;
        counts[ends[term] - 1]++;
      }
    }
    const termOf = (word: string): number | undefined => {
      const term = terms.get(normalise(word));
      return term !== undefined && term < termCount && starts[term] < starts[term + 1] ? term : undefined;
    };
    return { termOf, starts, documents, counts, lengths, totalLength: stream.length };
  }
}

/** Keyed by `Documents` for their own indexer, and by a layer's lineage for the indexer that was used last. */
const cache = /* @__PURE__ */ new WeakMap<object, Map<string, Indexer>>();

export function textIndexOf(documents: Documents, { key, stems }: TextIndexSpec, lineage: object, run: Run): TextIndex {
  const name = `${stems} ${key}`;
  const [own, latest] = [documents, lineage].map((owner) => memo(cache, owner, () => new Map()));
  const indexer = memo(own, name, () => new Indexer(documents, stems, latest.get(name)));
  const index = indexer.finish(run);
  latest.set(name, indexer);
  return index;
}
