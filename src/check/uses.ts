import type { Span } from "../../runtime/errors.js";
import type { ClassImports, ClassUse } from "../../runtime/link/classes.js";
import type { CallUse, FiberUse } from "../../runtime/link/institutions.js";
import type { Report } from "../../runtime/link/linker.js";
import type { SearchUse } from "../../runtime/link/searches.js";
import { memo } from "../../runtime/memo.js";
import type { Parameter, ParameterRole } from "../../runtime/query/description.js";
import type * as ast from "../syntax/ast.js";
import type { Search, Subquery } from "./checked.js";

/** The `USING`s in force in a body. */
export interface Imports {
  /** Positions in `Uses.imports`. */
  readonly classes: readonly number[];
  /** The institutions' IRIs by alias: those declared before the rules, and the body's own. */
  readonly aliases: readonly ReadonlyMap<string, string>[];
}

export const resolveAlias = (alias: string, { aliases }: Imports): string | undefined =>
  aliases.find((declared) => declared.has(alias))?.get(alias);

/** Where a call or a `FIBER` variable is tested as a verdict, and where it is used as a condition. */
export interface VerdictSpans {
  readonly tests: Span[];
  readonly conditions: Span[];
}

export const classUse = ({ text, quoted }: ast.Name, { classes }: Imports, at: Span[]): ClassUse & { at: Span[] } =>
  quoted || classes.length === 0 ? { text, quoted, at } : { text, quoted, imports: classes, at };

const inTextOrder = (a: Span, b: Span): number => a[0] - b[0] || a[1] - b[1];

/** Collects what a program takes from outside: parameters from the caller, and names from the layer. */
export class Uses {
  readonly usings: { iri: string; at: Span }[] = [];
  readonly institutions: { iri: string; at: Span }[] = [];
  readonly imports: ClassImports[] = [];
  readonly classes: (ClassUse & { at: Span[] })[] = [];
  readonly fibers: (FiberUse & VerdictSpans)[] = [];
  readonly calls: (CallUse & VerdictSpans)[] = [];
  readonly searches: SearchUse[] = [];
  readonly callIndexes = new Map<ast.Call, number>();
  readonly similarities = new Map<ast.Similar, Search>();
  readonly subqueries = new Map<ast.Subquery, Subquery>();
  private readonly testedParameters = new Set<string>();
  private readonly importIndexes = new Map<string, number>();
  private readonly classIndexes = new Map<string, number>();
  private readonly parameterUses = new Map<string, { at: Span; roles: Set<ParameterRole> }>();

  /** Returns their index, which bodies with the same `USING`s share. */
  addImports(imports: ClassImports): number {
    return memo(this.importIndexes, JSON.stringify(imports), () => this.imports.push(imports) - 1);
  }

  /** Returns the class's index, which is the same wherever the name must mean the same. */
  addClass(name: ast.Name, imports: Imports): number {
    const key = `${name.quoted ? "quoted" : imports.classes} ${name.text}`;
    const index = memo(this.classIndexes, key, () => this.classes.push(classUse(name, imports, [])) - 1);
    this.classes[index].at.push(name.at);
    return index;
  }

  /** Returns the call's index. `help` is shown if the layer declares nothing of its name. */
  addCall(call: ast.Call, imports: Imports, help: string | undefined): number {
    const { prefix, name, operands, at } = call;
    const use = (): CallUse & VerdictSpans => ({
      text: prefix === undefined ? name.text : `${prefix}:${name.text}`,
      shortName: name.quoted ? undefined : name.text,
      institution: prefix === undefined ? undefined : resolveAlias(prefix, imports),
      argumentCount: operands.length,
      help,
      tests: [],
      conditions: [],
      at,
    });
    return memo(this.callIndexes, call, () => this.calls.push(use()) - 1);
  }

  addParameter({ name, at }: ast.Parameter, role: ParameterRole): void {
    const use = memo(this.parameterUses, name, () => ({ at, roles: new Set<ParameterRole>() }));
    use.roles.add(role);
    if (inTextOrder(at, use.at) < 0) use.at = at;
  }

  /** Notes a use that allows for the parameter's absence. */
  addParameterTest({ name }: ast.Parameter): void {
    this.testedParameters.add(name);
  }

  /** In order of first use. */
  get parameters(): Parameter[] {
    const all = [...this.parameterUses].map(([name, use]): Parameter => {
      const roles = [...use.roles].filter((role) => role !== "value");
      const optional = roles.length === 0 && this.testedParameters.has(name);
      return { name, ...(roles.length > 0 && { roles }), ...(optional && { optional }), at: use.at };
    });
    return all.sort((a, b) => inTextOrder(a.at, b.at));
  }
}

export const NO_IMPORTS: Imports = { classes: [], aliases: [] };

/** The `USING`s of a body, on top of those before the rules. Nothing is copied, since there may be many of both. */
export function checkUsings(usings: readonly ast.Using[], outer: Imports, uses: Uses, report: Report): Imports {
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
