import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { check, compile, emit, interpret } from "eigenql";
import { afterAll, describe, expect, test } from "vitest";
import * as host from "./cases/host.mjs";
import { expectCase, layerOf, topics } from "./conformance-support.js";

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

describe.each(topics)("%s", (_, topic) => {
  for (const expected of topic.cases) {
    const layer = layerOf(topic, expected);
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
