import { readdirSync, readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { compile } from "eigenql";
import { EigenQLError } from "eigenql/runtime";
import { pack } from "eigenql/snapshot";
import { generatedHost, layers, programs } from "eigenql/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as frozenHost from "../test/frozen/host.js";
import { NEW_IRIS, play, steps } from "./histories.js";
import { agree, holds, mediumLayers, scale, scenarios, smallLayers } from "./support.js";

const LIMITS = { maxRows: 1000, maxFacts: 2000 };

const callsOf = ({ source, params }, query = compile(source), host = generatedHost) =>
  params.map((each) => ({ source, query, params: each, host }));

const NODES = [0, 1, 2, 3].map((i) => ({ x: `urn:t:n${i}` }));
const NUMBERS = [{ x: 1 }, { x: 2 }];

/** Between them, these read each kind of column and index. They are compiled once, so they can run very often. */
const PROBES = [
  ["MATCH A(?a) { size: ?s, name: ?n } RETURN { a: ?a, s: ?s, n: ?n }"],
  ["MATCH ?a { weight: ?w } GROUP BY ?w RETURN { w: ?w, n: COUNT(?a) }"],
  ["MATCH B(?a) {}, NOT C(?a) {} RETURN { a: ?a }"],
  ["MATCH $x { size: ?s, next: ?b }, ?b { misc: ?m } RETURN { s: ?s, m: ?m }", NODES],
  ["MATCH ?a { next: $x } RETURN { a: ?a }", NODES],
  ["MATCH A(?a) { links: [... $x ...] } RETURN { a: ?a }", NODES],
  ["MATCH $x { links: [... ?b ...] } RETURN { b: ?b }", NODES],
  ["MATCH ?a { size: $x } RETURN { a: ?a } LIMIT 1", NUMBERS],
  ["MATCH ?a { size: ?s } WHERE ?s >= $x RETURN { a: ?a, s: ?s }", NUMBERS],
  ["MATCH ?a { name: ?n } WHERE ?n < $x RETURN { a: ?a }", [{ x: "b" }]],
  ['MATCH ?a { name: ?n } WHERE ?n LIKE "a%" RETURN { a: ?a }'],
  ["MATCH A(?a) { link: ?b }, B(?b) { next: ?c } RETURN { a: ?a, c: ?c }"],
  ["MATCH A(?a) { size: ?s, name: ?n }, B(?b) { weight: ?s, name: ?n } RETURN { a: ?a, b: ?b }"],
  ["MATCH ?a { links: [... ?b ...] }, ?b { links: [... ?c ...] }, ?c { links: [... ?a ...] } RETURN { a: ?a, b: ?b }"],
  ["MATCH ?a { tags: [... ?t ...] } RETURN { t: ?t } DISTINCT"],
  ["MATCH ?a { marks: [?m, ?n] } RETURN { a: ?a, m: ?m, n: ?n }"],
  ["MATCH ?a { part: ?p }, ?p { size: ?s } RETURN { a: ?a, p: ?p, s: ?s }"],
  ["MATCH ?a { parts: [... ?p ...] }, A(?p) {} RETURN { a: ?a, p: ?p }"],
  ["MATCH ?a { text: ?t } WHERE ?t ~ $x { via: text } RETURN { a: ?a } TOP 3", [{ x: "fox" }, { x: "running den" }]],
  ["MATCH ?a { text: ?t } WHERE ?t ~ $x RETURN { a: ?a } TOP 3", [{ x: "fox runs" }]],
  [
    `DEFINE R(?a, ?b) FROM MATCH ?a { next: ?b } DEFINE R(?a, ?c) FROM MATCH R(?a, ?b), ?b { links: [... ?c ...] }
     MATCH R($x, ?b) RETURN { b: ?b }`,
    NODES,
  ],
  [
    `USING INSTITUTION "urn:t:lab" AS lab MATCH A(?a) { size: ?s } FIBER lab:measure { misc: ?s } AS ?r
     MATCH ?r { next: ?b }, ?b { name: ?n } RETURN { a: ?a, n: ?n }`,
  ],
].map(([source, params = [{}]]) => callsOf({ source, params }));

function outcomeOf({ query, params, host }, layer, limits) {
  try {
    const { rows, commits } = query(layer, params, { ...host, ...LIMITS, ...limits });
    return { rows, commits };
  } catch (error) {
    if (error instanceof EigenQLError) return { rule: error.rule };
    throw error;
  }
}

const sorted = (outcome) => ({ ...outcome, rows: outcome.rows?.map((row) => JSON.stringify(row)).sort() });

/** Most answers are a fresh layer's, in some order. The interpreter judges the others, since ties may fall either way. */
async function answersAsFresh(call, layer, fresh, runs) {
  const { source, query, params, host } = call;
  const expected = sorted(outcomeOf(call, fresh));
  if (expected.rule === "limit_exceeded") return;
  for (let run = 1; run <= runs; run++) {
    if (isDeepStrictEqual(sorted(outcomeOf(call, layer)), expected)) continue;
    const compiled = { fingerprint: query.fingerprint, async: (_, ...rest) => query.async(layer, ...rest) };
    await agree(source, fresh, { ...host, params, compiled, runs }).catch((error) => {
      throw new Error(`${error.message}\nin ${source}\nwith ${JSON.stringify(params)}`);
    });
    return;
  }
}

/** Runs a few of the queries, from once to so often that every index is built. */
const checkSome = (queries) => async (state, choice) => {
  const fresh = state.fresh();
  for (let i = 0; i < 3; i++) {
    const calls = queries[(choice + 7 * i) % queries.length];
    for (const call of calls) await answersAsFresh(call, state.layer, fresh, [1, 1, 3, 6][(choice + i) % 4]);
  }
};

/** The newest layer first, so that an older one meets what its descendants have built. */
async function everyLayerAnswersAsFresh(queries, resources, others, someSteps) {
  const states = await play(resources, others, someSteps, checkSome(queries));
  for (const state of states.toReversed()) {
    const fresh = state.fresh();
    for (const calls of queries) {
      for (const call of calls) await answersAsFresh(call, state.layer, fresh, calls.length > 1 ? 2 : 3);
    }
  }
}

const anyLayers = fc.oneof(smallLayers, mediumLayers, mediumLayers, layers({ minSize: 70, maxSize: 110 }));

test("every layer of a history holds what went in, and packs to the bytes of a fresh one", () =>
  holds(
    fc.asyncProperty(mediumLayers, mediumLayers, steps, async (resources, others, someSteps) => {
      const states = await play(resources, others, someSteps, checkSome(PROBES));
      const iris = [...new Set(states.flatMap(({ contents }) => [...contents.keys()]))];
      for (const state of states) {
        const { layer, contents } = state;
        expect(layer.size).toBe(contents.size);
        expect(JSON.stringify([...layer.resources()])).toBe(JSON.stringify(state.resources));
        expect(JSON.stringify(iris.map((iri) => layer.get(iri)))).toBe(
          JSON.stringify(iris.map((iri) => contents.get(iri))),
        );
      }
      expect(Buffer.compare(pack(states.at(-1).layer), pack(states.at(-1).fresh()))).toBe(0);
    }),
    15 * scale,
  ));

test("every layer of a history has the columns and indexes of a fresh one", () =>
  holds(
    fc.asyncProperty(anyLayers, mediumLayers, steps, (...history) => everyLayerAnswersAsFresh(PROBES, ...history)),
    10 * scale,
  ));

const somePrograms = fc.oneof(programs(), programs({ onlyAnalytics: true }), programs({ withInstitutions: true }));

test("every layer of a history answers generated programs as a fresh one does", () =>
  holds(
    fc.asyncProperty(scenarios(smallLayers, somePrograms), smallLayers, steps, (program, ...rest) =>
      everyLayerAnswersAsFresh([callsOf(program)], program.resources, ...rest),
    ),
    20 * scale,
  ));

test("every layer of a history answers the modules of abi/1 as a fresh one does", async () => {
  const at = (name) => new URL(`../test/frozen/${name}`, import.meta.url);
  const read = (name) => readFileSync(at(name), "utf8");
  const modules = [];
  for (const name of readdirSync(at("")).filter((each) => each.endsWith(".eql"))) {
    const { params } = JSON.parse(read(name.replace(".eql", ".json")));
    const { default: query } = await import(at(`${name}.js`).href);
    modules.push(callsOf({ source: read(name), params: [params] }, query, frozenHost));
  }
  const resources = read("data.jsonl").trim().split("\n").map(JSON.parse);
  const people = resources.filter((resource) => "urn:f:age" in resource);
  // Each person with another's properties, and one more person.
  const swapped = [...people, { "@id": "urn:f:ed" }].map((person, i) => ({
    ...people[(i + 1) % 4],
    "@id": person["@id"],
  }));
  const others = [...resources.filter((resource) => !people.includes(resource)), ...swapped];
  await holds(
    fc.asyncProperty(steps, (someSteps) => everyLayerAnswersAsFresh(modules, resources, others, someSteps)),
    10 * scale,
  );
});

/** The least `maxFacts` with which the call does not meet a limit. */
function factsNeeded(call, layer) {
  let [low, high] = [0, LIMITS.maxFacts];
  while (low < high) {
    const maxFacts = (low + high) >> 1;
    if (outcomeOf(call, layer, { maxFacts }).rule === "limit_exceeded") low = maxFacts + 1;
    else high = maxFacts;
  }
  return low;
}

test("a call's rows, their order and the facts that it needs do not depend on what ran before", () =>
  holds(
    fc.asyncProperty(scenarios(mediumLayers, somePrograms), mediumLayers, steps, async (program, others, someSteps) => {
      const probes = PROBES.map(([call]) => call);
      // A sibling numbers the IRIs and values that later edits bring, in another order.
      const strangers = [...others, ...NEW_IRIS.map((iri) => ({ "@id": iri }))].reverse();
      const states = await play(program.resources, others, someSteps, ({ layer }) => {
        const sibling = layer.extend(strangers);
        for (const call of probes) outcomeOf(call, sibling);
      });
      for (const { layer } of states.toReversed()) for (const call of probes) outcomeOf(call, layer);
      const { layer, remake } = states.at(-1);
      const same = (call, other, limits) => {
        // Not as text: equal embedded resources are one node, whose keys may be in the order of either.
        const message = `${call.source} with ${JSON.stringify(limits)}`;
        expect(outcomeOf(call, layer, limits), message).toEqual(outcomeOf(call, other, limits));
      };
      const [call] = callsOf(program);
      const needed = factsNeeded(call, layer);
      for (const maxFacts of [needed, Math.max(needed - 1, 0)]) same(call, remake(), { maxFacts });
      const twin = remake();
      for (const probe of probes.toReversed()) same(probe, twin, {});
    }),
    12 * scale,
  ));
