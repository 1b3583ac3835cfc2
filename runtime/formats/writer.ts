import { EigenQLError, failure } from "../errors.js";
import type { Result } from "../query/result.js";

export type Chunk = string | Uint8Array;

/** What a query gave: its result, or what it threw. */
export type Answer = Result<object> | EigenQLError;

/** A format with its options. It keeps no state, so one writer can serve any number of results at once. */
export interface Writer<C extends Chunk = Chunk> {
  readonly mediaType: string;
  /** The media type for a `Content-Type` header: text says that it is UTF-8. */
  readonly contentType: string;
  /** Makes each chunk when it is asked for. If the format cannot show the result, this call itself throws. */
  write(result: Result<object>): Iterable<C>;
  /** Only in the formats that can hold several results, and errors. */
  writeAll?(answers: Iterable<Answer>): Iterable<C>;
}

export interface BatchWriter extends Writer<string> {
  writeAll(answers: Iterable<Answer>): Iterable<string>;
}

export const wrongArgument = (message: string, help?: string): EigenQLError =>
  failure("evaluation", "invalid_argument", message, undefined, help);

export const notApplicable = (message: string, help: string): EigenQLError =>
  failure("evaluation", "format_not_applicable", message, undefined, help);

/** It also narrows the rows' type: whatever type a module declares for them, they hold only values. */
const isResult = (input: Result<object>): input is Result => typeof input?.documentRow === "function";

export function checkResult(input: Result<object>): Result {
  if (isResult(input)) return input;
  throw wrongArgument("Expected a query's result.", "Pass the result itself, not its rows or a promise of it.");
}

export function checkSwitch(name: string, value: boolean): void {
  if (typeof value !== "boolean") throw wrongArgument(`The option \`${name}\` must be true or false.`);
}

export const writerOf = <C extends Chunk>(mediaType: string, write: (result: Result) => Iterable<C>): Writer<C> => ({
  mediaType,
  contentType: mediaType.startsWith("text/") ? `${mediaType};charset=utf-8` : mediaType,
  write: (result) => write(checkResult(result)),
});

/** `prepare` sees every result before the first chunk, so that it can refuse one. */
export function batchWriterOf<T>(
  mediaType: string,
  prepare: (result: Result) => T,
  write: (answers: readonly (T | EigenQLError)[]) => Iterable<string>,
): BatchWriter {
  return {
    ...writerOf(mediaType, (result) => write([prepare(result)])),
    writeAll(answers) {
      if (typeof answers?.[Symbol.iterator] !== "function")
        throw wrongArgument("Expected a list of results and errors.");
      return write([...answers].map((one) => (one instanceof EigenQLError ? one : prepare(checkResult(one)))));
    },
  };
}
