import type { Join } from "../ir/plan.js";
import * as js from "../js/nodes.js";
import { Scope } from "../js/scope.js";
import { declare, evaluate, set, when } from "../js/statements.js";
import { pickJoin } from "./costs.js";
import { Frame } from "./frame.js";
import type { Linkage } from "./linkage.js";
import { Nest } from "./nest.js";
import { type Inputs, StepWriter } from "./steps.js";
import type { Unit } from "./unit.js";

/** Writes what happens to each binding, in the innermost loop so far. */
export type Consumer = (frame: Frame, nest: Nest) => void;

/** A join whose last statement is a loop of many turns. */
interface LongJoin {
  readonly statements: js.Statement[];
  /** How many statements of the function come before the one that holds it. */
  readonly position: number;
}

/** The statements of one generated function. */
export class Body {
  readonly unit: Unit;
  readonly scope: Scope;
  readonly statements: js.Statement[] = [];
  readonly longJoins: LongJoin[] = [];
  readonly fuel: js.Name;

  constructor(
    readonly linkage: Linkage,
    outer: Scope = linkage.scope,
  ) {
    this.unit = linkage.unit;
    this.scope = new Scope(outer);
    this.fuel = this.variable("let", "fuel", js.method(this.unit.run, "poll"));
  }

  add(...statements: js.Statement[]): void {
    this.statements.push(...statements);
  }

  addAll(statements: readonly js.Statement[]): void {
    for (const statement of statements) this.statements.push(statement);
  }

  variable(kind: "const" | "let", hint: string, value?: js.Expression): js.Name {
    const name = this.scope.name(hint);
    this.add(declare(kind, [name, value]));
    return name;
  }

  /** Counts a loop's turn, and now and then looks at the clock. */
  tick(): js.Statement {
    const isSpent = js.binary(js.update(this.fuel, "--", true), "<", js.number(0));
    return when(isSpent, [set(this.fuel, js.method(this.unit.run, "poll"))]);
  }

  /** A table that starts empty. A subquery's function runs many times in a run, and so must empty it itself. */
  emptied(table: js.Name): js.Name {
    if (this.unit.isInSubquery) this.add(evaluate(js.method(table, "clear")));
    return table;
  }

  /** The loops of whichever join is picked, not yet added. `guard` writes before the first of them. */
  join(joins: readonly Join[], inputs: Inputs, consume: Consumer, guard?: Consumer): js.Statement[] {
    const areLong: boolean[] = [];
    const branches = joins.map(({ steps }) =>
      this.loops((frame, nest) => {
        frame.isSureToRun = joins.length === 1 && !this.unit.isInSubquery;
        guard?.(frame, nest);
        new StepWriter(frame, inputs).write(steps, nest);
        areLong.push(frame.frequency === "many" && nest.isInLoop);
        consume(frame, nest);
      }),
    );
    const choice = joins.length > 1 ? this.variable("const", "picked", pickJoin(joins, this.linkage)) : js.nothing;
    for (const statements of branches.filter((_, i) => areLong[i]))
      this.longJoins.push({ statements, position: this.statements.length });
    return branches.reduceRight((rest, branch, i) => [when(js.binary(choice, "===", js.number(i)), branch, rest)]);
  }

  /** A run of loops with locals of its own, not yet added. */
  loops(write: Consumer): js.Statement[] {
    const frame = new Frame(this.linkage, this.scope);
    const made: js.Statement[] = [];
    write(frame, new Nest(made, frame.scope, () => this.tick()));
    const [nest] = made;
    return frame.prologue.concat(nest.type === "BlockStatement" ? nest.body : made);
  }
}
