import { functionCall } from "./functions.js";
import { MODEL } from "./host.js";
import type { Scope } from "./scope.js";
import { NS, type Sort, searchText, valueFor } from "./vocabulary.js";

const SORTS: readonly Sort[] = ["number", "string", "node", "boolean", "array", "embedded"];
const ORDERINGS = ["<", "<=", ">", ">=", "<>"];
const LIKES = ["a%", "%", "%b", "_", "%a%", "a_", "a", "", "_%_", "%%b%", "a%b", "a.", "urn:t:n_"];

function path(sort: Sort, scope: Scope): string | undefined {
  const { dice, draft } = scope;
  const from = scope.known("node", "embedded");
  const hops = dice.list(0, dice.chance(0.2) ? 2 : 0, () => dice.pick(["next", "link", "part"]));
  return from && [from, ...[...hops, draft.property(sort).name].map((name) => draft.spell(name))].join(".");
}

/** Something of the sort that depends on the binding, if the scope allows. */
export function reading(sort: Sort, scope: Scope): string {
  const variable = scope.known(sort);
  return (
    (scope.dice.chance(0.25) ? undefined : variable) ?? path(sort, scope) ?? variable ?? scope.draft.constant(sort)
  );
}

function list(sort: Sort, scope: Scope): string {
  const { dice, draft } = scope;
  if (dice.chance(0.25))
    return draft.parameter(() => valueFor({ sort: dice.chance(0.05) ? "any" : "array", element: sort }, dice));
  const item = (): string =>
    dice.chance(0.06) ? reading(sort, scope) : draft.constant(dice.chance(0.1) ? "any" : sort);
  return `[${dice.list(dice.chance(0.3) ? dice.below(2) : 2, dice.chance(0.1) ? 12 : 4, item).join(", ")}]`;
}

export function similarity(text: string, { dice, draft }: Scope): string {
  const wanted = dice.chance(0.3) ? draft.parameter(() => searchText(dice)) : JSON.stringify(searchText(dice));
  const hints = [
    dice.pick(["", "via: text", "via: text", "via: vector", "via: hybrid", `model: "${MODEL}"`]),
    dice.chance(0.2) ? `k: ${dice.between(1, 3)}` : "",
    dice.chance(0.4) ? `limit: ${dice.between(1, 6)}` : "",
  ].filter(Boolean);
  return `${text} ~ ${wanted}${hints.length > 0 ? ` { ${hints.join(", ")} }` : ""}`;
}

export const verdictTest = (verdict: string, { dice }: Scope): string =>
  `${verdict} ${dice.pick(["HOLDS", "HOLDS", "FAILS", "UNDECIDABLE"])}`;

function call(scope: Scope): string {
  const [value, node] = [expression("any", scope, 0), reading("node", scope)];
  return scope.dice.pick([`lab:judge(${value})`, `fits(${node}, ${value})`, `"urn:t:judge"(${node})`]);
}

const DEEPEST_SUBQUERY = 2;

const maySubquery = ({ draft, place, dice }: Scope): boolean =>
  draft.computes && (place.depth ?? 0) < DEEPEST_SUBQUERY && (!place.depth || dice.chance(0.4));

function optionalFilter(value: string, sort: Sort, { dice, draft }: Scope): string {
  const parameter = draft.optional(sort);
  return dice.pick([
    `NOT EXISTS(${parameter}) OR ${value} = ${parameter}`,
    `${value} = COALESCE(${parameter}, ${value})`,
  ]);
}

/** An object, which often equals an embedded resource of the layer. */
function object(of: (sort: Sort) => string, { dice }: Scope): string {
  const members: [string, Sort][] = [
    ["size", "number"],
    ["name", "string"],
    ["next", "node"],
    ["__proto__", "any"],
    ["misc", "any"],
  ];
  const chosen = dice.shuffled(members.filter((_, i) => dice.chance(i < 3 ? 0.5 : 0.15)));
  return `{ ${chosen.map(([name, sort]) => `${dice.chance(0.6) ? `"${NS}${name}"` : name}: ${of(sort)}`).join(", ")} }`;
}

/** A step from a value that need not be a variable. */
function step(sort: Sort, of: (sort: Sort) => string, { dice, draft }: Scope): string {
  const { name } = draft.property(sort);
  const resource = (): string => `(${of(dice.pick(["embedded", "node"]))})`;
  const position = (): string => (dice.chance(0.3) ? of("number") : String(dice.between(-2, 2)));
  return dice.either(
    [2, () => `${resource()}.${draft.spell(name)}`],
    [
      1,
      () =>
        `${resource()}[${dice.chance(0.15) ? of("string") : `"${dice.pick([NS + name, NS + name, name, "@id"])}"`}]`,
    ],
    [2, () => `(${of("array")})[${position()}]`],
    [1, () => `[${of(sort)}, ${of(sort)}][${position()}]`],
  );
}

/** A function's call, an object, a step or a subquery. */
export function computed(sort: Sort, scope: Scope, depth: number): string {
  const { dice, draft } = scope;
  const of = (wanted: Sort): string => expression(wanted, scope, depth - 1);
  return dice.either(
    [10, () => functionCall(sort, of, scope)],
    [sort === "embedded" && 15, () => object(of, scope)],
    [2, () => step(sort, of, scope)],
    [1, () => `COALESCE(${draft.optional(sort)}, ${of(sort)})`],
    [maySubquery(scope) && (sort === "array" || sort === "number" ? 10 : 3), () => draft.subquery(sort, scope)],
  );
}

