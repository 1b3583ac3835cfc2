import { checkSize, ELEMENT_BYTES } from "../memory.js";
import { equal } from "../order.js";
import type { Run } from "../query/run.js";
import type { View } from "../query/view.js";
import { mix } from "../relations/log.js";
import { ValueTable } from "../relations/value-table.js";
import type { Column } from "../store/column.js";
import { UNKNOWN } from "../store/dictionary.js";
import { nonArrays } from "../store/elements.js";
import { NO_VALUES, type Value } from "../values.js";
import { firstFault, isValue, type Operand, type Place, refuse } from "./operand.js";

export const arrayOf = (elements: Operand[]): Operand => (elements.every(isValue) ? elements : firstFault(elements));

export function concat(a: Operand, b: Operand, place: Place): Operand {
  if (!Array.isArray(a) || !Array.isArray(b))
    return refuse([a, b], "`CONCAT` takes two arrays", place, Array.isArray(a) ? 1 : 0);
  checkSize(ELEMENT_BYTES * (a.length + b.length));
  return a.concat(b);
}

export function isIn(element: Operand, list: Operand, place: Place): Operand {
  if (!isValue(element)) return firstFault([element, list]);
  if (!Array.isArray(list)) return refuse([list], "`IN` and `CONTAINS` search an array", place);
  return list.some((each) => equal(each, element));
}

/** What the definition `?v IN list` at `place` runs through. */
export function elementsOf(list: Operand, place: Place, run: Run): readonly Value[] {
  if (Array.isArray(list)) return list;
  run.drop(refuse([list], "`IN` takes an array", place), place);
  return NO_VALUES;
}

/** The id of an expression's value, if it has one and the layer has it too. */
export const idOfResult = (operand: Operand, layer: Pick<View, "idOf">): number =>
  isValue(operand) ? layer.idOf(operand) : UNKNOWN;

/** Where the id is, or belongs, in a hash table whose empty slots hold 0. */
function slotOf(slots: Int32Array, id: number): number {
  const mask = slots.length - 1;
  let at = mix(0, id) & mask;
  while (slots[at] !== 0 && slots[at] !== id) at = (at + 1) & mask;
  return at;
}

function hashed(ids: Int32Array): Int32Array {
  const slots = new Int32Array(2 ** (35 - Math.clz32(ids.length)));
  for (const id of ids) slots[slotOf(slots, id)] = id;
  return slots;
}

/** The right side of an `IN` that is the same for a whole run, prepared for many tests. */
export class Members {
  private known: Int32Array | undefined;
  private slots: Int32Array | undefined;
  private values: ValueTable | undefined;

  constructor(
    private readonly list: Value,
    private readonly layer: Pick<View, "idOf">,
  ) {}

  /** The ids of the elements that the layer has, each once. */
  get ids(): Int32Array {
    if (this.known) return this.known;
    const ids = new Set(Array.isArray(this.list) ? this.list.map((element) => this.layer.idOf(element)) : []);
    ids.delete(UNKNOWN);
    this.known = Int32Array.from(ids);
    return this.known;
  }

  /** If the list is no array, every test fails, which sets `run.suspect`. */
  has(id: number, run?: Run): boolean {
    if (run && !Array.isArray(this.list)) run.suspect = true;
    this.slots ??= hashed(this.ids);
    return this.slots[slotOf(this.slots, id)] !== 0;
  }

  /** The ids, for a loop that takes the place of the test at `place`. */
  scan(place: Place, run: Run): Int32Array {
    if (!Array.isArray(this.list)) run.drop(isIn(null, this.list, place), place);
    return this.ids;
  }

  test(element: Operand, place: Place): Operand {
    if (!Array.isArray(this.list) || !isValue(element)) return isIn(element, this.list, place);
    if (this.values === undefined) {
      this.values = new ValueTable();
      for (const each of this.list) this.values.add(each);
    }
    return this.values.find(element) !== 0;
  }
}

/** The node at the end of a dot-path too long to write as nested look-ups. */
export const follow = (node: number, columns: readonly Int32Array[]): number =>
  columns.reduce((at, column) => column[at], node);

/** Warns of the values that the condition at `place` would have failed on, had it not become a join with elements. */
export function warnOfNonArrays(column: Column, place: Place, run: Run): void {
  const { count, value } = nonArrays(column);
  if (count > 0) run.drop(isIn(null, value, place), place, count);
}
