import { quote } from "../../runtime/errors.js";
import type { Report } from "../../runtime/link/linker.js";
import type { Schema } from "../../runtime/store/schema.js";
import { localName } from "../../runtime/vocabulary.js";
import type * as ast from "../syntax/ast.js";
import { nodesOf } from "../syntax/walk.js";
import { bodiesOf, type Program, patternsIn } from "./checked.js";
import { type Properties, propertiesIn } from "./types/declared.js";

function advice({ text, quoted }: ast.Name, { byKey, byName }: Properties, report: Report): string | undefined {
  if (text === (quoted ? "@id" : "id")) return "A pattern's subject variable holds the resource's `@id`.";
  if (!quoted) return report.suggest(text, byName.keys());
  if (byName.has(text)) return "A quoted property is an exact key: drop the quotes.";
  return (
    report.suggest(text, byKey.keys()) ??
    (byName.has(localName(text)) ? `Did you mean \`${localName(text)}\`?` : undefined)
  );
}

/** Warns of properties that no resource of the layer has or declares. */
export function checkProperties(program: Program, schema: Schema, report: Report): void {
  const properties = propertiesIn(schema);
  const check = (name: ast.Name): void => {
    if (properties.typeOf(name) !== undefined) return;
    const message = `No resource has or declares the property ${quote(name.text)}.`;
    report.warn("unknown_property", message, name.at, advice(name, properties, report));
  };
  for (const { body, expressions } of bodiesOf(program)) {
    for (const { entries } of patternsIn(body)) for (const { name } of entries) check(name);
    for (const root of expressions)
      for (const node of nodesOf(root))
        if (node.kind === "path" && node.from.kind === "variable") node.steps.forEach(check);
  }
}
