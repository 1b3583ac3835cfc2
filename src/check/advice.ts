import type { Report } from "../../runtime/link/linker.js";

const BUILT_INS = "COUNT SUM AVG MIN MAX EXISTS LENGTH CONTAINS CONCAT DATE TIMESTAMP REGEX".split(" ");

const ABSENCE = "A property is there or absent, never null. Test it with `EXISTS(?x.name)` or `NOT EXISTS(?x.name)`.";

/** Functions of SQL, Cypher and SPARQL. */
const FOREIGN_FUNCTIONS: readonly (readonly [RegExp, string])[] = [
  [/^(len|size|strlen|char_length|cardinality)$/i, "Write `LENGTH`."],
  [/^(bound|isnull|coalesce|ifnull)$/i, ABSENCE],
  [
    /^(strstarts|strends|starts_?with|ends_?with)$/i,
    'Write `LIKE "text%"` for a prefix, and `LIKE "%text"` for a suffix.',
  ],
  [/^(id|elementId|iri|str)$/i, "A pattern's subject variable already holds the resource's IRI, as a string."],
  [/^(pow|power)$/i, "Write `a ** b`."],
  [/^mod$/i, "Write `a % b`."],
  [/^(not|distinct)$/i, "Keywords are upper case."],
];

/** For a call that may name no institution's query: the built-in that its name looks like. */
export function adviceOnCall(name: string): string | undefined {
  const builtIn = BUILT_INS.find((each) => each === name.toUpperCase());
  if (builtIn) return `Built-in functions are upper case: write \`${builtIn}\`.`;
  return FOREIGN_FUNCTIONS.find(([pattern]) => pattern.test(name))?.[1];
}

export const nearestBuiltIn = (name: string, report: Report): string | undefined =>
  adviceOnCall(name) ?? report.suggest(name, BUILT_INS);

export function adviceOnBareName(text: string, bound: ReadonlySet<string>): string | undefined {
  if (bound.has(text)) return `Did you mean \`?${text}\`?`;
  if (/^(null|nil|none|undefined)$/i.test(text)) return ABSENCE;
  return /^(true|false)$/i.test(text) ? `Booleans are lower case: write \`${text.toLowerCase()}\`.` : undefined;
}
