import { generate } from "astring";
import { memo } from "../../runtime/memo.js";
import { localName } from "../../runtime/vocabulary.js";
import {
  type Column,
  type Invariant,
  type Links,
  linksKey,
  type Source,
  sourceKey,
  type Table,
  termKey,
} from "../ir/data.js";
import * as js from "../js/nodes.js";
import type { Scope } from "../js/scope.js";
import { constant, declare, evaluate, set } from "../js/statements.js";
import type { Unit } from "./unit.js";

/** The arrays of a column, of which a table has the first. */
export type Form = "has" | "numbers" | "ids";

/** A `Slots` object and the bounds of its window. */
export interface SlotNames {
  readonly slots: js.Name;
  readonly first: js.Name;
  readonly span: js.Name;
}

const LINKS = { whole: "wholeLinks", elements: "elementLinks", distinct: "distinctLinks", hops: "hopLinks" } as const;

/** The columns of a class share their table's slots. */
export const slotOwner = (source: Source): Source =>
  source.kind === "column" && source.table.class ? source.table : source;

const hintOf = (source: Source): string =>
  source.kind === "table"
    ? `all ${localName(source.class?.name ?? "")}`
    : `${localName(source.property.text)} ${source.part ?? ""}`;

/** Hoists what a query takes from one layer out of its loops: once for the layer, or once for each run. */
export class Linkage {
  /** These come first, since taking a column may be what gives a constant its id. */
  private readonly columns: js.Statement[] = [];
  private readonly constants: js.Statement[] = [];
  readonly perRun: js.Statement[] = [];
  private readonly names = new Map<string, js.Name>();

  constructor(
    readonly unit: Unit,
    readonly layer: js.Name,
    readonly scope: Scope,
  ) {}

  get perLayer(): js.Statement[] {
    return [...this.columns, ...this.constants];
  }

  /** What turns values into ids and back: the layer, or the run's dictionary on top of it. */
  get dictionary(): js.Name {
    const { unit, layer } = this;
    if (!unit.computes) return layer;
    return this.hoist(this.constants, "computed", "computed", () => {
      const made = js.construct(unit.abi("Computed"), layer);
      // After a FIBER the layer, and so this, lasts for one run.
      return layer === unit.layer ? unit.kept(made) : made;
    });
  }

  source(source: Source): js.Name {
    const hint = `${hintOf(source)} ${source.kind === "column" ? "column" : ""}`;
    return this.hoist(this.columns, `source ${sourceKey(source)}`, hint, () =>
      source.kind === "table" ? js.method(this.layer, "members", this.table(source)) : this.column(source),
    );
  }

  /** The column, ready for calls of its method `id`. */
  numbered(column: Column): js.Name {
    const source = this.source(column);
    return memo(this.names, `numbered ${sourceKey(column)}`, () => {
      this.columns.push(evaluate(js.method(source, "numbered")));
      return source;
    });
  }

  /** What indexes the source's arrays. */
  slots(source: Source): SlotNames {
    const owner = slotOwner(source);
    const hint = owner.kind === "table" ? localName(owner.class?.name ?? "all") : hintOf(owner);
    const part = (name: string, make: () => js.Expression): js.Name =>
      this.hoist(this.columns, `${name} ${sourceKey(owner)}`, `${hint} ${name}`, make);
    const slots = part("slots", () => js.member(this.source(source), "slots"));
    return {
      slots,
      first: part("first", () => js.member(slots, "first")),
      span: part("span", () => js.member(slots, "span")),
    };
  }

  array(source: Source, form: Form): js.Name {
    const hint = form === "has" ? `has ${hintOf(source)}` : `${hintOf(source)} ${form}`;
    return this.hoist(this.columns, `${form} ${sourceKey(source)}`, hint, () => js.member(this.source(source), form));
  }

  /** The ids of the source that has the fewest. */
  smallest(sources: readonly Source[]): js.Name {
    const subjects = (): js.Expression[] => sources.map((source) => js.member(this.source(source), "subjects"));
    const hint = `${hintOf(sources[0].kind === "table" ? sources[0] : sources[0].table)} subjects`;
    return this.hoist(this.columns, `smallest ${sources.map(sourceKey)}`, hint, () =>
      sources.length === 1 ? subjects()[0] : this.unit.call("shortest", js.array(subjects())),
    );
  }

  links(links: Links): js.Name {
    const { unit } = this;
    return this.hoist(this.columns, linksKey(links), `${hintOf(links.column)} links`, () =>
      links.of === "edges"
        ? unit.call("edgeLinks", this.source(links.column), this.source(links.to))
        : unit.call(LINKS[links.of], this.source(links.column)),
    );
  }

  value(term: Invariant): js.Expression {
    if (term.kind === "parameter") return this.unit.parameter(term.name);
    const { value } = term;
    return typeof value === "object" ? this.prepared(term, "list", () => js.data(value)) : js.data(value);
  }

  id(term: Invariant): js.Name {
    return this.prepared(term, "id", () => js.method(this.dictionary, "idOf", this.value(term)), this.unit.computes);
  }

  members(list: Invariant): js.Name {
    const make = (): js.Expression => js.construct(this.unit.abi("Members"), this.value(list), this.dictionary);
    return this.prepared(list, "members", make, this.unit.computes);
  }

  like(pattern: Invariant): js.Name {
    return this.prepared(pattern, "pattern", () => js.construct(this.unit.abi("LikePattern"), this.value(pattern)));
  }

  marks(index: number): js.Name {
    return this.hoist(this.constants, `marks ${index}`, "marks", () => js.construct(this.unit.abi("Marks")));
  }

  /** Adds declarations of the layer's own, after its columns. */
  add(...statements: js.Statement[]): void {
    this.constants.push(...statements);
  }

  /** Something computed once for the layer, after its columns and constants. Equal expressions share a name. */
  onceForLayer(hint: string, value: js.Expression): js.Name {
    return this.hoist(this.constants, generate(value), hint, () => value);
  }

  private table(table: Table): js.Name {
    const { class: of, withEmbedded } = table;
    return this.hoist(this.columns, `table ${sourceKey(table)}`, `${localName(of?.name ?? "all")} table`, () =>
      js.method(this.layer, "table", js.boolean(withEmbedded), ...(of ? [js.number(of.index)] : [])),
    );
  }

  private column({ table, property, part }: Column): js.Expression {
    const args = [this.table(table), js.string(property.text), ...(part === undefined ? [] : [js.data(part)])];
    return js.method(this.layer, property.quoted ? "key" : "property", ...args);
  }

  private prepared(term: Invariant, role: string, make: () => js.Expression, isPerRun = false): js.Name {
    const key = `${role} ${termKey(term)}`;
    const text = term.kind === "parameter" ? term.name : typeof term.value === "string" ? localName(term.value) : "";
    if (term.kind === "constant" && !isPerRun) return this.hoist(this.constants, key, `${text} ${role}`, make);
    return memo(this.names, key, () => {
      const name = this.scope.name(text, role);
      this.constants.push(declare("let", [name]));
      this.perRun.push(set(name, make()));
      return name;
    });
  }

  private hoist(section: js.Statement[], key: string, hint: string, make: () => js.Expression): js.Name {
    return memo(this.names, key, () => {
      const value = make();
      const name = this.scope.name(hint);
      section.push(constant(name, value));
      return name;
    });
  }
}
