// Reads the declarations of query classes and comorphisms from a layer.

import type { Schema } from "../store/schema.js";
import { CORE, DATA_TYPE, INSTITUTION, irisAt, RESULT_CLASS, SUBCLASS_OF, stringAt } from "../vocabulary.js";

/** A `QueryClass`, as the layer declares it. */
export interface QueryClass {
  readonly kind: "query";
  readonly iri: string;
  readonly institution: string;
  readonly handler: string;
  readonly inputClass: string | undefined;
  readonly resultClass: string | undefined;
  readonly roles: readonly string[];
  /** The input's required properties, in the order that arguments fill them. */
  readonly required: readonly string[];
  readonly allowed: readonly string[];
}

/** One end of a comorphism: an `ExportFormat` or an `ImportFormat`. */
interface Format {
  readonly institution: string;
  readonly procedure: string;
}

export interface Comorphism {
  readonly kind: "coercion";
  readonly iri: string;
  readonly from: Format;
  readonly component: string;
  readonly to: Format;
  readonly toClass: string | undefined;
}

const field = (schema: Schema, iri: string | undefined, key: string): string | undefined =>
  stringAt(schema.resource(iri), INSTITUTION + key);

/** Depth first. */
function withSuperclasses(schema: Schema, classIri: string | undefined): string[] {
  const seen = new Set<string>();
  const stack: string[] = [];
  for (let iri = classIri; iri !== undefined; iri = stack.pop()) {
    if (seen.has(iri)) continue;
    seen.add(iri);
    for (const parent of irisAt(schema.resource(iri), SUBCLASS_OF).reverse()) stack.push(parent);
  }
  return [...seen];
}

export function readQueryClass(schema: Schema, iri: string): QueryClass {
  const inputClass = field(schema, iri, "query_class");
  const classes = withSuperclasses(schema, inputClass);
  const inherited = (key: string): string[] => classes.flatMap((each) => irisAt(schema.resource(each), CORE + key));
  const required = [...new Set(inherited("requires"))];
  return {
    kind: "query",
    iri,
    institution: field(schema, iri, "institution_ref") ?? "",
    handler: field(schema, iri, "query_handler") ?? "",
    inputClass,
    resultClass: stringAt(schema.resource(iri), RESULT_CLASS),
    roles: irisAt(schema.resource(iri), `${INSTITUTION}dispatch_role`),
    required,
    allowed: [...new Set([...required, ...inherited("recommends")])],
  };
}

export function readComorphism(schema: Schema, iri: string): Comorphism {
  const format = (of: string | undefined): Format => ({
    institution: field(schema, of, "institution_ref") ?? "",
    procedure: field(schema, of, "procedure") ?? "",
  });
  const importFormat = field(schema, iri, "import_format");
  return {
    kind: "coercion",
    iri,
    from: format(field(schema, iri, "export_format")),
    component: field(schema, iri, "transformation") ?? "",
    to: format(importFormat),
    toClass: field(schema, importFormat, "to_class"),
  };
}

/** Whether an input holds the resources that this property refers to, instead of their IRIs. */
export function holdsResources(schema: Schema, property: string): boolean {
  const type = stringAt(schema.resource(property), DATA_TYPE);
  return type === `${CORE}resource` || type === `${CORE}resource_array`;
}
