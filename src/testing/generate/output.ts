import type { Dice } from "../dice.js";
import { compound, computed, condition, expression, reading } from "./expressions.js";
import type { Scope } from "./scope.js";
import { CLASSES, NS, type Sort } from "./vocabulary.js";

const COLUMN_NAMES = ["a", "b", "c", "d", "e", "__proto__", "constructor", "row-count", `"${NS}column"`];

const QUOTED_NAMES = ['"Net total"', '"café %"', '"a/b#c"', '"0"', '"q"'];

const anyValue = (scope: Scope): string =>
  (!scope.dice.chance(0.35) && scope.known("any")) || expression("any", scope, 2);

/** An aggregate's name, with `DISTINCT` if it has that, up to the argument. */
export function aggregateOpening(sort: Sort, { dice, draft }: Pick<Scope, "dice" | "draft">): string {
  const names = dice.either(
    [sort === "number" || sort === "any" ? 6 : 0, () => ["COUNT", "COUNT", "COUNT", "SUM", "SUM", "AVG"]],
    [2, () => ["MIN", "MAX"]],
    [draft.computes && (sort === "number" || sort === "any") && 1, () => ["MEDIAN"]],
    [draft.computes && (sort === "array" ? 8 : sort === "any" && 1), () => ["COLLECT"]],
  );
  return `${dice.pick(names)}(${dice.chance(0.2) ? "DISTINCT " : ""}`;
}

/** The rest of an aggregate that mostly gives the sort. */
export function aggregateOf(opening: string, sort: Sort, scope: Scope): string {
  const { dice } = scope;
  if (/^(SUM|AVG|MEDIAN)/.test(opening) || (sort === "any" && dice.chance(0.2))) {
    return `${opening}${expression("number", scope, dice.below(2))})`;
  }
  return `${opening}${sort !== "any" && /^(MIN|MAX)/.test(opening) ? reading(sort, scope) : anyValue(scope)})`;
}

export const aggregate = (scope: Scope, sort: Sort = "any"): string =>
  aggregateOf(aggregateOpening(sort, scope), sort, scope);

/** What is legal in a grouped query. `constants` has the variables that are the same in all of a group. */
export function groupValue(keys: readonly string[], scope: Scope, constants: Scope): string {
  const { dice, draft } = scope;
  const nodes = keys.filter((key) => scope.variables.get(key) === "node");
  const operator = (): string => dice.pick(["+", "-", "*", "/", ">", "="]);
  return dice.either(
    [10, () => aggregate(scope)],
    [keys.length > 0 && 4, () => dice.pick(keys)],
    [nodes.length > 0 && 2, () => `${dice.pick(nodes)}.${draft.property("any").name}`],
    [1, () => draft.constant("any")],
    [2, () => `${aggregate(scope)} ${operator()} ${dice.chance(0.5) ? aggregate(scope) : draft.constant("number")}`],
    [1, () => `${aggregate(scope)} > 1 ${dice.pick(["OR", "AND"])} ${aggregate(scope)} < 2`],
    [keys.length > 0 && 1, () => `[${dice.pick(keys)}, ${aggregate(scope)}]`],
    [draft.computes && 3, () => computed(dice.pick(["number", "array", "embedded", "string"]), constants, 1)],
    [draft.computes && 1, () => `{ n: ${aggregate(scope)}, k: ${groupValue(keys, scope, constants)} }`],
    [draft.computes && 1, () => `IF(${aggregate(scope, "number")} > 1, ${aggregate(scope)}, ${draft.constant("any")})`],
    [draft.computes && 1, () => `${aggregate(scope, "array")}[${dice.between(-1, 1)}]`],
  );
}

/** What follows `HAVING`. `columns` are the names that stand for columns. */
export function groupCondition(
  keys: readonly string[],
  columns: readonly string[],
  scope: Scope,
  constants: Scope,
): string {
  const { dice, draft } = scope;
  const tested = (): string =>
    dice.either(
      [3, () => aggregate(scope, "number")],
      [1, () => `(${groupValue(keys, scope, constants)})`],
      [columns.length > 0 && 2, () => dice.pick(["", "?"]) + dice.pick(columns)],
    );
  const test = (): string =>
    dice.chance(0.15)
      ? condition(constants, 1)
      : `${tested()} ${dice.pick([">", ">=", "<=", "<>"])} ${draft.constant("number")}`;
  return dice.list(1, dice.pick([1, 1, 2]), test).join(dice.pick([", ", " OR "]));
}

