// Rules, stratum by stratum. A recursion is semi-naive: each round joins the last round's new tuples, its delta, with
// all tuples. It keeps the candidates that are new or, for MIN and MAX, better.

import { arityOf, type Extremum, type Insert } from "../../../codegen/ir/plan.js";
import type { Span } from "../../../runtime/errors.js";
import type { Dependencies } from "../../plan/dependencies.js";
import type { Atom, Rule } from "../../plan/logic.js";
import { all, bytes, EMPTY, FALSE, not, or, type Text, TRUE } from "../sql/expressions.js";
import * as fn from "../sql/functions.js";
import { type Aggregation, aggregations, type ScratchTable } from "../sql/statements.js";
import { Aggregator } from "./aggregates.js";
import type { Context } from "./body.js";
import { conjunction } from "./conjunction.js";
import { translate } from "./expressions.js";
import {
  type Flow,
  filtered,
  fromTable,
  isPartitionedBy,
  itemFor,
  type Size,
  selectFrom,
  shuffled,
  UNIT,
} from "./flows.js";
import { type Groups, grouped, stateOf } from "./groups.js";
import { antiJoin, leftJoin, matching } from "./joins.js";
import { fromBytes } from "./outcomes.js";

interface Tuples {
  readonly flow: Flow;
  readonly columns: readonly Text[];
}

interface Relation {
  readonly head: Insert;
  /** The number of columns that pick a tuple's shard. They come first. */
  readonly keys: number;
  /** The tuples that the rules derive, repeats included, each on the shard that derived it. */
  readonly candidates: ScratchTable;
  total: ScratchTable;
  /** Set while its fixpoint is being translated. */
  delta?: ScratchTable;
  /** Whether `total` is spread by the hash of the keys. */
  isSharded: boolean;
  /** An estimate. */
  rows: number;
}

/** A recursive relation is estimated to be this many times larger than its base case. */
const GROWTH = 10;

export class Relations {
  private readonly relations = new Map<string, Relation>();

  constructor(
    private readonly dependencies: Dependencies,
    private readonly context: Context,
    private readonly originOf: (relation: string) => Span,
  ) {}

  read(name: string, isDelta: boolean): Tuples | undefined {
    const relation = this.relations.get(name);
    return relation && this.tuples(isDelta && relation.delta ? relation.delta : relation.total, relation);
  }

  translate(): void {
    const { dependencies } = this;
    const { script } = this.context;
    for (const component of dependencies.components) {
      const names = component.filter((name) => dependencies.rulesOf(name).length > 0);
      if (names.length === 0) continue;
      const members = names.map((name) => this.declare(name));
      const rules = names.flatMap((name) => dependencies.rulesOf(name));
      const recursiveIn = ({ atoms }: Rule): Atom[] =>
        atoms.filter((atom) => atom.kind === "relation" && component.includes(atom.relation));
      for (const rule of rules) if (recursiveIn(rule).length === 0) this.derive(rule);
      if (!dependencies.isRecursive(names[0])) {
        this.computeOnce(members[0]);
        script.add({ kind: "count", relation: names[0], table: members[0].total });
        continue;
      }
      const rows = GROWTH * members.reduce((sum, member) => sum + member.rows, 1);
      const deltas = members.map((member) => {
        member.rows = rows;
        member.delta = script.table(member.total.columns);
        return member.delta;
      });
      const merge = script.repeated(() => {
        for (const [i, member] of members.entries()) this.merge(member, deltas[i]);
      });
      const derive = script.repeated(() => {
        for (const { candidates } of members) script.add({ kind: "truncate", table: candidates });
        for (const rule of rules) for (const atom of recursiveIn(rule)) this.derive(rule, atom);
      });
      script.add({ kind: "fixpoint", relation: names[0], merge, deltas, derive });
      for (const member of members) this.endRecursion(member);
    }
  }

  private declare(name: string): Relation {
    const { script } = this.context;
    const [{ sink: head }] = this.dependencies.rulesOf(name);
    // A table needs a column, even for a relation that has none.
    const columns = Array.from({ length: Math.max(1, arityOf(head)) }, () => script.column("String"));
    const keys = head.aggregates ? head.terms.length : columns.length;
    const relation = {
      head,
      keys,
      candidates: script.table(columns),
      total: script.table(columns),
      isSharded: true,
      rows: 0,
    };
    this.relations.set(name, relation);
    return relation;
  }

  private tuples(table: ScratchTable, relation: Relation): Tuples {
    const { script, directory } = this.context;
    const items = table.columns.map((value) => ({ value, as: script.column("String") }));
    const columns = items.map(({ as }) => as);
    const isWhole = table === relation.total || relation.delta === undefined;
    const rows = isWhole ? Math.max(1, relation.rows) : 1;
    const size: Size = { rows, share: Math.min(1, rows / (directory.manifest.size || 1)), isGuess: true };
    const partition = table !== relation.candidates && relation.isSharded ? columns.slice(0, relation.keys) : undefined;
    return { flow: fromTable(table, items, { partition, size, varies: relation.delta !== undefined }), columns };
  }

