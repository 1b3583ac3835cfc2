import { type Embedded, isEmbedded, type Resource, type Value } from "../values.js";
import { IS_A, irisAt } from "../vocabulary.js";
import type { BatchRequest, RowBatch } from "./batch.js";
import type { Column } from "./column.js";
import { PatchedColumn, valueAfterEdits } from "./patched.js";
import { type Census, type ColumnName, forEachEmbedded, Store } from "./store.js";

/** What a dictionary's entry takes, and how much garbage it may hold: a least amount, and more for each resource. */
const ENTRY_BYTES = 64;
const LEAST_GARBAGE = 2 ** 20;
const GARBAGE_PER_RESOURCE = 16;
const MOST_GARBAGE = 2 ** 26;

/** Embedded resources are left out, since each has an entry of its own. */
const weigh = (value: Value): number =>
  Array.isArray(value)
    ? value.reduce((sum: number, element) => sum + 8 + weigh(element), 0)
    : typeof value === "string"
      ? value.length
      : 0;

/** A store after some resources were removed, added or replaced. It shares every column that they do not change. */
export class EditedStore extends Store {
  readonly census: Census;
  /** The nodes that are not the parent's, undefined where one is gone. */
  readonly #nodes = new Map<number, Embedded | undefined>();
  readonly #references = new Map<number, number>();
  /** What this store has added to the dictionary's `editBytes`. */
  #bytes = 0;

  /** With `keepsEmbedded`, the embedded nodes of a replaced resource stay, since a run's bindings may hold them. */
  constructor(
    readonly parent: Store,
    readonly added: readonly Resource[],
    readonly removed: Iterable<string>,
    keepsEmbedded = false,
  ) {
    const { dictionary, lastIri, census } = parent;
    super(dictionary, lastIri);
    const keys = new Map(census.keys);
    const classes = new Map(census.classes);
    let changesNames = false;

    const count = (id: number, node: Embedded, by: number): void => {
      for (const key in node)
        if (key !== "@id" || !this.isTopLevel(id)) changesNames = add(keys, key, by) || changesNames;
      for (const iri of irisAt(node, IS_A)) changesNames = add(classes, iri, by) || changesNames;
      changesNames ||= parent.schema.isDeclaration(node);
      if (by < 0 && keepsEmbedded) return;
      forEachEmbedded(node, (member) => {
        const held = this.intern(member);
        const before = this.references(held);
        this.#references.set(held, before + by);
        if (before === 0 || before + by === 0) replace(held, by > 0 ? member : undefined);
      });
    };
    const replace = (id: number, node: Embedded | undefined): void => {
      const old = this.node(id);
      this.#nodes.set(id, node);
      if (node) count(id, node, 1);
      if (old) count(id, old, -1);
    };
    for (const iri of removed) replace(this.intern(iri), undefined);
    for (const resource of added) replace(this.intern(resource["@id"]), resource);
    this.census = { keys, classes };
    if (!changesNames) this.schema.shareNames(parent.schema);

    const live = this.#liveBytes();
    const allowed = Math.min(LEAST_GARBAGE + GARBAGE_PER_RESOURCE * lastIri, MOST_GARBAGE);
    if (dictionary.editBytes > 2 * live + allowed) dictionary.isRetired = true;
  }

  node(id: number): Embedded | undefined {
    return this.#nodes.has(id) ? this.#nodes.get(id) : this.parent.node(id);
  }

  references(id: number): number {
    return this.#references.get(id) ?? this.parent.references(id);
  }

  override batch(request: BatchRequest): RowBatch | undefined {
    return this.parent.batch?.(request);
  }

  intern(value: Value | undefined): number {
    const { dictionary } = this;
    const { size } = dictionary;
    const id = dictionary.intern(value);
    if (id === size && value !== undefined) {
      const bytes = ENTRY_BYTES + weigh(isEmbedded(value) ? Object.values(value) : value);
      this.#bytes += bytes;
      dictionary.editBytes += bytes;
    }
    return id;
  }

  protected makeColumn(name: ColumnName): Column {
    const before = this.parent.column(name);
    const read = this.reader(name);
    const changes = new Map<number, Value | undefined>();
    for (const id of this.#nodes.keys()) {
      const [old, value] = [valueAfterEdits(before, id), read(id)];
      // Not `equal`, since a row shows the order of an object's keys.
      if (old !== value && JSON.stringify(old) !== JSON.stringify(value)) changes.set(id, value);
    }
    const table = this.tableOf(name);
    return changes.size === 0 && table === before.table ? before : new PatchedColumn(this, table, before, changes);
  }

  #liveBytes(): number {
    return this.#bytes + (this.parent instanceof EditedStore ? this.parent.#liveBytes() : 0);
  }
}

/** Returns whether the name came or went. */
function add(counts: Map<string, number>, name: string, by: number): boolean {
  const before = counts.get(name) ?? 0;
  counts.set(name, before + by);
  return before === 0 || (before + by === 0 && counts.delete(name));
}
