import { gzipSync } from "node:zlib";
import { expect, test, vi } from "vitest";
import { readJsonLd, readRdf } from "../src/import/index.ts";
import { compile } from "../src/index.ts";
import { IS_A, load, pieces, refusal, summary } from "./import-support.js";

const RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
const RDFS = "http://www.w3.org/2000/01/rdf-schema#";
const XSD = "http://www.w3.org/2001/XMLSchema#";
const turtle = (text) => `@prefix : <e:> . @prefix rdfs: <${RDFS}> . @prefix xsd: <${XSD}> .\n${text}`;

const TRIPLES = [
  `<e:rex> <${RDF}type> <e:Dog>`,
  `<e:Dog> <${RDFS}subClassOf> <e:Animal>`,
  '<e:rex> <e:name> "Rex"',
  '<e:zoe> <e:name> "Zoë"',
  `<e:rex> <e:age> "7"^^<${XSD}integer>`,
  '<e:rex> <e:name> "King"@en',
  '<e:rex> <e:name> "Rex"',
];
const CONTEXT = { "@vocab": "e:", sub: { "@id": `${RDFS}subClassOf`, "@type": "@id" } };
const NODES = [
  { "@id": "e:rex", "@type": "Dog", name: ["Rex", { "@value": "King", "@language": "en" }], age: 7 },
  { "@id": "e:Dog", sub: "e:Animal" },
  { "@id": "e:zoe", name: "Zoë" },
];
const RESOURCES = [
  { "@id": "e:rex", [`${RDF}type`]: "e:Dog", [IS_A]: ["e:Dog"], "e:name": ["Rex", "King"], "e:age": 7 },
  { "@id": "e:Dog", [`${RDFS}subClassOf`]: "e:Animal", "urn:eigenius:core:subclass_of": ["e:Animal"] },
  { "@id": "e:zoe", "e:name": ["Zoë"] },
];
const NTRIPLES = TRIPLES.map((triple) => `${triple} .\n`).join("");

test.each([
  ["a.nt", NTRIPLES],
  ["a.nt.gz", gzipSync(NTRIPLES)],
  ["<stdin>", pieces(Buffer.from(NTRIPLES), 5)],
  ["a.nq", TRIPLES.map((triple, i) => `${triple} <e:graph${i}> .\n`).join("")],
  ["a.trig", `<e:graph> { ${NTRIPLES} }`],
  ["a.ttl", turtle(':rex a :Dog; :name "Rex", "King"@en; :age 7 . :Dog rdfs:subClassOf :Animal . :zoe :name "Zoë" .')],
  ["a.json", JSON.stringify({ "@context": CONTEXT, "@graph": NODES })],
  ["a.jsonld", JSON.stringify(NODES.map((node) => ({ "@context": CONTEXT, "@graph": [node] })))],
])("%s gives the same resources", async (name, contents) => {
  const { layer, resources, warnings } = await load({ [name]: contents });
  expect([resources, warnings]).toEqual([RESOURCES, []]);
  expect(compile("MATCH Animal(?a) { age: ?n } RETURN { n: ?n }")(layer).rows).toEqual([{ n: 7 }]);
});

const EIGON_WITH_CONTEXTS = NODES.map((node) => ({ "@context": CONTEXT, ...node }));
const PADDING = Array.from({ length: 5000 }, (_, i) => ({ "@id": `e:padding${i}` }));

test.each([
  ["a.jsonld", EIGON_WITH_CONTEXTS],
  ["a.json", EIGON_WITH_CONTEXTS],
  ["a.jsonld", [...EIGON_WITH_CONTEXTS, EIGON_WITH_CONTEXTS[0]]],
  ["a.jsonld", [{ "@id": "e:g", "@graph": NODES }]],
  ["a.jsonld", [{ "@id": "e:a", "@type": "e:T" }]],
  ["a.json", [...PADDING, { "@id": "e:a", "e:n": { "@value": 1 } }]],
])("%s whose objects have an @id is Eigon-JSON, with one warning (%#)", async (name, objects) => {
  const text = JSON.stringify(objects);
  for (const contents of [text, pieces(Buffer.from(text), 7)]) {
    const { resources, warnings } = await load({ [name]: contents });
    expect(resources).toEqual([...new Set(objects)]);
    expect(warnings.map(summary)).toEqual([expect.stringMatching(/^read_as_eigon .*"@id".*--as jsonld/)]);
  }
  expect((await load({ [name]: text }, { as: "eigon" })).warnings).toEqual([]);
});

test("--as jsonld reads objects that have an @id as JSON-LD", async () => {
  const { resources, warnings } = await load({ "a.jsonld": JSON.stringify(EIGON_WITH_CONTEXTS) }, { as: "jsonld" });
  expect([resources, warnings]).toEqual([RESOURCES, []]);
});

test("JSON-LD's keys in a text are no reason for a warning", async () => {
  const objects = [{ "@id": "e:a", key: "@type", json: '{"@context":1}' }];
  expect(await load({ "a.jsonld": JSON.stringify(objects) })).toMatchObject({ resources: objects, warnings: [] });
});

