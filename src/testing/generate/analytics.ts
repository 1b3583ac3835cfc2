import { aggregate, count, sortDirection } from "./output.js";
import { relationPattern } from "./patterns.js";
import type { BodyText, Scope } from "./scope.js";
import { CLASSES, type Property, type Sort, valueFor } from "./vocabulary.js";

// Typical reporting queries. The general generator seldom makes them, and the planner has an optimisation for each.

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
  const { random } = scope;
  const entries = fields.map(({ name, variable }) => `${name}: ${variable}`).join(", ");
  return `${random.chance(0.4) ? `${random.pick(CLASSES)}(${subject})` : subject} { ${entries} }`;
}

function twoFields(scope: Scope): Field[] {
  const names = scope.random.pick([
    { next: "node", link: "node" },
    { size: "number", weight: "number" },
    { size: "number", name: "string" },
    { link: "node", flag: "boolean" },
    { misc: "any", size: "number" },
  ] satisfies Record<string, Sort>[]);
  return Object.entries(names).map(([name, sort]) => ({ name, sort, variable: scope.fresh(sort) }));
}

/** The same two properties, mostly with the same two variables the other way round. */
const crossed = ([a, b]: readonly Field[], { random }: Scope): Field[] =>
  a.sort === b.sort && random.chance(0.7)
    ? [
        { ...a, variable: b.variable },
        { ...b, variable: a.variable },
      ]
    : [a, b];

function twoKeyJoin(scope: Scope): BodyText {
  const fields = twoFields(scope);
  const first = record(scope, fields);
  const isNegated = scope.random.chance(0.4);
  const second = record(isNegated ? scope.inner() : scope, crossed(fields, scope));
  return { patterns: [first, isNegated ? `NOT ${second}` : second], where: [] };
}

/** A path or a cycle of edges that are stored as resources. */
function storedEdges(scope: Scope): BodyText {
  const { random } = scope;
  const nodes = random.list(2, 4, () => scope.fresh("node"));
  const edges = nodes.map((from, i) => `{ next: ${from}, link: ${nodes[(i + 1) % nodes.length]} }`);
  const closing = random.pick(["", "", "NOT "]);
  const patterns = edges.map((edge, i) =>
    i === 0 && closing ? `NOT ${scope.inner().fresh("node")} ${edge}` : `${scope.fresh("node")} ${edge}`,
  );
  return { patterns, where: [] };
}

/** A constant, drawn from as many values as a large layer has. */
function limitFor(sort: Sort, { random, draft }: Scope): string {
  const make = () => valueFor({ sort: random.chance(0.05) ? "any" : sort }, random, random.pick([4, 4, 100]));
  const value = make();
  return typeof value === "object" || random.chance(0.35) ? draft.parameter(make) : JSON.stringify(value);
}

function comparison(left: string, operator: "<" | ">", right: string, { random }: Scope): string {
  const inclusive = random.pick(["", "="]);
  const mirrored = operator === "<" ? ">" : "<";
  return random.chance(0.25) ? `${right} ${mirrored}${inclusive} ${left}` : `${left} ${operator}${inclusive} ${right}`;
}

/** A test of one field against constants. */
function filter({ sort, variable }: Field, scope: Scope): string {
  const { random, draft } = scope;
  const side = (operator: "<" | ">"): string => comparison(variable, operator, limitFor(sort, scope), scope);
  const prefix = (): string =>
    random.pick(sort === "node" ? ["urn:t:n1", "urn:t:n", "urn:t:n2"] : ["a", "ab", "", "2024-0", "\uff5e"]);
  const isText = sort !== "number" && sort !== "boolean";
  return random.either(
    [3, () => side(random.pick(["<", ">"]))],
    [3, () => `${side(">")} AND ${side("<")}`],
    [3, () => `${variable} = ${limitFor(sort, scope)}`],
    [1, () => `${variable} IN [${limitFor(sort, scope)}, ${limitFor(sort, scope)}]`],
    [isText && 3, () => `${variable} LIKE "${prefix()}${random.pick(["%", "%", "_%", "%b"])}"`],
    [isText && 1, () => `${variable} LIKE ${draft.parameter(() => `${prefix()}%`)}`],
    [isText && draft.computes && 1, () => `STARTS_WITH(${variable}, "${prefix()}")`],
  );
}

