import type { Diagnostic, Span } from "../errors.js";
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
}

/** Resolves a query's names against a layer. What it returns may be used only if it reported no error. */
export type Linker<T> = (schema: Schema, report: Report) => T;

export const byPosition = (a: Diagnostic, b: Diagnostic): number =>
  (a.position?.line ?? 0) - (b.position?.line ?? 0) || (a.position?.column ?? 0) - (b.position?.column ?? 0);
