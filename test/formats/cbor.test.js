import { decode, encode } from "cbor-x";
import { cbor, isCbor, parseCbor } from "eigenql/formats";
import { Layer } from "eigenql/runtime";
import { describe, expect, test } from "vitest";
import { bytesOf, ENGINES, KENNEL, refusal } from "./support.js";

const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");
/** `{"@id": "a", "v": …}` */
const holding = (value) => hex(`a2 63406964 6161 6176 ${value}`);

describe.each(ENGINES)("writing, %s", (_, engine) => {
  const returning = (v) => bytesOf(cbor(), engine("MATCH ?x { age: 70 } RETURN { v: $v }")(KENNEL, { v }));

  test.each([0, 23, 24, 256, 3000])("a document of %i rows decodes with another library", (count) => {
    const layer = Layer.from(Array.from({ length: count }, (_, n) => ({ "@id": `r${n}`, n })));
    const result = engine("MATCH ?x { n: ?n } RETURN { x: ?x, half: ?n / 2 }")(layer);
    expect(decode(bytesOf(cbor(), result))).toEqual(result.document());
  });

  test("a guard's document is a map", () => {
    const result = engine("MATCH Dog(?d) {}")(KENNEL);
    expect(decode(bytesOf(cbor(), result))).toEqual(result.document()[0]);
  });

  test("`@id` comes first, then the keys in code-point order", () => {
    const [row] = decode(returning({ "😀": 1, b: 1, "～": 1, aaa: 1, "!": 1, "@id": "e" })).at(-1)[
      "urn:eigenius:query:rows"
    ];
    expect(Object.keys(Object.values(row)[1].value)).toEqual(["@id", "!", "aaa", "b", "～", "😀"]);
  });

  test.each([
    [{ k: 1 }, "d96a2e a1 616b 01"],
    [{}, "d96a2e a0"],
    [[null], "d96a2e 81 f6"],
    [[1, { k: [null] }], "82 01 d96a2e a1 616b 81 f6"],
    [{ "t:a": 1, b: 2 }, "d96a2e a2 6162 02 63743a61 01"],
    [{ "t:a": {} }, "a1 63743a61 d96a2e a0"],
    [{ "@id": "x", "t:a": [] }, "a2 63406964 6178 63743a61 80"],
  ])("in %j, only what is no resource is tagged as JSON", (value, bytes) => {
    const written = returning(value);
    expect(written.toString("hex")).toMatch(new RegExp(`3a76${hex(bytes).toString("hex")}$`));
    const [row] = [...parseCbor(written).resources()].at(-1)["urn:eigenius:query:rows"];
    expect(Object.values(row)[1]).toEqual(value);
  });

  test.each([
    [23, "17"],
    [-500, "3901f3"],
    [2 ** 32, "1b0000000100000000"],
    [1.5, "f93e00"],
    [100000.5, "fa47c35040"],
    [1.1, "fb3ff199999999999a"],
  ])("%d is written in its shortest form", (number, bytes) => {
    expect(returning([number]).toString("hex")).toMatch(new RegExp(`81${bytes}$`));
  });
});

describe("parseCbor", () => {
  test("reads one resource or an array, on top of a parent", () => {
    const layer = parseCbor(encode([{ "@id": "rex", gone: null, list: [null, -0] }]), { parent: KENNEL });
    expect([layer.size, layer.get("rex")]).toStrictEqual([KENNEL.size, { "@id": "rex", list: [null, 0] }]);
    expect(parseCbor(Uint8Array.from(holding("01")).buffer).get("a").v).toBe(1);
  });

  test.each([
    ["the tag of opaque JSON", "d96a2e a1 616b 8101", { k: [1] }],
    ["any number of tags", `${"d96a2e".repeat(100_000)} 01`, 1],
    ["indefinite lengths", "9f bf 616b 01 ff ff", [{ k: 1 }]],
    ["the largest integer", "1b 001fffffffffffff", 2 ** 53 - 1],
    ["a large float", "fb 7e37e43c8800759c", 1e300],
    ["a key `__proto__`", "a1 695f5f70726f746f5f5f a0", JSON.parse('{"__proto__":{}}')],
    ["the deepest nesting", `${"81".repeat(256)} 01`, JSON.parse(`${"[".repeat(256)}1${"]".repeat(256)}`)],
  ])("takes %s", (_, bytes, value) => {
    expect(JSON.stringify(parseCbor(holding(bytes)).get("a").v)).toBe(JSON.stringify(value));
  });

  test.each([
    ["invalid_cbor", /cut off, at byte offset 0/, hex("")],
    ["invalid_cbor", /cut off, at byte offset 9/, holding("65 6162")],
    ["invalid_cbor", /cut off/, holding("9a ffffffff")],
    ["invalid_cbor", /More data follows the document, at byte offset 10/, holding("01 01")],
    ["invalid_cbor", /key is not text/, holding("a1 01 01")],
    ["invalid_cbor", /key "k" twice/, holding("a2 616b f6 616b 01")],
    ["invalid_cbor", /UTF-8/, holding("61 ff")],
    ["invalid_cbor", /break/, holding("ff")],
    ["invalid_cbor", /no content/, holding("9f d96a2e ff")],
    ["invalid_cbor", /not Eigon-CBOR/, holding("1c")],
    ["number_out_of_range", /9007199254740992/, holding("1b 0020000000000000")],
    ["number_out_of_range", /-9007199254740992/, holding("3b 001fffffffffffff")],
    ["invalid_value", /byte strings/, holding("41 00")],
    ["invalid_value", /tag 1,/, holding("c1 00")],
    ["invalid_value", /NaN/, holding("f9 7e00")],
    ["invalid_value", /undefined/, holding("f7")],
    ["invalid_value", /not a map/, hex("81 01")],
    ["limit_exceeded", /256/, holding(`${"81".repeat(257)} 01`)],
    ["limit_exceeded", /256/, holding("81".repeat(1e6))],
    ["missing_id", /Resource 1/, hex("a0")],
    ["duplicate_id", /Resource 2/, Buffer.concat([hex("82"), holding("01"), holding("02")])],
  ])("refuses with %s: %s", (rule, message, bytes) => {
    const parse = () => parseCbor(bytes, { name: "pets.cbor" });
    expect(parse).toThrow(refusal(rule, message));
    expect(parse).toThrow(expect.objectContaining({ phase: "load", message: expect.stringMatching(/^pets\.cbor: /) }));
  });

  test("refuses what is not bytes", () => {
    expect(() => parseCbor("a0")).toThrow(refusal("invalid_argument"));
  });
});

test("isCbor tells CBOR from JSON in any encoding", () => {
  for (const bytes of ["80", "9f", "a1", "b900", "d96a2e", "d9d9f7"]) expect(isCbor(hex(bytes))).toBe(true);
  for (const text of ["", "[]", "{}", " \n[", "\ufeff[]"]) {
    const encodings = [Buffer.from(text), Buffer.from(text, "utf16le"), Buffer.from(text, "utf16le").swap16()];
    expect(encodings.map(isCbor)).toEqual([false, false, false]);
  }
});
