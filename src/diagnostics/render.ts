import type { Diagnostic } from "../../runtime/errors.js";
import { RULES } from "../../runtime/rules.js";
import { Excerpts, type MarkedLine } from "./excerpt.js";
import { printable } from "./printable.js";

export interface DiagnosticOptions {
  /** The text that the diagnostic's position is in. Without it, no line is shown. */
  readonly source?: string;
  /** Whether to use a terminal's colours. */
  readonly color?: boolean;
}

const STYLES = { error: "1;31", warning: "1;33", margin: "1;34", help: "1;36", strong: "1" };

type Paint = (style: keyof typeof STYLES, text: string) => string;

const inColor: Paint = (style, text) => `\x1b[${STYLES[style]}m${text}\x1b[0m`;
const plain: Paint = (_, text) => text;

/** The last source is cached, since splitting it into lines for each of its diagnostics would take quadratic time. */
let latest: Excerpts | undefined;

function linesOf({ position, end }: Diagnostic, source: string | undefined): MarkedLine[] {
  if (source === undefined || position === undefined) return [];
  if (latest?.source !== source) latest = new Excerpts(source);
  return latest.of(position, end);
}

/**
 * A diagnostic for people to read, with no line break at its end:
 *
 *     dogs.eql:1:7: error[unknown_class]: No class is called `Dgo`.
 *     1 | MATCH Dgo(?d) { name: ?n }
 *       |       ^^^
 *       = help: Did you mean `Dog`?
 */
export function formatDiagnostic(diagnostic: Diagnostic, { source, color }: DiagnosticOptions = {}): string {
  const { severity, rule, message, file, position, help } = diagnostic;
  const paint = color ? inColor : plain;
  const place = [file, position?.line, position?.column].filter((part) => part !== undefined).join(":");
  const heading = [
    ...(place ? [paint("strong", printable(place))] : []),
    paint(severity, `${severity}[${rule}]`),
    paint("strong", printable(message)),
  ];

  const lines = linesOf(diagnostic, source);
  const marginWidth = String(lines.at(-1)?.number ?? 0).length;
  const margin = (label: string, bar: string): string => paint("margin", `${label.padStart(marginWidth)} ${bar}`);
  const excerpt = lines.flatMap(({ number, text, indent, width }, i) => [
    ...(i > 0 && number > lines[i - 1].number + 1 ? [margin("", "…")] : []),
    `${margin(String(number), "|")} ${text}`.trimEnd(),
    `${margin("", "|")} ${" ".repeat(indent)}${paint(severity, "^".repeat(width))}`,
  ]);

  const helpLine = `${margin("", "=")} ${paint("help", "help")}: ${printable(help ?? RULES[rule].help)}`;
  return [heading.join(": "), ...excerpt, helpLine].join("\n");
}
