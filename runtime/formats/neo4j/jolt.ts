import { EigenQLError } from "../../errors.js";
import { gather } from "../chunks.js";
import { checkView, type NodeGrid, type ViewOptions } from "../nodes/views.js";
import { type BatchWriter, batchWriterOf, checkSwitch, wrongArgument } from "../writer.js";
import { JoltValues, tagged } from "./jolt-values.js";
import { errorsOf, type Notation, type Records, recordsOf } from "./records.js";
import { Types } from "./types.js";

export interface JoltOptions extends ViewOptions {
  /** Ids are numbers in version 1, the default, and strings in version 2. */
  readonly version?: 1 | 2;
  /** Tags every value with its type. */
  readonly strict?: boolean;
  /** Starts each event with a record separator, as RFC 7464 has it. */
  readonly seq?: boolean;
}

function notationFor({ nodes, outline }: NodeGrid, version: 1 | 2, strict: boolean): Notation<string> {
  const values = new JoltValues(strict, new Types(nodes.store, outline.sources));
  const idOf = (node: number): number | string => (version === 1 ? node : nodes.iri(node));
  return {
    value: (value, column) => values.cell(value, outline.columns?.[column]),
    node(node) {
      const properties = nodes
        .properties(node)
        .map(({ key, name, value }) => `${JSON.stringify(name)}:${values.property(value, key)}`);
      return tagged("()", `[${JSON.stringify(idOf(node))},${JSON.stringify(nodes.labels(node))},{${properties}}]`);
    },
    relationship({ id, from, to, type }, near) {
      const [arrow, far] = near === from ? ["->", to] : ["<-", from];
      return tagged(arrow, JSON.stringify([version === 1 ? id : String(id), idOf(near), type, idOf(far), {}]));
    },
    path: (steps) => tagged("..", `[${steps}]`),
  };
}

function errorEvent(error: EigenQLError, strict: boolean): string {
  const text = (plain: string): string | { U: string } => (strict ? { U: plain } : plain);
  const errors = errorsOf(error).map(({ code, message }) => ({ code: text(code), message: text(message) }));
  return JSON.stringify({ error: { errors } });
}

function* events(
  answers: readonly (Records<string> | EigenQLError)[],
  strict: boolean,
  seq: boolean,
): Generator<string> {
  const line = (event: string): string => (seq ? `\x1e${event}\n` : `${event}\n`);
  for (const answer of answers) {
    if (answer instanceof EigenQLError) {
      yield line(errorEvent(answer, strict));
      // Jolt allows no result after an error.
      break;
    }
    yield line(JSON.stringify({ header: { fields: answer.fields } }));
    for (const record of answer.records) yield line(`{"data":[${record}]}`);
    yield line('{"summary":{}}');
  }
  yield line('{"info":{}}');
}

/** Neo4j's typed event stream. */
export function jolt({ view, version = 1, strict = false, seq = false }: JoltOptions = {}): BatchWriter {
  checkView({ view });
  checkSwitch("strict", strict);
  checkSwitch("seq", seq);
  if (version !== 1 && version !== 2) throw wrongArgument("The option `version` must be 1 or 2.");
  return batchWriterOf(
    `application/vnd.neo4j.jolt${version === 2 ? "-v2" : ""}${seq ? "+json-seq" : ""}${strict ? ";strict=true" : ""}`,
    (result) => recordsOf(result, view, (grid) => notationFor(grid, version, strict)),
    (answers) => gather(events(answers, strict, seq)),
  );
}
