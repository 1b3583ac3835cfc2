// SQL expressions as trees. Text from outside can enter only through `bytes`, which makes a string literal.

import type { Select } from "./statements.js";

/** `Bool` is 0 or 1, and `Int` is any of ClickHouse's integer types. */
export type Type = "String" | "Float" | "Int" | "Bool" | "Strings" | "Ints";

/** An identifier that the back end generates, never a user's text. */
export class Name {
  readonly #text: string;

  constructor(text: string) {
    if (!/^[a-z][a-z0-9_]*$/.test(text)) throw new Error("An SQL name may hold only lower-case letters, digits and _.");
    this.#text = text;
  }

  toString(): string {
    return this.#text;
  }
}

export interface Column<T extends Type = Type> {
  readonly kind: "column";
  readonly type: T;
  readonly name: Name;
}

export type Sql<T extends Type = Type> =
  | Column<T>
  | { readonly kind: "literal"; readonly type: T; readonly value: string | number | boolean }
  /** The number, from 0, of the shard that runs the statement. */
  | { readonly kind: "shard"; readonly type: T }
  | { readonly kind: "parameter"; readonly type: T; readonly name: Name }
  | {
      readonly kind: "lambda";
      readonly type: T;
      readonly parameters: readonly Name[];
      readonly operands: readonly Sql[];
    }
  | { readonly kind: "subquery"; readonly type: T; readonly select: Select }
  | Call<T>;

export interface Call<T extends Type = Type> {
  readonly kind: "call";
  readonly type: T;
  readonly name: string;
  readonly operands: readonly Sql[];
  /** The longest chain of calls in it. */
  readonly depth: number;
}

export type Text = Sql<"String">;
export type Float = Sql<"Float">;
export type Int = Sql<"Int">;
export type Bool = Sql<"Bool">;
export type Texts = Sql<"Strings">;

export const operandsOf = (sql: Sql): readonly Sql[] => ("operands" in sql ? sql.operands : []);

export const depthOf = (sql: Sql): number =>
  sql.kind === "call" ? sql.depth : sql.kind === "lambda" ? depthOf(sql.operands[0]) : 0;

export function call<T extends Type>(name: string, type: T, operands: readonly Sql[]): Call<T> {
  if (!/^[a-zA-Z]\w*$/.test(name)) throw new Error("This is not the name of an SQL function.");
  const depth = 1 + operands.reduce((most, operand) => Math.max(most, depthOf(operand)), 0);
  return { kind: "call", type, name, operands, depth };
}

export const column = <T extends Type>(name: Name, type: T): Column<T> => ({ kind: "column", type, name });

/** A string literal. Each character of `value` stands for one byte. */
export function bytes(value: string): Text {
  if (/[\u0100-\uffff]/.test(value)) throw new Error("An SQL literal must be given as bytes.");
  return { kind: "literal", type: "String", value };
}

export const utf8 = (text: string): Text => bytes(Buffer.from(text).toString("latin1"));

export function int(value: number): Int {
  if (!Number.isSafeInteger(value)) throw new Error("An SQL integer must be a safe one.");
  return { kind: "literal", type: "Int", value };
}

export const float = (value: number): Float => ({ kind: "literal", type: "Float", value });

export const TRUE: Bool = { kind: "literal", type: "Bool", value: true };
export const FALSE: Bool = { kind: "literal", type: "Bool", value: false };
export const EMPTY = bytes("");
export const ZERO = int(0);
export const SHARD: Int = { kind: "shard", type: "Int" };

export const bool = (value: boolean): Bool => (value ? TRUE : FALSE);

/** Drops the operands that do not matter, so that what is known of a value's type shortens its SQL. */
function connective(name: "and" | "or", neutral: Bool, decisive: Bool, operands: readonly Bool[]): Bool {
  const kept = [...new Set(operands)].filter((operand) => operand !== neutral);
  if (kept.includes(decisive)) return decisive;
  return kept.length > 1 ? call(name, "Bool", kept) : (kept[0] ?? neutral);
}

export const all = (operands: readonly Bool[]): Bool => connective("and", TRUE, FALSE, operands);
export const some = (operands: readonly Bool[]): Bool => connective("or", FALSE, TRUE, operands);
export const and = (...operands: Bool[]): Bool => all(operands);
export const or = (...operands: Bool[]): Bool => some(operands);

export const not = (operand: Bool): Bool =>
  operand.kind === "literal" ? bool(!operand.value) : call("not", "Bool", [operand]);

/** Both branches are evaluated, so neither may throw. */
export function when<T extends Type>(condition: Bool, then: Sql<T>, otherwise: Sql<T>): Sql<T> {
  if (condition === TRUE || then === otherwise) return then;
  return condition === FALSE ? otherwise : call("if", then.type, [condition, then, otherwise]);
}

/** The printer tells parameters apart by their identity. */
export function lambda<T extends Type>(body: (element: Text, position: Int) => Sql<T>): Sql<T> {
  const [element, position] = [new Name("element"), new Name("position")];
  const result = body(
    { kind: "parameter", type: "String", name: element },
    { kind: "parameter", type: "Int", name: position },
  );
  return { kind: "lambda", type: result.type, parameters: [element, position], operands: [result] };
}
