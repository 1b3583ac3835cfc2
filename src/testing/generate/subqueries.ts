import { conditions, expression, reading } from "./expressions.js";
import { aggregate, count, groupCondition, groupValue, sortDirection } from "./output.js";
import { negatedPatterns, positivePatterns } from "./patterns.js";
import type { Scope } from "./scope.js";
import type { Sort } from "./vocabulary.js";

/** The patterns and conditions that tie a subquery to the body around it, in the ways that a planner treats apart. */
function correlation(outer: Scope, inner: Scope): { patterns: string[]; where: string[] } {
  const { random, draft } = inner;
  const [node, number] = [outer.known("node"), outer.known("number")];
  const tied = (entry: () => string, where = (): string[] => []) => ({
    patterns: [`${inner.fresh("node")} { ${entry()} }`],
    where: where(),
  });
  const compared = (name: string, sort: Sort, shared: string | undefined, operators: string[]) => {
    const own = inner.fresh(sort);
    return tied(
      () => `${name}: ${own}`,
      () => [`${own} ${random.pick(operators)} ${shared}`],
    );
  };
  return random.either(
    [4, () => ({ patterns: [], where: [] })],
    [
      node !== undefined && 5,
      () => tied(() => random.pick([`next: ${node}`, `link: ${node}`, `links: [... ${node} ...]`])),
    ],
    [node !== undefined && 1, () => compared("link", "node", node, ["=", "=", "<>"])],
    [number !== undefined && 2, () => compared(draft.property("number").name, "number", number, ["=", "<", ">="])],
    [1, () => tied(() => `size: ${inner.fresh("number")}`)],
  );
}

function body(outer: Scope, inner: Scope): string {
  const { random, draft } = inner;
  const tie = correlation(outer, inner);
  const more = positivePatterns(inner, draft.relations, tie.patterns.length > 0 ? 0 : 1, random.pick([1, 1, 2]));
  const patterns = random.shuffled([...tie.patterns, ...more, ...negatedPatterns(inner)]);
  const where = [...tie.where, ...conditions(inner, 0.2)];
  return `MATCH ${patterns.join(", ")}${where.length > 0 ? ` WHERE ${where.join(", ")}` : ""}`;
}

/** Everything after the `WHERE`. If `isSingle`, it mostly leaves one value. */
function selection(sort: Sort, isSingle: boolean, outer: Scope, inner: Scope): string {
  const { random } = inner;
  const keys = random.chance(0.15) ? random.list(1, 2, () => reading("any", inner)) : [];
  const isGrouped = keys.length > 0 || random.chance(isSingle && sort === "number" ? 0.7 : 0.15);
  // Shared variables count as constants.
  const constants = inner.only([...outer.all("any"), ...keys]);
  const plain = (wanted: Sort): string => (random.chance(0.6) ? reading(wanted, inner) : expression(wanted, inner, 1));
  const grouped = (): string =>
    random.chance(0.3) ? `[${aggregate(inner)}, ${groupValue(keys, inner, constants)}]` : aggregate(inner, sort);
  const isDistinct = random.chance(0.25);
  // Types repeat far more often than values do.
  const repeats = isDistinct && !isSingle && random.chance(0.6);
  const value = isGrouped ? grouped() : repeats ? `TYPE(${reading("any", inner)})` : plain(sort);
  const hasSeveral = keys.length > 0 || !isGrouped;
  const sortKey = (): string => (isDistinct || random.chance(0.3) ? value : isGrouped ? grouped() : plain("any"));
  return [
    keys.length > 0 && `GROUP BY ${keys.join(", ")}`,
    keys.length > 0 && random.chance(0.4) && `HAVING ${groupCondition(keys, [], inner, constants)}`,
    `RETURN ${value}`,
    hasSeveral &&
      random.chance(0.5) &&
      `ORDER BY ${random.list(1, 2, () => sortKey() + sortDirection(random)).join(", ")}`,
    isSingle && hasSeveral && random.chance(0.7) ? "LIMIT 1" : random.chance(0.3) && count("LIMIT", 0, inner),
    random.chance(0.12) && count("OFFSET", 0, inner),
    isDistinct && "DISTINCT",
  ]
    .filter((clause) => clause !== false)
    .join(" ");
}

/** A subquery that mostly gives the sort, in whichever form does. */
export function subquery(sort: Sort, outer: Scope): string {
  const { random } = outer;
  const inner = outer.nested();
  const matches = body(outer, inner);
  const array = (element: Sort): string => `[${matches} ${selection(element, false, outer, inner)}]`;
  return random.either(
    [sort === "boolean" && 20, () => `EXISTS(${matches})`],
    [sort === "array" && 20, () => array(random.pick(["any", "number", "node", "embedded"]))],
    [sort === "number" && 1, () => `LENGTH(${array("any")})`],
    [1, () => `${array(sort)}[${random.pick([0, -1, 1])}]`],
    [4, () => `(${matches} ${selection(sort, true, outer, inner)})`],
  );
}
