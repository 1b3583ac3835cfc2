import type { ValueType } from "../../../codegen/ir/types.js";
import { FUNCTIONS } from "../../../runtime/signatures.js";
import type { Schema } from "../../../runtime/store/schema.js";
import type * as ast from "../../syntax/ast.js";
import { operandsOf } from "../../syntax/walk.js";
import { type Program, patternsIn } from "../checked.js";
import { choicesAmong, type Known } from "./expressions.js";
import { Inference } from "./inference.js";
import {
  ANY,
  ARRAY,
  arrayOf,
  BOOLEAN,
  elementsOf,
  intersection,
  isNever,
  NEVER,
  NUMBER,
  STRING,
  union,
  unionOf,
} from "./lattice.js";
import { comparedWith, requiredOf } from "./operands.js";

/** The arguments that a call such as `COALESCE` passes on, which inherit the constraints on its result. */
function passedOn(node: ast.Expression): ast.Expression[] {
  if (node.kind !== "function" || FUNCTIONS[node.name].gives !== "an argument") return [];
  return choicesAmong(FUNCTIONS[node.name], node.operands);
}

/** A parameter must fit every use that would fail otherwise, and at least one of the things it is compared with. */
class Constraints {
  private readonly required = new Map<string, ValueType>();
  private readonly compared = new Map<string, ValueType>();

  require(node: ast.Expression, type: ValueType): void {
    if (node.kind === "parameter")
      this.required.set(node.name, intersection(this.required.get(node.name) ?? ANY, type));
    for (const operand of passedOn(node)) this.require(operand, type);
  }

  compare(node: ast.Expression, type: ValueType): void {
    if (node.kind === "parameter") this.compared.set(node.name, union(this.compared.get(node.name) ?? NEVER, type));
    else if (node.kind === "array") for (const element of node.operands) this.compare(element, elementsOf(type));
    for (const operand of passedOn(node)) this.compare(operand, type);
  }

  observe(node: ast.Expression, operands: readonly Known[]): void {
    const types = operands.map(({ type }) => type);
    for (const [index, operand] of operandsOf(node).entries()) {
      if (operand.kind !== "parameter" && operand.kind !== "array" && operand.kind !== "function") continue;
      this.require(operand, requiredOf(node, index));
      const other = comparedWith(node, index, types);
      if (other) this.compare(operand, other);
    }
    if (node.kind === "index")
      this.compare(node.index, types[0] !== "any" && !types[0].elements ? STRING : union(STRING, NUMBER));
    if (node.kind === "function" && node.name === "COALESCE") this.compareWithDefaults(node.operands, types);
  }

  /** In `COALESCE($p, default)`, the parameter should have the type of the default. */
  private compareWithDefaults(operands: readonly ast.Expression[], types: readonly ValueType[]): void {
    const defaults = unionOf(types.filter((_, i) => operands[i].kind !== "parameter"));
    if (defaults === "any") return;
    const type = defaults.elements && isNever(defaults.elements) ? union(defaults, ARRAY) : defaults;
    for (const operand of operands) if (operand.kind === "parameter" && !defaults.fields) this.compare(operand, type);
  }

  typeOf(name: string): ValueType {
    const required = this.required.get(name) ?? ANY;
    const both = intersection(required, this.compared.get(name) ?? ANY);
    return [both, required].find((type) => !isNever(type)) ?? ANY;
  }
}

/** The parameters that are whole arguments of a head, or of its `MIN` or `MAX`, with their columns. */
function parametersInHeads({ relations }: Program): Map<ast.Expression, [relation: string, column: number]> {
  const found = new Map<ast.Expression, [string, number]>();
  for (const { name, rules } of relations.values()) {
    for (const [column, argument] of rules.flatMap(({ head }) => [...head.entries()])) {
      const isExtreme = argument.kind === "aggregate" && (argument.name === "MIN" || argument.name === "MAX");
      const value = isExtreme ? argument.operand : argument;
      if (value.kind === "parameter") found.set(value, [name, column]);
    }
  }
  return found;
}

/** Each parameter's type, from its uses, in the order of `program.parameters`. */
export function parameterTypes(program: Program, schema: Schema | undefined): Map<string, ValueType> {
  if (program.parameters.length === 0) return new Map();
  const constraints = new Constraints();
  // A parameter in a head is taken to have the type that the other rules give its column.
  const inHeads = parametersInHeads(program);
  const types = new Inference(program, schema, (parameter) => (inHeads.has(parameter) ? NEVER : ANY));
  for (const [parameter, [relation, column]] of inHeads)
    constraints.compare(parameter, types.columnsOf(relation)[column] ?? ANY);
  types.observe({
    body(body) {
      for (const pattern of patternsIn(body)) {
        if (pattern.kind !== "definition")
          for (const [term, { type }] of types.slots(pattern)) constraints.compare(term, type);
      }
    },
    definition({ operator, value }, _, left) {
      if (operator === "IN") constraints.require(value, ARRAY);
      constraints.compare(value, operator === "IN" ? arrayOf(left.type) : left.type);
    },
    node: (node, operands) => constraints.observe(node, operands),
    condition: (node) => constraints.require(node, BOOLEAN),
  });
  const isCount = (role: string): boolean => role === "count" || role === "top";
  return new Map(
    program.parameters.map(({ name, roles }) => [name, roles?.some(isCount) ? NUMBER : constraints.typeOf(name)]),
  );
}
