// Streams resources into new tables, which no reader sees until the catalogue names them.

import { failure, quote } from "../../runtime/errors.js";
import { Layer } from "../../runtime/layer.js";
import { equal } from "../../runtime/order.js";
import type { Resource } from "../../runtime/values.js";
import type { Batch } from "../import/load.js";
import type { Job } from "./cluster/job.js";
import { RowWriter } from "./cluster/row-binary.js";
import { wrongArgument } from "./errors.js";
import type { Catalogue } from "./layout/catalogue.js";
import { declarationsOf, resourceOf } from "./layout/declarations.js";
import { toWtf8 } from "./layout/encoding.js";
import { Directory, type Manifest } from "./layout/manifest.js";
import { KEYS_AS_TEXT, manifestOf, resourcesOf, tableOf, VALUES_AS_TEXT } from "./layout/tables.js";
import { Upload } from "./layout/upload.js";
import { int } from "./sql/expressions.js";
import { sql } from "./sql/print.js";

/** The items are resources, or the batches of `streamFiles`. */
export type Resources = Layer | Iterable<object> | AsyncIterable<object>;

/** The most ids that a shard holds at once while it looks for repeats. */
const IDS_PER_PASS = 2 ** 23;

export function checkResources(input: Resources): void {
  const isIterable =
    typeof input === "object" && input !== null && (Symbol.iterator in input || Symbol.asyncIterator in input);
  if (!isIterable && !(input instanceof Layer))
    throw wrongArgument("`push` takes a Layer, or an iterable of resources.");
}

const isBatch = (item: object): item is Batch =>
  typeof item === "object" &&
  item !== null &&
  !("@id" in item) &&
  "layer" in item &&
  "resources" in item &&
  Array.isArray(item.resources);

async function send(input: Resources, upload: Upload, job: Job): Promise<void> {
  const addBatch = async ({ resources, layer }: Batch): Promise<void> => {
    for (const resource of resources) if (upload.add(resource, layer)) await upload.pause();
  };
  const items = input instanceof Layer ? input.resources() : input;
  // `for await` would cost a promise for each resource of a plain iterable.
  if (Symbol.asyncIterator in items) {
    for await (const item of items) {
      job.check();
      if (isBatch(item)) await addBatch(item);
      else if (upload.add(item, 0)) await upload.pause();
    }
  } else {
    for (const item of items) {
      if (isBatch(item)) await addBatch(item);
      else if (upload.add(item, 0)) await upload.pause();
    }
  }
}

/** Resources with one `@id` are on one shard. A hash collision only causes a needless second upload. */
async function mayRepeat(size: number, job: Job): Promise<boolean> {
  const passes = Math.ceil(size / job.shards.length / IDS_PER_PASS);
  for (let pass = 0; pass < passes; pass++) {
    const repeats = sql`SELECT toString(count() - uniqExact(cityHash64(id))) FROM ${resourcesOf(job.id)} WHERE cityHash64(id) % ${int(passes)} = ${int(pass)}`;
    if ((await job.total(repeats)) > 0) return true;
  }
  return false;
}

/**
 * Reads the first upload back and uploads only the last resource of each `@id`. Deleting the others would leave their
 * embedded resources in the table, and their classes and keys in the manifest.
 */
async function withoutRepeats(first: Upload, { keys }: Manifest, job: Job): Promise<Upload> {
  const draft = tableOf(job.id, "draft");
  await first.setAside(draft);
  const upload = new Upload(job);
  await upload.start();
  let last: { readonly resource: Resource; readonly level: string } | undefined;
  const onRows = async (rows: string[][]): Promise<void> => {
    for (const row of rows) {
      const [resource, level] = [resourceOf(row, keys), row[3]];
      if (last?.resource["@id"] !== resource["@id"]) {
        if (upload.add(resource, 0)) await upload.pause();
      } else if (last.level === level && !equal(last.resource, resource)) {
        throw failure("load", "duplicate_id", `Two different resources have the "@id" ${quote(resource["@id"])}.`);
      }
      last = { resource, level };
    }
  };
  const inOrder = sql`SELECT id, ${KEYS_AS_TEXT}, ${VALUES_AS_TEXT}, toString(level) FROM ${draft} ORDER BY id, level DESC`;
  for (const server of job.shards) await job.send(server, inOrder, { width: 4, onRows });
  return upload;
}

async function load(input: Resources, job: Job, onProgress?: (resources: number) => void): Promise<Manifest> {
  let upload = new Upload(job, onProgress);
  await upload.start();
  await send(input, upload, job);
  let manifest = await upload.end();
  if (!(input instanceof Layer) && (await mayRepeat(manifest.size, job))) {
    upload = await withoutRepeats(upload, manifest, job);
    manifest = await upload.end();
  }
  if (manifest.kinds.some(({ isEmbedded }) => isEmbedded)) await upload.addEmbedded();
  return { ...manifest, declarations: await declarationsOf(manifest, job) };
}

export async function push(
  name: string,
  input: Resources,
  { job, catalogue, onProgress }: { job: Job; catalogue: Catalogue; onProgress?: (resources: number) => void },
): Promise<Directory> {
  await catalogue.record(name, "started", job.id);
  const manifest = await load(input, job, onProgress);
  const table = manifestOf(job.id);
  const row = new RowWriter();
  row.bytes(toWtf8(JSON.stringify(manifest)));
  job.own(table);
  await job.send(job.shards[0], sql`CREATE TABLE ${table} (json String) ENGINE = MergeTree ORDER BY tuple()`);
  await job.send(job.shards[0], sql`INSERT INTO ${table}`, { body: row.take() });
  // If the next step's answer is lost, the layer may be in use, so from here on only a sweep may drop it.
  await job.commit([resourcesOf(job.id), table], () => catalogue.record(name, "published", job.id));
  return new Directory(manifest, job.id);
}
