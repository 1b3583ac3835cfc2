import type { Budget } from "./budget.js";
import { sizeOfList } from "./values.js";

export function codePoints(text: string, budget: Budget): string[] {
  budget.reserve(sizeOfList(text.length));
  return [...text];
}

export function countCodePoints(text: string): number {
  let count = 0;
  for (const _ of text) count++;
  return count;
}

/** How often a part that is not empty occurs, from the left and without overlap. */
export function countOccurrences(text: string, part: string): number {
  let count = 0;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + part.length)) count++;
  return count;
}

export function like(text: string, pattern: string, budget: Budget): boolean {
  const points = codePoints(text, budget);
  // Whether the pattern so far matches the first i code points.
  let matches = [true, ...points.map(() => false)];
  for (const symbol of pattern) {
    budget.step(1 + (points.length >> 4));
    const next = [symbol === "%" && matches[0]];
    points.forEach((point, i) => {
      next.push(symbol === "%" ? next[i] || matches[i + 1] : matches[i] && (symbol === "_" || symbol === point));
    });
    matches = next;
  }
  return matches[points.length];
}

export function isDate(text: string): boolean {
  if (!/^\d{4}-\d\d-\d\d$/.test(text)) return false;
  const [year, month, day] = text.split("-").map(Number);
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const lengths = [31, isLeap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
  return month >= 1 && month <= 12 && day >= 1 && day <= lengths[month - 1];
}

const TIME = /^T([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d+)?(Z|[+-]([01]\d|2[0-3]):[0-5]\d)$/;

export const isTimestamp = (text: string): boolean => isDate(text.slice(0, 10)) && TIME.test(text.slice(10));

/** The whole milliseconds from 1970 to a date or a timestamp, if the text is one. */
export function epochOf(text: string): number | undefined {
  if (isDate(text)) return Date.parse(`${text}T00:00:00.000Z`);
  if (!isTimestamp(text)) return undefined;
  const zone = text.endsWith("Z") ? "Z" : text.slice(-6);
  const [seconds, fraction = ""] = text.slice(0, -zone.length).split(".");
  return Date.parse(`${seconds}.${fraction.slice(0, 3).padEnd(3, "0")}${zone}`);
}

/** The number that a text spells as a query would, with an optional sign, if it is in range. */
export function numberIn(text: string): number | undefined {
  if (!/^[+-]?\d+(\.\d+)?([eE][+-]?\d+)?$/.test(text)) return undefined;
  const number = Number(text);
  return (/[.eE]/.test(text) ? Number.isFinite(number) : Number.isSafeInteger(number)) ? number + 0 : undefined;
}

export function isRegex(text: string): boolean {
  try {
    new RegExp(text);
    return true;
  } catch {
    return false;
  }
}
