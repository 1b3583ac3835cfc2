import { type Diagnostic, EigenQLError, failure } from "../../../runtime/errors.js";
import { csv } from "../../../runtime/formats/csv.js";
import { rows as jsonRows } from "../../../runtime/formats/json.js";
import { Layer } from "../../../runtime/layer.js";
import type { Params } from "../../../runtime/query/options.js";
import type { Result } from "../../../runtime/query/result.js";
import { own, type Value } from "../../../runtime/values.js";
import { check } from "../../analyse.js";
import { compile, emit, explain, profile } from "../../compile.js";
import { formatDiagnostic } from "../../diagnostics/render.js";
import { LanguageService } from "../../language/service.js";
import { parseParameter } from "../../parameter-text.js";
import { compareEngines } from "../../testing/compare/engines.js";
import {
  type Data,
  type Draft,
  type Input,
  type Method,
  type Output,
  PAGE_ROWS,
  type Reply,
  type Request,
  type Rows,
  type Summary,
} from "../protocol.js";
import { sampleResources } from "../sample.js";
import { readData } from "./data.js";
import { draw, inspect } from "./picture.js";

/** Lower than the defaults: a browser gives a worker less memory than Node has, and closes the tab when it runs out. */
const LIMITS = { maxRows: 2_000_000, maxFacts: 20_000_000 };

/** The most that is sent to the table. Browsers cannot scroll an element that is much taller than this many rows. */
const MAX_ROWS = 500_000;
const MAX_CHARACTERS = 100_000_000;

type Handlers = { readonly [M in Method]: (input: Input<M>) => Output<M> | Promise<Output<M>> };

const parameterOf = (name: string, text: string): Value =>
  parseParameter(text, (message, help) =>
    failure("evaluation", "invalid_parameter", `$${name}: ${message}`, undefined, help),
  );

/** An empty input is a parameter that is not given. */
const paramsOf = ({ params }: Draft): Params =>
  Object.fromEntries(
    [...params].filter(([, text]) => text !== "").map(([name, text]) => [name, parameterOf(name, text)]),
  );

const keyOf = ({ source, params }: Draft): string => JSON.stringify([source, ...params]);

/** The usual help is to raise the limit, which the page has no way to do. */
const withFittingHelp = (found: Diagnostic): Diagnostic =>
  found.rule === "limit_exceeded" && found.phase === "evaluation"
    ? { ...found, help: "Make the result smaller, as with LIMIT, or use `eigenql run`, whose limits can be raised." }
    : found;

const printed = (diagnostics: readonly Diagnostic[], source?: string): string =>
  diagnostics.map((found) => formatDiagnostic(withFittingHelp(found), { source })).join("\n\n");

function pagesOf({ rows, columns }: Result): Pick<Rows, "pages" | "sent"> {
  const count = columns.length === 0 ? 0 : Math.min(rows.length, MAX_ROWS);
  const pages: string[] = [];
  for (let start = 0, size = 0; start < count && size < MAX_CHARACTERS; start += PAGE_ROWS) {
    pages.push(JSON.stringify(rows.slice(start, start + PAGE_ROWS)));
    size += pages[pages.length - 1].length;
  }
  return { pages, sent: Math.min(count, pages.length * PAGE_ROWS) };
}

function sourceIn(input: Input<Method>): string | undefined {
  if (typeof input === "string") return input;
  return "source" in input ? input.source : "draft" in input ? input.draft.source : undefined;
}

/** The data, and all that the page can ask of it. */
export class Session {
  private layer = Layer.from([]);
  private service = new LanguageService();
  private last: { readonly key: string; readonly result: Result } | undefined;

  private readonly handlers: Handlers = {
    load: (data) => this.load(data),
    check: (source) => ({ problems: this.service.problems(source), parameters: this.service.parameters(source) }),
    complete: ({ source, offset }) => this.service.complete(source, offset),
    hover: ({ source, offset }) => this.service.hover(source, offset),
    definitions: ({ source, offset }) => this.service.definitions(source, offset),
    emit: (source) => {
      const { code, types } = emit(source, { schema: this.layer });
      return { code, types };
    },
    explain: (source) => explain(source, { schema: this.layer }),
    run: (draft) => this.run(draft),
    profile: (draft) => profile(draft.source, this.layer, paramsOf(draft), { ...LIMITS, schema: this.layer }),
    compare: async (draft) => {
      const compiled = compile(draft.source, { schema: this.layer });
      const found = await compareEngines(draft.source, this.layer, { compiled, params: paramsOf(draft) });
      const both = found.failure
        ? `both fail with ${found.failure}`
        : `${found.rowCount.toLocaleString("en-US")} ${found.rowCount === 1 ? "row" : "rows"}`;
      const reason = found.verdict === "same" ? `Compiled and interpreted agree: ${both}.` : found.reason;
      return { verdict: found.verdict, reason };
    },
    draw: ({ draft, withNeighbours }) => draw(this.resultOf(draft), withNeighbours),
    save: ({ draft, format }) => {
      const writer = format === "csv" ? csv() : jsonRows();
      return new Blob([...writer.write(this.resultOf(draft))], { type: writer.contentType });
    },
    inspect: (iri) => inspect(this.layer, iri),
  };

  async answer<M extends Method>({ method, input }: Request<M>): Promise<Reply<M>> {
    try {
      return { output: await this.handlers[method](input) };
    } catch (error) {
      return { error: error instanceof EigenQLError ? printed(error.diagnostics, sourceIn(input)) : String(error) };
    }
  }

  private async load(data: Data): Promise<Summary> {
    const { layer, warnings } =
      data.files.length > 0 ? await readData(data) : { layer: Layer.from(sampleResources()), warnings: [] };
    const service = new LanguageService(layer);
    const summary = { size: layer.size, classes: service.classes, warnings: printed(warnings) };
    this.layer = layer;
    this.service = service;
    this.last = undefined;
    return summary;
  }

  private run(draft: Draft): Rows {
    const { layer } = this;
    this.last = undefined;
    const query = compile(draft.source, { schema: layer });
    const start = performance.now();
    const result = query(layer, paramsOf(draft), LIMITS);
    const milliseconds = performance.now() - start;
    this.last = { key: keyOf(draft), result };

    const first = result.columns.length > 0 ? result.rows.slice(0, 100) : [];
    const isReference = (value: Value | undefined): boolean =>
      typeof value === "string" && layer.get(value) !== undefined;
    return {
      columns: result.columns.map((name) => ({ name, refers: first.some((row) => isReference(own(row, name))) })),
      rowCount: result.rowCount,
      ...pagesOf(result),
      milliseconds,
      warnings: printed([...check(draft.source, { schema: layer }), ...result.warnings], draft.source),
    };
  }

  /** The last result. A worker that has replaced a stopped one has to run the query again. */
  private resultOf(draft: Draft): Result {
    if (this.last?.key === keyOf(draft)) return this.last.result;
    const result = compile(draft.source, { schema: this.layer })(this.layer, paramsOf(draft), LIMITS);
    this.last = { key: keyOf(draft), result };
    return result;
  }
}
