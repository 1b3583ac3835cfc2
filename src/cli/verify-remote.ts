// Puts a ClickHouse database in the place of the compiled query, for `verify --on`.

import { randomUUID } from "node:crypto";
import { isEmbedded } from "../../runtime/values.js";
import type { Database, RemoteLayer } from "../clickhouse/index.js";
import { interpret, Layer, type Query } from "../index.js";
import type { QueryText } from "./inputs.js";

const MAX_INTERPRETED_RESOURCES = 1_000_000;

/** A copy of a pushed layer, unless it is too large. */
export async function readBack(remote: RemoteLayer, signal: AbortSignal): Promise<Layer | undefined> {
  if (remote.size > MAX_INTERPRETED_RESOURCES) return undefined;
  const { rows } = await remote.query("MATCH ?x {} RETURN { resource: RESOURCE(?x) }", {}, { signal });
  return Layer.from(rows.map(({ resource }) => resource).filter(isEmbedded));
}

/** Runs the query on ClickHouse. A layer that is not in `pushed` is first pushed under a temporary name. */
export class RemoteQuery implements Pick<Query, "async" | "fingerprint"> {
  readonly fingerprint: string;
  readonly pushed = new WeakMap<Layer, RemoteLayer>();
  private readonly name = `verify-${randomUUID()}`;

  constructor(
    private readonly text: QueryText,
    private readonly database: Database,
    private readonly options: { readonly signal: AbortSignal; readonly maxRounds?: number },
  ) {
    this.fingerprint = interpret(text.source, { filename: text.filename }).fingerprint;
  }

  readonly async: Query["async"] = async (layer, params, { timeoutMs } = {}) => {
    const { source, filename } = this.text;
    const remote = this.pushed.get(layer) ?? (await this.database.push(this.name, layer, this.options));
    return remote.query(source, params, { ...this.options, filename, timeoutMs });
  };

  async close(): Promise<void> {
    await this.database.drop(this.name);
  }
}
