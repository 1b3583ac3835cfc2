import { compound, expression, reading } from "./expressions.js";
import type { Scope, Signature } from "./scope.js";
import { CLASSES, type Property, type Sort } from "./vocabulary.js";

function target({ sort, element }: Property, scope: Scope): string {
  const { random } = scope;
  const item = (): string => scope.term(element ?? "any");
  const arrays = sort === "array" ? 4 : sort === "any" && 1;
  return random.either(
    [arrays ? 6 : 1, () => scope.term(sort)],
    [arrays && 5 * arrays, () => `[... ${item()} ...]`],
    [arrays, () => `[${random.list(1, 2, item).join(", ")}, ...]`],
    [arrays, () => `[${random.list(0, 2, item).join(", ")}]`],
  );
}

function entry(scope: Scope, isEmbedded: boolean): string {
  const { random, draft } = scope;
  if (random.chance(0.02)) return `${random.pick(['"@id"', "__proto__", "is_a", "unknown"])}: ${scope.term("any")}`;
  if (draft.computes && random.chance(0.1)) {
    const name = random.pick(["next", "links", "link", "links", "part", "parts", "misc"]);
    const sort = name === "misc" ? "any" : name.startsWith("part") ? "embedded" : "node";
    return `${draft.spell(name)}${random.pick(["+", "*"])}: ${scope.term(sort)}`;
  }
  const property = isEmbedded
    ? draft.property(random.pick(["number", "string", "node"]))
    : draft.property(random.pick(["any", "node", "any", "array", "number"]));
  return `${draft.spell(property.name)}: ${target(property, scope)}`;
}

function braces(scope: Scope, subject: string, least: number): string {
  const isEmbedded = scope.variables.get(subject) === "embedded";
  return `{ ${scope.random.list(least, isEmbedded ? 1 : 2, () => entry(scope, isEmbedded)).join(", ")} }`;
}

/** Most patterns use a variable that is bound already, so that few bodies are cross products. */
function resourcePattern(scope: Scope): string {
  const { random, draft } = scope;
  const anchor = scope.known("node", "embedded");
  if (anchor && random.chance(0.2)) {
    const link = random.pick([`next: ${anchor}`, `link: ${anchor}`, `links: [... ${anchor} ...]`]);
    return `${scope.fresh("node")} { ${scope.variables.get(anchor) === "node" ? link : `part: ${anchor}`} }`;
  }
  const subject = random.either(
    [20, () => anchor ?? scope.fresh("node")],
    [1, () => scope.fresh("node")],
    [1, () => scope.known("any") ?? scope.fresh("node")],
    [2, () => draft.constant("node")],
  );
  if (!random.chance(0.3)) return `${subject} ${braces(scope, subject, random.chance(0.03) ? 0 : 1)}`;
  return `${draft.spell(random.pick(CLASSES))}(${subject})${random.chance(0.7) ? ` ${braces(scope, subject, 0)}` : ""}`;
}

export function relationPattern({ name, columns }: Signature, scope: Scope): string {
  const { random, draft } = scope;
  const sorts = random.chance(0.12) ? columns.slice(0, 1) : columns;
  const anchor = random.below(sorts.length);
  const known = scope.known(sorts[anchor]);
  const terms = sorts.map((sort, i) => {
    if (i !== anchor) return scope.term(sort);
    return known ?? (sort !== "text" && random.chance(0.4) ? draft.constant(sort) : scope.fresh(sort));
  });
  // With one argument, this is the closure idiom if the relation is about `next`.
  const idiom = terms.length < columns.length && random.chance(0.5) && `{ next: ${scope.term("node")} }`;
  return `${name}(${terms.join(", ")}) ${idiom || (random.chance(0.12) ? braces(scope, terms[0], 0) : "")}`.trimEnd();
}

