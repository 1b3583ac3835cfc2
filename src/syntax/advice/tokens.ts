import { didYouMean } from "../../../runtime/nearest.js";
import { OPERATOR } from "../expressions.js";
import type { Stuck } from "../primitives.js";
import { KEYWORDS, type Tokens } from "../tokens.js";
import { FOREIGN_SHAPES, FOREIGN_WORDS, type Habit, UNMET_EXPECTATIONS } from "./habits.js";

/** The place where a parse got stuck. */
interface Fault extends Stuck {
  readonly tokens: Tokens;
  /** The token at fault. */
  readonly text: string;
  /** The tokens around it, as the habits' patterns read them. */
  readonly shape: string;
}

type Adviser = (fault: Fault) => string | undefined;

const END = "the end of the query";
const CONTEXT = 8;
const LONGEST_WORD = 64;
const CLAUSES = "USING DEFINE MATCH FIBER WHERE GROUP RETURN ORDER LIMIT TOP OFFSET DISTINCT".split(" ");
const WORD_OPERATORS = ["AND", "OR", "IN", "LIKE", "NOT", "HOLDS", "FAILS", "UNDECIDABLE"];
const CLOSERS: ReadonlyMap<string, string> = new Map(["()", "[]", "{}"].map(([open, close]) => [open, close]));

function shapeAround({ kinds, texts }: Tokens, index: number): string {
  const start = Math.max(0, index - CONTEXT);
  const words = texts
    .slice(start, index + CONTEXT)
    .map((text, i) => (kinds[start + i] === "string" ? '""' : text.slice(0, LONGEST_WORD)));
  return words.toSpliced(index - start, 0, "‸").join(" ");
}

const wants = ({ expected }: Fault, text: string): boolean => expected.includes(`\`${text}\``);

const startsClause = ({ text }: Fault): boolean => text === "" || CLAUSES.includes(text);

const among =
  (habits: readonly Habit[]): Adviser =>
  ({ shape }) =>
    habits.find(([pattern]) => pattern.test(shape))?.[1];

/** Before a colon, any word is a property's or a column's name. */
const foreignWord: Adviser = (fault) => (/‸ \w+ :/.test(fault.shape) ? undefined : among(FOREIGN_WORDS)(fault));

const unmetExpectation: Adviser = (fault) =>
  startsClause(fault) && !wants(fault, "{")
    ? undefined
    : UNMET_EXPECTATIONS.find(([label, pattern]) => fault.expected.includes(label) && pattern.test(fault.shape))?.[2];

const keywordAsName: Adviser = ({ text, expected, shape }) =>
  KEYWORDS.has(text) && expected.includes("a name") && /\. ‸|‸ \S+ :|DEFINE ‸/.test(shape)
    ? `\`${text}\` is reserved. Change its case, or quote it.`
    : undefined;

/** The keywords that the grammar would take at the fault. */
function keywordsWanted(fault: Fault): string[] {
  const { expected } = fault;
  return [
    ...[...KEYWORDS].filter((keyword) => wants(fault, keyword)),
    ...(expected.includes(OPERATOR) ? WORD_OPERATORS : []),
    ...(expected.includes("a variable or a constant") ? ["true", "false"] : []),
  ];
}

/** A lower-case `not` or `distinct` passes for a name, so the fault shows only at the token after it. */
const wrongCase: Adviser = (fault) => {
  const { text, shape } = fault;
  const prefix = /(not|distinct) ‸ [^:.,)}]/i.exec(shape)?.[1];
  const early = prefix !== undefined && shape.includes(` ${prefix} ‸`) && !KEYWORDS.has(prefix);
  const meant = early
    ? prefix.toUpperCase()
    : keywordsWanted(fault).find((keyword) => keyword.toUpperCase() === text.toUpperCase());
  return meant && `Keywords are case-sensitive: write \`${meant}\`.`;
};

