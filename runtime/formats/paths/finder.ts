import { EigenQLError } from "../../errors.js";
import { memo } from "../../memo.js";
import type { Cell } from "../grid.js";
import type { Steps } from "./path.js";

export type Found = { readonly steps: Steps } | undefined;

/** A search for the path between two of a row's cells. */
export interface Finder {
  /** Rows with the same key share a search, if they are asked about one after another. */
  keyOf(cells: readonly Cell[]): string;
  /** A shortest path, if there is one. */
  find(cells: readonly Cell[]): Found;
}

/** Maps each row's path with `keep`. Finders are tried in order of how many searches they need, until one succeeds. */
export function findAll<T>(
  finders: readonly Finder[],
  rows: readonly (readonly Cell[])[],
  keep: (found: Found) => T,
): T[] {
  const attempts = finders.map((finder) => {
    const byKey = new Map<string, number[]>();
    for (const [index, cells] of rows.entries()) memo(byKey, finder.keyOf(cells), () => []).push(index);
    return { finder, byKey };
  });
  const found = new Array<T>(rows.length).fill(keep(undefined));
  for (const attempt of attempts.sort((a, b) => a.byKey.size - b.byKey.size)) {
    try {
      for (const indexes of attempt.byKey.values()) {
        for (const index of indexes) found[index] = keep(attempt.finder.find(rows[index]));
      }
      break;
    } catch (error) {
      if (!(error instanceof EigenQLError) || attempt === attempts.at(-1)) throw error;
    }
  }
  return found;
}
