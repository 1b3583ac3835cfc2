import { gather, separated } from "../chunks.js";
import { type Writer, writerOf } from "../writer.js";
import { checkGraphOptions, lazyResponse } from "./response.js";
import type { GraphOptions, LazyResponse } from "./types.js";

function* pieces({ format_version, query_type, nodes, edges, columns, pagination }: LazyResponse): Generator<string> {
  yield `{"format_version":"${format_version}","query_type":"${query_type}","nodes":[`;
  yield* separated(nodes, ",", JSON.stringify);
  yield '],"edges":[';
  yield* separated(edges, ",", JSON.stringify);
  yield "]";
  if (columns) yield `,"columns":${JSON.stringify(columns)}`;
  if (pagination) yield `,"pagination":${JSON.stringify(pagination)}`;
  yield "}\n";
}

/** The nodes-and-edges response of GitLab's knowledge graph. */
export function graph(options: GraphOptions = {}): Writer<string> {
  const checked = checkGraphOptions(options);
  return writerOf("application/vnd.eigenql.graph+json", (result) => gather(pieces(lazyResponse(result, checked))));
}
