import { EigenQLError } from "../../errors.js";
import { memo } from "../../memo.js";
import type { Cell } from "../grid.js";
import type { Scene } from "../nodes/views.js";
import { LinkSearch } from "./link-search.js";
import { isOneWay } from "./path.js";
import { type Routes, routesOf } from "./routes.js";

/** The length of the shortest path that a pattern allows between two nodes, if it can be told. */
export type Depth = (from: number, to: number) => number | undefined;

/** The depths of a result's edges. */
export class Depths {
  private readonly known = new Map<string, Depth>();
  private routes: Routes | undefined;
  private hasGivenUp = false;

  constructor(private readonly scene: Scene) {}

  /** For the atom at that position. A module of `abi/1` names none, and keeps the distance over its links. */
  between(start: number, end: number, atom: number | undefined): Depth {
    return memo(this.known, `${start} ${end} ${atom}`, () => {
      if (atom !== undefined) return (from, to) => this.search(start, end, atom, from, to);
      const search = new LinkSearch(this.scene.outline, this.scene.nodes);
      return (from, to) => search.find(from, to)?.steps?.length;
    });
  }

  private search(start: number, end: number, atom: number, from: number, to: number): number | undefined {
    if (this.hasGivenUp) return undefined;
    this.routes ??= routesOf(this.scene);
    const cells: Cell[] = [];
    cells[start] = this.scene.nodes.iri(from);
    cells[end] = this.scene.nodes.iri(to);
    try {
      const steps = this.routes?.between(start, end, atom)?.find(cells)?.steps;
      // Siblings are two steps apart, but neither is below the other.
      return steps && isOneWay(steps) ? steps.length : undefined;
    } catch (error) {
      if (!(error instanceof EigenQLError)) throw error;
      this.hasGivenUp = true;
      return undefined;
    }
  }
}
