// A query in the URL's fragment, which browsers never send: `#q=MATCH+…&$name=Rex`.
import type { Draft } from "../protocol.js";

export function draftInUrl(): Draft | undefined {
  const fields = new URLSearchParams(location.hash.slice(1));
  const source = fields.get("q");
  if (source === null) return undefined;
  const params = [...fields].filter(([name]) => /^\$\w+$/.test(name));
  return { source, params: new Map(params.map(([name, text]) => [name.slice(1), text])) };
}

export function putInUrl({ source, params }: Draft): void {
  const fields = new URLSearchParams([["q", source], ...[...params].map(([name, text]) => [`$${name}`, text])]);
  history.replaceState(null, "", `#${fields}`);
}
