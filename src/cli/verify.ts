import { randomInt } from "node:crypto";
import { existsSync } from "node:fs";
import type { Command } from "commander";
import { sample } from "fast-check";
import { wrongFile } from "../files/faults.js";
import { isQueryName, QUERY_EXTENSIONS } from "../files/query-names.js";
import { compile, type EigenQLError, interpret, Layer, type Params, type Resource } from "../index.js";
import { type CompareOptions, type Comparison, compareEngines, shrinkLayer, trialsFor } from "../testing/index.js";
import { mappedPath } from "./artifacts.js";
import type { DataFlags } from "./data-options.js";
import { addInputs, type QueryModule, type QueryText, readQueryText, takeInputs } from "./inputs.js";
import { loadLayersFor } from "./layers.js";
import { addRemoteOptions, type RemoteFlags, withDatabase } from "./remote.js";
import { EXIT_FAULT, report, reporting } from "./report.js";
import { addRunOptions, queryOptions, type RunOptions, wholeNumber } from "./run-options.js";
import { counted, printableLines, say } from "./terminal.js";
import { RemoteQuery, readBack } from "./verify-remote.js";

interface Options extends RunOptions, DataFlags, RemoteFlags {
  readonly random?: number;
  readonly seed?: number;
}

const DEFAULT_TRIALS = 100;
/** The failures that mean that ClickHouse gave no answer to compare. */
const NO_ANSWER = ["not_supported", "shard_unavailable", "server_error"];
const SEEDS = 2 ** 31;

const print = (text: string): boolean => process.stdout.write(`${printableLines(text)}\n`);

class Verifier {
  constructor(
    private readonly text: QueryText,
    private readonly options: CompareOptions,
  ) {}

  async run(data: Layer | undefined, schema: Layer | undefined, options: Options): Promise<void> {
    const { random = data ? 0 : DEFAULT_TRIALS, seed = randomInt(SEEDS) } = options;
    if (data) await this.onData(data);
    if (random > 0) await this.onRandomLayers(random, seed, schema);
  }

  private async onData(layer: Layer): Promise<void> {
    const { verdict, reason, rowCount, failure, error } = await this.compare(layer, this.options.params);
    if (verdict === "different") return this.showDifference("the data", [...layer.resources()], this.options.params);
    if (verdict === "same" && failure === undefined)
      print(`The engines agree on the data: ${counted(rowCount, "row")}.`);
    else {
      print(
        verdict === "same" ? `Both engines fail on the data, with ${failure}.` : `Undecided on the data. ${reason}`,
      );
      this.failUnverified(error);
    }
  }

  private async onRandomLayers(count: number, firstSeed: number, schema: Layer | undefined): Promise<void> {
    const trials = trialsFor(this.text.source, { schema, params: this.options.params });
    const tally = { answered: 0, withRows: 0, undecided: 0 };
    let lastError: EigenQLError | undefined;
    const failures = new Map<string, number>();
    for (let i = 0; i < count; i++) {
      // Each trial has a seed of its own, so that one can be repeated alone.
      const seed = (firstSeed + i) % SEEDS;
      const [{ resources, params }] = sample(trials, { seed, numRuns: 1 });
      const { verdict, rowCount, failure, error } = await this.compare(Layer.from(resources), params);
      lastError = error ?? lastError;
      if (verdict === "different")
        return this.showDifference(`a random layer (--random 1 --seed ${seed})`, resources, params);
      if (verdict === "undecided") tally.undecided++;
      else if (failure) failures.set(failure, (failures.get(failure) ?? 0) + 1);
      else {
        tally.answered++;
        if (rowCount > 0) tally.withRows++;
      }
    }
    const parts = [
      `${tally.withRows} returned rows`,
      ...[...failures].map(([rule, times]) => `${times} failed alike with ${rule}`),
      ...(tally.undecided > 0 ? [`${tally.undecided} were undecided`] : []),
    ];
    print(`No difference on ${counted(count, "random layer")} (--seed ${firstSeed}): ${parts.join(", ")}.`);
    if (tally.answered === 0) this.failUnverified(lastError);
    else if (tally.withRows === 0) say("warning: no trial returned rows, so this shows little; verify on DATA too");
  }

  /** Nothing was verified, which a script must not take for success. */
  private failUnverified(error: EigenQLError | undefined): void {
    report(error?.diagnostics ?? [], this.text);
    process.exitCode = EXIT_FAULT;
  }

