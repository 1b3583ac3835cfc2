type Attributes = Readonly<Record<string, string | number>>;
type Child = Node | string;

/** Children that are strings become text nodes, so nothing from a user is ever read as markup. */
function fill<E extends Element>(element: E, attributes: Attributes, children: readonly Child[]): E {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

export const html = <K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] => fill(document.createElement(tag), attributes, children);

export const svg = <K extends keyof SVGElementTagNameMap>(
  tag: K,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[K] => fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export function button(attributes: Attributes, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const element = html("button", { type: "button", ...attributes }, ...children);
  element.addEventListener("click", onClick);
  return element;
}

function find<E extends HTMLElement>(id: string, type: new () => E): E {
  const element = document.getElementById(id);
  if (element instanceof type) return element;
  throw new Error(`The page has no ${type.name} #${id}.`);
}

export const byId = (id: string): HTMLElement => find(id, HTMLElement);
export const buttonById = (id: string): HTMLButtonElement => find(id, HTMLButtonElement);
export const inputById = (id: string): HTMLInputElement => find(id, HTMLInputElement);
export const textAreaById = (id: string): HTMLTextAreaElement => find(id, HTMLTextAreaElement);
export const selectById = (id: string): HTMLSelectElement => find(id, HTMLSelectElement);

/** What a view shows in place of a result. */
export const placeholder = (text: string): HTMLElement => html("p", { class: "placeholder" }, text);

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;

export const shortened = (text: string, length: number): string =>
  text.length > length ? `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "")}…` : text;

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
