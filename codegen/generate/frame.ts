import { memo } from "../../runtime/memo.js";
import { type Column, type Source, sourceKey, type Term, type Variable } from "../ir/data.js";
import type { Path } from "../ir/expressions.js";
import * as js from "../js/nodes.js";
import { Scope } from "../js/scope.js";
import { constant, declare } from "../js/statements.js";
import { type Form, type Linkage, type SlotNames, slotOwner } from "./linkage.js";
import type { Unit } from "./unit.js";

const LONGEST_NESTED_PATH = 16;

/** How often the code being written runs for each call: once, for the few matches of one key, or for much of a class. */
export type Frequency = "once" | "few" | "many";

/** The slot of an id. */
export function slotOf(id: js.Name, { slots, first, span }: SlotNames): js.Expression {
  const offset = js.binary(id, "-", first);
  const isInWindow = js.binary(js.binary(offset, ">>>", js.number(0)), "<", span);
  return js.conditional(isInWindow, offset, js.method(slots, "find", id));
}

/**
 * The locals of one run of loops: the variables' ids, and what it fetches before it starts. Code that runs many times
 * reads columns' arrays. Other code calls their methods, so that a look-up builds, copies and reads no whole column.
 */
export class Frame {
  readonly unit: Unit;
  readonly scope: Scope;
  readonly prologue: js.Statement[] = [];
  frequency: Frequency = "once";
  /** Set unless another join may be picked in its place, or it is a subquery's, which may never be called. */
  isSureToRun = false;
  /** The current group's results. */
  readonly aggregates: js.Expression[] = [];
  /** The variables that join nothing, and so have a value and no id. */
  readonly held = new Map<string, js.Name>();
  /** For some variables, a list of ids that is known to hold theirs. */
  readonly origins = new Map<js.Name, js.Expression>();
  private readonly variables = new Map<string, js.Name>();
  /** The declarations of variables to which their slots can be added. */
  private readonly declarations = new Map<js.Name, ReturnType<typeof declare>>();
  private readonly slots = new Map<string, js.Name>();
  private readonly locals = new Map<string, js.Name>();

  constructor(
    readonly linkage: Linkage,
    outer: Scope,
  ) {
    this.unit = linkage.unit;
    this.scope = new Scope(outer);
  }

  /** That of a loop over tuples or rows. After a `FIBER` they are few, since each has cost a call. */
  get loopFrequency(): Frequency {
    return this.linkage.layer === this.unit.layer ? "many" : "few";
  }

  /** `isFew` says that the variable has few values for each binding so far. */
  bind({ name }: Variable, isFew = this.loopFrequency === "few"): js.Name {
    const local = this.scope.name(name);
    this.variables.set(name, local);
    if (!isFew) this.frequency = "many";
    else if (this.frequency === "once") this.frequency = "few";
    return local;
  }

