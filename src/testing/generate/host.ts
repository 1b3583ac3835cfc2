import type { Host } from "../../../runtime/query/options.js";
import { canonicalText, type Embedded, type Resource, type Value } from "../../../runtime/values.js";
import { CORE, INSTITUTION, IS_A } from "../../../runtime/vocabulary.js";
import { NAMED_NODES, NS, nodeIri } from "./vocabulary.js";

export const LAB = `${NS}lab`;
export const MODEL = `${NS}model`;
export const DIMENSIONS = 5;

const under = (prefix: string, fields: Embedded): Embedded =>
  Object.fromEntries(Object.entries(fields).map(([key, value]) => [prefix + key, value]));

export const declare = (name: string, prefix: string, kind: string, fields: Embedded = {}): Resource => ({
  "@id": NS + name,
  [IS_A]: [prefix + kind],
  ...under(prefix, fields),
});

const queryClass = (name: string, input: string, result: string, roles: string[]): Resource =>
  declare(name, INSTITUTION, "QueryClass", {
    institution_ref: LAB,
    query_class: NS + input,
    result_class: result,
    query_handler: NS + name,
    dispatch_role: roles.map((role) => `${INSTITUTION}dispatch_roles:${role}`),
  });

/** What a layer must declare for generated programs to call `generatedHost`. */
export const INSTITUTIONS: readonly Resource[] = [
  declare("lab", INSTITUTION, "Institution"),
  declare("Sample", CORE, "Class", { requires: `${NS}misc`, recommends: [`${NS}about`, `${NS}among`] }),
  declare("Pair", CORE, "Class", { requires: [`${NS}about`], subclass_of: [`${NS}Sample`] }),
  declare("about", CORE, "Property", { data_type: `${CORE}resource` }),
  declare("among", CORE, "Property", { data_type: `${CORE}resource_array` }),
  queryClass("measure", "Sample", `${NS}B`, ["on_demand"]),
  queryClass("fragile", "Sample", `${NS}B`, ["on_demand"]),
  queryClass("judge", "Sample", `${INSTITUTION}Verdict`, ["on_demand", "decidable"]),
  queryClass("fits", "Pair", `${INSTITUTION}Verdict`, ["decidable"]),
  declare("convert", INSTITUTION, "Comorphism", {
    export_format: `${NS}out`,
    transformation: `${NS}halve`,
    import_format: `${NS}in`,
  }),
  declare("out", INSTITUTION, "ExportFormat", { institution_ref: LAB, procedure: `${NS}out` }),
  declare("in", INSTITUTION, "ImportFormat", { institution_ref: LAB, procedure: `${NS}in`, to_class: `${NS}A` }),
];

/** FNV-1a. Every answer depends on the whole input, so a wrong input shows in the rows. */
function hash(value: Value): number {
  let state = 0x811c9dc5;
  for (const point of canonicalText(value)) state = Math.imul(state ^ point.charCodeAt(0), 0x01000193);
  return state >>> 8;
}

function answer(handler: string, input: Embedded): Embedded {
  const digest = hash([handler, input]);
  if (handler === `${NS}judge` || handler === `${NS}fits`) {
    return { [`${CORE}ctor_name`]: ["Holds", "Holds", "Fails", "Undecidable", null][digest % 5] };
  }
  if (handler === `${NS}fragile` && digest % 8 === 0) throw new Error("The sample broke.");
  const node = nodeIri(digest % NAMED_NODES);
  return {
    ...under(NS, { size: digest % 3, next: node, links: [node, nodeIri(0)], name: `r${digest % 7}`, part: input }),
    ...(digest % 5 === 0 && { [IS_A]: [`${NS}C`], "@id": node }),
  };
}

/** The institution, the component and the embedder that generated programs call. All are pure. */
export const generatedHost: Host = {
  institutions: {
    [LAB]: {
      query: answer,
      extract: (procedure, resource) => hash([procedure, resource]),
      reify: (procedure, payload) => ({ [procedure]: payload }),
    },
  },
  components: { [`${NS}halve`]: (payload: number) => payload / 2 },
  embedders: {
    [MODEL]: (texts) =>
      texts.map((text) =>
        Array.from({ length: DIMENSIONS }, (_, i) => (text ? (hash([i, text, i]) % 2001) / 999 - 1 : 0)),
      ),
  },
};
