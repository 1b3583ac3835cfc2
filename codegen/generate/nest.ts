import * as js from "../js/nodes.js";
import type { Scope } from "../js/scope.js";
import { block, declare, forLoop, jump, labelled, when } from "../js/statements.js";

/** A loop or a block that code inside can leave. It gets a label only if one is needed. */
class Exit {
  private label: js.Name | undefined;
  private readonly position: number;

  /** Adds `statement` to `parent`. */
  constructor(
    private readonly parent: js.Statement[],
    statement: js.Statement,
    private readonly scope: Scope,
    private readonly hint: string,
  ) {
    this.position = parent.push(statement) - 1;
  }

  jump(kind: "break" | "continue"): js.Statement {
    if (this.label === undefined) {
      this.label = this.scope.name(this.hint);
      this.parent[this.position] = labelled(this.label, this.parent[this.position]);
    }
    return jump(kind, this.label);
  }
}

/** Builds nested loops from the outside in. Statements go to the innermost. */
export class Nest {
  /** How many bindings the current one stands for, if a part of the join has only been counted. */
  weight: js.Expression | undefined;
  /** Whether the outermost loop runs in the order of the first sort key, if it may. */
  isOrdered: js.Expression | undefined;
  /** If rows are sorted, how many of them are kept. */
  wanted: js.Expression | undefined;
  private body: js.Statement[] = [];
  private readonly whole: Exit;
  private innermost: Exit | undefined;

  /** Adds a block to `parent`, and builds inside it. */
  constructor(
    parent: js.Statement[],
    private readonly scope: Scope,
    /** What makes every loop look at the clock now and then. */
    private readonly tick: () => js.Statement,
    hint = "search",
  ) {
    this.whole = new Exit(parent, block(this.body), scope, hint);
  }

  get isInLoop(): boolean {
    return this.innermost !== undefined;
  }

  add(...statements: js.Statement[]): void {
    this.body.push(...statements);
  }

  /** A nest inside this one. When it is left, this one goes on. */
  inner(hint?: string, parent = this.body): Nest {
    return new Nest(parent, this.scope, this.tick, hint);
  }

  /** Makes the current binding stand for `count` times as many. */
  multiply(count: js.Expression): void {
    const weight = this.scope.name("weight");
    this.add(declare("const", [weight, this.weight ? js.binary(this.weight, "*", count) : count]));
    this.weight = weight;
  }

  /** Gives up the current binding. From within an inner nest, that takes a label. */
  skip(fromWithin = false): js.Statement {
    if (this.innermost === undefined) return this.leave();
    return fromWithin ? this.innermost.jump("continue") : jump("continue");
  }

  skipIf(condition: js.Expression): void {
    this.add(when(condition, [this.skip()]));
  }

  /** Gives up all bindings that are left. */
  leave(): js.Statement {
    return this.whole.jump("break");
  }

  loop(around: (body: js.Statement[]) => js.Statement): void {
    const body = [this.tick()];
    this.innermost = new Exit(this.body, around(body), this.scope, "next");
    this.body = body;
  }

  /** A loop from `start` up to `end`, which with `isLive` is read again at each turn. Returns its counter. */
  count(start: js.Expression, end: js.Expression, isLive = false, stride = 1): js.Name {
    const counter = this.scope.name("i");
    const last = isLive ? undefined : this.scope.name("end");
    const init = last ? declare("let", [counter, start], [last, end]) : declare("let", [counter, start]);
    const onward = stride === 1 ? js.update(counter, "++") : js.assign(counter, js.number(stride), "+=");
    this.loop((body) => forLoop(init, js.binary(counter, "<", last ?? end), onward, body));
    return counter;
  }
}
