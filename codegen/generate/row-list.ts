import { memo } from "../../runtime/memo.js";
import { canBeAbsent } from "../ir/outcomes.js";
import type { Output } from "../ir/plan.js";
import * as js from "../js/nodes.js";
import { Scope } from "../js/scope.js";
import { arrow, constant, evaluate, plainFunction, set, when } from "../js/statements.js";
import type { Body } from "./body.js";
import type { Frame } from "./frame.js";
import type { Nest } from "./nest.js";
import type { Unit } from "./unit.js";
import { cell, isStored } from "./values.js";

/** About as many rows as fit in V8's young generation. */
const YOUNG_ROWS = 2 ** 17;
const WIDEST_CONSTRUCTED = 32;
/** A `LIMIT` or `TOP` below this leaves too few rows for a batch to pay. */
const LEAST_BATCHED = 1000;

const literal = (names: readonly string[], cells: readonly js.Expression[]): js.Expression =>
  js.object(names.map((name, i) => [name, cells[i]]));

/**
 * Declares the function that makes a row from its position and its cells, unless only a literal will do.
 *
 * If V8 once finds the objects of a literal alive, it puts all later ones in the old generation, which makes a query
 * with some thousand rows twice as slow. It never does so for a constructor's. So only the rows of a result that
 * would get there anyway come from a literal.
 */
function rowMaker(names: readonly string[], unit: Unit): js.Name | undefined {
  // Assigning a key that objects inherit may call a setter, or be refused.
  if (names.length > WIDEST_CONSTRUCTED || names.some((name) => name in Object.prototype)) return undefined;
  const [Row, makeRow] = [unit.scope.name("Row"), unit.scope.name("makeRow")];
  const scope = new Scope(unit.scope);
  const position = scope.name("position");
  const given = names.map((name) => scope.name(name));
  const isYoung = js.binary(position, "<", js.number(YOUNG_ROWS));
  unit.topLevel.push(
    constant(
      Row,
      plainFunction(
        given,
        names.map((name, i) => set(js.keyed(js.self, name), given[i])),
      ),
    ),
    set(js.member(Row, "prototype"), js.member(js.global("Object"), "prototype")),
    constant(
      makeRow,
      arrow([position, ...given], js.conditional(isYoung, js.construct(Row, ...given), literal(names, given))),
    ),
  );
  return makeRow;
}

const isShort = ({ limit, top }: Output): boolean =>
  [limit, top].some((term) => term?.kind === "constant" && Number(term.value) < LEAST_BATCHED);

/** Writes the building of a result's rows: each at once, or through the batch that a snapshot may offer. */
export class RowList {
  private readonly names: readonly string[];
  private readonly rows: js.Name;
  private readonly nextCheck: js.Name;
  private readonly makeRow: js.Name | undefined;
  /** By their sources, which all joins usually share. */
  private readonly batches = new Map<string, js.Name>();

  constructor(
    private readonly output: Output,
    private readonly body: Body,
  ) {
    const { unit } = body;
    this.names = output.columns.map(({ name }) => name);
    this.rows = body.variable("const", "rows", js.method(unit.run, "emptyRows"));
    this.makeRow = rowMaker(this.names, unit);
    const firstCheck = js.method(unit.run, "rowsUntilCheck", js.number(this.names.length));
    this.nextCheck = body.variable("let", "nextCheck", firstCheck);
  }

  /** Adds the current binding's row. */
  add(frame: Frame, nest: Nest): void {
    const { output, makeRow } = this;
    const values = output.columns.map(({ value }) => value);
    const mayBeMany = frame.frequency === "many" && !isShort(output);
    if (!makeRow || !mayBeMany || !values.some((value) => isStored(value, frame))) {
      const cells = values.map((value) => cell(value, frame));
      nest.add(...this.push(cells, frame));
      return;
    }
    const stored = values.map((value) => (isStored(value, frame) ? frame.takenFrom(value) : undefined));
    const cells = values.map((value, i) => {
      if (stored[i]) return cell(value, frame);
      const computed = frame.scope.name(this.names[i]);
      nest.add(constant(computed, cell(value, frame)));
      return computed;
    });
    const batch = this.batch(
      stored.map((from) => from?.source ?? js.nothing),
      makeRow,
    );
    const added = stored.reduce<js.Expression>(
      (chain, from, i) => (from ? js.method(chain, "add", from.id) : js.method(chain, "put", cells[i])),
      batch,
    );
    nest.add(when(batch, [evaluate(added)], this.push(cells, frame)));
  }

  /** Call it after the loops are added. Gives the rows. */
  finish(): js.Expression {
    for (const batch of this.batches.values()) this.body.add(when(batch, [evaluate(js.method(batch, "flush"))]));
    return this.rows;
  }

  private batch(sources: readonly js.Name[], makeRow: js.Name): js.Name {
    const { body, rows } = this;
    return memo(this.batches, sources.map(({ name }) => name).join(), () =>
      body.variable(
        "const",
        "batch",
        js.method(body.linkage.layer, "batch", js.array(sources), rows, makeRow, body.unit.run),
      ),
    );
  }

  private push(cells: readonly js.Expression[], frame: Frame): js.Statement[] {
    const { output, rows, nextCheck, makeRow } = this;
    const { unit } = frame;
    const whole = makeRow ? js.call(makeRow, js.member(rows, "length"), ...cells) : literal(this.names, cells);
    const pushed = (row: js.Expression): js.Statement =>
      when(js.binary(js.method(rows, "push", row), ">", nextCheck), [
        set(nextCheck, js.method(unit.run, "checkRows", rows)),
      ]);
    const optional = output.columns.filter(({ value }) => canBeAbsent(value));
    if (optional.length === 0) return [pushed(whole)];
    const row = frame.scope.name("row");
    const gaps = optional.map(({ name }) => js.binary(js.keyed(row, name), "===", js.nothing));
    return [constant(row, whole), pushed(js.conditional(js.chain(gaps, "||"), unit.call("present", row), row))];
  }
}
