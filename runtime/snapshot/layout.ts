import { memo } from "../memo.js";
import { IS_A } from "../vocabulary.js";
import { bucketOf, CONSTANTS, type ColumnExtents, type Directory, type Extent } from "./format.js";
import { Output, type Writing } from "./output.js";
import { IntList, Kind, type Pool } from "./pool.js";
import { decodeText } from "./strings.js";

const VALUES_PER_BUCKET = 2;

/** A key's column while it is made. */
interface Holders {
  readonly key: string;
  count: number;
  /** Where its next cell goes in the arrays that all columns share. */
  next: number;
}

/** Gives the pool's values their final ids, and turns its records into columns. Values that nothing holds are left out. */
class Layout {
  /** For each value of the pool, its final id. While they are being counted, its position among its kind plus one. */
  readonly ids: Int32Array;
  readonly embedded = new IntList();
  readonly references = new IntList();
  readonly numbers = new IntList();
  readonly strings = new IntList();
  readonly arrays = new IntList();
  readonly keys = new Map<number, Holders>();
  /** All columns, end to end. */
  readonly subjects: Int32Array;
  readonly values: Int32Array;
  readonly shapes: Int32Array;

  constructor(
    private readonly pool: Pool,
    private readonly iris: Int32Array,
    private readonly records: Int32Array,
    orders: Int32Array,
  ) {
    this.ids = new Int32Array(pool.size);
    for (let i = 0; i < iris.length; i++) this.ids[iris[i]] = i + 1;
    this.shapes = this.findNodes();

    let cellCount = 0;
    this.forEachCell((holders) => {
      holders.count++;
    });
    for (const holders of this.keys.values()) {
      holders.next = cellCount;
      cellCount += holders.count;
    }
    this.subjects = new Int32Array(cellCount);
    this.values = new Int32Array(cellCount);
    this.forEachCell((holders, node, value) => {
      this.subjects[holders.next] = node;
      this.values[holders.next++] = value;
    });

    // Column by column, so that one column's strings lie together in the file.
    for (const list of [this.values, this.shapes, orders]) for (let i = 0; i < list.length; i++) this.list(list[i]);
    let next = this.shapes.length + 1;
    for (const { all } of [this.numbers, this.strings, this.arrays]) {
      for (let i = 0; i < all.length; i++) this.ids[all[i]] = next++;
    }
    for (let i = 0; i < CONSTANTS.length; i++) this.ids[i] = next + i;
  }

  /** Replaces the pool's numbers by final ids, in place. */
  translate(list: Int32Array): Int32Array {
    for (let i = 0; i < list.length; i++) list[i] = this.ids[list[i]];
    return list;
  }

  private recordOf(node: number): number {
    const { records } = this;
    return node <= records.length ? records[node - 1] : this.pool.start(this.embedded.items[node - records.length - 1]);
  }

  /** Numbers the embedded nodes, and returns the shapes of all nodes. */
  private findNodes(): Int32Array {
    const { pool, ids, embedded, references, iris } = this;
    const [kinds, cells] = [pool.kinds.items, pool.cells.items];
    const visit = (start: number, count: number): void => {
      for (let at = start; at < start + count; at++) {
        const value = cells[at];
        if (kinds[value] === Kind.array) visit(pool.start(value), pool.length(value));
        if (kinds[value] !== Kind.object) continue;
        if (ids[value] === 0) {
          embedded.push(value);
          references.push(0);
          ids[value] = iris.length + embedded.length;
        }
        references.items[ids[value] - iris.length - 1]++;
      }
    };
    if (kinds.includes(Kind.object)) {
      for (let node = 1; node <= iris.length + embedded.length; node++) {
        const record = this.recordOf(node);
        visit(record + 1, pool.length(cells[record]));
      }
    }
    return new Int32Array(iris.length + embedded.length).map((_, i) => cells[this.recordOf(i + 1)]);
  }

  /** Visits every property of every node. A top-level resource's `@id` is none. */
  private forEachCell(visit: (holders: Holders, node: number, value: number) => void): void {
    const { pool, shapes, iris } = this;
    const cells = pool.cells.items;
    const holdersOf = (key: number): Holders =>
      memo(this.keys, key, () => ({ key: decodeText(pool.bytes(key)), count: 0, next: 0 }));
    let columns: Holders[] = [];
    for (let node = 1; node <= shapes.length; node++) {
      const record = this.recordOf(node);
      const shape = cells[record];
      if (shape !== shapes[node - 2]) {
        columns = [];
        for (let i = 0; i < pool.length(shape); i++) columns.push(holdersOf(cells[pool.start(shape) + i]));
      }
      for (let i = 0; i < columns.length; i++) {
        if (node > iris.length || columns[i].key !== "@id") visit(columns[i], node, cells[record + 1 + i]);
      }
    }
  }

  /** Adds a value that has no id yet to the list of its kind. */
  private list(value: number): void {
    const { pool, ids } = this;
    if (ids[value] !== 0 || value < CONSTANTS.length) return;
    const kind = pool.kinds.items[value];
    const list = kind === Kind.number ? this.numbers : kind === Kind.string ? this.strings : this.arrays;
    list.push(value);
    ids[value] = list.length;
    if (kind !== Kind.array) return;
    for (let i = 0; i < pool.length(value); i++) this.list(pool.cells.items[pool.start(value) + i]);
  }
}

