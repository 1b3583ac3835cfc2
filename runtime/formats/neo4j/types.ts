import { memo } from "../../memo.js";
import type { ColumnOutline, PropertyName, Source, ValueOutline } from "../../query/outline.js";
import type { Store } from "../../store/store.js";
import type { Value } from "../../values.js";
import { CORE, DATA_TYPE, localName, stringAt } from "../../vocabulary.js";
import { keysNamed } from "../nodes/nodes.js";

/** A type that Jolt has and Eigon's values do not show. */
type Type = NonNullable<ValueOutline["type"]>;

/** Whether a number or a string has such a type. */
export type TypeTest = (value: Value, type: Type) => boolean;

/** Finds types in a layer's declarations. */
export class Types {
  private readonly byKey = new Map<string, TypeTest>();
  private readonly byOutline = new Map<ColumnOutline, TypeTest>();

  constructor(
    private readonly store: Store,
    private readonly sources: readonly Source[] = [],
  ) {}

  ofKey(key: string): TypeTest {
    return memo(this.byKey, key, () => {
      const declaration = this.store.schema.resource(key);
      const format = stringAt(declaration, `${CORE}format`);
      const declared = {
        float: stringAt(declaration, DATA_TYPE) === `${CORE}float`,
        date: format === `${CORE}formats:date` || format === `${CORE}formats:datetime`,
      };
      return (_, type) => declared[type];
    });
  }

  ofExpression(outline: ColumnOutline): TypeTest {
    return memo(this.byOutline, outline, () => {
      if (outline.source !== undefined) return this.ofSource(this.sources[outline.source]);
      const computed = this.addendsOf(outline).some((name) => this.holdsFloats(name)) ? "float" : outline.type;
      return (_, type) => type === computed;
    });
  }

  /** The properties that a `SUM` adds up. Older modules lack `sum`, but name the property of a plain one. */
  private addendsOf({ sum, aggregate }: ColumnOutline): readonly PropertyName[] {
    if (sum) return sum.flatMap((source) => this.sources[source].properties ?? []);
    return aggregate?.function === "sum" ? (aggregate.path?.slice(-1) ?? []) : [];
  }

  /** A whole sum does not show what was added, so it counts as a float if the property has a fraction anywhere. */
  private holdsFloats(name: PropertyName): boolean {
    const isFraction = (value: Value): boolean => typeof value === "number" && !Number.isInteger(value);
    return this.keysOf(name).some((key) => this.ofKey(key)(null, "float") || this.valuesUnder(key).some(isFraction));
  }

  private valuesUnder(key: string): Value[] {
    return this.store
      .table(undefined, true)
      .key(key)
      .values.flatMap((value) => (value === undefined ? [] : value));
  }

  /** A row does not say which key its value was read from. Where the keys disagree, the layer's values decide. */
  private ofSource({ subject, properties = [] }: Source): TypeTest {
    const keys = properties.flatMap((name) => this.keysOf(name));
    const tests = new Map<Type, (value: Value) => boolean>();
    const testFor = (type: Type): ((value: Value) => boolean) => {
      const typed = keys.filter((key) => this.ofKey(key)(null, type));
      if (typed.length === 0) return () => false;
      if (typed.length === keys.length && !subject) return () => true;
      const held = new Set(typed.flatMap((key) => this.valuesUnder(key)));
      return (value) => held.has(value);
    };
    return (value, type) => memo(tests, type, () => testFor(type))(value);
  }

  /** A property that is only declared can still be read, from an institution's response. */
  private keysOf(name: PropertyName): readonly string[] {
    const { schema } = this.store;
    const keys = keysNamed(name, schema);
    if (keys.length > 0) return keys;
    return schema
      .instances(`${CORE}Property`)
      .filter((iri) => localName(iri) === name || schema.shortName(iri) === name);
  }
}
