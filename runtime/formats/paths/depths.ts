import { EigenQLError } from "../../errors.js";
import type { Cell } from "../grid.js";
import type { NodeGrid } from "../nodes/views.js";
import { findAll } from "./finder.js";
import { LinkSearch } from "./link-search.js";
import { isOneWay } from "./path.js";
import { routesOf } from "./routes.js";

/**
 * For each row, the length of the shortest path between two columns through the body's atom at position `atom`, if it
 * can be found. A module of `abi/1` names no atom, and gets the distance over the properties that its query follows.
 */
export function depthsOf(
  grid: NodeGrid,
  rows: readonly (readonly Cell[])[],
  start: number,
  end: number,
  atom: number | undefined,
): (number | undefined)[] {
  const finders = atom === undefined ? [new LinkSearch(grid, start, end)] : routesOf(grid)?.between(start, end, atom);
  try {
    // Siblings are two steps apart, but neither is below the other.
    return findAll(finders ?? [], rows, (found) =>
      found?.steps && isOneWay(found.steps) ? found.steps.length : undefined,
    );
  } catch (error) {
    if (error instanceof EigenQLError) return [];
    throw error;
  }
}
