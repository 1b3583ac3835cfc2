// The modules in test/frozen stand for those that users have committed. Never regenerate or edit them: if one
// fails, the runtime has broken its promise. Their expected results came from the interpreter.
import { readdirSync, readFileSync } from "node:fs";
import * as abi1 from "eigenql/abi/1";
import * as abi2 from "eigenql/abi/2";
import { writerFor } from "eigenql/formats";
import { Layer } from "eigenql/runtime";
import { describe, expect, test } from "vitest";
import * as host from "./frozen/host.js";
import { LAYER_KINDS } from "./layer-kinds.js";

const at = (name) => new URL(`frozen/${name}`, import.meta.url);
const read = (name) => readFileSync(at(name), "utf8");
const modulesIn = (folder) =>
  readdirSync(at(folder)).flatMap((name) => (name.endsWith(".eql.js") ? [folder + name] : []));
const modules = ["", "abi-2/"].flatMap(modulesIn);
const resources = [...Layer.parse(read("data.jsonl")).resources()];

async function outcomeOf(call, expected) {
  try {
    const result = await call();
    const written = (format) => [...writerFor(format).write(result)].join("");
    const { rows, commits } = result;
    const graph = "graph" in expected ? JSON.parse(written("graph")) : undefined;
    return {
      rows,
      document: result.document(),
      commits,
      jolt: "jolt" in expected ? written("jolt") : undefined,
      graph,
    };
  } catch (error) {
    if (!error.diagnostics) throw error;
    const [{ rule, position, file }] = error.diagnostics;
    return { error: { rule, position, file } };
  }
}

describe.each(LAYER_KINDS)("on a layer that is %s", (_, make) => {
  const layer = make(resources);

  test.each(modules)("%s gives what it always gave", async (name) => {
    const { default: query } = await import(at(name).href);
    const { params, expected } = JSON.parse(read(name.replace(".eql.js", ".json")));
    expect(await outcomeOf(() => query(layer, params, host), expected)).toEqual(expected);
    expect(await outcomeOf(() => query.async(layer, params, host), expected)).toEqual(expected);
  });
});

test.each([
  ["abi/1", abi1, ""],
  ["abi/2", abi2, "abi-2/"],
])("together they import all of %s", (_, abi, folder) => {
  const imported = modulesIn(folder).flatMap((name) => /^import \{(.*)\}/.exec(read(name))[1].split(", "));
  expect([...new Set(imported)].sort()).toEqual(Object.keys(abi).sort());
});
