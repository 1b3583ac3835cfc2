import { type Command, InvalidArgumentError } from "commander";
import type { Params, QueryOptions, Value } from "../index.js";
import { parseParameter } from "../parameter-text.js";
import { importHost } from "./modules.js";

export interface RunOptions {
  readonly param?: Params;
  readonly host?: string;
  readonly timeout?: number;
  readonly maxRows?: number;
  readonly maxFacts?: number;
  readonly concurrency?: number;
}

/** A parser for an option's argument. */
export const wholeNumber =
  (least: number) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number.isSafeInteger(Number(text)) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from ${least}.`);
  };

const parseValue = (text: string): Value =>
  parseParameter(text, (message, help) => new InvalidArgumentError(`${message} ${help}`));

function addParam(argument: string, earlier: Params | undefined): Params {
  const match = /^\$?([A-Za-z_]\w*)=(.*)$/s.exec(argument);
  if (!match) throw new InvalidArgumentError("Expected NAME=VALUE, for the query's $NAME.");
  return { ...earlier, [match[1]]: parseValue(match[2]) };
}

/** Declares the options of a command that runs a query. */
export const addRunOptions = (command: Command): Command =>
  command
    .option("-p, --param <NAME=VALUE>", "a parameter: JSON if it parses as JSON, else a string (repeatable)", addParam)
    .option("--host <FILE>", "a module that exports institutions, components and embedders")
    .option("--concurrency <N>", "how many of a FIBER's calls may be open at once (default: 1)", wholeNumber(1))
    .option("--timeout <MS>", "stop the query after this long", wholeNumber(0))
    .option("--max-rows <N>", "the most rows held at once (default: 10 million)", wholeNumber(0))
    .option("--max-facts <N>", "the most tuples that rules may derive (default: 200 million)", wholeNumber(0));

/** The options for the query's call, with the host's code loaded. */
export async function queryOptions(options: RunOptions): Promise<QueryOptions> {
  const { host, timeout, maxRows, maxFacts, concurrency } = options;
  return { ...(host === undefined ? {} : await importHost(host)), timeoutMs: timeout, maxRows, maxFacts, concurrency };
}
