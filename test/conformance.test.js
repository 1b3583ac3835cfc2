import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { check, compile, emit, interpret } from "eigenql";
import { EigenQLError, Layer } from "eigenql/runtime";
import { afterAll, describe, expect, test } from "vitest";
import * as host from "./cases/host.mjs";

const cases = fileURLToPath(new URL("cases", import.meta.url));
const modules = mkdtempSync(join(tmpdir(), "eigenql-conformance-"));
afterAll(() => rmSync(modules, { recursive: true }));

let emitted = 0;
async function importEmitted(source) {
  const path = join(modules, `${emitted++}.js`);
  writeFileSync(path, emit(source).code);
  return (await import(path)).default;
}

const engines = { interpreted: interpret, compiled: compile, emitted: importEmitted };

const mapValues = (object, change) => Object.fromEntries(Object.entries(object).map(([k, v]) => [k, change(v)]));

const later =
  (code) =>
  async (...given) =>
    code(...given);

const slowHost = {
  institutions: mapValues(host.institutions, (institution) => mapValues(institution, later)),
  components: mapValues(host.components, later),
  embedders: mapValues(host.embedders, later),
  concurrency: 3,
};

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

async function expectCase(expected, build, call) {
  const attempt = async () => {
    const query = await build(expected.query);
    return { result: await call(query), fingerprint: query.fingerprint };
  };
  if (expected.error) return expectError(await attempt().catch((error) => error), expected);
  const { result, fingerprint } = await attempt();
  expectResult(result, expected, fingerprint);
}

describe.each(readdirSync(cases).filter((file) => file.endsWith(".json")))("%s", (file) => {
  const topic = JSON.parse(readFileSync(join(cases, file), "utf8"));
  for (const expected of topic.cases) {
    const layer = (expected.layers ?? []).reduce((parent, name) => parent.extend(topic.layers[name]), Layer.from([]));
    for (const [way, build] of Object.entries(engines)) {
      test(`${expected.name}: ${way}`, () =>
        expectCase(expected, build, (query) => query(layer, expected.params, expected.host ? host : {})));
      if (!expected.host) continue;
      test(`${expected.name}: ${way}, async`, () =>
        expectCase(expected, build, (query) => query.async(layer, expected.params, slowHost)));
    }
    if (!expected.warnings) continue;
    test(`${expected.name}: warnings`, () => {
      const warnings = check(expected.query, { schema: layer }).filter(({ severity }) => severity === "warning");
      expect(warnings.map(({ rule }) => rule)).toEqual(expect.arrayContaining(expected.warnings));
    });
  }
});
