// Converts Parquet's stored values to the language's, by each column's type.
import type { ColumnChunk, SchemaElement, SchemaTree } from "hyparquet";
import { quote } from "../../../runtime/errors.js";
import { admit, Refusal } from "../../../runtime/load/admit.js";
import { findFault } from "../../../runtime/load/json-faults.js";
import { type Embedded, put, type Value } from "../../../runtime/values.js";
import { exactNumber } from "../numbers.js";

/** A value that the language cannot hold. The message names it: "NaN", "an INTERVAL". */
export class Unsupported extends Error {}

/** Turns what hyparquet read into a value. It is never given a null. */
export type Convert = (raw: unknown) => Value;

const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const DIGITS = { MILLIS: 3, MICROS: 6, NANOS: 9 };
const SECONDS_A_DAY = 86_400;

function refuse(what: string): never {
  throw new Unsupported(what);
}

export function textOf(raw: unknown): string {
  if (typeof raw === "string") return raw;
  try {
    return utf8.decode(bytesOf(raw));
  } catch {
    return refuse("binary data that is not UTF-8 text");
  }
}

const bytesOf = (raw: unknown): Uint8Array => (raw instanceof Uint8Array ? raw : refuse("a value of the wrong type"));

const hex = (bytes: Uint8Array): string => Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");

/** An integer of any width. As bytes, it is big-endian two's complement. */
function integerOf(raw: unknown): bigint {
  if (typeof raw === "bigint" || typeof raw === "number") return BigInt(raw);
  const bytes = bytesOf(raw);
  return BigInt.asIntN(8 * bytes.length, BigInt(`0x0${hex(bytes)}`));
}

