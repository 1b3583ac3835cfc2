import { check, interpret } from "eigenql";
import { Layer } from "eigenql/runtime";
import { generatedHost, layers, programs } from "eigenql/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { SIGNATURES } from "../runtime/signatures.ts";
import { agree, holds, scenarios, seed, smallLayers } from "./support.js";

const sources = [
  ...fc.sample(programs({ computing: true }), { seed, numRuns: 2500 }),
  ...fc.sample(programs({ onlyAnalytics: true }), { seed, numRuns: 3000 }),
].map(({ source }) => source);

const WORDS = `USING NAMESPACE INSTITUTION DEFINE FIBER INTO WHERE GROUP ORDER ASC DESC DISTINCT LIMIT OFFSET TOP AND OR
  NOT IN LIKE EXISTS HOLDS FAILS UNDECIDABLE HAVING ${Object.keys(SIGNATURES).join(" ")}`;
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

  "a definition": /MATCH \?\w+ = /,
  "a definition with IN": /MATCH \?\w+ IN /,
  "a definition before a FIBER": /MATCH \?\w+ = .*\nFIBER/,
  "one or more hops": /\w\+: \?/,
  "any number of hops": /\w\*: \?/,
  "hops to a constant": /\w[+*]: ["$]/,
  "negated hops": /NOT \S+ \{ \w+[+*]:/,
  "an array subquery": /\[MATCH /,
  "a subquery of one value": /[ ,]\(MATCH /,
  "EXISTS of a body": /NOT EXISTS\(MATCH /,
  "a correlated subquery": /[[(]MATCH \?s1_\d+ \{ \w+: \?[vx]\d/,
  "a subquery correlated by a comparison": /WHERE \?s1_\d+ (<|>=) \?[vx]\d/,
  "a nested subquery that shares with the outermost body": /\?s2_\d+ \{ \w+: \?[vx]\d/,
  "a subquery in a head": /DEFINE \w+\((?:(?!FROM).)*MATCH/,
  "a subquery in a definition": /MATCH \?\w+ (=|IN) [[(]MATCH/,
  "a subquery that reads a relation": /[[(]MATCH (Path|R)\d/,
  "a subquery with ORDER BY and LIMIT": /RETURN \S+ ORDER BY [^\]\n]* LIMIT \d+\]/,
  "a subquery with OFFSET": /OFFSET \d+[\])]/,
  "a subquery with DISTINCT": / DISTINCT[\])]/,
  "a subquery with GROUP BY": / GROUP BY \S+ RETURN /,
  "a subquery with HAVING": / HAVING .* RETURN /,
  "an object": /: \{ \S+: /,
  "a step from a computed value": /\)\.\w/,
  "an index": /\)\[-?\d\]/,
  "a key as index": /\)\["/,
  "EXISTS of an index": /EXISTS\(\?\w+\[/,
  "a computed head": /DEFINE \w+\(\?b, \?d \+ 1\)/,
  "a rule without FROM": /^DEFINE (?:(?!FROM).)*$/m,
  "an aggregate in a head": /DEFINE R\d+\(\?\w+, (COUNT|SUM|AVG)\(/,
  "an aggregate in a head with no key": /DEFINE R\d+\((COUNT|SUM)\(\?\w+\)\) FROM/,
  "pooled rules": /DEFINE (R\d+)\(\?\w+, SUM\(.*\nDEFINE \1\(/,
  "recursion through MIN": /DEFINE (\w+)\(\?b, MIN\(\?s \+.*\1\(\?a, \?s\)/,
  "recursion through MAX": /DEFINE (\w+)\(\?b, MAX\(.*\1\(\?a, \?s\)/,
  "two running variables": /(MIN|MAX)\(\?s \+ \?t/,
  "a running definition": /\?t = \?s [+-]/,
  "a bound on a running value": /MIN\(.*WHERE .*\?[st] <=? \d/,
  "a bound key of such a recursion": /DEFINE (\w+)\(\?b, MIN[\s\S]*^MATCH .*\1\(["$]/m,
  "a bound value of such a recursion": /DEFINE (\w+)\(\?b, MIN[\s\S]*^MATCH .*\1\(\?\w+, \d/m,
  "a column's name in HAVING": /\nHAVING \??[a-e] /,
  "an optional parameter in EXISTS": /NOT EXISTS\(\$/,
  "an optional parameter in COALESCE": /COALESCE\(\$/,
  "an optional parameter as a term": /: (\$\w+) \}[\s\S]*EXISTS\(\1\) OR true/,
  "a quoted column name": /"Net total":/,
  "a quoted column name as a sort key": /ORDER BY .*"(Net total|café %|a\/b#c|q|0)"/,

  "a join on two properties": /\{ (\w+): (\?\w+), (\w+): (\?\w+) \}, (?!NOT)\S+ \{ \1: \4, \3: \2 \}/,
  "NOT on two properties": /NOT \S+ \{ next: \?\w+, link: \?\w+ \}/,
  "a range": /(\?\w+) >=? \S+ AND \1 <=? /,
  "a prefix": /LIKE "[^"%_]+%"/,
  "a band join": /(\?\w+) >=? (\?\w+) - [\d.]+, \1 <=? \2 \+/,
  "a join on computed values": /^WHERE \?\w+ (% 2|\+ 1) = \?\w+ \S \S+$/m,
  "a left outer join as two rules": /DEFINE (R\d+)\(\?a, \?b\)[\s\S]*DEFINE \1\(\?a, \?[ac]\).* NOT /,
  "a definition through a subquery's resources": / IN \[MATCH \?each /,
  "an OR across properties": /\?\w+ = \?\w+ OR \?\w+ = \?\w+$/m,
  "a page of mixed types": /misc: (\?\w+)[\s\S]*ORDER BY \1 DESC.*\nLIMIT \d+\nOFFSET/,
  "an aggregate over a star":
    /^(?=.*\{ link: (\?\w+) \})(?=.*(\1 \{ (links|next):|\[\.\.\. \1 ))[\s\S]*c\d: (COUNT|SUM|MIN)/,
  "COUNT(DISTINCT) of a variable": /COUNT\(DISTINCT \?\w+\)/,
  "several bound callers of one recursion": /^MATCH .*(Path\d+)\(["$].*\1\(["$]/m,
};

test.each(Object.entries(CONSTRUCTS))("programs have %s", (_, pattern) => {
  expect(sources.filter((source) => pattern.test(source)).length).toBeGreaterThanOrEqual(3);
});

test("every program is valid on every layer", () =>
  holds(
    fc.asyncProperty(programs({ computing: true }), layers(), async ({ source }, resources) => {
      expect(check(source, { schema: Layer.from(resources) }).filter(({ severity }) => severity === "error")).toEqual(
        [],
      );
    }),
    150,
  ));

test("every program has an end", () =>
  holds(
    fc.asyncProperty(
      programs({ onlyRules: true, computing: true }),
      layers({ maxSize: 4 }),
      async (program, resources) => {
        interpret(program.source)(Layer.from(resources), program.params[0], { ...generatedHost, maxFacts: 20_000 });
      },
    ),
    200,
  ));

test("the interpreter's answer does not depend on the order of rules, patterns and conditions", () =>
  holds(
    fc.asyncProperty(
      scenarios(smallLayers, programs({ computing: true })),
      async ({ source, reordered, params, resources }) => {
        await agree(source, Layer.from(resources), { params: params[0], compiled: interpret(reordered) });
      },
    ),
    80,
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
