import { localName } from "../../runtime/vocabulary.js";
import type * as ast from "../syntax/ast.js";
import { isTerm, termsOf } from "../syntax/walk.js";
import type { Pattern, RelationPattern } from "./checked.js";
import { plural } from "./relations.js";
import type { Scope } from "./scope.js";
import { targetsOf, variableNames } from "./variables.js";

/** The variables that a positive pattern can bind to an embedded resource. */
export function valueVariables(pattern: ast.Pattern | ast.Definition, { relations }: Scope): string[] {
  if (pattern.kind === "definition") return [pattern.variable.name];
  if (pattern.negated) return [];
  return variableNames([...(relations.readBy(pattern) === undefined ? [] : pattern.terms), ...targetsOf(pattern)]);
}

function relationPattern(pattern: ast.Pattern, relation: string, scope: Scope): RelationPattern {
  const { negated, terms, entries, at } = pattern;
  const { relations, report } = scope;
  const arity = relations.arity(relation);
  const checked: RelationPattern = { kind: "relation", relation, negated, terms, entries, at };
  if (terms.length === arity) return checked;
  const place = pattern.name?.at ?? at;
  if (relations.arityConflicts.has(relation)) return checked;
  if (terms.length > 1) {
    report.error(
      "relation_arity_mismatch",
      `\`${relation}\` has ${plural(arity, "column")}, not ${terms.length}.`,
      place,
    );
    return checked;
  }
  // The closure idiom: `Ancestor(?a) { parent: ?b }` means `Ancestor(?a, ?b)`.
  const second = entries.find(
    ({ name, value }) => isTerm(value) && relations.closurePropertiesOf(relation).has(localName(name.text)),
  );
  if (second) {
    return {
      ...checked,
      terms: [terms[0], ...termsOf(second.value)],
      entries: entries.filter((entry) => entry !== second),
    };
  }
  if (relations.inOneComponent(relation, scope.relation)) {
    report.warn(
      "relation_columns_ignored",
      `This reads only the first of the ${arity} columns of \`${relation}\`.`,
      place,
    );
  }
  return checked;
}

function resolve(pattern: ast.Pattern, mayBeEmbedded: ReadonlySet<string>, scope: Scope): Pattern {
  const { name, negated, terms, entries, at } = pattern;
  const relation = scope.relations.readBy(pattern);
  if (relation !== undefined) return relationPattern(pattern, relation, scope);
  if (name && terms.length > 1) {
    const help = scope.report.suggest(name.text, scope.relations.rules.keys());
    scope.report.error("unknown_relation", `No rule defines \`${name.text}\`.`, name.at, help);
    return { kind: "relation", relation: name.text, negated, terms, entries, at };
  }
  const [subject] = terms;
  const classIndex = name && scope.uses.addClass(name, scope.imports);
  const admitsEmbedded = subject.kind === "variable" && mayBeEmbedded.has(subject.name);
  return { kind: "resource", terms: [subject], classIndex, admitsEmbedded, negated, entries, at };
}

/** Resolves a pattern's names, and adds what it binds to the scope. */
export function checkPattern(pattern: ast.Pattern, mayBeEmbedded: ReadonlySet<string>, scope: Scope): Pattern {
  const checked = resolve(pattern, mayBeEmbedded, scope);
  for (const term of [...pattern.terms, ...targetsOf(pattern)]) {
    if (term.kind === "parameter") scope.uses.addParameter(term, "value");
    if (term.kind === "variable") (pattern.negated ? scope.negated : scope.bound).add(term.name);
  }
  for (const { name, value } of pattern.negated ? [] : checked.entries) {
    if (value.kind !== "variable" || scope.origins.has(value.name)) continue;
    scope.origins.set(value.name, { subject: checked.terms[0], property: name });
  }
  return checked;
}
