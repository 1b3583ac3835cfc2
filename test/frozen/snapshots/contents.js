// What the files beside this were packed from. Never change either: they stand for the snapshots that users have stored.
const IS_A = "urn:eigenius:core:is_a";
const many = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** Every kind of value, and what a careless encoding would lose. */
const values = [
  { text: "", "@id": "urn:first", [IS_A]: ["urn:t:A", "urn:t:B", "urn:t:A", 5], "": "empty key" },
  { "@id": "\ud800", lone: "a\udc00b\ud83d", "\udfff": "😀é", bom: "\ufeffx", nul: "\0", ff: "ÿ" },
  JSON.parse('{"@id":"__proto__","__proto__":{"__proto__":[1]},"constructor":"c","toString":true}'),
  { "@id": "urn:numbers", all: [0, -1, 0.1, 1 / 3, 2 ** 31, 2 ** 53 - 1, 5e-324, -1.5e300], same: "0.1" },
  { "@id": "urn:lists", [IS_A]: "urn:t:B", empty: [], nested: [[], [[null]], [true, false], "urn:later"], object: {} },
  { "@id": "urn:order", one: { a: 1, b: { c: 2, d: 3 } }, two: [{ b: { d: 3, c: 2 }, a: 1 }] },
  { "@id": "urn:later", inner: { "@id": "urn:first", [IS_A]: ["urn:t:A"] }, again: { b: { c: 2, d: 3 }, a: 1 } },
  { "@id": "urn:deep", deep: many(255, String).reduce((inner) => ({ inner }), {}), long: "é".repeat(40_000) },
];

/** Enough for two levels of offsets, for integers of each width, and for both kinds of number. */
const blocks = many(17_000, (i) => ({
  "@id": `urn:n:${i}`,
  [IS_A]: [i % 3 === 0 ? "urn:t:A" : "urn:t:B"],
  next: `urn:n:${(i * 7919) % 17_000}`,
  ...(i % 5 === 0 && { price: i < 10_240 ? ((i * 2654435761) % 10 ** (i < 5120 ? 6 : 9)) / 100 : i / 7 }),
  ...(i % 1000 === 0 && { tags: [i % 7, `tag ${i}`] }),
}));

export const CONTENTS = { "1-empty.eqlb": [], "1-values.eqlb": values, "1-blocks.eqlb": blocks };
