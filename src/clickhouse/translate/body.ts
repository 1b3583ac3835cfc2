// The state of a translation: what the whole query shares, and the bindings of one body.

import { type Column as Property, propertyKey, type Term } from "../../../codegen/ir/data.js";
import type { SubqueryCall } from "../../../codegen/ir/expressions.js";
import type { Run } from "../../../runtime/query/run.js";
import type { View } from "../../../runtime/query/view.js";
import type { Value } from "../../../runtime/values.js";
import { encode } from "../layout/encoding.js";
import type { Directory } from "../layout/manifest.js";
import { type Bool, bytes, EMPTY, FALSE, type Text, TRUE } from "../sql/expressions.js";
import { equals } from "../sql/functions.js";
import { type Flow, filtered } from "./flows.js";
import type { Faults, Outcome } from "./outcomes.js";
import type { Script } from "./script.js";

/** What the translation of one query shares. */
export interface Context {
  readonly script: Script;
  readonly directory: Directory;
  readonly faults: Faults;
  /** The query's names, linked against the layer's declarations. */
  readonly view: View;
  readonly run: Run;
  readonly parameters: ReadonlyMap<string, Value | undefined>;
  /** A relation's tuples, or with `isDelta` those of the last round. It has no flow if it has no rules. */
  relation(name: string, isDelta: boolean): { flow: Flow; columns: readonly Text[] } | undefined;
  subquery(call: SubqueryCall, outer: Body): Outcome;
}

/** The estimated fraction of the rows that a condition keeps. */
export const SELECTIVITY = { equality: 0.05, other: 0.4 };

/** Names a property of a variable's resource among a body's `reads`. */
export const readKey = (variable: string, property: Property): string => `${variable} ${propertyKey(property)}`;

/** Bindings: a flow, and each variable's value in its rows. It grows as atoms and dot-paths are joined to it. */
export class Body {
  readonly values = new Map<string, Text>();
  /** The properties that its rows already hold. */
  readonly reads = new Map<string, Text>();
  /** After grouping, the aggregates, and the keys by their structure. */
  group: { readonly aggregates: readonly Outcome[]; readonly keys: ReadonlyMap<string, Outcome> } | undefined;

  constructor(
    public flow: Flow,
    readonly context: Context,
  ) {}

  keep(condition: Bool, selectivity = SELECTIVITY.other): void {
    this.flow = filtered(this.flow, condition, selectivity);
  }

  binds(variables: readonly string[]): boolean {
    return variables.every((name) => this.values.has(name));
  }

  /** The encoded value of a constant, a parameter or a bound variable. It is empty for a parameter that is not given. */
  valueOf(term: Term): Text {
    if (term.kind !== "variable") {
      const value = term.kind === "constant" ? term.value : this.context.parameters.get(term.name);
      return value === undefined ? EMPTY : bytes(encode(value));
    }
    const value = this.values.get(term.name);
    if (value === undefined) throw new Error(`The plan reads ?${term.name} before it binds it.`);
    return value;
  }

  /** Keeps the rows where the term is this value, and binds it if it is a new variable. */
  match(term: Term, value: Text, isPresent = TRUE): void {
    if (term.kind === "variable" && !this.values.has(term.name)) {
      this.values.set(term.name, value);
      this.keep(isPresent, 1);
      return;
    }
    const wanted = this.valueOf(term);
    this.keep(wanted === EMPTY ? FALSE : equals(value, wanted), SELECTIVITY.equality);
  }
}
