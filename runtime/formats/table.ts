import stringWidth from "string-width";
import { own } from "../values.js";
import { gather } from "./chunks.js";
import { type Cell, type Grid, gridOf } from "./grid.js";
import { type Writer, writerOf } from "./writer.js";

const SHORT_ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };
const GAP = "  ";
/** A wider cell overflows its column, so that the other rows are not all padded to match. */
const WIDEST_COLUMN = 500;

const escaped = (character: string): string =>
  SHORT_ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** Escapes what a terminal would interpret or could not show. The pattern is inline, as it is slow to build. */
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

/** Padding is written only when text follows it, so that no line ends in padding. */
function line(cells: readonly Cell[], layouts: readonly Layout[]): string {
  let text = "";
  let pendingSpaces = "";
  layouts.forEach(({ width, numeric }, index) => {
    const cell = shown(cells[index]);
    const padding = " ".repeat(Math.max(0, width - stringWidth(cell)));
    if (numeric) pendingSpaces += padding;
    if (cell !== "") {
      text += pendingSpaces + cell;
      pendingSpaces = "";
    }
    pendingSpaces += numeric ? GAP : padding + GAP;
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
