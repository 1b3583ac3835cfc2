import stringWidth from "string-width";
import { printable } from "../diagnostics/printable.js";
import type { ClassDescription, Description, ObjectsDescription, PropertyDescription } from "../import/index.js";

/** An object that serves as a map may have too many keys to list. */
const MAX_NESTED_KEYS = 30;
const MAX_TARGETS = 4;
const EXAMPLE_LENGTH = 40;
/** A wider cell does not widen its column. */
const WIDEST_CELL = 44;

const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

const resources = (count: number): string => `${grouped(count)} ${count === 1 ? "resource" : "resources"}`;

/** Never 100% unless all have it, nor 0% if one does. */
function share(count: number, all: number): string {
  const percent = Math.floor((100 * count) / all);
  return percent === 0 ? "<1%" : `${percent}%`;
}

function remark({ links, dangling, example }: PropertyDescription): string {
  if (links.length > 0) {
    const names = links.slice(0, MAX_TARGETS).map(({ name }) => name ?? "(no class)");
    const more = links.length > MAX_TARGETS ? ` and ${links.length - MAX_TARGETS} more` : "";
    return `→ ${names.join(", ")}${more}${dangling > 0 ? ` (${grouped(dangling)} dangling)` : ""}`;
  }
  if (typeof example !== "string") return example === undefined ? "" : String(example);
  const start = [...example.slice(0, 2 * EXAMPLE_LENGTH)].slice(0, EXAMPLE_LENGTH).join("");
  return JSON.stringify(start) + (start === example ? "" : "…");
}

function rowsOf({ count, properties }: ObjectsDescription, indent: string, limit = Infinity): string[][] {
  const rows = properties
    .slice(0, limit)
    .flatMap((property) => [
      [indent + property.name, property.types.join(" | "), share(property.count, count), remark(property)],
      ...(property.nested ? rowsOf(property.nested, `${indent}  `, MAX_NESTED_KEYS) : []),
    ]);
  return properties.length > limit
    ? [...rows, [`${indent}and ${grouped(properties.length - limit)} more`, "", "", ""]]
    : rows;
}

function aligned(rows: string[][]): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths = [0, 1].map((i) =>
    cells.map((row) => stringWidth(row[i])).reduce((a, b) => (b > WIDEST_CELL ? a : Math.max(a, b)), 0),
  );
  const pad = (text: string, i: number): string => text + " ".repeat(Math.max(0, widths[i] - stringWidth(text)));
  return cells.map(([name, type, present, rest]) =>
    `${pad(name, 0)}  ${pad(type, 1)}  ${present.padStart(4)}  ${rest}`.trimEnd(),
  );
}

function heading({ name = "(no class)", count, total, superclasses }: ClassDescription): string {
  const own = count === 0 ? `${resources(total)}, all of subclasses` : resources(count);
  const all = count > 0 && total > count ? `, ${grouped(total)} with subclasses` : "";
  return printable(
    `${name}: ${own}${all}${superclasses.length > 0 ? `; a subclass of ${superclasses.join(", ")}` : ""}`,
  );
}

/**
 * A paragraph for each class, with a line for each property: its types, how many have it, and its links or an example.
 */
export function descriptionText({ classes }: Description): string {
  const paragraphs = classes.map((found) => [heading(found), ...aligned(rowsOf(found, "  "))].join("\n"));
  return `${paragraphs.join("\n\n") || "No resources."}\n`;
}
