import { aggregate, count, sortDirection } from "./output.js";
import { relationPattern } from "./patterns.js";
import type { BodyText, Scope } from "./scope.js";
import { CLASSES, type Property, type Sort, valueFor } from "./vocabulary.js";

// The plain shapes of reporting queries. Chance alone seldom makes them, and a planner has a rewrite for each.

/** A property, and the variable for its value. */
interface Field extends Property {
  readonly variable: string;
}

const SORTED: readonly Sort[] = ["number", "number", "string", "node", "any"];

function field(sort: Sort, scope: Scope): Field {
  const property = sort === "any" ? { name: "misc", sort } : scope.draft.property(sort);
  return { ...property, variable: scope.fresh(sort) };
}

function record(scope: Scope, fields: readonly Field[], subject = scope.fresh("node")): string {
  const { dice } = scope;
  const entries = fields.map(({ name, variable }) => `${name}: ${variable}`).join(", ");
  return `${dice.chance(0.4) ? `${dice.pick(CLASSES)}(${subject})` : subject} { ${entries} }`;
}

function twoFields(scope: Scope): Field[] {
  const names = scope.dice.pick([
    { next: "node", link: "node" },
    { size: "number", weight: "number" },
    { size: "number", name: "string" },
    { link: "node", flag: "boolean" },
    { misc: "any", size: "number" },
  ] satisfies Record<string, Sort>[]);
  return Object.entries(names).map(([name, sort]) => ({ name, sort, variable: scope.fresh(sort) }));
}

/** The same two properties, mostly with the same two variables the other way round. */
const crossed = ([a, b]: readonly Field[], { dice }: Scope): Field[] =>
  a.sort === b.sort && dice.chance(0.7)
    ? [
        { ...a, variable: b.variable },
        { ...b, variable: a.variable },
      ]
    : [a, b];

function twoKeyJoin(scope: Scope): BodyText {
  const fields = twoFields(scope);
  const first = record(scope, fields);
  const isNegated = scope.dice.chance(0.4);
  const second = record(isNegated ? scope.inner() : scope, crossed(fields, scope));
  return { patterns: [first, isNegated ? `NOT ${second}` : second], where: [] };
}

/** A path or a cycle of edges that are stored as resources. */
function storedEdges(scope: Scope): BodyText {
  const { dice } = scope;
  const nodes = dice.list(2, 4, () => scope.fresh("node"));
  const edges = nodes.map((from, i) => `{ next: ${from}, link: ${nodes[(i + 1) % nodes.length]} }`);
  const closing = dice.pick(["", "", "NOT "]);
  const patterns = edges.map((edge, i) =>
    i === 0 && closing ? `NOT ${scope.inner().fresh("node")} ${edge}` : `${scope.fresh("node")} ${edge}`,
  );
  return { patterns, where: [] };
}

/** A constant, drawn from as many values as a large layer has. */
function limitFor(sort: Sort, { dice, draft }: Scope): string {
  const make = () => valueFor({ sort: dice.chance(0.05) ? "any" : sort }, dice, dice.pick([4, 4, 100]));
  const value = make();
  return typeof value === "object" || dice.chance(0.35) ? draft.parameter(make) : JSON.stringify(value);
}

function comparison(left: string, operator: "<" | ">", right: string, { dice }: Scope): string {
  const inclusive = dice.pick(["", "="]);
  const mirrored = operator === "<" ? ">" : "<";
  return dice.chance(0.25) ? `${right} ${mirrored}${inclusive} ${left}` : `${left} ${operator}${inclusive} ${right}`;
}

/** A test of one field against constants. */
function filter({ sort, variable }: Field, scope: Scope): string {
  const { dice, draft } = scope;
  const side = (operator: "<" | ">"): string => comparison(variable, operator, limitFor(sort, scope), scope);
  const prefix = (): string =>
    dice.pick(sort === "node" ? ["urn:t:n1", "urn:t:n", "urn:t:n2"] : ["a", "ab", "", "2024-0", "\uff5e"]);
  const isText = sort !== "number" && sort !== "boolean";
  return dice.either(
    [3, () => side(dice.pick(["<", ">"]))],
    [3, () => `${side(">")} AND ${side("<")}`],
    [3, () => `${variable} = ${limitFor(sort, scope)}`],
    [1, () => `${variable} IN [${limitFor(sort, scope)}, ${limitFor(sort, scope)}]`],
    [isText && 3, () => `${variable} LIKE "${prefix()}${dice.pick(["%", "%", "_%", "%b"])}"`],
    [isText && 1, () => `${variable} LIKE ${draft.parameter(() => `${prefix()}%`)}`],
    [isText && draft.computes && 1, () => `STARTS_WITH(${variable}, "${prefix()}")`],
  );
}

function filtered(scope: Scope): BodyText {
  const fields = scope.dice.list(1, 3, () => field(scope.dice.pick(SORTED), scope));
  const where = fields.slice(0, scope.dice.below(3)).map((each) => filter(each, scope));
  return { patterns: [record(scope, fields)], where };
}

function bandJoin(scope: Scope): BodyText {
  const { dice } = scope;
  const sort = dice.pick(SORTED);
  const [point, low] = [field(sort, scope), field(sort, scope)];
  const high = dice.chance(0.5) ? field(sort, scope) : low;
  const shifted = (variable: string, sign: string): string =>
    sort === "number" && high === low ? `${variable} ${sign} ${dice.pick([1, 0.5, 0.1, 2])}` : variable;
  const where = [
    comparison(point.variable, ">", shifted(low.variable, "-"), scope),
    comparison(point.variable, "<", shifted(high.variable, "+"), scope),
  ];
  const patterns = [record(scope, [point]), record(scope, [...new Set([low, high])])];
  return { patterns, where: dice.chance(0.2) ? where.slice(1) : where };
}

