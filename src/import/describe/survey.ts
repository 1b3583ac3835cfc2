import type { Layer } from "../../../runtime/layer.js";
import { memo } from "../../../runtime/memo.js";
import { type Embedded, isEmbedded, type Resource, type Value } from "../../../runtime/values.js";
import { CORE, INSTITUTION, IS_A, irisAt, RESULT_CLASS, SUBCLASS_OF } from "../../../runtime/vocabulary.js";

export type Kind = "string" | "integer" | "float" | "boolean" | "object" | "array" | "null";

function kindOf(value: Value): Kind {
  if (typeof value === "string") return "string";
  if (typeof value === "number") return Number.isInteger(value) ? "integer" : "float";
  if (typeof value === "boolean") return "boolean";
  return value === null ? "null" : Array.isArray(value) ? "array" : "object";
}

const CACHED_TARGETS = 100_000;

/** What one key holds in one set of objects. */
export class Usage {
  count = 0;
  example: Value | undefined;
  readonly kinds = new Set<Kind>();
  /** The kinds of its arrays' elements. */
  readonly elements = new Set<Kind>();
  /** How many of its strings lead to a resource of each class. The empty string stands for no class. */
  readonly targets = new Map<string, number>();
  /** How many of its strings lead to no resource. */
  unresolved = 0;
  nested: Shape | undefined;
}

/** The keys of a set of objects. */
export class Shape {
  count = 0;
  readonly usages = new Map<string, Usage>();
}

/** What one walk over a layer's resources finds. */
export class Survey {
  /** The resources that name each class themselves. The empty string stands for no class. */
  readonly shapes = new Map<string, Shape>();
  /** Every IRI that is mentioned as a class, at any depth. */
  readonly classes = new Set<string>();
  readonly superclasses = new Map<string, string[]>();
  /** How many resources have each list of classes. */
  readonly combinations = new Map<string, { readonly classes: readonly string[]; count: number }>();
  /** The resources that declare something to the compiler: classes, properties, indexes, institutions. */
  readonly declarations: Resource[] = [];
  private readonly targetCache = new Map<string, readonly string[]>();

  constructor(private readonly layer: Layer) {
    for (const resource of layer.resources()) this.addResource(resource);
  }

  private addResource(resource: Resource): void {
    const classes = [...new Set(irisAt(resource, IS_A))];
    const superclasses = irisAt(resource, SUBCLASS_OF);
    if (superclasses.length > 0) this.superclasses.set(resource["@id"], superclasses);
    if (classes.includes(`${CORE}Class`)) this.classes.add(resource["@id"]);
    if (classes.some((iri) => iri.startsWith(CORE) || iri.startsWith(INSTITUTION))) this.declarations.push(resource);
    const key = classes.length === 1 ? classes[0] : `\0${JSON.stringify(classes)}`;
    memo(this.combinations, key, () => ({ classes, count: 0 })).count++;
    for (const iri of classes.length > 0 ? classes : [""]) {
      this.addObject(
        memo(this.shapes, iri, () => new Shape()),
        resource,
        true,
      );
    }
  }

  private addObject(shape: Shape, object: Embedded, isTopLevel: boolean): void {
    shape.count++;
    for (const key in object) {
      if (key === IS_A || key === SUBCLASS_OF || key === RESULT_CLASS)
        for (const iri of irisAt(object, key)) this.classes.add(iri);
      if (isTopLevel && key === "@id") continue;
      const value = object[key];
      const usage = memo(shape.usages, key, () => new Usage());
      usage.count++;
      usage.kinds.add(kindOf(value));
      if (Array.isArray(value)) for (const element of value) usage.elements.add(kindOf(element));
      this.addValue(usage, value, key !== IS_A);
    }
  }

  private addValue(usage: Usage, value: Value, mayLink: boolean): void {
    if (Array.isArray(value)) {
      for (const element of value) this.addValue(usage, element, mayLink);
    } else if (isEmbedded(value)) {
      usage.nested ??= new Shape();
      this.addObject(usage.nested, value, false);
    } else if (value !== null) {
      usage.example ??= value;
      if (typeof value !== "string" || !mayLink) return;
      const targets = this.classesOf(value);
      if (targets === undefined) usage.unresolved++;
      else for (const iri of targets) usage.targets.set(iri, (usage.targets.get(iri) ?? 0) + 1);
    }
  }

  /** The classes of the resource that a string refers to, if it does. */
  private classesOf(text: string): readonly string[] | undefined {
    const cached = this.targetCache.get(text);
    const resource = cached ? undefined : this.layer.get(text);
    if (resource === undefined) return cached;
    const named = [...new Set(irisAt(resource, IS_A))];
    const classes = named.length > 0 ? named : [""];
    if (this.targetCache.size === CACHED_TARGETS) this.targetCache.clear();
    this.targetCache.set(text, classes);
    return classes;
  }
}
