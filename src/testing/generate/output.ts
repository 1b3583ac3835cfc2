import type { Random } from "../random.js";
import { compound, computed, condition, expression, reading } from "./expressions.js";
import type { Scope } from "./scope.js";
import { CLASSES, NS, type Sort } from "./vocabulary.js";

const COLUMN_NAMES = ["a", "b", "c", "d", "e", "__proto__", "constructor", "row-count", `"${NS}column"`];

const QUOTED_NAMES = ['"Net total"', '"café %"', '"a/b#c"', '"0"', '"q"'];

const anyValue = (scope: Scope): string =>
  (!scope.random.chance(0.35) && scope.known("any")) || expression("any", scope, 2);

/** An aggregate's name, with `DISTINCT` if it has that, up to the argument. */
export function aggregateOpening(sort: Sort, { random, draft }: Pick<Scope, "random" | "draft">): string {
  const names = random.either(
    [sort === "number" || sort === "any" ? 6 : 0, () => ["COUNT", "COUNT", "COUNT", "SUM", "SUM", "AVG"]],
    [2, () => ["MIN", "MAX"]],
    [draft.computes && (sort === "number" || sort === "any") && 1, () => ["MEDIAN"]],
    [draft.computes && (sort === "array" ? 8 : sort === "any" && 1), () => ["COLLECT"]],
  );
  return `${random.pick(names)}(${random.chance(0.2) ? "DISTINCT " : ""}`;
}

/** The rest of an aggregate that mostly gives the sort. */
export function aggregateOf(opening: string, sort: Sort, scope: Scope): string {
  const { random } = scope;
  if (/^(SUM|AVG|MEDIAN)/.test(opening) || (sort === "any" && random.chance(0.2))) {
    return `${opening}${expression("number", scope, random.below(2))})`;
  }
  return `${opening}${sort !== "any" && /^(MIN|MAX)/.test(opening) ? reading(sort, scope) : anyValue(scope)})`;
}

export const aggregate = (scope: Scope, sort: Sort = "any"): string =>
  aggregateOf(aggregateOpening(sort, scope), sort, scope);

/** What is legal in a grouped query. `constants` has the variables that are the same in all of a group. */
export function groupValue(keys: readonly string[], scope: Scope, constants: Scope): string {
  const { random, draft } = scope;
  const nodes = keys.filter((key) => scope.variables.get(key) === "node");
  const operator = (): string => random.pick(["+", "-", "*", "/", ">", "="]);
  return random.either(
    [10, () => aggregate(scope)],
    [keys.length > 0 && 4, () => random.pick(keys)],
    [nodes.length > 0 && 2, () => `${random.pick(nodes)}.${draft.property("any").name}`],
    [1, () => draft.constant("any")],
    [2, () => `${aggregate(scope)} ${operator()} ${random.chance(0.5) ? aggregate(scope) : draft.constant("number")}`],
    [1, () => `${aggregate(scope)} > 1 ${random.pick(["OR", "AND"])} ${aggregate(scope)} < 2`],
    [keys.length > 0 && 1, () => `[${random.pick(keys)}, ${aggregate(scope)}]`],
    [draft.computes && 3, () => computed(random.pick(["number", "array", "embedded", "string"]), constants, 1)],
    [draft.computes && 1, () => `{ n: ${aggregate(scope)}, k: ${groupValue(keys, scope, constants)} }`],
    [draft.computes && 1, () => `IF(${aggregate(scope, "number")} > 1, ${aggregate(scope)}, ${draft.constant("any")})`],
    [draft.computes && 1, () => `${aggregate(scope, "array")}[${random.between(-1, 1)}]`],
  );
}

/** What follows `HAVING`. `columns` are the names that stand for columns. */
export function groupCondition(
  keys: readonly string[],
  columns: readonly string[],
  scope: Scope,
  constants: Scope,
): string {
  const { random, draft } = scope;
  const tested = (): string =>
    random.either(
      [3, () => aggregate(scope, "number")],
      [1, () => `(${groupValue(keys, scope, constants)})`],
      [columns.length > 0 && 2, () => random.pick(["", "?"]) + random.pick(columns)],
    );
  const test = (): string =>
    random.chance(0.15)
      ? condition(constants, 1)
      : `${tested()} ${random.pick([">", ">=", "<=", "<>"])} ${draft.constant("number")}`;
  return random.list(1, random.pick([1, 1, 2]), test).join(random.pick([", ", " OR "]));
}

