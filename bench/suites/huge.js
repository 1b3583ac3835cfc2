// 50 million resources, streamed into `eigenql pack` and then queried, all with Node's default heap.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { isDeepStrictEqual } from "node:util";
import { IS_A } from "../datasets/declare.js";
import { CACHE } from "../lib/data.js";
import { timed } from "../lib/measure.js";
import { fault, printHeading, printTable } from "../lib/report.js";

const ROOT = join(import.meta.dirname, "../..");
const COMMAND = join(ROOT, JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).bin.eigenql);
const COUNTRIES = 20;
const LINES_PER_CHUNK = 1000;

/** One resource in ten is a customer. Every value follows from the resource's number, so the answers need no engine. */
function shop(size) {
  const customers = Math.ceil(size / 10);
  const orders = size - customers;
  const customerOf = (order) => (order * 7919) % customers;
  const quantityOf = (order) => 1 + (order % 19);
  const line = (i) =>
    i < orders
      ? `{"@id":"urn:o:${i}","${IS_A}":["urn:Order"],"customer":"urn:c:${customerOf(i)}","quantity":${quantityOf(i)}}\n`
      : `{"@id":"urn:c:${i - orders}","${IS_A}":["urn:Customer"],"country":"C${(i - orders) % COUNTRIES}"}\n`;
  function* chunks() {
    for (let start = 0; start < size; start += LINES_PER_CHUNK) {
      let chunk = "";
      for (let i = start; i < Math.min(size, start + LINES_PER_CHUNK); i++) chunk += line(i);
      yield chunk;
    }
  }
  function totalWhere(isCounted) {
    let total = 0;
    for (let order = 0; order < orders; order++) if (isCounted(order)) total += quantityOf(order);
    return total;
  }
  const last = orders - 1;
  const queries = {
    "look-up": [
      `MATCH "urn:o:${last}" { customer: ?c } RETURN { answer: ?c.country }`,
      `C${customerOf(last) % COUNTRIES}`,
    ],
    scan: [
      "MATCH Order(?o) { quantity: ?q } WHERE ?q > 10 RETURN { answer: SUM(?q) }",
      totalWhere((order) => quantityOf(order) > 10),
    ],
    join: [
      'MATCH Order(?o) { customer: ?c, quantity: ?q }, Customer(?c) { country: "C3" } RETURN { answer: SUM(?q) }',
      totalWhere((order) => customerOf(order) % COUNTRIES === 3),
    ],
  };
  return { chunks, queries };
}

async function pack(chunks, path) {
  const child = spawn(process.execPath, [COMMAND, "pack", "-", "-o", path], { stdio: ["pipe", 2, 2] });
  const [[code, signal]] = await Promise.all([once(child, "close"), pipeline(chunks, child.stdin)]);
  if (code !== 0) throw new Error(`eigenql pack ended with ${signal ?? code}.`);
}

export async function run({ scale = 1 }) {
  const size = Math.ceil(50_000_000 * scale);
  const { chunks, queries } = shop(size);
  const path = join(CACHE, `huge-${process.pid}.eqlb`);
  mkdirSync(CACHE, { recursive: true });
  try {
    const rows = [["pack, s", (await timed(() => pack(chunks(), path))).ms / 1000]];
    rows.push(["snapshot, MB", statSync(path).size / 2 ** 20]);
    for (const [name, [source, expected]] of Object.entries(queries)) {
      const args = [COMMAND, "run", "-e", source, path, "--format", "rows"];
      const { result, ms } = await timed(() => execFileSync(process.execPath, args, { encoding: "utf8" }));
      if (!isDeepStrictEqual(JSON.parse(result), [{ answer: expected }]))
        fault(`${name}: got ${result}, not ${expected}`);
      rows.push([`${name} in a new process, s`, ms / 1000]);
    }
    printHeading(`${size.toLocaleString("en-US")} resources`);
    printTable("From the command line", [["step", "figure"], ...rows]);
  } finally {
    rmSync(path, { force: true });
  }
}
