import { canonicalText, type Value } from "../values.js";

/** The id of a value that the dictionary lacks. It is in no column and past the end of every index. */
export const UNKNOWN = 2 ** 30 - 1;

/** Numbers values, so that equal ones have one id. The id 0 stands for "absent". */
export class Dictionary {
  private readonly scalars = new Map<Value, number>();
  private readonly compounds = new Map<Value, number>();
  /** Ids below this may be the parent's. What the parent learns later is not this dictionary's. */
  private readonly inherited: number;

  constructor(
    /** Each id's value. */
    readonly values: (Value | undefined)[] = [undefined],
    /** The ids of the IRIs among `values`. */
    private readonly iris: ReadonlyMap<string, number> = new Map(),
    private readonly parent?: Dictionary,
  ) {
    this.inherited = values.length;
  }

  /** A dictionary that starts as this one and grows on its own. */
  fork(): Dictionary {
    return new Dictionary(this.values.slice(), this.iris, this);
  }

  idOf(value: Value): number {
    const isCompound = typeof value === "object" && value !== null;
    return this.find(isCompound ? canonicalText(value) : value, isCompound);
  }

  intern(value: Value | undefined): number {
    if (value === undefined) return 0;
    const isCompound = typeof value === "object" && value !== null;
    const key = isCompound ? canonicalText(value) : value;
    let id = this.find(key, isCompound);
    if (id === UNKNOWN) {
      id = this.values.push(value) - 1;
      (isCompound ? this.compounds : this.scalars).set(key, id);
    }
    return id;
  }

  private find(key: Value, isCompound: boolean): number {
    const id = isCompound
      ? this.compounds.get(key)
      : ((typeof key === "string" ? this.iris.get(key) : undefined) ?? this.scalars.get(key));
    if (id !== undefined) return id;
    const inParent = this.parent?.find(key, isCompound) ?? UNKNOWN;
    return inParent < this.inherited ? inParent : UNKNOWN;
  }
}
