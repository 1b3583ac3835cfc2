// Writing WordNet's closure, against one `JSON.stringify` of the same rows or document.
import { dataFile } from "../lib/data.js";
import { emitQueries } from "../lib/modules.js";
import { probe } from "../lib/probe.js";
import { atMost, fault, printHeading, printTable } from "../lib/report.js";

const FORMATS = { rows: ["jsonl", "csv"], document: ["eigon"] };

export function run({ scale = 1 }) {
  const input = [dataFile("wordnet", scale), emitQueries(["tc_wordnet_rows"]).tc_wordnet_rows];
  const rows = [];
  for (const [part, formats] of Object.entries(FORMATS)) {
    const whole = probe("probes/formats.js", "stringify", part, ...input);
    rows.push([`JSON.stringify of the ${part}`, undefined, whole.mb, whole.addedMb, whole.ms]);
    for (const format of formats) {
      console.error(format);
      const { rowCount, mb, addedMb, ms, isRight } = probe("probes/formats.js", "writer", format, ...input);
      if (!isRight) fault(`${format}: the text is wrong`);
      rows.push([format, rowCount, mb, addedMb, ms, atMost(2, ms / whole.ms)]);
    }
  }
  printHeading(`Formats at scale ${scale}`);
  printTable("WordNet's closure", [
    ["writer", "rows", "output MB", "added peak MB", "median ms", "ratio (≤ 2)"],
    ...rows,
  ]);
}
