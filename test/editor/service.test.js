import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Layer } from "eigenql";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { SIGNATURES } from "../../runtime/signatures.ts";
import { highlights } from "../../src/language/highlight.ts";
import { LanguageService } from "../../src/language/service.ts";
import { EXAMPLES } from "../../src/playground/examples.ts";
import { sampleResources } from "../../src/playground/sample.ts";
import { programs } from "../../src/testing/index.ts";
import { ROOT } from "../cli-support.js";

const IS_A = "urn:eigenius:core:is_a";
const huts = new LanguageService(Layer.from(sampleResources()));

/** A text with `¦` at the cursor, as the service's two arguments. */
const at = (marked) => [marked.replace("¦", ""), marked.indexOf("¦")];
const labels = (marked, service = huts) => service.complete(...at(marked)).items.map(({ label }) => label);
const hover = (marked, service = huts) => service.hover(...at(marked));

const HUT = ["about", "altitude", "beds", "name", "valley"];

describe("completion", () => {
  test.each([
    ["MATCH Hut(?h) { ¦", HUT],
    ["MATCH Hut(?h) { name: ?n, al¦ }", HUT],
    ["MATCH Hut(?h), ?h { ¦ }", HUT],
    ["MATCH Hut(?h) RETURN { a: ?h.¦", HUT],
    ["MATCH Hut(?h) RETURN { a: ?h.valley.¦ }", ["name"]],
    ["MATCH Trail(?t) { to: ?x } WHERE ?x.¦", HUT],
    ["MATCH Keeper(?k) { keeps: [... ?x ...] } WHERE ?x.¦", HUT],
    ["MATCH Hut(?h), ?v = ?h.valley, ?v { ¦", ["name"]],
    ["MATCH Keeper(?k), ?x IN ?k.keeps WHERE ?x.¦", HUT],
    ["MATCH Valley(?v), ?o = { a: [?v], b: (?v.¦", ["name"]],
    ["MATCH Keeper(?k) { mentor+: ?x } WHERE ?x.¦", ["keeps", "mentor", "name"]],
    ['MATCH "urn:trails:Valley"(?v) { ¦ }', ["name"]],
    ["MATCH Valley(?v) { name: ?n WHERE ?v.¦", ["name"]],
    ["MATCH Valley(?v) WHERE ?v.name = # AND ?v.¦", ["name"]],
    ["MATCH Valley(?v) RETURN { all: [MATCH Hut(?h) { valley: ?v } RETURN ?h.¦", HUT],
    ["MATCH Valley(?v) WHERE EXISTS(MATCH Hut(?h) WHERE ?v.¦)", ["name"]],
    ["DEFINE R(?a, ?b) FROM MATCH R(?a, ?m), Trail(?t) { from: ?m, to: ?b } MATCH R(?x, ?y) RETURN { a: ?y.¦", HUT],
    ["DEFINE R(?x) FROM MATCH Hut(?x) MATCH Valley(?x) WHERE ?x.¦", ["name"]],
    ["DEFINE R(?x) FROM MATCH Hut(?x) WHERE ?x.¦ MATCH Valley(?x)", HUT],
  ])("the properties at %s", (marked, expected) => {
    expect(labels(marked).sort()).toEqual(expected);
  });

  test("a subject of no known class is offered every property", () => {
    expect(labels("MATCH ?x { ¦")).toEqual(expect.arrayContaining([...HUT, "grade", "keeps"]));
  });

  test("a pattern starts with a relation or a class", () => {
    const found = labels("DEFINE Near(?a) FROM MATCH Hut(?a)\nMATCH Hut(?h), NOT ¦");
    expect(found[0]).toBe("Near");
    expect(found).toEqual(expect.arrayContaining(["Hut", "Trail", "Keeper"]));
    expect(found).not.toEqual(expect.arrayContaining(["LOWER"]));
  });

  test.each([
    ["¦", ["USING", "DEFINE", "MATCH", "FIBER"]],
    ["MATCH Hut(?h) RETURN { a: 1 } ¦", ["ORDER BY", "DISTINCT", "LIMIT", "OFFSET", "TOP"]],
    ["MATCH Hut(?h) RETURN { a: 1 } LIMIT 3 o¦", ["DISTINCT", "OFFSET", "TOP"]],
    ["MATCH Hut(?h) GROUP ¦", ["BY"]],
    ["MATCH Hut(?h) WHERE 1 NOT ¦", ["IN", "LIKE"]],
  ])("the keywords at %s are those that the parser takes", (marked, expected) => {
    expect(labels(marked).sort()).toEqual(expected.sort());
  });

  test("HAVING follows only a group's key", () => {
    expect(labels("MATCH Hut(?h) GROUP BY ?h ¦")).toContain("HAVING");
    expect(labels("MATCH Hut(?h) GROUP BY ¦")).not.toContain("HAVING");
    expect(labels("MATCH Hut(?h) WHERE ¦")).not.toContain("HAVING");
  });

  test("an expression takes every function, and aggregates where they may stand", () => {
    expect(labels("MATCH Hut(?h) RETURN { a: ¦")).toEqual(expect.arrayContaining(["?h", ...Object.keys(SIGNATURES)]));
    expect(labels("MATCH Hut(?h) WHERE ¦")).toContain("LOWER");
    expect(labels("MATCH Hut(?h) WHERE ¦")).not.toContain("COUNT");
    expect(labels("MATCH Hut(?h) RETURN { total: 1 } ORDER BY ¦")[0]).toBe("total");
  });

  test("variables are those in scope, and parameters those of the whole program", () => {
    const rule = "DEFINE R(?a) FROM MATCH Hut(?a) { beds: $beds }\n";
    expect(labels(`${rule}MATCH R(?x), ?x { name: ?n } WHERE ?¦`)).toEqual(["?x", "?n"]);
    expect(labels(`${rule}MATCH R(?x) WHERE $¦`)).toEqual(["$beds"]);
    expect(labels("MATCH Hut(?h) WHERE EXISTS(MATCH Trail(?t)) AND ?¦")).toEqual(["?h"]);
    expect(labels("MATCH Hut(?h) WHERE EXISTS(MATCH Trail(?t) WHERE ?¦")).toEqual(["?t", "?h"]);
    expect(labels("MATCH Hut(?h) { beds: ?¦")).toEqual(["?beds", "?h"]);
  });

  test.each([
    "MATCH Hut(?h) // ¦",
    "MATCH /* ¦ */ Hut(?h)",
    "MATCH /* H¦",
    'MATCH Hut(?h) { name: "Ol¦" }',
    "MATCH Hut(?h) LIMIT 1¦",
  ])("nothing is offered at %s", (marked) => expect(labels(marked)).toEqual([]));

  test("the whole word is replaced, wherever in it the cursor is", () => {
    const [source, offset] = at("/* 🏔 */ MATCH Hut(?h) {\r\n  alt¦itde: ?a }");
    const { from, to } = huts.complete(source, offset);
    expect(source.slice(from, to)).toBe("altitde");
  });

  test.each([
    ['MATCH "urn:tr¦"(?h)', '"urn:tr"'],
    ['MATCH "urn:tr¦(?h) { beds: ?b }', '"urn:tr'],
    ['MATCH "urn:tr¦(?h) { name: "Old Mill" }', '"urn:tr'],
  ])("in %s, only the string is replaced", (marked, replaced) => {
    const [source, offset] = at(marked);
    const { from, to, items } = huts.complete(source, offset);
    expect([source.slice(from, to), items[0].label]).toEqual([replaced, '"urn:trails:Trail"']);
  });

  test("a name that cannot be written bare is offered in quotes, and then works", () => {
    const odd = { "Net total": 1, ORDER: 2, "a-1": 3, "urn:x:name": 4, "urn:y:name": 5, größe: 6 };
    const service = new LanguageService(
      Layer.from([
        { "@id": "a", [IS_A]: ["urn:x:Thing", "urn:x:Two words"], ...odd },
        { "@id": "b", [IS_A]: ["urn:y:Thing"] },
      ]),
    );
    const classes = labels("MATCH ¦", service).filter((label) => label.includes("urn:"));
    expect(classes.sort()).toEqual(['"urn:x:Thing"', '"urn:x:Two words"', '"urn:y:Thing"']);
    const properties = labels('MATCH "urn:x:Thing"(?t) RETURN { a: ?t.¦', service);
    expect(properties.sort()).toEqual(
      Object.keys(odd)
        .map((key) => JSON.stringify(key))
        .sort(),
    );
    for (const name of properties) expect(service.problems(`MATCH ?t {} RETURN { a: ?t.${name} }`)).toEqual([]);
  });

  test("a schema without data offers what it declares, through superclasses and references", () => {
    const core = (name) => `urn:eigenius:core:${name}`;
    const service = new LanguageService(
      Layer.from([
        { "@id": "urn:z:Animal", [IS_A]: core("Class"), [core("requires")]: ["urn:z:name"] },
        {
          "@id": "urn:z:Dog",
          [IS_A]: core("Class"),
          [core("subclass_of")]: "urn:z:Animal",
          [core("recommends")]: "urn:z:rival",
        },
        { "@id": "urn:z:name", [IS_A]: core("Property"), [core("data_type")]: core("string") },
        { "@id": "urn:z:rival", [IS_A]: core("Property"), [core("class_types")]: ["urn:z:Animal"] },
        { "@id": "urn:z:loose", [IS_A]: core("Property") },
      ]),
    );
    expect(labels("MATCH ¦", service)).toEqual(expect.arrayContaining(["Animal", "Dog"]));
    expect(labels("MATCH Dog(?d) { ¦", service)).toEqual(["rival", "name"]);
    expect(labels("MATCH Dog(?d) WHERE ?d.rival.¦", service)).toEqual(["name"]);
    expect(labels("MATCH ?x { ¦", service)).toContain("loose");
  });

  test("a class has its subclasses' properties, and an embedded object its own", () => {
    const service = new LanguageService(
      Layer.from([
        { "@id": "urn:z:Dog", "urn:eigenius:core:subclass_of": "urn:z:Animal" },
        { "@id": "rex", [IS_A]: "urn:z:Dog", home: { city: "Oslo" }, toys: [{ colour: "red" }] },
      ]),
    );
    expect(labels("MATCH Animal(?a) { ¦", service)).toEqual(["home", "toys"]);
    expect(labels("MATCH Animal(?a) WHERE ?a.home.¦", service)).toEqual(["city"]);
    expect(labels("MATCH Animal(?a) { toys: [... ?t ...] }, ?t { ¦", service)).toEqual(["colour"]);
    expect(labels("MATCH ?t { ¦", service)).toContain("colour");
  });

  test("with no data, the query's own properties are offered", () => {
    expect(labels("MATCH ?p { age: ?a } WHERE ?p.boss.¦", new LanguageService())).toEqual(["age", "boss"]);
  });
});

