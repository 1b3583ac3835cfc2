import { quote } from "../../runtime/errors.js";
import { memo } from "../../runtime/memo.js";
import { didYouMean } from "../../runtime/nearest.js";
import type { DataOptions } from "./options.js";
import { flag, Report } from "./report.js";
import { ClassRows, type Link, Table } from "./table.js";

/** The tables of one load: which options go to which, and the links between them. */
export class Tables {
  private readonly rows = new Map<string, ClassRows>();
  private readonly opened: Table[] = [];
  private readonly keys: ReadonlyMap<string, string>;

  /** Refuses options that name a class which no table has, before anything is read. */
  constructor(
    private readonly classes: readonly string[],
    private readonly options: DataOptions,
  ) {
    const { id = {}, link = {}, type = {} } = options;
    this.keys = new Map(Object.entries(id));
    for (const name of this.keys.keys()) this.expectClass(name, "--id");
    for (const path of Object.keys(type)) this.expectClass(this.classIn(path), "--type");
    for (const [path, target] of Object.entries(link)) {
      this.expectClass(this.classIn(path), "--link");
      this.expectClass(target, "--link");
      if (this.keys.has(target)) continue;
      const help = `Name the column that they match, with ${flag("id", `${target}=COLUMN`)}.`;
      throw new Report({}).error("invalid_argument", `The links of ${quote(path)} lead to a table with no key.`, {
        help,
      });
    }
  }

  open(name: string, report: Report): Table {
    const { link, type, missing } = this.options;
    const options = {
      class: name,
      id: this.keys.get(name),
      links: this.columnsOf(name, link),
      types: this.columnsOf(name, type),
      missing,
    };
    const rows = memo(this.rows, name, () => new ClassRows());
    const table = new Table(options, report, rows);
    this.opened.push(table);
    return table;
  }

  /** Call it when all tables are read. */
  reportDanglingLinks(): void {
    for (const table of this.opened) for (const link of table.links.values()) this.reportDangling(table, link);
  }

  private reportDangling({ options, report }: Table, { uses, column, target }: Link): void {
    const examples: string[] = [];
    let all = 0;
    let dangling = 0;
    for (const [key, { iri, count }] of uses) {
      all += count;
      if (this.rows.get(target)?.rowOf.get(iri) !== undefined) continue;
      dangling += count;
      if (examples.length < 3) examples.push(quote(String(key)));
    }
    if (dangling === 0) return;
    const links = `${dangling} of the ${all} links in ${quote(`${options.class}.${column}`)}`;
    const message = `${links} ${dangling === 1 ? "dangles" : "dangle"}: ${quote(target)} has no key ${examples.join(" or ")}.`;
    report.warn("dangling_links", message);
  }

  /** The class of `CLASS.COLUMN`, where either may hold a dot. */
  private classIn(path: string): string {
    const fitting = this.classes.filter((name) => path.startsWith(`${name}.`));
    if (fitting.length > 0) return fitting.reduce((a, b) => (b.length > a.length ? b : a));
    if (path.includes(".")) return path.slice(0, path.indexOf("."));
    throw new Report({}).error("invalid_argument", `${quote(path)} is not of the form CLASS.COLUMN.`);
  }

  private columnsOf<T>(name: string, byPath: Readonly<Record<string, T>> = {}): Record<string, T> {
    const own = Object.entries(byPath).filter(([path]) => this.classIn(path) === name);
    return Object.fromEntries(own.map(([path, value]) => [path.slice(name.length + 1), value]));
  }

  private expectClass(name: string, option: string): void {
    if (this.classes.includes(name)) return;
    const known = [...new Set(this.classes)].slice(0, 20).map(quote).join(", ");
    const help =
      didYouMean(name, this.classes) ?? (known ? `The tables are ${known}.` : "None of the files is a table.");
    throw new Report({}).error("invalid_argument", `${option} names ${quote(name)}, which is no table's class.`, {
      help,
    });
  }
}
