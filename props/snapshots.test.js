import { compile } from "eigenql";
import { EigenQLError, Layer } from "eigenql/runtime";
import { pack, unpack } from "eigenql/snapshot";
import { generatedHost } from "eigenql/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { checksumOf, crc32 } from "../runtime/snapshot/crc.ts";
import { Snapshot } from "../runtime/snapshot/store.ts";
import { holds, scale, seed, smallLayers } from "./support.js";

const IS_A = "urn:eigenius:core:is_a";
const viewOf = (bytes) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

const units = fc.constantFrom("a", "b", "é", "ÿ", "\0", "\ufeff", "\ud83d", "\ude00", '"');
const texts = fc.oneof(fc.string({ unit: units, maxLength: 4 }), fc.constantFrom("__proto__", "constructor", "7"));
const keys = fc.oneof(texts, fc.constantFrom("x", "y", IS_A));
const numbers = fc.oneof(
  fc.double({ noNaN: true, noDefaultInfinity: true }),
  fc.tuple(fc.integer(), fc.nat(7)).map(([digits, places]) => digits / 10 ** places),
);
const objectsOf = (members) => fc.array(fc.tuple(keys, members), { maxLength: 4 }).map(Object.fromEntries);
const { values } = fc.letrec((tie) => ({
  values: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(texts, numbers, fc.constantFrom(true, false, 0)),
    fc.array(fc.option(tie("values")), { maxLength: 3 }),
    objectsOf(tie("values")),
    // Equal, with their keys in either order.
    fc.constantFrom({ x: 0, y: { x: 1, y: 2 } }, { y: { y: 2, x: 1 }, x: 0 }),
  ),
}));
const oddLayers = fc
  .uniqueArray(fc.tuple(texts.filter(Boolean), objectsOf(values)), { selector: ([iri]) => iri })
  .map((all) => all.map(([iri, properties]) => ({ ...properties, "@id": iri })));

test("a snapshot gives back exactly what went in, and packs to itself", () =>
  holds(
    fc.property(oddLayers, (resources) => {
      const bytes = pack(Layer.from(resources));
      const text = JSON.stringify(resources);
      expect(JSON.stringify([...unpack(bytes).resources()])).toBe(text);
      const layer = unpack(bytes);
      expect(JSON.stringify(resources.map((resource) => layer.get(resource["@id"])))).toBe(text);
      expect(Buffer.compare(pack(layer), bytes)).toBe(0);
    }),
    100 * scale,
  ));

const QUERIES = [
  "MATCH A(?a) { size: ?s, name: ?n } WHERE ?s > 0 RETURN { a: ?a, s: ?s, n: ?n }",
  'MATCH "urn:t:n1" { next: ?b }, ?b { misc: ?m } RETURN { m: ?m }',
  "MATCH ?a { links: [... ?b ...] }, B(?b) { next: ?c } GROUP BY ?c RETURN { c: ?c, n: COUNT(?a) }",
  "MATCH ?a { parts: [... ?p ...] }, ?p { size: ?s } RETURN { p: ?p } ORDER BY ?s",
  "MATCH ?a { name: ?n, marks: [?m, ...] }, ?b { name: ?n, size: ?m } RETURN { a: ?a, b: ?b } DISTINCT",
  'MATCH ?a { text: ?t } WHERE ?t ~ "fox" RETURN { a: ?a } TOP 3',
  `DEFINE R(?a, ?b) FROM MATCH ?a { next: ?b } DEFINE R(?a, ?c) FROM MATCH R(?a, ?b), ?b { next: ?c }
   MATCH R("urn:t:n0", ?b) RETURN { b: ?b }`,
].map((source) => compile(source));

const edited = (layer) => layer.extend([{ "@id": "urn:t:n2", "urn:t:next": "urn:t:n0" }]).without(["urn:t:n3"]);
const READINGS = [
  ...QUERIES.map((query) => (layer) => query(layer, {}, generatedHost).rows),
  (layer) => QUERIES.slice(0, 4).map((query) => query(edited(layer)).rows),
  (layer) => [layer.size, layer.get("urn:t:n0"), layer.get("urn:t:none")],
  (layer) => [...layer.resources()],
];

/** What each reading gives, or the rule that it fails with. All use one layer, so each meets what a failure left behind. */
function readAll(open) {
  let layer;
  return READINGS.map((read) => {
    try {
      layer ??= open();
      return JSON.stringify(read(layer));
    } catch (error) {
      if (error instanceof EigenQLError) return error.rule;
      throw error;
    }
  });
}

/** Where each block starts and ends: at the first place that holds the checksum of the bytes so far. */
function blocksIn(bytes) {
  const view = viewOf(bytes);
  const blocks = [];
  for (let start = 16; start < bytes.length - 16; start = blocks.at(-1)[1]) {
    let end = start;
    let crc = view.getInt32(12, true) ^ start;
    do crc = crc32(view, end, ++end, crc);
    while (crc !== view.getInt32(end, true));
    blocks.push([start, end + 4]);
  }
  return blocks;
}

/** A snapshot, its answers, and the blocks that they come from. */
function fileOf(resources) {
  const bytes = pack(Layer.from(resources));
  const isRead = new Uint8Array(bytes.length);
  const read = (start, end) => {
    isRead.fill(1, start, end);
    return bytes.subarray(start, end);
  };
  const answers = readAll(() => Layer.of(new Snapshot({ size: bytes.length, read })));
  return { bytes, answers, blocks: blocksIn(bytes).filter(([start]) => isRead[start]) };
}