function decimalText(unscaled: bigint, scale: number): string {
  if (scale <= 0) return String(unscaled * 10n ** BigInt(-scale));
  const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, "0");
  return `${unscaled < 0n ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

function isoText(seconds: number): string {
  const date = new Date(seconds * 1000);
  return Number.isNaN(date.getTime()) ? refuse("an infinite or very distant date") : date.toISOString().slice(0, -5);
}

/** With all the digits of its unit, so that the texts of a column sort as the times do. */
function timestampText(ticks: bigint, digits: number, isUtc: boolean): string {
  const perSecond = 10n ** BigInt(digits);
  if (ticks === 2n ** 63n - 1n || ticks <= 1n - 2n ** 63n) refuse("an infinite timestamp");
  const fraction = ((ticks % perSecond) + perSecond) % perSecond;
  return `${isoText(Number((ticks - fraction) / perSecond))}.${String(fraction).padStart(digits, "0")}${isUtc ? "Z" : ""}`;
}

function timeText(ticks: bigint, digits: number, isUtc: boolean): string {
  const [date, time] = timestampText(ticks, digits, isUtc).split("T");
  return date === "1970-01-01" ? time : `24${time.slice(2)}`;
}

function halfFloat(raw: unknown): number {
  const [low, high] = bytesOf(raw);
  const exponent = (high >> 2) & 0x1f;
  const fraction = ((high & 3) << 8) | low;
  const normal = exponent === 0x1f ? (fraction ? NaN : Infinity) : (1024 + fraction) * 2 ** (exponent - 25);
  return (high & 0x80 ? -1 : 1) * (exponent === 0 ? fraction * 2 ** -24 : normal);
}

function plain(raw: unknown): Value {
  const value = admit(raw);
  return value instanceof Refusal ? refuse(value.tooDeep ? "a value that is nested too deep" : value.reason) : value;
}

function parseJson(raw: unknown): Value {
  const text = textOf(raw);
  const fault = findFault(text);
  return fault ? refuse(`JSON that cannot be read (${fault.message})`) : plain(JSON.parse(text));
}

/** One name for a type, whether it is given the old way, the new way, or only physically. */
const kindOf = ({ logical_type, converted_type, type }: SchemaElement): string | undefined =>
  logical_type?.type ?? converted_type ?? type;

const isUnsigned = ({ logical_type, converted_type }: SchemaElement): boolean =>
  logical_type?.type === "INTEGER" ? !logical_type.isSigned : converted_type?.startsWith("UINT") === true;

function timeUnitOf({ logical_type: type, converted_type }: SchemaElement): [digits: number, isUtc: boolean] {
  if (type?.type === "TIME" || type?.type === "TIMESTAMP") return [DIGITS[type.unit], type.isAdjustedToUTC];
  return [converted_type?.endsWith("MILLIS") ? 3 : 6, true];
}

/**
 * hyparquet rounds decimals and timestamps, and turns a map's keys into text. It is given the schema without the
 * annotations that lead to that, so that it returns what is stored.
 */
export function withoutAnnotations(element: SchemaElement): SchemaElement {
  if (/^(STRING|UTF8|GEOMETRY|GEOGRAPHY)$/.test(kindOf(element) ?? "")) return element;
  return { ...element, converted_type: undefined, logical_type: undefined };
}

/** A leaf of 64-bit integers or of decimals. It is numbers if a number holds each exactly, and else all text. */
class WideNumbers {
  isText = false;
  /** Set while the values are only being inspected. */
  isSurvey = false;
  private readonly scale: number;
  private readonly precision: number | undefined;
  private readonly isUnsigned: boolean;

  constructor(private readonly leaf: SchemaTree) {
    const { element } = leaf;
    const decimal = element.logical_type?.type === "DECIMAL" ? element.logical_type : element;
    this.scale = decimal.scale ?? 0;
    this.precision = kindOf(element) === "DECIMAL" ? decimal.precision : undefined;
    this.isUnsigned = isUnsigned(element);
  }

  /** Whether the type or the file's statistics show that every value fits, so that no survey is needed. */
  isKnownToFit(chunks: readonly ColumnChunk[]): boolean {
    if (kindOf(this.leaf.element) === "DECIMAL") return this.precision !== undefined && this.precision <= 15;
    const fits = (bound: unknown) =>
      typeof bound === "bigint" && Number.isSafeInteger(Number(bound)) && !(this.isUnsigned && bound < 0n);
    const path = this.leaf.path.join("\0");
    return chunks.every(
      ({ meta_data: chunk }) =>
        chunk?.path_in_schema.join("\0") !== path ||
        (fits(chunk.statistics?.min_value) && fits(chunk.statistics?.max_value)),
    );
  }

  readonly convert: Convert = (raw) => {
    const integer = this.isUnsigned ? BigInt.asUintN(64, integerOf(raw)) : integerOf(raw);
    if (this.isText) return decimalText(integer, this.scale);
    const number = Number(integer);
    if (this.scale === 0 && Number.isSafeInteger(number)) return number;
    const text = decimalText(integer, this.scale);
    const exact = exactNumber(text);
    if (exact !== undefined) return exact;
    if (!this.isSurvey) refuse(`${text}, beyond what the file declares for the column`);
    this.isText = true;
    return text;
  };
}

/** Builds the conversion of one top-level column from its schema. */
export class Converter {
  readonly wide: WideNumbers[] = [];
  readonly convert: Convert;

  /** With `asText`, what is otherwise refused or parsed stays text: NaN, JSON, and binary data as hexadecimal. */
  constructor(
    column: SchemaTree,
    private readonly asText: boolean,
    private readonly missing: ReadonlySet<Value>,
  ) {
    this.convert = this.field(column);
  }

  private field(node: SchemaTree): Convert {
    const convert = this.single(node);
    return node.element.repetition_type === "REPEATED" ? listOf(convert) : convert;
  }

  private single(node: SchemaTree): Convert {
    const kind = kindOf(node.element);
    const [entries] = node.children;
    if (entries === undefined) return this.leaf(node);
    if (kind === "VARIANT") return () => refuse("a VARIANT");
    const isWrapper = node.children.length === 1 && entries.element.repetition_type === "REPEATED";
    if (isWrapper && kind === "LIST") return inField(entries, listOf(this.element(node, entries)));
    if (isWrapper && kind?.startsWith("MAP") && entries.children.length === 2)
      return inField(entries, this.map(entries));
    const fields = node.children.map((child) => [child.element.name, inField(child, this.field(child))] as const);
    return (raw) => {
      const object: Embedded = {};
      for (const [name, convert] of fields) {
        const value = convert(raw);
        if (value !== null) put(object, name, value);
      }
      return object;
    };
  }

  /** Old writers repeat the element itself. Newer ones repeat a group around it. */
  private element(list: SchemaTree, entries: SchemaTree): Convert {
    const { name } = entries.element;
    const isItself = entries.children.length !== 1 || name === "array" || name === `${list.element.name}_tuple`;
    return isItself ? this.single(entries) : inField(entries.children[0], this.field(entries.children[0]));
  }

  private map(entries: SchemaTree): Convert {
    const [keyOf, valueIn] = entries.children.map((child) => inField(child, this.field(child)));
    return (raw) => {
      const object: Embedded = {};
      for (const entry of elementsOf(raw)) {
        const key = keyOf(entry);
        const name = typeof key === "string" ? key : JSON.stringify(key);
        if (Object.hasOwn(object, name)) refuse(`a map with the key ${quote(name)} twice`);
        const value = valueIn(entry);
        if (value !== null) put(object, name, value);
      }
      return object;
    };
  }

  private leaf(node: SchemaTree): Convert {
    const { element } = node;
    const kind = kindOf(element);
    const [digits, isUtc] = timeUnitOf(element);
    if (kind === "DATE") return (raw) => isoText(Number(raw) * SECONDS_A_DAY).slice(0, -9);
    if (kind?.startsWith("TIMESTAMP")) return (raw) => timestampText(integerOf(raw), digits, isUtc);
    if (kind?.startsWith("TIME")) return (raw) => timeText(integerOf(raw), digits, isUtc);
    if (kind === "INT96") return (raw) => timestampText(integerOf(raw), 9, false);
    if (kind === "DECIMAL" || element.type === "INT64") {
      const numbers = new WideNumbers(node);
      numbers.isText = this.asText;
      this.wide.push(numbers);
      return numbers.convert;
    }
    if (element.type === "INT32") return isUnsigned(element) ? (raw) => Number(raw) >>> 0 : Number;
    if (kind === "FLOAT" || kind === "DOUBLE") return (raw) => this.float(Number(raw));
    if (kind === "FLOAT16") return (raw) => this.float(halfFloat(raw));
    if (kind === "UUID") return (raw) => hex(bytesOf(raw)).replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
    if (kind === "JSON") return this.asText ? textOf : parseJson;
    if (kind === "STRING" || kind === "UTF8" || kind === "ENUM") return textOf;
    if (kind === "BOOLEAN" || kind === "GEOMETRY" || kind === "GEOGRAPHY") return plain;
    if (this.asText) return (raw) => hex(bytesOf(raw));
    return kind?.endsWith("BYTE_ARRAY") ? textOf : () => refuse(`a value of the type ${kind}`);
  }

  private float(number: number): Value {
    if (Number.isFinite(number)) return number + 0;
    if (this.missing.has(String(number))) return null;
    return this.asText ? String(number) : refuse(String(number));
  }
}

const elementsOf = (raw: unknown): unknown[] => (Array.isArray(raw) ? raw : refuse("a list that cannot be read"));

const listOf =
  (convert: Convert): Convert =>
  (raw) =>
    elementsOf(raw).map((element) => (element === null || element === undefined ? null : convert(element)));

/** Converts one field of a group. A null stays one. */
function inField({ element: { name } }: SchemaTree, convert: Convert): Convert {
  // hyparquet assigns fields by name, which loses this one.
  if (name === "__proto__") return () => refuse(`a field named "__proto__"`);
  return (group) => {
    const raw: unknown = typeof group === "object" && group !== null ? Reflect.get(group, name) : undefined;
    return raw === null || raw === undefined ? null : convert(raw);
  };
}
