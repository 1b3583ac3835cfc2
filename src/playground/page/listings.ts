// The views that are text: the plan, the module and its types.
import { classHighlighter, highlightCode } from "@lezer/highlight";
import { parser } from "@lezer/javascript";
import { html } from "./dom.js";

/** Longer code is shown without colours, which cost an element for each token. */
const LONGEST_COLOURED = 100_000;

const typescript = parser.configure({ dialect: "ts" });

const listing = (label: string): HTMLElement =>
  html("pre", { class: "listing", tabindex: 0, role: "region", "aria-label": label });

export function codeListing(label: string, code: string): HTMLElement {
  const element = listing(label);
  const put = (text: string, style = ""): void => element.append(style ? html("span", { class: style }, text) : text);
  if (code.length > LONGEST_COLOURED) put(code);
  else highlightCode(code, typescript.parse(code), classHighlighter, put, () => put("\n"));
  return element;
}

/** A step of a profiled plan ends with the number of bindings that passed it. */
const COUNTED_STEP = /^(.*\S {2,})(\d[\d,]*)$/;

/** The plan, with a bar beside each count so that the costly step stands out. */
export function planListing(plan: string, note: string): HTMLElement {
  const steps = plan.split("\n").map((line) => {
    const [, text = line, digits = ""] = COUNTED_STEP.exec(line) ?? [];
    return { text, digits, count: Number(digits.replaceAll(",", "")) };
  });
  const largest = steps.reduce((most, { count }) => Math.max(most, count), 1);
  const element = listing("Plan");
  element.append(html("p", { class: "muted" }, note));
  for (const { text, digits, count } of steps) {
    element.append(/^\S/.test(text) ? html("span", { class: "tok-keyword" }, text) : text);
    if (digits) element.append(html("span", { class: "tok-number" }, digits));
    if (count > 0) element.append(html("span", { class: "bar", style: `width: ${(160 * count) / largest}px` }));
    element.append("\n");
  }
  return element;
}
