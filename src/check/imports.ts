import type * as ast from "../syntax/ast.js";
import type { Context } from "./scope.js";
import type { Imports } from "./uses.js";

export const NO_IMPORTS: Imports = { classes: [], aliases: [] };

/** The `USING`s of a body, on top of those before the rules. Nothing is copied, since there may be many of both. */
export function checkUsings(usings: readonly ast.Using[], outer: Imports, { uses, report }: Context): Imports {
  if (usings.length === 0) return outer;
  const using: string[] = [];
  const namespaces: string[] = [];
  const own = new Map<string, string>();
  const aliases = [...outer.aliases, own];
  for (const each of usings) {
    const { text: iri, at } = each.iri;
    if (each.kind === "institution") {
      const { text: alias, at: aliasAt } = each.alias;
      uses.institutions.push({ iri, at });
      if (!aliases.some((declared) => declared.has(alias))) own.set(alias, iri);
      else report.error("duplicate_using_institution_alias", `The alias \`${alias}\` is declared twice.`, aliasAt);
    } else if (each.kind === "class") {
      uses.usings.push({ iri, at });
      using.push(iri);
    } else namespaces.push(iri);
  }
  const importsClasses = using.length + namespaces.length > 0;
  return {
    classes: importsClasses ? [...outer.classes, uses.addImports({ using, namespaces })] : outer.classes,
    aliases,
  };
}