export const sortDirection = (random: Random): string => random.pick(["", " DESC", " ASC", " DESC"]);

export function count(keyword: string, least: number, { random, draft }: Scope): string {
  const number = (): number =>
    random.chance(0.05) ? least : random.between(1, random.pick(keyword === "OFFSET" ? [1, 2, 5] : [3, 3, 8, 40]));
  return `${keyword} ${random.chance(0.25) ? draft.parameter(number) : number()}`;
}

/** Everything after the `WHERE`. */
export function output(scope: Scope, hasTop: boolean): string[] {
  const { random, draft } = scope;
  const keys = random.chance(0.2)
    ? random.list(1, 3, () => (random.chance(0.8) ? reading("any", scope) : anyValue(scope)))
    : [];
  const isGrouped = keys.length > 0 || random.chance(0.12);
  const value = (): string => (isGrouped ? groupValue(keys, scope, scope.only(keys)) : anyValue(scope));
  const values = random.either(
    // With every variable returned, any wrong binding shows in the rows.
    [6, () => (isGrouped ? [...keys, aggregate(scope)] : scope.all("any").slice(0, COLUMN_NAMES.length))],
    [8, () => [...(isGrouped ? [aggregate(scope)] : [value()]), ...random.list(0, 2, value)]],
    [
      !isGrouped && 4,
      () => random.list(2, 4, () => compound(random.pick(["number", "boolean", "boolean", "any"]), scope, 1)),
    ],
    [
      !isGrouped && draft.computes && 10,
      () =>
        random.list(1, 3, () =>
          computed(random.pick(["number", "array", "string", "embedded", "boolean", "node"]), scope, 1),
        ),
    ],
    [(keys.length > 0 || !isGrouped) && 1, () => []],
  );
  const names = random.chance(0.15)
    ? random.shuffled([...COLUMN_NAMES, ...(draft.computes ? QUOTED_NAMES : [])])
    : COLUMN_NAMES;
  const isDistinct = random.chance(0.2);
  const sortKey = (): string => {
    const column = random.below(Math.max(values.length, 1));
    const key = random.either(
      [values.length > 0 && 3, () => values[column]],
      [values.length > 0 && /^\w+$/.test(names[column]) && 3, () => random.pick(["", "?"]) + names[column]],
      [values.length > 0 && QUOTED_NAMES.includes(names[column]) && 6, () => names[column]],
      [!isDistinct && 2, value],
      [!isDistinct && !isGrouped && 2, () => reading("any", scope)],
    );
    return key + sortDirection(random);
  };
  const isSorted = !hasTop && (values.length > 0 || !isDistinct) && random.chance(0.35);
  const classes = random.chance(0.1)
    ? `[${random.list(0, 2, () => draft.spell(random.pick([...CLASSES, "Row"])))}] `
    : "";
  const bareNames = names.slice(0, values.length).filter((name) => /^\w+$/.test(name));
  const columns = values.map((each, i) => `${names[i]}: ${each}`).join(", ");
  return [
    keys.length > 0 && `GROUP BY ${keys.join(", ")}`,
    keys.length > 0 &&
      draft.computes &&
      random.chance(0.4) &&
      `HAVING ${groupCondition(keys, bareNames, scope, scope.only(keys))}`,
    (values.length > 0 || random.chance(0.3)) && `RETURN ${classes}{ ${columns} }`,
    isSorted && `ORDER BY ${random.list(1, 2, sortKey).join(", ")}`,
    hasTop ? count("TOP", 1, scope) : random.chance(isSorted ? 0.55 : 0.1) && count("LIMIT", 0, scope),
    random.chance(0.1) && count("OFFSET", 0, scope),
    isDistinct && "DISTINCT",
  ].filter((clause) => clause !== false);
}