/** An `OR` across the properties of one resource, or of two. */
function alternatives(scope: Scope): BodyText {
  const { dice } = scope;
  const fields = twoFields(scope);
  const others = dice.chance(0.5) ? fields.map((each) => ({ ...each, variable: scope.fresh(each.sort) })) : [];
  const test = (i: number): string =>
    others.length > 0 && dice.chance(0.6)
      ? `${fields[i].variable} = ${others[i].variable}`
      : filter(dice.pick([fields[i], ...others]), scope);
  const common = dice.chance(0.25) ? [test(0)] : [];
  const sides = dice.list(2, 3, (i) => [...common, test(i % 2), ...(dice.chance(0.25) ? [test(dice.below(2))] : [])]);
  const patterns = [fields, others].filter((each) => each.length > 0).map((each) => record(scope, each));
  return { patterns, where: [sides.map((side) => side.join(" AND ")).join(" OR ")] };
}

/** Branches that meet in one resource, or not at all. */
function star(scope: Scope): BodyText {
  const { dice } = scope;
  const centre = scope.fresh("node");
  const where: string[] = [];
  const branch = (): string[] => {
    const leaf = scope.fresh("node");
    const link = dice.pick([
      `${leaf} { link: ${centre} }`,
      `${centre} { links: [... ${leaf} ...] }`,
      `${leaf} { links: [... ${centre} ...] }`,
      `${centre} { next: ${leaf} }`,
      `${dice.pick(CLASSES)}(${leaf})`,
    ]);
    if (dice.chance(0.4)) return [link];
    const value = field(dice.pick(SORTED), scope);
    if (dice.chance(0.3)) where.push(filter(value, scope));
    return [link, record(scope, [value], leaf)];
  };
  const patterns = [
    record(
      scope,
      dice.list(0, 1, () => field("number", scope)),
      centre,
    ),
    ...dice.list(2, 3, branch).flat(),
  ];
  return { patterns, where };
}

/** Several readers of the last relation, each with arguments of its own. */
function callers(scope: Scope): BodyText {
  const { dice, draft } = scope;
  const relation = draft.relations[draft.relations.length - 1];
  const call = (within: Scope): string => {
    if (dice.chance(0.3)) return relationPattern(relation, within);
    const bound = dice.below(relation.columns.length);
    const terms = relation.columns.map((sort, i) => (i === bound ? draft.constant(sort) : within.term(sort)));
    return `${relation.name}(${terms.join(", ")})`;
  };
  const patterns = dice.list(2, 3, () => call(scope));
  return { patterns: dice.chance(0.25) ? [...patterns, `NOT ${call(scope.inner())}`] : patterns, where: [] };
}

export function analyticBody(scope: Scope): BodyText {
  const shapes = [
    filtered,
    filtered,
    filtered,
    twoKeyJoin,
    twoKeyJoin,
    storedEdges,
    bandJoin,
    alternatives,
    star,
    star,
  ];
  return scope.draft.relations.length > 0 ? callers(scope) : scope.dice.pick(shapes)(scope);
}

/** Every binding, a sorted page of them, or aggregates of plain variables. */
export function analyticOutput(scope: Scope): string[] {
  const { dice } = scope;
  const variables = scope.all("any");
  if (variables.length === 0) return [];
  const some = (least: number, most: number): string[] => dice.shuffled(variables).slice(0, dice.between(least, most));
  const returning = (values: string[]): string =>
    `RETURN { ${values.map((value, i) => `c${i}: ${value}`).join(", ")} }`;
  const page = (keys: string[]): string[] => [
    `ORDER BY ${keys.map((key) => key + sortDirection(dice)).join(", ")}`,
    ...(dice.chance(0.85) ? [count("LIMIT", 0, scope)] : []),
    ...(dice.chance(0.4) ? [dice.chance(0.3) ? `OFFSET ${dice.between(5, 90)}` : count("OFFSET", 0, scope)] : []),
  ];
  const summary = (): string => {
    const [any, number] = [dice.pick(variables), scope.known("number")];
    const names = ["COUNT(", "COUNT(", "COUNT(DISTINCT ", "MIN(", "MAX("];
    return dice.either(
      [5, () => `${dice.pick(names)}${any})`],
      [number !== undefined && 3, () => `${dice.pick(["SUM", "SUM", "AVG"])}(${number})`],
      [1, () => aggregate(scope)],
    );
  };
  const grouped = (keys: string[]): string[] => {
    const values = dice.list(1, 3, summary);
    const sorting = keys.length > 0 && dice.chance(0.4) ? page([dice.pick([...values, ...keys])]) : [];
    return [...(keys.length > 0 ? [`GROUP BY ${keys.join(", ")}`] : []), returning([...keys, ...values]), ...sorting];
  };
  return dice.either(
    [2, () => [returning(variables)]],
    [1, () => [returning(some(1, 2)), "DISTINCT"]],
    [4, () => [returning(variables), ...page(some(1, 2))]],
    [3, () => grouped([])],
    [3, () => grouped(some(1, 2))],
  );
}
