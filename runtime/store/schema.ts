import { memo } from "../memo.js";
import { compareStrings } from "../order.js";
import type { Embedded } from "../values.js";
import {
  CORE,
  INSTITUTION,
  IS_A,
  irisAt,
  localName,
  QUERY,
  RESULT_CLASS,
  SHORT_NAME,
  SUBCLASS_OF,
  stringAt,
} from "../vocabulary.js";
import type { Store, TableName } from "./store.js";

export const BUILT_IN_CLASSES: readonly string[] = [
  ...["Class", "Property", "TextIndex", "VectorIndex"].map((name) => CORE + name),
  `${QUERY}ResultSet`,
  ...["Institution", "QueryClass", "Comorphism", "ExportFormat", "ImportFormat", "Verdict"].map((n) => INSTITUTION + n),
];

/** What follows from a layer's keys, classes and declarations. Each is worked out on first use. */
interface Names {
  keys?: Set<string>;
  subclasses?: Map<string, string[]>;
  /** The classes whose instances declare a class or a property. */
  declaring?: Set<string>;
  classes?: Map<string, string[]>;
  properties?: Map<string, string[]>;
}

/** What a layer says of its classes and properties. The resources that it returns are the layer's own: never change them. */
export class Schema {
  readonly #store: Store;
  #names: Names = {};

  constructor(store: Store) {
    this.#store = store;
  }

  /** The keys that some resource has as a property. */
  get keys(): ReadonlySet<string> {
    this.#names.keys ??= new Set(this.#store.census.keys.keys());
    return this.#names.keys;
  }

  resource(iri: string | undefined): Embedded | undefined {
    return iri === undefined ? undefined : this.#store.node(this.#store.dictionary.idOf(iri));
  }

  shortName(iri: string): string {
    return stringAt(this.resource(iri), SHORT_NAME) ?? localName(iri);
  }

  /** The class, and all from which `subclass_of` leads to it. */
  withSubclasses(iri: string): Set<string> {
    if (!this.#names.subclasses) {
      const subclasses = new Map<string, string[]>();
      for (const node of this.#nodes({ withEmbedded: false }, SUBCLASS_OF)) {
        for (const parent of irisAt(node, SUBCLASS_OF)) memo(subclasses, parent, () => []).push(String(node["@id"]));
      }
      this.#names.subclasses = subclasses;
    }
    const found = new Set([iri]);
    for (const known of found) for (const subclass of this.#names.subclasses.get(known) ?? []) found.add(subclass);
    return found;
  }

  /** The table of a class's instances, or of all resources. */
  table(classIri: string | undefined, withEmbedded: boolean): TableName {
    return { classes: classIri === undefined ? undefined : [...this.withSubclasses(classIri)].sort(), withEmbedded };
  }

  isInstance(iri: string, classIri: string): boolean {
    const classes = this.withSubclasses(classIri);
    return irisAt(this.resource(iri), IS_A).some((each) => classes.has(each));
  }

  /** The IRIs of the class's top-level instances, in code-point order. */
  instances(classIri: string): string[] {
    const store = this.#store;
    const { subjects } = store.column(this.table(classIri, false));
    return Array.from(subjects, (id) => String(store.dictionary.value(id))).sort(compareStrings);
  }

  /** The known classes, by short name. */
  get classes(): ReadonlyMap<string, readonly string[]> {
    if (this.#names.classes) return this.#names.classes;
    const mentioned = [SUBCLASS_OF, RESULT_CLASS].flatMap((key) =>
      this.#nodes({ withEmbedded: true }, key).flatMap((node) => irisAt(node, key)),
    );
    const used = [...this.#store.census.classes.keys(), ...mentioned].sort(compareStrings);
    const classes = new Map<string, string[]>();
    for (const iri of new Set([...BUILT_IN_CLASSES, ...this.instances(`${CORE}Class`), ...used])) {
      memo(classes, this.shortName(iri), () => []).push(iri);
    }
    this.#names.classes = classes;
    return classes;
  }

  /** For each unquoted property name, the keys that it can mean. A resource takes the first that it has. */
  get properties(): ReadonlyMap<string, readonly string[]> {
    if (this.#names.properties) return this.#names.properties;
    const properties = new Map<string, string[]>();
    const keys = [...this.keys].sort(compareStrings);
    for (const key of keys) {
      const meant = memo(properties, localName(key), () => []);
      if (key === localName(key)) meant.unshift(key);
      else meant.push(key);
    }
    for (const key of this.instances(`${CORE}Property`)) {
      const name = this.shortName(key);
      if (name !== localName(key) && this.keys.has(key)) memo(properties, name, () => []).push(key);
    }
    this.#names.properties = properties;
    return properties;
  }

  /** Whether the node has a say in what names mean. */
  isDeclaration(node: Embedded): boolean {
    this.#names.declaring ??= new Set(["Class", "Property"].flatMap((name) => [...this.withSubclasses(CORE + name)]));
    const { declaring } = this.#names;
    return (
      [SHORT_NAME, SUBCLASS_OF, RESULT_CLASS].some((key) => key in node) ||
      irisAt(node, IS_A).some((iri) => declaring.has(iri))
    );
  }

  /** For a layer that differs from the other's in no declaration, key or class. */
  shareNames(other: Schema): void {
    this.#names = other.#names;
  }

  #nodes(table: TableName, key: string): Embedded[] {
    const store = this.#store;
    return Array.from(store.column({ ...table, keys: [key] }).subjects, (id) => store.node(id) ?? {});
  }
}
