import type { NameRef } from "../../runtime/link/linker.js";
import type { Value } from "../../runtime/values.js";

// What a plan reads: terms, and the layer's tables, columns and links.

export interface Variable {
  readonly kind: "variable";
  readonly name: string;
}

/** A value that is the same for a whole run. */
export type Invariant =
  { readonly kind: "constant"; readonly value: Value } | { readonly kind: "parameter"; readonly name: string };

/** At run time a term is an id: the layer's, or in a plan that computes, one of the run's own. */
export type Term = Variable | Invariant;

/** The instances of a class, or all resources. */
export interface Table {
  readonly kind: "table";
  /** `index` is the class's position among the query's. */
  readonly class?: { readonly index: number; readonly name: string };
  readonly withEmbedded: boolean;
}

export interface Column {
  readonly kind: "column";
  readonly table: Table;
  readonly property: NameRef;
  /** Stands for the length of the property's array, or for its element at a position. */
  readonly part?: "length" | number;
}

/** A set of nodes: a table's members, or those that have a column's property. */
export type Source = Table | Column;

/**
 * Pairs of a subject and its whole value, each element of its array, or each different element. Hops are the
 * different elements of an array, and the whole of any other value.
 */
export type Links =
  | { readonly column: Column; readonly of: "whole" | "elements" | "distinct" | "hops" }
  /** Edges that are stored as resources: pairs of the one column's value and the other's. */
  | { readonly column: Column; readonly of: "edges"; readonly to: Column };

/** Forward goes from subjects to targets. */
export type Direction = "forward" | "backward";

export const variable = (name: string): Variable => ({ kind: "variable", name });
export const constant = (value: Value): Invariant => ({ kind: "constant", value });

/** Texts that two terms, or two sources, share only if they are the same. */
export const termKey = (term: Term): string =>
  term.kind === "constant" ? JSON.stringify(term.value) : `${term.kind === "variable" ? "?" : "$"}${term.name}`;

export const propertyKey = ({ property, part }: Column): string =>
  `${property.quoted ? JSON.stringify(property.text) : property.text}${part === undefined ? "" : `[${part}]`}`;

export const sourceKey = (source: Source): string =>
  source.kind === "table"
    ? `${source.class?.index ?? ""}${source.withEmbedded ? "+" : ""}`
    : `${sourceKey(source.table)}.${propertyKey(source)}`;

export const linksKey = (links: Links): string =>
  `${links.of} ${sourceKey(links.column)}${links.of === "edges" ? ` ${sourceKey(links.to)}` : ""}`;
