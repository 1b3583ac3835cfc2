import { quote } from "../../runtime/errors.js";
import { didYouMean } from "../../runtime/nearest.js";
import { type Embedded, isEmbedded, own, put, type Resource, typeName, type Value } from "../../runtime/values.js";
import { IS_A, irisAt } from "../../runtime/vocabulary.js";
import { LargeMap } from "./large-map.js";
import { exactNumber, isNumeral } from "./numbers.js";
import { flag, type Report, RowFault, toObject } from "./report.js";

/** `skip` leaves the column out. */
export type ColumnType = "string" | "number" | "boolean" | "skip";

export interface TableOptions {
  /** The class of every row. */
  readonly class: string;
  /** The column that holds each row's key. Without it, rows are numbered from 1. */
  readonly id?: string;
  /** For each column of foreign keys, the class that they lead to. */
  readonly links?: Readonly<Record<string, string>>;
  /** Types that overrule what the data says, by column. */
  readonly types?: Readonly<Record<string, ColumnType>>;
  /** Texts that stand for no value, such as `NA`. */
  readonly missing?: readonly string[];
}

/** The class is escaped, so that no class and key give the same id as another class and key. */
const idPrefix = (className: string): string => `urn:row:${className.replace(/[%:]/g, encodeURIComponent)}:`;

/** What the files of one class share, so that their rows are numbered consecutively and links find all their keys. */
export class ClassRows {
  count = 0;
  /** For each id that was made from a key, the number of the last row that had it. */
  readonly rowOf = new LargeMap<string, number>();
}

/** A column of foreign keys. It counts their uses, so that those that dangle can be reported. */
export class Link {
  readonly uses = new LargeMap<string | number | boolean, { readonly iri: string; count: number }>();
  private readonly prefix: string;

  constructor(
    readonly column: string,
    readonly target: string,
  ) {
    this.prefix = idPrefix(target);
  }

  reference(key: Value): Value {
    if (key === null) return key;
    if (Array.isArray(key)) return key.map((element) => this.reference(element));
    if (isEmbedded(key)) throw new RowFault("invalid_value", `has an object, not a key, in ${quote(this.column)}.`);
    let use = this.uses.get(key);
    if (use === undefined) {
      use = { iri: this.prefix + key, count: 0 };
      this.uses.set(key, use);
    }
    use.count++;
    return use.iri;
  }
}

/** V8 turns an object into a hash table when it gets many more keys than this one by one. */
const FEW_COLUMNS = 12;
const TRUE_WORD = /^(?:true|t|yes|y|1)$/i;
const FALSE_WORD = /^(?:false|f|no|n|0)$/i;

/** Turns the rows of one file into resources: ids, class, links and overruled types. */
export class Table {
  readonly links: ReadonlyMap<string, Link>;
  readonly types: ReadonlyMap<string, ColumnType>;
  readonly missing: ReadonlySet<Value>;
  /** How many rows this file has given. */
  count = 0;
  private readonly prefix: string;
  /** The columns that the options name, and that no row has shown yet. */
  private readonly unseen: Set<string>;
  private readonly seen = new Set<string>();

  constructor(
    readonly options: TableOptions,
    readonly report: Report,
    private readonly rows = new ClassRows(),
  ) {
    const { id, links = {}, types = {} } = options;
    this.prefix = idPrefix(options.class);
    this.links = new Map(Object.entries(links).map(([column, target]) => [column, new Link(column, target)]));
    this.types = new Map(Object.entries(types));
    this.missing = new Set(options.missing);
    this.unseen = new Set([...(id === undefined ? [] : [id]), ...this.links.keys(), ...this.types.keys()]);
  }

  /** The flag that gives a column this type. */
  typeFlag(column: string, type: ColumnType): string {
    return flag("type", `${this.options.class}.${column}=${type}`);
  }

  /** Refuses options that name a column which the table lacks. */
  checkColumns(columns: Iterable<string>): void {
    const names = [...columns];
    const unknown = [...this.unseen].find((column) => !names.includes(column));
    if (unknown === undefined) return;
    const help = didYouMean(unknown, names) ?? `Its columns are ${names.slice(0, 20).map(quote).join(", ")}.`;
    const message = `The table ${quote(this.options.class)} has no column ${quote(unknown)}.`;
    throw this.report.error("invalid_argument", message, { help });
  }

