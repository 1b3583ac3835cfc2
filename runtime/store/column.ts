import { memo } from "../memo.js";
import { copy, type Value } from "../values.js";
import { filterIds, type Graph } from "./graph.js";
import { Links } from "./links.js";

/**
 * One property of one table's resources. Its arrays are indexed by node id, and each is built on first use.
 * They all say "absent" at the id 0, so a dot-path is a chain of look-ups with no checks.
 */
export class Column {
  readonly values: readonly (Value | undefined)[];
  /** The ids of the resources that have the property, ascending. */
  readonly subjects: Int32Array;
  /** Whether it holds no array and no embedded resource, so that a row can take its values without a copy. */
  private readonly isFlat: boolean;
  private readonly items = new Map<number, Column>();
  private readonly forms: {
    has?: Uint8Array;
    numbers?: Float64Array;
    ids?: Int32Array;
    nodes?: Int32Array;
    whole?: Links;
    elements?: Links;
    length?: Column;
  } = {};

  constructor(
    private readonly graph: Graph,
    candidates: Int32Array,
    read: (id: number) => Value | undefined,
  ) {
    const values = new Array<Value | undefined>(graph.nodes.length).fill(undefined);
    let isFlat = true;
    this.subjects = filterIds(candidates, (id) => {
      const value = read(id);
      values[id] = value;
      if (typeof value === "object") isFlat = false;
      return value !== undefined;
    });
    this.values = values;
    this.isFlat = isFlat;
  }

  /** A node's value, for a row. */
  take(id: number): Value | undefined {
    return this.isFlat ? this.values[id] : copy(this.values[id]);
  }

  /** 1 where the property is there. */
  get has(): Uint8Array {
    this.forms.has ??= this.fill(new Uint8Array(this.values.length), () => 1);
    return this.forms.has;
  }

  /** NaN where the value is absent or no number. */
  get numbers(): Float64Array {
    this.forms.numbers ??= this.fill(new Float64Array(this.values.length).fill(NaN), (value) =>
      typeof value === "number" ? value : NaN,
    );
    return this.forms.numbers;
  }

  /** The values' ids, 0 where absent. */
  get ids(): Int32Array {
    const { dictionary } = this.graph;
    this.forms.ids ??= this.fill(new Int32Array(this.values.length), (value) => dictionary.intern(value));
    return this.forms.ids;
  }

  /** The node that each value is or refers to, else 0. */
  get nodes(): Int32Array {
    if (this.forms.nodes) return this.forms.nodes;
    const { ids } = this;
    const { nodes } = this.graph;
    const isNode = (id: number): boolean => id < nodes.length && nodes[id] !== undefined;
    const allNodes = filterIds(this.subjects, (subject) => isNode(ids[subject])) === this.subjects;
    this.forms.nodes = allNodes ? ids : ids.map((id) => (isNode(id) ? id : 0));
    return this.forms.nodes;
  }

  /** Links each subject to its whole value. */
  get whole(): Links {
    if (this.forms.whole) return this.forms.whole;
    const { subjects, ids } = this;
    const targets = new Int32Array(subjects.length);
    for (let i = 0; i < subjects.length; i++) targets[i] = ids[subjects[i]];
    this.forms.whole = new Links(subjects, targets, ids.length);
    return this.forms.whole;
  }

  /** Links each subject to each element of its array. */
  get elements(): Links {
    this.forms.elements ??= this.linkElements();
    return this.forms.elements;
  }

  /** The column of the arrays' lengths. */
  get length(): Column {
    this.forms.length ??= this.ofArrays((array) => array.length);
    return this.forms.length;
  }

  /** The column of the arrays' elements at one position. */
  item(position: number): Column {
    return memo(this.items, position, () => this.ofArrays((array) => array[position]));
  }

  private ofArrays(read: (array: Value[]) => Value | undefined): Column {
    return new Column(this.graph, this.subjects, (id) => {
      const value = this.values[id];
      return Array.isArray(value) ? read(value) : undefined;
    });
  }

  private fill<T extends Uint8Array | Int32Array | Float64Array>(array: T, convert: (value?: Value) => number): T {
    const { subjects, values } = this;
    for (let i = 0; i < subjects.length; i++) array[subjects[i]] = convert(values[subjects[i]]);
    return array;
  }

  private linkElements(): Links {
    const { values } = this;
    const arrayAt = (i: number): Value[] => {
      const value = values[this.subjects[i]];
      return Array.isArray(value) ? value : [];
    };
    let size = 0;
    for (let i = 0; i < this.subjects.length; i++) size += arrayAt(i).length;
    const subjects = new Int32Array(size);
    const targets = new Int32Array(size);
    for (let i = 0, at = 0; i < this.subjects.length; i++) {
      const array = arrayAt(i);
      for (let j = 0; j < array.length; j++) {
        subjects[at] = this.subjects[i];
        targets[at++] = this.graph.dictionary.intern(array[j]);
      }
    }
    return new Links(subjects, targets, values.length);
  }
}
