import { type Embedded, own } from "./values.js";

export const CORE = "urn:eigenius:core:";
export const QUERY = "urn:eigenius:query:";
export const INSTITUTION = "urn:eigenius:institution:";

export const IS_A = "urn:eigenius:core:is_a";
export const SUBCLASS_OF = "urn:eigenius:core:subclass_of";
export const SHORT_NAME = "urn:eigenius:core:short_name";
export const DATA_TYPE = "urn:eigenius:core:data_type";
export const RESULT_CLASS = "urn:eigenius:institution:result_class";

/** The prefix of every IRI that a query makes up. */
export const baseIri = (fingerprint: string): string => `${QUERY}gen:${fingerprint}`;

/** What follows the last `:`, `/` or `#`. */
export const localName = (iri: string): string =>
  iri.slice(Math.max(iri.lastIndexOf(":"), iri.lastIndexOf("/"), iri.lastIndexOf("#")) + 1);

/** A key's value read as a list of IRIs, where a lone string is a list of one. */
export function irisAt(resource: Embedded | undefined, key: string): string[] {
  const value = own(resource, key);
  if (typeof value === "string") return [value];
  return Array.isArray(value) ? value.filter((element) => typeof element === "string") : [];
}

export function stringAt(resource: Embedded | undefined, key: string): string | undefined {
  const value = own(resource, key);
  return typeof value === "string" ? value : undefined;
}
