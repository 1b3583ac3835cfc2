// Reads resources back from a layer's table, chiefly the declarations that the linker needs.

import { failure } from "../../../runtime/errors.js";
import { put, type Resource } from "../../../runtime/values.js";
import { CORE, SUBCLASS_OF } from "../../../runtime/vocabulary.js";
import type { Job } from "../cluster/job.js";
import { and, type Bool, bytes, FALSE, int, or } from "../sql/expressions.js";
import { isAmong, notEmpty } from "../sql/functions.js";
import { sql } from "../sql/print.js";
import { decode, encode } from "./encoding.js";
import { Directory, type Manifest } from "./manifest.js";
import { MOST_NAMES } from "./rows.js";
import { ID, isOfKind, KEYS_AS_TEXT, resourcesOf, VALUES_AS_TEXT, valueUnder } from "./tables.js";

export const hasIri = (iris: readonly string[]): Bool =>
  isAmong(
    ID,
    iris.map((iri) => bytes(encode(iri))),
  );

/** Takes the cells `id`, `KEYS_AS_TEXT` and `VALUES_AS_TEXT`. A key that is missing from `keys` is left out. */
export function resourceOf([id, numbers, values]: readonly string[], keys: readonly (string | undefined)[]): Resource {
  const resource: Resource = { "@id": String(decode(id)) };
  const own: number[] = JSON.parse(numbers);
  const hexes = values.split(",");
  for (const [i, number] of own.entries()) {
    const key = keys[number];
    if (key !== undefined) put(resource, key, decode(Buffer.from(hexes[i], "hex").toString("latin1")));
  }
  return resource;
}

/** The top-level resources that meet the condition, with only the keys of Eigenius's own vocabulary. */
export async function fetchDeclarations(directory: Directory, condition: Bool, job: Job): Promise<Resource[]> {
  if (condition === FALSE) return [];
  const keys = directory.manifest.keys.map((key) => (key.startsWith("urn:eigenius:") ? key : undefined));
  const query = sql`SELECT id, ${KEYS_AS_TEXT}, ${VALUES_AS_TEXT} FROM ${resourcesOf(directory.job)} WHERE ${condition} LIMIT ${int(MOST_NAMES + 1)}`;
  const resources: Resource[] = [];
  const onRows = (rows: string[][]): void => {
    for (const row of rows) resources.push(resourceOf(row, keys));
    if (resources.length <= MOST_NAMES) return;
    throw failure("load", "limit_exceeded", `A pushed layer may declare at most ${MOST_NAMES} classes and properties.`);
  };
  await Promise.all(job.shards.map((server) => job.send(server, query, { width: 3, onRows })));
  return resources;
}

/** The declared classes and properties. Subclasses are fetched first, since they decide what is a `core:Class`. */
export async function declarationsOf(manifest: Manifest, job: Job): Promise<Resource[]> {
  const bare = new Directory(manifest, job.id);
  const subclassOf = { text: SUBCLASS_OF, quoted: true };
  const { kinds } = bare.extent([], [subclassOf], false);
  const isSubclass = and(isOfKind(kinds), notEmpty(valueUnder(bare.keysNamed(subclassOf))));
  const classes = await fetchDeclarations(bare, or(isSubclass, hasIri(manifest.classes)), job);
  const directory = new Directory({ ...manifest, declarations: classes }, job.id);
  const declared = ["Class", "Property"].flatMap((name) => directory.extent([CORE + name], [], false).kinds);
  const all = [...classes, ...(await fetchDeclarations(directory, isOfKind(declared), job))];
  return [...new Map(all.map((resource) => [resource["@id"], resource])).values()];
}