describe("hover", () => {
  test.each([
    ["MATCH Hut(?h) { beds: ?b } RETURN { b: ?¦b }", "?b: number"],
    ["MATCH Hut(?h) { beds: ?b } RETURN { b: ?¦b +", "?b: integer"],
    ["MATCH Hut(?h) { name: ?n } WHERE EXISTS(MATCH Trail(?t) { grade: ?g } WHERE ?¦g > 1)", "?g: number"],
    ["DEFINE R(?x) FROM MATCH ?h { beds: ?¦x } MATCH ?h { name: ?x }", "?x: number"],
    ["DEFINE R(?x) FROM MATCH ?h { beds: ?x } MATCH ?h { name: ?¦x }", "?x: string"],
    ["DEFINE R(?h, MAX(?x)) FROM MATCH ?h { beds: ?x } MATCH ¦R(?a, ?b)", "R(?h: string, MAX(?x): number)"],
    ["MATCH Hut(?h) { name: ?n }, ?l = LENGTH(?n) WHERE ?¦l > 3", "?l: number"],
    ["MATCH Hut(?h) { beds: ?b } WHERE ?b > $¦least", "$least: number"],
    ["MATCH Hut(?h) RETURN { ¦n: ?h.name }", "n?: string"],
    ["MATCH Hut(?h) { val¦ley: ?v }", "valley: → Valley"],
    ["MATCH H¦ut(?h)", "class Hut"],
    ["MATCH Hut(?h) RETURN { a: SL¦ICE(", "SLICE(x, from[, to])"],
    ["MATCH Hut(?h) GRO¦UP", "GROUP BY key, …"],
  ])("%s", (marked, signature) => expect(hover(marked).signature).toBe(signature));

  test("a property that nothing declares has the type that the data gives it", () => {
    const service = new LanguageService(Layer.from([{ "@id": "a", age: 3 }]));
    expect(hover("MATCH ?p { age: ?¦a }", service)).toMatchObject({
      signature: "?a: integer",
      documentation: "As found in the data.",
    });
  });

  test("a subject tells its class", () => {
    expect(hover("MATCH Trail(?t) { to: ?x } RETURN { a: ?¦x }").documentation).toBe("Refers to: Hut");
  });

  test("there is none in a comment", () => expect(hover("MATCH Hut(?h) // H¦ut")).toBeUndefined());
});

