import { printable } from "../diagnostics/printable.js";

export const printableLines = (text: string): string => text.split("\n").map(printable).join("\n");

export const isTerminal = (stream: NodeJS.WriteStream): boolean => stream.isTTY === true && process.env.TERM !== "dumb";

export const hasColor = (stream: NodeJS.WriteStream): boolean => isTerminal(stream) && !process.env.NO_COLOR;

/** One line for the user, on standard error. */
export function say(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
