import type { Value } from "../../../runtime/values.js";
import { localName } from "../../../runtime/vocabulary.js";
import { button, byId, html } from "./dom.js";
import type { Engine } from "./engine.js";

/** An array's elements are shown this many at a time. */
const BATCH = 100;

type References = ReadonlyMap<string, string>;

/** The panel that shows one resource or one value whole. A reference in it opens its own resource. */
export class Inspector {
  private readonly element = byId("inspector");
  private opener: Element | null = null;

  constructor(
    private readonly engine: Engine,
    private readonly onSelect: (iri: string | undefined) => void,
  ) {
    document.addEventListener("keydown", ({ key, defaultPrevented }) => {
      if (key === "Escape" && !defaultPrevented) this.close();
    });
  }

  /** Shows the resource that the value refers to, or else the value itself under `title`. */
  async show(value: Value, title = ""): Promise<void> {
    const found =
      typeof value === "string" ? await this.engine.call("inspect", value).catch(() => undefined) : undefined;
    const hadFocus = this.element.contains(document.activeElement);
    if (!hadFocus) this.opener = document.activeElement;
    const close = button({ class: "quiet", "aria-label": "Close the inspector" }, () => this.close(), "×");
    this.element.replaceChildren(
      html("div", { class: "heading" }, html("h2", {}, found?.label ?? title), close),
      found ? this.render(found.resource, found.references) : this.render(value, new Map()),
    );
    this.element.hidden = false;
    if (hadFocus) this.element.focus();
    this.onSelect(found?.resource["@id"]);
  }

  close(): void {
    const hadFocus = this.element.contains(document.activeElement);
    this.element.hidden = true;
    if (hadFocus && (this.opener instanceof HTMLElement || this.opener instanceof SVGElement)) this.opener.focus();
    this.onSelect(undefined);
  }

  private render(value: Value, references: References): HTMLElement {
    if (Array.isArray(value) && value.length > 0) return this.appendBatch(html("ul"), value, 0, references);
    if (typeof value === "object" && value !== null && !Array.isArray(value)) {
      const list = html("dl");
      for (const [key, own] of Object.entries(value)) {
        const shown = this.render(own, key === "@id" ? new Map() : references);
        list.append(html("dt", { title: key }, localName(key) || key), html("dd", {}, shown));
      }
      return list;
    }
    if (typeof value !== "string" || value === "") return html("span", { class: typeof value }, JSON.stringify(value));
    const label = references.get(value);
    if (label === undefined) return html("span", {}, value);
    return button({ class: "reference", title: value }, () => this.show(value), label);
  }

  private appendBatch(list: HTMLElement, values: readonly Value[], start: number, references: References): HTMLElement {
    const end = start + BATCH;
    list.append(...values.slice(start, end).map((value) => html("li", {}, this.render(value, references))));
    if (end >= values.length) return list;
    const showMore = (): void => {
      more.remove();
      this.appendBatch(list, values, end, references);
    };
    const more = html("li", {}, button({}, showMore, `${(values.length - end).toLocaleString("en-US")} more`));
    list.append(more);
    return list;
  }
}
