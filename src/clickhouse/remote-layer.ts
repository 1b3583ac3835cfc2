import { type Diagnostic, EigenQLError, failure } from "../../runtime/errors.js";
import type { Layer } from "../../runtime/layer.js";
import { Findings } from "../../runtime/link/findings.js";
import { link } from "../../runtime/link/link.js";
import type { ParameterValues } from "../../runtime/query/description.js";
import { placed } from "../../runtime/query/instances.js";
import type { Params, QueryOptions } from "../../runtime/query/options.js";
import { readParameters } from "../../runtime/query/parameters.js";
import { QueryResult, type Result } from "../../runtime/query/result.js";
import { Run } from "../../runtime/query/run.js";
import { View } from "../../runtime/query/view.js";
import { analyse, check } from "../analyse.js";
import type { Program } from "../check/checked.js";
import { describe, namesOf } from "../check/describe.js";
import { shaperOf } from "../interpret/document.js";
import type { PlanOptions } from "../plan/index.js";
import type { Job } from "./cluster/job.js";
import type { Server } from "./cluster/server.js";
import { Driver, printPlan } from "./driver.js";
import { wrongArgument } from "./errors.js";
import type { Catalogue } from "./layout/catalogue.js";
import { fetchDeclarations, hasIri } from "./layout/declarations.js";
import { fromWtf8 } from "./layout/encoding.js";
import { Directory } from "./layout/manifest.js";
import { manifestOf } from "./layout/tables.js";
import { sql } from "./sql/print.js";
import { refuseCalls, type SqlPlan, translateProgram } from "./translate/index.js";

export interface RemoteQueryOptions
  extends Pick<QueryOptions, "maxRows" | "maxFacts" | "timeoutMs" | "signal">,
    PlanOptions {
  /** The most rounds of one recursion; 10,000 by default. */
  readonly maxRounds?: number;
  /** The query's file, for error messages. */
  readonly filename?: string;
}

/** What a layer needs of its database. */
export interface Connection {
  readonly shards: readonly Server[];
  readonly catalogue: Catalogue;
  /** Runs a job, which closing the database stops. */
  perform<T>(run: Run, work: (job: Job) => Promise<T>): Promise<T>;
}

const DEFAULT_MAX_ROUNDS = 10_000;

/** A result whose layer is not in memory. */
class RemoteResult extends QueryResult {
  override get layer(): Layer {
    const message = "This needs the resources of the result's layer, which is on ClickHouse.";
    throw failure(
      "evaluation",
      "not_supported",
      message,
      undefined,
      "Use a format that needs only rows, such as `rows`, `csv` or `eigon`.",
    );
  }
}

interface Call {
  readonly program: Program;
  readonly parameters: ParameterValues;
  readonly run: Run;
  readonly options: RemoteQueryOptions;
}

export async function readDirectory(push: string, [first]: readonly Server[]): Promise<Directory> {
  const [row] = await first.rows(sql`SELECT json FROM ${manifestOf(push)}`, 1);
  if (row === undefined) throw first.fault("server_error", "has lost the layer's manifest.", "Push it again.");
  return new Directory(JSON.parse(fromWtf8(row[0])), push);
}

/** A layer on ClickHouse. Each query reads what was last pushed under its name. */
export class RemoteLayer {
  readonly #connection: Connection;
  #directory: Directory;

  /** @internal */
  constructor(
    readonly name: string,
    directory: Directory,
    connection: Connection,
  ) {
    this.#directory = directory;
    this.#connection = connection;
  }

  /** The number of top-level resources, as of the last query. */
  get size(): number {
    return this.#directory.manifest.size;
  }

  /** @internal The layer's classes and keys, with made-up values. */
  get schema(): Layer {
    return this.#directory.schema;
  }

  /** @internal Only the warnings of unknown names. The others need values that the client does not hold. */
  unknownNames(source: string, filename: string): Diagnostic[] {
    const found = check(source, { filename, schema: this.schema });
    return found.filter(({ severity, rule }) => severity === "warning" && rule.startsWith("unknown_"));
  }

  query(source: string, params?: Params, options?: RemoteQueryOptions): Promise<Result> {
    return this.#call(source, params, options, async (plan, view, job, { program, parameters, run, options }) => {
      const outcome = await new Driver(job, run, options.maxRounds ?? DEFAULT_MAX_ROUNDS).execute(plan);
      const description = { ...describe(program, options.filename), shaper: shaperOf(program) };
      return new RemoteResult(outcome, description, view, run, parameters);
    });
  }

  /** The SQL that `query` would run. The parameters are constants in it. */
  explain(source: string, params?: Params, options?: RemoteQueryOptions): Promise<string> {
    return this.#call(source, params, options, async (plan, _, { id, shards }) =>
      printPlan(plan, { ...shards[0].site, shard: undefined }).replaceAll(id, "job"),
    );
  }

  async #call<T>(
    source: string,
    params: Params | undefined,
    given: RemoteQueryOptions | undefined,
    use: (plan: SqlPlan, view: View, job: Job, call: Call) => Promise<T>,
  ): Promise<T> {
    const options = given ?? {};
    const { filename, maxRounds = DEFAULT_MAX_ROUNDS } = options;
    if (!(typeof maxRounds === "number" && maxRounds >= 0))
      throw wrongArgument("The option `maxRounds` must be a number from 0.");
    const run = new Run(options);
    try {
      const { program } = analyse(source, { filename });
      refuseCalls(program);
      const call = { program, parameters: readParameters(program.parameters, params), run, options };
      return await this.#onCurrent(run, async (directory, job) => {
        const view = await viewOf(program, directory, job);
        const parameters = new Map(program.parameters.map(({ name }, i) => [name, call.parameters[i]]));
        const target = { directory, view, run, parameters, job: job.id, shards: job.shards.length };
        return use(translateProgram(program, target, options), view, job, call);
      });
    } catch (error) {
      throw placed(run.explain(error), filename);
    }
  }

  /** A push drops the layer that it replaces, and a query that was reading that one starts again on the new one. */
  async #onCurrent<T>(run: Run, work: (directory: Directory, job: Job) => Promise<T>): Promise<T> {
    const { catalogue, shards } = this.#connection;
    for (;;) {
      let push: string | undefined;
      try {
        return await this.#connection.perform(run, async (job) => {
          push = (await catalogue.find(this.name)).job;
          const directory = push === this.#directory.job ? this.#directory : await readDirectory(push, shards);
          this.#directory = directory;
          return work(directory, job);
        });
      } catch (error) {
        const mayBeGone = push !== undefined && error instanceof EigenQLError && error.rule === "server_error";
        if (!mayBeGone || (await catalogue.find(this.name)).job === push) throw error;
      }
    }
  }
}

/** Links the query's names. What a `USING` names need not be a declaration, so it is fetched if it is missing. */
async function viewOf(program: Program, directory: Directory, job: Job): Promise<View> {
  const named = [...(program.classes.usings ?? []), ...program.institutions.institutions].map(({ iri }) => iri);
  const missing = [...new Set(named)].filter((iri) => directory.schema.get(iri) === undefined);
  const fetched = await fetchDeclarations(directory, hasIri(missing), job);
  const schema = fetched.length > 0 ? directory.schema.extend(fetched) : directory.schema;
  const findings = new Findings();
  const linked = link(namesOf(program), schema.store.schema, findings);
  findings.throwErrors();
  return new View(schema, schema.store, linked, program.fingerprint);
}