function filtered(scope: Scope): BodyText {
  const fields = scope.random.list(1, 3, () => field(scope.random.pick(SORTED), scope));
  const where = fields.slice(0, scope.random.below(3)).map((each) => filter(each, scope));
  return { patterns: [record(scope, fields)], where };
}

function bandJoin(scope: Scope): BodyText {
  const { random } = scope;
  const sort = random.pick(SORTED);
  const [point, low] = [field(sort, scope), field(sort, scope)];
  const high = random.chance(0.5) ? field(sort, scope) : low;
  const shifted = (variable: string, sign: string): string =>
    sort === "number" && high === low ? `${variable} ${sign} ${random.pick([1, 0.5, 0.1, 2])}` : variable;
  const where = [
    comparison(point.variable, ">", shifted(low.variable, "-"), scope),
    comparison(point.variable, "<", shifted(high.variable, "+"), scope),
  ];
  const patterns = [record(scope, [point]), record(scope, [...new Set([low, high])])];
  return { patterns, where: random.chance(0.2) ? where.slice(1) : where };
}

/** A search for a part of a string. */
function substring(scope: Scope): BodyText {
  const { random } = scope;
  const text = field(random.pick<Sort>(["node", "node", "string", "any"]), scope);
  const pattern = random.pick(["%ab%", "%n1", "_rn:%t:n_", "%:t%", "%t:_1%"]);
  return {
    patterns: [record(scope, [text])],
    where: [`${text.variable} ${random.pick(["", "NOT "])}LIKE "${pattern}"`],
  };
}

/** A join on a value that is computed from one side, or from both. */
function computedJoin(scope: Scope): BodyText {
  const { random, draft } = scope;
  const sort = random.pick<Sort>(["number", "string"]);
  const [a, b] = [field(sort, scope), field(sort, scope)];
  const computed = ({ variable }: Field): string =>
    random.pick(
      sort === "number"
        ? [`${variable} + 1`, `${variable} % 2`, `2 / ${variable}`, ...(draft.computes ? [`FLOOR(${variable})`] : [])]
        : [`${variable} || "b"`, `[${variable}]`, ...(draft.computes ? [`LOWER(${variable})`] : [])],
    );
  const where = [`${computed(a)} = ${random.chance(0.6) ? computed(b) : b.variable}`];
  return { patterns: [record(scope, [a]), record(scope, [b])], where };
}

/** An `OR` whose sides each test both ends of a link. */
function linkedAlternatives(scope: Scope): BodyText {
  const { random } = scope;
  const [from, to] = [scope.fresh("node"), scope.fresh("node")];
  const [a, b] = [field("number", scope), field(random.pick(SORTED), scope)];
  const sides = random.list(2, 3, () => [a, b].map((each) => filter(each, scope)).join(" AND "));
  const link = `${from} { ${random.pick([`next: ${to}`, `links: [... ${to} ...]`])} }`;
  return { patterns: [record(scope, [a], from), link, record(scope, [b], to)], where: [sides.join(" OR ")] };
}

/** An `OR` of equalities on several properties, with constants or with another resource's. */
function equalAlternatives(scope: Scope): BodyText {
  const { random } = scope;
  const fields = twoFields(scope);
  const others = random.chance(0.5) ? fields.map((each) => ({ ...each, variable: scope.fresh(each.sort) })) : [];
  const sides = fields.map(({ sort, variable }, i) =>
    random.either(
      [others.length > 0 && 8, () => `${variable} = ${others[i].variable}`],
      [3, () => `${variable} = ${scope.draft.constant(sort)}`],
      [1, () => `${variable} IN [${scope.draft.constant(sort, 0)}, ${scope.draft.constant(sort, 0)}]`],
      [1, () => filter(fields[i], scope)],
    ),
  );
  const common = random.chance(0.2) ? `${filter(random.pick(fields), scope)} AND ` : "";
  const patterns = [fields, others].filter((each) => each.length > 0).map((each) => record(scope, each));
  return { patterns, where: [sides.map((side) => common + side).join(" OR ")] };
}

