import { memo } from "../../../runtime/memo.js";
import type { AggregateOutline, ColumnOutline, Source, ValueOutline } from "../../../runtime/query/outline.js";
import type * as ast from "../../syntax/ast.js";
import { termsOf } from "../../syntax/walk.js";
import { type Pattern, type Program, positivePatterns, subjectOf } from "../checked.js";
import { variableNames } from "../variables.js";
import { computedType, propertyName, type Scope, Sources } from "./sources.js";

type Operand = Omit<AggregateOutline, "function">;

/**
 * How to describe each variable as an aggregate's operand: a subject by its name, any other by the property that binds
 * it.
 */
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

const isEmpty = (outline: object): boolean => Object.keys(outline).length === 0;

export function outlineColumns(program: Program): { columns: ColumnOutline[]; sources: Source[] } {
  const found = new Sources(program);
  const sources: Source[] = [];
  const byText = new Map<string, number>();
  const positions = new Map<Source, number>();
  const positionOf = (source: Source): number =>
    memo(positions, source, () => memo(byText, JSON.stringify(source), () => sources.push(source) - 1));
  const arrayOf = (each: ValueOutline): ValueOutline => (isEmpty(each) ? {} : { each });

  /** Recurses only into brackets, whose nesting is limited. */
  function valueOutline(node: ast.Expression, scope: Scope): ValueOutline {
    const type = computedType(node);
    if (type) return { type };
    if (node.kind === "array" || node.kind === "object") {
      const parts = node.operands.map((operand) => valueOutline(operand, scope));
      if (parts.every(isEmpty)) return {};
      return node.kind === "array"
        ? { elements: parts }
        : { members: node.keys.map(({ text }, i) => [text, parts[i]]) };
    }
    if (node.kind === "subquery" && node.value) {
      const value = valueOutline(node.value, found.inside(node, scope));
      return node.form === "array" ? arrayOf(value) : value;
    }
    if (node.kind === "aggregate" && node.name === "COLLECT") return arrayOf(valueOutline(node.operand, scope));
    if (node.kind === "aggregate" && (node.name === "MIN" || node.name === "MAX"))
      return valueOutline(node.operand, scope);
    const source = found.of(node, scope);
    return source.subject || source.properties || source.types ? { source: positionOf(source) } : {};
  }

  const operands = operandsIn(positivePatterns(program.query.body));
  const columns = program.query.columns.map(({ value }) => ({
    ...valueOutline(value, found.query),
    ...(value.kind === "aggregate" && { aggregate: aggregateOutline(value, operands) }),
  }));
  return { columns, sources };
}
