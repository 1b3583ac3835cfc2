import { failure, quote } from "../../runtime/errors.js";
import { didYouMean } from "../../runtime/nearest.js";
import type { CsvSyntax } from "./csv/read.js";
import { DATA_FORMATS, type DataFormat, formatNamed } from "./formats.js";
import type { JsonLdOptions } from "./rdf/graph.js";
import type { SourceOptions } from "./source.js";
import type { ColumnType } from "./table.js";
import { isEncoding } from "./text.js";

/** How to read a list of files. Each option is the flag of the same name. */
export interface DataOptions extends CsvSyntax, JsonLdOptions, Omit<SourceOptions, "name"> {
  /** The format of every file, whatever its name and content say. */
  readonly as?: DataFormat;
  /** The class of every table, in place of its file's name. */
  readonly class?: string;
  /** The key column of each class: `{ airports: "iata" }`. */
  readonly id?: Readonly<Record<string, string>>;
  /** The class that each column of foreign keys leads to: `{ "flights.origin": "airports" }`. */
  readonly link?: Readonly<Record<string, string>>;
  /** Types that overrule what the data says: `{ "airports.zip": "string" }`. */
  readonly type?: Readonly<Record<string, ColumnType>>;
  /** Texts that stand for no value in a table, such as `NA`. */
  readonly missing?: readonly string[];
}

/** A test of an option's value, and what the option takes. */
type Check = readonly [test: (value: unknown) => boolean, expected: string];

const isName = (value: unknown): value is string => typeof value === "string" && value !== "";
const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;

const NAME: Check = [isName, "a string"];
const BOOLEAN: Check = [(value) => typeof value === "boolean", "true or false"];
const FUNCTION: Check = [(value) => typeof value === "function", "a function"];

const recordOf = (test: (value: unknown) => boolean, expected: string): Check => [
  (value) => isObject(value) && !Array.isArray(value) && Object.values(value).every(test),
  `an object whose values are ${expected}`,
];

const COLUMN_TYPES: readonly ColumnType[] = ["string", "number", "boolean", "skip"];

const TYPES = recordOf((value) => COLUMN_TYPES.some((type) => type === value), COLUMN_TYPES.map(quote).join(", "));

const SHARED = {
  encoding: [(value) => isName(value) && isEncoding(value), 'the label of an encoding, such as "windows-1252"'],
  class: NAME,
  missing: [(value) => Array.isArray(value) && value.every((text) => typeof text === "string"), "a list of strings"],
  delimiter: [(value) => isName(value) && /^[^"\r\n]$/.test(value), "one character"],
  decimal: [(value) => value === "." || value === ",", '"." or ","'],
  skip: [(value) => Number.isSafeInteger(value) && Number(value) >= 0, "a number of lines"],
  header: BOOLEAN,
  quotes: BOOLEAN,
  lang: [(value) => isName(value) && /^[a-z]+(-[a-z\d]+)*$/i.test(value), 'a language tag, such as "en"'],
  base: NAME,
  contexts: recordOf(isObject, "contexts"),
  onWarning: FUNCTION,
  onProgress: FUNCTION,
} satisfies Record<string, Check>;

/** The options of the readers of one file. */
export const READER_CHECKS: Readonly<Record<string, Check>> = {
  ...SHARED,
  name: NAME,
  id: NAME,
  links: recordOf(isName, "classes"),
  types: TYPES,
};

export const DATA_CHECKS: Readonly<Record<string, Check>> = {
  ...SHARED,
  as: [(value) => isName(value) && formatNamed(value) !== undefined, `one of ${DATA_FORMATS.join(", ")}`],
  id: recordOf(isName, "columns"),
  link: recordOf(isName, "classes"),
  type: TYPES,
  parent: [isObject, "a Layer"],
};

/** A misspelt option would otherwise change the data silently. */
export function checkOptions(options: unknown, checks: Readonly<Record<string, Check>>): void {
  if (!isObject(options)) throw failure("load", "invalid_argument", "The options are not an object.");
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(checks, name)) {
      const help = didYouMean(name, Object.keys(checks));
      throw failure("load", "invalid_argument", `There is no option ${quote(name)}.`, undefined, help);
    }
    const [test, expected] = checks[name];
    if (!test(value)) throw failure("load", "invalid_argument", `The option ${quote(name)} takes ${expected}.`);
  }
}

/** The options that say how to read files, out of an object that has others too. */
export function pickDataOptions<T extends Omit<DataOptions, "contexts">>(options: T): Partial<T> {
  const picked: Partial<T> = {};
  for (const name in options) if (Object.hasOwn(DATA_CHECKS, name)) picked[name] = options[name];
  return picked;
}
