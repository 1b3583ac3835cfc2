import { appendFileSync, mkdirSync, renameSync } from "node:fs";
import { dirname } from "node:path";
import { chain, random, social, tree } from "./graph.js";
import { program } from "./program.js";
import { roads } from "./roads.js";
import { shop } from "./shop.js";
import { wordnet } from "./wordnet.js";

const datasets = { wordnet, shop, random, chain, social, tree, program, roads };
const RESOURCES_PER_WRITE = 10_000;

/** Writes a data set as one JSON array, with a resource on each line. */
export function write(name, scale, path) {
  const resources = datasets[name](scale);
  const draft = `${path}.${process.pid}`;
  mkdirSync(dirname(path), { recursive: true });
  for (let start = 0; start < resources.length; start += RESOURCES_PER_WRITE) {
    const lines = resources.slice(start, start + RESOURCES_PER_WRITE).map((resource) => JSON.stringify(resource));
    appendFileSync(draft, `${start === 0 ? "[" : ","}\n${lines.join(",\n")}`);
  }
  appendFileSync(draft, "\n]\n");
  renameSync(draft, path);
}
