import type { Result } from "../../query/result.js";
import { checkView, type NodeGrid, nodeGridOf, requireNodes } from "../nodes/views.js";
import { pathsOfRows } from "../paths/rows.js";
import { checkResult, wrongArgument } from "../writer.js";
import { aggregation } from "./aggregation.js";
import { neighbors, pathFinding, traversal } from "./edges.js";
import type { Content, GraphOptions, GraphResponse, LazyResponse } from "./types.js";

const FORMAT_VERSION = "1.2.0";

function checkCount(name: string, value: number | undefined, least: number): void {
  if (value === undefined || (Number.isInteger(value) && value >= least)) return;
  throw wrongArgument(`The option \`${name}\` must be a whole number from ${least}.`);
}

/** Returns a copy, which the caller can no longer change. */
export function checkGraphOptions({ view, offset, pageSize }: GraphOptions): GraphOptions {
  checkView({ view });
  checkCount("offset", offset, 0);
  checkCount("pageSize", pageSize, 1);
  return { view, offset, pageSize };
}

function contentOf(whole: NodeGrid, page: NodeGrid, { view, offset = 0 }: GraphOptions): Content {
  if (view === undefined && whole.outline.grouping) return aggregation(page, offset);
  if (view === "paths") return pathFinding(pathsOfRows(whole, page), page);
  requireNodes(1, whole);
  return view === "neighbors" ? neighbors(page) : traversal(page);
}

export function lazyResponse(result: Result, options: GraphOptions): LazyResponse {
  const whole = nodeGridOf(result);
  if (options.offset === undefined && options.pageSize === undefined) {
    return { format_version: FORMAT_VERSION, ...contentOf(whole, whole, options) };
  }
  const { offset = 0, pageSize = Infinity } = options;
  const page = { ...whole, rows: whole.rows.slice(offset, offset + pageSize) };
  const pagination = { has_more: offset + pageSize < whole.rows.length, total_rows: whole.rows.length };
  return { format_version: FORMAT_VERSION, ...contentOf(whole, page, options), pagination };
}

/** The graph response as an object, for code that draws it instead of sending it. */
export function graphResponse(result: Result<object>, options: GraphOptions = {}): GraphResponse {
  const response = lazyResponse(checkResult(result), checkGraphOptions(options));
  return { ...response, nodes: [...response.nodes], edges: [...response.edges] };
}
