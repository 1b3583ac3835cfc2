import { EigenQLError } from "../../runtime/errors.js";
import { isAggregateName, isFunctionName, SIGNATURES, usageOf } from "../../runtime/signatures.js";
import { program } from "../syntax/grammar.js";
import { tokenize } from "../syntax/lexer.js";
import { runOver } from "../syntax/primitives.js";
import { classSummary, headOf, typeOfProperties } from "./hover.js";
import { Inference } from "./inference.js";
import { KEYWORD_HELP, PLAIN_KEYWORDS } from "./keywords.js";
import { scan, type Token, tokenAt } from "./scan.js";
import { type Structure, scopesAround, structureOf, type Word } from "./structure.js";
import type { ClassInfo, Completion, Completions, PropertyInfo } from "./types.js";

/** Each keyword costs a parse of the statement up to the cursor, so after more tokens than this all are offered. */
const MAX_PROBED_TOKENS = 1000;

const WORD_KINDS: ReadonlySet<Token["kind"]> = new Set(["identifier", "keyword", "variable", "parameter", "string"]);

/** Whether the parser gets to the end of the text before it finds a fault. */
function isViable(prefix: string): boolean {
  try {
    const tokens = tokenize(prefix);
    const outcome = runOver(program, tokens);
    return "result" in outcome || outcome.index === tokens.kinds.length - 1;
  } catch (error) {
    if (error instanceof EigenQLError) return false;
    throw error;
  }
}

/** Asks the parser whether a token may stand at the cursor. After a fault in the same statement, anything may. */
function grammarAt({ words }: Structure, cursor: Word): (text: string) => boolean {
  const before = words.slice(0, words.indexOf(cursor));
  const rule = before.findLastIndex(({ text }) => text === "DEFINE");
  const statement = before.slice(Math.max(0, rule));
  const prefix = statement.map(({ text }) => text).join(" ");
  if (statement.length > MAX_PROBED_TOKENS || !isViable(prefix)) return () => true;
  return (text) => isViable(`${prefix} ${text}`);
}

const uniqueByLabel = (items: readonly Completion[]): Completion[] => [
  ...new Map(items.map((item) => [item.label, item])).values(),
];

function keywords(fits: (text: string) => boolean, { clause }: Word): Completion[] {
  // HAVING is an identifier to the lexer, so it also fits wherever a name does.
  return PLAIN_KEYWORDS.filter((word) => fits(word) && (word !== "HAVING" || (clause === "GROUP" && !fits("?x")))).map(
    (word) => ({
      label: word === "GROUP" || word === "ORDER" ? `${word} BY` : word,
      kind: "keyword",
      documentation: KEYWORD_HELP.get(word)?.join("\n"),
    }),
  );
}

function functions({ clause }: Word): Completion[] {
  const takesAggregates = clause !== "MATCH" && clause !== "WHERE" && clause !== "GROUP" && clause !== "FIBER";
  return Object.keys(SIGNATURES).flatMap((name) =>
    isFunctionName(name) || (takesAggregates && isAggregateName(name))
      ? { label: name, kind: "function", detail: usageOf(name), documentation: SIGNATURES[name].summary }
      : [],
  );
}

function variables(cursor: Word): Completion[] {
  const names = scopesAround(cursor.scope).flatMap((scope) => scope.variables.map(({ text }) => text));
  // After `age:`, the likeliest variable is a new `?age`.
  const fresh = cursor.role.kind === "target" ? `?${cursor.role.property.text}` : "";
  return [fresh, ...names].filter((name) => /^\?\w+$/.test(name)).map((label) => ({ label, kind: "variable" }));
}

const parameters = ({ words }: Structure): Completion[] =>
  words
    .filter(({ kind, text }) => kind === "parameter" && text !== "$")
    .map(({ text }) => ({ label: text, kind: "parameter" }));

const relations = ({ rules }: Structure, cursor: Word): Completion[] =>
  [...rules]
    .filter(([name]) => name !== cursor.text)
    .map(([label, [head]]) => ({ label, kind: "relation", detail: headOf(head) }));

