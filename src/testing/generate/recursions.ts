import { anyEdge, define, type Edge, matching } from "./closures.js";
import type { BodyText, Draft, Signature } from "./scope.js";
import { CLASSES } from "./vocabulary.js";

// Generates recursions that compute new values. Each terminates on every layer.

const when = (...where: string[]): BodyText => ({ patterns: [], where });

type Direction = "MIN" | "MAX";

/** One step of a recursion through `MIN` or `MAX`, from `?a` to `?b`, with `?s` the value at `?a`. */
interface Step {
  readonly value: string;
  readonly parts: readonly BodyText[];
}

/** No cycle improves a value for ever: a step makes it worse or is clamped, unless all steps go to greater IRIs. */
function stepOf(direction: Direction, isAcyclic: boolean, { random }: Draft): Step {
  const [worse, better] = direction === "MIN" ? ["+", "-"] : ["-", "+"];
  const [worst, best] = direction === "MIN" ? ["GREATEST", "LEAST"] : ["LEAST", "GREATEST"];
  const end = random.pick(["?a", "?b"]);
  const weight = matching(`${end} { ${random.pick(["size", "weight"])}: ?w }`);
  const step = (value: string, ...parts: BodyText[]): Step => ({ value, parts });
  if (isAcyclic) return step(`?s ${random.pick(["+", "-"])} ?w`, weight, when("?a < ?b"));
  return random.either(
    [3, () => step(`?s ${worse} ${random.pick([1, 1, 0, 0.1])}`)],
    [3, () => step(`?s ${worse} ABS(?w)`, weight)],
    [2, () => step(`?s ${worse} ?w`, weight, when("?w >= 0"))],
    [1, () => step(`${direction === "MIN" ? "" : "-"}ABS(${end}.weight) + ?s`)],
    [2, () => step(`${worst}(?s, ?w)`, weight)],
    [1, () => step(`${best}(?w, ?s ${worse} 1)`, weight)],
    [1, () => step(`${worst}(${best}(?s, 9, -9) ${better} 1, ${better}12)`)],
    [2, () => step("?s")],
  );
}

function boundOn(value: string, direction: Direction, draft: Draft): string {
  const { random } = draft;
  const limit = random.chance(0.3)
    ? draft.constant("number")
    : String(random.between(1, 4) * (direction === "MIN" ? 1 : -1));
  const [operator, mirrored] = (direction === "MIN" ? ["<", ">"] : [">", "<"]).map(
    (sign) => sign + random.pick(["", "="]),
  );
  const bound = random.chance(0.3) ? `${limit} ${mirrored} ${value}` : `${value} ${operator} ${limit}`;
  return random.chance(0.2) ? `?a <> ?b AND ${bound}` : bound;
}

/** Shortest, longest and widest paths, and connected components. */
function extremum(name: string, edge: Edge, draft: Draft): Signature[] {
  const { random } = draft;
  const direction = random.pick<Direction>(["MIN", "MIN", "MAX"]);
  const isAcyclic = random.chance(0.18);
  const hasOrigin = random.chance(0.35);
  const valueColumn = random.chance(0.2) ? 0 : hasOrigin ? 2 : 1;
  const columns = <T>(origin: T, node: T, value: T): T[] =>
    (hasOrigin ? [origin, node] : [node]).toSpliced(valueColumn, 0, value);
  const atom = (relation: string, node: string, value: string, origin = "?o"): string =>
    `${relation}(${columns(origin, node, value).join(", ")})`;
  const head = (relation: string, node: string, value: string, origin = "?o"): string =>
    atom(relation, node, `${direction}(${value})`, origin);
  const addStep = (to: string, from: string): void => {
    const { value, parts } = stepOf(direction, isAcyclic, draft);
    const isDefined = random.chance(0.25);
    const result = isDefined ? "?t" : value;
    const bounds = random.chance(0.3) ? [boundOn(random.pick([result, "?s"]), direction, draft)] : [];
    const patterns = [atom(from, "?a", "?s"), ...(isDefined ? [`?t = ${value}`] : [])];
    define(draft, head(to, "?b", result), { patterns, where: bounds }, edge("?a", "?b"), ...parts);
  };

  const one = direction === "MIN" ? "1" : "-1";
  if (hasOrigin && random.chance(0.25)) {
    define(draft, head(name, "?b", one, "?a"), edge("?a", "?b"));
    const joined = random.pick(["?s + ?t", "LEAST(?s, ?t)", `?s + ?t + ${one}`]);
    define(draft, head(name, "?b", joined), matching(atom(name, "?a", "?s"), atom(name, "?b", "?t", "?a")));
    return [{ name, columns: columns("node", "node", "number") }];
  }
  random.list(1, random.pick([1, 1, 2]), () =>
    random.either(
      [4, () => define(draft, head(name, draft.constant("node"), "0", draft.constant("node")))],
      [2, () => define(draft, head(name, "?b", one, "?a"), edge("?a", "?b"))],
      [2, () => define(draft, head(name, "?o", "?v"), matching(`?o { ${random.pick(["size", "size", "misc"])}: ?v }`))],
      [1, () => define(draft, head(name, "?o", random.pick(["?o", "0"])), matching(`${random.pick(CLASSES)}(?o)`))],
    ),
  );
  const names = random.chance(0.2) ? [draft.name("Other"), name] : [name];
  for (const [i, each] of names.entries()) addStep(each, names[(i + 1) % names.length]);
  if (random.chance(0.2)) addStep(name, name);
  return names.map((each) => ({ name: each, columns: columns("node", "node", "number") }));
}