test("a relation leads to each of its rules, and a variable to its pattern", () => {
  const source = "DEFINE R(?a) FROM MATCH Hut(?a)\nDEFINE R(?a) FROM MATCH Trail(?a)\nMATCH R(?a) RETURN { a: ?a";
  const starts = (offset) => huts.definitions(source, offset).map(({ from }) => from);
  expect(starts(source.lastIndexOf("R("))).toEqual([7, source.indexOf("\n") + 8]);
  expect(starts(source.length)).toEqual([source.lastIndexOf("(?a") + 1]);
  expect(starts(source.indexOf("Hut"))).toEqual([]);
});

test("a problem's range counts UTF-16 units, across any line ending", () => {
  const source = 'MATCH Hut(?h)\r\nWHERE "🏔🏔" = ?nmae\rRETURN { a: "🏔" || ?h.bedz }';
  const found = huts.problems(source).map(({ rule, from, to }) => [rule, source.slice(from, to)]);
  expect(found).toEqual([
    ["unbound_variable", "?nmae"],
    ["unknown_property", "bedz"],
  ]);
});

test("colours go on after a lexer error", () => {
  const source = 'DEFINE R(?a) FROM MATCH Hut(?a) -- c\nMATCH R(?) # 1e999 "\\q" WHERE LOWER(?x.y) = "open\nLIMIT $n';
  expect(
    highlights(source)
      .map(({ kind, from, to }) => `${kind} ${source.slice(from, to)}`)
      .slice(7),
  ).toEqual([
    ...["comment -- c", "keyword MATCH", "relation R", "variable ?", "number 1e999", 'string "\\q"', "keyword WHERE"],
    ...["function LOWER", "variable ?x", "property y", 'string "open', "keyword LIMIT", "parameter $n"],
  ]);
});

