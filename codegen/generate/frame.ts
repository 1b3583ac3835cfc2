import { memo } from "../../runtime/memo.js";
import type { Source, Term, Variable } from "../ir/data.js";
import type { Path } from "../ir/expressions.js";
import * as js from "../js/nodes.js";
import { Scope } from "../js/scope.js";
import { constant } from "../js/statements.js";
import type { Form, Linkage } from "./linkage.js";
import type { Unit } from "./unit.js";

const LONGEST_NESTED_PATH = 16;

const isSet = (flag: js.Expression): js.Expression => js.binary(flag, "===", js.number(1));

/** The locals of one run of loops: the variables' ids, and what it fetches before it starts. */
export class Frame {
  readonly unit: Unit;
  readonly scope: Scope;
  readonly prologue: js.Statement[] = [];
  /** The variables known to be below `nodeCount`, which index a column without a check. */
  private nodes = new Set<string>();
  /** The current group's results. */
  readonly aggregates: js.Expression[] = [];
  /** The variables that join nothing, and so have a value and no id. */
  readonly held = new Map<string, js.Name>();
  private readonly variables = new Map<string, js.Name>();
  private readonly locals = new Map<string, js.Name>();

  constructor(
    readonly linkage: Linkage,
    outer: Scope,
  ) {
    this.unit = linkage.unit;
    this.scope = new Scope(outer);
  }

  bind({ name }: Variable, isNode = false): js.Name {
    const local = this.scope.name(name);
    this.variables.set(name, local);
    if (isNode) this.nodes.add(name);
    return local;
  }

  /** A constant of the prologue. */
  local(key: string, hint: string, make: () => js.Expression): js.Name {
    return memo(this.locals, key, () => {
      const value = make();
      const name = this.scope.name(hint);
      this.prologue.push(constant(name, value));
      return name;
    });
  }

  id(term: Term): js.Name {
    const name = term.kind === "variable" ? this.variables.get(term.name) : this.linkage.id(term);
    if (name === undefined) throw new Error("The plan reads a variable before binding it.");
    return name;
  }

  isNode(term: Term): boolean {
    return term.kind === "variable" && this.nodes.has(term.name);
  }

  /** The term as an index into a column: 0, where everything is absent, if it is no node. */
  private node(term: Term): js.Expression {
    const id = this.id(term);
    return this.isNode(term) ? id : js.conditional(js.binary(id, "<", this.linkage.nodeCount), id, js.number(0));
  }

  /** The node that holds a path's last property. */
  private holder({ from, columns }: Path): js.Expression {
    const steps = columns.slice(0, -1).map((column) => this.linkage.array(column, "nodes"));
    if (steps.length <= LONGEST_NESTED_PATH)
      return steps.reduce<js.Expression>((node, step) => js.index(step, node), this.node(from));
    const all = this.local(`path ${steps.map(({ name }) => name)}`, "path", () => js.array(steps));
    return this.unit.call("follow", this.node(from), all);
  }

  /** A path's end, in one of its column's forms. */
  read(path: Path, form: Form): js.Expression {
    return js.index(this.linkage.array(path.columns[path.columns.length - 1], form), this.holder(path));
  }

  /** A variable's value, which must not be changed or put in a row. */
  value(variable: Variable): js.Expression {
    const { linkage } = this;
    const held = this.held.get(variable.name);
    if (held) return held;
    if (this.unit.computes) return js.method(linkage.dictionary, "value", this.id(variable));
    return js.index(linkage.values, this.id(variable));
  }

  /** A variable's or a path's value for a row: it shares no array or object with the layer. */
  take(from: Variable | Path): js.Expression {
    if (from.kind === "variable") return js.method(this.linkage.dictionary, "take", this.id(from));
    return js.method(this.linkage.source(from.columns[from.columns.length - 1]), "take", this.holder(from));
  }

  /** Whether the path has a value. */
  exists(path: Path): js.Expression {
    return isSet(this.read(path, "has"));
  }

  /** Whether the subject is in the table, or has the column's property. */
  has(source: Source, subject: Term): js.Expression {
    return isSet(js.index(this.linkage.array(source, "has"), this.node(subject)));
  }

  /** Records that, from here inwards, the term is one of the source's subjects. */
  prove(_source: Source, subject: Term): void {
    if (subject.kind === "variable") this.nodes.add(subject.name);
  }

  /** Writes loops that later code is outside of, and so forgets what they prove. */
  nested(write: () => void): void {
    const outer = this.nodes;
    this.nodes = new Set(outer);
    write();
    this.nodes = outer;
  }
}
