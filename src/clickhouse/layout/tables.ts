// The tables of a layer. Every table's name starts with the id of the job that made it.

import {
  type Bool,
  bytes,
  call,
  column,
  EMPTY,
  FALSE,
  int,
  lambda,
  Name,
  type Text,
  type Texts,
  ZERO,
} from "../sql/expressions.js";
import { add, elementAt, hex, isAmong, joinTexts, map } from "../sql/functions.js";
import { sql, type Template } from "../sql/print.js";
import type { Table } from "../sql/statements.js";

/** Raise it with any change to the encoding, the sharding or the tables, and keep reading the earlier ones. */
export const LAYOUT_VERSION = 1;

export const tableOf = (job: string, suffix: string): Table => ({ name: new Name(`eigenql_${job}_${suffix}`) });

/** Numbered, so that a cluster whose shards were reordered gives an error and no wrong join. */
export const resourcesOf = (job: string): Table => ({ ...tableOf(job, "resources"), isNumbered: true });

/** Only the first shard has it. */
export const manifestOf = (job: string): Table => tableOf(job, "manifest");

/**
 * One row for each top-level resource and each different embedded one, on the shard `murmurHash3_32(id) % shards`.
 * `id` is the encoded IRI, or the whole encoded object. `kind` and the keys in `k` are positions in the manifest.
 * `level` is the position of the file that it came from, which only the push reads.
 */
export const createResources = (table: Table): Template =>
  sql`CREATE TABLE ${table} (kind UInt32, id String, level UInt32, k Array(UInt32), v Array(String)) ENGINE = MergeTree ORDER BY (kind, id)`;

/** The same columns, in a table that drops repeated rows. */
export const createStaging = (table: Table): Template =>
  sql`CREATE TABLE ${table} (kind UInt32, id String, level UInt32, k Array(UInt32), v Array(String)) ENGINE = ReplacingMergeTree ORDER BY (kind, id)`;

export const ID = column(new Name("id"), "String");
const KIND = column(new Name("kind"), "Int");
const KEYS = column(new Name("k"), "Ints");
const VALUES = column(new Name("v"), "Strings");

/** `k` as JSON, and `v` in hexadecimal with commas between, for a client that reads only strings. */
export const KEYS_AS_TEXT: Text = call("toString", "String", [KEYS]);
export const VALUES_AS_TEXT = joinTexts(
  map(VALUES, (value) => hex(value)),
  bytes(","),
);

export const isOfKind = (kinds: readonly number[]): Bool => (kinds.length > 0 ? isAmong(KIND, kinds.map(int)) : FALSE);

/** The value under the first of the keys that a resource has. */
export function valueUnder(keys: readonly number[]): Text {
  if (keys.length === 0) return EMPTY;
  const positions = keys.map((key) => call("indexOf", "Int", [KEYS, int(key)]));
  const cases = positions.flatMap((position) => [call("greater", "Bool", [position, ZERO]), position]);
  return call("arrayElement", "String", [
    VALUES,
    keys.length === 1 ? positions[0] : call("multiIf", "Int", [...cases, ZERO]),
  ]);
}

/** One string for each property of a resource. `keys` has an expression for each key of the manifest. */
export function propertyEntries(keys: readonly Text[], entry: (key: Text, value: Text) => Text): Texts {
  const names = call("array", "Strings", [...keys, EMPTY]);
  const each = lambda((value, key) => entry(elementAt(names, add(key, 1)), value));
  return call("arrayMap", "Strings", [each, VALUES, KEYS]);
}
