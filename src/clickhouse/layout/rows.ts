// Turns resources into the rows of a layer's table, and counts what the manifest must say of them.

import { type EigenQLError, failure } from "../../../runtime/errors.js";
import { MAX_DATA_NESTING } from "../../../runtime/limits.js";
import { admit, Refusal } from "../../../runtime/load/admit.js";
import { memo } from "../../../runtime/memo.js";
import type { Rule } from "../../../runtime/rules.js";
import { type Embedded, isEmbedded, typeName, type Value } from "../../../runtime/values.js";
import { IS_A, irisAt, RESULT_CLASS, SUBCLASS_OF } from "../../../runtime/vocabulary.js";
import { RowWriter } from "../cluster/row-binary.js";
import { encode } from "./encoding.js";
import type { Kind, Manifest } from "./manifest.js";

/** The client holds the manifest, so the classes, their combinations, and the keys of each are bounded together. */
export const MOST_NAMES = 1_000_000;

/** ClickHouse's `murmurHash3_32` of some bytes. */
export function murmurHash(buffer: Uint8Array, start: number, end: number): number {
  const scrambled = (block: number): number => {
    const product = Math.imul(block, 0xcc9e2d51);
    return Math.imul((product << 15) | (product >>> 17), 0x1b873593);
  };
  let hash = 0;
  let at = start;
  for (; at + 4 <= end; at += 4) {
    hash ^= scrambled(buffer[at] | (buffer[at + 1] << 8) | (buffer[at + 2] << 16) | (buffer[at + 3] << 24));
    hash = (Math.imul((hash << 13) | (hash >>> 19), 5) + 0xe6546b64) | 0;
  }
  let tail = 0;
  for (let i = end - 1; i >= at; i--) tail = (tail << 8) | buffer[i];
  hash ^= scrambled(tail) ^ (end - start);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}

interface KindTally extends Omit<Kind, "count" | "keys"> {
  readonly number: number;
  count: number;
  readonly keys: Map<string, { readonly number: number; count: number }>;
}

const isStrings = (value: unknown): value is string[] => {
  if (!Array.isArray(value)) return false;
  // `every` would skip holes.
  for (let i = 0; i < value.length; i++) if (typeof value[i] !== "string") return false;
  return true;
};

const isFlatMember = (value: unknown): boolean =>
  typeof value === "string" || typeof value === "boolean" || Number.isFinite(value) || isStrings(value);

/** Whether it needs no checked copy: most resources are plain objects of scalars and lists of IRIs. */
function isFlat(input: unknown): input is Embedded {
  if (typeof input !== "object" || input === null || Object.getPrototypeOf(input) !== Object.prototype) return false;
  return Object.values(input).every(isFlatMember);
}

export class RowEncoder {
  /** The rows that wait to be sent, for each shard. */
  readonly topLevel: readonly RowWriter[];
  readonly embedded: readonly RowWriter[];
  /** The top-level resources so far, repeats included. */
  count = 0;
  private readonly keys = new Map<string, number>();
  private readonly classes = new Set<string>();
  private readonly kinds = new Map<string, KindTally>();
  /** The kinds of top-level resources of one class, found without making a key. */
  private readonly simpleKinds = new Map<string, KindTally>();
  private readonly id = new RowWriter();
  private names = 0;

  constructor(shards: number) {
    this.topLevel = Array.from({ length: shards }, () => new RowWriter());
    this.embedded = Array.from({ length: shards }, () => new RowWriter());
  }

  get manifest(): Manifest {
    const kinds = [...this.kinds.values()].map(
      ({ classes, isEmbedded, count, keys }): Kind => ({
        classes,
        isEmbedded,
        count,
        keys: [...keys.values()].map((key) => [key.number, key.count]),
      }),
    );
    return { size: this.count, keys: [...this.keys.keys()], kinds, classes: [...this.classes], declarations: [] };
  }

