import { type Diagnostic, diagnostic, EigenQLError, inFile, type Span } from "../errors.js";
import type { Rule } from "../rules.js";
import { byPosition, type Report } from "./linker.js";

/** Collects a check's diagnostics, so that all are reported together. */
export class Findings implements Report {
  private readonly found: Diagnostic[] = [];

  constructor(private readonly file?: string) {}

  error(rule: Rule, message: string, at: Span, help?: string): void {
    this.found.push(diagnostic(rule === "stratification" ? rule : "type_check", rule, message, at, help));
  }

  warn(rule: Rule, message: string, at: Span, help?: string): void {
    this.found.push({ ...diagnostic("type_check", rule, message, at, help), severity: "warning" });
  }

  /** In the order of the text. */
  get diagnostics(): readonly Diagnostic[] {
    return inFile(this.found.sort(byPosition), this.file);
  }

  throwErrors(): void {
    const errors = this.diagnostics.filter(({ severity }) => severity === "error");
    if (errors.length > 0) throw new EigenQLError(errors);
  }
}
