import { EigenQLError, Layer } from "eigenql/runtime";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";

const RESOURCES = [
  { "@id": "urn:a", name: 'Zoë 🐕 "}],{\\', tags: [1.5, null, { deep: [true] }] },
  { "@id": "urn:b", name: "東京" },
];
const PRETTY = JSON.stringify(RESOURCES, undefined, 2);
const LINES = RESOURCES.map((resource) => JSON.stringify(resource));

const utf8 = (text) => Buffer.from(text);
const utf16le = (text) => Buffer.from(text, "utf16le");
const utf16be = (text) => utf16le(text).swap16();
const latin1 = (text) => Buffer.from(text, "latin1");

function* chunks(input, size) {
  for (let at = 0; at < input.length; at += size) yield input.slice(at, at + size);
}

/** The resources, or the error's rule, place and message. */
async function outcome(load) {
  try {
    return [...(await load({ name: "data.json" })).resources()];
  } catch (error) {
    if (!(error instanceof EigenQLError)) throw error;
    const [{ phase, file, rule, position, message }] = error.diagnostics;
    expect({ phase, file }).toEqual({ phase: "load", file: "data.json" });
    return `${rule} ${position.line}:${position.column} ${message}`;
  }
}

/** The outcome of `Layer.parse`, which `Layer.read` must share wherever the chunks end. */
async function everyWay(input) {
  const whole = await outcome((options) => Layer.parse(input, options));
  for (const size of [1, 2, 3, 7]) {
    expect(await outcome((options) => Layer.read(chunks(input, size), options)), `chunks of ${size}`).toEqual(whole);
  }
  for (let at = 0; at <= input.length; at++) {
    const halves = [input.slice(0, at), input.slice(at)];
    expect(await outcome((options) => Layer.read(halves, options)), `cut at ${at}`).toEqual(whole);
  }
  return whole;
}

describe("data as people save it", () => {
  test.each([
    ["a string", PRETTY],
    ["a string with a byte-order mark", `\ufeff${PRETTY}`],
    ["UTF-8", utf8(PRETTY)],
    ["UTF-8 with a byte-order mark", utf8(`\ufeff${PRETTY}`)],
    ["UTF-16LE", utf16le(`\ufeff${PRETTY}`)],
    ["UTF-16BE", utf16be(`\ufeff${PRETTY}`)],
    ["UTF-16LE with no mark", utf16le(PRETTY)],
    ["UTF-16BE with no mark", utf16be(PRETTY)],
    ["CRLF", utf8(PRETTY.replaceAll("\n", "\r\n"))],
    ["blank lines around an array", utf8(`\n \n${PRETTY}\n\n`)],
    ["JSON Lines", utf8(LINES.join("\n"))],
    ["JSON Lines with CRLF and blank lines", utf8(`\r\n${LINES.join("\r\n\r\n")}\r\n`)],
    ["indented objects in a row, as jq prints them", RESOURCES.map((r) => JSON.stringify(r, undefined, 2)).join("\n")],
  ])("%s", async (_, input) => {
    expect(await everyWay(input)).toEqual(RESOURCES);
  });

  test("a single object, and an empty array", async () => {
    expect(await everyWay(utf8(LINES[0]))).toEqual([RESOURCES[0]]);
    expect(await everyWay(utf8(" [ ] "))).toEqual([]);
  });

  test.each(["", " \n", "\ufeff", "\r\n\r\n"])("JSON Lines with no line: %j", async (text) => {
    expect([Layer.parse(text).size, (await Layer.read([utf8(text)], { name: "none.jsonl" })).size]).toEqual([0, 0]);
    expect(() => Layer.parse(text, { name: "cut.json" })).toThrow(/cut\.json:1:1.*empty/);
  });

  test("an ArrayBuffer, and a web stream", async () => {
    const blob = new Blob([PRETTY]);
    expect([...Layer.parse(await blob.arrayBuffer()).resources()]).toEqual(RESOURCES);
    expect([...(await Layer.read(blob.stream())).resources()]).toEqual(RESOURCES);
  });

  test("null keys and negative zero are gone, and large numbers that are no plain digits stay", async () => {
    const text = '{"@id":"a","gone":null,"in":{"gone":null,"z":[-0]},"__proto__":9007199254740991,"e":1e300}';
    const [resource] = await everyWay(text);
    expect(JSON.stringify(resource)).toBe('{"@id":"a","in":{"z":[0]},"__proto__":9007199254740991,"e":1e+300}');
    expect(resource.in.z[0]).toBe(0);
  });
});

