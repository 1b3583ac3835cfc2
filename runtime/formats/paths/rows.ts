// The `paths` view: a path for each row, either listed in a column or searched for between two.

import { quote } from "../../errors.js";
import { memo } from "../../memo.js";
import { own } from "../../values.js";
import { IS_A } from "../../vocabulary.js";
import { type Cell, cellsOf } from "../grid.js";
import { keysNamed, type Nodes } from "../nodes/nodes.js";
import { type Relationship, referencesOf, relationshipOf } from "../nodes/references.js";
import { type NodeGrid, requireNodes } from "../nodes/views.js";
import { notApplicable } from "../writer.js";
import { type Finder, type Found, findAll } from "./finder.js";
import { LinkSearch, linksOf } from "./link-search.js";
import { type Path, pathOf, type Steps, stepOf } from "./path.js";
import { routesOf } from "./routes.js";

function nodesListed(cell: Cell, nodes: Nodes): number[] | undefined {
  if (!Array.isArray(cell) || cell.length === 0) return undefined;
  const listed = cell.map((element) => nodes.find(element));
  return listed.every((node) => node !== undefined) ? listed : undefined;
}

/**
 * The paths that a column lists. Two neighbours in a list are joined by the one reference between them, among the
 * query's links if it has any. Without such a reference they get a relationship named after the column.
 */
function* listedPaths({ columns, rows, nodes, outline }: NodeGrid, column: number): Generator<Path> {
  const references = referencesOf(nodes);
  const listing = outline.sources?.[outline.columns?.[column].source ?? -1]?.properties ?? [];
  const listingKeys = listing.flatMap((name) => keysNamed(name, nodes.store.schema));
  const links = [...linksOf(outline, nodes).keys()].filter((key) => !listingKeys.includes(key));
  const isLink = (key: string): boolean => (links.length > 0 ? links.includes(key) : key !== IS_A);
  const between = (from: number, to: number): Int32Array =>
    references.leaving(from).filter((id) => references.to[id] === to && isLink(references.key[id]));
  const known = new Map<string, Relationship>();
  const joining = (from: number, to: number): Relationship =>
    memo(known, `${from} ${to}`, () => {
      const forward = between(from, to);
      const found = forward.length > 0 ? forward : between(to, from);
      if (found.length === 1) return relationshipOf(found[0], nodes);
      return { id: references.key.length + known.size, from, to, type: columns[column] };
    });
  for (const row of rows) {
    const listed = nodesListed(own(row, columns[column]), nodes) ?? [];
    yield { start: listed[0], relationships: listed.slice(1).map((to, i) => joining(listed[i], to)) };
  }
}

/** The searches between two columns. A module of `abi/1` carries no rules, so only its links can be followed. */
function findersFor(grid: NodeGrid, start: number, end: number): Finder[] {
  const { columns, outline, nodes } = grid;
  const routes = routesOf(grid);
  const finders = routes?.between(start, end) ?? [];
  if (finders.length > 0) return finders;
  if (routes && !routes.areUnrelated(start, end)) {
    const message = `The query does not say which references lead from ${quote(columns[start])} to ${quote(columns[end])}.`;
    throw notApplicable(
      message,
      "Return two variables that its patterns or rules connect, or the path as an array of references.",
    );
  }
  const edge = outline.edges?.find(({ from, to }) => (from === start && to === end) || (from === end && to === start));
  if (routes || !edge) return [new LinkSearch(grid, start, end)];
  const find = (cells: readonly Cell[]): Found => {
    const [subject = -1, value = -1] = [nodes.find(cells[edge.from]), nodes.find(cells[edge.to])];
    const key = keysNamed(edge.property, nodes.store.schema).find((one) => Object.hasOwn(nodes.resource(subject), one));
    return key === undefined ? undefined : { steps: stepOf(subject, key, value, edge.from === end) };
  };
  return [{ keyOf: () => "", find }];
}

function noPath(cells: readonly Cell[], problem: string, help: string): Error {
  const strings = cells.filter((cell) => typeof cell === "string").slice(0, 4);
  return notApplicable(
    `A row has no path${problem}. Its strings are: ${strings.map(quote).join(", ") || "none"}.`,
    help,
  );
}

function searchedPaths(grid: NodeGrid): Iterable<Path> {
  const { nodes } = grid;
  const rows = cellsOf(grid);
  const starts = new Int32Array(rows.length);
  const byEnds = new Map<string, { start: number; end: number; indexes: number[] }>();
  rows.forEach((cells, index) => {
    const [start, end] = cells.flatMap((cell, column) => (nodes.find(cell) === undefined ? [] : [column]));
    if (end === undefined) {
      const help = "A pattern such as `?end {}` keeps only the rows in which `?end` is a resource.";
      throw noPath(cells, ", since it has fewer than two nodes", help);
    }
    starts[index] = nodes.find(cells[start]) ?? -1;
    memo(byEnds, `${start} ${end}`, () => ({ start, end, indexes: [] })).indexes.push(index);
  });
  const found = new Array<Steps>(rows.length);
  for (const { start, end, indexes } of byEnds.values()) {
    const wanted = indexes.map((index) => rows[index]);
    for (const [i, path] of findAll(findersFor(grid, start, end), wanted, (path) => path).entries()) {
      const help = "A path has only top-level resources. Return only the rows whose nodes have one.";
      if (path === undefined) throw noPath(wanted[i], " of references that the query allows", help);
      found[indexes[i]] = path.steps;
    }
  }
  return {
    *[Symbol.iterator]() {
      for (const [index, start] of starts.entries()) yield pathOf(start, found[index], nodes);
    },
  };
}

/** A path for each row of the page. Throws if a row has none. The result can be iterated more than once. */
export function pathsOfRows(whole: NodeGrid, page: NodeGrid = whole): Iterable<Path> {
  const { columns, rows, nodes } = whole;
  const column = columns.findIndex((name) => rows.every((row) => nodesListed(own(row, name), nodes)));
  if (column >= 0) return { [Symbol.iterator]: () => listedPaths(page, column) };
  requireNodes(2, whole);
  return searchedPaths(page);
}
