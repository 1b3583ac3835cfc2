import type { Report } from "../../runtime/link/linker.js";
import { isAggregateName, isFunctionName, SIGNATURES, usageOf } from "../../runtime/signatures.js";
import { CLOCK, DATES, PATTERN_AS_CONDITION, RANGE } from "../syntax/advice/habits.js";
import type { Relations } from "./relations.js";

// Help texts for unknown functions and bare names.

const ABSENCE = "A property is there or absent, never null. Test it with `EXISTS(?x.name)` or `NOT EXISTS(?x.name)`.";

const BUILT_INS = Object.keys(SIGNATURES).filter((name) => isFunctionName(name) || isAggregateName(name));

/** Functions of SQL, Cypher and SPARQL that are no function here. */
const FOREIGN_FUNCTIONS: readonly (readonly [RegExp, string])[] = [
  [/^exists$/i, "Keywords are upper case: write `EXISTS`."],
  [/^(bound|isnull)$/i, ABSENCE],
  [/^(id|elementId|iri)$/i, "A pattern's subject variable already holds the resource's IRI, as a string."],
  [/^(head|first|last)$/i, "Write `array[0]` for the first element, and `array[-1]` for the last."],
  [/^(group_?concat|string_?agg|listagg)$/i, 'Write `JOIN(COLLECT(s), ", ")`.'],
  [/^concat_?ws$/i, 'Write `JOIN([a, b], ", ")`.'],
  [/^(count_?if)$/i, "Write `COUNT(IF(condition, 1))`."],
  [/^nullif$/i, "Write `IF(a <> b, a)`, which is absent otherwise."],
  [/^(log|log10|log2)$/i, "Write `LN(x)`, or `LN(x) / LN(10)` for another base."],
  [/^(year|month|day|date_?(diff|add|sub|part|trunc|format)|strftime|duration)$/i, DATES],
  [/^(labels|classes)$/i, "A resource's classes are its property `is_a`: write `?x.is_a`."],
  [
    /^(shortest_?path|all_?shortest_?paths)$/i,
    "Write a recursion through `MIN`: `DEFINE Hops(?b, MIN(?n + 1)) FROM MATCH Hops(?a, ?n), …`.",
  ],
  [/^(sample|any_?value)$/i, "Write `MIN(x)`."],
  [/^(arg_?m(in|ax)|m(in|ax)_?by)$/i, "Write `(MATCH … RETURN ?x ORDER BY ?y DESC LIMIT 1)`."],
  [
    /^(sort|reverse|filter|map|unnest|unique)$/i,
    "Go through the array in a subquery: `[MATCH ?v IN array WHERE … RETURN ?v ORDER BY ?v DISTINCT]`.",
  ],
  [
    /^(isIri|isUri|isLiteral|isNumeric|isString|isNumber)$/i,
    'Write `TYPE(x) = "number"`, or `EXISTS(MATCH ?x {})` for a resource.',
  ],
  [/^(range|generate_?series|sequence)$/i, RANGE],
  [/^(pow|power)$/i, "Write `a ** b`."],
  [/^mod$/i, "Write `a % b`."],
  [/^(not|distinct)$/i, "Keywords are upper case."],
];

const normalised = (name: string): string => name.toLowerCase().replace(/[_-]/g, "");

/** What to write for a function of another language, or one in the wrong case. */
function adviceOnForeignName(name: string): string | undefined {
  const meant = BUILT_INS.find(
    (each) => normalised(each) === normalised(name) || SIGNATURES[each].elsewhere?.includes(normalised(name)),
  );
  if (meant === undefined) return FOREIGN_FUNCTIONS.find(([pattern]) => pattern.test(name))?.[1];
  if (name === "regex") return `Write \`${usageOf("MATCHES")}\`.`;
  if (meant === name) return `Before a verdict test, \`${name}\` is the name of an institution's query.`;
  if (meant === name.toUpperCase()) return `Built-in functions are upper case: write \`${meant}\`.`;
  return `Write \`${usageOf(meant)}\`. ${SIGNATURES[meant].summary}`;
}

/** The help for an unqualified call of an unknown name. It is shown only if no institution has the name either. */
export function adviceOnCall(name: string, relations: Relations, report: Report): string | undefined {
  if (relations.rules.has(name)) return PATTERN_AS_CONDITION;
  const help = adviceOnForeignName(name) ?? (name === name.toUpperCase() ? report.suggest(name, BUILT_INS) : undefined);
  return help ?? (/^[A-Z][a-z]/.test(name) ? PATTERN_AS_CONDITION : undefined);
}

export function adviceOnBareName(text: string, bound: ReadonlySet<string>): string | undefined {
  if (bound.has(text)) return `Did you mean \`?${text}\`?`;
  if (/^(null|nil|none|undefined)$/i.test(text)) return ABSENCE;
  if (/^(now|today|current_(date|time|timestamp))$/i.test(text)) return CLOCK;
  return /^(true|false)$/i.test(text) ? `Booleans are lower case: write \`${text.toLowerCase()}\`.` : undefined;
}
