import { conditions } from "./expressions.js";
import { aggregateOf, aggregateOpening } from "./output.js";
import { derivedValue, negatedPatterns, positivePatterns, relationPattern } from "./patterns.js";
import { type Draft, type RuleText, Scope, type Signature } from "./scope.js";
import type { Sort } from "./vocabulary.js";

const COLUMNS: readonly Sort[] = [
  "node",
  "node",
  "node",
  "node",
  "node",
  "number",
  "string",
  "any",
  "embedded",
  "array",
];

/** An argument for each column. It adds the patterns that bind the variables that the body lacks. */
function headFor(columns: readonly Sort[], scope: Scope, patterns: string[]): string[] {
  const { random, draft } = scope;
  const head: string[] = [];
  for (const sort of columns) {
    const fit = scope.all(sort).filter((name) => !head.includes(name) || random.chance(0.15));
    if (draft.computes && random.chance(0.3)) head.push(derivedValue(sort, scope));
    else if (fit.length > 0) head.push(random.pick(fit));
    else {
      const subject = scope.known("node") ?? scope.fresh("node");
      const variable = scope.fresh(sort);
      patterns.push(`${subject} { ${draft.property(sort).name}: ${variable} }`);
      head.push(variable);
    }
  }
  return head;
}

function rule(relation: Signature, recursive: readonly Signature[], draft: Draft): RuleText {
  const { random } = draft;
  const scope = new Scope(draft, { isRecursive: recursive.length > 0 });
  if (draft.computes && recursive.length === 0 && random.chance(0.15)) {
    const head = `${relation.name}(${relation.columns.map((sort) => derivedValue(sort, scope)).join(", ")})`;
    return { head, patterns: [], where: [] };
  }
  const patterns = [
    ...(recursive.length > 0 ? random.list(1, 2, () => relationPattern(random.pick(recursive), scope)) : []),
    ...positivePatterns(scope, draft.relations, recursive.length > 0 ? 0 : 1, recursive.length > 0 ? 1 : 2),
  ];
  const head = `${relation.name}(${headFor(relation.columns, scope, patterns).join(", ")})`;
  return { head, patterns: random.shuffled([...patterns, ...negatedPatterns(scope)]), where: conditions(scope, 0.2) };
}

/** Adds one relation, or a few that may read each other, with rules of no particular shape. */
export function addRelations(draft: Draft): void {
  const { random } = draft;
  const group = random.list(1, random.chance(0.3) ? 3 : 1, () => ({
    name: draft.name("R"),
    columns: random.list(1, random.pick([2, 3, 2, 5]), () => random.pick(COLUMNS)),
  }));
  const isRecursive = random.chance(0.5);
  for (const relation of group) {
    draft.rules.push(
      ...random.list(isRecursive && random.chance(0.1) ? 0 : 1, 2, () => rule(relation, [], draft)),
      ...(isRecursive ? random.list(1, 2, () => rule(relation, group, draft)) : []),
    );
  }
  draft.relations.push(...group);
}

/** Adds a relation that is not recursive, with aggregates in some of its columns. */
export function addAggregatingRelation(draft: Draft): void {
  const { random } = draft;
  const name = draft.name("R");
  const keys = random.list(random.chance(0.2) ? 0 : 1, random.pick([1, 1, 2]), () => ({
    sort: random.pick(COLUMNS),
    opening: "",
  }));
  const aggregates = random.list(1, random.pick([1, 1, 3]), () => {
    const sort = random.pick<Sort>(["number", "number", "number", "array", "node", "any"]);
    return { sort, opening: aggregateOpening(sort, { random, draft }) };
  });
  const columns = random.chance(0.3) ? random.shuffled([...keys, ...aggregates]) : [...keys, ...aggregates];
  for (let count = random.pick([1, 1, 2]); count > 0; count--) {
    const scope = new Scope(draft);
    const patterns = positivePatterns(scope, draft.relations, 1, 2);
    const head = columns.map(({ sort, opening }) =>
      opening ? aggregateOf(opening, sort, scope.pure()) : headFor([sort], scope, patterns)[0],
    );
    draft.rules.push({
      head: `${name}(${head.join(", ")})`,
      patterns: random.shuffled([...patterns, ...negatedPatterns(scope)]),
      where: conditions(scope, 0.2),
    });
  }
  draft.relations.push({ name, columns: columns.map(({ sort }) => sort) });
}
