import type { Report } from "../../runtime/link/linker.js";
import { isAggregateName, isFunctionName, SIGNATURES, usageOf } from "../../runtime/signatures.js";

const ABSENCE = "A property is there or absent, never null. Test it with `EXISTS(?x.name)` or `NOT EXISTS(?x.name)`.";

const BUILT_INS = Object.keys(SIGNATURES).filter((name) => isFunctionName(name) || isAggregateName(name));

/** Functions of SQL, Cypher and SPARQL that are no function here. */
const FOREIGN_FUNCTIONS: readonly (readonly [RegExp, string])[] = [
  [/^exists$/i, "Keywords are upper case: write `EXISTS`."],
  [/^(bound|isnull)$/i, ABSENCE],
  [/^(id|elementId|iri)$/i, "A pattern's subject variable already holds the resource's IRI, as a string."],
  [/^(pow|power)$/i, "Write `a ** b`."],
  [/^mod$/i, "Write `a % b`."],
  [/^(not|distinct)$/i, "Keywords are upper case."],
];

const plain = (name: string): string => name.toLowerCase().replace(/[_-]/g, "");

/** For a call that may name no institution's query: the built-in that its name looks like. */
export function adviceOnCall(name: string): string | undefined {
  const meant = BUILT_INS.find(
    (each) => plain(each) === plain(name) || SIGNATURES[each].elsewhere?.includes(plain(name)),
  );
  if (meant === undefined) return FOREIGN_FUNCTIONS.find(([pattern]) => pattern.test(name))?.[1];
  if (meant === name) return `Before a verdict test, \`${name}\` is the name of an institution's query.`;
  if (meant === name.toUpperCase()) return `Built-in functions are upper case: write \`${meant}\`.`;
  return `Write \`${usageOf(meant)}\`. ${SIGNATURES[meant].summary}`;
}

export const nearestBuiltIn = (name: string, report: Report): string | undefined =>
  adviceOnCall(name) ?? report.suggest(name, BUILT_INS);

export function adviceOnBareName(text: string, bound: ReadonlySet<string>): string | undefined {
  if (bound.has(text)) return `Did you mean \`?${text}\`?`;
  if (/^(null|nil|none|undefined)$/i.test(text)) return ABSENCE;
  return /^(true|false)$/i.test(text) ? `Booleans are lower case: write \`${text.toLowerCase()}\`.` : undefined;
}
