import { quote } from "../../runtime/errors.js";
import { MAX_QUERY_BYTES } from "../../runtime/limits.js";
import { memo } from "../../runtime/memo.js";
import { IS_A } from "../../runtime/vocabulary.js";
import type * as ast from "../syntax/ast.js";
import { fold, nodesOf, withOperands } from "../syntax/walk.js";
import type { Body, Query, Subquery } from "./checked.js";
import { checkExpression } from "./expressions.js";
import { GroupingCheck } from "./grouping.js";
import { Identities } from "./identity.js";
import type { Scope } from "./scope.js";
import { checkTop } from "./similarity.js";

// Checks the clauses after `WHERE`, in the query and in subqueries.

type Columns = ReadonlyMap<string, ast.Expression>;

const NO_COLUMNS: Columns = new Map();

/** With the `u` flag, this finds only a surrogate that lacks its other half. */
const LONE_SURROGATE = /[\ud800-\udfff]/u;

/** A quoted name that is no IRI becomes an unquoted one. */
function checkColumnNames(columns: ast.Query["columns"], { report }: Scope): Query["columns"] {
  const taken = new Set([IS_A]);
  return columns.map(({ name, value }) => {
    const { text, at } = name;
    const quoted = text.includes(":");
    if (text === "") report.error("invalid_iri", "A column's name is empty.", at);
    else if (!quoted && LONE_SURROGATE.test(text))
      report.error("invalid_iri", `The column ${quote(text)} has half a surrogate pair in its name.`, at);
    if (taken.has(text)) report.error("duplicate_column", `A row already has the key ${quote(text)}.`, at);
    taken.add(text);
    return { name: { text, quoted, at }, value };
  });
}

/** The expression of the column that a bare name, or a variable that the body does not bind, stands for. */
function columnNamed(node: ast.Expression, columns: Columns, { bound }: Scope): ast.Expression | undefined {
  if (node.kind === "bare") return columns.get(node.text);
  return node.kind === "variable" && !bound.has(node.name) ? columns.get(node.name) : undefined;
}

/** Replaces the names of columns in `HAVING`, outside aggregates and subqueries. */
function expandColumns(having: readonly ast.Expression[], columns: Columns, scope: Scope): ast.Expression[] {
  const sizes = new Map<ast.Expression, number>();
  const sizeOf = (column: ast.Expression): number =>
    memo(sizes, column, () => fold<number>(column, (_, operands) => operands.reduce((a, b) => a + b, 1)));
  let added = 0;
  const expanded = having.map((condition) =>
    fold<ast.Expression>(condition, (node, operands) => {
      const column = columnNamed(node, columns, scope);
      if (column) added += sizeOf(column);
      return column ?? (node.kind === "aggregate" ? node : withOperands(node, operands));
    }),
  );
  if (added <= MAX_QUERY_BYTES) return expanded;
  const message = "With its columns written out, HAVING is longer than the limit of 4 MiB.";
  scope.report.error("limit_exceeded", message, having[0].at, "Name each column fewer times.");
  return [];
}

function hasAggregate(expression: ast.Expression): boolean {
  for (const { kind } of nodesOf(expression)) if (kind === "aggregate") return true;
  return false;
}

/** Checks the clauses after `WHERE` that the query and a subquery both have, given the expressions of `RETURN`. */
function checkSelection(
  selection: ast.Selection,
  values: readonly ast.Expression[],
  columns: Columns,
  scope: Scope,
): Pick<Query, "grouped" | "groupBy" | "having" | "orderBy" | "limit" | "offset" | "distinct"> {
  const { groupBy, limit, offset, distinct } = selection;
  const grouped = groupBy.length > 0 || values.some(hasAggregate);
  const grouping = grouped ? new GroupingCheck(groupBy, scope) : undefined;
  const withColumns: Scope = { ...scope, columns: new Set(values) };

  for (const key of groupBy) checkExpression(key, "GROUP BY", scope);
  for (const value of values) {
    checkExpression(value, "output", scope);
    grouping?.check(value);
  }

  const having = expandColumns(selection.having, columns, scope);
  for (const condition of having) {
    checkExpression(condition, "HAVING", withColumns);
    grouping?.check(condition);
  }

  const ownKeys: ast.Expression[] = [];
  const orderBy = new Map<ast.Expression, ast.SortKey>();
  for (const { expression: written, descending } of selection.orderBy) {
    const isString = written.kind === "literal" && typeof written.value === "string";
    const column = isString ? columns.get(String(written.value)) : columnNamed(written, columns, scope);
    const expression = column ?? written;
    // A column that is named again breaks no ties, and would only repeat its expression.
    if (!orderBy.has(expression)) orderBy.set(expression, { expression, descending });
    if (column) continue;
    checkExpression(expression, grouped ? "output" : "the ORDER BY of a query without groups", withColumns);
    grouping?.check(expression);
    if (!isUnbound(expression, scope)) ownKeys.push(expression);
  }
  if (distinct && ownKeys.length > 0) checkReturned(ownKeys, values, scope);

  for (const count of [limit, offset]) if (count?.kind === "parameter") scope.uses.addParameter(count, "count");
  return { grouped, groupBy, having, orderBy: [...orderBy.values()], limit, offset, distinct };
}

function checkReturned(keys: readonly ast.Expression[], values: readonly ast.Expression[], { report }: Scope): void {
  const identities = new Identities();
  const numbers = keys.map((key) => identities.of(key));
  const returned = new Set(values.map((value) => identities.known(value)));
  for (const { at } of keys.filter((_, i) => !returned.has(numbers[i]))) {
    report.error("order_by_not_returned", "With DISTINCT, a sort key must be a RETURN expression.", at);
  }
}

/** An unbound variable has an error already, and a second one would only be noise. */
function isUnbound(node: ast.Expression, { bound }: Scope): boolean {
  const start = node.kind === "path" ? node.from : node;
  return start.kind === "variable" && !bound.has(start.name);
}

/** Checks everything after the query's `WHERE`. */
export function checkOutput(query: ast.Query, body: Body, scope: Scope): Query {
  const { top } = query;
  const columns = checkColumnNames(query.columns, scope);
  const values = columns.map(({ value }) => value);
  const byName = new Map(columns.map(({ name, value }) => [name.text, value]));
  const selection = checkSelection(query, values, byName, { ...scope, columnNames: new Set(byName.keys()) });
  if (top?.kind === "parameter") scope.uses.addParameter(top, "top");
  checkTop(query, scope);
  return { ...selection, body, columns, top, reads: scope.relations.namesReadIn(query) };
}

/** Checks everything after a subquery's `WHERE`. */
export function checkSubqueryOutput(subquery: ast.Subquery, body: Body, scope: Scope): Omit<Subquery, "outer"> {
  const { form, value } = subquery;
  const selection = checkSelection(subquery, value ? [value] : [], NO_COLUMNS, scope);
  return { ...selection, body, form, value, shared: [...scope.shared] };
}