export const sortDirection = (dice: Dice): string => dice.pick(["", " DESC", " ASC", " DESC"]);

export function count(keyword: string, least: number, { dice, draft }: Scope): string {
  const number = (): number =>
    dice.chance(0.05) ? least : dice.between(1, dice.pick(keyword === "OFFSET" ? [1, 2, 5] : [3, 3, 8, 40]));
  return `${keyword} ${dice.chance(0.25) ? draft.parameter(number) : number()}`;
}

/** Everything after the `WHERE`. */
export function output(scope: Scope, hasTop: boolean): string[] {
  const { dice, draft } = scope;
  const keys = dice.chance(0.2)
    ? dice.list(1, 3, () => (dice.chance(0.8) ? reading("any", scope) : anyValue(scope)))
    : [];
  const isGrouped = keys.length > 0 || dice.chance(0.12);
  const value = (): string => (isGrouped ? groupValue(keys, scope, scope.only(keys)) : anyValue(scope));
  const values = dice.either(
    // Showing every variable lets no wrong binding hide.
    [6, () => (isGrouped ? [...keys, aggregate(scope)] : scope.all("any").slice(0, COLUMN_NAMES.length))],
    [8, () => [...(isGrouped ? [aggregate(scope)] : [value()]), ...dice.list(0, 2, value)]],
    [
      !isGrouped && 4,
      () => dice.list(2, 4, () => compound(dice.pick(["number", "boolean", "boolean", "any"]), scope, 1)),
    ],
    [
      !isGrouped && draft.computes && 10,
      () =>
        dice.list(1, 3, () =>
          computed(dice.pick(["number", "array", "string", "embedded", "boolean", "node"]), scope, 1),
        ),
    ],
    [(keys.length > 0 || !isGrouped) && 1, () => []],
  );
  const names = dice.chance(0.15)
    ? dice.shuffled([...COLUMN_NAMES, ...(draft.computes ? QUOTED_NAMES : [])])
    : COLUMN_NAMES;
  const isDistinct = dice.chance(0.2);
  const sortKey = (): string => {
    const column = dice.below(Math.max(values.length, 1));
    const key = dice.either(
      [values.length > 0 && 3, () => values[column]],
      [values.length > 0 && /^\w+$/.test(names[column]) && 3, () => dice.pick(["", "?"]) + names[column]],
      [values.length > 0 && QUOTED_NAMES.includes(names[column]) && 6, () => names[column]],
      [!isDistinct && 2, value],
      [!isDistinct && !isGrouped && 2, () => reading("any", scope)],
    );
    return key + sortDirection(dice);
  };
  const isSorted = !hasTop && (values.length > 0 || !isDistinct) && dice.chance(0.35);
  const classes = dice.chance(0.1) ? `[${dice.list(0, 2, () => draft.spell(dice.pick([...CLASSES, "Row"])))}] ` : "";
  const bareNames = names.slice(0, values.length).filter((name) => /^\w+$/.test(name));
  const columns = values.map((each, i) => `${names[i]}: ${each}`).join(", ");
  return [
    keys.length > 0 && `GROUP BY ${keys.join(", ")}`,
    keys.length > 0 &&
      draft.computes &&
      dice.chance(0.4) &&
      `HAVING ${groupCondition(keys, bareNames, scope, scope.only(keys))}`,
    (values.length > 0 || dice.chance(0.3)) && `RETURN ${classes}{ ${columns} }`,
    isSorted && `ORDER BY ${dice.list(1, 2, sortKey).join(", ")}`,
    hasTop ? count("TOP", 1, scope) : dice.chance(isSorted ? 0.55 : 0.1) && count("LIMIT", 0, scope),
    dice.chance(0.1) && count("OFFSET", 0, scope),
    isDistinct && "DISTINCT",
  ].filter((clause) => clause !== false);
}
