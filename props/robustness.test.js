import { parse } from "acorn";
import { check, compile, emit } from "eigenql";
import { EigenQLError, Layer } from "eigenql/runtime";
import { layers, programs } from "eigenql/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { agree, holds } from "./support.js";

/** The work's value, or nothing if it refuses in the proper way. Any other exception fails the property. */
function unlessRefused(work) {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof EigenQLError) || error.diagnostics.length === 0) throw error;
    return undefined;
  }
}

const edits = (piece) =>
  fc.array(fc.record({ at: fc.noBias(fc.nat()), cut: fc.nat(2), put: fc.array(piece, { maxLength: 2 }) }), {
    minLength: 1,
    maxLength: 3,
  });

const edited = (pieces, changes) =>
  changes.reduce((all, { at, cut, put }) => all.toSpliced(at % (all.length + 1), cut, ...put), pieces);

const anyText = fc.string({
  unit: fc.oneof(fc.string({ unit: "binary", maxLength: 1 }), fc.constantFrom("\ud800", '"', "\\")),
});
const TOKENS = `MATCH DEFINE FROM WHERE RETURN FIBER NOT GROUP BY ORDER TOP DISTINCT COUNT( EXISTS( HOLDS ( ) { } [ ] , : . ... ~ - = ?x ?v0 $p 0 1e999 "" /* //`;

const damagedPrograms = fc
  .tuple(programs(), edits(fc.oneof(fc.constantFrom(...TOKENS.split(" ")), anyText)))
  .map(([{ source }, changes]) => edited(source.split(/(?=[ (),.\n])/), changes).join(" "));

test("any text gives a query or a diagnostic", () =>
  holds(
    fc.asyncProperty(fc.oneof(anyText, damagedPrograms, damagedPrograms), async (text) => {
      const isValid = check(text).every(({ severity }) => severity !== "error");
      expect(unlessRefused(() => compile(text)) !== undefined).toBe(isValid);
    }),
    400,
  ));

const ENCODINGS = [
  (resources) => Buffer.from(JSON.stringify(resources, undefined, 1)),
  (resources) => Buffer.from(resources.map((resource) => JSON.stringify(resource)).join("\r\n")),
  (resources) => Buffer.from(`\ufeff${JSON.stringify(resources)}`, "utf16le"),
];

const damagedFiles = fc
  .tuple(
    layers(),
    fc.constantFrom(...ENCODINGS),
    edits(fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('[]{}",:\\\n0e-')))),
  )
  .map(([resources, encode, changes]) => Uint8Array.from(edited([...encode(resources.slice(0, 2))], changes)));

test("any bytes give a layer or a diagnostic, and the same when streamed", () =>
  holds(
    fc.asyncProperty(
      fc.oneof(fc.uint8Array(), damagedFiles, damagedFiles),
      fc.integer({ min: 1, max: 200 }),
      async (bytes, size) => {
        async function* chunks() {
          for (let i = 0; i < bytes.length; i += size) yield bytes.slice(i, i + size);
        }
        const whole = unlessRefused(() => Layer.parse(bytes));
        const streamed = await Layer.read(chunks()).catch((error) =>
          unlessRefused(() => {
            throw error;
          }),
        );
        expect(streamed && [...streamed.resources()]).toEqual(whole && [...whole.resources()]);
      },
    ),
    400,
  ));

const ESCAPES = [
  '"',
  "'",
  "`",
  "\\",
  "\n",
  "\r",
  "\u2028",
  "\u2029",
  "*/",
  "/*",
  "//",
  "$" + "{",
  "}",
  ");",
  "</script>",
  "\0",
  "\ud800",
];
const hostile = fc
  .array(fc.oneof(fc.constantFrom(...ESCAPES), fc.constant(" escaped() "), anyText), { minLength: 1, maxLength: 6 })
  .map((pieces) => `${pieces.join("")} escaped() `);

const withoutStringsAndComments = (text) => text.replace(/"(\\.|[^"\\\n\r])*"|\/\*[\s\S]*?\*\/|\/\/.*/g, "");

test("any string in a literal, a name or a file name stays data", () =>
  holds(
    fc.asyncProperty(hostile, hostile, async (text, filename) => {
      const [plain, iri] = [text, `urn:${text}`].map((each) => JSON.stringify(each));
      const source = `DEFINE R(?x, ?v) FROM MATCH ${iri}(?x) { ${plain}: ?v }, ${iri} { ${iri}: [... ${plain} ...] }
        MATCH R(?x, ?v) WHERE ?v IN [${plain}, 1], ?x.${plain} LIKE ${plain}
        RETURN ${iri} { ${iri}: ?v || ${plain} } /* ${text.replaceAll("*/", "")} */`;
      const { code, types } = emit(source, { filename });
      const names = [];
      parse(code, {
        ecmaVersion: "latest",
        sourceType: "module",
        onToken: ({ type, value }) => type.label === "name" && names.push(value),
      });
      expect(names).not.toContain("escaped");
      expect(withoutStringsAndComments(types)).not.toContain("escaped(");

      const layer = Layer.from([
        { "@id": `urn:${text}`, "urn:eigenius:core:is_a": `urn:${text}`, [text]: text, [`urn:${text}`]: [text] },
      ]);
      expect(await agree(source, layer, { compiled: compile(source, { filename }) })).toMatchObject({
        verdict: "same",
        rowCount: 1,
      });
    }),
    50,
  ));
