import type { Schema } from "../store/schema.js";
import { type ClassNames, type LinkedClasses, linkClasses } from "./classes.js";
import type { LinkedInstitutions } from "./institutions.js";
import type { Linker, Report } from "./linker.js";
import type { LinkedSearch } from "./searches.js";

/** The names that only a layer can resolve. The optional linkers are passed in, so that a bundle can omit them. */
export interface Names {
  readonly classes: ClassNames;
  readonly institutions?: Linker<LinkedInstitutions>;
  readonly searches?: Linker<readonly LinkedSearch[]>;
}

export interface Linked extends LinkedInstitutions {
  readonly classes: LinkedClasses;
  readonly searches: readonly LinkedSearch[];
}

/** Runs every check that needs a layer. */
export const link = (names: Names, schema: Schema, report: Report): Linked => ({
  classes: linkClasses(names.classes, schema, report),
  ...(names.institutions?.(schema, report) ?? { fibers: [], calls: [] }),
  searches: names.searches?.(schema, report) ?? [],
});
