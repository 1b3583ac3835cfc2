import { equal } from "../order.js";
import type { Value } from "../values.js";
import { hashOf } from "./hash.js";

/** The id of a value that the dictionary lacks. It is in no column and no index. */
export const UNKNOWN = 2 ** 30 - 1;

/** V8 hashes a longer string by its length alone. */
const LONGEST_MAP_KEY = 16_383;

/** Values with the ids from 1 up to `size`. */
export interface NumberedValues {
  readonly size: number;
  idOf(value: Value): number;
  value(id: number): Value | undefined;
}

const isMapKey = (value: Value): boolean =>
  typeof value === "string" ? value.length <= LONGEST_MAP_KEY : typeof value !== "object";

/** Numbers values, so that equal ones have one id. The id 0 stands for "absent". */
export class Dictionary implements NumberedValues {
  /** The values from the id `first` on. */
  readonly values: (Value | undefined)[];
  /** Above 0 only if the lower ids' values are read from a snapshot. */
  readonly first: number;
  readonly #base: NumberedValues | undefined;
  readonly #byValue = new Map<Value, number>();
  /** For all that is no key of a `Map`. After a collision the next hash is tried. */
  readonly #byHash = new Map<number, number>();

  /** Starts with the values of `base`, which must not grow. */
  constructor(base?: NumberedValues) {
    const isStored = base !== undefined && !(base instanceof Dictionary);
    this.#base = base;
    this.first = isStored ? base.size : 0;
    this.values = base instanceof Dictionary ? base.values.slice() : isStored ? [] : [undefined];
  }

  /** Above every id. */
  get size(): number {
    return this.first + this.values.length;
  }

  value(id: number): Value | undefined {
    return id < this.first ? this.#base?.value(id) : this.values[id - this.first];
  }

  idOf(value: Value): number {
    // A base in memory holds only IRIs.
    const id = (this.first > 0 || typeof value === "string" ? this.#base?.idOf(value) : undefined) ?? UNKNOWN;
    if (id !== UNKNOWN) return id;
    return (isMapKey(value) ? this.#byValue.get(value) : this.#byHash.get(this.#hashKey(value))) ?? UNKNOWN;
  }

  intern(value: Value | undefined): number {
    if (value === undefined) return 0;
    const known = this.idOf(value);
    if (known !== UNKNOWN) return known;
    const id = this.size;
    if (isMapKey(value)) this.#byValue.set(value, id);
    else this.#byHash.set(this.#hashKey(value), id);
    this.values.push(value);
    return id;
  }

  #hashKey(value: Value): number {
    for (let key = hashOf(value) >> 2; ; key++) {
      const id = this.#byHash.get(key);
      if (id === undefined || equal(this.value(id) ?? null, value)) return key;
    }
  }
}
