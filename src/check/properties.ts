import { quote } from "../../runtime/errors.js";
import type { Report } from "../../runtime/link/linker.js";
import { didYouMean } from "../../runtime/nearest.js";
import type { Schema } from "../../runtime/store/schema.js";
import { CORE, localName } from "../../runtime/vocabulary.js";
import type * as ast from "../syntax/ast.js";
import { nodesOf } from "../syntax/walk.js";
import type { Body, Program } from "./checked.js";

const stepsIn = (expressions: readonly ast.Expression[]): ast.Name[] =>
  expressions.flatMap((root) => [...nodesOf(root)].flatMap((node) => (node.kind === "path" ? node.steps : [])));

const propertiesOf = ({ stages, where }: Body): ast.Name[] => [
  ...stages.flatMap(({ patterns, fiber }) => [
    ...patterns.flatMap(({ entries }) => entries.map(({ name }) => name)),
    ...stepsIn(fiber?.parameters.map(({ value }) => value) ?? []),
  ]),
  ...stepsIn(where),
];

/** Warns of properties that no resource of the layer has or declares. */
export function checkProperties({ relations, query }: Program, schema: Schema, report: Report): void {
  const declared = schema.instances(`${CORE}Property`);
  const keys = new Set([...schema.keys, ...declared]);
  const names = new Set([
    ...schema.properties.keys(),
    ...declared.flatMap((iri) => [localName(iri), schema.shortName(iri)]),
  ]);
  const shown = [
    ...query.groupBy,
    ...query.columns.map(({ value }) => value),
    ...query.orderBy.map((key) => key.expression),
  ];
  const written = new Set([
    ...[...relations.values()].flatMap(({ rules }) => rules.flatMap(({ body }) => propertiesOf(body))),
    ...propertiesOf(query.body),
    ...stepsIn(shown),
  ]);
  for (const { text, quoted, at } of written) {
    const known = quoted ? keys : names;
    if (known.has(text)) continue;
    const help =
      quoted && names.has(text) ? "A quoted property is an exact key: drop the quotes." : didYouMean(text, known);
    report.warn("unknown_property", `No resource has or declares the property ${quote(text)}.`, at, help);
  }
}
