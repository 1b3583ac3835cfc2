import { type Embedded, put, type Row, type Value } from "../values.js";
import { CORE, SUBCLASS_OF } from "../vocabulary.js";

/** The object without the keys whose values are absent. */
export function present(object: Record<string, Value | undefined>): Embedded {
  const result: Embedded = {};
  for (const key of Object.keys(object)) {
    const value = object[key];
    if (value !== undefined) put(result, key, value);
  }
  return result;
}

/** The lists of a document's row class that are not empty. `properties` has the IRI of each of `columns`. */
export function rowClassLists(
  classes: string[],
  rows: readonly Row[],
  columns: string[],
  properties: string[],
): Embedded {
  const isFull = columns.map((column) => rows.every((row) => Object.hasOwn(row, column)));
  const lists: [string, string[]][] = [
    [SUBCLASS_OF, classes],
    [`${CORE}requires`, properties.filter((_, i) => isFull[i])],
    [`${CORE}recommends`, properties.filter((_, i) => !isFull[i])],
  ];
  return Object.fromEntries(lists.filter(([, list]) => list.length > 0));
}