/** Other words that pass for names in lower case: `match` after a bracket, `exists` or an aggregate before one, and `having`. */
const wrongCaseAtBracket: Adviser = (fault) => {
  const found = /[([] (match) ‸|\b(exists) \( ‸ MATCH|\b(count|sum|avg|min|max|median|collect) \( ‸ DISTINCT/i.exec(
    fault.shape,
  );
  const written =
    found?.slice(1).find(Boolean) ?? (wants(fault, "HAVING") && /^having$/i.test(fault.text) ? fault.text : "");
  return written === written.toUpperCase()
    ? undefined
    : `Keywords are case-sensitive: write \`${written.toUpperCase()}\`.`;
};

const misspeltKeyword: Adviser = (fault) => {
  if (fault.tokens.kinds[fault.index] !== "identifier" || /‸ \S+ (:|\( \?\w+ [),])/.test(fault.shape)) return undefined;
  const joined = /^(ORDER|GROUP)[_-]?BY$/i.exec(fault.text);
  if (joined) return `Did you mean \`${joined[1].toUpperCase()} BY\`?`;
  return fault.text.length > 2 ? didYouMean(fault.text, keywordsWanted(fault)) : undefined;
};

const unclosedBracket: Adviser = (fault) => {
  const { tokens, index, text } = fault;
  if (!startsClause(fault) && ![...CLOSERS.values()].includes(text)) return undefined;
  const open: number[] = [];
  for (let i = 0; i < index; i++) {
    if (CLOSERS.has(tokens.texts[i])) open.push(i);
    else if (tokens.texts[i] === CLOSERS.get(tokens.texts[open[open.length - 1]])) open.pop();
  }
  const last = open.at(-1);
  if (last === undefined) return startsClause(fault) ? undefined : `This \`${text}\` closes nothing. Remove it.`;
  const closer = CLOSERS.get(tokens.texts[last]) ?? "";
  if (!wants(fault, closer)) return undefined;
  const [line, column] = tokens.span(last);
  return `Close the \`${tokens.texts[last]}\` at ${line}:${column} with \`${closer}\`.`;
};

const misplacedClause: Adviser = (fault) => {
  const { tokens, index, text, expected } = fault;
  if (!startsClause(fault)) return undefined;
  if (tokens.texts[index - 1] === ",") return "Remove the comma at the end of the clause.";
  if (text === "FIBER" && tokens.texts.includes("DEFINE") && wants(fault, "USING"))
    return "Only the query can have a `FIBER`.";
  if (wants(fault, "DEFINE") && index > 0 && !expected.includes(END)) {
    if (text === "GROUP")
      return "A rule has no `GROUP BY`. It groups by the arguments of its head that are no aggregates.";
    if (text === "ORDER" || text === "LIMIT")
      return "A relation has no order. To keep the first few, use a subquery: `?x IN [MATCH … RETURN ?y ORDER BY ?z LIMIT 3]`.";
    return "After the rules, the query needs a `MATCH` of its own, as in `MATCH Name(?x)`.";
  }
  if (text === "" || !(wants(fault, "MATCH") || expected.includes(END))) return undefined;
  const order = CLAUSES.map((clause) => (clause === "GROUP" || clause === "ORDER" ? `${clause} BY` : clause));
  return `The clauses go in this order, and from WHERE on each at most once: ${order.join(", ")}.`;
};

/** Without `FROM` the rule ends at its head, so the fault shows only where its body has passed for the query. */
const missingFrom: Adviser = ({ tokens, index, text }) => {
  if (text !== "MATCH" && text !== "DEFINE") return undefined;
  const define = tokens.texts.lastIndexOf("DEFINE", index - 1);
  if (index === 0 || define < 0) return undefined;
  const end = tokens.closerOf(define + 2);
  const hasVariables = tokens.kinds.slice(define, end).includes("variable");
  if (!hasVariables || tokens.texts[end + 1] !== "MATCH") return undefined;
  return `Put \`FROM\` before the \`MATCH\` at ${tokens
    .span(end + 1)
    .slice(0, 2)
    .join(":")}, which is the rule's body.`;
};

const havingInRule: Adviser = (fault) =>
  fault.text === "HAVING" && wants(fault, "DEFINE")
    ? "A rule has no `HAVING`. Test the aggregate's column where you match the relation."
    : undefined;

const subqueryEnd: Adviser = (fault) => {
  const isInside = wants(fault, ")") || wants(fault, "]");
  if (isInside && wants(fault, "ORDER") && fault.text === ",")
    return "A subquery returns one value. For several, return an object: `RETURN { a: ?a, b: ?b }`.";
  if (isInside && wants(fault, "LIMIT") && fault.text === "TOP") return "Write `LIMIT`.";
  if (fault.text === "RETURN" && wants(fault, ")") && wants(fault, "MATCH"))
    return "`EXISTS(MATCH …)` takes no `RETURN`.";
  const isEarly = (fault.text === ")" || fault.text === "]") && wants(fault, "RETURN") && !fault.expected.includes(END);
  return isEarly
    ? "A subquery ends with `RETURN` and one expression. To test for a match, write `EXISTS(MATCH …)`."
    : undefined;
};

const computedTerm: Adviser = (fault) =>
  (wants(fault, "}") || wants(fault, ")")) &&
  !fault.expected.includes(OPERATOR) &&
  /[:,(] -? ?\S+ ‸ ([-+*/%.<>=|]|OR |AND )/.test(fault.shape)
    ? "A pattern takes only variables and constants. Compute the value in a definition, `?v = …`, and use `?v` here."
    : undefined;

const missingComma: Adviser = (fault) =>
  wants(fault, ",") && (!["symbol", "keyword", "end"].includes(fault.tokens.kinds[fault.index]) || fault.text === "NOT")
    ? "Is a comma missing before this?"
    : undefined;

/** From the surest to the most general. */
const ADVISERS: readonly Adviser[] = [
  keywordAsName,
  wrongCaseAtBracket,
  havingInRule,
  foreignWord,
  wrongCase,
  among(FOREIGN_SHAPES),
  misspeltKeyword,
  unmetExpectation,
  subqueryEnd,
  unclosedBracket,
  missingFrom,
  misplacedClause,
  computedTerm,
  missingComma,
];

/** The likeliest way out of a syntax error. */
export function adviceOnToken(tokens: Tokens, stuck: Stuck): string | undefined {
  const fault = { ...stuck, tokens, text: tokens.texts[stuck.index], shape: shapeAround(tokens, stuck.index) };
  return ADVISERS.map((adviser) => adviser(fault)).find((help) => help !== undefined);
}
