import { callOut, type Task } from "../calls/tasks.js";
import { diagnostic, EigenQLError, failure, quote, type Span } from "../errors.js";
import type { VectorIndexSpec } from "../link/searches.js";
import type { Embedder } from "../query/options.js";
import type { Run } from "../query/run.js";

const isArrayLike = (value: unknown): value is ArrayLike<unknown> =>
  typeof value === "object" && value !== null && "length" in value;

/** The caller's embedder for one `~`. Nothing that it returns is trusted. */
export class Model {
  readonly embedder: Embedder;

  constructor(
    readonly spec: VectorIndexSpec,
    private readonly at: Span,
    run: Run,
  ) {
    const embedders = run.options.embedders ?? {};
    if (!Object.hasOwn(embedders, spec.model) || typeof embedders[spec.model] !== "function") {
      throw failure("evaluation", "embedder_missing", `No embedder was given for ${quote(spec.model)}.`, at);
    }
    this.embedder = embedders[spec.model];
  }

  /** The `count` vectors that `invoke` gets from the embedder, end to end. */
  *vectors(count: number, invoke: () => unknown): Task<Float32Array> {
    const { dimensions } = this.spec;
    const fail = (cause: unknown): EigenQLError =>
      this.failed(cause instanceof Error ? `threw ${quote(cause.message)}` : "threw", { cause });
    const answer = yield* callOut(invoke, fail, this.at);
    if (!Array.isArray(answer)) throw this.failed("returned no array");
    if (answer.length !== count) throw this.failed(`returned ${answer.length} vectors instead of ${count}`);

    const vectors = Array.from(answer, (vector: unknown) => {
      if (!isArrayLike(vector)) throw this.failed("returned something that is no vector");
      if (vector.length === dimensions) return vector;
      throw this.failed(`returned a vector of ${vector.length} numbers instead of ${dimensions}`);
    });
    const numbers = new Float32Array(count * dimensions);
    for (let i = 0; i < count; i++) this.copy(vectors[i], numbers, i * dimensions);
    return numbers;
  }

  private copy(vector: ArrayLike<unknown>, target: Float32Array, offset: number): void {
    for (let i = 0; i < vector.length; i++) {
      const value = vector[i];
      if (typeof value !== "number" || !Number.isFinite(Math.fround(value))) {
        throw this.failed("returned a value that is no finite 32-bit float");
      }
      target[offset + i] = value;
    }
  }

  private failed(what: string, options?: { cause: unknown }): EigenQLError {
    const message = `The embedder for ${quote(this.spec.model)} ${what}.`;
    return new EigenQLError([diagnostic("evaluation", "embedder_failed", message, this.at)], options);
  }
}
