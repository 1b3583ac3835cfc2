import type { ValueType } from "../../../codegen/ir/types.js";
import { memo } from "../../../runtime/memo.js";
import type { Schema } from "../../../runtime/store/schema.js";
import type * as ast from "../../syntax/ast.js";
import { fold, isTerm, returnedBy, termsOf } from "../../syntax/walk.js";
import {
  type Body,
  type Definition,
  type Pattern,
  type Program,
  patternsIn,
  type Query,
  type Relation,
  type Rule,
  type Subquery,
  subqueryOf,
} from "../checked.js";
import { type Properties, propertiesIn } from "./declared.js";
import { type Known, resultOf, resultOfStep } from "./expressions.js";
import {
  ANY,
  arrayOf,
  BOOLEAN,
  elementsOf,
  intersection,
  isNever,
  isWithin,
  NEVER,
  RESOURCE,
  STRING,
  truncated,
  union,
} from "./lattice.js";

type Variables = ReadonlyMap<string, Known>;

/** A term in a pattern, with the values that can match it there. */
type Slot = readonly [term: ast.Term, known: Known];

/** Called for the parts of a program, with what is known of them. */
export interface Observer {
  body?(body: Body, variables: Variables): void;
  /** `left` is what the other patterns say of the variable. */
  definition?(definition: Definition, value: Known, left: Known): void;
  node?(node: ast.Expression, operands: readonly Known[]): void;
  step?(name: ast.Name, from: Known): void;
  /** A whole condition of `WHERE` or `HAVING`. */
  condition?(node: ast.Expression, known: Known): void;
  sortKey?(node: ast.Expression, known: Known): void;
}

interface Environment {
  readonly variables: Variables;
  readonly groupMayBeEmpty: boolean;
  readonly observer?: Observer;
}

const UNKNOWN: Known = { type: ANY };

const NO_VARIABLES: Variables = new Map();

/** A recursive rule can nest a column's values deeper and deeper, and its type must stop growing. */
const MAX_RECURSIVE_DEPTH = 3;

/** What is known of a value of which both `a` and `b` hold. */
const meet = (a: Known, b: Known): Known => ({
  type: intersection(a.type, b.type),
  stored: a.stored || b.stored,
  origin: a.origin ?? b.origin,
  classIndex: a.classIndex ?? b.classIndex,
  format: a.format ?? b.format,
});

/**
 * Puts each definition after those whose variables it reads.
 * A cycle, which is an error, keeps the order of the text.
 */
function inDependencyOrder(definitions: readonly Definition[], bound: Iterable<string>): Definition[] {
  if (definitions.length < 2) return [...definitions];
  const known = new Set(bound);
  const waiting = [...definitions];
  return definitions.map(() => {
    const ready = waiting.findIndex(({ reads }) => reads.every((name) => known.has(name)));
    const [next] = waiting.splice(Math.max(ready, 0), 1);
    known.add(next.terms[0].name);
    return next;
  });
}

/** The types of a program's relations, variables and expressions, on any layer that keeps to the schema. */
export class Inference {
  private readonly properties: Properties | undefined;
  private readonly columns = new Map<string, Known[]>();
  private readonly optional: ReadonlySet<string>;
  private variablesByBody: Map<Body, Variables> | undefined;

  constructor(
    private readonly program: Program,
    schema: Schema | undefined,
    private readonly typeOfParameter: (parameter: ast.Parameter) => ValueType = () => ANY,
  ) {
    this.properties = schema && propertiesIn(schema);
    this.optional = new Set(program.parameters.filter(({ optional }) => optional).map(({ name }) => name));
    for (const component of program.components) {
      this.inferColumns(component.flatMap((name) => program.relations.get(name) ?? []));
    }
  }

  property(name: ast.Name): ValueType {
    return this.properties?.typeOf(name) ?? ANY;
  }

  columnsOf(relation: string): ValueType[] {
    return this.columns.get(relation)?.map(({ type }) => type) ?? [];
  }

