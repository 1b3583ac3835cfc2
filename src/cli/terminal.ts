import { printable } from "../diagnostics/printable.js";

export const printableLines = (text: string): string => text.split("\n").map(printable).join("\n");

export const isTerminal = (stream: NodeJS.WriteStream): boolean => stream.isTTY === true && process.env.TERM !== "dumb";

export const hasColor = (stream: NodeJS.WriteStream): boolean => isTerminal(stream) && !process.env.NO_COLOR;

/** One line for the user, on standard error. */
export function say(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** Also escapes the controls that JSON allows but a terminal would obey. */
export const printableJson = (value: unknown): string =>
  JSON.stringify(value, undefined, 2).replace(
    /[\x7f-\x9f\p{Bidi_Control}]/gu,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
