import { memo } from "../../memo.js";
import { isDate } from "../../operators/strings.js";
import type { ColumnOutline, PropertyName, Source, ValueType } from "../../query/outline.js";
import type { Store } from "../../store/store.js";
import type { Value } from "../../values.js";
import { CORE, DATA_TYPE, localName, stringAt } from "../../vocabulary.js";
import { keysNamed } from "../nodes/nodes.js";

const isFraction = (value: Value): boolean => typeof value === "number" && !Number.isInteger(value);

const isDateOrTimestamp = (value: Value): boolean =>
  typeof value === "string" && (isDate("DATE", value) || isDate("TIMESTAMP", value));

/** Whether a number or a string has such a type. */
export type TypeTest = (value: Value, type: ValueType) => boolean;

/** Tells floats from integers and dates from strings, which JSON does not, by the layer's declarations. */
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
      const { source, type: computed, aggregate } = outline;
      if (source !== undefined) return this.ofSource(this.sources[source]);
      // Modules of `abi/1` give a `SUM` no source, but name the property of a plain one.
      if (aggregate?.function === "sum") return this.ofSource({ properties: aggregate.path?.slice(-1), sum: true });
      return (_, type) => type === computed;
    });
  }

  private valuesUnder(key: string): Value[] {
    return this.store
      .column({ withEmbedded: true, keys: [key] })
      .values.flatMap((value) => (value === undefined ? [] : value));
  }

  private ofSource(source: Source): TypeTest {
    const tests = new Map<ValueType, (value: Value) => boolean>();
    return (value, type) => memo(tests, type, () => this.testFor(type, source))(value);
  }

  private testFor(
    type: ValueType,
    { subject, properties = [], computed, sum, types }: Source,
  ): (value: Value) => boolean {
    const keys = properties.flatMap((name) => this.keysOf(name));
    const typed = keys.filter((key) => this.ofKey(key)(null, type));
    // A whole sum does not show what was added, so it counts as a float if the property has a fraction anywhere.
    if (sum && type === "float" && keys.some((key) => this.valuesUnder(key).some(isFraction))) return () => true;
    if (typed.length === 0 && !types?.includes(type)) return () => false;
    if (computed || sum) return (value) => type === "float" || isDateOrTimestamp(value);
    if (typed.length === keys.length && !subject) return () => true;
    // A row does not say which key its value was read from. Where the keys disagree, the layer's values decide.
    const held = new Set(typed.flatMap((key) => this.valuesUnder(key)));
    return (value) => held.has(value);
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