  variablesOf(body: Body): Variables {
    if (this.variablesByBody === undefined) {
      const all = new Map<Body, Variables>();
      this.observe({ body: (each, variables) => all.set(each, variables) });
      this.variablesByBody = all;
    }
    return this.variablesByBody.get(body) ?? NO_VARIABLES;
  }

  /** What is known of the query's columns. */
  results(): Known[] {
    return this.select(this.program.query, NO_VARIABLES);
  }

  /** Walks the whole program, subqueries included. */
  observe(observer: Observer): void {
    for (const { rules } of this.program.relations.values()) for (const rule of rules) this.derive(rule, observer);
    this.select(this.program.query, NO_VARIABLES, observer);
  }

  slots(pattern: Exclude<Pattern, Definition>): Slot[] {
    const slots = pattern.terms.map((term, i): Slot => [term, this.argument(pattern, i)]);
    const { classIndex } = slots[0][1];
    for (const { name, value } of pattern.entries) {
      const type = this.targetType(value, this.property(name), slots[0][1].type);
      const origin = value.kind === "hops" ? undefined : { property: name, classIndex, inArray: !isTerm(value) };
      for (const term of termsOf(value)) slots.push([term, { type, stored: true, origin }]);
    }
    return slots;
  }

  private targetType(target: ast.Target, property: ValueType, subject: ValueType): ValueType {
    if (isTerm(target) || property === "any") return property;
    if (target.kind !== "hops") return elementsOf(property);
    return union(union({ kinds: property.kinds }, elementsOf(property)), target.reflexive ? subject : NEVER);
  }

  private argument(pattern: Exclude<Pattern, Definition>, index: number): Known {
    if (pattern.kind === "resource")
      return { type: pattern.admitsEmbedded ? RESOURCE : STRING, stored: true, classIndex: pattern.classIndex };
    const column = this.columns.get(pattern.relation)?.[index] ?? UNKNOWN;
    return index === 0 && pattern.entries.length > 0 ? meet(column, { type: RESOURCE, stored: true }) : column;
  }

  /** A variable's value matches every positive pattern that has it. */
  private bind(body: Body, shared: Variables, observer?: Observer): Environment {
    const variables = new Map(shared);
    const environment = { variables, groupMayBeEmpty: false, observer };
    const narrow = (name: string, known: Known): void => {
      variables.set(name, meet(variables.get(name) ?? UNKNOWN, known));
    };
    const patterns = patternsIn(body);
    for (const pattern of patterns) {
      if (pattern.negated || pattern.kind === "definition") continue;
      for (const [term, known] of this.slots(pattern)) if (term.kind === "variable") narrow(term.name, known);
    }
    for (const { fiber } of body.stages) if (fiber) variables.set(fiber.variable.name, { type: STRING, stored: true });
    const definitions = patterns.filter((pattern) => pattern.kind === "definition");
    for (const definition of inDependencyOrder(definitions, variables.keys())) {
      const [{ name }] = definition.terms;
      const value = this.evaluate(definition.value, environment);
      observer?.definition?.(definition, value, variables.get(name) ?? UNKNOWN);
      narrow(name, definition.operator === "=" ? value : { type: elementsOf(value.type), stored: value.stored });
    }
    if (observer) {
      observer.body?.(body, variables);
      for (const { fiber } of body.stages)
        for (const { value } of fiber?.parameters ?? []) this.evaluate(value, environment);
      this.observeConditions(body.where, environment);
    }
    return environment;
  }

  private observeConditions(conditions: readonly ast.Expression[], environment: Environment): void {
    for (const condition of conditions) {
      const known = this.evaluate(condition, environment);
      environment.observer?.condition?.(condition, known);
    }
  }

  private derive({ head, body }: Rule, observer?: Observer): Known[] {
    const environment = this.bind(body, NO_VARIABLES, observer);
    return head.map((argument) => this.evaluate(argument, environment));
  }

