/**
 * The built-in functions and aggregates, one row each. The parser, the checker, the types and the advice all read
 * these tables, and each engine has one implementation for each name. The runtime imports only their types, so
 * bundles do not carry them.
 */

/** The values that an argument takes. Any other makes the call fail. */
export type ArgumentType =
  | "any"
  | "boolean"
  | "number"
  | "string"
  | "array"
  | "array of strings"
  | "string or array"
  | "string or number"
  | "string, number or boolean";

export type ResultType =
  | "boolean"
  | "number"
  | "string"
  | "array of strings"
  | "object"
  /** Whatever its arguments can be, apart from conditions. */
  | "an argument"
  /** Whatever its first argument can be. */
  | "part of the first"
  | "array of the arguments"
  | "array of the arguments' elements";

/** The local name of a column's `core:data_type`. */
export type DataType = "integer" | "float" | "boolean" | "string";

export interface Signature {
  /** The arguments' types, by the names that `summary` uses. */
  readonly takes: Readonly<Record<string, ArgumentType>>;
  /** The fewest arguments, if that is not all of `takes`. */
  readonly least?: number;
  /** Set if more arguments may follow, whose types repeat those of `takes`. */
  readonly repeats?: true;
  readonly gives: ResultType;
  /** A function gets the data types of the arguments. */
  readonly dataType: DataType | ((operands: readonly DataType[]) => DataType);
  /** When it is absent. By default a function is when an argument is, and an aggregate is over no values. */
  readonly absent?: "never" | "for some values" | "if all arguments are" | "if the chosen argument is";
  /** Set if the kernel has it too. Exactly these names are reserved words. */
  readonly portable?: true;
  readonly summary: string;
  /** What SQL, Cypher, SPARQL and JavaScript call it, in lower case and without underscores. */
  readonly elsewhere?: readonly string[];
}

const ofNumber = (dataType: DataType, summary: string, ...elsewhere: string[]): Signature => ({
  takes: { x: "number" },
  gives: "number",
  dataType,
  summary,
  elsewhere,
});

const ofString = (summary: string, ...elsewhere: string[]): Signature => ({
  takes: { s: "string" },
  gives: "string",
  dataType: "string",
  summary,
  elsewhere,
});

const testOfStrings = (second: string, summary: string, ...elsewhere: string[]): Signature => ({
  takes: { s: "string", [second]: "string" },
  gives: "boolean",
  dataType: "boolean",
  summary,
  elsewhere,
});

const oneOfArguments = (summary: string, ...elsewhere: string[]): Signature => ({
  takes: { a: "any", b: "any" },
  repeats: true,
  gives: "an argument",
  dataType: "string",
  summary,
  elsewhere,
});

