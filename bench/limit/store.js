// A schema-driven column store: IRIs interned to Int32 ids, one column per property indexed by id, CSR for links.
import { CORE, IS_A } from "../datasets/declare.js";

/** An absent integer. An absent float is NaN, an absent reference -1, an absent string undefined. */
export const MISSING = -0x80000000;

const [INTEGER, FLOAT, REFERENCE, REFERENCES, OTHER] = [0, 1, 2, 3, 4];

/** Compressed sparse rows: the targets of `id` are to[start[id]] .. to[start[id + 1] - 1]. */
function csr(n, from, targets) {
  const start = new Int32Array(n + 2);
  for (let i = 0; i < from.length; i++) start[from[i] + 2]++;
  for (let i = 2; i < n + 2; i++) start[i] += start[i - 1];
  const to = new Int32Array(from.length);
  for (let i = 0; i < from.length; i++) to[start[from[i] + 1]++] = targets[i];
  return { start, to };
}

function emptyColumn(type, n) {
  if (type === "integer") return { kind: INTEGER, values: new Int32Array(n).fill(MISSING) };
  if (type === "float") return { kind: FLOAT, values: new Float64Array(n).fill(NaN) };
  if (type === "resource") return { kind: REFERENCE, values: new Int32Array(n).fill(-1), from: [], to: [] };
  if (type === "resource_array") return { kind: REFERENCES, from: [], to: [] };
  return { kind: OTHER, values: new Array(n) };
}

function fill(resources, ids, columns) {
  for (let id = 0; id < resources.length; id++) {
    const r = resources[id];
    for (const key in r) {
      const column = columns.get(key);
      if (column === undefined) continue;
      const value = r[key];
      switch (column.kind) {
        // Separate cases keep each store monomorphic.
        case INTEGER:
          column.values[id] = value;
          break;
        case FLOAT:
          column.values[id] = value;
          break;
        case REFERENCE:
          column.values[id] = ids.get(value);
          column.from.push(id);
          column.to.push(column.values[id]);
          break;
        case REFERENCES:
          for (const iri of value) {
            column.from.push(id);
            column.to.push(ids.get(iri));
          }
          break;
        default:
          column.values[id] = value;
      }
    }
  }
}

/** Does not validate, and takes every reference to resolve. */
export function buildStore(resources) {
  const iris = resources.map((r) => r["@id"]);
  iris.push(`${CORE}Class`, `${CORE}Property`);
  const n = iris.length;
  const ids = new Map();
  for (let id = 0; id < n; id++) ids.set(iris[id], id);

  const columns = new Map([[IS_A, emptyColumn("resource_array", n)]]);
  for (const r of resources) {
    if (r[IS_A][0] === `${CORE}Property`)
      columns.set(r["@id"], emptyColumn(r[`${CORE}data_type`].slice(CORE.length), n));
  }
  fill(resources, ids, columns);
  for (const [iri, { kind, values, from, to }] of columns) {
    columns.set(iri, { values, forward: kind === REFERENCES && csr(n, from, to), backward: from && csr(n, to, from) });
  }
  return { n, iris, ids, columns };
}

/** The ids of the direct instances of a class, ascending. */
export function extent({ ids, columns }, cls) {
  const { start, to } = columns.get(IS_A).backward;
  return to.slice(start[ids.get(cls)], start[ids.get(cls) + 1]);
}

/** A string column as small integer codes (-1 when absent), built when a query first needs it. */
export function dictionary({ n, columns }, property) {
  const column = columns.get(property);
  if (column.dictionary) return column.dictionary;
  const codes = new Int32Array(n).fill(-1);
  const codeOf = new Map();
  column.values.forEach((s, id) => {
    if (!codeOf.has(s)) codeOf.set(s, codeOf.size);
    codes[id] = codeOf.get(s);
  });
  column.dictionary = { codes, codeOf, strings: [...codeOf.keys()] };
  return column.dictionary;
}