/** A search in a stored array, whose elements often repeat. */
function membership(scope: Scope): BodyText {
  const array = { name: "marks", sort: "array", variable: scope.fresh("array") } as const;
  const element = field("number", scope);
  const patterns = [record(scope, [array]), record(scope, [element])];
  return { patterns, where: [`${element.variable} IN ${array.variable}`] };
}

/** A pattern with a parameter that may be left out. Then it has no match, and so its negation holds. */
function optionalTerm(scope: Scope): BodyText {
  const { random, draft } = scope;
  const subject = scope.fresh("node");
  const size = draft.computes ? draft.optional("number") : draft.constant("number");
  const test = `${random.pick(["NOT ", "NOT ", ""])}${subject} { size: ${size} }`;
  return { patterns: [record(scope, [field("number", scope)], subject), test], where: [] };
}

/** Branches that meet in one resource, or not at all. */
function star(scope: Scope): BodyText {
  const { random } = scope;
  const centre = scope.fresh("node");
  const where: string[] = [];
  const branch = (): string[] => {
    const leaf = scope.fresh("node");
    const link = random.pick([
      `${leaf} { link: ${centre} }`,
      `${centre} { links: [... ${leaf} ...] }`,
      `${leaf} { links: [... ${centre} ...] }`,
      `${centre} { next: ${leaf} }`,
      `${random.pick(CLASSES)}(${leaf})`,
    ]);
    if (random.chance(0.4)) return [link];
    const value = field(random.pick(SORTED), scope);
    if (random.chance(0.3)) where.push(filter(value, scope));
    return [link, record(scope, [value], leaf)];
  };
  const patterns = [
    record(
      scope,
      random.list(0, 1, () => field("number", scope)),
      centre,
    ),
    ...random.list(2, 3, branch).flat(),
  ];
  return { patterns, where };
}

/** A left outer join as two rules. The `NOT` is often a little off, and then both rules may give one tuple. */
function outerJoin(scope: Scope): BodyText {
  const { random, draft } = scope;
  const name = draft.name("R");
  const parts = {
    subject: ["?b", "?b", "A(?b)", "B(?b)"],
    entry: ["next: ?a", "link: ?a", "links: [... ?a ...]", "link: ?a, next: ?a", "link: ?a, flag: true"],
  };
  const [subject, entry] = [random.pick(parts.subject), random.pick(parts.entry)];
  const negated = random.either(
    [3, () => `${subject} { ${entry} }`],
    [2, () => `${random.pick(parts.subject)} { ${entry} }`],
    [2, () => `${subject} { ${random.pick(parts.entry)} }`],
  );
  const head = random.pick(["?a, ?b", "?a, ?b", "?a, ?b", "?b, ?a"]);
  draft.rules.push(
    { head: `${name}(${head})`, patterns: [`${subject} { ${entry} }`], where: [] },
    random.either(
      [3, () => ({ head: `${name}(?a, ?a)`, patterns: ["?a {}", `NOT ${negated}`], where: [] })],
      [3, () => ({ head: `${name}(?a, ?c)`, patterns: ["?a {}", "?c {}", `NOT ${negated}`], where: [] })],
      [1, () => ({ head: `${name}(?c, ?d)`, patterns: ["?c { link: ?a }", "?d {}", `NOT ${negated}`], where: [] })],
    ),
  );
  const centre = scope.fresh("node");
  return { patterns: [record(scope, [], centre), `${name}(${centre}, ${scope.fresh("node")})`], where: [] };
}

