import { quote } from "../errors.js";
import { MAX_DATA_NESTING, MAX_RESOURCES } from "../limits.js";
import { memo } from "../memo.js";
import { equal } from "../order.js";
import type { Rule } from "../rules.js";
import { Dictionary, UNKNOWN } from "../store/dictionary.js";
import { type Embedded, isEmbedded, type Resource, typeName, type Value } from "../values.js";
import { IS_A } from "../vocabulary.js";
import { admit, Refusal } from "./admit.js";

/** Resources in order. A resource's id is its position plus one, since the id 0 stands for "nothing". */
export interface Contents {
  readonly resources: Resource[];
  /** Starts with the IRIs. A store goes on to number other values in it. */
  readonly iris: Dictionary;
  /** False only if no resource has an embedded one. */
  hasEmbedded: boolean;
}

export const emptyContents = (): Contents => ({ resources: [], iris: new Dictionary(), hasEmbedded: false });

export function resourceIn({ resources, iris }: Contents, iri: string): Resource | undefined {
  const id = iris.idOf(iri);
  return id > resources.length ? undefined : resources[id - 1];
}

/** A load error that does not know its place yet. */
export interface Fault {
  readonly rule: Rule;
  readonly message: string;
}

const isResource = (object: Embedded): object is Resource => typeof object["@id"] === "string" && object["@id"] !== "";

/** Checks and tidies resources on their way into a layer or a snapshot. */
export abstract class ResourceSink {
  /** Set on meeting a number that `JSON.parse` may have rounded. Only the text can tell. */
  sawHugeNumber = false;
  protected sawEmbedded = false;
  protected count = 0;

  /** Takes a copy of a caller's object. */
  addCopy(input: unknown): Fault | undefined {
    const value = admit(input, MAX_DATA_NESTING + 1);
    if (!(value instanceof Refusal)) return this.add(value);
    this.count++;
    return this.fault(value.tooDeep ? "limit_exceeded" : "invalid_value", String(value));
  }

  /** Takes over a value fresh from `JSON.parse`, tidying it in place: a copy would double the cost of a load. */
  add(value: Value): Fault | undefined {
    this.count++;
    if (!isEmbedded(value)) return this.fault("invalid_value", `is ${typeName(value)}, not an object`);
    if (!isResource(value)) return this.fault("missing_id", `has no "@id" that is a non-empty string`);
    if (!this.#tidyObject(value, MAX_DATA_NESTING)) return this.fault("limit_exceeded", String(new Refusal("", true)));
    return this.keep(value);
  }

  protected abstract keep(resource: Resource): Fault | undefined;

  protected duplicate(iri: string): Fault {
    return this.fault("duplicate_id", `has the "@id" ${quote(iri)}, as an earlier, different one does`);
  }

  protected fault(rule: Rule, predicate: string): Fault {
    return { rule, message: `Resource ${this.count} ${predicate}.` };
  }

  /** Like the two methods below, returns false if the value is nested too deep. */
  #tidyObject(object: Embedded, levels: number): boolean {
    for (const key in object) {
      const member = object[key];
      if (typeof member === "string") continue;
      if (member === null) delete object[key];
      else if (member === 0) object[key] = 0;
      else if (!this.#tidy(member, levels)) return false;
    }
    return true;
  }

  #tidyArray(array: Value[], levels: number): boolean {
    for (let i = 0; i < array.length; i++) {
      const element = array[i];
      if (typeof element === "string") continue;
      if (element === 0) array[i] = 0;
      else if (!this.#tidy(element, levels)) return false;
    }
    return true;
  }

  #tidy(value: Value, levels: number): boolean {
    if (typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER) this.sawHugeNumber = true;
    if (typeof value !== "object" || value === null) return true;
    if (levels === 0) return false;
    if (Array.isArray(value)) return this.#tidyArray(value, levels - 1);
    this.sawEmbedded = true;
    return this.#tidyObject(value, levels - 1);
  }
}

/** Collects the resources of one layer. */
export class ContentsBuilder extends ResourceSink {
  readonly contents: Contents = emptyContents();
  readonly #classLists = new Map<string, Value[]>();
  #lastClasses: Value[] = [];

  protected keep(resource: Resource): Fault | undefined {
    const { resources, iris } = this.contents;
    const iri = resource["@id"];
    const id = resources.length < MAX_RESOURCES ? iris.intern(iri) : iris.idOf(iri);
    if (id === UNKNOWN) return this.fault("limit_exceeded", "is past the limit of a layer's size");
    if (id <= resources.length) return equal(resources[id - 1], resource) ? undefined : this.duplicate(iri);
    this.#shareClass(resource);
    this.contents.hasEmbedded = this.sawEmbedded;
    resources.push(resource);
    return undefined;
  }

  /** The instances of a class share one `is_a` list, which saves a third of a small resource's memory. */
  #shareClass(resource: Resource): void {
    const classes = resource[IS_A];
    if (!Array.isArray(classes) || classes.length !== 1 || typeof classes[0] !== "string") return;
    if (this.#lastClasses[0] !== classes[0]) this.#lastClasses = memo(this.#classLists, classes[0], () => classes);
    resource[IS_A] = this.#lastClasses;
  }
}
