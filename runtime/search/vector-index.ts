import { allOf, type Task } from "../calls/tasks.js";
import { memo } from "../memo.js";
import type { Embedder } from "../query/options.js";
import { Dictionary, UNKNOWN } from "../store/dictionary.js";
import { padded, squaredNorm, type Vectors } from "./distances.js";
import type { Documents } from "./documents.js";
import type { Model } from "./model.js";

/** Texts in one call of an embedder. Few enough for the hosted services' limits. */
const BATCH_SIZE = 64;

/** Vectors of texts that edits removed are cached: this many, plus a share of the number of documents. */
const MIN_SPARE = 1024;
const SPARE_SHARE = 1 / 4;

/** One embedder's vectors for a layer's documents. Each different text is embedded once. */
class VectorIndex implements Vectors {
  readonly numbers: Float32Array;
  readonly squaredNorms: Float64Array;
  private readonly texts = new Dictionary();
  /** By a text's id: the first document that has it, and 1 once it has its vector. */
  private readonly firstDocuments: Int32Array;
  private readonly isEmbedded: Uint8Array;
  /** For each document, the next with the same text, or -1. */
  private readonly nextDocuments: Int32Array;
  /** The vectors of texts that related layers have and this one lacks, oldest first. */
  private readonly spare = new Map<string, Float32Array>();
  /** Batches of texts' ids. */
  private readonly missing = new Set<number[]>();
  /** The answers that some run is waiting for, so that a run that overlaps it does not ask again. */
  private readonly awaited = new Map<number[], unknown>();

  /** Takes what it can from `previous`, the index of a related layer. */
  constructor(
    texts: readonly string[],
    private readonly dimensions: number,
    previous: VectorIndex | undefined,
  ) {
    this.numbers = new Float32Array(padded(texts.length) * dimensions);
    this.squaredNorms = new Float64Array(texts.length);
    const ids = texts.map((text) => this.texts.intern(text));
    this.firstDocuments = new Int32Array(this.texts.size).fill(-1);
    this.isEmbedded = new Uint8Array(this.texts.size);
    this.nextDocuments = new Int32Array(texts.length);
    for (let document = texts.length - 1; document >= 0; document--) {
      this.nextDocuments[document] = this.firstDocuments[ids[document]];
      this.firstDocuments[ids[document]] = document;
    }
    if (previous) this.inherit(previous);
    const lacking = [...this.isEmbedded.keys()].filter((id) => id > 0 && this.isEmbedded[id] === 0);
    for (let at = 0; at < lacking.length; at += BATCH_SIZE) this.missing.add(lacking.slice(at, at + BATCH_SIZE));
  }

  /** Embeds the batches that no run has finished yet. */
  *complete(model: Model): Task<void> {
    const batches = [...this.missing];
    yield* allOf(batches.length, (i) => this.embed(batches[i], model));
  }

  private inherit(previous: VectorIndex): void {
    const { dimensions, spare } = this;
    const capacity = MIN_SPARE + SPARE_SHARE * this.squaredNorms.length;
    const take = (text: string, vector: Float32Array, norm: number): void => {
      const id = this.texts.idOf(text);
      if (id !== UNKNOWN) this.store(id, vector, norm);
      else spare.set(text, vector.slice());
    };
    for (const [text, vector] of previous.spare) take(text, vector, squaredNorm(vector));
    previous.spare.clear();
    for (let id = 1; id < previous.isEmbedded.length; id++) {
      if (previous.isEmbedded[id] === 0) continue;
      const document = previous.firstDocuments[id];
      const vector = previous.numbers.subarray(document * dimensions, (document + 1) * dimensions);
      take(String(previous.texts.value(id)), vector, previous.squaredNorms[document]);
    }
    const most = Math.max(capacity, previous.squaredNorms.length - this.squaredNorms.length);
    for (const text of spare.keys()) if (spare.size > most) spare.delete(text);
  }

  private *embed(batch: number[], model: Model): Task<void> {
    if (!this.missing.has(batch)) return;
    const { dimensions } = this;
    const texts = batch.map((id) => String(this.texts.value(id)));
    const ask = (): unknown => memo(this.awaited, batch, () => model.embedder(texts));
    try {
      const vectors = yield* model.vectors(batch.length, ask);
      batch.forEach((id, i) => {
        const vector = vectors.subarray(i * dimensions, (i + 1) * dimensions);
        this.store(id, vector, squaredNorm(vector));
      });
      this.missing.delete(batch);
    } finally {
      // After a time-out too: an answer that never comes must not hold up later runs.
      this.awaited.delete(batch);
    }
  }

  private store(id: number, vector: Float32Array, norm: number): void {
    for (let document = this.firstDocuments[id]; document >= 0; document = this.nextDocuments[document]) {
      this.numbers.set(vector, document * this.dimensions);
      this.squaredNorms[document] = norm;
    }
    this.isEmbedded[id] = 1;
  }
}

/** Keyed by `Documents` for their own index, and by a layer's lineage for the index that was made last. */
const cache = /* @__PURE__ */ new WeakMap<object, WeakMap<Embedder, Map<string, VectorIndex>>>();

/** The documents' vectors, which are cache for as long as both the layer and the embedder live. */
export function* vectorsOf(documents: Documents, model: Model, lineage: object): Task<Vectors> {
  const { key, dimensions } = model.spec;
  const name = `${dimensions} ${key}`;
  const [own, latest] = [documents, lineage].map((owner) => {
    const byEmbedder = memo(cache, owner, () => new WeakMap());
    return memo(byEmbedder, model.embedder, () => new Map());
  });
  const index = memo(own, name, () => {
    const made = new VectorIndex(documents.texts, dimensions, latest.get(name));
    latest.set(name, made);
    return made;
  });
  yield* index.complete(model);
  return index;
}
