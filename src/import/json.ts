// Reads JSON in batches: as Eigon-JSON, as the rows of a table, or as JSON-LD documents.
import { MAX_DATA_NESTING } from "../../runtime/limits.js";
import type { Fault } from "../../runtime/load/builder.js";
import { TextReader, type ValueSink } from "../../runtime/load/text-reader.js";
import { equal } from "../../runtime/order.js";
import { type Embedded, isEmbedded, type Resource, type Value } from "../../runtime/values.js";
import { LargeMap } from "./large-map.js";
import { RowFault, toObject } from "./report.js";
import type { Source } from "./source.js";
import type { Table } from "./table.js";

/** About what parsed JSON and its copy take. */
const BYTES_PER_CHARACTER = 6;

/** Whether `JSON.parse` may have rounded a number in the value. What is nested too deep is refused elsewhere. */
function hasHugeNumber(value: Value, levels = MAX_DATA_NESTING + 1): boolean {
  if (typeof value === "number") return Math.abs(value) > Number.MAX_SAFE_INTEGER;
  if (typeof value !== "object" || value === null || levels === 0) return false;
  return (Array.isArray(value) ? value : Object.values(value)).some((member) => hasHugeNumber(member, levels - 1));
}

/**
 * What `take` makes of each element of a JSON array, or of each object of JSON Lines, in a batch for each chunk.
 * A `RowFault` that it throws gets the value's place, and `noun` with its number.
 */
async function* jsonBatches<T>(
  source: Source,
  noun: string,
  take: (value: Value) => T,
  texts = source.text(),
): AsyncIterable<T[]> {
  let batch: T[] = [];
  let count = 0;
  const sink: ValueSink = {
    sawHugeNumber: false,
    add(value): Fault | undefined {
      count++;
      sink.sawHugeNumber ||= hasHugeNumber(value);
      try {
        batch.push(take(value));
        return undefined;
      } catch (error) {
        if (!(error instanceof RowFault)) throw error;
        return { rule: error.rule, message: `${noun} ${count} ${error.message} ${error.help ?? ""}`.trimEnd() };
      }
    },
  };
  const reader = new TextReader(source.options.name, sink);
  // One value may be the whole file, and JSON.parse cannot be stopped halfway.
  let unparsed = 0;
  for await (const text of texts) {
    unparsed += text.length;
    source.report.checkHeap(unparsed * BYTES_PER_CHARACTER);
    reader.push(text);
    if (batch.length > 0) unparsed = 0;
    yield batch;
    batch = [];
  }
  reader.end();
  yield batch;
}

/** Reads no further than it must. */
export async function firstJsonValue(source: Source): Promise<Value | undefined> {
  for await (const batch of jsonBatches(source, "Value", (value) => value, source.text("peek")))
    if (batch.length > 0) return batch[0];
  return undefined;
}

const isResource = (object: Embedded): object is Resource => typeof object["@id"] === "string" && object["@id"] !== "";

/** Whether every object has an `@id`, and no two different ones have the same. It holds little but the ids. */
export async function isEigonJson(source: Source): Promise<boolean> {
  const objects = () => jsonBatches(source, "Resource", toObject, source.text("peek"));
  const isRepeated = new LargeMap<Value, boolean>();
  let hasRepeats = false;
  for await (const batch of objects()) {
    for (const object of batch) {
      if (!isResource(object)) return false;
      const isSeen = isRepeated.get(object["@id"]) !== undefined;
      isRepeated.set(object["@id"], isSeen);
      hasRepeats ||= isSeen;
    }
  }
  if (!hasRepeats) return true;

  const earlier = new LargeMap<Value, Embedded>();
  for await (const batch of objects()) {
    for (const object of batch.filter(({ "@id": id }) => isRepeated.get(id))) {
      if (!equal(earlier.get(object["@id"]) ?? object, object)) return false;
      earlier.set(object["@id"], object);
    }
  }
  return true;
}

function toResource(value: Value): Resource {
  const object = toObject(value);
  if (isResource(object)) return object;
  throw new RowFault("missing_id", `has no "@id" that is a non-empty string.`);
}

/** Eigon-JSON, without holding it. Finding a repeated `@id` is left to the caller, who holds the resources. */
export const resourceBatches = (source: Source, texts: AsyncIterable<string>): AsyncIterable<Resource[]> =>
  jsonBatches(source, "Resource", toResource, texts);

export async function* jsonRowBatches(source: Source, table: Table): AsyncIterable<Resource[]> {
  yield* jsonBatches(source, "Row", (value) => {
    if (isEmbedded(value) && Object.hasOwn(value, "@id") && value["@id"] !== null && table.options.id !== "@id") {
      throw new RowFault("missing_id", `has an "@id", and the first has none.`, "Give every object one, or none.");
    }
    return table.fromObject(value);
  });
  table.end();
}

/** The objects, checked but as they are written. `null` is kept, since it has a meaning in a JSON-LD context. */
export const documentBatches = (source: Source): AsyncIterable<Value[]> =>
  jsonBatches(source, "Document", (value) => {
    toObject(value);
    return value;
  });