/** The first few resources that link to each, or their different values. */
function topOfEach(scope: Scope): BodyText {
  const { random, draft } = scope;
  if (!draft.computes) return filtered(scope);
  const [centre, top] = [scope.fresh("node"), scope.fresh("node")];
  const link = random.pick([`link: ${centre}`, `links: [... ${centre} ...]`, "flag: true"]);
  const key = draft.property(random.pick(SORTED)).name;
  const order = random.chance(0.8) ? ` ORDER BY ?key${sortDirection(random)}` : "";
  const limit = random.chance(0.8) ? ` ${count("LIMIT", 0, scope)}` : "";
  const selection = random.chance(0.7) ? `?each${order}${limit}` : `?key${order}${limit} DISTINCT`;
  const definition = `${top} IN [MATCH ?each { ${link}, ${key}: ?key } RETURN ${selection}]`;
  const use = random.pick([[], [], [`${centre} { next: ${top} }`], [`${top} = ${centre}.link`]]);
  return { patterns: [record(scope, [], centre), definition, ...use], where: [] };
}

/** Several readers of the last relation, each with arguments of its own. */
function callers(scope: Scope): BodyText {
  const { random, draft } = scope;
  const relation = draft.relations[draft.relations.length - 1];
  const call = (within: Scope): string => {
    if (random.chance(0.3)) return relationPattern(relation, within);
    const bound = random.below(relation.columns.length);
    const terms = relation.columns.map((sort, i) => (i === bound ? draft.constant(sort) : within.term(sort)));
    return `${relation.name}(${terms.join(", ")})`;
  };
  const patterns = random.list(2, 3, () => call(scope));
  return { patterns: random.chance(0.25) ? [...patterns, `NOT ${call(scope.inner())}`] : patterns, where: [] };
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
    computedJoin,
    substring,
    membership,
    optionalTerm,
    linkedAlternatives,
    equalAlternatives,
    equalAlternatives,
    star,
    star,
    outerJoin,
    outerJoin,
    topOfEach,
    topOfEach,
  ];
  return scope.draft.relations.length > 0 ? callers(scope) : scope.random.pick(shapes)(scope);
}

/** Every binding, a sorted page of them, or aggregates of plain variables. */
export function analyticOutput(scope: Scope): string[] {
  const { random } = scope;
  const variables = scope.all("any");
  if (variables.length === 0) return [];
  const some = (least: number, most: number): string[] =>
    random.shuffled(variables).slice(0, random.between(least, most));
  const returning = (values: string[]): string =>
    `RETURN { ${values.map((value, i) => `c${i}: ${value}`).join(", ")} }`;
  const page = (keys: string[]): string[] => [
    `ORDER BY ${keys.map((key) => key + sortDirection(random)).join(", ")}`,
    ...(random.chance(0.85) ? [count("LIMIT", 0, scope)] : []),
    ...(random.chance(0.4) ? [random.chance(0.3) ? `OFFSET ${random.between(5, 90)}` : count("OFFSET", 0, scope)] : []),
  ];
  const summary = (): string => {
    const [any, number] = [random.pick(variables), scope.known("number")];
    const names = ["COUNT(", "COUNT(", "COUNT(DISTINCT ", "MIN(", "MAX("];
    return random.either(
      [5, () => `${random.pick(names)}${any})`],
      [number !== undefined && 3, () => `${random.pick(["SUM", "SUM", "AVG"])}(${number})`],
      [1, () => aggregate(scope)],
    );
  };
  const grouped = (keys: string[]): string[] => {
    const values = random.list(1, 3, summary);
    const sorting = keys.length > 0 && random.chance(0.4) ? page([random.pick([...values, ...keys])]) : [];
    return [...(keys.length > 0 ? [`GROUP BY ${keys.join(", ")}`] : []), returning([...keys, ...values]), ...sorting];
  };
  return random.either(
    [2, () => [returning(variables)]],
    [1, () => [returning(some(1, 2)), "DISTINCT"]],
    [4, () => [returning(variables), ...page(some(1, 2))]],
    [3, () => grouped([])],
    [3, () => grouped(some(1, 2))],
  );
}
