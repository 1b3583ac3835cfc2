// Reads of the layer's table. All that a clause asks of one subject comes from one scan.

import type { Column as Property, Table, Term } from "../../../codegen/ir/data.js";
import type { NameRef } from "../../../runtime/link/linker.js";
import type { Atom, ElementAtom, PropertyAtom } from "../../plan/logic.js";
import { nested, TAGS, toWtf8 } from "../layout/encoding.js";
import type { Extent } from "../layout/manifest.js";
import { ID, isOfKind, propertyEntries, resourcesOf, valueUnder } from "../layout/tables.js";
import { and, type Bool, bytes, EMPTY, not, type Text, TRUE, when, ZERO } from "../sql/expressions.js";
import * as fn from "../sql/functions.js";
import { isRowOf, type Select, select } from "../sql/statements.js";
import { Body, type Context, readKey } from "./body.js";
import { elementOf, lengthOf } from "./collections.js";
import { type Flow, itemFor, UNIT, unnested } from "./flows.js";
import { leftJoin } from "./joins.js";
import { ended, escaped, fromBytes, fromNumber, type Outcome, partsOf, unescaped } from "./outcomes.js";

export type Pattern = PropertyAtom | ElementAtom | Extract<Atom, { kind: "in" }>;

interface Scan {
  readonly flow: Flow;
  readonly id: Text;
  readonly values: readonly Text[];
}

/** `wanted` are expressions over the table's own columns. With `only`, there is at most that one row. */
function scan(extent: Extent, wanted: readonly Text[], only: Text | undefined, { script, directory }: Context): Scan {
  const items = [ID, ...wanted].map((value) => itemFor(value, script.column("String")));
  const [id, ...values] = items.map(({ as }) => as);
  const table = { kind: "table", table: resourcesOf(directory.job) } as const;
  const where = (isWanted: Bool): Select => select(items, table, and(isOfKind(extent.kinds), isWanted));
  const flow: Flow = {
    from: where(only ? fn.equals(ID, only) : TRUE),
    columns: [id, ...values],
    where: [],
    partition: [id],
    size: only ? { rows: 1, share: 1 / (extent.rows || 1) } : { rows: extent.rows || 1, share: 1 },
    varies: false,
    index: only ? undefined : { key: id, find: (keys) => where(isRowOf([ID], keys)) },
  };
  return { flow, id, values };
}

const storedValue = (property: NameRef, { kinds }: Extent, { directory }: Context): Text =>
  valueUnder(directory.keysNamed(property, kinds));

function partOf(value: Text, { part }: Property): Text {
  if (part === undefined) return value;
  const array = fromBytes(value);
  return part === "length" ? fromNumber(lengthOf(array), ZERO, array.is.array).bytes : elementOf(array, part + 1);
}

/** One binding for each element of the array that the term matches; with `once`, for each different one. */
export function matchElements(body: Body, term: Term, array: Outcome, once: boolean): void {
  const parts = partsOf(array, "array");
  if (once && (term.kind !== "variable" || body.values.has(term.name))) {
    body.keep(fn.has(parts, escaped(body.valueOf(term))));
    return;
  }
  const { flow, element } = unnested(body.flow, once ? fn.withoutRepeats(parts) : parts, body.context.script);
  body.flow = flow;
  body.match(term, unescaped(element));
}

/** A hop takes a value that is no array as an array of one. */
function asHops(value: Outcome): Outcome {
  const body = when(and(value.isPresent, not(value.is.array)), ended(escaped(value.bytes)), value.body);
  return { ...value, body, is: { ...value.is, array: TRUE } };
}

const sourceOf = (pattern: Pattern): Property | Table => (pattern.kind === "in" ? pattern.source : pattern.column);

/** The matches of the patterns on one subject. The `optional` properties are read too, for dot-paths. */
export function scanSubject(patterns: readonly Pattern[], optional: readonly Property[], context: Context): Body {
  const { subject } = patterns[0];
  const sources = patterns.map(sourceOf);
  const tables = sources.map((source) => (source.kind === "table" ? source : source.table));
  const required = sources.filter((source) => source.kind === "column");
  const extent = context.directory.extent(
    tables.flatMap((table) => (table.class ? [context.view.linked.classes.patterns[table.class.index]] : [])),
    required.map(({ property }) => property),
    tables.every(({ withEmbedded }) => withEmbedded),
  );
  const properties = [...required, ...optional];
  const body = new Body(UNIT, context);
  const only = subject.kind === "variable" ? undefined : body.valueOf(subject);
  const wanted = properties.map(({ property }) => storedValue(property, extent, context));
  const { flow, id, values } = scan(extent, wanted, only, context);
  body.flow = flow;
  if (subject.kind === "variable") {
    body.match(subject, id);
    for (const [i, property] of optional.entries())
      body.reads.set(readKey(subject.name, property), values[required.length + i]);
  }
  const read = (property: Property): Text => partOf(values[required.indexOf(property)], property);
  for (const pattern of patterns) {
    const source = sourceOf(pattern);
    if (source.kind === "table" || pattern.kind === "element") continue;
    const value = read(source);
    if (pattern.kind === "in") body.keep(fn.notEmpty(value), 1);
    else body.match(pattern.target, value, fn.notEmpty(value));
  }
  for (const pattern of patterns) {
    if (pattern.kind !== "element") continue;
    const value = fromBytes(read(pattern.column));
    matchElements(body, pattern.target, pattern.isHop ? asHops(value) : value, pattern.once);
  }
  return body;
}

/** Left-joins the top-level resource that `iri` names. Returns `wanted` of its row, or empty if there is none. */
function lookUp(body: Body, iri: Text, extent: Extent, wanted: Text): Text {
  if (extent.kinds.length === 0 || iri === EMPTY) return EMPTY;
  const { script } = body.context;
  const isConstant = iri.kind === "literal";
  const { flow, id, values } = scan(extent, [wanted], isConstant ? iri : undefined, body.context);
  const as = script.column("String");
  const [kept, optional] = [
    { flow: body.flow, keys: isConstant ? [] : [iri] },
    { flow, keys: isConstant ? [] : [id] },
  ];
  body.flow = leftJoin(kept, optional, [{ value: values[0], as }], script);
  return as;
}

export function lookUpProperty(body: Body, iri: Text, property: NameRef): Text {
  const extent = body.context.directory.extent([], [property], false);
  return lookUp(body, iri, extent, storedValue(property, extent, body.context));
}

/** The whole resource, encoded as an object that has its `@id`. */
export function lookUpResource(body: Body, iri: Text): Text {
  const { directory } = body.context;
  const entry = (key: Text, value: Text): Text => fn.concat([key, ended(escaped(value))]);
  const keyOf = (key: string): Text => bytes(nested(toWtf8(key)));
  const entries = fn.appended(propertyEntries(directory.manifest.keys.map(keyOf), entry), entry(keyOf("@id"), ID));
  const whole = fn.concat([bytes(TAGS.object), fn.joinTexts(fn.sorted(entries), EMPTY)]);
  return lookUp(body, iri, directory.extent([], [], false), whole);
}
