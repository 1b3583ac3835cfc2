import { compile } from "eigenql";
import { negotiate, writerFor } from "eigenql/formats";
import { expect, test } from "vitest";
import { KENNEL, refusal, textOf } from "./support.js";

const JOLT = "application/vnd.neo4j.jolt";
const GRAPH = "application/vnd.eigenql.graph+json";

test.each([
  "application/eigon+json",
  "application/cbor",
  "application/x-ndjson",
  "text/csv",
  "text/plain",
  "text/toon",
  GRAPH,
  JOLT,
  `${JOLT};strict=true`,
  `${JOLT}+json-seq`,
  `${JOLT}-v2`,
  `${JOLT}-v2+json-seq;strict=true`,
])("%s is on offer", (mediaType) => {
  expect(negotiate(mediaType).mediaType).toBe(mediaType);
});

test.each([
  [`${JOLT}-v1`, JOLT],
  [`${JOLT}-v1+json+seq; strict="true"`, `${JOLT}+json-seq;strict=true`],
  [`${JOLT};strict=false`, JOLT],
  [`${JOLT};q=0.5;strict=true`, `${JOLT};strict=true`],
  [`${JOLT}, ${JOLT};strict=false;q=0`, `${JOLT};strict=true`],
  ["TEXT/CSV; Charset=UTF-8; header=present", "text/csv"],
  ["text/csv;q=0.5, text/plain;q=0.6", "text/plain"],
  ["text/toon, text/csv", "text/toon"],
  ["*/*, text/toon", "text/toon"],
  ["text/*", "text/csv"],
  ["text/*, text/csv;q=0.1", "text/plain"],
  ["application/json;q=0, */*", "application/eigon+json"],
  ["text/html,application/xml;q=0.9,*/*;q=0.8", "application/json"],
  ['text/html;x="a\\",text/csv,", , nonsense, text/plain;q=.2', "text/plain"],
  ["text/html", undefined],
  ["*/*;q=0", undefined],
  ["text/csv;q=2", undefined],
  ["text/csv;charset=latin1", undefined],
  [`${JOLT}-v3`, undefined],
])("%s gives %s", (header, mediaType) => {
  expect(negotiate(header)?.mediaType).toBe(mediaType);
});

const result = compile('MATCH Dog(?d) {} RETURN { d: ?d, formula: "=1" }')(KENNEL);

test.each([undefined, null, "", "*/*", "application/*", "application/json"])("%j gives the default", (header) => {
  for (const name of [undefined, "rows", "eigon", "graph"]) {
    expect(textOf(negotiate(header, { default: name }), result)).toBe(textOf(writerFor(name ?? "neo4j"), result));
  }
});

test("a default that is not JSON is not given to a client that asks for JSON", () => {
  expect(negotiate("*/*", { default: "csv" }).contentType).toBe("text/csv;charset=utf-8");
  expect(negotiate("application/json", { default: "csv" }).contentType).toBe("application/json");
});

test("options reach the writer, and rule out the formats that would ignore them", () => {
  expect(textOf(negotiate("text/csv", { formulaGuard: false }), result)).toContain(",=1");
  expect(textOf(negotiate("text/*", { view: "neighbors" }), result)).toContain("query_type: neighbors");
  expect(negotiate("text/csv", { view: "neighbors" })).toBeUndefined();
  expect(negotiate("*/*", { pageSize: 1 }).mediaType).toBe(GRAPH);
  expect(() => negotiate("*/*", { default: "xml" })).toThrow(refusal("invalid_argument"));
});
