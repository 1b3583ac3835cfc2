import type { Run } from "../query/run.js";
import type { Relation } from "./log.js";

/** Fresh memory costs page faults, so buffers are kept from run to run, up to this many bytes for each query. */
const KEPT_BYTES = 256 * 2 ** 20;

/** A relation's buffers beyond this are kept only until the garbage collector wants them. */
const FIRMLY_KEPT_BYTES = 2 ** 20;

export interface Reusable {
  readonly size: number;
  readonly bytes: number;
  /** Empties it, in time proportional to what was used. */
  clear(): void;
  /** Empties it and gives its memory back. */
  release(): void;
}

/** The tables of one instance of a query. They are empty between runs, however the last one ended. */
export class Scratch {
  readonly tables: Reusable[] = [];
  readonly relations: (Relation & Reusable)[] = [];
  /** The derived tuples that are in no relation: values of a `MIN` or `MAX` that were improved on, or may yet be. */
  improvements = 0;
  private run: Run | undefined;
  /** The fields of the large relations, between runs. */
  private readonly setAside = new Map<Reusable, WeakRef<object>>();

  keep<T extends Reusable>(table: T): T {
    this.tables.push(table);
    return table;
  }

  /** Keeps a table whose tuples count towards `maxFacts`. */
  relation<T extends Reusable & Relation>(table: T): T {
    this.relations.push(table);
    return this.keep(table);
  }

  /** An array that is emptied after each run. */
  list(): unknown[] {
    const items: unknown[] = [];
    const clear = (): void => {
      items.length = 0;
    };
    this.keep({ size: 0, bytes: 0, clear, release: clear });
    return items;
  }

  begin(run: Run): void {
    this.run = run;
    this.improvements = 0;
    if (this.setAside.size > 0) for (const [relation, fields] of this.setAside) Object.assign(relation, fields.deref());
  }

  /** Stops the run if the relations are too large. Returns how many more tuples they may take. */
  checkFacts(): number {
    let facts = this.improvements;
    for (const relation of this.relations) facts += relation.size;
    this.run?.derive(facts);
    return (this.run?.maxFacts ?? Infinity) - facts;
  }

  end(): void {
    this.run = undefined;
    let kept = 0;
    for (const table of this.tables) {
      if (kept + table.bytes > KEPT_BYTES) table.release();
      else table.clear();
      kept += table.bytes;
    }
    if (kept <= FIRMLY_KEPT_BYTES && this.setAside.size === 0) return;
    this.setAside.clear();
    for (const relation of this.relations) {
      if (relation.bytes <= FIRMLY_KEPT_BYTES) continue;
      this.setAside.set(relation, new WeakRef({ ...relation }));
      relation.release();
    }
  }
}
