import type { Contents } from "../load/builder.js";
import { memo } from "../memo.js";
import type { Embedded, Value } from "../values.js";
import { IS_A } from "../vocabulary.js";
import { type Column, ScannedColumn } from "./column.js";
import { filterIds, unionOf } from "./ids.js";
import { type Census, type ColumnName, forEachEmbedded, Store } from "./store.js";

/** A key's holders are noted by blocks of 2 to the power of this many ids. */
const BLOCK_BITS = 5;
/** A single read costs about as much as this many of a scan's. */
const READ_COST = 8;

/** The nodes that have a key. */
interface Holders {
  readonly key: string;
  count: number;
  readonly blocks: number[];
}

/** The store of resources that are objects in memory. Top-level nodes have the first ids, and embedded ones the next. */
export class LoadedStore extends Store {
  readonly census: Census;
  /** The node with the id 1, and so on. */
  readonly #nodes: Embedded[];
  /** For each embedded node, from the first. */
  readonly #references: number[] = [];
  readonly #holders = new Map<string, Holders>();
  /** For each IRI, the nodes whose `is_a` names it. */
  readonly #instances = new Map<string, number[]>();

  constructor({ resources, iris, hasEmbedded }: Contents) {
    super(iris, resources.length);
    this.#nodes = hasEmbedded ? resources.slice() : resources;
    if (hasEmbedded) this.#numberEmbedded();
    this.#indexKeysAndClasses();
    this.census = {
      keys: new Map([...this.#holders].map(([key, { count }]) => [key, count])),
      classes: new Map([...this.#instances].map(([iri, ids]) => [iri, ids.length])),
    };
  }

  node(id: number): Embedded | undefined {
    return this.#nodes[id - 1];
  }

  references(id: number): number {
    return this.#references[id - this.lastIri - 1] ?? 0;
  }

  protected makeColumn(name: ColumnName): Column {
    const { classes, withEmbedded, keys, part } = name;
    const nodes = this.#nodes;
    if (withEmbedded && nodes.length === this.lastIri) return this.column({ ...name, withEmbedded: false });
    const last = withEmbedded ? nodes.length : this.lastIri;
    const table = this.tableOf(name);
    const instances = classes?.map((iri) => this.#instances.get(iri) ?? []);
    const blocks = keys?.map((key) => this.#holders.get(key)?.blocks ?? []);
    const size = instances?.reduce((sum, { length }) => sum + length, 0) ?? last;
    const candidates = (): Int32Array =>
      table?.subjects ??
      (instances ? filterIds(unionOf(instances), (id) => id <= last) : idsIn(blocks && unionOf(blocks), last));

    const [key] = keys ?? [];
    const isPlain = keys?.length === 1 && part === undefined && key !== "@id" && !(key in Object.prototype);
    const read = isPlain
      ? (id: number) => (id > 0 && id <= last ? nodes[id - 1][key] : undefined)
      : this.reader(table ? { ...name, classes: undefined } : name);
    return new ScannedColumn(this.dictionary, table, size / READ_COST, candidates, keys && read);
  }

  /** The list of nodes grows as it is walked, so that embedded ones are searched too. */
  #numberEmbedded(): void {
    const nodes = this.#nodes;
    const visit = (member: Embedded): void => {
      const id = this.dictionary.intern(member);
      if (id > nodes.length) nodes.push(member);
      this.#references[id - this.lastIri - 1] = this.references(id) + 1;
    };
    for (const node of nodes) forEachEmbedded(node, visit);
  }

  #indexKeysAndClasses(): void {
    const nodes = this.#nodes;
    // Neighbours mostly have the same keys and class, and comparing with the last is cheaper than hashing.
    const lastHolders: Holders[] = [];
    let lastClass: Value | undefined;
    let lastInstances: number[] = [];
    const classify = (iri: Value, id: number): void => {
      if (typeof iri !== "string") return;
      if (iri !== lastClass) lastInstances = memo(this.#instances, iri, () => []);
      lastClass = iri;
      lastInstances.push(id);
    };
    const holdersOf = (key: string): Holders => memo(this.#holders, key, () => ({ key, count: 0, blocks: [] }));
    for (let id = 1; id <= nodes.length; id++) {
      const node = nodes[id - 1];
      const block = id >> BLOCK_BITS;
      let at = 0;
      for (const key in node) {
        if (key === "@id" && id <= this.lastIri) continue;
        if (lastHolders[at]?.key !== key) lastHolders[at] = holdersOf(key);
        const holders = lastHolders[at++];
        const { blocks } = holders;
        if (holders.count++ === 0 || blocks[blocks.length - 1] !== block) blocks.push(block);
        if (key !== IS_A) continue;
        const classes = node[key];
        if (Array.isArray(classes)) for (let i = 0; i < classes.length; i++) classify(classes[i], id);
        else classify(classes, id);
      }
    }
  }
}

/** The ids from 1 to `last`: all, or those in the given blocks. */
function idsIn(blocks: Int32Array | undefined, last: number): Int32Array {
  const ids = new Int32Array(blocks ? blocks.length << BLOCK_BITS : last);
  let size = 0;
  for (const block of blocks ?? [0]) {
    const end = Math.min(last, blocks ? ((block + 1) << BLOCK_BITS) - 1 : last);
    for (let id = block << BLOCK_BITS || 1; id <= end; id++) ids[size++] = id;
  }
  return ids.subarray(0, size);
}
