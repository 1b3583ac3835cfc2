import type { Run } from "../query/run.js";
import { ValueTable } from "../relations/value-table.js";
import type { Value } from "../values.js";
import { isValue, type Operand, type Place } from "./operand.js";

const NONE: readonly number[] = [];

/** Finds ids by a value computed from each, for a join whose two sides are both computed. Built on first use. */
export class KeyIndex {
  private readonly keys = new ValueTable();
  private byKey: number[][] | undefined;

  constructor(
    private readonly ids: Int32Array,
    private readonly keyOf: (id: number) => Operand,
    private readonly run: Run,
    /** The condition's, for a warning. Modules of `abi/1` give none. */
    private readonly place?: Place,
  ) {}

  /** Each id once. */
  find(key: Operand): readonly number[] {
    this.byKey ??= this.build();
    return (this.accepts(key) && this.byKey[this.keys.find(key)]) || NONE;
  }

  private accepts(key: Operand): key is Value {
    if (isValue(key)) return true;
    if (this.place) this.run.drop(key, this.place);
    return false;
  }

  private build(): number[][] {
    const byKey: number[][] = [[]];
    let fuel = 0;
    for (const id of new Set(this.ids)) {
      if (--fuel < 0) fuel = this.run.poll();
      const key = this.keyOf(id);
      if (!this.accepts(key)) continue;
      const keyId = this.keys.add(key);
      if (keyId === byKey.length) byKey.push([id]);
      else byKey[keyId].push(id);
    }
    return byKey;
  }
}
