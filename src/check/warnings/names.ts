import { quote } from "../../../runtime/errors.js";
import type { ClassUse } from "../../../runtime/link/classes.js";
import type { Report } from "../../../runtime/link/linker.js";
import { SIGNATURES } from "../../../runtime/signatures.js";
import type { Schema } from "../../../runtime/store/schema.js";
import { CORE, INSTITUTION, localName } from "../../../runtime/vocabulary.js";
import type * as ast from "../../syntax/ast.js";
import { type Program, patternsIn } from "../checked.js";
import { type Properties, propertiesIn } from "../types/declared.js";
import type { Observer } from "../types/inference.js";

function advice({ text, quoted }: ast.Name, { byKey, byName }: Properties, report: Report): string | undefined {
  if (text === (quoted ? "@id" : "id")) return "A pattern's subject variable holds the resource's `@id`.";
  if (text === "length") return "For the length of a string or an array, write `LENGTH(x)`.";
  if (!quoted) return report.suggest(text, byName.keys());
  if (byName.has(text)) return "A quoted property is an exact key: drop the quotes, and any square brackets.";
  return (
    report.suggest(text, byKey.keys()) ??
    (byName.has(localName(text)) ? `Did you mean \`${localName(text)}\`?` : undefined)
  );
}

/** Warns of properties that no resource of the layer has or declares. */
export function unknownProperties(schema: Schema, report: Report): Observer {
  const properties = propertiesIn(schema);
  const check = (name: ast.Name): void => {
    if (properties.typeOf(name) !== undefined) return;
    const message = `No resource has or declares the property ${quote(name.text)}.`;
    report.warn("unknown_property", message, name.at, advice(name, properties, report));
  };
  return {
    body(body) {
      for (const { entries } of patternsIn(body)) for (const { name } of entries) check(name);
    },
    node(node, [from]) {
      if (node.kind !== "index" || !from.stored || node.index.kind !== "literal") return;
      const { value, at } = node.index;
      if (typeof value === "string") check({ text: value, quoted: true, at });
    },
    step(name, { stored }) {
      if (stored) check(name);
    },
  };
}

/** Warns where a built-in function is called, and the layer has an institution's query or a comorphism of its name. */
export function shadowedCalls(schema: Schema, report: Report): Observer {
  const declared = ["QueryClass", "Comorphism"].flatMap((name) => schema.instances(INSTITUTION + name));
  const iris = new Map(declared.map((iri) => [schema.shortName(iri), iri]));
  return {
    node(node) {
      if (node.kind !== "function" && node.kind !== "aggregate") return;
      const iri = iris.get(node.name);
      if (iri === undefined || SIGNATURES[node.name].portable) return;
      const help = `To call that, write \`${quote(iri)}(…)\`.`;
      report.warn("shadowed_name", `This calls the built-in \`${node.name}\`, and not ${quote(iri)}.`, node.at, help);
    },
  };
}

/** Whether a `USING` or a `USING NAMESPACE` that is in force covers the class. */
export const isImported = (iri: string, { imports = [] }: ClassUse, { classes }: Program): boolean =>
  imports
    .flatMap((index) => classes.imports?.[index] ?? [])
    .some(({ using, namespaces }) => using.includes(iri) || namespaces.some((prefix) => iri.startsWith(prefix)));

/** Warns where a name means a core class, although the layer has a class of its own with that name. */
export function checkShadowedClasses(program: Program, schema: Schema, report: Report): void {
  for (const use of program.classes.patterns ?? []) {
    const known = use.quoted ? [] : (schema.classes.get(use.text) ?? []);
    const core = known.find((iri) => iri.startsWith(CORE));
    const hidden = known.find((iri) => !iri.startsWith(CORE));
    if (core === undefined || hidden === undefined || known.some((iri) => isImported(iri, use, program))) continue;
    const message = `\`${use.text}\` is the built-in ${quote(core)} here, and not the layer's ${quote(hidden)}.`;
    for (const at of use.at)
      report.warn("shadowed_name", message, at, `Quote the one that you mean: \`${quote(hidden)}(?x)\`.`);
  }
}