describe("on queries that were not written for it", () => {
  const folder = join(ROOT, "bench/queries");
  const written = readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8"));
  const generated = fc.sample(programs(), { seed: 1, numRuns: 12 }).map(({ source }) => source);
  const sources = [...written, ...generated, ...EXAMPLES.map(({ source }) => source)];

  test("each keyword, function and relation is offered where it was written", () => {
    const missed = sources.flatMap((source) =>
      highlights(source)
        .filter(({ kind }) => kind === "keyword" || kind === "function" || kind === "relation")
        .filter(({ from }) => !source.slice(0, from).endsWith("DEFINE "))
        .map(({ from, to }) => [source.slice(from, to), source.slice(0, from), huts.complete(source, to).items])
        .filter(([word, , items]) => !items.some(({ label }) => label.split(" ")[0] === word))
        .map(([word, before]) => `${before.slice(-40)}¦${word}`),
    );
    expect(missed).toEqual([]);
  });

  test("any damaged text gets answers whose ranges lie in it", () => {
    const edit = [
      fc.constantFrom(...sources),
      fc.nat(),
      fc.nat(40),
      fc.constantFrom(...'"({[]}).,?$#🏔\\', "/*", ""),
      fc.nat(),
    ];
    const property = fc.property(...edit, (whole, start, length, inserted, cursor) => {
      const cut = start % whole.length;
      const source = whole.slice(0, cut) + inserted + whole.slice(cut + length);
      const offset = cursor % 2 ? Math.min(source.length, cut + inserted.length) : cursor % (source.length + 1);
      const coloured = highlights(source);
      for (const [i, { from }] of coloured.entries()) expect(from).toBeGreaterThanOrEqual(coloured[i - 1]?.to ?? 0);
      const asked = [huts.complete(source, offset), huts.hover(source, offset) ?? [], huts.definitions(source, offset)];
      const ranges = [...asked.flat(), ...huts.problems(source), ...coloured];
      expect(ranges.filter(({ from, to }) => !(from >= 0 && from <= to && to <= source.length))).toEqual([]);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});