  add(input: unknown, level: number): void {
    this.count++;
    const resource = isFlat(input) ? input : this.checked(input);
    const iri = resource["@id"];
    if (typeof iri !== "string" || iri === "")
      throw this.fault("missing_id", `has no "@id" that is a non-empty string`);
    const { id } = this;
    id.length = 0;
    id.string(iri);
    const kind = this.topLevelKind(resource);
    const row = this.topLevel[this.shardOfId()];
    row.uint32(kind.number);
    row.string(iri);
    row.uint32(level);
    this.writeProperties(resource, kind, row);
  }

  private readonly addEmbedded = (object: Embedded, bytes: string): void => {
    this.id.length = 0;
    this.id.bytes(bytes);
    const kind = this.kindOf(object, true);
    const row = this.embedded[this.shardOfId()];
    row.uint32(kind.number);
    row.bytes(bytes);
    row.uint32(0);
    this.writeProperties(object, kind, row);
  };

  private shardOfId(): number {
    const { buffer, length } = this.id;
    // Skips the length, which is in LEB128.
    let start = 1;
    while (buffer[start - 1] >= 0x80) start++;
    return murmurHash(buffer, start, length) % this.topLevel.length;
  }

  private writeProperties(resource: Embedded, kind: KindTally, row: RowWriter): void {
    const keys = Object.keys(resource);
    const hidden = kind.isEmbedded ? undefined : "@id";
    const count = kind.isEmbedded ? keys.length : keys.length - 1;
    kind.count++;
    row.count(count);
    for (const key of keys) {
      if (key === hidden) continue;
      const tally = kind.keys.get(key) ?? this.addKey(key, kind);
      tally.count++;
      row.uint32(tally.number);
      if (key === SUBCLASS_OF || key === RESULT_CLASS) this.mention(irisAt(resource, key));
    }
    row.count(count);
    const values = Object.values(resource);
    for (let i = 0; i < keys.length; i++) if (keys[i] !== hidden) this.writeValue(values[i], kind, row);
  }

  private writeValue(value: Value, { isEmbedded }: KindTally, row: RowWriter): void {
    if (typeof value === "string") row.string(value);
    else if (typeof value === "number") row.number(value);
    else if (isStrings(value)) row.strings(value);
    // Encoding a top-level resource meets the objects at every depth.
    else row.bytes(encode(value, isEmbedded ? undefined : this.addEmbedded));
  }

  private topLevelKind(resource: Embedded): KindTally {
    const classes = resource[IS_A];
    const only = Array.isArray(classes) && classes.length === 1 ? classes[0] : classes;
    if (typeof only !== "string") return this.kindOf(resource, false);
    return this.simpleKinds.get(only) ?? memo(this.simpleKinds, only, () => this.kindOf(resource, false));
  }

  private kindOf(resource: Embedded, isEmbedded: boolean): KindTally {
    const classes = [...new Set(irisAt(resource, IS_A))].sort();
    return memo(this.kinds, JSON.stringify([isEmbedded, classes]), () => {
      this.mention(classes);
      this.countName();
      return { number: this.kinds.size, classes, isEmbedded, count: 0, keys: new Map() };
    });
  }

  private addKey(key: string, kind: KindTally): { number: number; count: number } {
    this.countName();
    return memo(kind.keys, key, () => ({ number: memo(this.keys, key, () => this.keys.size), count: 0 }));
  }

  private mention(classes: readonly string[]): void {
    for (const iri of classes) {
      if (this.classes.has(iri)) continue;
      this.classes.add(iri);
      this.countName();
    }
  }

  private countName(): void {
    if (++this.names <= MOST_NAMES) return;
    throw this.fault("limit_exceeded", `is past the limit of ${MOST_NAMES} classes and keys in a pushed layer`);
  }

  private checked(input: unknown): Embedded {
    const value = admit(input, MAX_DATA_NESTING + 1);
    if (value instanceof Refusal) throw this.fault(value.tooDeep ? "limit_exceeded" : "invalid_value", String(value));
    if (!isEmbedded(value)) throw this.fault("invalid_value", `is ${typeName(value)}, not an object`);
    return value;
  }

  private fault(rule: Rule, predicate: string): EigenQLError {
    return failure("load", rule, `Resource ${this.count} ${predicate}.`);
  }
}
