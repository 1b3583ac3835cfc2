import { quote } from "../../runtime/errors.js";
import { IS_A } from "../../runtime/vocabulary.js";
import type * as ast from "../syntax/ast.js";
import { fold } from "../syntax/walk.js";
import type { Body, Query } from "./checked.js";
import { aggregatesOf, checkExpression } from "./expressions.js";
import { Identities } from "./identity.js";
import type { Scope } from "./scope.js";
import { checkTop } from "./similarity.js";

function checkColumnNames(columns: ast.Query["columns"], { report }: Scope): void {
  const taken = new Set([IS_A]);
  for (const { text, quoted, at } of columns.map(({ name }) => name)) {
    if (quoted && !text.includes(":"))
      report.error("invalid_iri", `The column ${quote(text)} is quoted, but is no IRI.`, at);
    if (taken.has(text)) report.error("duplicate_column", `A row already has the key ${quote(text)}.`, at);
    taken.add(text);
  }
}

interface Legality {
  readonly identity: number;
  readonly hasVariable: boolean;
  readonly hasAggregate: boolean;
  /** The first part that has no single value for a group. */
  readonly offender?: ast.Expression;
}

function offenderIn(
  expression: ast.Expression,
  keys: ReadonlySet<number>,
  identities: Identities,
): ast.Expression | undefined {
  return fold<Legality>(expression, (node, operands) => {
    const identity = identities.knownNode(
      node,
      operands.map((operand) => operand.identity),
    );
    const hasVariable = node.kind === "variable" || operands.some((operand) => operand.hasVariable);
    const hasAggregate = node.kind === "aggregate" || operands.some((operand) => operand.hasAggregate);
    const isPathFromKey = node.kind === "path" && keys.has(operands[0].identity);
    const isLegal = keys.has(identity) || node.kind === "aggregate" || !hasVariable || isPathFromKey;
    const offender = isLegal ? undefined : hasAggregate ? operands.find((operand) => operand.offender)?.offender : node;
    return { identity, hasVariable, hasAggregate, offender };
  }).offender;
}

function checkReturned(keys: readonly ast.Expression[], columns: ast.Query["columns"], { report }: Scope): void {
  const identities = new Identities();
  const numbers = keys.map((key) => identities.of(key));
  const returned = new Set(columns.map(({ value }) => identities.known(value)));
  for (const { at } of keys.filter((_, i) => !returned.has(numbers[i]))) {
    report.error("order_by_not_returned", "With DISTINCT, a sort key must be a RETURN expression.", at);
  }
}

/** Such a variable has its own error, and what else is wrong with it most likely follows from that. */
function isUnbound(node: ast.Expression, { bound }: Scope): boolean {
  const start = node.kind === "path" ? node.from : node;
  return start.kind === "variable" && !bound.has(start.name);
}

/** Checks everything after the query's `WHERE`. */
export function checkOutput(query: ast.Query, body: Body, scope: Scope): Query {
  const { groupBy, columns, limit, top, offset, distinct } = query;
  const { uses, report } = scope;
  const grouped = groupBy.length > 0 || columns.some(({ value }) => aggregatesOf(value).length > 0);
  const identities = new Identities();
  const keys = new Set(groupBy.map((key) => identities.of(key)));
  const checkShown = (expression: ast.Expression, within = scope): void => {
    checkExpression(expression, grouped ? "output" : "the ORDER BY of a query without groups", within);
    const offender = grouped && offenderIn(expression, keys, identities);
    if (offender && !isUnbound(offender, scope)) {
      report.error("aggregate_without_group_by", "This is neither a GROUP BY key nor an aggregate.", offender.at);
    }
  };

  for (const key of groupBy) checkExpression(key, "GROUP BY", scope);
  checkColumnNames(columns, scope);
  for (const { value } of columns) checkShown(value);

  const byName = new Map(columns.map(({ name, value }) => [name.text, value]));
  const withColumns = { ...scope, columns: [...byName.keys()] };
  const ownKeys: ast.Expression[] = [];
  const orderBy = new Map<ast.Expression, ast.SortKey>();
  for (const { expression: written, descending } of query.orderBy) {
    const isFree = written.kind === "variable" && !scope.bound.has(written.name);
    const column = written.kind === "bare" ? byName.get(written.text) : isFree && byName.get(written.name);
    const expression = column || written;
    // A column that is named again breaks no ties, and would only repeat its expression.
    if (!orderBy.has(expression)) orderBy.set(expression, { expression, descending });
    if (column) continue;
    checkShown(expression, withColumns);
    if (!isUnbound(expression, scope)) ownKeys.push(expression);
  }
  if (distinct && ownKeys.length > 0) checkReturned(ownKeys, columns, scope);

  for (const count of [limit, top, offset]) {
    if (count?.kind === "parameter") uses.addParameter(count, count === top ? "top" : "count");
  }
  checkTop(query, scope);
  return { body, grouped, groupBy, columns, orderBy: [...orderBy.values()], limit, top, offset, distinct };
}
