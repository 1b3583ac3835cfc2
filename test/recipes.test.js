import { readFileSync } from "node:fs";
import { check, compile, interpret, Layer } from "eigenql";
import { expect, test } from "vitest";

const page = readFileSync(new URL("../docs/recipes.md", import.meta.url), "utf8");

/** Each `json` block holds the rows of the last query above it, on the last data, with the last parameters. */
function runsOf(text) {
  const last = {};
  const runs = [];
  for (const [, title, params, language, block] of text.matchAll(
    /^## ([^\n]*)|^With `([^\n]*)`:|^```(\w+)\n(.*?)^```/gms,
  )) {
    Object.assign(last, title ? { title } : params ? { params } : { [language]: block });
    if (language === "json") runs.push({ ...last });
  }
  return runs;
}

const runs = runsOf(page);

test("every recipe has a run", () => {
  expect([...new Set(runs.map(({ title }) => `## ${title}`))]).toEqual(page.match(/^## .*/gm));
});

test.each(runs)("$title, with $params", ({ jsonl, eql, params, json }) => {
  const layer = Layer.parse(jsonl);
  expect(check(eql, { schema: layer, params: JSON.parse(params) })).toEqual([]);
  for (const engine of [compile, interpret]) {
    const result = engine(eql)(layer, JSON.parse(params));
    expect(result.rows).toEqual(JSON.parse(json));
    expect(result.warnings).toEqual([]);
  }
});
