import { diagnostic, EigenQLError, failure, inFile } from "../errors.js";
import { Layer } from "../layer.js";
import { Findings } from "../link/findings.js";
import { link } from "../link/link.js";
import type { Description, ParameterValues } from "./description.js";
import type { Run } from "./run.js";
import { View } from "./view.js";

/** The outer function runs once for each layer, and the inner one for each call. */
export type Program<T> = (layer: View) => (params: ParameterValues, run: Run) => T;

/** A program bound to a layer. It owns scratch buffers, so it serves one run at a time. */
export interface Instance<T> {
  readonly view: View;
  readonly execute: (params: ParameterValues, run: Run) => T;
  busy: boolean;
}

/** A run's error, placed in the query's file. */
export function placed(error: unknown, file: string | undefined): unknown {
  if (error instanceof RangeError) {
    const message = `The query is past a limit of the JavaScript engine: ${error.message}.`;
    return new EigenQLError(inFile([diagnostic("evaluation", "limit_exceeded", message)], file), { cause: error });
  }
  if (!(error instanceof EigenQLError) || file === undefined) return error;
  return new EigenQLError(inFile(error.diagnostics, file), "cause" in error ? { cause: error.cause } : undefined);
}

/** Keeps one instance for each layer. A run that finds it busy, by re-entry or interleaving, gets its own. */
export class Instances<T> {
  constructor(
    private readonly description: Description,
    private readonly program: Program<T>,
  ) {}

  /** The caller clears `busy` when it is done. */
  take(layer: Layer): Instance<T> {
    if (!(layer instanceof Layer)) {
      const help = "Make one with `Layer.from` or `Layer.parse`, from the same copy of eigenql as the query.";
      throw failure("evaluation", "invalid_argument", "A query's first argument must be a Layer.", undefined, help);
    }
    const bound = layer.bound<Instance<T>>();
    const last = bound.get(this);
    const kept = last?.view.store.dictionary.isRetired ? undefined : last;
    if (kept !== undefined && !kept.busy) {
      kept.busy = true;
      return kept;
    }
    const view = kept?.view ?? this.#link(layer);
    const instance = { view, execute: this.program(view), busy: true };
    if (kept === undefined) bound.set(this, instance);
    return instance;
  }

  /** What a run throws. */
  explain(error: unknown): unknown {
    return placed(error, this.description.file);
  }

  #link(layer: Layer): View {
    const { store } = layer;
    const findings = new Findings();
    const linked = link(this.description, store.schema, findings);
    findings.throwErrors();
    return new View(layer, store, linked, this.description.fingerprint);
  }
}
