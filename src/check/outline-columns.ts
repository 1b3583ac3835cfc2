import { memo } from "../../runtime/memo.js";
import type { AggregateOutline, ColumnOutline, Source, ValueOutline } from "../../runtime/query/outline.js";
import type * as ast from "../syntax/ast.js";
import { termsOf } from "../syntax/walk.js";
import type { Pattern, Program } from "./checked.js";
import { positivePatterns, propertyName, subjectOf, variableSources } from "./sources.js";
import { variableNames } from "./variables.js";

type Operand = Omit<AggregateOutline, "function">;

/** What each variable is to an aggregate: a subject is its own target, anything else is the property that binds it. */
function operandsIn(patterns: readonly Pattern[]): Map<string, Operand> {
  const operands = new Map<string, Operand>();
  for (const pattern of patterns) {
    const target = subjectOf(pattern);
    if (target !== undefined) operands.set(target, { target });
    for (const { name, value } of pattern.entries) {
      const operand = { ...(target !== undefined && { target }), path: [propertyName(name)] };
      for (const variable of variableNames(termsOf(value))) memo(operands, variable, () => operand);
    }
  }
  return operands;
}

function aggregateOutline({ name, operand }: ast.Aggregate, operands: ReadonlyMap<string, Operand>): AggregateOutline {
  return {
    function: name.toLowerCase(),
    ...(operand.kind === "variable" && (operands.get(operand.name) ?? { target: operand.name })),
    ...(operand.kind === "path" &&
      operand.from.kind === "variable" && { target: operand.from.name, path: operand.steps.map(propertyName) }),
  };
}

/** Recurses only into brackets, whose nesting is limited. */
function valueOutline(node: ast.Expression, sourceOf: (read: ast.Variable | ast.Path) => number): ValueOutline {
  switch (node.kind) {
    case "variable":
    case "path":
      return { source: sourceOf(node) };
    case "binary":
      return node.operator === "**" ? { type: "float" } : {};
    case "function":
      return node.name === "DATE" || node.name === "TIMESTAMP" ? { type: "date" } : {};
    case "aggregate":
      if (node.name === "MIN" || node.name === "MAX") return valueOutline(node.operand, sourceOf);
      return node.name === "AVG" || node.name === "MEDIAN" ? { type: "float" } : {};
    case "array": {
      const elements = node.operands.map((operand) => valueOutline(operand, sourceOf));
      return elements.some((element) => Object.keys(element).length > 0) ? { elements } : {};
    }
    default:
      return {};
  }
}

export function outlineColumns(program: Program): { columns: ColumnOutline[]; sources: Source[] } {
  const ofVariables = variableSources(program);
  const positions = new Map<Source, number>();
  const sourceOf = (read: ast.Variable | ast.Path): number => {
    const source =
      read.kind === "path" ? { properties: read.steps.slice(-1).map(propertyName) } : ofVariables.get(read.name);
    return memo(positions, source ?? {}, () => positions.size);
  };
  const operands = operandsIn(positivePatterns(program.query.body));
  const columns = program.query.columns.map(({ value }) => ({
    ...valueOutline(value, sourceOf),
    ...(value.kind === "aggregate" && { aggregate: aggregateOutline(value, operands) }),
  }));
  return { columns, sources: [...positions.keys()] };
}
