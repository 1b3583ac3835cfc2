// Andersen's field-sensitive points-to analysis by hand. Objects are numbered densely, and a cell is an object's field.
import { PairLog, SourcePairs } from "./relations.js";
import { dictionary, extent } from "./store.js";

/** For each key, a linked list of values. A node is a pair of the log: its value, and the next node or -1. */
class Lists extends PairLog {
  constructor(keyCount) {
    super();
    this.first = new Int32Array(keyCount);
  }

  clear() {
    this.first.fill(-1);
    return super.clear();
  }

  add(key, value) {
    this.push(value, this.first[key]);
    this.first[key] = this.size - 1;
  }

  /** Adds (a, value) to the relation for each value of the key. */
  addEach(key, relation, a) {
    const { pairs } = this;
    for (let node = this.first[key]; node >= 0; node = pairs[2 * node + 1]) relation.add(a, pairs[2 * node]);
  }
}

export function points_to(store) {
  const { n, iris, columns } = store;
  const objects = extent(store, "urn:program:New");
  const [target, source, base] = ["target", "source", "base"].map((name) => columns.get(`urn:program:${name}`));
  const { codes: field, strings: fields } = dictionary(store, "urn:program:field");
  const width = fields.length;
  const cellCount = objects.length * width;
  const pointsTo = new SourcePairs(n);
  const heap = new SourcePairs(cellCount);
  // A tuple enters these lists when it is taken from its log, so that each pair of tuples is joined once.
  const objectsOf = new Lists(n);
  const contentsOf = new Lists(cellCount);
  const readersOf = new Lists(cellCount);

  function flowFromSource(variable, object) {
    const { start, to } = source.backward;
    for (let e = start[variable]; e < start[variable + 1]; e++) {
      const statement = to[e];
      if (field[statement] < 0) {
        pointsTo.add(target.values[statement], object);
        continue;
      }
      const { first, pairs } = objectsOf;
      for (let node = first[base.values[statement]]; node >= 0; node = pairs[2 * node + 1]) {
        heap.add(pairs[2 * node] * width + field[statement], object);
      }
    }
  }

  function flowThroughBase(variable, object) {
    const { start, to } = base.backward;
    for (let e = start[variable]; e < start[variable + 1]; e++) {
      const statement = to[e];
      const cell = object * width + field[statement];
      const reader = target.values[statement];
      if (reader < 0) {
        objectsOf.addEach(source.values[statement], heap, cell);
      } else {
        readersOf.add(cell, reader);
        contentsOf.addEach(cell, pointsTo, reader);
      }
    }
  }

  function flowFromCell(cell, object) {
    const { first, pairs } = readersOf;
    contentsOf.add(cell, object);
    for (let node = first[cell]; node >= 0; node = pairs[2 * node + 1]) pointsTo.add(pairs[2 * node], object);
  }

  return () => {
    for (const buffer of [pointsTo, heap, objectsOf, contentsOf, readersOf]) buffer.clear();
    const pointers = new Int32Array(objects.length);
    for (let object = 0; object < objects.length; object++) pointsTo.add(target.values[objects[object]], object);
    for (let i = 0, j = 0; i < pointsTo.size; i++) {
      const variable = pointsTo.pairs[2 * i];
      const object = pointsTo.pairs[2 * i + 1];
      pointers[object]++;
      objectsOf.add(variable, object);
      flowFromSource(variable, object);
      flowThroughBase(variable, object);
      for (; j < heap.size; j++) flowFromCell(heap.pairs[2 * j], heap.pairs[2 * j + 1]);
    }
    return Array.from(objects, (id, object) => ({ object: iris[id], pointers: pointers[object] }));
  };
}