/** Each length of each walk, up to a bound. */
function depths(name: string, edge: Edge, draft: Draft): Signature[] {
  const { random } = draft;
  random.either(
    [1, () => define(draft, `${name}(${draft.constant("node")}, 0)`)],
    [1, () => define(draft, `${name}(?a, ${random.below(2)})`, matching(`${random.pick(CLASSES)}(?a)`))],
  );
  const bound = when(`?d < ${random.between(1, 4)}`);
  const rest = [matching(`${name}(?a, ?d)`), edge("?a", "?b"), bound];
  if (random.chance(0.4)) define(draft, `${name}(?b, ?e)`, matching("?e = ?d + 1"), ...rest);
  else define(draft, `${name}(?b, ?d + 1)`, ...rest);
  return [{ name, columns: ["node", "number"] }];
}

/** Short walks, each as an array or a string. */
function walks(name: string, edge: Edge, draft: Draft): Signature[] {
  const { random } = draft;
  const start = draft.constant("node");
  const rest = [matching(`${name}(?a, ?w)`), edge("?a", "?b")];
  if (random.chance(0.3)) {
    define(draft, `${name}(${start}, "")`);
    define(draft, `${name}(?b, ?w || SLICE(?b, -1) || "a")`, ...rest, when("LENGTH(?w) < 5"));
    return [{ name, columns: ["node", "string"] }];
  }
  define(draft, `${name}(${start}, [${start}])`);
  define(
    draft,
    `${name}(?b, CONCAT(?w, [?b]))`,
    ...rest,
    when("LENGTH(?w) < 4", ...random.list(0, 1, () => "?b NOT IN ?w")),
  );
  return [{ name, columns: ["node", "array"] }];
}

/** Finite sets of numbers, for which a careless magic-sets rewrite would demand infinitely many. */
function numbers(name: string, _: Edge, draft: Draft): Signature[] {
  const { random } = draft;
  define(draft, `${name}(${random.between(0, 4)})`);
  const shift = random.pick(["+ 1", "- 1", "* 2"]);
  random.either(
    [2, () => define(draft, `${name}(?n)`, matching(`${name}(?m)`, `?m = ?n ${shift}`, "?a { size: ?n }"))],
    [1, () => define(draft, `${name}(?m ${shift})`, matching(`${name}(?m)`), when("ABS(?m) < 6"))],
    [1, () => define(draft, `${name}((?m + ?n + 1) % 5)`, matching(`${name}(?m)`, `${name}(?n)`))],
  );
  const caller = draft.name("R");
  define(draft, `${caller}(?n)`, matching(`${name}(?n)`, "?n IN [0, 1, 2, 3]"));
  return [name, caller].map((each) => ({ name: each, columns: ["number"] }));
}

export function addComputingRecursion(draft: Draft): void {
  const shape = draft.random.pick([extremum, extremum, extremum, extremum, depths, walks, numbers]);
  draft.relations.push(...shape(draft.name("Path"), anyEdge(draft), draft));
}
