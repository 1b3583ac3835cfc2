import * as abi from "../../runtime/abi-2.js";
import type { Span } from "../../runtime/errors.js";
import { memo } from "../../runtime/memo.js";
import type { SubqueryCall } from "../ir/expressions.js";
import type { Step } from "../ir/plan.js";
import * as js from "../js/nodes.js";
import { Scope } from "../js/scope.js";
import { constant, declare } from "../js/statements.js";

type AbiName = keyof typeof abi;

/** A set of tuples at run time. Relations are read back; the other sets only number their keys. */
export class TupleSet {
  constructor(
    readonly name: js.Name,
    private readonly arity: number,
    /** The numbers that a tuple takes in the log. */
    readonly width: number,
  ) {}

  get size(): js.Expression {
    return js.member(this.name, "size");
  }

  /** A column of the tuple at a position. Inserting may replace the log, so it is fetched each time. */
  at(position: js.Expression, column: number): js.Expression {
    const start = this.width === 1 ? position : js.binary(js.number(this.width), "*", position);
    return js.index(js.member(this.name, "log"), column === 0 ? start : js.binary(start, "+", js.number(column)));
  }

  add(ids: readonly js.Expression[]): js.Expression {
    return this.arity > 3
      ? js.method(this.name, "addWide", js.array(ids))
      : js.method(this.name, "add", ...this.padded(ids));
  }

  has(ids: readonly js.Expression[]): js.Expression {
    return this.arity > 3
      ? js.method(this.name, "hasWide", js.array(ids))
      : js.method(this.name, "has", ...this.padded(ids));
  }

  /** Adds a tuple to a set that numbers them, and tells whether it is new. */
  addsNew(ids: readonly js.Expression[]): js.Expression {
    return js.binary(this.size, "===", this.add(ids));
  }

  private padded(ids: readonly js.Expression[]): js.Expression[] {
    return Array.from({ length: this.width }, (_, i) => ids[i] ?? js.number(0));
  }
}

/** The best values of one relation of a recursion through `MIN` or `MAX`, whose relations all share one table. */
interface BestValues {
  readonly table: js.Name;
  /** The table's key for a position among the relation's keys, and the way back. */
  keyAt(position: js.Expression): js.Expression;
  positionOf(key: js.Expression): js.Expression;
}

/** A function that some expression calls, and that is yet to be written. */
export interface SubqueryUse {
  readonly name: js.Name;
  readonly call: SubqueryCall;
  /** Whether its values go straight into a row, and so must be copies. */
  readonly isForRow: boolean;
  readonly layer: js.Name;
}

/** What all the functions of one module share: imports, parameters, relations and other scratch tables. */
export class Unit {
  readonly scope = new Scope();
  readonly imports = new Map<AbiName, js.Name>();
  /** The module's own declarations, which all layers share. */
  readonly topLevel: js.Statement[] = [];
  /** Run once for each layer, before its columns are taken. */
  readonly declarations: js.Statement[] = [];
  private readonly abiNames = new Map(Object.keys(abi).map((name) => [name, this.scope.name(name)]));
  readonly layer = this.scope.name("layer");
  readonly run = this.scope.name("run");
  private readonly scratchName = this.scope.name("scratch");
  usesScratch = false;
  /** The steps that count their matches, in the order of their counters, if the module is to be profiled. */
  readonly tallied: Step[] = [];
  readonly tallies: js.Name | undefined;
  private readonly variables = new Map<string, js.Name>();
  private readonly relations = new Map<string, TupleSet>();
  private readonly lookups = new Map<string, js.Name>();
  private readonly best = new Map<string, BestValues>();
  readonly subqueries = new Map<string, SubqueryUse>();
  /** Whether a subquery's function is being written. */
  isInSubquery = false;

  /** If the plan `computes`, variables may hold values that the layer lacks. */
  constructor(
    isProfiled: boolean,
    readonly computes: boolean,
  ) {
    this.tallies = isProfiled ? this.scope.name("tallies") : undefined;
  }

  get scratch(): js.Name {
    if (!this.usesScratch) this.declarations.push(constant(this.scratchName, js.construct(this.abi("Scratch"))));
    this.usesScratch = true;
    return this.scratchName;
  }

  abi(name: AbiName): js.Name {
    return memo(this.imports, name, () => this.abiNames.get(name) ?? js.nothing);
  }

  call(name: AbiName, ...args: js.Expression[]): js.Expression {
    return js.call(this.abi(name), ...args);
  }

