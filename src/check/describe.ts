import { linkInstitutions } from "../../runtime/link/institutions.js";
import type { Names } from "../../runtime/link/link.js";
import { linkSearches } from "../../runtime/link/searches.js";
import type { Description } from "../../runtime/query/description.js";
import type { Program } from "./checked.js";
import { outlineOf } from "./outline/index.js";

/** The part of a query's description that is plain data. */
export function describe(
  program: Program,
  file: string | undefined,
): Omit<Description, "shaper" | "institutions" | "searches"> {
  const { fingerprint, parameters, query, classes } = program;
  const columns = query.columns.map(({ name }) => name.text);
  return { fingerprint, file, parameters, columns, classes, outline: outlineOf(program) };
}

/** The names that the linker must resolve against a layer. */
export const namesOf = ({ classes, institutions, searches }: Program): Names => ({
  classes,
  institutions: linkInstitutions(institutions),
  searches: linkSearches(searches),
});
