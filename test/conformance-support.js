import { readdirSync, readFileSync } from "node:fs";
import { EigenQLError, Layer } from "eigenql/runtime";
import { expect } from "vitest";

const folder = new URL("cases/", import.meta.url);

/** Each file of cases, with its name. */
export const topics = readdirSync(folder)
  .filter((file) => file.endsWith(".json"))
  .map((file) => [file, JSON.parse(readFileSync(new URL(file, folder), "utf8"))]);

export const layerOf = (topic, { layers = [] }) =>
  layers.reduce((parent, name) => parent.extend(topic.layers[name]), Layer.from([]));

/** JSON with sorted keys and numbers to ten digits, so that equal rows have one text. */
const canonical = (value) =>
  JSON.stringify(value, (_, part) => {
    if (Object.is(part, -0)) return "negative zero";
    if (typeof part === "number") return Number.isInteger(part) ? part : Number(part.toPrecision(10));
    if (part === undefined) return "undefined";
    if (typeof part !== "object" || part === null || Array.isArray(part)) return part;
    return Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)));
  });

function expectResult(result, expected, fingerprint) {
  const placed = (value) =>
    JSON.parse(JSON.stringify(value).replaceAll("BASE", `urn:eigenius:query:gen:${fingerprint}`));
  const listed = (rows) => (expected.ordered ? rows.map(canonical) : rows.map(canonical).sort());
  if (expected.rows) expect(listed(result.rows)).toEqual(listed(placed(expected.rows)));
  expect(result.rows).toHaveLength(expected.rowCount ?? result.rowCount);
  if (expected.document) expect(result.document()).toStrictEqual(placed(expected.document));
  if (expected.commits) expect(result.commits).toStrictEqual(placed(expected.commits));
}

function expectError(error, expected) {
  expect(error).toBeInstanceOf(EigenQLError);
  const places = error.diagnostics
    .filter(({ rule }) => rule === expected.error)
    .map(({ position }) => [position?.line, position?.column]);
  expect(places, error.message).not.toEqual([]);
  if (expected.position) expect(places).toContainEqual(expected.position);
}

export async function expectCase(expected, build, call) {
  const attempt = async () => {
    const query = await build(expected.query);
    return { result: await call(query), fingerprint: query.fingerprint };
  };
  if (expected.error) return expectError(await attempt().catch((error) => error), expected);
  const { result, fingerprint } = await attempt();
  expectResult(result, expected, fingerprint);
}
