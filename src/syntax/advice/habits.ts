/**
 * What people mean by tokens that the grammar does not take, mostly from SQL, Cypher and SPARQL. Each pattern is tried
 * on the tokens around the fault, with spaces between them, every string as `""`, and `‸` before the one at fault:
 * `RETURN { n : COUNT ( ‸ * ) }`. The first that fits wins.
 */
export type Habit = readonly [shape: RegExp, help: string];

const OUTLINE = "A query starts with its patterns: `MATCH Dog(?d) { name: ?name } RETURN { name: ?name }`.";
const COLUMNS = "Columns go in braces, each after its name: `RETURN { name: ?name, total: COUNT(?x) }`.";
const LINKS = "A link is a property whose target is another pattern's subject: `?a { knows: ?b }, ?b { name: ?n }`.";
const VARIABLES = "A variable starts with `?`, and a string takes double quotes.";

/** Words that other languages have, in any case. */
export const FOREIGN_WORDS: readonly Habit[] = [
  [/^‸ $|‸ (SELECT|ASK|CONSTRUCT|DESCRIBE) /i, OUTLINE],
  [/‸ (CREATE|INSERT|UPDATE|DELETE|MERGE|SET) /i, "Queries only read. To add resources, extend the layer."],
  [/‸ (PREFIX|BASE) /i, 'Write `USING NAMESPACE "urn:example:"`, and then plain short names.'],
  [/(‸ OPTIONAL|OPTIONAL ‸|‸ LEFT) /i, "Read what may be missing with a dot-path, as in `?x.name`: the row stays."],
  [/‸ (INNER |CROSS )?JOIN /i, "Patterns join on the variables that they share: `?a { owner: ?b }, ?b { name: ?n }`."],
  [/‸ FILTER /i, "Conditions go in `WHERE`, after the patterns."],
  [/‸ HAVING /i, "`HAVING` goes straight after `GROUP BY` and its keys, before `RETURN`."],
  [/‸ UNION /i, "For a union, `DEFINE` one relation with several rules."],
  [/‸ (MINUS|EXCEPT) /i, "Exclude matches with a negated pattern: `NOT ?x { owner: ?o }`."],
  [/‸ (STARTS|ENDS) WITH /i, 'Write `LIKE "text%"` for a prefix, and `LIKE "%text"` for a suffix.'],
  [/‸ (WITH|BIND|LET) /i, "Name an intermediate result with a rule: `DEFINE Name(?x) FROM MATCH …`."],
  [/‸ UNWIND /i, "Go through an array in a pattern: `?x { tags: [... ?tag ...] }`."],
  [/‸ SKIP /i, "Write `OFFSET`, after any `LIMIT`."],
  [/‸ (FETCH|TAKE) /i, "Write `LIMIT`."],
  [/‸ SORT /i, "Write `ORDER BY`."],
  [/‸ NULLS /i, "Absent keys always sort last."],
  [/‸ IS NOT /i, "A property is there or absent, never null. Test it with `EXISTS(?x.name)`."],
  [/‸ IS /i, "A property is there or absent, never null. Test it with `NOT EXISTS(?x.name)`."],
  [/‸ BETWEEN /i, "Write both comparisons: `?x >= 1 AND ?x <= 9`."],
  [/‸ ILIKE /i, "There is only `LIKE`, which is case-sensitive."],
  [/‸ XOR /i, "Compare the two conditions: `(a) <> (b)`."],
  [/CASE ‸ /i, "There is no `CASE`. Give a relation one rule for each case, or choose in the caller."],
  [/(COUNT \( ‸ \*|COUNT \( ‸ \))/i, "Count a variable that every binding has: `COUNT(?x)`."],
];

/** Tokens in an order that other languages have. */
export const FOREIGN_SHAPES: readonly Habit[] = [
  [/= ‸ = /, "Equality is a single `=`."],
  [/= ‸ > /, "Write `>=`."],
  [/= ‸ < /, "Write `<=`."],
  [/= ‸ ~ /, 'Match text with `LIKE`, where `%` is any run of characters: `?name LIKE "A%"`.'],
  [/‸ ~ /, 'The left side of `~` is a variable alone. Bind it in a pattern, and negate with `NOT (?text ~ "…")`.'],
  [/(\?\w+|\. \S+|"") ‸ CONTAINS /, 'Write `LIKE "%text%"` for a string, and `CONTAINS(array, x)` for an array.'],
  [/IN \( \S+ ‸ , |IN \( ‸ \)/, "A list takes square brackets: `IN [1, 2]`."],
  [/RETURN ‸ DISTINCT /, "`DISTINCT` goes at the very end of the query: `RETURN { name: ?name } DISTINCT`."],
  [/RETURN (‸ (?!LIMIT|ORDER)|\w+ ‸ [.,(]|\w+ ‸ $|\{ ‸ [?$*])/, COLUMNS],
  [/‸ AS (?!\?)/, COLUMNS],
  [/DEFINE \S+ \(.* \) ‸ (:|<|=|AS|MATCH) /, "A rule reads `DEFINE Name(?x) FROM MATCH …`."],
  [/DEFINE \S+ \(.* ‸ (""|\d|\$)/, "A rule's head takes only variables. Fix a value in its body, with `WHERE`."],
  [/MATCH (NOT )?‸ \( /, "A node is written `Person(?p) { name: ?name }`, or `?p { name: ?name }` for any class."],
  [/[)}] ‸ (- [->[]|< -) /, LINKS],
  [/MATCH (‸ \{ \?|\?\w+ ‸ (\?|\w+ [:?]|a |<))|^‸ WHERE \{/, `There are no triples. ${LINKS}`],
  [/(MATCH|USING|NAMESPACE) ‸ < /, 'An IRI is a string: `"urn:example:Dog"`.'],
  [/EXISTS (‸ \{|\( ‸ [^?])/, "`EXISTS` takes a dot-path. To exclude a pattern, put it in `MATCH` after `NOT`."],
  [/(COUNT|SUM|AVG|MIN|MAX) \( (DISTINCT )?\S+( \. \S+)* ‸ , /, "An aggregate takes one argument."],
  [/LIMIT \d+ ‸ , /, "Write `LIMIT count OFFSET start`."],
  [/(LIMIT|OFFSET|TOP) ‸ /, "A count is a whole number in plain digits, or a parameter such as `$count`."],
  [/‸ \. \d/, "A number starts with a digit: `0.5`."],
  [/(^| )[A-Za-z_][\w-]* ‸ \. [A-Za-z_]/, "A dot-path starts at a variable, with its `?`: `?x.name`."],
];

/** Habits that show only by what the grammar wanted, under its label. */
export const UNMET_EXPECTATIONS: readonly (readonly [expected: string, ...Habit])[] = [
  ["a variable or a constant", /‸ null /i, "A property is never null. Match its absence with `NOT ?x { name: ?any }`."],
  ["a variable or a constant", /‸ [A-Za-z_]/, VARIABLES],
  ["a variable or a constant", /‸ \{ /, `Patterns do not nest. ${LINKS}`],
  [
    "a variable or a constant",
    /: ‸ [<>(]/,
    "A pattern only tests equality. Bind a variable, and compare it in `WHERE`.",
  ],
  ["a variable", /‸ [A-Za-z_]/, "A variable starts with `?`."],
  ["`(`", /(MATCH|NOT|,) [A-Za-z_]\S* ‸ [{?]/, "Write `Class(?x) { … }`, or `?x { … }` for any class."],
  ["`{`", /(MATCH|NOT|,) \?\w+ ‸ /, "A subject needs braces, even empty ones: `?x {}`."],
  ["`MATCH`", /[)}] ‸ AND /, "Join patterns with commas. Conditions go in `WHERE`."],
  ["`:`", /[{,] \S+ ‸ [=,}]/, "An entry is a name, a colon and a value: `{ name: ?name }`."],
  ["`:`", /[{,] \S+ ‸ [<>]/, "A pattern only tests equality. Bind a variable, and compare it in `WHERE`."],
];
