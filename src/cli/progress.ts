import { printable } from "../diagnostics/printable.js";
import type { Progress } from "../import/source.js";
import { isTerminal } from "./terminal.js";

const QUIET_MS = 500;
const REDRAW_MS = 100;
const CLEAR_LINE = "\r\x1b[K";

export const megabytes = (bytes: number): string => `${Math.round(bytes / 1e6)} MB`;

/** On a terminal, a load that takes a while shows how far it is, on a line that is cleared afterwards. */
export class ProgressLine {
  private due = isTerminal(process.stderr) ? Date.now() + QUIET_MS : Infinity;
  private isDrawn = false;

  readonly show = ({ name = "", done, size }: Progress): void =>
    this.draw(() => {
      const amount = size ? `${Math.floor((100 * done) / size)}% of ${megabytes(size)}` : megabytes(done);
      return `Loading ${amount}: ${printable(name)}`;
    });

  draw(line: () => string): void {
    if (Date.now() < this.due) return;
    // A line that wraps could not be cleared.
    process.stderr.write(CLEAR_LINE + line().slice(0, (process.stderr.columns || 80) - 1));
    this.isDrawn = true;
    this.due = Date.now() + REDRAW_MS;
  }

  clear(): void {
    if (this.isDrawn) process.stderr.write(CLEAR_LINE);
    this.isDrawn = false;
  }
}
