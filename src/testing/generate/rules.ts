import { conditions } from "./expressions.js";
import { negatedPatterns, positivePatterns, relationPattern } from "./patterns.js";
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

/** A variable for each column, with the patterns that bind those that the body lacks. */
function headFor({ columns }: Signature, scope: Scope, patterns: string[]): string[] {
  const { dice, draft } = scope;
  const head: string[] = [];
  for (const sort of columns) {
    const fit = scope.all(sort).filter((name) => !head.includes(name) || dice.chance(0.15));
    if (fit.length > 0) head.push(dice.pick(fit));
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
  const { dice } = draft;
  const scope = new Scope(draft);
  const patterns = [
    ...(recursive.length > 0 ? dice.list(1, 2, () => relationPattern(dice.pick(recursive), scope)) : []),
    ...positivePatterns(scope, draft.relations, recursive.length > 0 ? 0 : 1, recursive.length > 0 ? 1 : 2),
  ];
  const head = `${relation.name}(${headFor(relation, scope, patterns).join(", ")})`;
  return { head, patterns: dice.shuffled([...patterns, ...negatedPatterns(scope)]), where: conditions(scope, 0.2) };
}

/** Adds one relation, or a few that may read each other, with rules of no particular shape. */
export function addRelations(draft: Draft): void {
  const { dice } = draft;
  const group = dice.list(1, dice.chance(0.3) ? 3 : 1, () => ({
    name: draft.name("R"),
    columns: dice.list(1, dice.pick([2, 3, 2, 5]), () => dice.pick(COLUMNS)),
  }));
  const isRecursive = dice.chance(0.5);
  for (const relation of group) {
    draft.rules.push(
      ...dice.list(isRecursive && dice.chance(0.1) ? 0 : 1, 2, () => rule(relation, [], draft)),
      ...(isRecursive ? dice.list(1, 2, () => rule(relation, group, draft)) : []),
    );
  }
  draft.relations.push(...group);
}
