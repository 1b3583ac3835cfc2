import { didYouMean } from "../../../runtime/nearest.js";
import { OPERATOR } from "../expressions.js";
import type { ParseFailure } from "../primitives.js";
import { KEYWORDS, type Tokens } from "../tokens.js";
import { type AdviceRule, FOREIGN_SHAPES, FOREIGN_WORDS, UNMET_EXPECTATIONS } from "./habits.js";

/** A syntax error with its surroundings. */
interface ErrorSite extends ParseFailure {
  readonly tokens: Tokens;
  /** The unexpected token. */
  readonly text: string;
  /** The tokens around it, in the form that an `AdviceRule` matches. */
  readonly shape: string;
}

type Adviser = (site: ErrorSite) => string | undefined;

const END = "the end of the query";
const TOKENS_AROUND = 8;
const LONGEST_WORD = 64;
const CLAUSES = "USING DEFINE MATCH FIBER WHERE GROUP RETURN ORDER LIMIT TOP OFFSET DISTINCT".split(" ");
const WORD_OPERATORS = ["AND", "OR", "IN", "LIKE", "NOT", "HOLDS", "FAILS", "UNDECIDABLE"];
const CLOSERS: ReadonlyMap<string, string> = new Map(["()", "[]", "{}"].map(([open, close]) => [open, close]));

function shapeAround({ kinds, texts }: Tokens, index: number): string {
  const start = Math.max(0, index - TOKENS_AROUND);
  const words = texts
    .slice(start, index + TOKENS_AROUND)
    .map((text, i) => (kinds[start + i] === "string" ? '""' : text.slice(0, LONGEST_WORD)));
  return words.toSpliced(index - start, 0, "‸").join(" ");
}

const wants = ({ expected }: ErrorSite, text: string): boolean => expected.includes(`\`${text}\``);

const startsClause = ({ text }: ErrorSite): boolean => text === "" || CLAUSES.includes(text);

const firstMatch =
  (rules: readonly AdviceRule[]): Adviser =>
  ({ shape }) =>
    rules.find(([pattern]) => pattern.test(shape))?.[1];

/** Before a colon, any word is a property's or a column's name. */
const foreignWord: Adviser = (site) => (/‸ \w+ :/.test(site.shape) ? undefined : firstMatch(FOREIGN_WORDS)(site));

const unmetExpectation: Adviser = (site) =>
  startsClause(site) && !wants(site, "{")
    ? undefined
    : UNMET_EXPECTATIONS.find(([label, pattern]) => site.expected.includes(label) && pattern.test(site.shape))?.[2];

const keywordAsName: Adviser = ({ text, expected, shape }) =>
  KEYWORDS.has(text) && expected.includes("a name") && /\. ‸|‸ \S+ :|DEFINE ‸/.test(shape)
    ? `\`${text}\` is reserved. Change its case, or quote it.`
    : undefined;

/** The keywords that the grammar would accept here. */
function keywordsWanted(site: ErrorSite): string[] {
  const { expected } = site;
  return [
    ...[...KEYWORDS].filter((keyword) => wants(site, keyword)),
    ...(expected.includes(OPERATOR) ? WORD_OPERATORS : []),
    ...(expected.includes("a variable or a constant") ? ["true", "false"] : []),
  ];
}

/** A lower-case `not` or `distinct` passes for a name, so the error is at the token after it. */
const wrongCase: Adviser = (site) => {
  const { text, shape } = site;
  const prefix = /(not|distinct) ‸ [^:.,)}]/i.exec(shape)?.[1];
  const isAfterPrefix = prefix !== undefined && shape.includes(` ${prefix} ‸`) && !KEYWORDS.has(prefix);
  const meant = isAfterPrefix
    ? prefix.toUpperCase()
    : keywordsWanted(site).find((keyword) => keyword.toUpperCase() === text.toUpperCase());
  return meant && `Keywords are case-sensitive: write \`${meant}\`.`;
};

/**
 * Other words that pass for names in lower case: `match` after a bracket, `exists` or an aggregate before one, and
 * `having`.
 */