const classes = (known: readonly ClassInfo[], asIri: boolean): Completion[] =>
  known.flatMap((one) =>
    one.name === undefined
      ? []
      : { label: asIri ? JSON.stringify(one.iri) : one.name, kind: "class", documentation: classSummary(one) },
  );

const withNested = (found: readonly PropertyInfo[]): PropertyInfo[] =>
  found.flatMap((one) => [one, ...withNested(one.nested ?? [])]);

function properties(cursor: Word, inference: Inference, known: readonly ClassInfo[], asKey: boolean): Completion[] {
  const own = inference.ownersOf(cursor).flatMap((owner) => owner.properties);
  const offered = own.length > 0 ? own : withNested(known.flatMap((one) => one.properties));
  return offered.map((one) => ({
    label: asKey ? JSON.stringify(one.key) : one.name,
    kind: "property",
    detail: typeOfProperties([one]),
  }));
}

/** With no data to go by: the properties that the query names elsewhere. */
const writtenProperties = ({ words }: Structure, cursor: Word): Completion[] =>
  words
    .filter((word) => word !== cursor && (word.role.kind === "entry" || word.role.kind === "step"))
    .map(({ text }) => ({ label: text, kind: "property" }));

function itemsAt(
  cursor: Word,
  typed: Token | undefined,
  structure: Structure,
  known: readonly ClassInfo[],
): Completion[] {
  const { role, clause } = cursor;
  const isQuoted = typed?.kind === "string";
  if (typed?.kind === "variable") return variables(cursor);
  if (typed?.kind === "parameter") return parameters(structure);
  if (role.kind === "entry" || role.kind === "step") {
    if (known.length === 0) return writtenProperties(structure, cursor);
    return properties(cursor, new Inference(structure, known), known, isQuoted);
  }
  const previous = structure.words[structure.words.indexOf(cursor) - 1]?.text;
  if (previous === "USING" && isQuoted) return classes(known, true);
  if (isQuoted) return role.kind === "pattern" ? classes(known, true) : [];
  if (role.kind === "head") return relations(structure, cursor);
  if (role.kind === "key") return [];

  const fits = grammarAt(structure, cursor);
  const isExpression = role.kind !== "pattern" && role.kind !== "target" && fits("EXISTS");
  const columns = isExpression && (clause === "ORDER" || clause === "HAVING") ? cursor.scope.columns : [];
  return [
    ...(role.kind === "pattern" ? [...relations(structure, cursor), ...classes(known, false)] : []),
    ...columns.map(({ text }): Completion => ({ label: text, kind: "property", detail: "column" })),
    ...(fits("?x") ? variables(cursor) : []),
    ...(fits("$x") ? parameters(structure) : []),
    ...(isExpression ? functions(cursor) : []),
    ...keywords(fits, cursor),
  ];
}

function isInComment({ kind, text, from, to }: Token, offset: number): boolean {
  const isClosed = text.startsWith("/*") && text.endsWith("*/");
  return kind === "comment" && offset > from && offset < (isClosed ? to : to + 1);
}

export function complete(source: string, offset: number, known: readonly ClassInfo[]): Completions {
  const tokens = scan(source);
  const touched = tokens.find(({ from, to }) => from < offset && offset <= to);
  const typed = touched && WORD_KINDS.has(touched.kind) ? touched : undefined;
  const from = typed?.from ?? offset;
  // A string that was just opened runs on to the end of the line or to the next string, which must not be replaced.
  const runsOn = typed?.kind === "string" && !/^[^\s(){},]*"$/.test(source.slice(offset, typed.to));
  const to = typed && !runsOn ? typed.to : offset;
  const isInNumber = touched?.kind === "integer" || touched?.kind === "float";
  if (isInNumber || (touched && isInComment(touched, offset))) return { from, to, items: [] };

  // A placeholder identifier at the cursor gets the role that any name would have there.
  const placeholder = tokenAt("identifier", "…", from);
  const before = tokens.filter((token) => token.from < from);
  const structure = structureOf([...before, placeholder, ...tokens.slice(before.length + (typed ? 1 : 0))]);
  const cursor = structure.words.find((word) => word.from === from);
  return { from, to, items: cursor ? uniqueByLabel(itemsAt(cursor, typed, structure, known)) : [] };
}
