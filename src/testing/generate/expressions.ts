import { functionCall } from "./functions.js";
import { MODEL } from "./host.js";
import type { Scope } from "./scope.js";
import { NS, type Sort, searchText, valueFor } from "./vocabulary.js";

const SORTS: readonly Sort[] = ["number", "string", "node", "boolean", "array", "embedded"];
const ORDERINGS = ["<", "<=", ">", ">=", "<>"];
const LIKES = ["a%", "%", "%b", "_", "%a%", "a_", "a", "", "_%_", "%%b%", "a%b", "a.", "urn:t:n_"];

function path(sort: Sort, scope: Scope): string | undefined {
  const { random, draft } = scope;
  const from = scope.known("node", "embedded");
  const hops = random.list(0, random.chance(0.2) ? 2 : 0, () => random.pick(["next", "link", "part"]));
  return from && [from, ...[...hops, draft.property(sort).name].map((name) => draft.spell(name))].join(".");
}

/** Something of the sort that depends on the binding, if the scope allows. */
export function reading(sort: Sort, scope: Scope): string {
  const variable = scope.known(sort);
  return (
    (scope.random.chance(0.25) ? undefined : variable) ?? path(sort, scope) ?? variable ?? scope.draft.constant(sort)
  );
}

function list(sort: Sort, scope: Scope): string {
  const { random, draft } = scope;
  if (random.chance(0.25))
    return draft.parameter(() => valueFor({ sort: random.chance(0.05) ? "any" : "array", element: sort }, random));
  const item = (): string =>
    random.chance(0.06) ? reading(sort, scope) : draft.constant(random.chance(0.1) ? "any" : sort);
  return `[${random.list(random.chance(0.3) ? random.below(2) : 2, random.chance(0.1) ? 12 : 4, item).join(", ")}]`;
}

export function similarity(text: string, { random, draft }: Scope): string {
  const wanted = random.chance(0.3) ? draft.parameter(() => searchText(random)) : JSON.stringify(searchText(random));
  const hints = [
    random.pick(["", "via: text", "via: text", "via: vector", "via: hybrid", `model: "${MODEL}"`]),
    random.chance(0.2) ? `k: ${random.between(1, 3)}` : "",
    random.chance(0.4) ? `limit: ${random.between(1, 6)}` : "",
  ].filter(Boolean);
  return `${text} ~ ${wanted}${hints.length > 0 ? ` { ${hints.join(", ")} }` : ""}`;
}

export const verdictTest = (verdict: string, { random }: Scope): string =>
  `${verdict} ${random.pick(["HOLDS", "HOLDS", "FAILS", "UNDECIDABLE"])}`;

function call(scope: Scope): string {
  const [value, node] = [expression("any", scope, 0), reading("node", scope)];
  return scope.random.pick([`lab:judge(${value})`, `fits(${node}, ${value})`, `"urn:t:judge"(${node})`]);
}

const MAX_SUBQUERY_DEPTH = 2;

const maySubquery = ({ draft, place, random }: Scope): boolean =>
  draft.computes && (place.depth ?? 0) < MAX_SUBQUERY_DEPTH && (!place.depth || random.chance(0.4));

function optionalFilter(value: string, sort: Sort, { random, draft }: Scope): string {
  const parameter = draft.optional(sort);
  return random.pick([
    `NOT EXISTS(${parameter}) OR ${value} = ${parameter}`,
    `${value} = COALESCE(${parameter}, ${value})`,
  ]);
}

/** An object, which often equals an embedded resource of the layer. */
function object(of: (sort: Sort) => string, { random }: Scope): string {
  const members: [string, Sort][] = [
    ["size", "number"],
    ["name", "string"],
    ["next", "node"],
    ["__proto__", "any"],
    ["misc", "any"],
  ];
  const chosen = random.shuffled(members.filter((_, i) => random.chance(i < 3 ? 0.5 : 0.15)));
  return `{ ${chosen.map(([name, sort]) => `${random.chance(0.6) ? `"${NS}${name}"` : name}: ${of(sort)}`).join(", ")} }`;
}

/** A step from a value that need not be a variable. */
function step(sort: Sort, of: (sort: Sort) => string, { random, draft }: Scope): string {
  const { name } = draft.property(sort);
  const resource = (): string => `(${of(random.pick(["embedded", "node"]))})`;
  const position = (): string => (random.chance(0.3) ? of("number") : String(random.between(-2, 2)));
  return random.either(
    [2, () => `${resource()}.${draft.spell(name)}`],
    [
      1,
      () =>
        `${resource()}[${random.chance(0.15) ? of("string") : `"${random.pick([NS + name, NS + name, name, "@id"])}"`}]`,
    ],
    [2, () => `(${of("array")})[${position()}]`],
    [1, () => `[${of(sort)}, ${of(sort)}][${position()}]`],
  );
}

/** A function's call, an object, a step or a subquery. */
export function computed(sort: Sort, scope: Scope, depth: number): string {
  const { random, draft } = scope;
  const of = (wanted: Sort): string => expression(wanted, scope, depth - 1);
  return random.either(
    [10, () => functionCall(sort, of, scope)],
    [sort === "embedded" && 15, () => object(of, scope)],
    [2, () => step(sort, of, scope)],
    [1, () => `COALESCE(${draft.optional(sort)}, ${of(sort)})`],
    [maySubquery(scope) && (sort === "array" || sort === "number" ? 10 : 3), () => draft.subquery(sort, scope)],
  );
}

