import { compile, interpret, Layer, profile } from "eigenql";
import { expect } from "vitest";

export const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** A layer with a class for each table, and a resource for each row. */
export const tables = (rowsByClass) =>
  Layer.from(
    Object.entries(rowsByClass).flatMap(([name, rows]) =>
      rows.map((row, i) => ({ "@id": `${name}:${i}`, "urn:eigenius:core:is_a": [`urn:t:${name}`], ...row })),
    ),
  );

/** The number of bindings that a plan visits, which unlike its time is the same on every machine. */
export async function workOf(source, layer, params, options) {
  const tallies = (await profile(source, layer, params, options)).match(/ {2}[\d,]+$/gm) ?? [];
  return tallies.reduce((sum, tally) => sum + Number(tally.replaceAll(",", "")), 0);
}

const asBag = (rows) => rows.map((row) => JSON.stringify(row)).sort();

/** Returns the rows, which must be the interpreter's. */
export function expectRight(source, layer, params) {
  const { rows } = compile(source)(layer, params);
  expect(asBag(rows)).toEqual(asBag(interpret(source)(layer, params).rows));
  expect(rows.length).toBeGreaterThan(0);
  return rows;
}

/** The optimisation must leave at most one part in `factor` of the work, and change no row. */
export async function expectSaving(optimisation, factor, source, layer, params) {
  const options = { without: [optimisation].flat() };
  expect(factor * (await workOf(source, layer, params))).toBeLessThan(await workOf(source, layer, params, options));
  const [on, off] = [{}, options].map((each) => compile(source, each)(layer, params).rows);
  expect(asBag(on)).toEqual(asBag(off));
  expect(on.length).toBeGreaterThan(0);
}
