import { memo } from "../../../runtime/memo.js";
import type { Atom, Formula, RelationOutline, Rule, RuleOutline, Term } from "../../../runtime/query/rule-outline.js";
import type * as ast from "../../syntax/ast.js";
import { conjunctsOf, fold, isTerm, nodesOf } from "../../syntax/walk.js";
import { type Body, boundBy, type Pattern, type Program, patternsIn, type Relation, subqueryOf } from "../checked.js";
import { propertyName, relationsUsed } from "./sources.js";

/** Anything larger or deeper is left out, so that it does not double the module or overflow the formats' stack. */
const MAX_ATOMS = 500;
const MAX_NODES = 2000;
const MAX_DEPTH = 40;

function depthOf(root: ast.Expression): number {
  return fold<number>(root, (node, depths) => {
    const own = node.kind === "path" ? node.steps.length : 1;
    const isChained = node.kind === "binary" && node.left.kind === "binary" && node.operator === node.left.operator;
    // `apply` joins a chain of ORs into one formula.
    if (isChained && node.operator === "OR") return Math.max(depths[0], depths[1] + 1);
    return own + depths.reduce((a, b) => Math.max(a, b), 0);
  });
}

function fitsFormula(root: ast.Expression): boolean {
  let count = 0;
  for (const { kind } of nodesOf(root)) {
    if (++count > MAX_NODES || ["subquery", "similar", "call", "verdict", "aggregate"].includes(kind)) return false;
  }
  return depthOf(root) <= MAX_DEPTH;
}

function apply(name: string, operands: readonly Formula[]): Formula {
  const [first, ...others] = operands;
  const isChain = name === "OR" && typeof first !== "string" && first[0] === "apply" && first[1] === "OR";
  return ["apply", name, isChain ? [...first[2], ...others] : operands];
}

/** Writes the bodies of one program as atoms. */
class Outliner {
  /** Each after those that it reads. Those of `p+` and `p*` come last. */
  readonly relations: RelationOutline[] = [];
  /** The atom of each relation pattern and of each `p+` or `p*`. */
  readonly origins = new Map<Pattern | ast.Target, Atom>();
  private readonly positions = new Map<string, number>();
  private readonly parameters: ReadonlyMap<string, number>;
  private variables = 0;

  constructor(private readonly program: Program) {
    this.parameters = new Map(program.parameters.map(({ name }, position) => [name, position]));
    const used = new Set(relationsUsed(program).map(({ name }) => name));
    const listed = program.components.flatMap((names, component) =>
      names.flatMap((name) => {
        const relation = program.relations.get(name);
        return relation && used.has(name) ? [{ relation, component }] : [];
      }),
    );
    for (const { relation } of listed) this.positions.set(relation.name, this.positions.size);
    listed.forEach(({ relation, component }, position) => {
      this.relations[position] = this.relation(relation, component);
    });
  }

  body(body: Body): Atom[] {
    const unknown: Atom = ["unknown", ...boundBy(body)];
    const conjuncts = body.where.flatMap(conjunctsOf);
    const atoms = [
      ...patternsIn(body).flatMap((pattern): Atom[] =>
        pattern.negated ? [["not", this.pattern(pattern, body)]] : this.pattern(pattern, body),
      ),
      ...(conjuncts.length > MAX_ATOMS ? [unknown] : conjuncts.flatMap((node) => this.condition(node, body))),
      ...(body.stages.length > 1 ? [unknown] : []),
    ];
    return atoms.length > MAX_ATOMS ? [unknown] : atoms;
  }

  /** A term, or a dot-path from one as a new variable and the atoms that bind it. */
  termWithSteps(node: ast.Expression): [Term, ...Atom[]] | [] {
    if (node.kind === "variable" || node.kind === "parameter" || node.kind === "literal") return [this.term(node)];
    if (node.kind !== "path" || node.steps.length > MAX_DEPTH || node.from.kind === "path") return [];
    let [term] = this.termWithSteps(node.from);
    const atoms: Atom[] = [];
    for (const step of node.steps) {
      if (term === undefined) break;
      const subject = term;
      term = this.newVariable();
      atoms.push(["property", subject, propertyName(step), term]);
    }
    return term === undefined ? [] : [term, ...atoms];
  }

