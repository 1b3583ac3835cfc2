import { readdirSync, readFileSync } from "node:fs";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { parse } from "acorn";
import { emit, explain } from "eigenql";
import { describe, expect, test } from "vitest";
import { moduleTree } from "../codegen/index.js";
import * as js from "../codegen/js/nodes.js";
import { print } from "../codegen/js/print.js";
import { Scope } from "../codegen/js/scope.js";
import { evaluate } from "../codegen/js/statements.js";
import { analyse, check } from "../src/analyse.js";
import { blueprintOf } from "../src/blueprint.js";

const folder = (name) => new URL(`${name}/`, import.meta.url);
const filesIn = (name, ending) => readdirSync(folder(name)).filter((file) => file.endsWith(ending));
const read = (name, file) => readFileSync(new URL(file, folder(name)), "utf8");

describe.each(filesIn("snapshots", ".eql"))("%s", (file) => {
  const source = read("snapshots", file);
  test("has this plan", () => expect(explain(source)).toMatchFileSnapshot(`snapshots/${file}.plan`));
  test("gives this module", () => expect(emit(source).code).toMatchFileSnapshot(`snapshots/${file}.js`));
});

/** A tree without positions, spellings, and the flags that only acorn writes out. */
const essence = (tree) =>
  JSON.parse(
    JSON.stringify(tree, (key, value) => {
      if (["start", "end", "loc", "raw", "expression"].includes(key) && typeof value?.type !== "string")
        return undefined;
      return key !== "value" && (value === false || value === null) ? undefined : value;
    }),
  );

const validCases = filesIn("cases", ".json")
  .flatMap((file) => JSON.parse(read("cases", file)).cases)
  .filter(({ query }) => check(query).every(({ severity }) => severity !== "error"));

test("what astring prints is the tree that was built, for every valid conformance query", () => {
  expect(validCases.length).toBeGreaterThan(300);
  for (const { name, query } of validCases) {
    const tree = moduleTree(blueprintOf(analyse(query, {}).program, {}));
    const reparsed = parse(print(tree), { ecmaVersion: "latest", sourceType: "module" });
    expect(essence(reparsed), name).toEqual(essence(tree));
  }
});

test("a module imports only the ABI, and is the same each time", () => {
  for (const { query } of validCases.filter((_, i) => i % 10 === 0)) {
    const { code } = emit(query);
    const { body } = parse(code, { ecmaVersion: "latest", sourceType: "module" });
    const outward = body.filter(({ type }) => /^(Import|Export)/.test(type));
    expect(outward.map(({ type, source }) => source?.value ?? type)).toEqual([
      "eigenql/abi/2",
      "ExportDefaultDeclaration",
    ]);
    expect(emit(query).code).toBe(code);
  }
});

test("the source map leads from functions to their bodies, and from operators to their expressions", () => {
  const source = "DEFINE R(?x) FROM\n  MATCH ?y { a: ?x }\nMATCH R(?n)\nRETURN { v: 1 / ?n }";
  const { code, map } = emit(source, { filename: "ratio.eql" });
  const origin = (text) => {
    const before = code.slice(0, code.indexOf(text)).split("\n");
    const position = { line: before.length, column: before.at(-1).length };
    const { source: file, line, column } = originalPositionFor(new TraceMap(map), position);
    return `${file}:${line}:${column + 1}`;
  };
  expect(["function deriveR", "function answer", '"4:13-'].map(origin)).toEqual([
    "ratio.eql:2:9",
    "ratio.eql:3:7",
    "ratio.eql:4:13",
  ]);
  expect(map.sourcesContent).toEqual([source]);
});

describe("the builders", () => {
  const evaluated = (expression) =>
    new Function(`return ${print({ type: "Program", sourceType: "script", body: [evaluate(expression)] })}`)();

  test.each([-0, -1.5, Infinity, -Infinity, NaN, 1e21, 5e-324])("print the number %d", (value) => {
    expect(evaluated(js.binary(js.number(0), "-", js.number(value)))).toBe(0 - value);
  });

  test("make __proto__ a key like any other", () => {
    expect(Object.keys(evaluated(js.data(JSON.parse('{ "__proto__": 1, "a b": 2 }'))))).toEqual(["__proto__", "a b"]);
  });

  test("escape what would end a script element or reorder the text", () => {
    const text = "</script><!-- \u2028\u202e\ud800";
    expect(js.string(text).raw).toMatch(/^[ -;=-~]+$/);
    expect(evaluated(js.string(text))).toBe(text);
  });

  test("never give a reserved word, a visible name, or one that an inner scope would shadow", () => {
    const outer = new Scope();
    const inner = new Scope(outer);
    const names = [outer.name("class"), inner.name("class"), inner.name("x"), outer.name("x"), inner.name("1;\n*/")];
    expect(names.map(({ name }) => name)).toEqual(["class2", "class3", "x", "x2", "v1"]);
  });
});
