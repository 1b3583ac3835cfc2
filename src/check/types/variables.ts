import type { ValueType } from "../../../codegen/ir/types.js";
import { memo } from "../../../runtime/memo.js";
import type { Schema } from "../../../runtime/store/schema.js";
import type * as ast from "../../syntax/ast.js";
import { isTerm, termsOf } from "../../syntax/walk.js";
import { type Body, type Pattern, type Program, patternsIn, type Rule } from "../checked.js";
import { type Properties, propertiesIn } from "./declared.js";
import { ANY, elementsOf, intersection, isWithin, NEVER, RESOURCE, STRING, union } from "./lattice.js";

/** A term in a pattern, with the values that can match it there. */
type Slot = readonly [term: ast.Term, type: ValueType];

/** The types of what patterns read: properties, as the schema declares them, and the relations' columns. */
export class Sources {
  private readonly properties: Properties | undefined;
  readonly columns = new Map<string, ValueType[]>();

  constructor(program: Program, schema: Schema | undefined) {
    this.properties = schema && propertiesIn(schema);
    this.inferColumns(program);
  }

  property(name: ast.Name): ValueType {
    return this.properties?.typeOf(name) ?? ANY;
  }

  slots(pattern: Pattern): Slot[] {
    const slots = pattern.terms.map((term, i): Slot => [term, this.argument(pattern, i)]);
    for (const { name, value } of pattern.entries) {
      const type = value.kind === "hops" ? ANY : isTerm(value) ? this.property(name) : elementsOf(this.property(name));
      for (const term of termsOf(value)) slots.push([term, type]);
    }
    return slots;
  }

  /** A variable's value matches every positive pattern that has it. */
  variables(body: Body): Map<string, ValueType> {
    const types = new Map<string, ValueType>();
    for (const pattern of patternsIn(body)) {
      for (const [term, type] of pattern.negated ? [] : this.slots(pattern)) {
        if (term.kind === "variable") types.set(term.name, intersection(types.get(term.name) ?? ANY, type));
      }
    }
    for (const { fiber } of body.stages) if (fiber) types.set(fiber.variable.name, STRING);
    return types;
  }

  private argument(pattern: Pattern, index: number): ValueType {
    if (pattern.kind === "definition") return ANY;
    if (pattern.kind === "resource") return pattern.admitsEmbedded ? RESOURCE : STRING;
    const column = this.columns.get(pattern.relation)?.[index] ?? ANY;
    return index === 0 && pattern.entries.length > 0 ? intersection(column, RESOURCE) : column;
  }

  /** The least types that are closed under the rules. A rule is read again when a column that it reads has grown. */
  private inferColumns({ relations, components }: Program): void {
    const readers = new Map<string, Set<Rule>>();
    const heads = new Map<Rule, { name: string; columns: ValueType[] }>();
    for (const { name, arity, rules } of components.flat().flatMap((each) => relations.get(each) ?? [])) {
      const columns = new Array<ValueType>(arity).fill(NEVER);
      this.columns.set(name, columns);
      for (const rule of rules) {
        heads.set(rule, { name, columns });
        for (const pattern of patternsIn(rule.body)) {
          if (pattern.kind === "relation") memo(readers, pattern.relation, () => new Set()).add(rule);
        }
      }
    }
    const pending = new Map(heads);
    for (const [rule, { name, columns }] of pending) {
      pending.delete(rule);
      const variables = this.variables(rule.body);
      const derived = columns.map((_, i) => {
        const argument = rule.head.at(i);
        return (argument?.kind === "variable" && variables.get(argument.name)) || ANY;
      });
      if (derived.every((type, i) => isWithin(type, columns[i]))) continue;
      for (const [i, type] of derived.entries()) columns[i] = union(columns[i], type);
      for (const reader of readers.get(name) ?? []) {
        const head = heads.get(reader);
        if (head) pending.set(reader, head);
      }
    }
  }
}