const wrongCaseAtBracket: Adviser = (site) => {
  const found = /[([] (match) ‸|\b(exists) \( ‸ MATCH|\b(count|sum|avg|min|max|median|collect) \( ‸ DISTINCT/i.exec(
    site.shape,
  );
  const written =
    found?.slice(1).find(Boolean) ?? (wants(site, "HAVING") && /^having$/i.test(site.text) ? site.text : "");
  return written === written.toUpperCase()
    ? undefined
    : `Keywords are case-sensitive: write \`${written.toUpperCase()}\`.`;
};

const misspeltKeyword: Adviser = (site) => {
  if (site.tokens.kinds[site.index] !== "identifier" || /‸ \S+ (:|\( \?\w+ [),])/.test(site.shape)) return undefined;
  const joined = /^(ORDER|GROUP)[_-]?BY$/i.exec(site.text);
  if (joined) return `Did you mean \`${joined[1].toUpperCase()} BY\`?`;
  return site.text.length > 2 ? didYouMean(site.text, keywordsWanted(site)) : undefined;
};

const unclosedBracket: Adviser = (site) => {
  const { tokens, index, text } = site;
  if (!startsClause(site) && ![...CLOSERS.values()].includes(text)) return undefined;
  const open: number[] = [];
  for (let i = 0; i < index; i++) {
    if (CLOSERS.has(tokens.texts[i])) open.push(i);
    else if (tokens.texts[i] === CLOSERS.get(tokens.texts[open[open.length - 1]])) open.pop();
  }
  const last = open.at(-1);
  if (last === undefined) return startsClause(site) ? undefined : `This \`${text}\` closes nothing. Remove it.`;
  const closer = CLOSERS.get(tokens.texts[last]) ?? "";
  if (!wants(site, closer)) return undefined;
  const [line, column] = tokens.span(last);
  return `Close the \`${tokens.texts[last]}\` at ${line}:${column} with \`${closer}\`.`;
};

const misplacedClause: Adviser = (site) => {
  const { tokens, index, text, expected } = site;
  if (!startsClause(site)) return undefined;
  if (tokens.texts[index - 1] === ",") return "Remove the comma at the end of the clause.";
  if (text === "FIBER" && tokens.texts.includes("DEFINE") && wants(site, "USING"))
    return "Only the query can have a `FIBER`.";
  if (wants(site, "DEFINE") && index > 0 && !expected.includes(END)) {
    if (text === "GROUP")
      return "A rule has no `GROUP BY`. It groups by the arguments of its head that are no aggregates.";
    if (text === "ORDER" || text === "LIMIT")
      return "A relation has no order. To keep the first few, use a subquery: `?x IN [MATCH … RETURN ?y ORDER BY ?z LIMIT 3]`.";
    return "After the rules, the query needs a `MATCH` of its own, as in `MATCH Name(?x)`.";
  }
  if (text === "" || !(wants(site, "MATCH") || expected.includes(END))) return undefined;
  const order = CLAUSES.map((clause) => (clause === "GROUP" || clause === "ORDER" ? `${clause} BY` : clause));
  return `The clauses go in this order, and from WHERE on each at most once: ${order.join(", ")}.`;
};

/** Without `FROM` the rule ends at its head, and its body is parsed as the query, so the error comes later. */
const missingFrom: Adviser = ({ tokens, index, text }) => {
  if (text !== "MATCH" && text !== "DEFINE") return undefined;
  const define = tokens.texts.lastIndexOf("DEFINE", index - 1);
  if (index === 0 || define < 0) return undefined;
  const end = tokens.closerOf(define + 2);
  const hasVariables = tokens.kinds.slice(define, end).includes("variable");
  if (!hasVariables || tokens.texts[end + 1] !== "MATCH") return undefined;
  const [line, column] = tokens.span(end + 1);
  return `Put \`FROM\` before the \`MATCH\` at ${line}:${column}, which is the rule's body.`;
};

const havingInRule: Adviser = (site) =>
  site.text === "HAVING" && wants(site, "DEFINE")
    ? "A rule has no `HAVING`. Test the aggregate's column where you match the relation."
    : undefined;

const subqueryEnd: Adviser = (site) => {
  const isInside = wants(site, ")") || wants(site, "]");
  if (isInside && wants(site, "ORDER") && site.text === ",")
    return "A subquery returns one value. For several, return an object: `RETURN { a: ?a, b: ?b }`.";
  if (isInside && wants(site, "LIMIT") && site.text === "TOP") return "Write `LIMIT`.";
  if (site.text === "RETURN" && wants(site, ")") && wants(site, "MATCH")) return "`EXISTS(MATCH …)` takes no `RETURN`.";
  const isEarly = (site.text === ")" || site.text === "]") && wants(site, "RETURN") && !site.expected.includes(END);
  return isEarly
    ? "A subquery ends with `RETURN` and one expression. To test for a match, write `EXISTS(MATCH …)`."
    : undefined;
};

const computedTerm: Adviser = (site) =>
  (wants(site, "}") || wants(site, ")")) &&
  !site.expected.includes(OPERATOR) &&
  /[:,(] -? ?\S+ ‸ ([-+*/%.<>=|]|OR |AND )/.test(site.shape)
    ? "A pattern takes only variables and constants. Compute the value in a definition, `?v = …`, and use `?v` here."
    : undefined;

const missingComma: Adviser = (site) =>
  wants(site, ",") && (!["symbol", "keyword", "end"].includes(site.tokens.kinds[site.index]) || site.text === "NOT")
    ? "Is a comma missing before this?"
    : undefined;

/** From the most specific to the most general. */
const ADVISERS: readonly Adviser[] = [
  keywordAsName,
  wrongCaseAtBracket,
  havingInRule,
  foreignWord,
  wrongCase,
  firstMatch(FOREIGN_SHAPES),
  misspeltKeyword,
  unmetExpectation,
  subqueryEnd,
  unclosedBracket,
  missingFrom,
  misplacedClause,
  computedTerm,
  missingComma,
];

/** The help text for a syntax error, from the first adviser that has one. */
export function adviceOnToken(tokens: Tokens, failed: ParseFailure): string | undefined {
  const site = { ...failed, tokens, text: tokens.texts[failed.index], shape: shapeAround(tokens, failed.index) };
  return ADVISERS.map((adviser) => adviser(site)).find((help) => help !== undefined);
}
