import { EigenQLError } from "../../errors.js";
import type { Value } from "../../values.js";
import { gather, separated } from "../chunks.js";
import { checkView, type NodeGrid, type ViewOptions } from "../nodes/views.js";
import { type BatchWriter, batchWriterOf } from "../writer.js";
import { errorsOf, type Notation, type Records, recordsOf } from "./records.js";

/** JSON texts: one for `row`, and any number for `meta`. */
interface Entry {
  readonly row: string;
  readonly meta: readonly string[];
}

const leafMeta = (value: Value): string[] =>
  typeof value === "object" && value !== null ? Object.values(value).flatMap(leafMeta) : ["null"];

const entityMeta = (id: number, elementId: string, type: string): string[] => [
  JSON.stringify({ id, elementId, type, deleted: false }),
];

const rowList = (entries: readonly Entry[]): string => `[${entries.map(({ row }) => row)}]`;
const metaList = (entries: readonly Entry[]): string => `[${entries.flatMap(({ meta }) => meta)}]`;

const notationFor = ({ nodes }: NodeGrid): Notation<Entry> => ({
  value: (value) => ({ row: JSON.stringify(value), meta: leafMeta(value) }),
  node: (node) => ({
    row: JSON.stringify(Object.fromEntries(nodes.properties(node).map(({ name, value }) => [name, value]))),
    meta: entityMeta(node, nodes.iri(node), "node"),
  }),
  relationship: ({ id }) => ({ row: "{}", meta: entityMeta(id, String(id), "relationship") }),
  path: (steps) => ({ row: rowList(steps), meta: [metaList(steps)] }),
});

function* pieces(answers: readonly (Records<Entry> | EigenQLError)[]): Generator<string> {
  yield '{"results":[';
  let separator = "";
  for (const answer of answers) {
    if (answer instanceof EigenQLError) continue;
    yield `${separator}{"columns":${JSON.stringify(answer.fields)},"data":[`;
    yield* separated(answer.records, ",", (record) => `{"row":${rowList(record)},"meta":${metaList(record)}}`);
    yield "]}";
    separator = ",";
  }
  const errors = answers.filter((answer) => answer instanceof EigenQLError).flatMap(errorsOf);
  yield `],"errors":${JSON.stringify(errors)}}\n`;
}

/** The default result format of Neo4j's HTTP API. */
export function neo4j({ view }: ViewOptions = {}): BatchWriter {
  checkView({ view });
  return batchWriterOf(
    "application/json",
    (result) => recordsOf(result, view, notationFor),
    (answers) => gather(pieces(answers)),
  );
}
