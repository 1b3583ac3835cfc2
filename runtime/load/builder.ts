import { quote } from "../errors.js";
import { MAX_DATA_NESTING, MAX_RESOURCES } from "../limits.js";
import { equal } from "../order.js";
import type { Rule } from "../rules.js";
import { type Embedded, isEmbedded, type Resource, typeName, type Value } from "../values.js";
import { admit, Refusal } from "./admit.js";

/** Resources in order. A resource's id is its position plus one, since the id 0 stands for "nothing". */
export interface Contents {
  readonly resources: Resource[];
  readonly ids: Map<string, number>;
  /** False only if no resource has an embedded one. */
  hasEmbedded: boolean;
}

/** A load error that does not know its place yet. */
export interface Fault {
  readonly rule: Rule;
  readonly message: string;
}

const isResource = (object: Embedded): object is Resource => typeof object["@id"] === "string" && object["@id"] !== "";

/** Checks and collects the resources of one layer. */
export class ContentsBuilder {
  readonly contents: Contents = { resources: [], ids: new Map(), hasEmbedded: false };
  /** Set on meeting a number that `JSON.parse` may have rounded. Only the text can tell. */
  sawHugeNumber = false;
  private count = 0;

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
    if (!this.tidyObject(value, MAX_DATA_NESTING)) return this.fault("limit_exceeded", String(new Refusal("", true)));
    const { resources, ids } = this.contents;
    const iri = value["@id"];
    const earlier = ids.get(iri);
    if (earlier !== undefined) {
      if (equal(resources[earlier - 1], value)) return undefined;
      return this.fault("duplicate_id", `has the "@id" ${quote(iri)}, as an earlier, different one does`);
    }
    if (resources.length === MAX_RESOURCES) return this.fault("limit_exceeded", "is past the limit of a layer's size");
    ids.set(iri, resources.push(value));
    return undefined;
  }

  private fault(rule: Rule, predicate: string): Fault {
    return { rule, message: `Resource ${this.count} ${predicate}.` };
  }

  /** Like the two methods below, returns false if the value is nested too deep. */
  private tidyObject(object: Embedded, levels: number): boolean {
    for (const key in object) {
      const member = object[key];
      if (typeof member === "string") continue;
      if (member === null) delete object[key];
      else if (member === 0) object[key] = 0;
      else if (!this.tidy(member, levels)) return false;
    }
    return true;
  }

  private tidyArray(array: Value[], levels: number): boolean {
    for (let i = 0; i < array.length; i++) {
      const element = array[i];
      if (typeof element === "string") continue;
      if (element === 0) array[i] = 0;
      else if (!this.tidy(element, levels)) return false;
    }
    return true;
  }

  private tidy(value: Value, levels: number): boolean {
    if (typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER) this.sawHugeNumber = true;
    if (typeof value !== "object" || value === null) return true;
    if (levels === 0) return false;
    if (Array.isArray(value)) return this.tidyArray(value, levels - 1);
    this.contents.hasEmbedded = true;
    return this.tidyObject(value, levels - 1);
  }
}
