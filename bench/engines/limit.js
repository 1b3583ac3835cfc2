// The practical limit: by hand, what a perfect general query compiler could emit. No result is cached.
import * as computing from "../limit/computing.js";
import * as graph from "../limit/graph.js";
import * as program from "../limit/program.js";
import * as shop from "../limit/shop.js";
import { buildStore } from "../limit/store.js";

const queries = { ...shop, ...graph, ...program, ...computing };

export function load(text) {
  const store = buildStore(JSON.parse(text));
  return { prepare: (name) => queries[name](store) };
}