  private async compare(layer: Layer, params: Params | undefined): Promise<Comparison> {
    const comparison = await compareEngines(this.text.source, layer, { ...this.options, params });
    if (NO_ANSWER.includes(comparison.failure ?? "")) throw comparison.error;
    return comparison;
  }

  private async showDifference(place: string, resources: Resource[], params: Params = {}): Promise<void> {
    process.exitCode = EXIT_FAULT;
    print(`The engines differ on ${place}.`);
    const compare = (some: Resource[]): Promise<Comparison> => this.compare(Layer.from(some), params);
    if (this.options.compiled instanceof RemoteQuery && (await compare(resources)).verdict !== "different") {
      print("They agree on a fresh copy of it, so the pushed layer may hold other data.");
      return;
    }
    const smallest = await shrinkLayer(resources, async (some) => (await compare(some)).verdict === "different");
    print((await compare(smallest)).reason);
    if (Object.keys(params).length > 0) print(`Parameters: ${JSON.stringify(params)}`);
    print(`Layer, shrunk to ${counted(smallest.length, "resource")}:`);
    for (const resource of smallest) print(JSON.stringify(resource));
  }
}

async function verify(
  text: QueryText,
  module: QueryModule | undefined,
  data: string[],
  options: Options,
): Promise<void> {
  const limitsAndHost = await queryOptions(options);
  const schema = await loadLayersFor(text, data, options);
  const compiled = module?.query ?? compile(text.source, { filename: text.filename, schema });
  // Later runs use indexes that the first does not, but the caller's code may be costly to call again.
  const runs = options.host === undefined ? 3 : 1;
  const verifier = new Verifier(text, { ...limitsAndHost, compiled, runs, params: options.param });
  await verifier.run(schema, schema, options);
}

/**
 * The layer that `--name` names must hold DATA; with no DATA, it is read back. Any other layer is pushed temporarily.
 */
async function verifyOn(url: string, text: QueryText, paths: string[], options: Options): Promise<void> {
  const limits = await queryOptions(options);
  const loaded = await loadLayersFor(text, paths, options);
  await withDatabase(url, options, async (database, signal) => {
    const remote = options.name === undefined ? undefined : await database.open(options.name);
    const data = loaded ?? (remote && (await readBack(remote, signal)));
    if (remote && !data) say("warning: the layer is too large for the interpreter, so only random layers are tried");
    const compiled = new RemoteQuery(text, database, { signal, maxRounds: options.maxRounds });
    if (remote && data) compiled.pushed.set(data, remote);
    const verifier = new Verifier(text, { ...limits, signal, compiled, params: options.param });
    await verifier.run(data, data ?? remote?.schema, options).finally(() => compiled.close());
  });
}

/** A module's query as it is now: the file beside it, else the one that its source map names, else the map's copy. */
async function sourceOf(path: string, { filename = path, source }: QueryModule): Promise<QueryText> {
  const stem = path.replace(/\.m?js$/i, "");
  const beside = isQueryName(stem) ? [stem] : QUERY_EXTENSIONS.map((extension) => stem + extension);
  const places = [...beside, await mappedPath(path)];
  const found = places.find((place) => place !== undefined && existsSync(place));
  if (found !== undefined) return readQueryText(found);
  if (source !== undefined) return { kind: "text", filename, source };
  throw wrongFile(path, "The module's query cannot be found.", "Put its .eql file or its source map beside it.");
}

function refuseStale(path: string, { query }: QueryModule, { source, filename }: QueryText): void {
  if (interpret(source, { filename }).fingerprint === query.fingerprint) return;
  throw wrongFile(
    path,
    `The module is stale: it was not compiled from ${filename} as that is now.`,
    "Compile it again.",
  );
}

async function run(command: Command): Promise<void> {
  const { input, data } = await takeInputs(command);
  const [path] = command.args;
  const text = input.kind === "text" ? input : await sourceOf(path, input);
  const module = input.kind === "module" ? input : undefined;
  await reporting(text, async () => {
    if (module) refuseStale(path, module, text);
    const options = command.opts<Options>();
    await (options.on === undefined ? verify(text, module, data, options) : verifyOn(options.on, text, data, options));
  });
}

export function define(command: Command): void {
  addRemoteOptions(addRunOptions(addInputs(command)))
    .option(
      "--random <N>",
      `try N random layers that fit the query (default without DATA: ${DEFAULT_TRIALS})`,
      wholeNumber(1),
    )
    .option("--seed <S>", "the first random layer's seed", wholeNumber(0))
    .action(() => run(command));
}
