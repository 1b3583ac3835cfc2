import type { Span } from "../../runtime/errors.js";
import type { Report } from "../../runtime/link/linker.js";
import type * as ast from "../syntax/ast.js";
import { conjunctsOf, fold } from "../syntax/walk.js";
import { boundBy, type Extremum, patternsIn, type Relation, type RelationPattern, type Rule } from "./checked.js";
import { sharedBy, targetsOf } from "./variables.js";

// Checks that a recursion through `MIN` or `MAX` is monotone. docs/language.md defines "running", "rising" and "free".

/**
 * How an expression depends on the running variables: not at all, monotonically, or else the variable that breaks
 * monotonicity.
 */
type Growth = "free" | "rising" | ast.Variable;

/** For each aggregate, the operators allowed in a bound, `rising op free`. */
const BOUNDS: Record<Extremum["name"], readonly string[]> = { MIN: ["<", "<="], MAX: [">", ">="] };

/** Checks one rule of a recursion through `MIN` or `MAX`. */
class RuleCheck {
  /** Whether the rule has a bound, or a rising expression that is more than a variable. */
  needsNumbers = false;
  /** The running variables, with the place that binds each. */
  private readonly running = new Map<string, ast.Variable>();

  constructor(
    private readonly rule: Rule,
    private readonly cycle: ReadonlyMap<string, Relation>,
    private readonly aggregate: Extremum["name"],
    private readonly report: Report,
  ) {}

  run(): void {
    const { head, body } = this.rule;
    const patterns = patternsIn(body);
    for (const pattern of patterns) if (pattern.kind === "relation") this.startFrom(pattern);
    this.spreadThroughDefinitions();
    for (const pattern of patterns) {
      for (const term of [...pattern.terms, ...targetsOf(pattern)]) {
        if (term.kind !== "variable" || (this.running.get(term.name) ?? term) === term) continue;
        this.misuse(term, "so no other pattern can match it");
      }
      if (pattern.kind !== "definition") continue;
      if (pattern.operator === "=") this.mayRise(pattern.value);
      else this.mustBeFree(pattern.value, "so `IN` cannot read it");
    }
    for (const argument of head) {
      if (argument.kind === "aggregate") this.mayRise(argument.operand);
      else this.mustBeFree(argument, "so it cannot be part of the key");
    }
    for (const condition of body.where.flatMap(conjunctsOf)) this.checkCondition(condition);
  }

  private startFrom({ relation: name, terms, entries, at }: RelationPattern): void {
    const relation = this.cycle.get(name);
    if (relation === undefined) return;
    const [{ column }] = relation.aggregates;
    const term = terms[column];
    const subject = `Inside its recursion through \`${this.aggregate}\`, \`${name}\``;
    if (terms.length !== relation.arity) {
      this.error(`${subject} must be given every column.`, at, "Give each column a variable.");
    } else if (term.kind !== "variable") {
      this.error(`${subject} must have a variable in the aggregate's column.`, term.at);
    } else if (!this.running.has(term.name)) this.running.set(term.name, term);
    if (column === 0 && entries.length > 0) {
      this.error(`${subject} cannot have braces, which would read the aggregate's column.`, at, "Put the key first.");
    }
  }

  private spreadThroughDefinitions(): void {
    const definitions = patternsIn(this.rule.body).filter((pattern) => pattern.kind === "definition");
    for (let changed = true; changed; ) {
      changed = false;
      for (const { operator, terms, reads } of definitions) {
        const [left] = terms;
        if (operator !== "=" || this.running.has(left.name) || !reads.some((name) => this.running.has(name))) continue;
        this.running.set(left.name, left);
        changed = true;
      }
    }
  }

  private checkCondition(condition: ast.Expression): void {
    const operators = BOUNDS[this.aggregate];
    if (condition.kind === "binary" && /^[<>]=?$/.test(condition.operator)) {
      const { operator, left, right } = condition;
      const [bounded, limit] = operators.includes(operator) ? [left, right] : [right, left];
      if (this.growthOf(bounded) === "rising" && this.growthOf(limit) === "free") {
        this.needsNumbers = true;
        return;
      }
    }
    this.mustBeFree(condition, `so WHERE can only bound it, as in \`?v ${operators[0]} 100\``);
  }

  private mayRise(expression: ast.Expression): void {
    const growth = this.growthOf(expression);
    if (growth === "rising") this.needsNumbers ||= expression.kind !== "variable";
    else if (growth !== "free")
      this.misuse(growth, "so it can stand only under `+`, `LEAST`, `GREATEST` or left of `-`");
  }

  private mustBeFree(expression: ast.Expression, consequence: string): void {
    const variable = fold<ast.Variable | undefined>(
      expression,
      (node, operands) => this.runningAt(node) ?? operands.find(Boolean),
    );
    if (variable) this.misuse(variable, consequence);
  }

  private growthOf(expression: ast.Expression): Growth {
    type Part = { readonly variable: ast.Variable; readonly rises: boolean } | undefined;
    const whole = fold<Part>(expression, (node, operands) => {
      const own = this.runningAt(node);
      if (own) return { variable: own, rises: node.kind === "variable" };
      const wrong = operands.find((part, i) => part && !(part.rises && risesWith(node, i)));
      return wrong ? { variable: wrong.variable, rises: false } : operands.find(Boolean);
    });
    if (whole === undefined) return "free";
    return whole.rises ? "rising" : whole.variable;
  }

  /** The running variable that a node is, or that a subquery shares. */
  private runningAt(node: ast.Expression): ast.Variable | undefined {
    const read = node.kind === "subquery" ? sharedBy(node, boundBy(this.rule.body)) : [];
    return (node.kind === "variable" ? [node] : read).find(({ name }) => this.running.has(name));
  }

  private misuse({ name, at }: ast.Variable, consequence: string): void {
    this.error(`\`?${name}\` is still improving in this recursion through \`${this.aggregate}\`, ${consequence}.`, at);
  }

  private error(message: string, at: Span, help?: string): void {
    this.report.error("non_monotone_recursion", message, at, help);
  }
}

/** Whether the node's value never falls when that of the operand at `index` rises. */
function risesWith(node: ast.Expression, index: number): boolean {
  if (node.kind === "function") return node.name === "LEAST" || node.name === "GREATEST";
  return node.kind === "binary" && (node.operator === "+" || (node.operator === "-" && index === 0));
}

/** Checks a cycle of relations that each have one aggregate, which is `name`. */
export function checkMonotone(relations: readonly Relation[], name: Extremum["name"], report: Report): Extremum {
  const cycle = new Map(relations.map((relation) => [relation.name, relation]));
  const checks = relations.flatMap(({ rules }) => rules.map((rule) => new RuleCheck(rule, cycle, name, report)));
  for (const check of checks) check.run();
  return { name, numbersOnly: checks.some(({ needsNumbers }) => needsNumbers) };
}