  /** The next row's id. `key` is its value in the id column. */
  nextId(key: Value | undefined): string {
    this.count++;
    const number = ++this.rows.count;
    const { id } = this.options;
    return id === undefined ? this.prefix + number : this.idOf(key, id);
  }

  /** The resource for a row of any JavaScript values, which it copies. */
  fromObject(input: unknown): Resource {
    const row = toObject(input);
    if (this.unseen.size > 0) this.noteColumns(Object.keys(input ?? {}), Object.keys(row));
    return this.fromRow(row);
  }

  /** Call it after the last `fromObject`. */
  end(): void {
    if (this.count > 0) this.checkColumns(this.seen);
  }

  fromRow(row: Embedded): Resource {
    const { id } = this.options;
    const iri = this.nextId(id === undefined ? undefined : this.cell(row, id));
    const resource: Resource = { "@id": iri, [IS_A]: this.options.class };
    const isPlain = this.types.size + this.links.size + this.missing.size === 0;
    let width = 0;
    for (const column in row) {
      width++;
      const value = isPlain ? row[column] : this.cell(row, column);
      if (value === undefined) continue;
      if (column === IS_A) resource[IS_A] = [this.options.class, ...irisAt(row, IS_A)];
      else if (column !== "@id") put(resource, column, this.links.get(column)?.reference(value) ?? value);
      else if (id !== column) throw new RowFault("invalid_value", `has an "@id".`, "Rename it, or make it the key.");
    }
    // A wide resource has become a hash table by now. Its copy is compact again.
    return width > FEW_COLUMNS ? { ...resource } : resource;
  }

  /** A value as the type that the user asked for. */
  convert(value: Value, column: string, type: Exclude<ColumnType, "skip">): Value {
    const text = typeof value === "string" ? value : JSON.stringify(value);
    if (type === "string") return text;
    const trimmed = text.trim();
    if (type === "boolean" && TRUE_WORD.test(trimmed)) return true;
    if (type === "boolean" && FALSE_WORD.test(trimmed)) return false;
    const holds = `has ${quote(text)} in ${quote(column)}, which`;
    if (type === "boolean" || !isNumeral(trimmed)) {
      throw new RowFault(
        "invalid_value",
        `${holds} is not a ${type}.`,
        `If it means no value, add ${flag("missing", text)}.`,
      );
    }
    // Asking for a number allows a long fraction to be rounded, but not a whole number.
    const number = exactNumber(trimmed) ?? Number(trimmed) + 0;
    if (Math.abs(number) <= Number.MAX_SAFE_INTEGER || exactNumber(trimmed) !== undefined) return number;
    throw new RowFault("number_out_of_range", `${holds} no number holds exactly.`, "Leave the column as text.");
  }

  private cell(row: Embedded, column: string): Value | undefined {
    const value = own(row, column);
    const type = this.types.get(column);
    if (value === undefined || type === "skip" || this.missing.has(value)) return undefined;
    return type === undefined ? value : this.convert(value, column, type);
  }

  private noteColumns(...lists: string[][]): void {
    for (const column of lists.flat()) {
      this.seen.add(column);
      this.unseen.delete(column);
    }
  }

  private idOf(key: Value | undefined, column: string): string {
    if (key === undefined || key === "") {
      const help = didYouMean(column, this.seen) ?? "Name a column that every row has, or leave out `--id`.";
      throw new RowFault("missing_id", `has no value in its key column ${quote(column)}.`, help);
    }
    if (typeof key === "object") {
      throw new RowFault("invalid_value", `has ${typeName(key)} in its key column ${quote(column)}.`);
    }
    const iri = this.prefix + key;
    // A key may repeat one of an earlier file, whose row it then replaces.
    const rowsInEarlierFiles = this.rows.count - this.count;
    const earlier = (this.rows.rowOf.get(iri) ?? 0) - rowsInEarlierFiles;
    if (earlier > 0) {
      const message = `has the key ${quote(String(key))} in ${quote(column)}, as row ${earlier} does.`;
      throw new RowFault("duplicate_id", message, "Name a column whose values differ, or leave out `--id`.");
    }
    this.rows.rowOf.set(iri, this.rows.count);
    return iri;
  }
}
