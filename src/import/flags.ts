// The command line's options for reading data. The playground takes them too, as text, so this uses no argument parser.
import { failure, quote } from "../../runtime/errors.js";
import { didYouMean } from "../../runtime/nearest.js";
import { DATA_CHECKS, type DataOptions } from "./options.js";

export interface DataFlags extends Omit<DataOptions, "contexts" | "onWarning" | "onProgress"> {
  /** The file of each remote context. */
  readonly context?: Readonly<Record<string, string>>;
}

/** A flag's argument that cannot be used. The message says what was expected. */
export class FlagError extends Error {}

interface Flag {
  /** Such as `--as <FORMAT>`. One without an argument starts with `--no-`, and turns its option off. */
  readonly usage: string;
  readonly description: string;
  /** Gives the option's value. `earlier` is what it gave for the last use of the same flag. */
  parse?(argument: string, earlier: unknown): unknown;
}

/** Applies the library's own test of an option, so that a wrong value is wrong usage. */
function checked<T>(name: string, value: T): T {
  const [test, expected] = DATA_CHECKS[name];
  if (test(value)) return value;
  throw new FlagError(`Expected ${expected.replace("an object whose values are", "one of")}.`);
}

/** A parser for a repeatable `KEY=VALUE`. */
const pairs =
  (name: string, form: RegExp, expected: string) =>
  (argument: string, earlier: Record<string, string> = {}): Record<string, string> => {
    const [, key = "*", value] = form.exec(argument) ?? [];
    if (value === undefined) throw new FlagError(`Expected ${expected}.`);
    if (Object.hasOwn(earlier, key) && earlier[key] !== value) {
      throw new FlagError(`It contradicts an earlier --${name}.`);
    }
    return { ...earlier, [key]: value };
  };

const OF_COLUMN = /^(.+\..+)=(.+)$/s;

const TYPE_NAMES = new Map([
  ["text", "string"],
  ["integer", "number"],
  ["float", "number"],
]);

function addType(argument: string, earlier?: Record<string, string>): Record<string, string> {
  const usual = argument.replace(/(?<==)\w+$/, (name) => TYPE_NAMES.get(name) ?? name);
  return checked("type", pairs("type", OF_COLUMN, "CLASS.COLUMN=TYPE")(usual, earlier));
}

const addId = pairs("id", /^(.+?)=(.+)$/s, "CLASS=COLUMN");
const addLink = pairs("link", OF_COLUMN, "CLASS.COLUMN=CLASS");
const addContext = pairs("context", /^(?:(.+)=)?(.+)$/s, "URL=FILE");
const addText = (text: string, earlier: string[] = []): string[] => [...earlier, text];
const valueFor = (name: string) => (text: string) => checked(name, text);
const delimiter = (text: string): string => checked("delimiter", /^(tab|\\t)$/.test(text) ? "\t" : text);
const lines = (text: string): number => checked("skip", /^\d+$/.test(text) ? Number(text) : NaN);

const flag = (usage: string, description: string, parse?: Flag["parse"]): Flag => ({ usage, description, parse });

export const DATA_FLAGS: readonly Flag[] = [
  flag("--as <FORMAT>", "csv, tsv, json, cbor, parquet, jsonld or rdf, whatever the name", valueFor("as")),
  flag("--encoding <LABEL>", "for text that is not Unicode, such as windows-1252", valueFor("encoding")),
  flag("--class <NAME>", "the class of every table, in place of its file's name", valueFor("class")),
  flag("--id <CLASS=COLUMN>", "a table's key; else its rows are numbered (repeatable)", addId),
  flag("--link <CLASS.COLUMN=CLASS>", "make a foreign key a reference (repeatable)", addLink),
  flag("--type <CLASS.COLUMN=TYPE>", "read a column as string, number or boolean, or skip it", addType),
  flag("--missing <TEXT>", "a cell that stands for no value, such as NA (repeatable)", addText),
  flag("--delimiter <CHAR>", "what stands between cells, or tab (CSV)", delimiter),
  flag("--decimal <MARK>", "the decimal mark, . or , (CSV)", valueFor("decimal")),
  flag("--skip <LINES>", "how many lines come before the header (CSV)", lines),
  flag("--no-header", "the first row is data (CSV)"),
  flag("--no-quotes", "a double quote is an ordinary character (CSV)"),
  flag("--lang <TAG>", "keep only this language's texts (RDF)", valueFor("lang")),
  flag("--base <IRI>", "what relative IRIs are resolved against (RDF)", valueFor("base")),
  flag("--context <[URL=]FILE>", "a copy of a remote context (JSON-LD; repeatable)", addContext),
];

/** Quotes work as in a POSIX shell. */
const QUOTED = /"(?:[^"\\]|\\.)*"|'[^']*'/gs;
const WORD = new RegExp(`(?:${QUOTED.source}|\\S)+`, "gs");

const unquoted = (word: string): string =>
  word.replace(QUOTED, (part) => (part[0] === "'" ? part : part.replace(/\\(["\\])/g, "$1")).slice(1, -1));

/** An argument as `parseFlags` reads it back. */
export const quotedIfNeeded = (argument: string): string =>
  /^[^\s"']+$/.test(argument) ? argument : `"${argument.replace(/["\\]/g, "\\$&")}"`;

/** Reads flags as they would be typed after a command. */
export function parseFlags(text: string): DataFlags {
  const known = new Map(DATA_FLAGS.map((one) => [one.usage.split(" ")[0], one]));
  const words = (text.match(WORD) ?? []).map(unquoted);
  const flags: DataFlags = {};
  const refusal = (message: string, help?: string): Error =>
    failure("load", "invalid_argument", message, undefined, help);
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const [name, attached] = word.split(/=(.*)/s);
    const found = known.get(name);
    if (!found || (!found.parse && attached !== undefined)) {
      const help = didYouMean(name, known.keys()) ?? `The options are ${[...known.keys()].join(", ")}.`;
      throw refusal(`There is no option ${quote(word)}.`, help);
    }
    const option = name.replace(/^--(no-)?/, "");
    const argument = found.parse ? (attached ?? words.shift()) : "";
    const help = `${found.usage}: ${found.description}`;
    if (argument === undefined) throw refusal(`The option ${name} needs a value.`, help);
    try {
      Reflect.set(flags, option, found.parse?.(argument, Reflect.get(flags, option)) ?? false);
    } catch (error) {
      throw error instanceof FlagError
        ? refusal(`${name} cannot be ${quote(argument)}. ${error.message}`, help)
        : error;
    }
  }
  return flags;
}
