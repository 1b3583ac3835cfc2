import type { ValueType } from "../../../codegen/ir/types.js";
import type { NameRef } from "../../../runtime/link/linker.js";
import { memo } from "../../../runtime/memo.js";
import type { Schema } from "../../../runtime/store/schema.js";
import { CORE, DATA_TYPE, localName, stringAt } from "../../../runtime/vocabulary.js";
import { ANY, arrayOf, BOOLEAN, NUMBER, RESOURCE, STRING, unionOf } from "./lattice.js";

const DATA_TYPES: ReadonlyMap<string | undefined, ValueType> = new Map<string, ValueType>([
  [`${CORE}string`, STRING],
  [`${CORE}integer`, NUMBER],
  [`${CORE}float`, NUMBER],
  [`${CORE}boolean`, BOOLEAN],
  [`${CORE}resource`, RESOURCE],
  [`${CORE}resource_array`, arrayOf(RESOURCE)],
]);

/** The properties that a schema has or declares. */
export class Properties {
  /** The type of each exact key. */
  readonly byKey = new Map<string, ValueType>();
  /** The type of each unquoted name, which covers every key that it can mean. */
  readonly byName = new Map<string, ValueType>();
  /** The declared keys whose short name is not their local name, by that short name. */
  readonly byShortName = new Map<string, string>();

  constructor(schema: Schema) {
    const declared = new Set(schema.instances(`${CORE}Property`));
    const candidates = new Map<string, ValueType[]>();
    for (const key of new Set([...schema.keys, ...declared])) {
      const type = declared.has(key) ? declaredType(key, schema) : ANY;
      this.byKey.set(key, type);
      memo(candidates, localName(key), () => []).push(type);
      const shortName = declared.has(key) ? schema.shortName(key) : localName(key);
      if (shortName === localName(key)) continue;
      memo(candidates, shortName, () => []).push(type);
      this.byShortName.set(shortName, key);
    }
    for (const [name, types] of candidates) this.byName.set(name, unionOf(types));
  }

  /** Nothing, if the schema does not know the property. */
  typeOf({ text, quoted }: NameRef): ValueType | undefined {
    return (quoted ? this.byKey : this.byName).get(text);
  }
}

function declaredType(key: string, schema: Schema): ValueType {
  const declaration = schema.resource(key);
  const dataType = stringAt(declaration, DATA_TYPE);
  if (dataType !== `${CORE}value_array`) return DATA_TYPES.get(dataType) ?? ANY;
  return arrayOf(DATA_TYPES.get(stringAt(declaration, `${CORE}element_type`)) ?? ANY);
}

/** A build checks many queries against one schema, which never changes. */
const cache = new WeakMap<Schema, Properties>();

export const propertiesIn = (schema: Schema): Properties => memo(cache, schema, () => new Properties(schema));
