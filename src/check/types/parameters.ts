import type { ValueType } from "../../../codegen/ir/types.js";
import type * as ast from "../../syntax/ast.js";
import { operandsOf } from "../../syntax/walk.js";
import { bodiesOf, type Program, patternsIn } from "../checked.js";
import { typeOf } from "./expressions.js";
import { ANY, BOOLEAN, elementsOf, intersection, isNever, NEVER, NUMBER, union } from "./lattice.js";
import { comparedWith, requiredOf } from "./operands.js";
import type { Sources } from "./variables.js";

/** A parameter must fit every use that would fail otherwise, and at least one of the things it is compared with. */
class Demands {
  private readonly required = new Map<string, ValueType>();
  private readonly compared = new Map<string, ValueType>();

  require(node: ast.Expression | undefined, type: ValueType): void {
    if (node?.kind === "parameter")
      this.required.set(node.name, intersection(this.required.get(node.name) ?? ANY, type));
  }

  compare(node: ast.Expression, type: ValueType): void {
    if (node.kind === "parameter") this.compared.set(node.name, union(this.compared.get(node.name) ?? NEVER, type));
    else if (node.kind === "array") for (const element of node.operands) this.compare(element, elementsOf(type));
  }

  observe(node: ast.Expression, types: readonly ValueType[]): void {
    for (const [index, operand] of operandsOf(node).entries()) {
      if (operand.kind !== "parameter" && operand.kind !== "array") continue;
      this.require(operand, requiredOf(node, index));
      const other = comparedWith(node, index, types);
      if (other) this.compare(operand, other);
    }
  }

  typeOf(name: string): ValueType {
    const required = this.required.get(name) ?? ANY;
    const both = intersection(required, this.compared.get(name) ?? ANY);
    return [both, required].find((type) => !isNever(type)) ?? ANY;
  }
}

/** Each parameter's type, from its uses, in the order of `program.parameters`. */
export function parameterTypes(program: Program, sources: Sources): Map<string, ValueType> {
  const demands = new Demands();
  for (const { body, expressions } of bodiesOf(program)) {
    const environment = { sources, variables: sources.variables(body) };
    for (const pattern of patternsIn(body))
      for (const [term, type] of sources.slots(pattern)) demands.compare(term, type);
    for (const condition of body.where) demands.require(condition, BOOLEAN);
    for (const root of expressions) typeOf(root, environment, (node, types) => demands.observe(node, types));
  }
  const { limit, top, offset } = program.query;
  for (const count of [limit, top, offset]) demands.require(count, NUMBER);
  return new Map(program.parameters.map(({ name }) => [name, demands.typeOf(name)]));
}
