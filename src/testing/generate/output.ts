import { compound, expression, reading } from "./expressions.js";
import type { Scope } from "./scope.js";
import { CLASSES, NS } from "./vocabulary.js";

const COLUMN_NAMES = ["a", "b", "c", "d", "e", "__proto__", "constructor", "row-count", `"${NS}column"`];

const anyValue = (scope: Scope): string =>
  (!scope.dice.chance(0.35) && scope.known("any")) || expression("any", scope, 2);

function aggregate(scope: Scope): string {
  const { dice } = scope;
  const name = dice.pick(["COUNT", "COUNT", "COUNT", "SUM", "SUM", "AVG", "MIN", "MAX"]);
  const isNumeric = name === "SUM" || name === "AVG" || dice.chance(0.2);
  const operand = isNumeric ? expression("number", scope, dice.below(2)) : anyValue(scope);
  return `${name}(${dice.chance(0.2) ? "DISTINCT " : ""}${operand})`;
}

/** What is legal in a grouped query. */
function groupValue(keys: readonly string[], scope: Scope): string {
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
  );
}

function count(keyword: string, least: number, { dice, draft }: Scope): string {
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
  const value = (): string => (isGrouped ? groupValue(keys, scope) : anyValue(scope));
  const values = dice.either(
    // Showing every variable lets no wrong binding hide.
    [6, () => (isGrouped ? [...keys, aggregate(scope)] : scope.all("any").slice(0, COLUMN_NAMES.length))],
    [8, () => [...(isGrouped ? [aggregate(scope)] : [value()]), ...dice.list(0, 2, value)]],
    [
      !isGrouped && 4,
      () => dice.list(2, 4, () => compound(dice.pick(["number", "boolean", "boolean", "any"]), scope, 1)),
    ],
    [(keys.length > 0 || !isGrouped) && 1, () => []],
  );
  const names = dice.chance(0.15) ? dice.shuffled(COLUMN_NAMES) : COLUMN_NAMES;
  const isDistinct = dice.chance(0.2);
  const sortKey = (): string => {
    const column = dice.below(Math.max(values.length, 1));
    const key = dice.either(
      [values.length > 0 && 3, () => values[column]],
      [values.length > 0 && /^\w+$/.test(names[column]) && 3, () => dice.pick(["", "?"]) + names[column]],
      [!isDistinct && 2, value],
      [!isDistinct && !isGrouped && 2, () => reading("any", scope)],
    );
    return key + dice.pick(["", " DESC", " ASC", " DESC"]);
  };
  const isSorted = !hasTop && (values.length > 0 || !isDistinct) && dice.chance(0.35);
  const classes = dice.chance(0.1) ? `[${dice.list(0, 2, () => draft.spell(dice.pick([...CLASSES, "Row"])))}] ` : "";
  const columns = values.map((each, i) => `${names[i]}: ${each}`).join(", ");
  return [
    keys.length > 0 && `GROUP BY ${keys.join(", ")}`,
    (values.length > 0 || dice.chance(0.3)) && `RETURN ${classes}{ ${columns} }`,
    isSorted && `ORDER BY ${dice.list(1, 2, sortKey).join(", ")}`,
    hasTop ? count("TOP", 1, scope) : dice.chance(isSorted ? 0.55 : 0.1) && count("LIMIT", 0, scope),
    dice.chance(0.1) && count("OFFSET", 0, scope),
    isDistinct && "DISTINCT",
  ].filter((clause) => clause !== false);
}
