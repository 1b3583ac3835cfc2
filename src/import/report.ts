import { type Diagnostic, diagnostic, EigenQLError, type Position } from "../../runtime/errors.js";
import { heapExhaustion } from "../../runtime/heap.js";
import { MAX_DATA_NESTING } from "../../runtime/limits.js";
import { admit, Refusal } from "../../runtime/load/admit.js";
import { pointAt } from "../../runtime/load/position.js";
import type { Rule } from "../../runtime/rules.js";
import { type Embedded, isEmbedded, typeName } from "../../runtime/values.js";
import { printable } from "../diagnostics/printable.js";

export interface ReportOptions {
  /** The file's name, for messages. */
  readonly name?: string;
  /** Called with each warning. By default they go to `console.warn`. */
  readonly onWarning?: (warning: Diagnostic) => void;
}

interface Details {
  /** A line, or a line and a column. */
  readonly at?: number | Position;
  readonly help?: string;
}

function warnOnConsole({ file, message, help }: Diagnostic): void {
  console.warn(printable(`eigenql: ${file === undefined ? "" : `${file}: `}${message} ${help ?? ""}`.trimEnd()));
}

/** Makes the errors and warnings of one file. */
export class Report {
  constructor(private readonly options: ReportOptions) {}

  error(rule: Rule, message: string, details: Details = {}): EigenQLError {
    return new EigenQLError([this.diagnostic(rule, message, details)]);
  }

  warn(rule: Rule, message: string, details: Details = {}): void {
    (this.options.onWarning ?? warnOnConsole)({ ...this.diagnostic(rule, message, details), severity: "warning" });
  }

  /** Ends a load with a diagnostic shortly before it would end the process. `more` bytes are about to be needed. */
  checkHeap(more = 0): void {
    const refusal = heapExhaustion("load", "The data", more);
    if (refusal) throw this.error(refusal.rule, refusal.message, { help: refusal.help });
  }

  /** Gives a `RowFault` its row, and leaves any other error as it is. */
  inRow(error: unknown, row: number, line?: number): unknown {
    if (!(error instanceof RowFault)) return error;
    return this.error(error.rule, `Row ${row} ${error.message}`, { at: line, help: error.help });
  }

  private diagnostic(rule: Rule, message: string, { at, help }: Details): Diagnostic {
    const span = at === undefined ? undefined : pointAt(typeof at === "number" ? { line: at, column: 1 } : at);
    const { name } = this.options;
    return { ...(name !== undefined && { file: name }), ...diagnostic("load", rule, message, span, help) };
  }
}

/** What is wrong with a row, thrown by code that does not know where the row is. The message follows "Row 7". */
export class RowFault extends Error {
  constructor(
    readonly rule: Rule,
    message: string,
    readonly help?: string,
  ) {
    super(message);
  }
}

/** A checked copy of a row. Throws a `RowFault` if it is not an object of JSON values. */
export function toObject(input: unknown): Embedded {
  const value = admit(input, MAX_DATA_NESTING + 1);
  if (value instanceof Refusal) throw new RowFault(value.tooDeep ? "limit_exceeded" : "invalid_value", `${value}.`);
  if (!isEmbedded(value)) throw new RowFault("invalid_value", `is ${typeName(value)}, not an object.`);
  return value;
}

/** Without a full stop, to go inside a sentence. */
export const messageOf = (error: unknown): string =>
  (error instanceof Error ? error.message : String(error)).replace(/\.$/, "");

/** A flag as it can be pasted into a shell. */
export function flag(name: string, argument: string): string {
  const isPlain = /^[\p{L}\p{N}_.,=@/:+-]+$/u.test(argument);
  return `\`--${name} ${isPlain ? argument : `'${argument.replaceAll("'", `'\\''`)}'`}\``;
}
