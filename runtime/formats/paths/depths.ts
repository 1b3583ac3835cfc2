import { EigenQLError } from "../../errors.js";
import type { Cell } from "../grid.js";
import type { Scene } from "../nodes/views.js";
import { findAll } from "./finder.js";
import { LinkSearch } from "./link-search.js";
import { isOneWay } from "./path.js";
import { routesOf } from "./routes.js";

/**
 * For each row, the length of the shortest path between two columns that the atom at a position allows, if that can be
 * told. A module of `abi/1` names no atom, and keeps the distance over its links.
 */
export function depthsOf(
  scene: Scene,
  rows: readonly (readonly Cell[])[],
  start: number,
  end: number,
  atom: number | undefined,
): (number | undefined)[] {
  const finders = atom === undefined ? [new LinkSearch(scene, start, end)] : routesOf(scene)?.between(start, end, atom);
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