/** Has the shapes that a planner looks for: `=`, `IN` and an `OR` of equalities, on variables and on dot-paths. */
export function condition(scope: Scope, depth: number): string {
  const { dice, draft } = scope;
  const sort = dice.pick<Sort>(["number", "node", "string", "number", "any", ...scope.variables.values()]);
  const read = (): string => reading(sort, scope);
  const of = (wanted: Sort): string => expression(wanted, scope, depth - 1);
  const equality = (left: string, right: string): string =>
    dice.chance(0.25) ? `${right} = ${left}` : `${left} = ${right}`;
  const equalities = (left: string, most: number): string[] =>
    dice.list(2, most, () => equality(dice.chance(0.2) ? read() : left, draft.constant(sort, 0.05)));
  const not = (): string => (dice.chance(0.3) ? "NOT " : "");
  const like = (): string => (dice.chance(0.2) ? draft.parameter(() => dice.pick(LIKES)) : `"${dice.pick(LIKES)}"`);
  return dice.either(
    [8, () => `${of(sort)} ${dice.pick(ORDERINGS)} ${of(sort)}`],
    [4, () => `${read()} ${dice.pick(ORDERINGS)} ${draft.constant(sort)}`],
    [4, () => equality(read(), draft.constant(sort))],
    [4, () => equality(read(), dice.chance(0.3) ? of(sort) : read())],
    [3, () => equalities(read(), 2).join(" AND ")],
    [1, () => equality(draft.constant(sort), draft.constant(sort))],
    [5, () => `${read()} ${not()}IN ${list(sort, scope)}`],
    [7, () => equalities(read(), 4).join(" OR ")],
    [1, () => `${of(sort)} ${not()}IN ${of("array")}`],
    [4, () => `${scope.known(sort) ?? draft.constant(sort)} IN ${reading("array", scope)}`],
    [2, () => `NOT (${compound("number", scope, 0)} ${dice.pick(["=", "<", ">="])} ${dice.below(4)})`],
    [1, () => `CONTAINS(${dice.chance(0.5) ? list(sort, scope) : of("array")}, ${of(sort)})`],
    [3, () => `${of("string")} ${not()}LIKE ${dice.chance(0.15) ? of("string") : like()}`],
    [2, () => `${not()}EXISTS(${(!dice.chance(0.1) && path("any", scope)) || (scope.known("any") ?? "?unbound")})`],
    [1, () => reading("boolean", scope)],
    [draft.computes && 8, () => computed("boolean", scope, depth)],
    [draft.computes && 2, () => optionalFilter(read(), sort, scope)],
    [
      draft.computes && 1,
      () => `${not()}EXISTS(${scope.known("node", "array") ?? draft.optional("array")}[${of("any")}])`,
    ],
    [maySubquery(scope) && 10, () => not() + draft.subquery("boolean", scope)],
    [depth > 0 && 3, () => `NOT ${of("boolean")}`],
    [depth > 0 && 5, () => dice.list(2, 3, () => of("boolean")).join(" OR ")],
    [depth > 0 && 3, () => dice.list(2, 3, () => of("boolean")).join(" AND ")],
    [!scope.place.isPure && scope.all("text").length > 0 && 6, () => similarity(dice.pick(scope.all("text")), scope)],
    [scope.place.mayCall === true && 10, () => verdictTest(call(scope), scope)],
  );
}

export function compound(sort: Sort, scope: Scope, depth: number): string {
  const { dice } = scope;
  const of = (wanted: Sort): string => expression(wanted, scope, depth - 1);
  const step = (): string => `${dice.pick(["+", "-", "*", "+", "-", "*", "/", "%", "**"])} ${of("number")}`;
  if (scope.draft.computes && sort !== "any" && dice.chance(0.55)) return computed(sort, scope, depth);
  switch (sort) {
    case "boolean":
      return `(${condition(scope, depth)})`;
    case "number":
      return dice.either(
        [6, () => `(${of(sort)} ${dice.list(1, 2, step).join(" ")})`],
        // With a zero, these would give -0.
        [3, () => `(${of(sort)} ${dice.pick(["* -1", "/ -2", "* -1 % 1"])})`],
        [1, () => `(${dice.pick(["-", "+"])} ${of(sort)})`],
        [2, () => `LENGTH(${of(dice.pick(["string", "array"]))})`],
      );
    case "string":
      return dice.either(
        [6, () => `(${dice.list(2, 3, () => of(sort)).join(" || ")})`],
        [1, () => "bare"],
        [1, () => `REGEX(${of(sort)})`],
        [1, () => `${dice.pick(["DATE", "TIMESTAMP"])}(${of(sort)})`],
      );
    case "array":
      return dice.chance(0.4) ? `CONCAT(${of(sort)}, ${of(sort)})` : `[${dice.list(0, 2, () => of("any")).join(", ")}]`;
    case "any":
      return scope.place.mayCall && dice.chance(0.1) ? `[${call(scope)}]` : compound(dice.pick(SORTS), scope, depth);
    default:
      return reading(sort, scope);
  }
}

/** An expression that can stand as an operand. A few are of the wrong sort, and so fail. */
export function expression(wanted: Sort, scope: Scope, depth: number): string {
  const { dice } = scope;
  const sort = dice.chance(0.03) ? "any" : wanted;
  return dice.either(
    [6, () => reading(sort, scope)],
    [1, () => scope.draft.constant(sort)],
    [depth >= 0 && (sort === "boolean" ? 30 : depth > 0 && 5), () => compound(sort, scope, depth)],
  );
}

export const conditions = (scope: Scope, chance: number): string[] =>
  scope.dice.chance(chance) ? scope.dice.list(1, scope.dice.chance(0.3) ? 2 : 1, () => condition(scope, 2)) : [];
