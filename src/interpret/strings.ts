import type { Budget } from "./budget.js";

export function like(text: string, pattern: string, budget: Budget): boolean {
  const points = [...text];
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

export function isRegex(text: string): boolean {
  try {
    new RegExp(text);
    return true;
  } catch {
    return false;
  }
}