const functions = {
  IF: {
    takes: { condition: "boolean", value: "any" },
    repeats: true,
    gives: "an argument",
    dataType: "string",
    absent: "if the chosen argument is",
    summary: "The value after the first condition that is true; if none is, the odd last argument, or absent.",
    elsewhere: ["iif", "iff", "case"],
  },
  COALESCE: {
    ...oneOfArguments("The first argument that is not absent.", "ifnull", "nvl"),
    absent: "if all arguments are",
  },
  LEAST: oneOfArguments("The first of the arguments in the total order."),
  GREATEST: oneOfArguments("The last of the arguments in the total order."),

  LENGTH: {
    takes: { x: "string or array" },
    gives: "number",
    dataType: "integer",
    portable: true,
    summary: "The number of code points in a string, or of elements in an array.",
    elsewhere: ["len", "size", "strlen", "charlength", "cardinality", "arraylength"],
  },
  CONTAINS: {
    takes: { array: "array", x: "any" },
    gives: "boolean",
    dataType: "boolean",
    portable: true,
    summary: "Whether `array` has an element equal to `x`.",
    elsewhere: ["includes", "arraycontains", "listcontains"],
  },
  CONCAT: {
    takes: { a: "array", b: "array" },
    gives: "array of the arguments' elements",
    dataType: "string",
    portable: true,
    summary: "The elements of `a`, then those of `b`. Strings are joined with `||`.",
    elsewhere: ["arrayconcat", "arraycat", "listconcat"],
  },
  INDEX_OF: {
    takes: { x: "string or array", y: "any" },
    gives: "number",
    dataType: "integer",
    summary: "Where string `y` first starts in string `x`, or array `x` first has `y`, from 0; else -1.",
    elsewhere: ["instr", "strpos", "position", "locate", "charindex"],
  },
  SLICE: {
    takes: { x: "string or array", from: "number", to: "number" },
    least: 2,
    gives: "part of the first",
    dataType: "string",
    summary: "The part of `x` from position `from` up to, but without, `to`. Positions count from 0, or from the end.",
    elsewhere: ["substring", "substr", "left", "right", "mid"],
  },

  LOWER: ofString("`s` in lower case.", "lcase", "tolower", "tolowercase", "lowercase"),
  UPPER: ofString("`s` in upper case.", "ucase", "toupper", "touppercase", "uppercase"),
  TRIM: ofString("`s` without white space at either end.", "strip", "btrim"),
  STARTS_WITH: testOfStrings("prefix", "Whether `s` starts with `prefix`.", "strstarts"),
  ENDS_WITH: testOfStrings("suffix", "Whether `s` ends with `suffix`.", "strends"),
  MATCHES: testOfStrings(
    "regex",
    "Whether the JavaScript regular expression `regex`, a string literal, matches anywhere in `s`.",
    ...["regexp", "regexplike", "regexpmatches", "regexpcontains", "rlike", "match"],
  ),
  SPLIT: {
    takes: { s: "string", separator: "string" },
    gives: "array of strings",
    dataType: "string",
    summary: "The parts of `s` between the separators, or its code points if `separator` is empty.",
    elsewhere: ["stringsplit", "strsplit", "stringtoarray"],
  },
  JOIN: {
    takes: { array: "array of strings", separator: "string" },
    gives: "string",
    dataType: "string",
    summary: "The strings of `array`, with `separator` between them.",
    elsewhere: ["arraytostring", "arrayjoin", "implode"],
  },
  REPLACE: {
    takes: { s: "string", old: "string", new: "string" },
    gives: "string",
    dataType: "string",
    summary: "`s` with every `old`, as plain text, replaced by `new`.",
    elsewhere: ["replaceall"],
  },
  REGEX: {
    ...ofString("`s` itself, if it is a valid regular expression. To match one, use `MATCHES`."),
    portable: true,
  },

  ABS: ofNumber("float", "The absolute value."),
  FLOOR: ofNumber("integer", "The greatest whole number that is not above `x`."),
  CEIL: ofNumber("integer", "The least whole number that is not below `x`.", "ceiling"),
  ROUND: {
    takes: { x: "number", digits: "number" },
    least: 1,
    gives: "number",
    dataType: (operands) => (operands.length === 1 ? "integer" : "float"),
    summary: "`x` rounded to a whole number, or to 0 to 15 `digits`. Halves go away from zero.",
  },
  SQRT: ofNumber("float", "The square root."),
  EXP: ofNumber("float", "e to the power of `x`."),
  LN: ofNumber("float", "The natural logarithm."),
  SIN: ofNumber("float", "The sine of `x` radians."),
  COS: ofNumber("float", "The cosine of `x` radians."),
  ASIN: ofNumber("float", "The arcsine, in radians."),

  STRING: {
    takes: { x: "string, number or boolean" },
    gives: "string",
    dataType: "string",
    summary: "A string itself, or a number or a boolean as text.",
    elsewhere: ["str", "tostring", "tochar", "text"],
  },
  NUMBER: {
    takes: { x: "string or number" },
    gives: "number",
    dataType: "float",
    absent: "for some values",
    summary: "A number itself, or the number that a string spells; absent if it spells none.",
    elsewhere: ["tonumber", "tofloat", "tointeger", "toint", "int", "float", "parseint", "parsefloat"],
  },
  TYPE: {
    takes: { x: "any" },
    gives: "string",
    dataType: "string",
    summary: 'One of "null", "boolean", "number", "string", "array" and "object".',
    elsewhere: ["typeof", "datatype", "valuetype", "jsontype"],
  },
  KEYS: {
    takes: { x: "any" },
    gives: "array of strings",
    dataType: "string",
    absent: "for some values",
    summary: "The sorted keys of the resource that `x` is or refers to; absent for any other value.",
  },
  RESOURCE: {
    takes: { x: "any" },
    gives: "object",
    dataType: "string",
    absent: "for some values",
    summary: "The whole resource that `x` is or refers to, with its `@id`; absent for any other value.",
    elsewhere: ["properties", "document"],
  },

  DATE: { ...ofString("`s` itself, if it is a real `YYYY-MM-DD`.", "todate"), portable: true },
  TIMESTAMP: {
    ...ofString("`s` itself, if it is a real `YYYY-MM-DDThh:mm:ss` with `Z` or an offset.", "datetime", "totimestamp"),
    portable: true,
  },
  EPOCH: {
    takes: { s: "string" },
    gives: "number",
    dataType: "integer",
    summary: "The milliseconds from 1970 (UTC) to a date or a timestamp.",
    elsewhere: ["unixtimestamp", "unixepoch", "epochms", "epochmillis"],
  },
} satisfies Record<string, Signature>;

