import { type Diagnostic, diagnostic } from "../errors.js";
import { byPosition } from "../link/linker.js";
import { type Fault, type Place, spanOf } from "../operators/operand.js";
import { copy } from "../values.js";

const SHOWN_LENGTH = 100;

function warningOf(place: Place, { rule, message, value }: Fault, count: number): Diagnostic {
  const text = JSON.stringify(value) ?? "";
  const shown = `${text.slice(0, SHOWN_LENGTH)}${text.length > SHOWN_LENGTH ? "…" : "."}`;
  const example = text && !message.startsWith(`${text} `) ? ` One such value is ${shown}` : "";
  const dropped = `This failed, and so dropped ${count} binding${count === 1 ? "" : "s"}: ${message}${example}`;
  // Other rules are printed with their usual help. This one's says to filter in `WHERE`, which is where it failed.
  const help = rule === "type_mismatch" ? "Convert the value, or test its `TYPE` first." : undefined;
  const found = diagnostic("evaluation", rule, dropped, spanOf(place), help);
  return { ...found, severity: "warning", count, value: copy(value) };
}

/** Counts the bindings that each condition of a run has dropped by failing, and keeps its first failure. */
export class Failures {
  readonly #byPlace = new Map<Place, { readonly first: Fault; count: number }>();

  add(place: Place, fault: Fault, count: number): void {
    const known = this.#byPlace.get(place);
    if (known) known.count += count;
    else this.#byPlace.set(place, { first: fault, count });
  }

  /** In the order of the query's text. */
  warnings(): Diagnostic[] {
    return [...this.#byPlace].map(([place, { first, count }]) => warningOf(place, first, count)).sort(byPosition);
  }
}
