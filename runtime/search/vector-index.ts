import { allOf, type Task } from "../calls/tasks.js";
import { memo } from "../memo.js";
import type { Embedder } from "../query/options.js";
import { padded, squaredNorm, type Vectors } from "./distances.js";
import type { Documents } from "./documents.js";
import type { Model } from "./model.js";

/** Texts in one call of an embedder. Few enough for the hosted services' limits. */
const BATCH_SIZE = 64;

/** One embedder's vectors for a layer's documents. A batch is known by its first document. */
class VectorIndex implements Vectors {
  readonly numbers: Float32Array;
  readonly squaredNorms: Float64Array;
  private readonly missing = new Set<number>();
  /** The answers that some run is waiting for, so that a run that overlaps it does not ask again. */
  private readonly awaited = new Map<number, unknown>();

  constructor(
    private readonly texts: readonly string[],
    private readonly dimensions: number,
  ) {
    this.numbers = new Float32Array(padded(texts.length) * dimensions);
    this.squaredNorms = new Float64Array(texts.length);
    for (let batch = 0; batch < texts.length; batch += BATCH_SIZE) this.missing.add(batch);
  }

  /** Embeds the batches that no run has finished yet. */
  *complete(model: Model): Task<void> {
    const batches = [...this.missing];
    yield* allOf(batches.length, (i) => this.embed(batches[i], model));
  }

  private *embed(batch: number, model: Model): Task<void> {
    if (!this.missing.has(batch)) return;
    const texts = this.texts.slice(batch, batch + BATCH_SIZE);
    const ask = (): unknown => memo(this.awaited, batch, () => model.embedder(texts));
    try {
      this.store(batch, yield* model.vectors(texts.length, ask));
    } finally {
      // After a time-out too: an answer that never comes must not hold up later runs.
      this.awaited.delete(batch);
    }
  }

  private store(batch: number, vectors: Float32Array): void {
    const { dimensions } = this;
    this.numbers.set(vectors, batch * dimensions);
    for (let offset = 0, document = batch; offset < vectors.length; offset += dimensions) {
      this.squaredNorms[document++] = squaredNorm(vectors.subarray(offset, offset + dimensions));
    }
    this.missing.delete(batch);
  }
}

const kept = /* @__PURE__ */ new WeakMap<Documents, WeakMap<Embedder, Map<number, VectorIndex>>>();

/** The documents' vectors, which are kept for as long as both the layer and the embedder live. */
export function* vectorsOf(documents: Documents, model: Model): Task<Vectors> {
  const { dimensions } = model.spec;
  const byEmbedder = memo(kept, documents, () => new WeakMap());
  const byDimensions = memo(byEmbedder, model.embedder, () => new Map());
  const index = memo(byDimensions, dimensions, () => new VectorIndex(documents.texts, dimensions));
  yield* index.complete(model);
  return index;
}