test.each([
  ["a later object has no @id", [...PADDING, { "e:knows": { "@id": "e:a" } }], 1],
  ["two objects describe one subject", [...PADDING, { "@id": "e:a", "e:n": 2 }], [1, 2]],
])("a file is JSON-LD with no flag if %s", async (_, later, n) => {
  const text = JSON.stringify([{ "@id": "e:a", "@context": { "@vocab": "e:" }, n: 1 }, ...later]);
  for (const name of ["a.jsonld", "a.json"]) {
    const { layer, warnings } = await load({ [name]: pieces(Buffer.from(text), 1000) });
    expect([layer.get("e:a"), warnings]).toEqual([{ "@id": "e:a", "e:n": n }, []]);
  }
});

test.each([
  ["-007", -7],
  ["2.50", 2.5],
  ["1e3", 1000],
  ['"1"^^xsd:boolean', true],
  ['"255"^^xsd:unsignedByte', 255],
  ["9007199254740993", "9007199254740993"],
  ["0.1234567890123456789", "0.1234567890123456789"],
  ['"INF"^^xsd:double', "INF"],
  ['"1.5"^^xsd:integer', "1.5"],
  ['"2020"^^xsd:gYear', "2020"],
  ['"7"', "7"],
  ['""', ""],
])("the literal %s is %j", async (literal, value) => {
  expect(await readRdf(turtle(`:s :p ${literal} .`))).toEqual([{ "@id": "e:s", "e:p": value }]);
});

test.each([
  [undefined, ["colour", "color", "Farbe", "colour"]],
  ["en", "colour"],
  ["EN-us", "color"],
  ["de-AT", "Farbe"],
])("with the language %s", async (lang, label) => {
  const text = turtle(':s :label "colour"@en, "color"@en-US, "Farbe"@de, "colour"@fr; :code "x" .');
  expect(await readRdf(text, { lang })).toEqual([{ "@id": "e:s", "e:label": label, "e:code": "x" }]);
});

test("a language that no text has is a warning", async () => {
  const { warnings } = await load({ "a.nt": NTRIPLES }, { lang: "fr" });
  expect(warnings.map(summary)).toEqual([expect.stringMatching(/^data_left_out .*The tags are en/)]);
});

test("files add up to one graph, in which their blank nodes stay apart", async () => {
  const text = turtle(":s :has _:b . _:b :n 1 .");
  const { layer } = await load({
    "a.ttl": text,
    "b.ttl": text,
    "c.jsonld": '{"@graph":{"@id":"e:s","e:has":{"@id":"_:b","e:n":{"@value":2}}}}',
  });
  expect(layer.get("e:s")["e:has"].map((blank) => layer.get(blank)["e:n"])).toEqual([1, 1, 2]);
  expect(layer.size).toBe(4);
});

test("a blank node has the same id in every load of its file, and another in any other", async () => {
  const idIn = async (text) => (await readRdf(turtle(text)))[0]["@id"];
  expect(await idIn("[] :n 1 .")).toBe(await idIn("[] :n 1 ."));
  expect(await idIn("[] :n 1 .")).not.toBe(await idIn("[] :n 2 ."));
});

test("JSON-LD's lists, reverse properties and relative IRIs are Turtle's", async () => {
  const base = "http://e/";
  const plain = (resources) => resources.map((resource) => JSON.stringify(resource).replace(/_:[\w-]+/g, "_")).sort();
  const document = { "@id": "a", "e:list": { "@list": [1, "x"] }, "@reverse": { "e:likes": { "@id": "b" } } };
  expect(plain(await readJsonLd(document, { base }))).toEqual(
    plain(await readRdf('<a> <e:list> (1 "x") . <b> <e:likes> <a> .', { base })),
  );
});

test("a remote context is never fetched, and can be given", async () => {
  const fetch = vi.spyOn(globalThis, "fetch");
  const files = { "a.jsonld": JSON.stringify({ "@context": "https://context.invalid/c", "@graph": NODES }) };
  expect(await refusal(files)).toMatch(/^remote_context .*--context https:\/\/context.invalid\/c=FILE/);
  for (const contexts of [{ "http://context.invalid/c/": { "@context": CONTEXT } }, { "*": CONTEXT }]) {
    expect((await load(files, { contexts })).resources).toEqual(RESOURCES);
  }
  expect(fetch).not.toHaveBeenCalled();
});

test("keys that the context does not define are reported", async () => {
  const { warnings } = await load({ "a.jsonld": '{"@context":{"a":"e:a"},"a":1,"b":2}' });
  expect(warnings.map(summary)).toEqual([expect.stringMatching(/^data_left_out .*"b"/)]);
});

test.each([
  ["a.ttl", turtle(":a :b\n:c :d ."), /^3 invalid_rdf Expected punctuation/],
  ["a.ttl", "x:a x:b 1 .", /^1 invalid_rdf Undefined prefix "x:"/],
  ["a.nt", `${NTRIPLES}<e:a> <e:b> <e:c>`, /^8 invalid_rdf/],
  ["a.jsonld", '{"@context":5}', /^invalid_rdf .*@context/],
  ["a.jsonld", '{"@context":{},\n"e:n":12345678901234567890}', /^2 number_out_of_range/],
])("%s holding %j is refused", async (name, contents, message) => {
  expect(await refusal({ [name]: contents })).toMatch(message);
});