const extreme = (summary: string): Signature => ({
  takes: { x: "any" },
  gives: "an argument",
  dataType: ([operand]) => operand,
  portable: true,
  summary,
});

const aggregates = {
  COUNT: {
    takes: { x: "any" },
    gives: "number",
    dataType: "integer",
    absent: "never",
    portable: true,
    summary: "The number of bindings in which `x` is not absent.",
  },
  SUM: {
    ...ofNumber("float", "The sum, which is 0 over no values.", "total"),
    dataType: ([operand]) => (operand === "integer" ? "integer" : "float"),
    absent: "never",
    portable: true,
  },
  AVG: { ...ofNumber("float", "The mean.", "mean", "average"), portable: true },
  MIN: extreme("The first value in the total order."),
  MAX: extreme("The last value in the total order."),
  MEDIAN: ofNumber("float", "The middle number, or the mean of the two middle ones."),
  COLLECT: {
    takes: { x: "any" },
    gives: "array of the arguments",
    dataType: "string",
    absent: "never",
    summary: "The array of the values, in the total order.",
    elsewhere: ["arrayagg", "list", "collectlist", "jsonagg", "grouparray"],
  },
} satisfies Record<string, Signature>;

export type FunctionName = keyof typeof functions;
export type AggregateName = keyof typeof aggregates;

export const FUNCTIONS: Readonly<Record<FunctionName, Signature>> = functions;
export const AGGREGATES: Readonly<Record<AggregateName, Signature>> = aggregates;
export const SIGNATURES: Readonly<Record<FunctionName | AggregateName, Signature>> = { ...functions, ...aggregates };

export const isFunctionName = (name: string): name is FunctionName => Object.hasOwn(FUNCTIONS, name);
export const isAggregateName = (name: string): name is AggregateName => Object.hasOwn(AGGREGATES, name);

/** The fewest and the most arguments. */
export function arityOf({ takes, least, repeats }: Signature): [least: number, most: number] {
  const count = Object.keys(takes).length;
  return [least ?? count, repeats ? Infinity : count];
}

/** The type of the argument at `index` of `count`. In an incomplete last round, as in `IF(c, a, b)`, it is a value. */
export function argumentType({ takes, repeats }: Signature, index: number, count: number): ArgumentType {
  const types = Object.values(takes);
  if (!repeats) return types[index] ?? "any";
  return types[index === count - 1 ? types.length - 1 : index % types.length];
}

/** A call with the arguments' names, such as `SLICE(x, from[, to])`. */
export function usageOf(name: FunctionName | AggregateName): string {
  const { takes, least, repeats } = SIGNATURES[name];
  const names = Object.keys(takes);
  const optional = names.slice(least ?? names.length).map((each) => `[, ${each}]`);
  return `${name}(${names.slice(0, least).join(", ")}${optional.join("")}${repeats ? ", …" : ""})`;
}
