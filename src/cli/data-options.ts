import { type Command, InvalidArgumentError } from "commander";
import type { FileOptions } from "../files/data.js";
import { DATA_CHECKS, pickDataOptions } from "../import/options.js";

export const DATA_HELP =
  "CSV, JSON, Parquet or RDF files, snapshots, folders, or -; each is a layer on top of the one before";

/** What `addDataOptions` declares. */
export interface DataFlags extends Omit<FileOptions, "contexts" | "onWarning" | "onProgress"> {
  readonly context?: Readonly<Record<string, string>>;
}

/** Applies the library's own test of an option, so that a wrong value is wrong usage. */
function checked<T>(name: string, value: T): T {
  const [test, expected] = DATA_CHECKS[name];
  if (test(value)) return value;
  throw new InvalidArgumentError(`Expected ${expected.replace("an object whose values are", "one of")}.`);
}

/** A parser for a repeatable `KEY=VALUE`. */
const pairs =
  (name: string, form: RegExp, expected: string) =>
  (argument: string, earlier: Record<string, string> = {}): Record<string, string> => {
    const [, key = "*", value] = form.exec(argument) ?? [];
    if (value === undefined) throw new InvalidArgumentError(`Expected ${expected}.`);
    if (Object.hasOwn(earlier, key) && earlier[key] !== value) {
      throw new InvalidArgumentError(`It contradicts an earlier --${name}.`);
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

/** Declares the options of a command that reads DATA. */
export const addDataOptions = (command: Command): Command =>
  command
    .optionsGroup("Reading data:")
    .option("--as <FORMAT>", "csv, tsv, json, cbor, parquet, jsonld or rdf, whatever the name", valueFor("as"))
    .option("--encoding <LABEL>", "for text that is not Unicode, such as windows-1252", valueFor("encoding"))
    .option("--class <NAME>", "the class of every table, in place of its file's name", valueFor("class"))
    .option("--id <CLASS=COLUMN>", "a table's key; else its rows are numbered (repeatable)", addId)
    .option("--link <CLASS.COLUMN=CLASS>", "make a foreign key a reference (repeatable)", addLink)
    .option("--type <CLASS.COLUMN=TYPE>", "read a column as string, number or boolean, or skip it", addType)
    .option("--missing <TEXT>", "a cell that stands for no value, such as NA (repeatable)", addText)
    .option("--delimiter <CHAR>", "what stands between cells, or tab (CSV)", delimiter)
    .option("--decimal <MARK>", "the decimal mark, . or , (CSV)", valueFor("decimal"))
    .option("--skip <LINES>", "how many lines come before the header (CSV)", lines)
    .option("--no-header", "the first row is data (CSV)")
    .option("--no-quotes", "a double quote is an ordinary character (CSV)")
    .option("--lang <TAG>", "keep only this language's texts (RDF)", valueFor("lang"))
    .option("--base <IRI>", "what relative IRIs are resolved against (RDF)", valueFor("base"))
    .option("--context <[URL=]FILE>", "a copy of a remote context (JSON-LD; repeatable)", addContext)
    .optionsGroup("Options:");

/** The options for reading files, out of all of a command's. */
export const fileOptions = (flags: DataFlags): FileOptions => ({ ...pickDataOptions(flags), contexts: flags.context });
