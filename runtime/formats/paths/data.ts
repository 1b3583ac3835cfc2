import { memo } from "../../memo.js";
import type { Result } from "../../query/result.js";
import type { Part, PropertyName } from "../../query/rule-outline.js";
import type { View } from "../../query/view.js";
import type { Store } from "../../store/store.js";
import { canonicalText, type Embedded, isEmbedded, own, type Value } from "../../values.js";
import { IS_A, irisAt } from "../../vocabulary.js";
import type { Cell } from "../grid.js";
import { keysNamed, type Nodes } from "../nodes/nodes.js";
import { referencesOf } from "../nodes/references.js";

/** Built on first use, and cached for the life of the layer. */
interface Indexes {
  embedded?: ReadonlyMap<string, Embedded>;
  readonly subjectsByProperty: Map<string, ReadonlyMap<string, Value[]>>;
}

const indexesByStore = new WeakMap<Store, Indexes>();

function partsOf(value: Value, part: Part | undefined): readonly Value[] {
  if (part === undefined) return [value];
  if (!Array.isArray(value)) return part === "hop" ? [value] : [];
  return typeof part === "number" ? value.slice(part, part + 1) : value;
}

function collectEmbedded(container: Embedded | Value[], found: Map<string, Embedded>): void {
  for (const value of Object.values(container)) {
    if (isEmbedded(value)) found.set(canonicalText(value), value);
    if (typeof value === "object" && value !== null) collectEmbedded(value, found);
  }
}

/** The layer and the parameters that a query ran with, as its patterns read them. */
export class QueryData {
  readonly view: View;
  readonly parameters: readonly Cell[];
  private readonly indexes: Indexes;
  private readonly subclasses = new Map<number, ReadonlySet<string>>();

  constructor(
    readonly nodes: Nodes,
    { view, parameters }: NonNullable<Result["inputs"]>,
  ) {
    this.view = view;
    this.parameters = parameters;
    this.indexes = memo(indexesByStore, nodes.store, () => ({ subjectsByProperty: new Map() }));
  }

  /** Whether the property leads from a node to a node anywhere in the layer. */
  isLink(name: PropertyName): boolean {
    return keysNamed(name, this.nodes.store.schema).some((key) => referencesOf(this.nodes).keys.has(key));
  }

  isResource(subject: Cell, admitsEmbedded: boolean, classIndex: number | undefined): boolean {
    if (isEmbedded(subject) && !(admitsEmbedded && this.embedded.has(canonicalText(subject)))) return false;
    const resource = this.resourceOf(subject);
    if (resource === undefined || classIndex === undefined) return resource !== undefined;
    const classes = memo(this.subclasses, classIndex, () =>
      this.nodes.store.schema.withSubclasses(this.view.linked.classes.patterns[classIndex]),
    );
    return irisAt(resource, IS_A).some((iri) => classes.has(iri));
  }

  /** Every IRI, then every embedded resource. */
  *subjects(): Generator<Value> {
    for (let node = 0; node < this.nodes.count; node++) yield this.nodes.iri(node);
    yield* this.embedded.values();
  }

  /** The key that the name means in the subject, and the wanted parts of its value. */
  read(subject: Cell, name: PropertyName, part?: Part): { key: string; values: readonly Value[] } | undefined {
    const resource = this.resourceOf(subject);
    for (const key of keysNamed(name, this.nodes.store.schema)) {
      const value = key === "@id" && typeof subject === "string" ? undefined : own(resource, key);
      if (value !== undefined) return { key, values: partsOf(value, part) };
    }
    return undefined;
  }

  /** The subjects from which `read` gives the value. */
  subjectsWith(value: Value, name: PropertyName, part?: Part): readonly Value[] {
    const index = memo(this.indexes.subjectsByProperty, JSON.stringify([name, part]), () => {
      const byValue = new Map<string, Value[]>();
      for (const subject of this.subjects()) {
        for (const held of this.read(subject, name, part)?.values ?? []) {
          const subjects = memo(byValue, canonicalText(held), () => []);
          if (subjects.at(-1) !== subject) subjects.push(subject);
        }
      }
      return byValue;
    });
    return index.get(canonicalText(value)) ?? [];
  }

  private resourceOf(subject: Cell): Embedded | undefined {
    const node = this.nodes.find(subject);
    if (node !== undefined) return this.nodes.resource(node);
    return isEmbedded(subject) ? subject : undefined;
  }

  private get embedded(): ReadonlyMap<string, Embedded> {
    if (this.indexes.embedded) return this.indexes.embedded;
    const found = new Map<string, Embedded>();
    for (let node = 0; node < this.nodes.count; node++) collectEmbedded(this.nodes.resource(node), found);
    this.indexes.embedded = found;
    return found;
  }
}
