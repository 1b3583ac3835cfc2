import { memo } from "../../../runtime/memo.js";
import type { Resource, Value } from "../../../runtime/values.js";
import type { Program } from "../../check/checked.js";
import type { Random } from "../random.js";
import type { Names } from "./names.js";

/** The resources and the parameters of a trial, while matches are added to it. */
export class LayerBuilder {
  readonly resources = new Map<string, Map<string, Value>>();
  /** How many rules and subqueries the current match has expanded. */
  expansions = 0;

  constructor(
    readonly program: Program,
    readonly names: Names,
    /** An optional parameter that is left out is `null`. */
    readonly parameters: Map<string, Value>,
    readonly random: Random,
  ) {}

  /** The IRI of a new resource, or sometimes of an existing one, which makes shared nodes and cycles. */
  node(): string {
    const { size } = this.resources;
    const isOld = size > 0 && this.random.chance(0.2);
    const iri = isOld ? this.random.pick([...this.resources.keys()]) : `urn:example:r${size}`;
    this.propertiesOf(iri);
    return iri;
  }

  propertiesOf(subject: Value | undefined): Map<string, Value> {
    return typeof subject === "string" && subject !== "" ? memo(this.resources, subject, () => new Map()) : new Map();
  }

  /** Adds an element to a property's array. */
  append(subject: Value | undefined, key: string, element: Value): void {
    const properties = this.propertiesOf(subject);
    const old = properties.get(key);
    properties.set(key, [...(Array.isArray(old) ? old : []), element]);
  }

  build(): Resource[] {
    return [...this.resources].map(([iri, properties]) => ({ ...Object.fromEntries(properties), "@id": iri }));
  }
}
