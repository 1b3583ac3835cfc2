import { IS_A } from "../../runtime/vocabulary.js";
import type { ClassInfo } from "../language/types.js";

export interface Example {
  readonly title: string;
  readonly source: string;
  /** As they would be typed. */
  readonly params?: Readonly<Record<string, string>>;
  readonly view?: "Graph";
}

/** Queries on the sample. The page opens with the first. */
export const EXAMPLES: readonly Example[] = [
  {
    title: "Recursion: how far can I walk?",
    source: `// Where can I get from $start, on trails no harder than $grade?
DEFINE Step(?from, ?to) FROM MATCH Trail(?t) { from: ?from, to: ?to, grade: ?grade } WHERE ?grade <= $grade
DEFINE Reach(?hut) FROM MATCH Hut(?hut) { name: $start }
DEFINE Reach(?next) FROM MATCH Reach(?hut), Step(?hut, ?next)

MATCH Reach(?from), Step(?from, ?to)
RETURN { from: ?from, to: ?to, arrive_at: ?to.name, altitude: ?to.altitude }
ORDER BY altitude`,
    params: { start: "Old Mill", grade: "3" },
    view: "Graph",
  },
  {
    title: "Patterns: the high huts",
    source: `// A pattern matches resources of a class, and binds their properties to variables.
// A dot follows a reference. Press Ctrl+Space inside the braces to see what else a hut has.
MATCH Hut(?hut) { name: ?name, altitude: ?altitude }
WHERE ?altitude >= $above
RETURN { hut: ?hut, name: ?name, altitude: ?altitude, valley: ?hut.valley.name }
ORDER BY altitude DESC`,
    params: { above: "1900" },
  },
  {
    title: "Grouping: beds by valley",
    source: `// Where is there room to sleep?
MATCH Hut(?hut) { valley: ?valley, beds: ?beds, altitude: ?altitude }
GROUP BY ?valley
RETURN { valley: ?valley.name, huts: COUNT(?hut), beds: SUM(?beds), highest: MAX(?altitude) }
ORDER BY beds DESC`,
  },
  {
    title: "Negation: huts without a keeper",
    source: `// [... ?hut ...] matches each element of an array. NOT holds if its pattern has no match.
MATCH Hut(?hut) { name: ?name, about: ?about },
      NOT Keeper(?keeper) { keeps: [... ?hut ...] }
RETURN { name: ?name, about: ?about }
ORDER BY name`,
  },
  {
    title: "Shortest paths: the quickest way",
    source: `// A rule may compute, and recurse through MIN: the fewest hours from $start to each hut.
DEFINE Hours(?hut, MIN(0)) FROM MATCH Hut(?hut) { name: $start }
DEFINE Hours(?to, MIN(?sofar + ?hours)) FROM
  MATCH Hours(?from, ?sofar), Trail(?t) { from: ?from, to: ?to, hours: ?hours }

MATCH Hours(?hut, ?hours)
RETURN { hut: ?hut.name, hours: ?hours, days: CEIL(?hours / 6) }
ORDER BY hours`,
    params: { start: "Old Mill" },
  },
  {
    title: "Subqueries: each valley's huts",
    source: `// [MATCH … RETURN e] is an array, and (MATCH … RETURN e) is one value. $valley may be left empty.
MATCH Valley(?v) { name: ?name }
WHERE NOT EXISTS($valley) OR STARTS_WITH(?name, $valley)
RETURN {
  valley: ?name,
  beds: (MATCH Hut(?h) { valley: ?v, beds: ?beds } RETURN SUM(?beds)),
  highest: [MATCH Hut(?h) { valley: ?v, altitude: ?m } RETURN { name: ?h.name, m: ?m } ORDER BY ?m DESC LIMIT 2]
}
ORDER BY valley`,
  },
  {
    title: "Chains: who learnt from whom",
    source: `// mentor+ follows the property one or more times.
MATCH Keeper(?keeper) { name: ?name, mentor+: ?teacher }
GROUP BY ?name
RETURN { keeper: ?name, teachers: COLLECT(?teacher.name), generation: COUNT(?teacher) + 1 }
ORDER BY generation DESC, keeper`,
  },
  {
    title: "A graph: keepers, huts and valleys",
    source: `// The graph has the resources in the rows, and the links between them. Click a node to inspect it.
MATCH Keeper(?keeper) { keeps: [... ?hut ...] }, Hut(?hut) { valley: ?valley }
RETURN { keeper: ?keeper, hut: ?hut, valley: ?valley }`,
    view: "Graph",
  },
  {
    title: "Text search: somewhere to swim",
    source: `// ~ searches a text index, which finds "swimming" for "swim". TOP keeps the best matches.
MATCH Hut(?hut) { name: ?name, about: ?about }
WHERE ?about ~ $words
RETURN { name: ?name, about: ?about }
TOP 5`,
    params: { words: "swim" },
  },
  {
    title: "Many rows: counting to 100,000",
    source: `// A rule needs no data. Scroll the table, or look at the loop that this becomes under Module.
DEFINE Count(1)
DEFINE Count(?n + 1) FROM MATCH Count(?n) WHERE ?n < $last

MATCH Count(?n)
RETURN { n: ?n, square: ?n * ?n, root: ROUND(SQRT(?n), 4) }
ORDER BY n`,
    params: { last: "100000" },
  },
];

const MAX_COLUMNS = 16;
const MAX_ROWS = 10_000;
const LINE_LENGTH = 96;

/** A query that lists a class's instances. It uses dot-paths, since a pattern would drop those that lack a value. */
export function browsingQuery({ name, count, properties }: ClassInfo): string {
  const shown = properties.slice(0, MAX_COLUMNS);
  const unused = (column: string): string =>
    shown.some(({ name }) => name === column) ? unused(`${column}_`) : column;
  const columns = [
    `${unused("resource")}: ?x`,
    ...shown.map(({ key, name }) => `${key === "" ? unused("unnamed") : name}: ?x.${name}`),
  ];
  const lines = [columns[0]];
  for (const column of columns.slice(1)) {
    if (lines[lines.length - 1].length + column.length < LINE_LENGTH) lines[lines.length - 1] += `, ${column}`;
    else lines.push(column);
  }
  return [
    ...(shown.length < properties.length ? [`// The first ${shown.length} of ${properties.length} properties.`] : []),
    name ? `MATCH ${name}(?x)` : `MATCH ?x {} WHERE NOT EXISTS(?x."${IS_A}")`,
    lines.length === 1 ? `RETURN { ${lines[0]} }` : `RETURN {\n  ${lines.join(",\n  ")}\n}`,
    ...(count > MAX_ROWS ? [`LIMIT ${MAX_ROWS}`] : []),
  ].join("\n");
}
