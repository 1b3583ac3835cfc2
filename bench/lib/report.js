// Reports are Markdown on standard output. Progress and faults go to standard error.
import { cpus } from "node:os";
import { allWorkloads } from "../workloads.js";

/** All that has been printed, with its figures unrounded. */
const report = { tables: {} };

export const reportAsJson = () => `${JSON.stringify(report, null, 1)}\n`;

function cell(value) {
  if (value?.isMissed) return `MISSED ${cell(value.figure)}`;
  if (typeof value !== "number") return value ?? "-";
  if (!Number.isFinite(value)) return "-";
  return String(value >= 100 ? Math.round(value) : Number(value.toPrecision(3)));
}

export function printTable(title, rows) {
  const [head, ...body] = rows;
  report.tables[title] = body.map((row) => Object.fromEntries(head.map((name, i) => [name, row[i]])));
  const cells = rows.map((row) => rows[0].map((_, i) => cell(row[i])));
  const widths = cells[0].map((_, i) => Math.max(3, ...cells.map((row) => row[i].length)));
  const line = (row) =>
    `| ${row.map((text, i) => (i ? text.padStart(widths[i]) : text.padEnd(widths[i]))).join(" | ")} |`;
  const lines = [cells[0], widths.map((width) => "-".repeat(width)), ...cells.slice(1)].map(line);
  console.log(`## ${title}\n\n${lines.join("\n")}\n`);
}

export function printHeading(title) {
  Object.assign(report, { title, node: process.version, processors: `${cpus().length} × ${cpus()[0].model}` });
  console.log(`# ${title}\n\nNode ${report.node}, ${report.processors}.\n`);
}

/** A figure, marked if it misses its target. */
const marked = (figure, isMissed) => (Number.isFinite(figure) && isMissed ? { figure, isMissed } : figure);
export const atLeast = (target, figure) => marked(figure, figure < target);
export const atMost = (target, figure) => marked(figure, figure > target);

/** Not a number if any of the ratios is missing, since the mean of the others would flatter. */
export const geometricMean = (ratios) =>
  Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);

/** The entry of `{ name: figure }` with the lowest figure. */
export function lowest(figures) {
  const entries = Object.entries(figures).filter(([, figure]) => Number.isFinite(figure));
  return entries.sort((a, b) => a[1] - b[1])[0] ?? [];
}

/** A wrong answer or an error. Unlike a missed target, it fails the run. */
export function fault(message) {
  console.error(`FAULT ${message}`);
  process.exitCode = 1;
}

/** A workload's name in a table of times, and an outcome's cell there. */
export const rowName = (name) => (allWorkloads[name].keys ? `${name} (µs/call)` : name);
export const timeCell = (name, outcome) => outcome.status ?? outcome.ms * (allWorkloads[name].keys ? 1000 : 1);
