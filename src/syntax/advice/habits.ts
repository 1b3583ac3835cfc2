/**
 * Advice for syntax carried over from other languages, mostly SQL, Cypher and SPARQL. Each pattern is matched against
 * the tokens around the error, with spaces between them, every string as `""`, and `‸` before the unexpected token:
 * `RETURN { n : COUNT ( ‸ * ) }`. The first match wins.
 */
export type AdviceRule = readonly [shape: RegExp, help: string];

const OUTLINE = "A query starts with its patterns: `MATCH Dog(?d) { name: ?name } RETURN { name: ?name }`.";
const COLUMNS = "Columns go in braces, each after its name: `RETURN { name: ?name, total: COUNT(?x) }`.";
const LINKS = "A link is a property whose target is another pattern's subject: `?a { knows: ?b }, ?b { name: ?n }`.";
const OPTIONAL =
  "Read what may be missing with a dot-path, `?x.name`, or with a subquery, `[MATCH … RETURN ?y]`: the row stays.";
const DEFINITION = "Name a value with a definition among the patterns: `MATCH …, ?total = ?a + ?b`.";
const RULE = "A rule reads `DEFINE Name(?x) FROM MATCH …`.";
export const RANGE = "Count with a rule: `DEFINE N(1) DEFINE N(?n + 1) FROM MATCH N(?n) WHERE ?n < 10`.";
export const CLOCK = "A query always gives the same answer. Pass the time or the seed as a parameter: `$now`.";
const REGEX = 'Write `MATCHES(?name, "regex")`.';
const SUBQUERY =
  "A subquery has brackets and `RETURN`: `[MATCH … RETURN ?x]` for a list, or `(MATCH … RETURN ?x)` for one value.";
const HOPS = "Follow a property for one or more hops with `?a { knows+: ?b }`, or for none or more with `knows*`.";
export const DATES =
  "A date is a string: take its year with `SLICE(s, 0, 4)`, and compute with the milliseconds of `EPOCH(s)`.";
export const PATTERN_AS_CONDITION = "A pattern is no condition. Put it in `MATCH`, or write `EXISTS(MATCH …)`.";
const VARIABLES = "A variable starts with `?`, and a string takes double quotes.";

