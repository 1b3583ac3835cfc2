import { type Fault, ResourceSink } from "../load/builder.js";
import { isEmbedded, type Resource, type Value } from "../values.js";
import { writeSnapshot } from "./layout.js";
import type { Writing } from "./output.js";
import { IntList, Pool } from "./pool.js";

/** The keys of each embedded resource in the value, outermost first. */
function keyOrders(value: Value, orders: Value[]): Value[] {
  if (isEmbedded(value)) orders.push(Object.keys(value));
  if (typeof value === "object" && value !== null) for (const member of Object.values(value)) keyOrders(member, orders);
  return orders;
}

/** Takes resources one at a time, keeping no object, and then writes their snapshot. */
export class Packer extends ResourceSink {
  private readonly pool = new Pool();
  /** For each resource: its IRI, its record, and the array of its embedded resources' keys or 0. */
  private readonly iris = new IntList();
  private readonly records = new IntList();
  private readonly orders = new IntList();
  /** For each value that is a resource's IRI, its position plus one. */
  private readonly positions = new IntList();
  /** Records from this cell on are those of the current layer. */
  private layerStart = 0;

  get size(): number {
    return this.iris.length;
  }

  /** About how much more memory writing will take. */
  get bytesToWrite(): number {
    return 8 * this.pool.cells.length + 20 * this.pool.size;
  }

  /** Resources from here on replace earlier ones with the same `@id`, as those of a child layer do. */
  startLayer(): void {
    this.layerStart = this.pool.cells.length;
    this.count = 0;
  }

  /** Takes a resource that is known to be valid. */
  keep(resource: Resource): Fault | undefined {
    const { pool, positions, records } = this;
    pool.sawOtherOrder = false;
    const record = pool.addRecord(resource);
    const iri = pool.add(resource["@id"]);
    const orders = pool.sawOtherOrder ? pool.add(keyOrders(Object.values(resource), [])) : 0;
    while (positions.length <= iri) positions.push(0);
    const position = positions.items[iri] - 1;
    if (position < 0) {
      this.iris.push(iri);
      records.push(record);
      this.orders.push(orders);
      positions.items[iri] = records.length;
    } else if (records.items[position] < this.layerStart) {
      records.items[position] = record;
      this.orders.items[position] = orders;
    } else if (!pool.isSameRecord(records.items[position], record)) return this.duplicate(resource["@id"]);
    return undefined;
  }

  /** The file's bytes. Nothing can be added afterwards. */
  write(): Writing<void> {
    this.pool.close();
    return writeSnapshot(this.pool, this.iris.all, this.records.all, this.orders.all);
  }
}
