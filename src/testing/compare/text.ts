/**
 * Like JSON with sorted keys, but it shows what JSON hides: `-0`, `NaN`, `undefined`, holes, and objects of a class.
 * `rounded` is applied to every number.
 */
export function textOf(value: unknown, rounded?: (number: number) => number): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (Object.is(value, -0)) return "-0";
  if (typeof value === "number" && rounded) return String(rounded(value));
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return `[${Array.from(value, (element) => textOf(element, rounded)).join(", ")}]`;
  const members = Object.entries(value).map(([key, member]) => `${JSON.stringify(key)}: ${textOf(member, rounded)}`);
  const kind = Object.getPrototypeOf(Object.getPrototypeOf(value) ?? {}) === null ? "" : "(not a plain object) ";
  return `${kind}{${members.sort().join(", ")}}`;
}

const SHOWN_LENGTH = 400;

export function shown(value: unknown): string {
  const text = textOf(value);
  return text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}…` : text;
}