  /** What is known of the expressions after `RETURN`. */
  private select(selection: Query | Subquery, shared: Variables, observer?: Observer): Known[] {
    const { body, groupBy, having, orderBy } = selection;
    const environment = { ...this.bind(body, shared, observer), groupMayBeEmpty: groupBy.length === 0 };
    const results = new Map(returnedBy(selection).map((value) => [value, this.evaluate(value, environment)]));
    if (observer) {
      for (const key of groupBy) this.evaluate(key, environment);
      this.observeConditions(having, environment);
      for (const { expression } of orderBy) {
        const known = results.get(expression) ?? this.evaluate(expression, environment);
        observer.sortKey?.(expression, known);
      }
    }
    return [...results.values()];
  }

  private evaluate(expression: ast.Expression, environment: Environment): Known {
    const { variables, groupMayBeEmpty, observer } = environment;
    return fold<Known>(expression, (node, operands) => {
      observer?.node?.(node, operands);
      switch (node.kind) {
        case "variable":
          return variables.get(node.name) ?? UNKNOWN;
        case "parameter":
          return { type: this.typeOfParameter(node), mayBeAbsent: this.optional.has(node.name) };
        case "path":
          return node.steps.reduce((from, name) => {
            observer?.step?.(name, from);
            return resultOfStep(from, name, this.property(name));
          }, operands[0]);
        case "subquery":
          return this.evaluateSubquery(subqueryOf(node, this.program), environment);
        default:
          return resultOf(node, operands, groupMayBeEmpty);
      }
    });
  }

  private evaluateSubquery(subquery: Subquery, { variables, observer }: Environment): Known {
    const { form, shared, grouped, groupBy, limit, offset } = subquery;
    const [value] = this.select(
      subquery,
      new Map(shared.map((name) => [name, variables.get(name) ?? UNKNOWN])),
      observer,
    );
    if (form === "exists") return { type: BOOLEAN };
    if (form === "array") return { type: arrayOf(value.type) };
    const hasOneRow = grouped && groupBy.length === 0 && !limit && !offset;
    return { type: value.type, mayBeAbsent: value.mayBeAbsent || !hasOneRow };
  }

  /**
   * The least types that are closed under a component's rules.
   * A rule is read again when a column that it reads has grown.
   */
  private inferColumns(component: readonly Relation[]): void {
    const readers = new Map<string, Map<Rule, string>>(component.map(({ name }) => [name, new Map()]));
    const pending = new Map<Rule, string>();
    for (const { name, arity, rules } of component) {
      this.columns.set(name, new Array<Known>(arity).fill({ type: NEVER, stored: true }));
      for (const rule of rules) {
        pending.set(rule, name);
        for (const pattern of patternsIn(rule.body)) {
          if (pattern.kind === "relation") readers.get(pattern.relation)?.set(rule, name);
        }
      }
    }
    for (const [rule, name] of pending) {
      pending.delete(rule);
      const dependents = memo(readers, name, () => new Map<Rule, string>());
      if (!this.widen(name, rule, dependents.size > 0)) continue;
      for (const [reader, relation] of dependents) pending.set(reader, relation);
    }
  }

  /** Adds what a rule derives to its relation's columns, and returns whether they changed. */
  private widen(relation: string, rule: Rule, isRecursive: boolean): boolean {
    const derived = this.derive(rule);
    let changed = false;
    const columns = this.columns.get(relation) ?? [];
    for (const [i, column] of columns.entries()) {
      const known = derived[i] ?? UNKNOWN;
      const type = isRecursive ? truncated(known.type, MAX_RECURSIVE_DEPTH) : known.type;
      const stored = column.stored === true && (known.stored === true || rule.head[i]?.kind === "literal");
      const sharedOrigin = known.origin?.property === column.origin?.property ? column.origin : undefined;
      const origin = isNever(column.type) ? known.origin : sharedOrigin;
      if (isNever(type) || (isWithin(type, column.type) && stored === column.stored && origin === column.origin))
        continue;
      columns[i] = { type: union(column.type, type), stored, origin };
      changed = true;
    }
    return changed;
  }
}
