import { memo } from "../../../runtime/memo.js";
import type { PropertyName, Source, ValueType } from "../../../runtime/query/outline.js";
import type * as ast from "../../syntax/ast.js";
import { termsOf } from "../../syntax/walk.js";
import { type Body, type Program, positivePatterns, type Relation, subjectOf, subqueryOf } from "../checked.js";
import { variableNames } from "../variables.js";

export const propertyName = ({ text, quoted }: ast.Name): PropertyName => (quoted ? { key: text } : text);

export const withoutRepeats = <T>(items: readonly T[]): T[] => [
  ...new Map(items.map((item) => [JSON.stringify(item), item])).values(),
];

/** The relations that the query depends on, through negations and subqueries too. */
export function relationsUsed({ query, relations }: Program): Relation[] {
  const names = new Set(query.reads);
  for (const name of names) for (const next of relations.get(name)?.reads ?? []) names.add(next);
  return [...names].flatMap((name) => relations.get(name) ?? []);
}

const FLOAT_FUNCTIONS = ["AVG", "MEDIAN", "SQRT", "EXP", "LN", "SIN", "COS", "ASIN"];
/** Their results have the type of an argument. */
const TYPE_PRESERVING = ["MIN", "MAX", "COLLECT", "SUM", "COALESCE", "LEAST", "GREATEST", "ABS"];

/** The type that an expression's values have, whatever its operands are. */
export function computedType(node: ast.Expression): ValueType | undefined {
  if (node.kind === "binary") return node.operator === "**" ? "float" : undefined;
  if (node.kind !== "function" && node.kind !== "aggregate") return undefined;
  if (node.name === "DATE" || node.name === "TIMESTAMP") return "date";
  return FLOAT_FUNCTIONS.includes(node.name) ? "float" : undefined;
}

/** The operands whose type the node's value has. Inside a `SUM`, all arithmetic keeps its operands' type. */
function typeDecidingOperands(node: ast.Expression, isInSum: boolean): readonly ast.Expression[] {
  switch (node.kind) {
    case "aggregate":
      return TYPE_PRESERVING.includes(node.name) ? [node.operand] : [];
    case "function":
      if (node.name === "IF") return node.operands.filter((_, i, all) => i % 2 === 1 || i === all.length - 1);
      return TYPE_PRESERVING.includes(node.name) ? node.operands : [];
    case "binary":
      return (isInSum ? ["+", "-", "*", "%"] : ["+"]).includes(node.operator) ? [node.left, node.right] : [];
    case "unary":
      return isInSum && node.operator !== "NOT" ? [node.operand] : [];
    case "index":
      return node.index.kind === "literal" && typeof node.index.value === "number" ? [node.from] : [];
    default:
      return [];
  }
}

const isFractional = (node: ast.Expression): boolean =>
  node.kind === "literal"
    ? typeof node.value === "number" && !node.integer
    : node.kind === "binary" && node.operator === "/";

/** A node of the data-flow graph: a body's variable, a relation's column, or a computed value. */
interface Place {
  subject?: true;
  computed?: true;
  sum?: true;
  readonly properties: PropertyName[];
  readonly types: ValueType[];
  /**
   * The places that it takes values from.
   * Values flow both ways between a variable and a relation's column that it is matched with.
   */
  readonly inputs: Place[];
}

const newPlace = (): Place => ({ properties: [], types: [], inputs: [] });

/** A body's variables. */
export type Scope = Map<string, Place>;

/** Finds where the values of the query's expressions come from. */
export class Sources {
  readonly query: Scope;
  private readonly columns: Scope = new Map();
  private readonly subqueries = new Map<ast.Subquery, Scope>();
  private readonly known = new Map<Place, Source>();

  constructor(private readonly program: Program) {
    for (const { name, rules } of relationsUsed(program)) {
      for (const { head, body } of rules) this.connect(name, head, this.scopeOf(body, new Map()));
    }
    this.query = this.scopeOf(program.query.body, new Map());
  }

  inside(node: ast.Subquery, outer: Scope): Scope {
    return memo(this.subqueries, node, () => {
      const { shared, body } = subqueryOf(node, this.program);
      return this.scopeOf(body, new Map(shared.map((name) => [name, memo(outer, name, newPlace)])));
    });
  }

  of(node: ast.Expression, scope: Scope): Source {
    const place = this.placeOf(node, scope);
    return memo(this.known, place, () => {
      const reached = new Set([place]);
      for (const { inputs } of reached) for (const input of inputs) reached.add(input);
      const places = [...reached];
      const properties = withoutRepeats(places.flatMap((each) => each.properties));
      const types = [...new Set(places.flatMap((each) => each.types))];
      return {
        ...(places.some(({ subject }) => subject) && { subject: true }),
        ...(properties.length > 0 && { properties }),
        ...(places.some(({ computed }) => computed) && { computed: true }),
        ...(places.some(({ sum }) => sum) && { sum: true }),
        ...(types.length > 0 && { types }),
      };
    });
  }

  private connect(relation: string, terms: readonly ast.Expression[], scope: Scope): void {
    terms.forEach((term, index) => {
      if (term.kind === "literal" || term.kind === "parameter") return;
      const [column, place] = [memo(this.columns, `${relation}/${index}`, newPlace), this.placeOf(term, scope)];
      column.inputs.push(place);
      if (term.kind === "variable") place.inputs.push(column);
    });
  }

  private scopeOf(body: Body, scope: Scope): Scope {
    for (const pattern of positivePatterns(body)) {
      if (pattern.kind === "relation") this.connect(pattern.relation, pattern.terms, scope);
      if (pattern.kind === "definition") {
        memo(scope, pattern.terms[0].name, newPlace).inputs.push(this.placeOf(pattern.value, scope));
      }
      const subject = subjectOf(pattern);
      if (subject !== undefined) memo(scope, subject, newPlace).subject = true;
      for (const { name: property, value } of pattern.entries) {
        for (const name of variableNames(termsOf(value))) {
          const place = memo(scope, name, newPlace);
          place.properties.push(propertyName(property));
          if (value.kind === "hops" && value.reflexive) place.subject = true;
        }
      }
    }
    return scope;
  }

  private placeOf(root: ast.Expression, scope: Scope): Place {
    if (root.kind === "variable") return memo(scope, root.name, newPlace);
    const place = newPlace();
    if (root.kind !== "path") place.computed = true;
    // A stack, since a chain of operators may be too long for recursion.
    const stack: [node: ast.Expression, isInSum: boolean][] = [[root, false]];
    for (let top = stack.pop(); top; top = stack.pop()) {
      const [node, isInSum] = top;
      const isSum = node.kind === "aggregate" && node.name === "SUM";
      const type = isInSum && isFractional(node) ? "float" : computedType(node);
      if (isSum) place.sum = true;
      if (type) place.types.push(type);
      else if (node.kind === "variable") place.inputs.push(this.placeOf(node, scope));
      else if (node.kind === "path") place.properties.push(...node.steps.slice(-1).map(propertyName));
      else if (node.kind === "subquery" && node.value)
        place.inputs.push(this.placeOf(node.value, this.inside(node, scope)));
      else for (const operand of typeDecidingOperands(node, isInSum)) stack.push([operand, isInSum || isSum]);
    }
    return place;
  }
}