describe("a fault has its cause and its place", () => {
  const A = '{"@id":"a"}';
  const nested = (depth) => `{"@id":"a","p":${"[".repeat(depth)}${"]".repeat(depth)}}`;

  test.each([
    [`[${A},\n]`, /^invalid_json 1:13 .*trailing.* comma/],
    [`[${A},,${A}]`, /^invalid_json 1:13 .*stray comma/],
    [`[,${A}]`, /^invalid_json 1:2 .*stray comma/],
    ['{"@id":"a",}', /^invalid_json 1:11 .*trailing.* comma/],
    [`${A},\n${A}`, /^invalid_json 1:12 .*stray comma/],
    [`${A}\n\ufeff${A}`, /^invalid_json 2:1 .*byte-order mark/],
    [`[\r\n // dogs\r\n${A}]`, /^invalid_json 2:2 .*no comments/],
    [`# dogs\n${A}`, /^invalid_json 1:1 .*no comments/],
    ["{'@id':'a'}", /^invalid_json 1:2 .*double quotes/],
    ["{“@id”:“a”}", /^invalid_json 1:2 .*straight double quotes/],
    ['{"@id":"🐕","n":NaN}', /^invalid_json 1:16 .*NaN/],
    ['{"@id":"C:\\dogs"}', /^invalid_json 1:11 .*escape/],
    ['{"@id":"a\nb"}', /^invalid_json 1:10 .*line break/],
    [`[${A}\n${A}]`, /^invalid_json 2:1 Expected "," or "]"/],
    [`[${A}]\n[${A},${A}]`, /^invalid_json 2:1 Expected the end/],
    [`[${A},\n{"@id":"b`, /^invalid_json 2:10 .*cut off/],
    [`[${A},`, /^invalid_json 1:14 .*cut off/],
    [`[${A}`, /^invalid_json 1:13 .*cut off/],
    [`${A}\n{"@id":"b","p":tr`, /^invalid_json 2:18 .*cut off/],
    [`${A}\n{"@id":"b","p":1\n${A}\n`, /^invalid_json 3:1 Expected "," or "}"/],
    [latin1(`[${A},\n{"@id":"Zoë"}]`), /^invalid_encoding 2:11 .*legacy code page/],
    [utf8(`${A}\r\n{"@id":"東`).subarray(0, -1), /^invalid_encoding 2:9 .*cut off/],
    [utf16le(`\ufeff${A}`).subarray(0, -1), /^invalid_encoding 1:11 .*UTF-16LE/],
    [Buffer.from([0xff, 0xfe, 0, 0, 0x5b, 0, 0, 0]), /^invalid_encoding 1:1 .*UTF-32/],
    [Buffer.from([0x1f, 0x8b, 8, 0, 0, 0]), /^invalid_encoding 1:1 .*compressed/],
    [`[${A},\n  {"id":"b"}]`, /^missing_id 2:3 Resource 2/],
    [`${A}\n\n{"@id":""}`, /^missing_id 3:1 Resource 2/],
    ['{"@id":7}', /^missing_id 1:1 Resource 1/],
    [`[${A},${A},\n{"@id":"a","p":1}]`, /^duplicate_id 2:1 Resource 3 .*"a"/],
    [`[${A}, 7]`, /^invalid_value 1:15 Resource 2 is a number/],
    [`[[${A}]]`, /^invalid_value 1:2 Resource 1 is an array/],
    ["null", /^invalid_value 1:1 Resource 1 is null/],
    [`[${A},\n{"@id":"b","n":[9007199254740992]}]`, /^number_out_of_range 2:17 .*9007199254740992/],
    ['{"@id":"b","n":-12345678901234567890}', /^number_out_of_range 1:16/],
    ['{"@id":"b","n":1e999}', /^number_out_of_range 1:16/],
  ])("%j", async (input, expected) => {
    expect(await everyWay(typeof input === "string" ? utf8(input) : input)).toMatch(expected);
  });

  test("nesting works up to its limit, and far past it overflows no stack", async () => {
    const load = (depth) => outcome((options) => Layer.parse(nested(depth), options));
    expect(await load(256)).toHaveLength(1);
    expect(await load(257)).toMatch(/^limit_exceeded 1:1 .*256/);
    expect(await load(200_000)).toMatch(/^limit_exceeded 1:1/);
  });

  test.each([
    ["nothing", '"p":1'],
    ["a nested array", '"p":[{},{"@id":"x"},{"@id":"y"}]'],
    ["a string", '"p":"\\\\\\",{\\"@id\\""'],
  ])("an array's elements are found wherever its chunks end, when %s looks like their start", async (_, member) => {
    const text = `[${[..."abcd"].map((id) => `{"@id":"${id}",${member}}`)},\n{"@id":"a"}]`;
    const good = text.replace('{"@id":"a"}]', '{"@id":"e"}]');
    for (let size = 10; size < text.length; size++) {
      expect(await outcome((options) => Layer.read(chunks(good, size), options))).toEqual(JSON.parse(good));
      expect(await outcome((options) => Layer.read(chunks(text, size), options))).toMatch(
        /^duplicate_id 2:1 Resource 5/,
      );
    }
  });

  test("a resource that spans many chunks is not searched again for each", async () => {
    const text = `[{"@id":"a"},{"@id":"b","p":"${"x".repeat(100_000)}"}]`;
    const search = vi.spyOn(RegExp.prototype, "exec");
    const { size } = await Layer.read(chunks(text, 100));
    const searched = search.mock.calls.reduce((sum, [input]) => sum + input.length, 0);
    search.mockRestore();
    expect(size).toBe(2);
    expect(searched).toBeLessThan(10 * text.length);
  });

  test("a damaged text loads only if JSON.parse takes it, whatever the chunks", async () => {
    const edit = fc.tuple(fc.nat(PRETTY.length), fc.nat(2), fc.constantFrom("", ...',[]{}"\\ \n1'));
    const damage = (text, [at, cut, insert]) => text.slice(0, at) + insert + text.slice(at + cut);
    const property = fc.asyncProperty(fc.array(edit, { maxLength: 2 }), fc.nat(40), async (edits, size) => {
      const text = `[${edits.reduce(damage, PRETTY.slice(1)).toWellFormed()}`;
      const whole = await outcome((options) => Layer.parse(text, options));
      const streamed = await outcome((options) => Layer.read(chunks(utf8(text), size + 1), options));
      if (typeof whole === "string") return void expect(streamed).toBeTypeOf("string");
      expect(whole).toEqual(JSON.parse(text));
      expect(streamed).toEqual(whole);
    });
    await fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});