/** Enough that sequences of integers and of texts have several blocks. */
const padding = Array.from({ length: 1100 }, (_, i) => ({ "@id": `urn:pad:${i}`, "urn:t:size": i / 4 }));
const samples = fc.sample(smallLayers, { seed, numRuns: 6 });
const FILES = [...samples, [...samples[0], ...padding]].map(fileOf);

const choice = fc.noBias(fc.nat());
const files = fc.noBias(fc.nat(FILES.length - 1));

/** Each takes a file and three numbers to choose by, and returns other bytes. */
const ACCIDENTS = {
  cutOff: ({ bytes }, a) => bytes.slice(0, a % bytes.length),
  flipBit: ({ bytes }, a, b) => bytes.with(a % bytes.length, bytes[a % bytes.length] ^ (1 << (b % 8))),
  flipBitInBlock(file, a, b, c) {
    const [start, end] = file.blocks[c % file.blocks.length];
    return ACCIDENTS.flipBit(file, start + (a % (end - start)), b);
  },
  zeroRun: ({ bytes }, a, b) => bytes.slice().fill(0, a % bytes.length, (a % bytes.length) + 1 + (b % 512)),
  loseRun: ({ bytes }, a, b) => bytes.filter((_, i) => i < a % bytes.length || i > (a % bytes.length) + (b % 64)),
  misplaceBlock({ bytes, blocks }, a, b) {
    const [start, end] = blocks[a % blocks.length];
    const alike = blocks.filter(([from, to]) => to - from === end - start);
    return bytes.slice().copyWithin(start, ...alike[b % alike.length]);
  },
  overwriteStart({ bytes }, a, b) {
    const mixed = bytes.slice();
    mixed.set(FILES[a % FILES.length].bytes.subarray(0, b % (bytes.length - 16)));
    return mixed;
  },
};

const damages = (kinds) => fc.tuple(fc.noBias(fc.constantFrom(...Object.keys(kinds))), choice, choice, choice);

test("a damaged snapshot gives the right answer or invalid_snapshot", () =>
  holds(
    fc.property(files, damages(ACCIDENTS), (n, [kind, ...picks]) => {
      const bytes = ACCIDENTS[kind](FILES[n], ...picks);
      for (const [i, answer] of readAll(() => unpack(bytes)).entries()) {
        if (answer !== "invalid_snapshot") expect(answer).toBe(FILES[n].answers[i]);
      }
    }),
    200 * scale,
  ));

test("a snapshot of any other version is refused when it is opened", () =>
  holds(
    fc.property(files, fc.integer({ min: 2, max: 2 ** 32 - 1 }), (n, version) => {
      const bytes = FILES[n].bytes.slice();
      viewOf(bytes).setUint32(8, version, true);
      expect(() => unpack(bytes)).toThrow(new RegExp(`invalid_snapshot.*version ${version},`));
    }),
    20,
  ));

function seal(bytes, start, end) {
  const view = viewOf(bytes);
  view.setInt32(end - 4, checksumOf(view, start, end - 4, view.getInt32(12, true), start), true);
  return bytes;
}

function withDirectory({ bytes }, change) {
  const start = viewOf(bytes).getFloat64(bytes.length - 16, true);
  const directory = JSON.parse(Buffer.from(bytes.subarray(start, -20)));
  const { keys, classes, orders, ...sequences } = directory;
  change([...Object.values(sequences), ...[keys, classes, orders].flat(2).filter(Array.isArray)], directory);
  const parts = [bytes.subarray(0, start), Buffer.from(JSON.stringify(directory)), bytes.subarray(-20)];
  const changed = new Uint8Array(Buffer.concat(parts));
  return seal(changed, start, changed.length - 16);
}

const ODD_NUMBERS = [0, 1, -1, 0.5, 1025, 2 ** 20, 2 ** 28, 2 ** 31 - 2, 2 ** 32, 2 ** 53, null, "1"];

/** What a faulty writer could make: wrong contents under right checksums. */
const MISWRITINGS = {
  changeByte({ bytes, blocks }, a, b, c) {
    const [start, end] = blocks[a % blocks.length];
    const at = start + (b % (end - 4 - start));
    return seal(bytes.with(at, [bytes[at] + 1, bytes[at] - 1, 0, 255, c >> 3][c % 5]), start, end);
  },
  changeBlockHeader: (file, a, b, c) => MISWRITINGS.changeByte(file, a, b % 9, c),
  changeExtent: (file, a, b, c) =>
    withDirectory(file, (extents) => {
      const extent = extents[a % extents.length];
      extent[b % 3] = c % 2 ? ODD_NUMBERS[(c >> 1) % ODD_NUMBERS.length] : extent[b % 3] + (c % 5) - 2;
    }),
  swapExtents: (file, a, b) =>
    withDirectory(file, (extents) => {
      const extent = extents[a % extents.length];
      const alike = extents.filter(([count]) => count === extent[0]);
      Object.assign(extent, alike[b % alike.length]);
    }),
  loseEntry: (file, a, b) =>
    withDirectory(file, (_, { keys, classes }) => {
      const list = a % 2 ? keys : classes;
      list.splice(b % list.length, 1);
    }),
};

/** The files are far smaller. */
const MOST_BYTES = 2 ** 26;

// Such a file may be the true snapshot of other data, so any answer can be right.
test("a miswritten snapshot gives an answer or an EigenQLError, in little memory", () =>
  holds(
    fc.property(files, damages(MISWRITINGS), (n, [kind, ...picks]) => {
      const bytes = MISWRITINGS[kind](FILES[n], ...picks);
      const before = process.memoryUsage().arrayBuffers;
      expect(readAll(() => unpack(bytes))).not.toContain("limit_exceeded");
      expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(MOST_BYTES);
    }),
    150 * scale,
  ));
