import type * as ast from "../syntax/ast.js";
import { fold } from "../syntax/walk.js";
import { Identities } from "./identity.js";
import type { Scope } from "./scope.js";
import { sharedBy } from "./variables.js";

interface Part {
  readonly identity: number;
  /** The first part that has no single value for a group. */
  readonly offender?: ast.Expression;
}

/** Checks that the expressions of a grouped query have one value for each group. */
export class GroupingCheck {
  private readonly identities = new Identities();
  private readonly keys: ReadonlySet<number>;

  constructor(
    groupBy: readonly ast.Expression[],
    private readonly scope: Scope,
  ) {
    this.keys = new Set(groupBy.map((key) => this.identities.of(key)));
  }

  /** Reports the first part that can vary within a group. An unbound variable has its own error, so it is left out. */
  check(expression: ast.Expression): void {
    const { offender } = fold<Part>(expression, (node, operands) => {
      const numbers = operands.map((operand) => operand.identity);
      const identity = this.identities.knownNode(node, numbers);
      return { identity, offender: this.keys.has(identity) ? undefined : this.offenderIn(node, operands) };
    });
    if (offender === undefined) return;
    const { report } = this.scope;
    const shared = offender.kind === "subquery" ? this.sharedNonKey(offender) : undefined;
    const message = shared
      ? `This subquery shares \`?${shared.name}\`, which is no GROUP BY key.`
      : "This is neither a GROUP BY key nor an aggregate.";
    const help =
      shared && "Add the variable to `GROUP BY`, or rename it in the subquery if it is not meant to be shared.";
    report.error("aggregate_without_group_by", message, offender.at, help);
  }

  private offenderIn(node: ast.Expression, operands: readonly Part[]): ast.Expression | undefined {
    const first = operands.find(({ offender }) => offender)?.offender;
    switch (node.kind) {
      case "aggregate":
        return undefined;
      case "variable":
        return this.isConstantInGroup(node) ? undefined : node;
      case "subquery":
        return this.sharedNonKey(node) && node;
      case "path":
        return first && !this.startsWithKey(node, operands[0].identity) ? node : undefined;
      case "similar": {
        const subject = this.scope.origins.get(node.left.name)?.subject;
        return first || (subject?.kind === "variable" && !this.isConstantInGroup(subject)) ? node : undefined;
      }
      default:
        return first;
    }
  }

  private isConstantInGroup(variable: ast.Variable): boolean {
    const { bound, shared } = this.scope;
    return !bound.has(variable.name) || shared.has(variable.name) || this.keys.has(this.identities.known(variable));
  }

  private sharedNonKey(subquery: ast.Subquery): ast.Variable | undefined {
    return sharedBy(subquery, this.scope.positive).find((variable) => !this.isConstantInGroup(variable));
  }

  private startsWithKey({ steps }: ast.Path, start: number): boolean {
    let identity = start;
    for (const step of steps) {
      identity = this.identities.knownStep(identity, step);
      if (this.keys.has(identity)) return true;
    }
    return false;
  }
}
