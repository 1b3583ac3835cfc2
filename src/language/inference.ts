// Which of the data's classes and properties a name in a half-typed query is about.
import { localName } from "../../runtime/vocabulary.js";
import { stringValue } from "../syntax/tokens.js";
import type { Token } from "./scan.js";
import { type Pattern, type Scope, type Structure, scopesAround, variableAt, type Word } from "./structure.js";
import type { ClassInfo, PropertyInfo } from "./types.js";

/** A longer chain of steps, patterns and rules is not followed. */
const MAX_DEPTH = 50;

/** The IRI or key that a token spells out. A string that is still being typed has none. */
function exactName({ kind, text }: Token): string | undefined {
  try {
    return kind === "string" ? stringValue(text) : undefined;
  } catch {
    return undefined;
  }
}

/** What a variable or a path can hold: instances of these classes, and values of these properties. */
export interface Origin {
  readonly classes: ClassInfo[];
  readonly properties: PropertyInfo[];
}

const merged = (origins: readonly Origin[]): Origin => ({
  classes: [...new Set(origins.flatMap(({ classes }) => classes))],
  properties: [...new Set(origins.flatMap(({ properties }) => properties))],
});

export class Inference {
  /** The origins found so far, by scope and variable. */
  private readonly known = new Map<Scope, Map<string, Origin>>();
  private depth = 0;

  constructor(
    private readonly structure: Structure,
    private readonly classes: readonly ClassInfo[],
  ) {}

  classesNamed(name: Token): ClassInfo[] {
    if (this.structure.rules.has(name.text)) return [];
    const iri = exactName(name);
    if (iri !== undefined) return this.classes.filter((one) => one.iri === iri);
    const found = this.classes.filter((one) => one.name === name.text);
    // Classes that share a short name are listed by IRI. A `USING` may make it mean any of them.
    return found.length > 0 ? found : this.classes.filter((one) => one.iri && localName(one.iri) === name.text);
  }

  /** The classes that a property's name is looked up in. None means that it may be any. */
  ownersOf({ role }: Word): ClassInfo[] {
    if (role.kind === "entry") return this.subjectOf(role.pattern);
    return role.kind === "step" && role.from ? this.originOf(role.from).classes : [];
  }

  /** The property in each of the owners that has it; if none does, in any class. */
  propertiesNamed(name: Token, owners: readonly ClassInfo[]): PropertyInfo[] {
    const key = exactName(name);
    const among = (classes: readonly ClassInfo[]): PropertyInfo[] =>
      classes.flatMap(({ properties }) => properties.filter((one) => one.name === name.text || one.key === key));
    const own = among(owners);
    return own.length > 0 ? own : among(this.classes);
  }

  /** Of a variable, or of the path that ends with a step. */
  originOf(word: Word): Origin {
    if (word.kind === "variable") return this.variable(word.text, word.scope);
    if (word.role.kind !== "step") return merged([]);
    return this.withDepthLimit(() => this.valuesOf(word, this.ownersOf(word)));
  }

  private withDepthLimit(follow: () => Origin): Origin {
    const origin = ++this.depth > MAX_DEPTH ? merged([]) : follow();
    this.depth--;
    return origin;
  }

  private valuesOf(property: Token, owners: readonly ClassInfo[]): Origin {
    const properties = this.propertiesNamed(property, owners);
    const links = new Set(properties.flatMap((one) => one.links));
    const linked = this.classes.filter(({ name }) => name !== undefined && links.has(name));
    // The objects that a property holds are like a class with no name.
    const nested = properties.flatMap(({ count, nested }) => (nested ? { count, properties: nested } : []));
    return { properties, classes: [...linked, ...nested] };
  }

  private subjectOf(pattern: Pattern): ClassInfo[] {
    const named = pattern.name ? this.classesNamed(pattern.name) : [];
    const subject = variableAt(pattern, 0);
    return named.length > 0 || !subject ? named : this.variable(subject.text, pattern.scope).classes;
  }

  private variable(name: string, scope: Scope): Origin {
    const known = this.known.get(scope) ?? new Map<string, Origin>();
    this.known.set(scope, known);
    if (!known.has(name)) {
      // An empty origin for now, which ends the recursion through a recursive rule or a cycle of patterns.
      known.set(name, merged([]));
      const patterns = scopesAround(scope).flatMap((each) => each.patterns);
      const origin = this.withDepthLimit(() => this.inPatterns(name, patterns));
      known.set(name, origin);
    }
    return known.get(name) ?? merged([]);
  }

  private inPatterns(name: string, patterns: readonly Pattern[]): Origin {
    const stated = patterns.flatMap((pattern) =>
      pattern.name && variableAt(pattern, 0)?.text === name ? this.classesNamed(pattern.name) : [],
    );
    if (stated.length > 0) return merged([{ classes: stated, properties: [] }]);
    return merged(
      patterns.flatMap((pattern) => [
        ...this.asArgument(name, pattern),
        ...this.asTarget(name, pattern),
        ...this.asDefined(name, pattern),
      ]),
    );
  }

  private asArgument(name: string, pattern: Pattern): Origin[] {
    const heads = this.structure.rules.get(pattern.name?.text ?? "") ?? [];
    return pattern.terms.flatMap((_, index) =>
      (variableAt(pattern, index)?.text === name ? heads : []).flatMap((head) => {
        const variable = variableAt(head, index);
        return variable ? this.variable(variable.text, head.scope) : [];
      }),
    );
  }

  /** Only a definition by a variable or a path is followed. */
  private asDefined(name: string, pattern: Pattern): Origin[] {
    const [operator, first, ...steps] = pattern.value;
    const isPath = first?.kind === "variable" && steps.every(({ text, role }) => text === "." || role.kind === "step");
    if (!isPath || variableAt(pattern, 0)?.text !== name) return [];
    const { classes, properties } = this.originOf(steps.at(-1) ?? first);
    return [{ classes, properties: operator.text === "IN" ? [] : properties }];
  }

  private asTarget(name: string, pattern: Pattern): Origin[] {
    return pattern.targets
      .filter(({ variable }) => variable.text === name)
      .map(({ property, isElement }) => {
        const { classes, properties } = this.valuesOf(property, this.subjectOf(pattern));
        return { classes, properties: isElement ? [] : properties };
      });
  }
}
