import { memo } from "../../../runtime/memo.js";
import { own, type Row, type Value } from "../../../runtime/values.js";
import { PAGE_ROWS, type Rows } from "../protocol.js";
import { html, shortened } from "./dom.js";

/** As in the style sheet. */
const ROW_HEIGHT = 28;
const OVERSCAN_ROWS = 10;
/** The inspector shows the whole of a longer value. */
const LONGEST_CELL = 300;

function textOf(value: Value | undefined): string {
  if (value === undefined) return "";
  return shortened(typeof value === "string" && value !== "" ? value : JSON.stringify(value), LONGEST_CELL);
}

/** A grid that has elements only for the rows in sight. The arrow keys move among its cells. */
export class Table {
  readonly element: HTMLElement;
  private readonly body = html("div", { role: "rowgroup", class: "rows" });
  private readonly pages = new Map<number, Row[]>();
  private readonly drawn = new Map<number, HTMLElement>();
  private active = { row: 0, column: 0 };

  constructor(
    private readonly rows: Rows,
    private readonly inspect: (value: Value, column: string) => void,
  ) {
    // The widest values of a sorted column are often at one of its ends.
    const sample = [...this.page(0), ...this.page(rows.pages.length - 1)];
    const headers = rows.columns.map(({ name }) => {
      const isNumeric = sample.some((row) => typeof own(row, name) === "number");
      return html("div", { role: "columnheader", class: isNumeric ? "number" : "", title: name }, name);
    });
    const widths = rows.columns.map(({ name }) => {
      const longest = Math.max(name.length, ...sample.map((row) => textOf(own(row, name)).length));
      return `${Math.min(80, Math.max(8, longest)) + 4}ch`;
    });
    this.element = html(
      "div",
      { role: "grid", class: "grid", tabindex: 0, "aria-label": "Rows", "aria-rowcount": rows.sent + 1 },
      html(
        "div",
        { role: "row", class: "head" },
        html("div", { role: "columnheader", class: "index" }, "#"),
        ...headers,
      ),
      this.body,
    );
    this.element.style.setProperty("--columns", `${String(rows.sent).length + 4}ch ${widths.join(" ")}`);
    this.body.style.height = `${rows.sent * ROW_HEIGHT}px`;
    this.element.addEventListener("scroll", () => this.draw());
    this.element.addEventListener("keydown", (event) => this.onKey(event));
    new ResizeObserver(() => this.draw()).observe(this.element);
  }

  private page(index: number): Row[] {
    return memo(this.pages, index, (): Row[] => JSON.parse(this.rows.pages[index]));
  }

  private valueAt(row: number, column: number): Value | undefined {
    return own(this.page(Math.floor(row / PAGE_ROWS))[row % PAGE_ROWS], this.rows.columns[column].name);
  }

  private draw(): void {
    const { scrollTop, clientHeight } = this.element;
    const first = Math.max(0, Math.floor(scrollTop / ROW_HEIGHT) - OVERSCAN_ROWS);
    const end = Math.min(this.rows.sent, Math.ceil((scrollTop + clientHeight) / ROW_HEIGHT) + OVERSCAN_ROWS);
    for (const row of this.drawn.keys()) if (row < first || row >= end) this.drawn.delete(row);
    const wanted = Array.from({ length: end - first }, (_, i) =>
      memo(this.drawn, first + i, () => this.rowElement(first + i)),
    );
    this.body.replaceChildren(...wanted);
    this.body.style.paddingTop = `${first * ROW_HEIGHT}px`;
    this.body.querySelector(".active")?.classList.remove("active");
    const cell = this.activeCell();
    cell?.classList.add("active");
    this.element.setAttribute("aria-activedescendant", cell?.id ?? "");
  }

  private activeCell(): Element | undefined {
    return this.drawn.get(this.active.row)?.children[this.active.column + 1];
  }

  private rowElement(row: number): HTMLElement {
    const cells = this.rows.columns.map(({ refers }, column) => {
      const value = this.valueAt(row, column);
      const kind = refers && typeof value === "string" ? "reference" : typeof value;
      const cell = html("div", { role: "gridcell", id: `cell-${row}-${column}`, class: kind }, textOf(value));
      cell.addEventListener("click", () => {
        this.activeCell()?.classList.remove("active");
        this.active = { row, column };
        cell.classList.add("active");
        // A click that ends a selection is for copying.
        if (getSelection()?.isCollapsed) this.inspectActive();
      });
      return cell;
    });
    const index = html("div", { role: "rowheader", class: "index" }, String(row + 1));
    return html("div", { role: "row", "aria-rowindex": row + 2 }, index, ...cells);
  }

  private inspectActive(): void {
    const { row, column } = this.active;
    const value = this.valueAt(row, column);
    if (value !== undefined) this.inspect(value, this.rows.columns[column].name);
  }

  private onKey(event: KeyboardEvent): void {
    const screen = Math.floor(this.element.clientHeight / ROW_HEIGHT) - 1;
    const moves: Record<string, [rows: number, columns: number] | undefined> = {
      ArrowUp: [-1, 0],
      ArrowDown: [1, 0],
      ArrowLeft: [0, -1],
      ArrowRight: [0, 1],
      PageUp: [-screen, 0],
      PageDown: [screen, 0],
      Home: [-Infinity, 0],
      End: [Infinity, 0],
    };
    if (event.key === "Enter" && !event.ctrlKey && !event.metaKey) this.inspectActive();
    const move = moves[event.key];
    if (!move) return;
    event.preventDefault();
    const within = (index: number, count: number): number => Math.max(0, Math.min(count - 1, index));
    const row = within(this.active.row + move[0], this.rows.sent);
    this.active = { row, column: within(this.active.column + move[1], this.rows.columns.length) };
    const { scrollTop, clientHeight } = this.element;
    // The header covers one row's height.
    this.element.scrollTop = Math.min(row * ROW_HEIGHT, Math.max(scrollTop, (row + 2) * ROW_HEIGHT - clientHeight));
    this.draw();
    this.activeCell()?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }
}
