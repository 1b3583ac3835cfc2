import type { SearchUse } from "../../runtime/link/searches.js";
import type * as ast from "../syntax/ast.js";
import { nodesOf } from "../syntax/walk.js";
import type { Scope } from "./scope.js";

type Hints = Pick<SearchUse, "via" | "model" | "k" | "limit">;

function checkHints({ hints, at }: ast.Similar, { report }: Scope): Hints {
  const given: Hints = Object.fromEntries(hints.map(({ name, value }) => [name, value]));
  for (const hint of hints.filter(({ value }) => value === 0)) {
    report.error("similarity_hint_not_positive", `\`${hint.name}\` must be at least 1.`, hint.at);
  }
  if (given.via === "text" && given.model !== undefined) {
    const model = hints.find(({ name }) => name === "model");
    report.error("similarity_hint_model_with_via_text", "`model` has no meaning with `via: text`.", model?.at ?? at);
  }
  return given;
}

export function checkSimilar(similar: ast.Similar, scope: Scope): void {
  const { left, right, at } = similar;
  const { uses, report } = scope;
  const hints = checkHints(similar, scope);
  const origin = scope.origins.get(left.name);
  if (origin === undefined) {
    report.error(
      "similarity_lhs_not_property_bound",
      `\`?${left.name}\` is not the whole target of a property.`,
      left.at,
    );
  }
  if (right.kind === "parameter") uses.addParameter(right, "text");
  else if (right.kind !== "literal" || typeof right.value !== "string") {
    report.error("similarity_rhs_not_string_literal", "`~` takes a string or a parameter on its right.", right.at);
    return;
  }
  if (origin === undefined) return;
  const { text, quoted } = origin.property;
  const index = uses.searches.push({ property: { text, quoted }, ...hints, at }) - 1;
  uses.similarities.set(similar, { index, subject: origin.subject, text: right });
}

/** The `~`s of some conditions. Those of the query's `WHERE` add up to a binding's score. */
export function similaritiesIn(conditions: readonly ast.Expression[]): ast.Similar[] {
  const found: ast.Similar[] = [];
  for (const root of conditions) for (const node of nodesOf(root)) if (node.kind === "similar") found.push(node);
  return found;
}

export function checkTop({ top, limit, orderBy, body }: ast.Query, { report }: Scope): void {
  if (top === undefined) return;
  if (top.kind === "literal" && top.value === 0)
    report.error("top_must_be_positive", "`TOP` must be at least 1.", top.at);
  if (limit) report.error("top_with_limit", "A query cannot have both `TOP` and `LIMIT`.", top.at);
  if (orderBy.length > 0) report.error("top_with_order_by", "A query cannot have both `TOP` and `ORDER BY`.", top.at);
  if (similaritiesIn(body.where).length === 0) {
    report.error("top_without_similarity", "`TOP` needs a `~` in the query's WHERE.", top.at);
  }
}
