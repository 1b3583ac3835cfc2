import { stripVTControlCharacters } from "node:util";
import { check, formatDiagnostic } from "eigenql";
import { expect, test } from "vitest";

const render = (source, options) => formatDiagnostic(check(source, { filename: "q.eql" })[0], { source, ...options });
const excerpt = (source) => render(source).split("\n").slice(1, -1);

test("a diagnostic shows its place, rule, line and way out", () => {
  expect(render("MATCH ?x { name: ?name }\r\nRETURN { n: ?nmae }\r\n").split("\n")).toEqual([
    "q.eql:2:13: error[unbound_variable]: `?nmae` is not bound here.",
    "2 | RETURN { n: ?nmae }",
    "  |             ^^^^^",
    "  = help: Did you mean `?name`?",
  ]);
});

test("without a place or a help of its own, it has the catalogue's help", () => {
  const found = { severity: "error", phase: "evaluation", rule: "division_by_zero", message: "Zero." };
  expect(formatDiagnostic(found, { source: "x" })).toBe(
    "error[division_by_zero]: Zero.\n  = help: Filter zero divisors out in `WHERE`.",
  );
});

test("a position outside the source shows no line", () => {
  expect(render("\n\nx", { source: "" }).split("\n")).toHaveLength(2);
});

test("the mark lines up after tabs and wide characters", () => {
  expect(excerpt('MATCH ?x {}\n\tWHERE "犬😀e\u0301" = ?y')).toEqual([
    '2 |     WHERE "犬😀e\u0301" = ?y',
    `  | ${" ".repeat(20)}^^`,
  ]);
});

test("the end of the query is marked just past its last token", () => {
  expect(excerpt("MATCH ?x {\n\n")).toEqual(["1 | MATCH ?x {", "  |           ^"]);
});

test("control and bidirectional characters never reach the terminal", () => {
  const source = "MATCH ?x {} /* \x1b[2J */ \u202e";
  const text = formatDiagnostic(check(source, { filename: "a\x07\n.eql" })[0], { source });
  expect(text.split("\n").slice(0, 3)).toEqual([
    'a\\u{7}\\u{a}.eql:1:24: error[unexpected_character]: Unexpected character "\\u{202e}".',
    "1 | MATCH ?x {} /* \\u{1b}[2J */ \\u{202e}",
    `  | ${" ".repeat(28)}^^^^^^^^`,
  ]);
});

test("a long line is cut to a window around the mark", () => {
  const padding = "true, ".repeat(1000);
  const [line, marks] = excerpt(`MATCH ?x {} WHERE ${padding}?y, ${padding}true`);
  expect(line).toMatch(/^1 \| ….{120}…$/);
  expect(line.slice(marks.indexOf("^"), marks.length)).toBe("?y");
});

test("a span of several lines shows its first and its last", () => {
  expect(excerpt(`MATCH ?x {} WHERE LENGTH(1,${"\n".repeat(9)}  2) > 1`)).toEqual([
    " 1 | MATCH ?x {} WHERE LENGTH(1,",
    "   |                   ^^^^^^^^^",
    "   …",
    "10 |   2) > 1",
    "   |   ^^",
  ]);
});

test("colour changes nothing but the colour", () => {
  const colored = render("match", { color: true });
  expect(colored).toContain("\x1b[");
  expect(stripVTControlCharacters(colored)).toBe(render("match"));
});
