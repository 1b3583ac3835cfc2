// Statements and expressions to SQL text.

import { memo } from "../../../runtime/memo.js";
import { Name, type Sql, type Type } from "./expressions.js";
import type { ScratchTable, Select, Source, Statement, Table } from "./statements.js";

/** Where a statement is to run. */
export interface Site {
  /** Missing for a single server. */
  readonly cluster?: string;
  readonly database: string;
  /** Left out for `explain`, which prints `{shard}` in its place. */
  readonly shard?: number;
}

/** A statement of fixed shape, whose holes can only be names, tables and expressions. */
export interface Template {
  readonly kind: "template";
  readonly parts: TemplateStringsArray;
  readonly holes: readonly (Name | Table | Sql)[];
}

export const sql = (parts: TemplateStringsArray, ...holes: (Name | Table | Sql)[]): Template => ({
  kind: "template",
  parts,
  holes,
});

export type Printable = Statement | Select | Template;

const STORED_TYPES: Record<Type, string> = {
  String: "String",
  Float: "Float64",
  Int: "Int64",
  Bool: "UInt8",
  Strings: "Array(String)",
  Ints: "Array(Int64)",
};

const INFIX = new Map(
  Object.entries({
    and: "AND",
    or: "OR",
    in: "IN",
    equals: "=",
    less: "<",
    lessOrEquals: "<=",
    greater: ">",
    plus: "+",
    minus: "-",
    multiply: "*",
    divide: "/",
    modulo: "%",
  }),
);

const escaped = (byte: string): string => `\\x${byte.charCodeAt(0).toString(16).padStart(2, "0")}`;

const quoted = (bytes: string): string => `'${bytes.replace(/[^ -~]|['\\]/g, escaped)}'`;

const quotedUtf8 = (text: string): string => quoted(Buffer.from(text).toString("latin1"));

/** ClickHouse 18.16 misreads some decimal fractions, so those are sent as their bits. */
function double(value: number): string {
  if (Number.isNaN(value)) return "nan";
  if (Number.isSafeInteger(value)) return `toFloat64(${value})`;
  const bits = Buffer.alloc(8);
  bits.writeDoubleLE(value);
  return `reinterpretAsFloat64('${bits.toString("latin1").replace(/./gs, escaped)}')`;
}

const indented = (text: string): string => text.replaceAll("\n", "\n  ");

class Printer {
  private readonly parameters = new Map<Name, string>();

  constructor(private readonly site: Site) {}

  print(node: Printable): string {
    switch (node.kind) {
      case "select":
        return this.select(node);
      case "create":
        return this.create(node.table);
      case "truncate":
        return `TRUNCATE TABLE ${this.table(node.table)}`;
      case "insert":
        return `INSERT INTO ${this.table(node.table)}\n${this.select(node.select)}`;
      case "template":
        return node.parts.reduce((text, part, i) => text + this.hole(node.holes[i - 1]) + part);
    }
  }

  private hole(hole: Name | Table | Sql): string {
    if (hole instanceof Name) return String(hole);
    return "kind" in hole ? this.expression(hole) : this.table(hole);
  }

  private create(table: ScratchTable): string {
    const columns = table.columns.map(({ name, type }) => `${name} ${STORED_TYPES[type]}`);
    const engine = table.sortedBy ? `MergeTree ORDER BY ${table.sortedBy.name}` : "Log";
    return `CREATE TABLE ${this.table(table)} (${columns.join(", ")}) ENGINE = ${engine}`;
  }

  private table({ name, isNumbered }: Table): string {
    return isNumbered ? `${name}_${this.site.shard ?? "{shard}"}` : String(name);
  }

  private select({ items, from, where, groupBy, orderBy, offset, limit }: Select): string {
    const cells = items.map(({ value, as }) =>
      value.kind === "column" && value.name === as.name ? String(as.name) : `${this.expression(value)} AS ${as.name}`,
    );
    const keys = orderBy?.map(({ value, descending }) => this.expression(value) + (descending ? " DESC" : ""));
    const clauses = [
      `SELECT ${cells.join(", ")}`,
      `FROM ${this.source(from)}`,
      where && `WHERE ${this.expression(where)}`,
      groupBy && `GROUP BY ${this.list(groupBy)}`,
      keys && `ORDER BY ${keys.join(", ")}`,
      limit !== undefined && `LIMIT ${offset ? `${offset}, ` : ""}${limit}`,
    ];
    return clauses.filter(Boolean).join("\n");
  }

  private nested(select: Select): string {
    return `(${indented(`\n${this.select(select)}`)}\n)`;
  }

  private source(source: Source): string {
    const { cluster, database } = this.site;
    switch (source.kind) {
      case "select":
        return this.nested(source);
      case "one":
        return "system.one";
      case "table":
        if (!source.isGlobal || cluster === undefined) return this.table(source.table);
        return `cluster(${[cluster, database, this.table(source.table)].map(quotedUtf8).join(", ")})`;
      case "array join":
        return `${this.nested(source.left)} ARRAY JOIN ${source.array.name} AS ${source.element.name}`;
      default: {
        const join = source.kind === "inner join" ? "ALL INNER JOIN" : "ANY LEFT JOIN";
        return `${this.nested(source.left)} AS l ${join} ${this.nested(source.right)} AS r USING (${this.list(source.using)})`;
      }
    }
  }

  /** Numbers lambda parameters in order of appearance, so that the same query gives the same text. */
  private parameter(name: Name): string {
    return memo(this.parameters, name, () => `x${this.parameters.size + 1}`);
  }

  private list(operands: readonly Sql[]): string {
    return operands.map((operand) => this.expression(operand)).join(", ");
  }

  private operand(node: Sql): string {
    const text = this.expression(node);
    return node.kind === "call" && INFIX.has(node.name) ? `(${text})` : text;
  }

  private expression(node: Sql): string {
    switch (node.kind) {
      case "column":
        return String(node.name);
      case "parameter":
        return this.parameter(node.name);
      case "shard":
        return String(this.site.shard ?? "{shard}");
      case "literal":
        if (typeof node.value === "string") return quoted(node.value);
        return node.type === "Float" ? double(Number(node.value)) : String(Number(node.value));
      case "lambda":
        return `(${node.parameters.map((name) => this.parameter(name)).join(", ")}) -> ${this.operand(node.operands[0])}`;
      case "subquery":
        return this.nested(node.select);
      case "call": {
        const infix = INFIX.get(node.name);
        if (infix) return node.operands.map((operand) => this.operand(operand)).join(` ${infix} `);
        return `${node.name === "tuple" ? "" : node.name}(${this.list(node.operands)})`;
      }
    }
  }
}

export const print = (node: Printable, site: Site): string => new Printer(site).print(node);
