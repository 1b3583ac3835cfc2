import { type Command, InvalidArgumentError, Option } from "commander";
import type { FileOptions } from "../files/data.js";
import { DATA_CHECKS, pickDataOptions } from "../import/options.js";

export const DATA_HELP = "CSV, JSON, Parquet or RDF files, snapshots, folders, or -; each is a layer on top of the one before";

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

const TYPE_NAMES = new Map([
  ["text", "string"],
  ["integer", "number"],
  ["float", "number"],
]);

const OPTIONS: readonly (readonly [flags: string, description: string, parse?: (argument: string, earlier: never) => unknown])[] = [
  ["--as <FORMAT>", "csv, tsv, json, cbor, parquet, jsonld or rdf, whatever the files' names", (name) => checked("as", name)],
  ["--encoding <LABEL>", "for text that is not UTF-8 or UTF-16, such as windows-1252", (label) => checked("encoding", label)],
  ["--class <NAME>", "the class of every table, in place of its file's name", (name) => checked("class", name)],
  ["--id <CLASS=COLUMN>", "a table's key; else its rows are numbered (repeatable)", pairs("id", /^(.+?)=(.+)$/s, "CLASS=COLUMN")],
  ["--link <CLASS.COLUMN=CLASS>", "make a foreign key a reference (repeatable)", pairs("link", /^(.+\..+)=(.+)$/s, "CLASS.COLUMN=CLASS")],
  [
    "--type <CLASS.COLUMN=TYPE>",
    "read a column as string, number or boolean, or skip it (repeatable)",
    (argument, earlier) => {
      const usual = argument.replace(/(?<==)\w+$/, (name) => TYPE_NAMES.get(name) ?? name);
      return checked("type", pairs("type", /^(.+\..+)=(.+)$/s, "CLASS.COLUMN=TYPE")(usual, earlier));
    },
  ],
  ["--missing <TEXT>", "a cell that stands for no value, such as NA (repeatable)", (text, earlier: string[] = []) => [...earlier, text]],
  ["--delimiter <CHAR>", "what stands between cells, or tab (CSV)", (text) => checked("delimiter", /^(tab|\\t)$/.test(text) ? "\t" : text)],
  ["--decimal <MARK>", "the decimal mark, . or , (CSV)", (mark) => checked("decimal", mark)],
  ["--skip <LINES>", "how many lines come before the header (CSV)", (text) => checked("skip", /^\d+$/.test(text) ? Number(text) : text)],
  ["--no-header", "the first row is data (CSV)"],
  ["--no-quotes", "a double quote is an ordinary character (CSV)"],
  ["--lang <TAG>", "keep only this language's texts (RDF)", (tag) => checked("lang", tag)],
  ["--base <IRI>", "what relative IRIs are resolved against (RDF)", (iri) => checked("base", iri)],
  ["--context <[URL=]FILE>", "a copy of a remote context (JSON-LD; repeatable)", pairs("context", /^(?:(.+)=)?(.+)$/s, "URL=FILE")],
];

/** Declares the options of a command that reads DATA. */
export function addDataOptions(command: Command): Command {
  for (const [flags, description, parse] of OPTIONS) {
    const option = new Option(flags, description).helpGroup("Reading data:");
    command.addOption(parse ? option.argParser(parse) : option);
  }
  return command;
}

/** The options for reading files, out of all of a command's. */
export const fileOptions = (flags: DataFlags): FileOptions => ({ ...pickDataOptions(flags), contexts: flags.context });
