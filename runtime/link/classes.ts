import { quote, type Span } from "../errors.js";
import { didYouMean } from "../nearest.js";
import { BUILT_IN_CLASSES, type Schema } from "../store/schema.js";
import { CORE, localName } from "../vocabulary.js";
import type { NameRef, Report } from "./linker.js";

/** A class as bodies with the same `USING`s write it. */
export interface ClassUse extends NameRef {
  readonly using?: readonly string[];
  readonly namespaces?: readonly string[];
  readonly at: readonly Span[];
}

export interface ClassNames {
  /** The IRIs after `USING`. */
  readonly usings?: readonly { readonly iri: string; readonly at: Span }[];
  /** The classes in patterns. Plans refer to them by position. */
  readonly patterns?: readonly ClassUse[];
  /** The classes after `RETURN`. */
  readonly result?: readonly ClassUse[];
}

export interface LinkedClasses {
  readonly patterns: readonly string[];
  readonly result: readonly string[];
}

function resolve(use: ClassUse, schema: Schema, report: Report): string | undefined {
  if (use.quoted) return use.text;
  const known = schema.classes.get(use.text) ?? [];
  const groups = [
    [...new Set(use.using)].filter((iri) => schema.shortName(iri) === use.text),
    known.filter((iri) => use.namespaces?.some((prefix) => iri.startsWith(prefix))),
    known.filter((iri) => iri.startsWith(CORE)),
    known,
  ];
  const found = groups.find((group) => group.length > 0) ?? [];
  for (const at of found.length > 1 ? use.at : []) {
    report.error("ambiguous_short_name", `\`${use.text}\` could be ${found.map(quote).join(" or ")}.`, at);
  }
  return found[0];
}

function guessIri({ text, using, namespaces }: ClassUse): string {
  const first = using?.[0] ?? "";
  return (namespaces?.[0] ?? first.slice(0, first.length - localName(first).length)) + text;
}

export function linkClasses(names: ClassNames, schema: Schema, report: Report): LinkedClasses {
  for (const { iri, at } of names.usings ?? []) {
    if (BUILT_IN_CLASSES.includes(iri) || schema.isInstance(iri, `${CORE}Class`)) continue;
    if (schema.resource(iri)) report.error("using_not_class", `${quote(iri)} is not a class.`, at);
    else report.error("using_unresolved", `The layer has no resource ${quote(iri)}.`, at);
  }
  const link = (uses: readonly ClassUse[] | undefined, severity: keyof Report): string[] =>
    (uses ?? []).map((use) => {
      const iri = resolve(use, schema, report);
      for (const at of iri === undefined ? use.at : []) {
        const help = didYouMean(use.text, schema.classes.keys());
        report[severity]("unknown_class", `No class is called \`${use.text}\`.`, at, help);
      }
      return iri ?? guessIri(use);
    });
  return { patterns: link(names.patterns, "error"), result: link(names.result, "warn") };
}