/** The ids of the values, grouped by bucket, and where each bucket starts. */
function hashTable({ hashes }: Pool, lists: readonly Int32Array[]): { buckets: Int32Array; entries: Int32Array } {
  const entries = new Int32Array(lists.reduce((sum, { length }) => sum + length, 0));
  const bucketCount = Math.floor(entries.length / VALUES_PER_BUCKET) + 1;
  // Counted two places on, and filled one place on, which leaves each bucket's start in its own.
  const buckets = new Int32Array(bucketCount + 2);
  for (const list of lists)
    for (let i = 0; i < list.length; i++) buckets[bucketOf(hashes.items[list[i]], bucketCount) + 2]++;
  for (let i = 1; i < buckets.length; i++) buckets[i] += buckets[i - 1];
  let id = 1;
  for (const list of lists) {
    for (let i = 0; i < list.length; i++) entries[buckets[bucketOf(hashes.items[list[i]], bucketCount) + 1]++] = id++;
  }
  return { buckets: buckets.subarray(0, -1), entries };
}

/** The instances of each class, from the column of `is_a`. */
function instancesOf(
  pool: Pool,
  subjects: Int32Array,
  values: Int32Array,
): Map<number, { mentions: number; nodes: IntList }> {
  const classes = new Map<number, { mentions: number; nodes: IntList }>();
  const none = () => ({ mentions: 0, nodes: new IntList() });
  const classify = (iri: number, node: number): void => {
    if (pool.kinds.items[iri] !== Kind.string) return;
    const found = memo(classes, iri, none);
    const { nodes } = found;
    if (found.mentions++ === 0 || nodes.items[nodes.length - 1] !== node) nodes.push(node);
  };
  for (let i = 0; i < subjects.length; i++) {
    const value = values[i];
    if (pool.kinds.items[value] !== Kind.array) classify(value, subjects[i]);
    else for (let j = 0; j < pool.length(value); j++) classify(pool.cells.items[pool.start(value) + j], subjects[i]);
  }
  return classes;
}

/** A digest of the contents, which tells this file's blocks from another's. */
function saltOf({ hashes }: Pool, lists: readonly Int32Array[]): number {
  let salt = 0;
  for (const list of lists) {
    for (let i = 0; i < list.length; i++) salt = Math.imul((salt >>> 15) ^ salt ^ hashes.items[list[i]], 0x9e3779b1);
  }
  return salt;
}

/** The snapshot of the resources with these IRIs, records and orders of keys. */
export function* writeSnapshot(pool: Pool, iris: Int32Array, records: Int32Array, orders: Int32Array): Writing<void> {
  const layout = new Layout(pool, iris, records, orders);
  const [embedded, numbers, strings, arrays] = [layout.embedded, layout.numbers, layout.strings, layout.arrays].map(
    ({ all }) => all,
  );
  const output = new Output(saltOf(pool, [iris, layout.values, layout.shapes]));
  function* column(subjects: Int32Array, values: Int32Array): Writing<ColumnExtents> {
    return [yield* output.ints(subjects), yield* output.ints(layout.translate(values))];
  }

  const keys: [string, ...ColumnExtents][] = [];
  const classes: [string, number, Extent][] = [];
  for (const { key, count, next } of layout.keys.values()) {
    if (count === 0) continue;
    const [subjects, values] = [layout.subjects, layout.values].map((all) => all.subarray(next - count, next));
    for (const [iri, { mentions, nodes }] of key === IS_A ? instancesOf(pool, subjects, values) : []) {
      classes.push([decodeText(pool.bytes(iri)), mentions, yield* output.ints(nodes.all)]);
    }
    keys.push([key, ...(yield* column(subjects, values))]);
  }

  const starts = new Int32Array(arrays.length + 1);
  for (let i = 0; i < arrays.length; i++) starts[i + 1] = starts[i] + pool.length(arrays[i]);
  const elements = new Int32Array(starts[arrays.length]);
  for (let i = 0; i < arrays.length; i++) elements.set(pool.members(arrays[i]), starts[i]);
  const reordered = new IntList();
  for (let i = 0; i < orders.length; i++) if (orders[i] !== 0) reordered.push(i + 1);
  const { buckets, entries } = hashTable(pool, [iris, embedded, numbers, strings, arrays]);

  const directory: Directory = {
    iris: yield* output.texts(iris.length, (i) => pool.bytes(iris[i])),
    references: yield* output.ints(layout.references.all),
    numbers: yield* output.numbers(numbers.length, (i) => pool.number(numbers[i])),
    strings: yield* output.texts(strings.length, (i) => pool.bytes(strings[i])),
    arrays: yield* output.ints(starts),
    elements: yield* output.ints(layout.translate(elements)),
    buckets: yield* output.ints(buckets),
    entries: yield* output.ints(entries),
    shapes: yield* output.ints(layout.translate(layout.shapes)),
    keys,
    classes,
    orders: yield* column(
      reordered.all,
      reordered.all.map((node) => orders[node - 1]),
    ),
  };
  yield* output.end(directory);
}
