import type { Rule } from "./rules.js";
import type { Value } from "./values.js";

export type Phase = "lexer" | "parser" | "type_check" | "stratification" | "evaluation" | "load";

/** Both count from 1; columns are in code points. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** A stretch of text, up to but not including its end. A tuple, since emitted modules carry these. */
export type Span = readonly [line: number, column: number, endLine: number, endColumn: number];

export interface Diagnostic {
  readonly severity: "error" | "warning";
  readonly phase: Phase;
  readonly rule: Rule;
  readonly message: string;
  /** Missing when the fault has no place in a text, as with a time-out. */
  readonly position?: Position;
  readonly end?: Position;
  readonly file?: string;
  /** A way out that fits this very place, such as the nearest name. */
  readonly help?: string;
  /** In a result's warning: how many bindings were dropped, and one of the values that caused it. */
  readonly count?: number;
  readonly value?: Value;
}

export function diagnostic(phase: Phase, rule: Rule, message: string, at?: Span, help?: string): Diagnostic {
  return {
    severity: "error",
    phase,
    rule,
    message,
    ...(at && { position: { line: at[0], column: at[1] }, end: { line: at[2], column: at[3] } }),
    ...(help && { help }),
  };
}

export const inFile = (diagnostics: readonly Diagnostic[], file: string | undefined): readonly Diagnostic[] =>
  file === undefined ? diagnostics : diagnostics.map((found) => ({ file, ...found }));

function summary({ file, position, rule, message, help }: Diagnostic): string {
  const place = [file, position?.line, position?.column].filter((part) => part !== undefined).join(":");
  return `${place && `${place}: `}${rule}: ${message}${help ? ` ${help}` : ""}`;
}

/** Everything that fails throws this. `rule`, `phase` and `position` are the first diagnostic's. */
export class EigenQLError extends Error {
  override readonly name = "EigenQLError";
  readonly diagnostics: readonly Diagnostic[];
  readonly rule: Rule;
  readonly phase: Phase;
  readonly position: Position | undefined;

  constructor(diagnostics: readonly Diagnostic[], options?: { cause?: unknown }) {
    super(diagnostics.map(summary).join("\n"), options);
    this.diagnostics = diagnostics;
    ({ rule: this.rule, phase: this.phase, position: this.position } = diagnostics[0]);
  }
}

export const failure = (phase: Phase, rule: Rule, message: string, at?: Span, help?: string): EigenQLError =>
  new EigenQLError([diagnostic(phase, rule, message, at, help)]);

const QUOTED_LENGTH = 200;

/** A user's text inside a message: quoted, escaped, and cut with an ellipsis if it is long. */
export const quote = (text: string): string =>
  text.length > QUOTED_LENGTH ? `${JSON.stringify(text.slice(0, QUOTED_LENGTH))}…` : JSON.stringify(text);
