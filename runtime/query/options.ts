import type { Layer } from "../layer.js";
import type { Embedded, Value } from "../values.js";

/** Under `query.async`, the caller's code may return a promise. */
type Awaitable<T> = T | PromiseLike<T>;

export interface InstitutionContext {
  /** The IRI of the institution that is called. */
  readonly institution: string;
  /** The layer that the query runs on. */
  readonly layer: Layer;
  /** The run's `signal`, to pass on to requests. */
  readonly signal: AbortSignal | undefined;
}

/** An institution's code. It needs only the methods that the layer's declarations lead to. */
export interface Institution {
  /** Answers a `FIBER` clause or a decidable call. */
  query?(handler: string, input: Embedded, context: InstitutionContext): Awaitable<object>;
  /** Takes a payload out of a resource, at the start of a coercion. */
  extract?(procedure: string, resource: Embedded, context: InstitutionContext): unknown;
  /** Makes a resource of a payload, at the end of a coercion. */
  reify?(procedure: string, payload: unknown, context: InstitutionContext): Awaitable<object>;
}

/** Transforms a coercion's payload. Taken from a method, so that a component may declare its payload's type. */
export type Component = { transform(payload: unknown): unknown }["transform"];

/** Gives one vector for each text. */
export type Embedder = (texts: string[]) => Awaitable<readonly ArrayLike<number>[]>;

/** The caller's code, each keyed by IRI. */
export interface Host {
  readonly institutions?: Readonly<Record<string, Institution>>;
  readonly components?: Readonly<Record<string, Component>>;
  readonly embedders?: Readonly<Record<string, Embedder>>;
}

export interface QueryOptions extends Host {
  /** The most rows or groups held at once; 10 million by default. */
  readonly maxRows?: number;
  /** The most derived tuples; 200 million by default. */
  readonly maxFacts?: number;
  readonly timeoutMs?: number;
  readonly signal?: AbortSignal;
  /** How many of a `FIBER`'s calls, or of an embedder's batches, `query.async` keeps open at once; 1 by default. */
  readonly concurrency?: number;
}

export type Params = Readonly<Record<string, Value | undefined>>;
