import { memo } from "../../runtime/memo.js";
import type { Embedded, Resource, Value } from "../../runtime/values.js";
import { CORE } from "../../runtime/vocabulary.js";
import type { Name } from "../syntax/ast.js";
import { compareStrings, field, isObject, keyOf, type Maybe } from "./values.js";

/** What a subject variable holds: a top-level resource's IRI, or an embedded resource. */
type Subject = string | Embedded;

export const localName = (iri: string): string => iri.split(/[:/#]/).at(-1) ?? iri;

const irisIn = (value: Maybe): string[] => [value].flat().filter((item) => typeof item === "string");

function embeddedIn(value: Value): Embedded[] {
  if (Array.isArray(value)) return value.flatMap(embeddedIn);
  return isObject(value) ? [value, ...Object.values(value).flatMap(embeddedIn)] : [];
}

/** The resources that a clause sees, as plain JSON. */
export class Graph {
  readonly topLevel = new Map<string, Resource>();
  /** Every top-level resource, and every embedded one once. */
  readonly subjects: readonly Subject[];
  /** The embedded resources, by identity and by `keyOf`. */
  private readonly embedded: ReadonlySet<Embedded>;
  private readonly embeddedByKey: ReadonlyMap<string, Embedded>;
  private readonly subclasses = new Map<string, string[]>();
  private readonly descendants = new Map<string, Set<string>>();
  private readonly instances = new Map<string, Subject[]>();
  private readonly holders = new Map<string, Map<string, Subject[]>>();
  private readonly localNames = new Map<string, string>();

  /** A later resource replaces an earlier one with the same `@id`. */
  constructor(private readonly resources: readonly Resource[]) {
    for (const resource of resources) this.topLevel.set(resource["@id"], resource);
    for (const [iri, resource] of this.topLevel) {
      for (const parent of irisIn(field(resource, `${CORE}subclass_of`))) {
        memo(this.subclasses, parent, () => []).push(iri);
      }
    }
    const embedded = resources.flatMap((resource) => Object.values(resource).flatMap(embeddedIn));
    this.embedded = new Set(embedded);
    this.embeddedByKey = new Map(embedded.map((each) => [keyOf(each), each]));
    this.subjects = [...this.topLevel.keys(), ...this.embeddedByKey.values()];
  }

  with(responses: readonly Resource[]): Graph {
    return new Graph([...this.resources, ...responses]);
  }

  /** Whether a pattern can find the value: it is a top-level resource's IRI, or equals an embedded resource. */
  holds(value: Value): boolean {
    if (typeof value === "string") return this.topLevel.has(value);
    return isObject(value) && (this.embedded.has(value) || this.embeddedByKey.has(keyOf(value)));
  }

  /** The resource that a value is or refers to. */
  resolve(value: Maybe): Embedded | undefined {
    if (typeof value === "string") return this.topLevel.get(value);
    return isObject(value) ? value : undefined;
  }

  property(subject: Maybe, { text, quoted }: Pick<Name, "text" | "quoted">): Maybe {
    const resource = this.resolve(subject);
    if (resource === undefined) return undefined;
    const isProperty = (key: string): boolean => key !== "@id" || typeof subject !== "string";
    if (isProperty(text) && Object.hasOwn(resource, text)) return resource[text];
    if (quoted) return undefined;
    const keys = Object.keys(resource).filter(isProperty);
    const local = keys.filter((key) => memo(this.localNames, key, () => localName(key)) === text);
    const [first] = (local.length > 0 ? local : keys.filter((key) => this.isCalled(key, text))).sort(compareStrings);
    return first === undefined ? undefined : resource[first];
  }

  isInstance(subject: Maybe, classIri: string): boolean {
    const family = memo(this.descendants, classIri, () => {
      const found = new Set([classIri]);
      for (const iri of found) for (const subclass of this.subclasses.get(iri) ?? []) found.add(subclass);
      return found;
    });
    return irisIn(field(this.resolve(subject), `${CORE}is_a`)).some((iri) => family.has(iri));
  }

  instancesOf(classIri: string): readonly Subject[] {
    return memo(this.instances, classIri, () => this.subjects.filter((each) => this.isInstance(each, classIri)));
  }

  /** The subjects whose property is the value, or is an array that has it. */
  holdersOf(name: Name, value: Value): readonly Subject[] {
    const byValue = memo(this.holders, `${name.quoted} ${name.text}`, () => {
      const index = new Map<string, Subject[]>();
      for (const subject of this.subjects) {
        const held = this.property(subject, name);
        if (held === undefined) continue;
        const keys = new Set([held, ...(Array.isArray(held) ? held : [])].map(keyOf));
        for (const key of keys) memo(index, key, () => []).push(subject);
      }
      return index;
    });
    return byValue.get(keyOf(value)) ?? [];
  }

  private isCalled(key: string, shortName: string): boolean {
    return field(this.topLevel.get(key), `${CORE}short_name`) === shortName && this.isInstance(key, `${CORE}Property`);
  }
}