  private insert(table: ScratchTable, { flow, columns }: Tuples): void {
    const { script } = this.context;
    const items = columns.map((value) => itemFor(value, script.column("String")));
    script.add({ kind: "insert", table, select: selectFrom(flow, items) });
  }

  private derive({ atoms, sink }: Rule, delta?: Atom): void {
    const { context } = this;
    const relation = this.relations.get(sink.relation);
    if (relation === undefined) return;
    context.script.at = this.originOf(sink.relation);
    const later = sink.aggregates?.map(({ operand }) => operand) ?? [];
    const body = conjunction(atoms, context, { later, delta });
    const terms = sink.terms.map((term) => body.valueOf(term));
    const operands = later.map((operand) => translate(operand, body));
    if (terms.includes(EMPTY)) body.keep(FALSE);
    if (sink.extremum) body.keep(sink.extremum.numbersOnly ? operands[0].is.number : operands[0].isPresent, 1);
    if (delta === undefined) relation.rows += body.flow.size.rows;
    const columns = [...terms, ...operands.map((operand) => operand.bytes)];
    this.insert(relation.candidates, { flow: body.flow, columns: columns.length > 0 ? columns : [bytes("T")] });
  }

  /** The candidates, each on the shard of its key. */
  private shuffledCandidates(relation: Relation): Tuples {
    const { flow, columns } = this.tuples(relation.candidates, relation);
    return { flow: shuffled(flow, columns.slice(0, relation.keys), this.context.script), columns };
  }

  private withoutRepeats({ flow, columns }: Tuples): Tuples {
    const groups = grouped(flow, columns, [], this.context.script);
    return { flow: groups.flow, columns: groups.keys };
  }

  /** Makes the tuples of a relation that is not recursive. */
  private computeOnce(relation: Relation): void {
    const { aggregates } = relation.head;
    if (aggregates === undefined) {
      this.insert(relation.total, this.withoutRepeats(this.shuffledCandidates(relation)));
      return;
    }
    const { flow, columns } = this.tuples(relation.candidates, relation);
    const keys = columns.slice(0, relation.keys);
    const aggregator = new Aggregator(this.context);
    const results = aggregates.map((each, i) => aggregator.aggregate(each, fromBytes(columns[keys.length + i])));
    const groups: Groups =
      keys.length > 0
        ? aggregator.group(flow, keys)
        : { flow: aggregator.groupInto({ flow: UNIT, keys }, flow, keys), keys };
    relation.isSharded = isPartitionedBy(groups.flow, groups.keys);
    this.insert(relation.total, {
      flow: filtered(groups.flow, all(results.map(({ isPresent }) => isPresent))),
      columns: [...groups.keys, ...results.map((result) => result.bytes)],
    });
  }

  private best({ flow, columns }: Tuples, { name }: Extremum): Groups & { readonly value: Text } {
    const { script } = this.context;
    const pick = (value: Text): Aggregation<"String"> =>
      name === "MIN" ? aggregations.minIf(value, TRUE) : aggregations.max(value);
    const state = stateOf(pick(columns[columns.length - 1]), pick, script);
    return { ...grouped(flow, columns.slice(0, -1), [state], script), value: state.result };
  }

  /** Computes the next delta from the candidates, and adds it to the total. */
  private merge(relation: Relation, delta: ScratchTable): void {
    const { script } = this.context;
    const { extremum } = relation.head;
    const [candidates, total] = [this.shuffledCandidates(relation), this.tuples(relation.total, relation)];
    const side = ({ flow, columns }: Tuples): Groups => ({ flow, keys: columns.slice(0, relation.keys) });
    const [known] = matching(side(total), side(candidates), script);
    // Both are as small as the candidates now, so the join needs no look-up of its own.
    const existing = { ...total, flow: { ...known, size: candidates.flow.size } };
    script.add({ kind: "truncate", table: delta });
    if (extremum === undefined) {
      this.insert(
        delta,
        this.withoutRepeats({ ...candidates, flow: antiJoin(side(candidates), side(existing), script) }),
      );
    } else {
      const [candidateBest, existingBest] = [this.best(candidates, extremum), this.best(existing, extremum)];
      const old = script.column("String");
      const flow = leftJoin(candidateBest, existingBest, [{ value: existingBest.value, as: old }], script);
      const isBetter = extremum.name === "MIN" ? fn.less(candidateBest.value, old) : fn.less(old, candidateBest.value);
      this.insert(delta, {
        flow: filtered(flow, or(not(fn.notEmpty(old)), isBetter)),
        columns: [...candidateBest.keys, candidateBest.value],
      });
    }
    this.insert(relation.total, this.tuples(delta, relation));
  }

  /** The rules of a cycle may read a key's earlier values, since they are monotone. Later readers get only the best. */
  private endRecursion(relation: Relation): void {
    relation.delta = undefined;
    const { extremum } = relation.head;
    if (extremum === undefined) return;
    const { flow, keys, value } = this.best(this.tuples(relation.total, relation), extremum);
    relation.total = this.context.script.table(relation.total.columns);
    this.insert(relation.total, { flow, columns: [...keys, value] });
  }
}
