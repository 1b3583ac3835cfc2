import type { Report } from "../../../runtime/link/linker.js";
import { memo } from "../../../runtime/memo.js";
import type * as ast from "../../syntax/ast.js";
import { type Program, patternsIn, type Relation } from "../checked.js";

/** The relations of a component that can have no tuple, because each of their rules needs one of theirs first. */
function withoutBaseCase(component: readonly Relation[]): Set<string> {
  const empty = new Set(component.map(({ name }) => name));
  const waiting = new Map<string, { name: string; needs: Set<string> }[]>();
  const derivable = new Set<string>();
  for (const { name, rules } of component) {
    for (const { body } of rules) {
      const read = patternsIn(body).flatMap((each) =>
        each.kind === "relation" && !each.negated ? [each.relation] : [],
      );
      const needs = new Set(read.filter((relation) => empty.has(relation)));
      if (needs.size === 0) derivable.add(name);
      for (const needed of needs) memo(waiting, needed, () => []).push({ name, needs });
    }
  }
  for (const filled of derivable) {
    empty.delete(filled);
    for (const { name, needs } of waiting.get(filled) ?? []) {
      needs.delete(filled);
      if (needs.size === 0) derivable.add(name);
    }
  }
  return empty;
}

/** Warns once for each cycle of relations that has no base case. */
export function checkBaseCases(rules: readonly ast.Rule[], { components, relations }: Program, report: Report): void {
  for (const component of components) {
    const empty = withoutBaseCase(component.flatMap((name) => relations.get(name) ?? []));
    const first = empty.size > 0 ? rules.find(({ name }) => empty.has(name.text)) : undefined;
    if (first === undefined) continue;
    const { text, at } = first.name;
    const mayMeanClass = first.body.clauses.some(
      (clause) => clause.kind === "pattern" && clause.name?.text === text && clause.terms.length === 1,
    );
    const help = mayMeanClass
      ? `A relation hides the class of its name. If the class \`${text}\` is meant, rename the relation.`
      : undefined;
    report.warn(
      "no_base_case",
      `\`${text}\` is always empty: each of its rules needs a tuple of its own recursion.`,
      at,
      help,
    );
  }
}
