// What the linkers of classes, institutions and searches share.

import { type Diagnostic, quote, type Span } from "../errors.js";
import type { Rule } from "../rules.js";
import type { Schema } from "../store/schema.js";

/** A short name, or if `quoted` an exact IRI or key. */
export interface NameRef {
  readonly text: string;
  readonly quoted: boolean;
}

export interface Report {
  error(rule: Rule, message: string, at: Span, help?: string): void;
  warn(rule: Rule, message: string, at: Span, help?: string): void;
  /** A help that names the candidate nearest to `name`, if one is near. */
  suggest(name: string, candidates: Iterable<string>, sigil?: string): string | undefined;
}

/** Resolves a query's names against a layer. What it returns may be used only if it reported no error. */
export type Linker<T> = (schema: Schema, report: Report) => T;

export function reportAmbiguity(name: string, iris: readonly string[], at: Span, report: Report): void {
  if (iris.length < 2) return;
  report.error("ambiguous_short_name", `\`${name}\` could be ${iris.slice(0, 3).map(quote).join(" or ")}.`, at);
}

export const byPosition = (a: Diagnostic, b: Diagnostic): number =>
  (a.position?.line ?? 0) - (b.position?.line ?? 0) || (a.position?.column ?? 0) - (b.position?.column ?? 0);
