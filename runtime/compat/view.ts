// The entry points of `abi/1` that give a module a layer whose arrays are indexed by id.

import * as calls from "../calls/institutions.js";
import * as calling from "../calls/query.js";
import type { Task } from "../calls/tasks.js";
import { memo } from "../memo.js";
import type { Description } from "../query/description.js";
import type { Program } from "../query/instances.js";
import * as plain from "../query/query.js";
import type { Outcome } from "../query/result.js";
import type { Run } from "../query/run.js";
import { View } from "../query/view.js";
import type { Store } from "../store/store.js";
import type { Value } from "../values.js";
import { type WideColumn, WideStore } from "./columns.js";

const wideStores = /* @__PURE__ */ new WeakMap<Store, WideStore>();

/** The `layer` of a module of `abi/1`. */
class WideView extends View {
  /** Every node's id is below this. */
  readonly nodeCount: number;
  private readonly wide: WideStore;

  constructor({ layer, store, linked, fingerprint }: View) {
    super(layer, store, linked, fingerprint);
    this.wide = memo(wideStores, store, () => new WideStore(store));
    this.nodeCount = this.wide.nodeCount;
  }

  /** Each id's value. */
  get values(): readonly (Value | undefined)[] {
    return this.wide.values;
  }

  /** The top-level instances of the query's n-th class, or all top-level resources. */
  topLevel(classIndex?: number): WideColumn {
    return this.wide.column(this.table(false, classIndex));
  }

  /** The same with the embedded ones. */
  nodes(classIndex?: number): WideColumn {
    return this.wide.column(this.table(true, classIndex));
  }
}

export const defineQuery = (description: Description, program: Program<Outcome>): plain.Query =>
  plain.defineQuery(description, (layer) => program(new WideView(layer)));

export const defineCallingQuery = (description: Description, program: Program<Task<Outcome>>): plain.Query =>
  calling.defineCallingQuery(description, (layer) => program(new WideView(layer)));

export function* fiber(
  layer: View,
  index: number,
  bindings: number[][],
  parametersOf: (binding: number[]) => Task<(Value | undefined)[]>,
  run: Run,
): Task<View> {
  return new WideView(yield* calls.fiber(layer, index, bindings, parametersOf, run));
}
