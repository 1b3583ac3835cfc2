import { printable } from "../diagnostics/printable.js";
import type { Bytes } from "../files/bytes.js";
import { isTerminal } from "./terminal.js";

const QUIET_MS = 500;
const REDRAW_MS = 100;
const CLEAR_LINE = "\r\x1b[K";

const megabytes = (bytes: number): string => `${Math.round(bytes / 1e6)} MB`;

/** Passes bytes on. On a terminal, a load that takes a while shows how far it is, on a line that is wiped after. */
export async function* withProgress(bytes: Bytes, name: string, size: number | undefined): Bytes {
  const { stderr } = process;
  let due = isTerminal(stderr) ? performance.now() + QUIET_MS : Infinity;
  let drawn = false;
  let done = 0;
  try {
    for await (const chunk of bytes) {
      yield chunk;
      done += chunk.length;
      if (performance.now() < due) continue;
      const amount = size ? `${Math.floor((100 * done) / size)}% of ${megabytes(size)}` : megabytes(done);
      // A line that wraps could not be wiped.
      stderr.write(CLEAR_LINE + `Loading ${amount}: ${printable(name)}`.slice(0, (stderr.columns || 80) - 1));
      drawn = true;
      due = performance.now() + REDRAW_MS;
    }
  } finally {
    if (drawn) stderr.write(CLEAR_LINE);
  }
}
