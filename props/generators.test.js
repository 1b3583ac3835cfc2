import { check, interpret } from "eigenql";
import { Layer } from "eigenql/runtime";
import { layers, programs } from "eigenql/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { agree, holds, scenarios, seed, smallLayers } from "./support.js";

const sources = fc.sample(programs(), { seed, numRuns: 2000 }).map(({ source }) => source);

const WORDS = `USING NAMESPACE INSTITUTION DEFINE FIBER INTO WHERE GROUP ORDER ASC DESC DISTINCT LIMIT OFFSET TOP AND OR
  NOT IN LIKE EXISTS HOLDS FAILS UNDECIDABLE DATE TIMESTAMP REGEX LENGTH CONTAINS CONCAT COUNT SUM AVG MIN MAX`;
const OPERATORS = ["=", "<>", "<", "<=", ">", ">=", "+", "-", "*", "/", "%", "**", "||", "~", "NOT IN", "NOT LIKE"];

const CONSTRUCTS = {
  ...Object.fromEntries(WORDS.split(/\s+/).map((word) => [word, new RegExp(`\\b${word}\\b`)])),
  ...Object.fromEntries(OPERATORS.map((operator) => [operator, new RegExp(` ${operator.replace(/[+*|]/g, "\\$&")} `)])),
  "a coercion": /convert"?\(/,
  "a decidable call": /judge"?\(|fits\(/,
  "search hints": /~ \S+ \{ via: \w+, k: \d/,
  "a parameter as subject": /\$\w+ \{/,
  "a parameter as target": /: \$\w+ \}/,
  "a parameter as argument": /Path\d+\(\$/,
  "a parameter as count": /(LIMIT|OFFSET|TOP) \$/,
  "a parameter as search text": /~ \$/,
  "the closure idiom": /Path\d+\(\?\w+\) \{ next:/,
  "an embedded subject": /part: (\?\w+).*\1 \{/,
  "an element target": /\[\.\.\. /,
  "a prefix target": /, \.\.\.\]/,
  "an exact array target": /: \[\?\w+\]/,
  "left recursion": /DEFINE (\w+)\(\?x, \?z\) .*\1\(\?x, \?y\)/,
  "right recursion": /DEFINE (\w+)\(\?x, \?z\) .*\1\(\?y, \?z\)/,
  "non-linear recursion": /DEFINE (\w+)\(.*\b\1\(.*\b\1\(/,
  "mutual recursion": /DEFINE Other/,
  "a negated closure": /NOT Path/,
  "three columns or more": /DEFINE \w+\([^)]*,[^)]*,/,
  "an equality of variables": /\?\w+ = \?\w+(,|\n)/,
  "a dot-path of several steps": /\?\w+\.\w+\.\w+/,
  "a distinct aggregate": /\(DISTINCT /,
  "a guard": /^(?![\s\S]*RETURN)/,
};

test.each(Object.entries(CONSTRUCTS))("programs have %s", (_, pattern) => {
  expect(sources.filter((source) => pattern.test(source)).length).toBeGreaterThanOrEqual(3);
});

test("every program is valid on every layer", () =>
  holds(
    fc.asyncProperty(programs(), layers(), async ({ source }, resources) => {
      expect(check(source, { schema: Layer.from(resources) }).filter(({ severity }) => severity === "error")).toEqual(
        [],
      );
    }),
    150,
  ));

test("the comparison accepts the interpreter's own answer", () =>
  holds(
    fc.asyncProperty(scenarios(smallLayers), async ({ source, params, resources }) => {
      await agree(source, Layer.from(resources), { params: params[0], compiled: interpret(source) });
    }),
    50,
  ));

test("a program shrinks to a short one that is still valid", () => {
  const { counterexample } = fc.check(
    fc.property(programs(), ({ source }) => !source.includes("GROUP BY")),
    { seed },
  );
  const [{ source }] = counterexample;
  expect(source.length).toBeLessThan(200);
  expect(check(source).filter(({ severity }) => severity === "error")).toEqual([]);
});
