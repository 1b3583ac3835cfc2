import { SIGNATURES } from "../../runtime/signatures.js";
import { KEYWORDS } from "../syntax/tokens.js";

/** The reserved words that are not functions, and `HAVING`, which is a keyword only after `GROUP BY`. */
export const PLAIN_KEYWORDS: readonly string[] = [...KEYWORDS, "HAVING"].filter(
  (word) => !Object.hasOwn(SIGNATURES, word),
);

/** A keyword's form, and a sentence on it. */
export const KEYWORD_HELP: ReadonlyMap<string, readonly [form: string, summary: string]> = new Map([
  ["USING", ['USING "iri", …', "Names the classes that short names should mean first."]],
  ["NAMESPACE", ['USING NAMESPACE "prefix"', "Short names mean the classes under this prefix first."]],
  ["INSTITUTION", ['USING INSTITUTION "iri" AS alias', "Names an outside reasoner for FIBER and calls."]],
  [
    "DEFINE",
    ["DEFINE Name(?a, ?b) FROM MATCH …", "A rule. Rules of one name make one relation, and may be recursive."],
  ],
  ["MATCH", ["MATCH Class(?x) { property: ?value }, …", "Finds the bindings under which all the patterns hold."]],
  ["FIBER", ["FIBER alias:Query { input: … } AS ?response", "Calls an institution once for each binding so far."]],
  ["INTO", ['AS ?response INTO "iri"', "Gives the response this @id, and hands it to the caller."]],
  ["WHERE", ["WHERE condition, …", "Keeps the bindings for which every condition is true."]],
  ["GROUP", ["GROUP BY key, …", "Makes one row for each distinct key."]],
  ["HAVING", ["HAVING condition, …", "Keeps the groups for which every condition is true."]],
  ["RETURN", ["RETURN { name: value, … }", "The columns of each row. An absent value is left out."]],
  ["ORDER", ["ORDER BY key [ASC | DESC], …", "Sorts the rows. Absent keys go last."]],
  ["LIMIT", ["LIMIT count", "Keeps at most this many rows."]],
  ["OFFSET", ["OFFSET count", "Skips this many rows. It is written after LIMIT."]],
  ["TOP", ["TOP count", "Keeps the best matches of the ~ conditions, best first."]],
  ["DISTINCT", ["DISTINCT", "Drops repeats: of rows at the query's end, or of values in an aggregate."]],
  ["NOT", ["NOT pattern, NOT (condition)", "Holds if the pattern has no match, or the condition is false."]],
  ["IN", ["x IN array", "Whether the array has an element equal to x. In MATCH, binds x to each element."]],
  ["LIKE", ['text LIKE "pattern"', "Matches the whole text: % is any run of characters, and _ is one."]],
  ["EXISTS", ["EXISTS(?x.property), EXISTS(MATCH …)", "Whether the value is there, or the patterns have a match."]],
]);
