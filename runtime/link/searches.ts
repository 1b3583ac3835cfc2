import { quote, type Span } from "../errors.js";
import { memo } from "../memo.js";
import type { Schema } from "../store/schema.js";
import { own } from "../values.js";
import { CORE, DATA_TYPE, localName, stringAt } from "../vocabulary.js";
import type { Linker, NameRef, Report } from "./linker.js";

/** One `~`, as written. */
export interface SearchUse {
  readonly property: NameRef;
  readonly via?: "text" | "vector" | "hybrid";
  readonly model?: string;
  readonly k?: number;
  readonly limit?: number;
  readonly at: Span;
}

export interface TextIndexSpec {
  /** The exact key whose strings are the documents. */
  readonly key: string;
  readonly stems: boolean;
}

export type Distance = "cosine" | "dot" | "l2";

export interface VectorIndexSpec {
  readonly key: string;
  readonly model: string;
  readonly dimensions: number;
  readonly distance: Distance;
}

/** One `~`, with the indexes that it uses. */
export interface LinkedSearch extends SearchUse {
  readonly text?: TextIndexSpec;
  readonly vector?: VectorIndexSpec;
}

const DISTANCES: readonly Distance[] = ["cosine", "dot", "l2"];

const targetOf = (index: string | undefined, schema: Schema): string | undefined =>
  stringAt(schema.resource(index), `${CORE}target_property`);

function textSpec(index: string, schema: Schema, report: Report, at: Span): TextIndexSpec {
  const analyzer = own(schema.resource(index), `${CORE}text_analyzer`) ?? "en-stem-v1";
  if (analyzer !== "en-stem-v1" && analyzer !== "en-no-stem") {
    report.error("unknown_analyzer", `The index ${quote(index)} has the analyzer ${JSON.stringify(analyzer)}.`, at);
  }
  return { key: targetOf(index, schema) ?? "", stems: analyzer === "en-stem-v1" };
}

function vectorSpec(index: string, schema: Schema, report: Report, at: Span): VectorIndexSpec | undefined {
  const declaration = schema.resource(index);
  const model = stringAt(declaration, `${CORE}vec_model`);
  const dimensions = own(declaration, `${CORE}vec_dim`);
  const declared = own(declaration, `${CORE}vec_distance`) ?? `${CORE}distances:cosine`;
  const distance = DISTANCES.find((name) => declared === `${CORE}distances:${name}`);
  const isSized = typeof dimensions === "number" && Number.isInteger(dimensions) && dimensions > 0;
  if (model !== undefined && distance && isSized)
    return { key: targetOf(index, schema) ?? "", model, dimensions, distance };
  const key = model === undefined ? "vec_model" : distance ? "vec_dim" : "vec_distance";
  report.error("invalid_index", `The index ${quote(index)} has no valid \`${key}\`.`, at);
  return undefined;
}

/** What the layer declares of a property. */
interface Declared {
  readonly text: string | undefined;
  readonly vector: string | undefined;
  readonly isOtherType: boolean;
}

function declaredOf(property: NameRef, schema: Schema, instances: (name: string) => string[]): Declared {
  const isMeant = (key: string | undefined): boolean =>
    key !== undefined &&
    (property.quoted ? key === property.text : [localName(key), schema.shortName(key)].includes(property.text));
  const [text, vector] = ["TextIndex", "VectorIndex"].map((kind) =>
    instances(kind).find((index) => isMeant(targetOf(index, schema))),
  );
  const indexed = [text, vector].flatMap((index) => targetOf(index, schema) ?? []);
  const keys = indexed.length > 0 ? indexed : instances("Property").filter(isMeant);
  const isOtherType = keys.some((key) => (own(schema.resource(key), DATA_TYPE) ?? `${CORE}string`) !== `${CORE}string`);
  return { text, vector, isOtherType };
}

function linkSearch(
  use: SearchUse,
  { text, vector, isOtherType }: Declared,
  schema: Schema,
  report: Report,
): LinkedSearch {
  const { property, at } = use;
  const name = quote(property.text);
  // The checker has already refused a model with `via: text`.
  const model = use.via === "text" ? undefined : use.model;
  if (isOtherType) report.error("similarity_property_not_string", `${name} is not declared as a string.`, at);

  const lacks = (kind: string): string => `The layer has no ${kind} index on ${name}.`;
  if (!text && !vector) report.error("similarity_no_active_index", lacks("text or vector"), at);
  if (use.via === "text" && !text) report.error("similarity_hint_via_text_no_text_index", lacks("text"), at);
  if (use.via === "vector" && !vector) report.error("similarity_hint_via_vector_no_vector_index", lacks("vector"), at);
  if (use.via === "hybrid" && !(text && vector)) {
    report.error("similarity_hint_via_hybrid_missing_index", lacks(text ? "vector" : "text"), at);
  }
  if (model !== undefined && !vector) report.error("similarity_hint_model_no_vector_index", lacks("vector"), at);
  if (model !== undefined && vector && stringAt(schema.resource(vector), `${CORE}vec_model`) !== model) {
    report.error("similarity_hint_model_mismatch", `The index ${quote(vector)} does not use ${quote(model)}.`, at);
  }

  const via = use.via ?? (model === undefined ? "hybrid" : "vector");
  return {
    ...use,
    text: text && via !== "vector" ? textSpec(text, schema, report, at) : undefined,
    vector: vector && via !== "text" ? vectorSpec(vector, schema, report, at) : undefined,
  };
}

export const linkSearches =
  (uses: readonly SearchUse[]): Linker<readonly LinkedSearch[]> =>
  (schema, report) => {
    const lists = new Map<string, string[]>();
    const instances = (name: string): string[] => memo(lists, name, () => schema.instances(CORE + name));
    const declared = new Map<string, Declared>();
    return uses.map((use) => {
      const found = memo(declared, JSON.stringify(use.property), () => declaredOf(use.property, schema, instances));
      return linkSearch(use, found, schema, report);
    });
  };
