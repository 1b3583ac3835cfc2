import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { emit } from "eigenql";
import { describe, expect, onTestFinished, test } from "vitest";
import { kennel } from "./check-support.js";

/** The members of `Params` or `Row`, on one line. */
function members(name, source, schema) {
  const [, text] = new RegExp(`type ${name} = \\{([^]*?)\\n\\};`).exec(emit(source, { schema }).types);
  return text.replace(/\n +(readonly )?/g, " ").trim();
}

describe("a column's type", () => {
  test.each([
    [
      "MATCH ?d { name: ?n, age: ?a, good: ?g } RETURN { d: ?d, n: ?n, a: ?a, g: ?g }",
      "d: string; n: string; a: number; g: boolean;",
    ],
    ["MATCH ?d { owner: ?o, pups: ?p } RETURN { o: ?o, p: ?p }", "o: string | Embedded; p: (string | Embedded)[];"],
    ["MATCH ?d { tags: [... ?t ...], notes: [?n, ...] } RETURN { t: ?t, n: ?n }", "t: string; n: Value;"],
    ["MATCH ?d { undeclared: ?o }, ?o {} RETURN { o: ?o }", "o: string | Embedded;"],
    [
      'MATCH ?d { code: ?c, "urn:t:code": ?k, size: ?s, breed: ?b } RETURN { c: ?c, k: ?k, s: ?s, b: ?b }',
      "c: string | number; k: string; s: Value; b: string;",
    ],
    ["MATCH ?d { code: ?c, age: ?c }, NOT ?d { name: ?c } RETURN { c: ?c }", "c: number;"],
    [
      "MATCH ?d {} RETURN { n: ?d.owner.name, a: ?d.age + 1, e: EXISTS(?d.age), l: [?d.age, true] }",
      "n?: string; a?: number; e: boolean; l?: (number | boolean)[];",
    ],
    [
      "MATCH ?d { name: ?n, age: ?a } RETURN { c: COUNT(?n), s: SUM(?d.age), m: MIN(?n), v: AVG(?a) }",
      "c: number; s: number; m?: string; v?: number;",
    ],
    ["MATCH ?d { name: ?n, age: ?a } GROUP BY ?n RETURN { v: AVG(?a), m: MAX(?d.age) }", "v: number; m?: number;"],
    [
      "DEFINE R(?v) FROM MATCH ?d { age: ?v } DEFINE R(?v) FROM MATCH ?d { good: ?v } MATCH R(?v) RETURN { v: ?v }",
      "v: number | boolean;",
    ],
    [
      "DEFINE R(?a, ?b) FROM MATCH R(?b, ?a) DEFINE R(?a, ?b) FROM MATCH ?a { age: ?b } MATCH R(?v) RETURN { v: ?v }",
      "v: string | number;",
    ],
    ["MATCH ?d { age: $age } RETURN { age: $age }", "age: number;"],
    [
      "MATCH ?d { age: ?a } RETURN { o: { a: ?a, n: ?d.name, u: ?d.undeclared }, k: { a: ?a }.a }",
      "o: { a: number; n?: string; u?: Value; }; k: number;",
    ],
    [
      "MATCH Dog(?d) RETURN { pups: [MATCH ?p { owner: ?d, age: ?a } RETURN { id: ?p, age: ?a }] }",
      "pups: { id: string; age: number; }[];",
    ],
    [
      `MATCH ?d {} RETURN { s: (MATCH ?p { age: ?a } RETURN SUM(?a)), m: (MATCH ?p { age: ?a } RETURN MAX(?a)),
        one: (MATCH ?d { name: ?n } RETURN ?n), e: EXISTS(MATCH ?d {}) }`,
      "s: number; m?: number; one?: string; e: boolean;",
    ],
    [
      'MATCH ?d { age: ?a } RETURN { a: IF(?d.good, 1, "no"), b: IF(true, ?a), c: COALESCE(?d.age, 0), d: NUMBER("1"), e: ?d.tags[0] }',
      "a: string | number; b?: number; c: number; d?: number; e?: string;",
    ],
    ["MATCH ?d { name: ?n } RETURN { all: COLLECT(?n), m: MEDIAN(1) }", "all: string[]; m?: number;"],
    ["MATCH ?d {} RETURN { o: IF(true, { a: 1, b: 1 }, { a: true }) }", "o: { a: number | boolean; b?: number; };"],
    [
      'MATCH ?b = ?a || "", ?a IN SPLIT("a b", " "), ?d { age*: ?v } RETURN { b: ?b, v: ?v }',
      "b: string; v: string | number;",
    ],
    ["MATCH ?item IN $items RETURN { n: ?item.name }", "n?: Value;"],
    [
      "DEFINE F($from, MIN(0)) DEFINE F(?b, MIN(?n + 1)) FROM MATCH F(?a, ?n), ?b { owner: ?a } MATCH F(?k, ?v) RETURN { k: ?k, v: ?v }",
      "k: string; v: number;",
    ],
    [
      "DEFINE N(0) DEFINE N([?n]) FROM MATCH N(?n) MATCH N(?n) RETURN { n: ?n }",
      "n: number | (number | (number | (number | Value[])[])[])[];",
    ],
  ])("%s", (source, row) => expect(members("Row", source, kennel)).toBe(row));

  test("without a schema comes from the syntax alone", () => {
    const source =
      'MATCH ?d { age: ?a } RETURN { d: ?d, a: ?a, p: ?d.age, n: ?a * 2, s: ?a || "", c: CONCAT(?a, [1]) }';
    expect(members("Row", source)).toBe("d: string; a: Value; p?: Value; n: number; s: string; c: Value[];");
  });
});

