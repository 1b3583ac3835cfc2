import stringWidth from "string-width";
import { own } from "../values.js";
import { gather } from "./chunks.js";
import { type Cell, type Grid, gridOf } from "./grid.js";
import { type Writer, writerOf } from "./writer.js";

const SHORT_ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };
const GAP = "  ";
/** A wider cell sticks out, instead of having every other row padded to match. */
const WIDEST_COLUMN = 500;

const escaped = (character: string): string =>
  SHORT_ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** Escapes what a terminal would obey, or could not show. The pattern is slow to build, so it is no top-level constant. */
const safe = (text: string): string =>
  text.replace(/[\p{Control}\p{Bidi_Control}\p{Surrogate}\u2028\u2029]/gu, escaped);

const shown = (cell: Cell): string =>
  cell === undefined ? "" : safe(typeof cell === "string" ? cell : JSON.stringify(cell));

interface Layout {
  readonly width: number;
  /** A column of numbers is aligned on the right. */
  readonly numeric: boolean;
}

function layoutOf(name: string, { rows }: Grid): Layout {
  let width = stringWidth(shown(name));
  let numeric = true;
  for (const row of rows) {
    const cell = own(row, name);
    width = Math.max(width, stringWidth(shown(cell)));
    numeric &&= cell === undefined || typeof cell === "number";
  }
  return { width: Math.min(width, WIDEST_COLUMN), numeric };
}

/** Padding is written only when text follows it, so that no line ends in spaces of ours. */
function line(cells: readonly Cell[], layouts: readonly Layout[]): string {
  let text = "";
  let owed = "";
  layouts.forEach(({ width, numeric }, index) => {
    const cell = shown(cells[index]);
    const padding = " ".repeat(Math.max(0, width - stringWidth(cell)));
    if (numeric) owed += padding;
    if (cell !== "") [text, owed] = [text + owed + cell, ""];
    owed += numeric ? GAP : padding + GAP;
  });
  return `${text}\n`;
}

function* lines(grid: Grid): Generator<string> {
  const { columns, rows } = grid;
  const layouts = columns.map((name) => layoutOf(name, grid));
  yield line(columns, layouts);
  yield `${layouts.map(({ width }) => "-".repeat(width)).join(GAP)}\n`;
  for (const row of rows) {
    const cells = columns.map((name) => own(row, name));
    yield line(cells, layouts);
  }
}

/** The rows in aligned columns, for people. */
export const table = (): Writer<string> => writerOf("text/plain", (result) => gather(lines(gridOf(result))));
