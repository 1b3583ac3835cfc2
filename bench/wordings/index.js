// Other ways to write each query of queries/, all with the same answer.
import { querySource } from "../lib/modules.js";
import { workloads } from "../workloads.js";
import * as graph from "./graph.js";
import * as program from "./program.js";
import * as shop from "./shop.js";

const rewordings = { ...shop, ...graph, ...program };
const NAMESPACES = { shop: "urn:shop:", wordnet: "urn:wn:", program: "urn:program:" };

const CLASS = /\b(Order|Customer|Product|Noun|New|Copy|Load|Store)(?=\()/g;
/** A name before a colon in a pattern, which is anywhere before `RETURN`. */
const PROPERTY = /\b(\w+)(?=: .*RETURN)/gs;

function withQuotedNames(source, dataset) {
  const quoted = `"${NAMESPACES[dataset] ?? "urn:graph:"}$1"`;
  return source.replace(CLASS, quoted).replace(PROPERTY, quoted);
}

/** `{ wording: source }` for a workload. */
export function wordingsOf(name) {
  const source = querySource(name);
  return { original: source, "quoted names": withQuotedNames(source, workloads[name].dataset), ...rewordings[name] };
}