describe("a parameter's type", () => {
  test.each([
    ["MATCH $d { age: $a, tags: [... $t ...] } LIMIT $n", "d: string; a: number; t: string; n: number;"],
    [
      "MATCH ?d { age: ?a } WHERE ?a > $min, ?a IN $ages, ?d.name IN [$n], $on",
      "min: number; ages: readonly number[]; n: string; on: boolean;",
    ],
    ["MATCH ?d {} WHERE ?d.name LIKE $p, LENGTH($l) > -$n", "p: string; l: string | readonly Value[]; n: number;"],
    ["MATCH ?d {} WHERE ?d.name = $q OR ?d.age = $q", "q: string | number;"],
    [
      "MATCH ?d { undeclared: ?u } WHERE ?u = $p, ?u < $q, ?u = $n LIMIT $n",
      "p: NonNullable<Value>; q: string | number | boolean; n: number;",
    ],
    ["DEFINE Age(?d, ?a) FROM MATCH ?d { age: ?a } MATCH Age($d, $a)", "d: string; a: number;"],
    [
      "MATCH ?d { age: ?a } WHERE NOT EXISTS($n) OR ?d.name = $n, ?a > COALESCE($least, 0) RETURN { e: EXISTS($any) }",
      "n?: string | null | undefined; least?: number | null | undefined; any?: Value | undefined;",
    ],
    [
      "MATCH ?n IN $names, ?d { name: ?n } RETURN { v: ?d[$key], l: [MATCH ?d {} RETURN 1 LIMIT $n] }",
      "names: readonly string[]; key: string; n: number;",
    ],
  ])("%s", (source, params) => expect(members("Params", source, kennel)).toBe(params));
});

test("objects that double at each step do not make a type that does", () => {
  const definitions = Array.from({ length: 150 }, (_, i) => `?v${i + 1} = { l: ?v${i}, r: [?v${i}] }`);
  expect(emit(`MATCH ?v0 = 1, ${definitions.join(", ")} RETURN { v: ?v150 }`).types.length).toBeLessThan(50_000);
});

const ODD_NAME = 'urn:"}; */ \\ \n \u2028 😀';

const QUERIES = {
  dogs: "MATCH Dog(?d) { name: ?n, age: ?a } WHERE ?a > $min, ?n IN $names RETURN { name: ?n, owner: ?d.owner.name }",
  guard: "MATCH Dog(?d)",
  nested: `MATCH Dog(?d) WHERE NOT EXISTS($name) OR ?d.name = $name
    RETURN { "all pups": [MATCH ?p { owner: ?d, age: ?a } RETURN { age: ?a, name: ?p.name }] }`,
  odd: `MATCH ?d { undeclared: $any } RETURN { ${JSON.stringify(ODD_NAME)}: 1, first-name: "", new: 1, __proto__: true }`,
};

/** `tsc` must refuse exactly the lines that end in "wrong". */
const CALLER = `import type { Layer, Result } from "eigenql/runtime";
import dogs, { type Params, type Row } from "./dogs.js";
import guard from "./guard.js";
import nested from "./nested.js";
import odd from "./odd.js";
declare const layer: Layer;
const params: Params = { min: 1, names: ["Rex"] as const };
const [row]: Row[] = dogs(layer, params, { timeoutMs: 10 }).rows;
const general: Result = await dogs.async(layer, params);
const texts: [string, string | undefined] = [row.name, row.owner];
const count: number = guard(layer).rowCount + guard(layer, {}, { maxRows: 1 }).rowCount;
const [first] = odd(layer, { any: [null] }).rows;
const others: [number, string, number, boolean] = [first[${JSON.stringify(ODD_NAME).replace("\u2028", "\\u2028")}], first["first-name"], first.new, first.__proto__];
const nestedResult: Result = nested(layer, { name: null });
const age: number = nested(layer).rows[0]["all pups"][0].age;
nested(layer, { name: 1 }); // wrong
nested(layer).rows[0]["all pups"][0].name.length; // wrong
dogs(layer); // wrong
dogs(layer, { min: 1 }); // wrong
dogs(layer, { min: "1", names: [] }); // wrong
dogs.async(layer, { min: 1, names: [1] }); // wrong
dogs(layer, { min: 1, names: [], max: 2 }); // wrong
guard(layer, { min: 1 }); // wrong
odd(layer, { any: null }); // wrong
row.nmae; // wrong
row.owner.length; // wrong
row.name.toFixed(); // wrong
`;

test("tsc takes the right callers and refuses the wrong ones", () => {
  const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
  const folder = mkdtempSync(join(tmpdir(), "eigenql-types-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const compilerOptions = {
    strict: true,
    noEmit: true,
    target: "es2023",
    module: "preserve",
    paths: { "eigenql/runtime": [inProject("runtime/index.ts")] },
  };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  writeFileSync(join(folder, "caller.ts"), CALLER);
  for (const [name, source] of Object.entries(QUERIES)) {
    writeFileSync(join(folder, `${name}.d.ts`), emit(source, { schema: kennel }).types);
  }

  const { stdout } = spawnSync(process.execPath, [inProject("node_modules/typescript/bin/tsc"), "--pretty", "false"], {
    cwd: folder,
    encoding: "utf8",
  });
  const wrong = CALLER.split("\n").flatMap((line, i) => (line.endsWith("wrong") ? [`caller.ts(${i + 1}`] : []));
  expect(stdout.match(/^\S+\(\d+(?=,\d+\): error)/gm), stdout).toEqual(wrong);
});
