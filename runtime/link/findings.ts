import { type Diagnostic, diagnostic, EigenQLError, inFile, type Span } from "../errors.js";
import { MAX_REPORTS_PER_RULE } from "../limits.js";
import { didYouMean } from "../nearest.js";
import type { Rule } from "../rules.js";
import { byPosition, type Report } from "./linker.js";

/** Collects a check's diagnostics, so that all are reported together. */
export class Findings implements Report {
  readonly #found: Diagnostic[] = [];
  readonly #counts = new Map<string, number>();
  /** The budget for spelling suggestions. Without one, many unknown names among many candidates take quadratic time. */
  #budget = 30_000_000;

  constructor(private readonly file?: string) {}

  error(rule: Rule, message: string, at: Span, help?: string): void {
    this.#add("error", rule, message, at, help);
  }

  warn(rule: Rule, message: string, at: Span, help?: string): void {
    this.#add("warning", rule, message, at, help);
  }

  suggest(name: string, candidates: Iterable<string>, sigil?: string): string | undefined {
    return this.#budget > 0
      ? didYouMean(name, this.#withinBudget(candidates, (name.length + 4) ** 2), sigil)
      : undefined;
  }

  /** In the order of the text. */
  get diagnostics(): readonly Diagnostic[] {
    return inFile(this.#found.sort(byPosition), this.file);
  }

  throwErrors(): void {
    const errors = this.diagnostics.filter(({ severity }) => severity === "error");
    if (errors.length > 0) throw new EigenQLError(errors);
  }

  #add(severity: Diagnostic["severity"], rule: Rule, message: string, at: Span, help?: string): void {
    const count = this.#counts.get(rule) ?? 0;
    if (count === MAX_REPORTS_PER_RULE) return;
    this.#counts.set(rule, count + 1);
    this.#found.push({
      ...diagnostic(
        rule === "stratification" || rule === "non_monotone_recursion" ? "stratification" : "type_check",
        rule,
        message,
        at,
        help,
      ),
      severity,
    });
  }

  *#withinBudget(candidates: Iterable<string>, cost: number): Generator<string> {
    for (const candidate of candidates) {
      this.#budget -= cost;
      if (this.#budget < 0) return;
      yield candidate;
    }
  }
}
