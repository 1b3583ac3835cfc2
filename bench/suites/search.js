// Text search beside MiniSearch and SQLite's FTS5, and vector search beside a hand-written loop.
import { isDeepStrictEqual } from "node:util";
import { dataFile } from "../lib/data.js";
import { emitQueries } from "../lib/modules.js";
import { probe } from "../lib/probe.js";
import { atLeast, atMost, fault, geometricMean, printHeading, printTable } from "../lib/report.js";

const RARE = ["anteater", "photosynthesis", "volcanic rock", "stringed musical instrument", "the capital of norway"];
const FREQUENT = ["person", "small tree", "united states", "a person who", "of the", "the"];
const TEXTS = [...RARE, ...FREQUENT];
const DIMENSIONS = 384;

function textSearch(scale, module) {
  const file = dataFile("wordnet", scale);
  const expected = probe("probes/text-search.js", "definition", file, TEXTS);
  const engines = ["eigenql", "minisearch", "fts5"];
  const runs = engines.map((engine) => probe("probes/text-search.js", "searches", engine, file, TEXTS, module));
  const leads = [];
  const rows = TEXTS.map((text, i) => {
    const { count, best } = expected[i];
    const [ours, ...peers] = runs.map(({ outcomes }) => outcomes[i]);
    if (!isDeepStrictEqual(ours.result, best)) fault(`"${text}": got ${ours.result}, not ${best}`);
    // The peers split and score in their own ways, so their answers can only be like ours.
    const shared = peers.map(({ result }) => result.filter((iri) => best.includes(iri)).length);
    leads.push(Math.min(...peers.map(({ ms }) => ms)) / ours.ms);
    return [text, count, shared.join(", "), ours.ms, ...peers.map(({ ms }) => ms), leads[i]];
  });
  printTable("Text: top 10 of WordNet's glosses, median ms", [
    ["query", "matches", "of ours in each peer's top 10", ...engines, "faster peer / eigenql"],
    ...rows,
    ["geometric mean (≥ 2)", "", "", "", "", "", atLeast(2, geometricMean(leads))],
  ]);
  const builds = runs.map(({ buildMs }) => buildMs);
  printTable("Text: building the index, ms", [
    ["data", ...engines, "eigenql / minisearch (≤ 1)"],
    ["glosses", ...builds, atMost(1, builds[0] / builds[1])],
  ]);
}

function vectorSearch(count, module) {
  const rows = ["cosine", "dot", "l2"].map((distance) => {
    const { eigenql, limit } = probe("probes/vector-search.js", "searches", count, DIMENSIONS, distance, module);
    if (!isDeepStrictEqual(eigenql.result, limit.result))
      fault(`${distance}: got ${eigenql.result}, not ${limit.result}`);
    return [distance, eigenql.firstMs, eigenql.ms, limit.ms, atMost(1.5, eigenql.ms / limit.ms)];
  });
  const head = ["distance", "eigenql, first call", "eigenql", "by hand", "ratio (≤ 1.5)"];
  printTable(`Vectors: top 10 of ${count} × ${DIMENSIONS}, median ms`, [head, ...rows]);
}

export function run({ scale = 1 }) {
  const module = emitQueries(["search"]).search;
  printHeading(`Search at scale ${scale}`);
  textSearch(scale, module);
  vectorSearch(Math.ceil(100_000 * scale), module);
}
