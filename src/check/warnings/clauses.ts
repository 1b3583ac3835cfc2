import type { Report } from "../../../runtime/link/linker.js";
import type * as ast from "../../syntax/ast.js";
import { type Block, blocksIn, expressionsOf, nodesOf } from "../../syntax/walk.js";
import { positiveVariables, termsIn } from "../variables.js";

/** The kinds of node that keep a key from being reported as constant. A bare name has a warning of its own. */
const VARYING: ReadonlySet<string> = new Set(["variable", "aggregate", "subquery", "call", "bare"]);

function isConstant(key: ast.Expression): boolean {
  for (const { kind } of nodesOf(key)) if (VARYING.has(kind)) return false;
  return true;
}

function adviceOnKey(
  key: ast.Expression,
  clause: string,
  columns: readonly string[],
  report: Report,
): string | undefined {
  if (key.kind === "parameter") {
    const { name } = key;
    return `A parameter is a value, never a name. Choose with \`IF($${name} = "a", ?a, ?b)\`, or read a key with \`?x[$${name}]\`.`;
  }
  if (key.kind !== "literal") return undefined;
  if (clause === "GROUP BY") return "Write the expression itself: `GROUP BY` knows no column's name or position.";
  if (typeof key.value === "string") return report.suggest(key.value, columns);
  const column = typeof key.value === "number" ? columns[key.value - 1] : undefined;
  if (column === undefined) return undefined;
  return `Columns have no positions. Write \`ORDER BY ${/^[a-z_]\w*$/.test(column) ? column : JSON.stringify(column)}\`.`;
}

function checkKeys(selection: ast.Query | ast.Subquery, report: Report): void {
  const columns = "columns" in selection ? selection.columns.map(({ name }) => name.text) : [];
  const names = new Set<unknown>(columns);
  const warn = (key: ast.Expression, clause: string, effect: string): void => {
    const message = `This key is the same for every row, so it ${effect} nothing.`;
    report.warn("constant_key", message, key.at, adviceOnKey(key, clause, columns, report));
  };
  for (const { expression: key } of selection.orderBy) {
    if (isConstant(key) && !(key.kind === "literal" && names.has(key.value))) warn(key, "ORDER BY", "sorts");
  }
  // `GROUP BY true` is how one group gets a `HAVING`.
  for (const key of selection.groupBy) {
    if (isConstant(key) && !(key.kind === "literal" && key.value === true)) warn(key, "GROUP BY", "separates");
  }
}

function checkTop({ top, offset }: ast.Query, report: Report): void {
  if (top === undefined || offset === undefined) return;
  const skipsAll =
    top.kind === "literal"
      ? offset.kind === "literal" && offset.value >= top.value
      : offset.kind === "parameter" && offset.name === top.name;
  if (!skipsAll) return;
  const help =
    top.kind === "literal" && offset.kind === "literal"
      ? `For the next ${top.value}, write \`TOP ${top.value + offset.value} OFFSET ${offset.value}\`.`
      : undefined;
  report.warn("always_empty", "`OFFSET` skips all the rows that `TOP` has kept.", offset.at, help);
}

const isPlaceholder = (term: ast.Term): term is ast.Variable => term.kind === "variable" && /^_+$/.test(term.name);

/** Warns where `?_` is tied to another `?_`. `around` are the variables of the bodies around the block. */
function checkPlaceholders(block: Block, around: ReadonlySet<string>, report: Report): void {
  const own = positiveVariables(block.body).filter((name) => /^_+$/.test(name));
  const positive = new Set([...around, ...own]);
  const seen = new Set(around);
  for (const clause of block.body.clauses) {
    const isNegated = clause.kind === "pattern" && clause.negated;
    // A variable that is only in negated patterns is local to each of them.
    const earlier = isNegated ? new Set(positive) : seen;
    for (const { name, at } of termsIn(clause).filter(isPlaceholder)) {
      if (earlier.has(name))
        report.warn(
          "repeated_placeholder",
          `\`?${name}\` is an ordinary variable, so this must equal its other use.`,
          at,
        );
      earlier.add(name);
    }
  }
  for (const root of expressionsOf(block))
    for (const node of nodesOf(root)) if (node.kind === "subquery") checkPlaceholders(node, positive, report);
}

/** Warns of clauses that are valid, but do not do what they would in other languages. */
export function checkClauses({ rules, query }: ast.Program, report: Report): void {
  for (const outermost of [...rules, query]) {
    checkPlaceholders(outermost, new Set(), report);
    for (const block of blocksIn(outermost)) if ("orderBy" in block) checkKeys(block, report);
  }
  checkTop(query, report);
}