/** Has the shapes that a planner looks for: `=`, `IN` and an `OR` of equalities, on variables and on dot-paths. */
export function condition(scope: Scope, depth: number): string {
  const { random, draft } = scope;
  const sort = random.pick<Sort>(["number", "node", "string", "number", "any", ...scope.variables.values()]);
  const read = (): string => reading(sort, scope);
  const of = (wanted: Sort): string => expression(wanted, scope, depth - 1);
  const equality = (left: string, right: string): string =>
    random.chance(0.25) ? `${right} = ${left}` : `${left} = ${right}`;
  const equalities = (left: string, most: number): string[] =>
    random.list(2, most, () => equality(random.chance(0.2) ? read() : left, draft.constant(sort, 0.05)));
  const not = (): string => (random.chance(0.3) ? "NOT " : "");
  const like = (): string =>
    random.chance(0.2) ? draft.parameter(() => random.pick(LIKES)) : `"${random.pick(LIKES)}"`;
  return random.either(
    [8, () => `${of(sort)} ${random.pick(ORDERINGS)} ${of(sort)}`],
    [4, () => `${read()} ${random.pick(ORDERINGS)} ${draft.constant(sort)}`],
    [4, () => equality(read(), draft.constant(sort))],
    [4, () => equality(read(), random.chance(0.3) ? of(sort) : read())],
    [3, () => equalities(read(), 2).join(" AND ")],
    [1, () => equality(draft.constant(sort), draft.constant(sort))],
    [5, () => `${read()} ${not()}IN ${list(sort, scope)}`],
    [7, () => equalities(read(), 4).join(" OR ")],
    [1, () => `${of(sort)} ${not()}IN ${of("array")}`],
    [4, () => `${scope.known(sort) ?? draft.constant(sort)} IN ${reading("array", scope)}`],
    [2, () => `NOT (${compound("number", scope, 0)} ${random.pick(["=", "<", ">="])} ${random.below(4)})`],
    [1, () => `CONTAINS(${random.chance(0.5) ? list(sort, scope) : of("array")}, ${of(sort)})`],
    [3, () => `${of("string")} ${not()}LIKE ${random.chance(0.15) ? of("string") : like()}`],
    [2, () => `${not()}EXISTS(${(!random.chance(0.1) && path("any", scope)) || (scope.known("any") ?? "?unbound")})`],
    [1, () => reading("boolean", scope)],
    [draft.computes && 8, () => computed("boolean", scope, depth)],
    [draft.computes && 2, () => optionalFilter(read(), sort, scope)],
    [
      draft.computes && 1,
      () => `${not()}EXISTS(${scope.known("node", "array") ?? draft.optional("array")}[${of("any")}])`,
    ],
    [maySubquery(scope) && 10, () => not() + draft.subquery("boolean", scope)],
    [depth > 0 && 3, () => `NOT ${of("boolean")}`],
    [depth > 0 && 5, () => random.list(2, 3, () => of("boolean")).join(" OR ")],
    [depth > 0 && 3, () => random.list(2, 3, () => of("boolean")).join(" AND ")],
    [!scope.place.isPure && scope.all("text").length > 0 && 6, () => similarity(random.pick(scope.all("text")), scope)],
    [scope.place.mayCall === true && 10, () => verdictTest(call(scope), scope)],
  );
}

export function compound(sort: Sort, scope: Scope, depth: number): string {
  const { random } = scope;
  const of = (wanted: Sort): string => expression(wanted, scope, depth - 1);
  const step = (): string => `${random.pick(["+", "-", "*", "+", "-", "*", "/", "%", "**"])} ${of("number")}`;
  if (scope.draft.computes && sort !== "any" && random.chance(0.55)) return computed(sort, scope, depth);
  switch (sort) {
    case "boolean":
      return `(${condition(scope, depth)})`;
    case "number":
      return random.either(
        [6, () => `(${of(sort)} ${random.list(1, 2, step).join(" ")})`],
        // With a zero, these would give -0.
        [3, () => `(${of(sort)} ${random.pick(["* -1", "/ -2", "* -1 % 1"])})`],
        [1, () => `(${random.pick(["-", "+"])} ${of(sort)})`],
        [2, () => `LENGTH(${of(random.pick(["string", "array"]))})`],
      );
    case "string":
      return random.either(
        [6, () => `(${random.list(2, 3, () => of(sort)).join(" || ")})`],
        [1, () => "bare"],
        [1, () => `REGEX(${of(sort)})`],
        [1, () => `${random.pick(["DATE", "TIMESTAMP"])}(${of(sort)})`],
      );
    case "array":
      return random.chance(0.4)
        ? `CONCAT(${of(sort)}, ${of(sort)})`
        : `[${random.list(0, 2, () => of("any")).join(", ")}]`;
    case "any":
      return scope.place.mayCall && random.chance(0.1)
        ? `[${call(scope)}]`
        : compound(random.pick(SORTS), scope, depth);
    default:
      return reading(sort, scope);
  }
}

/** An expression that can stand as an operand. A few are of the wrong sort, and so fail. */
export function expression(wanted: Sort, scope: Scope, depth: number): string {
  const { random } = scope;
  const sort = random.chance(0.03) ? "any" : wanted;
  return random.either(
    [6, () => reading(sort, scope)],
    [1, () => scope.draft.constant(sort)],
    [depth >= 0 && (sort === "boolean" ? 30 : depth > 0 && 5), () => compound(sort, scope, depth)],
  );
}

export const conditions = (scope: Scope, chance: number): string[] =>
  scope.random.chance(chance) ? scope.random.list(1, scope.random.chance(0.3) ? 2 : 1, () => condition(scope, 2)) : [];
