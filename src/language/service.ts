import type { Layer } from "../../runtime/layer.js";
import { RULES } from "../../runtime/rules.js";
import { check } from "../analyse.js";
import { catalogueOf } from "./catalogue.js";
import { complete } from "./complete.js";
import { headOf, hover } from "./hover.js";
import { Offsets, scan } from "./scan.js";
import { bindingOf, type Structure, structureOf, type Word } from "./structure.js";
import type { ClassInfo, Completions, Hover, ParameterInfo, Problem, Range } from "./types.js";
import { typingOf } from "./typing.js";

/** The word under the offset, or else the one that ends there. */
function wordAt({ words }: Structure, offset: number): Word | undefined {
  return words.findLast(({ kind, from, to }) => kind !== "symbol" && from <= offset && offset <= to);
}

const rangeOf = ({ from, to }: Range): Range => ({ from, to });

/** What an editor asks about a query, which may be half typed. Offsets count UTF-16 units. */
export class LanguageService {
  private catalogue: readonly ClassInfo[] | undefined;

  /** `schema` is the data that names are checked against and completed from. */
  constructor(private readonly schema?: Layer) {}

  get classes(): readonly ClassInfo[] {
    this.catalogue ??= this.schema ? catalogueOf(this.schema) : [];
    return this.catalogue;
  }

  problems(source: string): Problem[] {
    const offsets = new Offsets(source);
    return check(source, { schema: this.schema }).map(({ severity, rule, message, help, position, end }) => {
      const from = position ? offsets.of(position) : 0;
      return { from, to: end ? offsets.of(end) : from, severity, rule, message, help: help ?? RULES[rule].help };
    });
  }

  /** Nothing, if the text does not parse. */
  parameters(source: string): readonly ParameterInfo[] | undefined {
    return typingOf(source, this.schema)?.parameters;
  }

  complete(source: string, offset: number): Completions {
    return complete(source, offset, this.classes);
  }

  hover(source: string, offset: number): Hover | undefined {
    const structure = structureOf(scan(source));
    const word = wordAt(structure, offset);
    return word && hover(word, structure, this.classes, typingOf(source, this.schema));
  }

  /** For a relation, the name in the head of each of its rules. For a variable, the pattern that first has it. */
  definitions(source: string, offset: number): Range[] {
    const structure = structureOf(scan(source));
    const word = wordAt(structure, offset);
    if (word?.kind === "variable") {
      const binding = bindingOf(word.text, word.scope);
      return binding ? [rangeOf(binding)] : [];
    }
    if (word?.role.kind !== "head" && word?.role.kind !== "pattern") return [];
    return (structure.rules.get(word.text) ?? []).flatMap(({ name }) => (name ? rangeOf(name) : []));
  }

  /** Each rule's head, with the range of its name, in the order of the text. */
  rules(source: string): (Range & { readonly head: string })[] {
    return structureOf(scan(source)).words.flatMap(({ role, from, to }) =>
      role.kind === "head" ? { from, to, head: headOf(role.pattern) } : [],
    );
  }
}