  /** No variable of the query starts with a digit. */
  private newVariable(): string {
    return String(this.variables++);
  }

  private term(term: ast.Term): Term {
    if (term.kind === "variable") return term.name;
    if (term.kind === "literal") return ["value", term.value];
    return ["parameter", this.parameters.get(term.name) ?? -1];
  }

  private relation({ arity, rules, aggregates, extremum }: Relation, component: number): RelationOutline {
    const kept = aggregates.length === 1 ? aggregates[0] : undefined;
    const best: RelationOutline["best"] =
      kept?.name === "MIN" || kept?.name === "MAX"
        ? [kept.column, kept.name, extremum?.numbersOnly ?? false]
        : undefined;
    // The formats can follow only a single `MIN` or `MAX`.
    if (aggregates.length > 0 && best === undefined) {
      const head = Array.from({ length: arity }, () => this.newVariable());
      return { rules: [[head, ["unknown", ...head]]], component };
    }
    const outlined = rules.map(({ head, body }): Rule => {
      const columns = head.map((node) => this.valueOf(node.kind === "aggregate" ? node.operand : node, body));
      return [columns.map(([term]) => term), ...this.body(body), ...columns.flatMap(([, ...atoms]) => atoms)];
    });
    return { rules: outlined, component, ...(best && { best }) };
  }

  /** The closure of a property, as a relation. */
  private hops(name: ast.Name, reflexive: boolean): number {
    const property = propertyName(name);
    return memo(this.positions, JSON.stringify([property, reflexive]), () => {
      const position = this.positions.size;
      const first: Rule = reflexive
        ? [
            ["x", "x"],
            ["resource", "x", "any"],
          ]
        : [
            ["x", "y"],
            ["property", "x", property, "y", "hop"],
          ];
      const more: Rule = [
        ["x", "z"],
        ["relation", position, "x", "y"],
        ["property", "y", property, "z", "hop"],
      ];
      this.relations[position] = { rules: [first, more], component: this.program.components.length + position };
      return position;
    });
  }

  private pattern(pattern: Pattern, body: Body): Atom[] {
    if (pattern.kind === "definition") return this.comparison(pattern.terms[0], pattern.operator, pattern.value, body);
    const terms = pattern.terms.map((term) => this.term(term));
    const entries = pattern.entries.flatMap((entry) => this.entry(terms[0], entry));
    if (pattern.kind === "resource") {
      const { admitsEmbedded, classIndex } = pattern;
      const admits = admitsEmbedded ? "any" : "top-level";
      return [
        classIndex === undefined ? ["resource", terms[0], admits] : ["resource", terms[0], admits, classIndex],
        ...entries,
      ];
    }
    const { arity = 0 } = this.program.relations.get(pattern.relation) ?? {};
    while (terms.length < arity) terms.push(this.newVariable());
    const atom: Atom = ["relation", this.positions.get(pattern.relation) ?? -1, ...terms];
    this.origins.set(pattern, atom);
    return entries.length > 0 ? [atom, ["resource", terms[0], "any"], ...entries] : [atom];
  }

  private entry(subject: Term, { name, value: target }: ast.Entry<ast.Target>): Atom[] {
    const property = propertyName(name);
    if (isTerm(target)) return [["property", subject, property, this.term(target)]];
    if (target.kind === "element") return [["property", subject, property, this.term(target.term), "element"]];
    if (target.kind === "hops") {
      const atom: Atom = ["relation", this.hops(name, target.reflexive), subject, this.term(target.term)];
      this.origins.set(target, atom);
      return [atom];
    }
    const items = target.terms.map(
      (term, position): Atom => ["property", subject, property, this.term(term), position],
    );
    if (target.open) return items;
    if (items.length === 0) return [["property", subject, property, ["value", []]]];
    return [...items, ["not", [["property", subject, property, this.newVariable(), items.length]]]];
  }