/** Cyclic joins, and joins on values. */
function cyclicJoin(scope: Scope): string[] {
  const { random, draft } = scope;
  const nodes = [scope.known("node") ?? scope.fresh("node"), scope.fresh("node")];
  if (random.chance(0.3)) {
    const { name, sort } = draft.property(random.pick(["number", "string", "any"]));
    const shared = scope.fresh(sort);
    return nodes.map((node) => `${node} { ${name}: ${shared} }`);
  }
  nodes.push(...Array.from({ length: random.pick([0, 1, 1, 1, 2]) }, () => scope.fresh("node")));
  return nodes.map((node, i) => {
    const ends = [node, nodes[(i + 1) % nodes.length]];
    const [from, to] = random.chance(0.3) ? ends.reverse() : ends;
    return `${from} { ${random.chance(0.8) ? `links: [... ${to} ...]` : `${random.pick(["next", "link"])}: ${to}`} }`;
  });
}

function twoClasses(scope: Scope): string[] {
  const subject = scope.known("node") ?? scope.fresh("node");
  const [first, second] = scope.random.shuffled(CLASSES);
  return [`${first}(${subject}) ${braces(scope, subject, 1)}`, `${second}(${subject})`];
}

/** An expression for a head or a definition. In a recursive rule it has only finitely many values. */
export function derivedValue(sort: Sort, within: Scope): string {
  const scope = within.pure();
  const { random } = scope;
  const any = (): string => (random.chance(0.3) ? expression(sort, scope, 0) : compound(sort, scope, random.below(2)));
  if (!scope.place.isRecursive || sort === "boolean") return any();
  if (sort === "number") return `FLOOR(${any()}) % 3`;
  if (sort === "string") return `SLICE(STRING(${any()}), 0, 1)`;
  return random.chance(0.3) ? `COALESCE(${reading(sort, scope)}, ${reading(sort, scope)})` : reading(sort, scope);
}

/** `?v = e` or `?v IN e`, which reads only what is bound already, and mostly binds a new variable. */
function definition(scope: Scope): string {
  const { random } = scope;
  const sort = random.pick<Sort>(["number", "number", "node", "string", "array", "embedded", "boolean", "any"]);
  const owner = scope.known("node");
  const arrays: Partial<Record<Sort, string>> = { number: "marks", node: "links", string: "tags", embedded: "parts" };
  const right = random.either(
    [6, () => `= ${derivedValue(sort, scope)}`],
    [1, () => `IN [${random.list(1, 3, () => derivedValue(sort, scope)).join(", ")}]`],
    [owner !== undefined && sort in arrays && 2, () => `IN ${owner}.${arrays[sort]}`],
    [1, () => `IN ${derivedValue("array", scope)}`],
  );
  return `${(random.chance(0.15) && scope.known(sort)) || scope.fresh(sort)} ${right}`;
}

export function positivePatterns(scope: Scope, readable: readonly Signature[], least: number, most: number): string[] {
  const { random } = scope;
  const some = (): string[] =>
    random.either(
      [10, () => [resourcePattern(scope)]],
      [readable.length > 0 && 5, () => [relationPattern(random.pick(readable), scope)]],
      [1, () => cyclicJoin(scope)],
      [1, () => twoClasses(scope)],
    );
  const defined = (): string[] =>
    scope.draft.computes && random.chance(scope.place.depth ? 0.12 : 0.3) ? [definition(scope), ...defined()] : [];
  return random.list(least, most, () => [...(random.chance(0.1) ? defined() : []), ...some(), ...defined()]).flat();
}

export function negatedPatterns(scope: Scope): string[] {
  const { random } = scope;
  const { relations } = scope.draft;
  const one = (inner: Scope): string =>
    relations.length > 0 && random.chance(0.6)
      ? relationPattern(random.pick(relations), inner)
      : resourcePattern(inner);
  return random.list(0, random.chance(0.2) ? 2 : 0, () => `NOT ${one(scope.inner())}`);
}
