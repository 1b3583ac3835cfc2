import { memo } from "../../../runtime/memo.js";
import type { ParameterInfo } from "../../language/types.js";
import { byId, html } from "./dom.js";

const HINT = 'JSON if it parses as JSON, else a string. Write "7" in quotes for the string.';

/** An input for each of the query's parameters. It remembers the text of those that leave the query and return. */
export class Parameters {
  private readonly element = byId("parameters");
  private readonly inputs = new Map<string, HTMLInputElement>();
  private shown: readonly string[] = [];

  get values(): Map<string, string> {
    return new Map(this.shown.map((name) => [name, this.input(name).value]));
  }

  set values(values: ReadonlyMap<string, string>) {
    this.show([...values.keys()].map((name) => ({ name, type: "", optional: false })));
    for (const [name, text] of values) this.input(name).value = text;
  }

  show(parameters: readonly ParameterInfo[]): void {
    for (const { name, type, optional } of parameters) this.input(name).placeholder = optional ? "optional" : type;
    const names = parameters.map(({ name }) => name);
    // Replacing the inputs would take the focus from one that is being typed in.
    if (names.join() === this.shown.join()) return;
    this.shown = names;
    this.element.replaceChildren(
      ...names.map((name) => html("label", {}, html("span", { class: "tok-parameter" }, `$${name}`), this.input(name))),
    );
  }

  private input(name: string): HTMLInputElement {
    return memo(this.inputs, name, () => html("input", { title: HINT, spellcheck: "false", autocomplete: "off" }));
  }
}
