import { quote, type Span } from "../errors.js";
import { memo } from "../memo.js";
import { BUILT_IN_CLASSES, type Schema } from "../store/schema.js";
import { CORE, localName } from "../vocabulary.js";
import { type NameRef, type Report, reportAmbiguity } from "./linker.js";

/** The IRIs after `USING` and after `USING NAMESPACE`, in a body or before the rules. */
export interface ClassImports {
  readonly using: readonly string[];
  readonly namespaces: readonly string[];
}

/** A class name, and its places in the bodies that have the same `USING`s. */
export interface ClassUse extends NameRef {
  /** The `USING`s in force, by their positions in `imports`. */
  readonly imports?: readonly number[];
  readonly at: readonly Span[];
}

export interface ClassNames {
  /** The IRIs after `USING`. */
  readonly usings?: readonly { readonly iri: string; readonly at: Span }[];
  readonly imports?: readonly ClassImports[];
  /** The classes in patterns. Plans refer to them by position. */
  readonly patterns?: readonly ClassUse[];
  /** The classes after `RETURN`. */
  readonly result?: readonly ClassUse[];
  /** The relations, to suggest for an unknown class. Only the compiler passes them. */
  readonly relations?: readonly string[];
}

export interface LinkedClasses {
  readonly patterns: readonly string[];
  readonly result: readonly string[];
}

/** Gives, for a short name, the classes that `USING` names and those under a `USING NAMESPACE` prefix. */
function importer({ using, namespaces }: ClassImports, schema: Schema): (name: string) => string[][] {
  const named = new Map<string, string[]>();
  for (const iri of new Set(using)) memo(named, schema.shortName(iri), () => []).push(iri);
  const found = new Map<string, string[][]>();
  const isUnderPrefix = (iri: string): boolean => namespaces.some((prefix) => iri.startsWith(prefix));
  // An error message names at most three IRIs, so no more are kept.
  return (name) =>
    memo(found, name, () =>
      [named.get(name), schema.classes.get(name)?.filter(isUnderPrefix)].map((iris) => iris?.slice(0, 3) ?? []),
    );
}

/** The IRI for a name that no class has: in the first imported namespace, or else beside the first `USING`. */
function guessIri(name: string, imports: readonly ClassImports[]): string {
  const first = (key: keyof ClassImports): string | undefined => imports.find((each) => each[key].length > 0)?.[key][0];
  const iri = first("using") ?? "";
  return (first("namespaces") ?? iri.slice(0, iri.length - localName(iri).length)) + name;
}

export function linkClasses(names: ClassNames, schema: Schema, report: Report): LinkedClasses {
  const { usings = [], imports = [], patterns = [], result = [], relations = [] } = names;
  for (const { iri, at } of usings) {
    if (BUILT_IN_CLASSES.includes(iri) || schema.isInstance(iri, `${CORE}Class`)) continue;
    if (schema.resource(iri)) report.error("using_not_class", `${quote(iri)} is not a class.`, at);
    else report.error("using_unresolved", `The layer has no resource ${quote(iri)}.`, at);
  }
  const importers = imports.map((each) => importer(each, schema));

  const resolve = ({ text, quoted, imports: inForce = [], at }: ClassUse, severity: "error" | "warn"): string => {
    if (quoted) return text;
    const known = schema.classes.get(text) ?? [];
    const imported = (group: number): string[] => [...new Set(inForce.flatMap((i) => importers[i](text)[group]))];
    const groups = [imported(0), imported(1), known.filter((iri) => iri.startsWith(CORE)), known];
    const found = groups.find((group) => group.length > 0);
    if (found) {
      for (const place of at) reportAmbiguity(text, found, place, report);
      return found[0];
    }
    const help =
      report.suggest(text, schema.classes.keys()) ?? report.suggest(text, severity === "error" ? relations : []);
    for (const place of at) report[severity]("unknown_class", `No class is called \`${text}\`.`, place, help);
    return guessIri(
      text,
      inForce.map((i) => imports[i]),
    );
  };
  return { patterns: patterns.map((use) => resolve(use, "error")), result: result.map((use) => resolve(use, "warn")) };
}