  /** Binds a variable and declares it. Its slots are then worked out once, beside it. */
  declare(variable: Variable, id: js.Expression, frequency = this.frequency): js.Statement {
    const local = this.bind(variable);
    const declaration = declare("const", [local, id]);
    this.declarations.set(local, declaration);
    this.frequency = frequency;
    return declaration;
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

  /** Where the source's arrays hold what they say of a node. */
  slot(source: Source, node: js.Expression): js.Expression {
    const names = this.linkage.slots(source);
    if (node.type !== "Identifier") return js.method(names.slots, "of", node);
    const declaration = this.declarations.get(node);
    if (declaration === undefined) return slotOf(node, names);
    return memo(this.slots, `${node.name} ${sourceKey(slotOwner(source))}`, () => {
      const slot = this.scope.name(node.name, "slot");
      declaration.declarations.push(...declare("const", [slot, slotOf(node, names)]).declarations);
      return slot;
    });
  }

  private cell(column: Column, node: js.Expression, form: Exclude<Form, "has"> | "values"): js.Expression {
    const { linkage } = this;
    if (form === "values") return this.valueIn(column, node, "value");
    if (this.frequency === "many") return js.index(linkage.array(column, form), this.slot(column, node));
    if (form === "ids") return js.method(linkage.numbered(column), "id", node);
    return this.unit.call("toNumber", this.cell(column, node, "values"));
  }

  /** Uses the node's slot only if it is known, or is that of its class. Working out another could build the column. */
  private valueIn(column: Column, node: js.Expression, method: "value" | "take"): js.Expression {
    const source = this.linkage.source(column);
    const isForManyRows = this.frequency === "many" && method === "take";
    const isDeclared = node.type === "Identifier" && this.declarations.has(node);
    if (isForManyRows && isDeclared && column.table.class) this.slot(column, node);
    const slot = isDeclared && this.slots.get(`${node.name} ${sourceKey(slotOwner(column))}`);
    if (!slot) return js.method(source, method, node);
    const call = js.method(source, method, node, slot);
    if (!isForManyRows) return call;
    // V8 inlines only so many calls, and one that is left keeps it from overlapping the cache misses.
    const hint = source.name.replace(/Column\d*$/, " values");
    const values = this.local(`values ${source.name}`, hint, () => js.member(source, "flatValues"));
    return js.logical(js.index(values, slot), "??", call);
  }

  private contains(source: Source, node: js.Expression): js.Expression {
    const { linkage } = this;
    if (this.frequency !== "many") return js.method(linkage.source(source), "contains", node);
    return js.binary(js.index(linkage.array(source, "has"), this.slot(source, node)), "===", js.number(1));
  }

  /** The node that holds a path's last property. */
  private holder({ from, columns }: Path): js.Expression {
    const steps = columns.slice(0, -1);
    if (steps.length <= LONGEST_NESTED_PATH)
      return steps.reduce<js.Expression>((node, step) => this.cell(step, node, "ids"), this.id(from));
    const names = steps.map((step) => this.linkage.numbered(step));
    const all = this.local(`path ${names.map(({ name }) => name)}`, "path", () => js.array(names));
    return this.unit.call("follow", this.id(from), all);
  }

  /** A path's end: its value, its id or 0, or its number or NaN. */
  read(path: Path, form: Exclude<Form, "has"> | "values"): js.Expression {
    return this.cell(path.columns[path.columns.length - 1], this.holder(path), form);
  }

  /** A variable's value, which must not be changed or put in a row. */
  value(variable: Variable): js.Expression {
    return this.held.get(variable.name) ?? js.method(this.linkage.dictionary, "value", this.id(variable));
  }

  /** A variable's or a path's value for a row: it shares no array or object with the layer. */
  take(from: Variable | Path): js.Expression {
    if (from.kind === "path") return this.valueIn(from.columns[from.columns.length - 1], this.holder(from), "take");
    const { dictionary, layer } = this.linkage;
    const id = this.id(from);
    const call = js.method(dictionary, "take", id);
    if (this.frequency !== "many") return call;
    return js.logical(
      js.index(
        this.local("iris", "iris", () => js.member(layer, "iris")),
        id,
      ),
      "??",
      call,
    );
  }

  /** What `take` asks for the value, and the id that it gives. */
  takenFrom(from: Variable | Path): { source: js.Name; id: js.Expression } {
    return from.kind === "path"
      ? { source: this.linkage.source(from.columns[from.columns.length - 1]), id: this.holder(from) }
      : { source: this.linkage.dictionary, id: this.id(from) };
  }

  /** Whether the path has a value. */
  exists(path: Path): js.Expression {
    return this.contains(path.columns[path.columns.length - 1], this.holder(path));
  }

  /** Whether the subject is in the table, or has the column's property. */
  has(source: Source, subject: Term): js.Expression {
    const id = this.id(subject);
    const origin = this.frequency === "many" && this.origins.get(id);
    if (!origin) return this.contains(source, id);
    // The columns that all members of a class have share one list of subjects.
    const isSame = js.binary(origin, "===", js.member(this.linkage.source(source), "subjects"));
    return js.logical(this.linkage.onceForLayer("isComplete", isSame), "||", this.contains(source, id));
  }

  /** Writes loops that later code is outside of. */
  nested(write: () => void): void {
    const { frequency } = this;
    write();
    this.frequency = frequency;
  }
}
