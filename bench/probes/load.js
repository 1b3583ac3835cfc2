import { readFileSync } from "node:fs";
import { Layer } from "eigenql/runtime";
import { peakMb, timed } from "../lib/measure.js";

const LOADERS = {
  json: (input) => JSON.parse(input.toString()).length,
  eigenql: (input) => Layer.parse(input).size,
};

export async function load(loader, file, form) {
  const input = readFileSync(file, form === "text" ? "utf8" : null);
  const { result: size, ms } = await timed(() => LOADERS[loader](input));
  return { size, ms, peakMb: peakMb() };
}
