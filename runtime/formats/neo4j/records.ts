import type { EigenQLError } from "../../errors.js";
import { memo } from "../../memo.js";
import type { Result } from "../../query/result.js";
import { own, type Value } from "../../values.js";
import type { Relationship } from "../nodes/references.js";
import {
  type NodeGrid,
  nodeGridOf,
  nodesOfRows,
  relationshipsAt,
  requireNodes,
  type ViewOptions,
} from "../nodes/views.js";
import type { Path } from "../paths/path.js";
import { pathsOfRows } from "../paths/rows.js";

/** How a format writes each thing that a record can hold. */
export interface Notation<T> {
  /** A cell that is no node, in the query's column at that position. An absent one is `null`. */
  value(value: Value, column: number): T;
  node(node: number): T;
  /** `near` is the end that comes first in the record or the path. */
  relationship(relationship: Relationship, near: number): T;
  path(steps: T[]): T;
}

/** A result in Neo4j's terms. */
export interface Records<T> {
  readonly fields: readonly string[];
  readonly records: Iterable<T[]>;
}

const MAX_CACHED_NODES = 10_000;

/** Rows repeat their nodes, which are costly to write. */
function withNodeCache<T>(notation: Notation<T>): Notation<T> {
  const written = new Map<number, T>();
  const node = (id: number): T => {
    if (written.size > MAX_CACHED_NODES) written.clear();
    return memo(written, id, () => notation.node(id));
  };
  return { ...notation, node };
}

function* rowRecords<T>({ columns, rows, nodes }: NodeGrid, notation: Notation<T>): Generator<T[]> {
  for (const row of rows) {
    yield columns.map((name, column) => {
      const cell = own(row, name) ?? null;
      const node = nodes.find(cell);
      return node === undefined ? notation.value(cell, column) : notation.node(node);
    });
  }
}

function* neighborRecords<T>(grid: NodeGrid, notation: Notation<T>): Generator<T[]> {
  for (const node of nodesOfRows(grid)) {
    const relationships = relationshipsAt(node, grid.nodes);
    if (relationships.length === 0) yield [notation.node(node), notation.value(null, 0), notation.value(null, 0)];
    for (const one of relationships) {
      const neighbor = one.from === node ? one.to : one.from;
      yield [notation.node(node), notation.relationship(one, node), notation.node(neighbor)];
    }
  }
}

function* pathRecords<T>(paths: Iterable<Path>, notation: Notation<T>): Generator<T[]> {
  for (const { start, relationships } of paths) {
    const parts = [notation.node(start)];
    let near = start;
    for (const one of relationships) {
      const far = one.from === near ? one.to : one.from;
      parts.push(notation.relationship(one, near), notation.node(far));
      near = far;
    }
    yield [notation.path(parts)];
  }
}

export function recordsOf<T>(
  result: Result,
  view: ViewOptions["view"],
  notationFor: (grid: NodeGrid) => Notation<T>,
): Records<T> {
  const grid = nodeGridOf(result);
  const notation = withNodeCache(notationFor(grid));
  if (view === undefined) return { fields: grid.columns, records: rowRecords(grid, notation) };
  if (view === "paths") return { fields: ["path"], records: pathRecords(pathsOfRows(grid), notation) };
  requireNodes(1, grid);
  return { fields: ["node", "relationship", "neighbor"], records: neighborRecords(grid, notation) };
}

/** The file's name is left out: these go to a server's clients. */
export const errorsOf = ({ diagnostics }: EigenQLError): { code: string; message: string }[] =>
  diagnostics.map(({ rule, message, position }) => ({
    code: rule,
    message: position ? `${message} (line ${position.line}, column ${position.column})` : message,
  }));
