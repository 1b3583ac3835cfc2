import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { beforeAll, expect, test } from "vitest";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { SIGNATURES } from "../../runtime/signatures.ts";
import { highlights } from "../../src/language/highlight.ts";
import { EXAMPLES } from "../../src/playground/examples.ts";
import { KEYWORDS } from "../../src/syntax/tokens.ts";

const { resolve } = createRequire(import.meta.url);
let grammar;

// VS Code's own tokenizer, on the file that the package ships.
beforeAll(async () => {
  await oniguruma.loadWASM(readFileSync(resolve("vscode-oniguruma/release/onig.wasm")));
  const path = resolve("../../dist/editors/eigenql.tmLanguage.json");
  const loadGrammar = async () => textmate.parseRawGrammar(readFileSync(path, "utf8"), path);
  grammar = await new textmate.Registry({ onigLib: Promise.resolve(oniguruma), loadGrammar }).loadGrammar(
    "source.eigenql",
  );
});

/** The innermost scope at each offset. */
function scopesOf(source) {
  let state = textmate.INITIAL;
  return source.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return Array.from({ length: line.length + 1 }, (_, i) =>
      tokens.findLast(({ startIndex }) => startIndex <= i).scopes.at(-1),
    );
  });
}

const SCOPES = {
  keyword: /^(keyword\.control|constant\.language)/,
  function: /^support\.function/,
  variable: /^variable\.other/,
  parameter: /^variable\.parameter/,
  relation: /^entity\.name\.type/,
  class: /^entity\.name\.type/,
  property: /^support\.type\.property-name/,
  string: /^string/,
  number: /^constant\.numeric/,
  comment: /^comment/,
};

test.each([
  ...EXAMPLES.map(({ source }) => source),
  'MATCH IN-stock(?x) { COUNTS: 1.5e3, boss+: $p } -- note\n/* a\n"b */ WHERE ?x.age-1 --2 = "// \\" \n x" GROUP BY ?x HAVING (true)',
])("the grammar agrees with the lexer on %s", (source) => {
  const scopes = scopesOf(source);
  const wrong = highlights(source).filter(
    ({ kind, from, to }) => ![from, to - 1].every((i) => SCOPES[kind].test(scopes[i])),
  );
  expect(wrong.map(({ from, to }) => [source.slice(from, to), scopes[from]])).toEqual([]);
});

test("it knows every keyword and function, and only as whole words", () => {
  for (const word of [...KEYWORDS, ...Object.keys(SIGNATURES)]) {
    expect(scopesOf(`${word}(`)[0], word).toMatch(word in SIGNATURES ? SCOPES.function : SCOPES.keyword);
    expect(new Set(scopesOf(`${word}S_ x-${word}`)), word).toEqual(new Set(["source.eigenql"]));
  }
});