  /** A span as the runtime's operators take it. */
  place(at: Span): js.Expression {
    return js.from(js.string(`${at[0]}:${at[1]}-${at[2]}:${at[3]}`), at);
  }

  parameter(name: string): js.Name {
    return this.variable(`$${name}`);
  }

  ranking(search: number): js.Name {
    return this.variable(`ranking ${search}`);
  }

  /** How many of its trigger's tuples a variant has taken up. */
  seen(variant: number): js.Name {
    return this.variable(`seen ${variant}`);
  }

  /** A table that numbers the computed keys of groups and of `DISTINCT`. */
  get valueTable(): js.Name {
    return memo(this.variables, "value table", () => this.reusable("values", js.construct(this.abi("ValueTable"))));
  }

  subquery(call: SubqueryCall, isForRow: boolean, layer: js.Name): js.Name {
    const key = [call.name, call.isCached, call.givesIds, isForRow, layer.name].join();
    return memo(this.subqueries, key, () => ({ name: this.scope.name("subquery"), call, isForRow, layer })).name;
  }

  /** If it `isOnlyLog`, nothing adds a tuple twice or asks whether one is there. */
  declareRelation(name: string, arity: number, isOnlyLog = false): TupleSet {
    const log = isOnlyLog && arity > 1 && js.construct(this.abi("TupleLog"), this.scratch, js.number(arity));
    const made = log || (arity === 2 ? js.construct(this.abi("PairSet"), this.scratch) : this.numbering(arity));
    const table = this.table(name, js.method(this.scratch, "relation", made));
    return this.register(name, new TupleSet(table, arity, Math.max(arity, 1)));
  }

  /** Until it is declared as a relation, the name stands for the keys of a recursion through `MIN` or `MAX`. */
  declareKeys(name: string, arity: number, best: BestValues): TupleSet {
    const width = arity <= 1 ? 1 : Math.max(arity, 3);
    this.best.set(name, best);
    return this.register(name, new TupleSet(this.reusable(`${name} keys`, this.numbering(width)), arity, width));
  }

  bestValues(name: string): BestValues {
    const best = this.best.get(name);
    if (best === undefined) throw new Error(`${name} is no recursion through MIN or MAX.`);
    return best;
  }

  relation(name: string): TupleSet {
    const relation = this.relations.get(name);
    if (relation === undefined) throw new Error(`The plan reads ${name} before deriving it.`);
    return relation;
  }

  lookup(relation: string, key: readonly number[]): js.Name {
    return memo(this.lookups, `${this.relation(relation).name.name} ${key}`, () => {
      const made = js.construct(this.abi("Lookup"), this.scratch, this.relation(relation).name, js.data(key));
      return this.reusable(`${relation} by ${key.join("")}`, made);
    });
  }

  /** A set that gives each key a number, from 0. */
  keys(hint: string, arity: number): TupleSet {
    const isNarrow = arity === 2 || arity === 3;
    const made = isNarrow ? js.construct(this.abi("KeyTable"), this.scratch) : this.numbering(arity);
    const width = isNarrow ? 3 : Math.max(arity, 1);
    return new TupleSet(this.reusable(hint, made), arity, width);
  }

  /** Declares a table that is emptied after each run. */
  reusable(hint: string, made: js.Expression): js.Name {
    return this.table(hint, this.kept(made));
  }

  /** Declares an array that is emptied after each run. */
  list(hint: string): js.Name {
    return this.table(hint, js.method(this.scratch, "list"));
  }

  private register(name: string, relation: TupleSet): TupleSet {
    this.relations.set(name, relation);
    return relation;
  }

  private numbering(arity: number): js.Expression {
    if (arity <= 1) return js.construct(this.abi("IdTable"), this.scratch);
    return js.construct(this.abi("TupleTable"), this.scratch, js.number(arity));
  }

  /** Has the table emptied after each run. */
  kept(table: js.Expression): js.Expression {
    return js.method(this.scratch, "keep", table);
  }

  private table(hint: string, value: js.Expression): js.Name {
    const name = this.scope.name(hint);
    this.declarations.push(constant(name, value));
    return name;
  }

  /** A variable that each run sets anew. */
  private variable(hint: string): js.Name {
    return memo(this.variables, hint, () => {
      const name = this.scope.name(hint);
      this.declarations.push(declare("let", [name]));
      return name;
    });
  }
}