  private condition(node: ast.Expression, body: Body): Atom[] {
    if (node.kind === "binary" && (node.operator === "=" || node.operator === "IN")) {
      return this.comparison(node.left, node.operator, node.right, body);
    }
    if (node.kind === "function" && node.name === "CONTAINS") {
      return this.comparison(node.operands[1], "IN", node.operands[0], body);
    }
    const tested = node.kind === "unary" && node.operator === "NOT" ? node.operand : node;
    if (tested.kind === "subquery" && tested.form === "exists") {
      const none: Atom = ["not", this.body(subqueryOf(tested, this.program).body)];
      return [tested === node ? ["not", [none]] : none];
    }
    return [fitsFormula(node) ? ["test", this.formula(node, body)] : this.unknown(node, body)];
  }

  /** Dot-paths become properties here, since such a comparison can be a link of a path. */
  private comparison(left: ast.Expression, operator: "=" | "IN", right: ast.Expression, body: Body): Atom[] {
    const [term, ...toLeft] = this.valueOf(left, body);
    const [value, ...toRight] = this.valueOf(right, body);
    const last = toRight.at(-1);
    if (operator === "IN" && last?.[0] === "property") {
      return [...toLeft, ...toRight.slice(0, -1), ["property", last[1], last[2], term, "element"]];
    }
    return [...toLeft, ...toRight, [operator === "=" ? "equals" : "in", term, value]];
  }

  /** Any expression as a term, and the atoms that bind it. */
  private valueOf(node: ast.Expression, body: Body): [Term, ...Atom[]] {
    const [term, ...steps] = this.termWithSteps(node);
    if (term !== undefined) return [term, ...steps];
    const variable = this.newVariable();
    return [
      variable,
      fitsFormula(node) ? ["equals", variable, this.formula(node, body)] : this.unknown(node, body, variable),
    ];
  }

  private unknown(root: ast.Expression, body: Body, ...others: string[]): Atom {
    const names = new Set(others);
    for (const node of nodesOf(root)) {
      if (node.kind === "variable" && boundBy(body).has(node.name)) names.add(node.name);
      if (node.kind === "subquery") for (const name of subqueryOf(node, this.program).shared) names.add(name);
      const subject = node.kind === "similar" ? this.program.similarities.get(node)?.subject : undefined;
      if (subject?.kind === "variable") names.add(subject.name);
    }
    return ["unknown", ...names];
  }

  private formula(root: ast.Expression, body: Body): Formula {
    return fold<Formula>(root, (node, operands) => {
      switch (node.kind) {
        case "variable":
        case "parameter":
        case "literal":
          return this.term(node);
        case "bare":
          return ["value", node.text];
        case "path":
          return node.steps.reduce((from, step): Formula => ["step", from, propertyName(step)], operands[0]);
        case "object":
          return ["object", node.keys.map(({ text }) => text), operands];
        case "exists":
          return node.operand.kind === "variable"
            ? ["value", boundBy(body).has(node.operand.name)]
            : apply("EXISTS", operands);
        case "unary":
        case "binary":
          return apply(node.operator, operands);
        case "function":
          return apply(node.name, operands);
        default:
          return apply(node.kind === "index" ? "[]" : node.kind, operands);
      }
    });
  }
}

/** `positionOf` finds the atom of a relation pattern, a `p+` or a `p*` in the query's body. */
export function outlineRules(program: Program): {
  rules: RuleOutline;
  positionOf(origin: Pattern | ast.Target): number;
} {
  const outliner = new Outliner(program);
  const body = outliner.body(program.query.body);
  const columns = program.query.columns.map(({ value }) => outliner.termWithSteps(value));
  const { relations, origins } = outliner;
  return {
    rules: { body, columns, ...(relations.length > 0 && { relations }) },
    positionOf: (origin) => body.indexOf(origins.get(origin) ?? ["unknown"]),
  };
}
