import { scan } from "./scan.js";
import { type Structure, structureOf, type Word } from "./structure.js";
import type { Highlight } from "./types.js";

function kindOf({ kind, role, text }: Word, { rules }: Structure): Highlight["kind"] | undefined {
  if (kind === "variable" || kind === "parameter" || kind === "string") return kind;
  if (kind === "integer" || kind === "float") return "number";
  switch (role.kind) {
    case "head":
    case "pattern":
      return rules.has(text) ? "relation" : "class";
    case "entry":
    case "step":
    case "key":
      return "property";
    case "function":
    case "keyword":
      return role.kind;
    default:
      return kind === "keyword" ? "keyword" : undefined;
  }
}

/** What to colour, in the order of the text. It needs no data. */
export function highlights(source: string): Highlight[] {
  const tokens = scan(source);
  const structure = structureOf(tokens);
  let index = 0;
  return tokens.flatMap(({ kind: lexical, from, to }) => {
    const kind = lexical === "comment" ? lexical : kindOf(structure.words[index++], structure);
    return kind ? { kind, from, to } : [];
  });
}