/** Words that other languages have, in any case. */
export const FOREIGN_WORDS: readonly AdviceRule[] = [
  [/^‸ $|‸ (SELECT|ASK|CONSTRUCT|DESCRIBE) /i, OUTLINE],
  [/‸ (CREATE|INSERT|UPDATE|DELETE|MERGE|SET) /i, "Queries only read. To add resources, extend the layer."],
  [/‸ (PREFIX|BASE) /i, 'Write `USING NAMESPACE "urn:example:"`, and then plain short names.'],
  [/(‸ OPTIONAL|OPTIONAL ‸|‸ LEFT) /i, OPTIONAL],
  [/‸ (INNER |CROSS )?JOIN /i, "Patterns join on the variables that they share: `?a { owner: ?b }, ?b { name: ?n }`."],
  [/\) ‸ FILTER \( WHERE /i, "Put the condition inside the aggregate: `COUNT(IF(condition, ?x))`."],
  [/‸ FILTER /i, "Conditions go in `WHERE`, after the patterns."],
  [
    /‸ HAVING /i,
    "`HAVING` goes straight after `GROUP BY` and its keys, before `RETURN`. For one group, write `GROUP BY true`.",
  ],
  [/‸ UNION /i, "For a union, `DEFINE` one relation with several rules."],
  [/‸ INTERSECT /i, "For an intersection, give both patterns the same variable."],
  [/‸ (MINUS|EXCEPT) /i, "Exclude matches with a negated pattern: `NOT ?x { owner: ?o }`."],
  [/‸ STARTS WITH /i, 'Write `STARTS_WITH(?name, "text")`.'],
  [/‸ ENDS WITH /i, 'Write `ENDS_WITH(?name, "text")`.'],
  [/(‸ (BIND|LET)|\b(LET ‸ \?\w+|BIND \( .*‸ \S+)) /i, DEFINITION],
  [
    /(‸ WITH|, WITH ‸) /i,
    "Name a value with a definition: `MATCH …, ?total = ?a + ?b`. To aggregate and go on, use a rule: `DEFINE Spent(?c, SUM(?t)) FROM MATCH …`.",
  ],
  [/(‸ UNWIND|, UNWIND ‸|‸ UNNEST) /i, "Go through an array with a pattern: `MATCH ?tag IN array`."],
  [/(‸ VALUES|, VALUES ‸) /i, "List the values in a pattern: `MATCH ?x IN [1, 2]`."],
  [
    /‸ CALL /i,
    "A subquery is an expression: `[MATCH … RETURN ?x]` for a list, or `(MATCH … RETURN ?x)` for one value.",
  ],
  [
    /‸ OVER /i,
    "There are no window functions. For the top of each group, write `[MATCH … RETURN ?x ORDER BY ?y DESC LIMIT 3]`; for a rank, count the better rows in a subquery.",
  ],
  [/‸ SKIP /i, "Write `OFFSET`, after any `LIMIT`."],
  [/‸ (FETCH|TAKE) /i, "Write `LIMIT`."],
  [/‸ SORT /i, "Write `ORDER BY`."],
  [/‸ NULLS /i, "Absent keys always sort last. To have them first, sort by `EXISTS(?x.name)` before."],
  [/(MATCH|,) \?\w+ ‸ is (?!null|not)/, DEFINITION],
  [/‸ IS NOT /i, "A property is there or absent, never null. Test it with `EXISTS(?x.name)`."],
  [/\$\w+ ‸ IS /i, "A parameter that is left out is absent. Test it with `NOT EXISTS($name)`."],
  [/‸ IS /i, "A property is there or absent, never null. Test it with `NOT EXISTS(?x.name)`."],
  [/‸ BETWEEN /i, "Write both comparisons: `?x >= 1 AND ?x <= 9`."],
  [/‸ ILIKE /i, 'Write `LOWER(?name) LIKE "text%"`.'],
  [/‸ (R?LIKE \/|RLIKE|REGEXP?|MATCHES|SIMILAR) /i, REGEX],
  [/‸ XOR /i, "Compare the two conditions: `(a) <> (b)`."],
  [/‸ (MOD|DIV) /i, "Write `a % b` for a remainder, and `FLOOR(a / b)` for a whole quotient."],
  [
    /\b(CASE ‸|‸ THEN|IF ‸ [^(]) |‸ (WHEN|THEN) |\bIF ‸ /i,
    "Write `IF(condition, a, b)`, or `IF(c1, a1, c2, a2, otherwise)` for more cases.",
  ],
  [/\bSUBSTRING \( .*‸ FROM /i, "Write `SLICE(s, from, to)`, whose positions count from 0."],
  [/\bCAST \( .*‸ AS |‸ : : /i, "Convert with `STRING(x)` or `NUMBER(x)`."],
  [/\b(EXTRACT \( \w+ ‸|INTERVAL ‸) /i, DATES],
  [/(COUNT \( ‸ \*|COUNT \( ‸ \))/i, "Count a variable that every binding has: `COUNT(?x)`."],
  [/\b(NOW|TODAY|CURRENT_DATE|RAND|RANDOM|date|datetime) \( ‸ \)/i, CLOCK],
  [
    /\b(ROW_NUMBER|RANK|DENSE_RANK) \( ‸ \)/i,
    "For a rank, count the better rows in a subquery: `(MATCH … WHERE ?other > ?score RETURN COUNT(?other)) + 1`.",
  ],
];

/** Tokens in an order that other languages have. */
export const FOREIGN_SHAPES: readonly AdviceRule[] = [
  [/= ‸ = /, "Equality is a single `=`."],
  [/^‸ (\. decl |\w+ \( )/, RULE],
  [/DEFINE \S+ \(.* \) ‸ \. /, "Nothing ends a rule. Remove the `.`."],
  [/FROM ‸ (?!MATCH)(\S+ \(|\?\w+ \{)/, RULE],
  [/DEFINE \S+ \(.* ‸ AS /, "A relation's columns have no names. Remove `AS`, and name the column where you match it."],
  [
    /[)}] ‸ OR \S+ [({]/,
    "For alternatives, `DEFINE` one relation with several rules, or write `WHERE EXISTS(MATCH …) OR EXISTS(MATCH …)`.",
  ],
  [/(WHERE|AND|OR) (NOT )?([A-Za-z_]\S* \( \?\w+ \)|\?\w+) ‸ \{ \S+ :/, PATTERN_AS_CONDITION],
  [/: \?\w+ ‸ \{ /, "Build an object from steps, `{ name: ?x.name }`, or take all of it with `RESOURCE(?x)`."],
  [
    /(COLLECT|MIN|MAX) \( .*‸ (ORDER|LIMIT) /,
    "To sort or cut the values, use a subquery: `[MATCH … RETURN ?x ORDER BY ?y LIMIT 3]`.",
  ],
  [/\[ ‸ \* \]|\w \[ ‸ \]/, "Go through the array in a subquery: `[MATCH ?item IN array RETURN ?item.name]`."],
  [/ORDER BY .*‸ \$/, "A direction is a keyword. For a caller's choice, write two keys: `IF($down, ?x) DESC, ?x`."],
  [/(MATCHES \( .*,|LIKE|~) ‸ \/ /, REGEX],
  [/= ‸ > /, "Write `>=`."],
  [/= ‸ < /, "Write `<=`."],
  [/= ‸ ~ /, REGEX],
  [/(COUNT|LENGTH|size) (\( ‸ MATCH|‸ \{) /i, "Write `(MATCH … RETURN COUNT(?x))`, or `LENGTH([MATCH … RETURN ?x])`."],
  [
    /(SUM|AVG|MIN|MAX|MEDIAN|COLLECT) (\( ‸ MATCH|‸ \{) /,
    "The aggregate goes inside the subquery: `(MATCH … RETURN SUM(?x))`.",
  ],
  [
    /EXISTS (‸ [{M]|\( ‸ [^?$]|\( \?\w+ ‸ \{)/,
    "Write `EXISTS(?x.name)` for a property, or `EXISTS(MATCH … WHERE …)` for patterns.",
  ],
  [/[([] SELECT ‸ |([:=]|IN|\w \() ‸ MATCH /i, SUBQUERY],
  [
    /\b(any|all|none|single|exists) \( \S+ IN .*‸ WHERE /i,
    "Write `EXISTS(MATCH ?v IN array WHERE …)`. For “all”, negate both it and the condition.",
  ],
  [/\[ \S+ (IN .*‸ WHERE|‸ for) /i, "Write `[MATCH ?v IN array WHERE … RETURN ?v]`."],
  [/\[ (\d+ )?‸ (:|\. \.) /, "Write `SLICE(x, from, to)`."],
  [/\. \w+ ‸ \( /, "There are no methods. A function takes the value as its first argument: `LOWER(?x.name)`."],
  [/NOT \?\w+ ‸ (=|IN) /, "A definition cannot be negated. Write `WHERE ?x <> …` or `WHERE ?x NOT IN …`."],
  [/[{,] \S+ [+*] : ‸ \[/, "A hop goes into arrays by itself. Drop the square brackets: `knows+: ?b`."],
  [
    /[{,] [A-Za-z_]\S* (: ‸ [*+]|\* ‸ \d|‸ \{ \d)/,
    `${HOPS} To count or bound them, use a rule: \`DEFINE Hops(?b, MIN(?n + 1)) FROM …\`.`,
  ],
  [/‸ ~ /, 'The left side of `~` is a variable alone. Bind it in a pattern, and negate with `NOT (?text ~ "…")`.'],
  [/(\?\w+|\. \S+|"") ‸ CONTAINS /, 'Write `LIKE "%text%"` for a string, and `CONTAINS(array, x)` for an array.'],
  [/IN \( \S+ ‸ , |IN \( ‸ \)/, "A list takes square brackets: `IN [1, 2]`."],
  [
    /RETURN ‸ DISTINCT /,
    "`DISTINCT` goes at the very end of the query or the subquery: `RETURN { name: ?name } DISTINCT`.",
  ],
  [/RETURN (‸ (?!LIMIT|ORDER)|\w+ ‸ [.,(]|\w+ ‸ $|\{ ‸ [?$*])/, COLUMNS],
  [/‸ AS (?!\?)/, COLUMNS],
  [/DEFINE \S+ \(.* \) ‸ (:|<|=|AS|WHERE) /, RULE],
  [
    /(MATCH|,) (NOT )?‸ EXISTS |(MATCH \S+ .*|,) NOT ‸ [({] /,
    "`NOT` takes one pattern. For several, write `WHERE NOT EXISTS(MATCH …)`.",
  ],
  [/MATCH [A-Za-z_]\w* ‸ = /, `A path is no value. ${HOPS} The recipes page shows how to list a route's stops.`],
  [/DEFINE \S+ \( ‸ \)/, "A relation has at least one column. For a yes or no, write `DEFINE Name(true) FROM …`."],
  [/[{,] ‸ \.\.\. \?/, "There is no spread. List the keys, or nest the whole resource with `RESOURCE(?x)`."],
  [/RETURN \[ ‸ \?/, COLUMNS],
  [/MATCH (NOT )?‸ \( /, "A node is written `Person(?p) { name: ?name }`, or `?p { name: ?name }` for any class."],
  [/[)}] ‸ (<? ?- )+\[ (\S+ )*\*/, HOPS],
  [/[)}] ‸ (- [->[]|< -) /, LINKS],
  [/MATCH (‸ \{ \?|\?\w+ ‸ (\?|\w+ [:?]|a |<))|^‸ WHERE \{/, `There are no triples. ${LINKS}`],
  [/(MATCH|USING|NAMESPACE) ‸ < /, 'An IRI is a string: `"urn:example:Dog"`.'],
  [
    /(MIN|MAX) \( \S+( \. \S+)* ‸ , /,
    "`MIN` and `MAX` are aggregates. For the least or greatest of several values, write `LEAST(a, b)` or `GREATEST(a, b)`.",
  ],
  [/(COUNT|SUM|AVG|MIN|MAX|MEDIAN|COLLECT) \( (DISTINCT )?\S+( \. \S+)* ‸ , /, "An aggregate takes one argument."],
  [/LIMIT \d+ ‸ , /, "Write `LIMIT count OFFSET start`."],
  [
    /(LIMIT|OFFSET|TOP) (‸ |\S+ ‸ [-+*/] )/,
    "A count is a whole number in plain digits, or a parameter such as `$count`.",
  ],
  [/IN -? ?\d+ ‸ \. \. /, RANGE],
  [/\w \. ‸ \d/, "Take an element with square brackets: `?x.items[0]`."],
  [/‸ \. \d/, "A number starts with a digit: `0.5`."],
  [/(\?\w+|\)) \{ (\S+ : \S+ , )*[A-Za-z_]\S* ‸ (\/|\. \S+ :) /, `An entry is one property. ${LINKS}`],
  [/(^| )[A-Za-z_][\w-]* ‸ \. [A-Za-z_]/, "A dot-path starts at a variable, with its `?`: `?x.name`."],
];

/** Rules that apply only where the grammar expected the given label. */
export const UNMET_EXPECTATIONS: readonly (readonly [expected: string, ...AdviceRule])[] = [
  ["a variable or a constant", /‸ null /i, "A property is never null. Match its absence with `NOT ?x { name: ?any }`."],
  ["a variable or a constant", /‸ _ /, "There is no wildcard. Use a variable that stands nowhere else, such as `?_1`."],
  ["a variable or a constant", /‸ [A-Za-z_]/, VARIABLES],
  ["a variable or a constant", /‸ \{ /, `Patterns do not nest. ${LINKS}`],
  [
    "a variable or a constant",
    /: ‸ [<>(]/,
    "A pattern only tests equality. Bind a variable, and compare it in `WHERE`.",
  ],
  ["a variable", /‸ [A-Za-z_]/, "A variable starts with `?`."],
  [
    "a name",
    /(\?\w+|\)) \{ ‸ [?$]\w+ :/,
    "A property's name is fixed. Go through them with `?key IN KEYS(?x)`, and read one with `?x[?key]`.",
  ],
  ["`(`", /(MATCH|NOT|,) [A-Za-z_]\S* ‸ [{?]/, "Write `Class(?x) { … }`, or `?x { … }` for any class."],
  ["a pattern", /‸ (\[ .*\]|\d\S*) = /, "The left side of a definition is one variable: `?first = ?parts[0]`."],
  ["`IN`", /\?\w+ ‸ (: =|< -) /, DEFINITION],
  ["`IN`", /\?\w+ ‸ (<|>|<=|>=|<>|LIKE|NOT|\.) /, "Conditions go in `WHERE`, after the patterns."],
  ["`{`", /(MATCH|NOT|,) \?\w+ ‸ /, "A subject needs braces, even empty ones: `?x {}`."],
  ["`MATCH`", /[)}] ‸ AND /, "Join patterns with commas. Conditions go in `WHERE`."],
  ["`:`", /[{,] \S+ ‸ [=,}]/, "An entry is a name, a colon and a value: `{ name: ?name }`."],
  ["`:`", /[{,] \S+ ‸ [<>]/, "A pattern only tests equality. Bind a variable, and compare it in `WHERE`."],
];
