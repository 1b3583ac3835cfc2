import { randomInt } from "node:crypto";
import type { Command } from "commander";
import { sample } from "fast-check";
import { compile, type EigenQLError, Layer, type Params, type Resource } from "../index.js";
import { type CompareOptions, type Comparison, compareEngines, shrinkLayer, trialsFor } from "../testing/index.js";
import type { DataFlags } from "./data-options.js";
import { addInputs, type QueryModule, type QueryText, takeInputs } from "./inputs.js";
import { loadLayersFor } from "./layers.js";
import { EXIT_FAULT, report, reporting } from "./report.js";
import { addRunOptions, queryOptions, type RunOptions, wholeNumber } from "./run-options.js";
import { counted, printableLines, say } from "./terminal.js";
import { refuseStale, sourceOf } from "./verify-source.js";

interface Options extends RunOptions, DataFlags {
  readonly random?: number;
  readonly seed?: number;
}

const DEFAULT_TRIALS = 100;
const SEEDS = 2 ** 31;

const print = (text: string): boolean => process.stdout.write(`${printableLines(text)}\n`);

class Verifier {
  constructor(
    private readonly text: QueryText,
    private readonly options: CompareOptions,
  ) {}

  async onData(layer: Layer): Promise<void> {
    const { verdict, reason, rowCount, failure, error } = await this.compare(layer, this.options.params);
    if (verdict === "different") return this.showDifference("the data", [...layer.resources()], this.options.params);
    if (verdict === "same" && failure === undefined)
      print(`The engines agree on the data: ${counted(rowCount, "row")}.`);
    else {
      print(
        verdict === "same" ? `Both engines fail on the data, with ${failure}.` : `Undecided on the data. ${reason}`,
      );
      this.giveUp(error);
    }
  }

  async onRandomLayers(count: number, firstSeed: number, schema: Layer | undefined): Promise<void> {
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
    if (tally.answered === 0) this.giveUp(lastError);
    else if (tally.withRows === 0) say("warning: no trial returned rows, so this shows little; verify on DATA too");
  }

  /** Nothing was verified, which a script must not take for success. */
  private giveUp(error: EigenQLError | undefined): void {
    report(error?.diagnostics ?? [], this.text);
    process.exitCode = EXIT_FAULT;
  }

  private compare(layer: Layer, params: Params | undefined): Promise<Comparison> {
    return compareEngines(this.text.source, layer, { ...this.options, params });
  }

  private async showDifference(place: string, resources: Resource[], params: Params = {}): Promise<void> {
    process.exitCode = EXIT_FAULT;
    print(`The engines differ on ${place}.`);
    const compare = (some: Resource[]): Promise<Comparison> => this.compare(Layer.from(some), params);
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
  const verifier = new Verifier(text, { ...limitsAndHost, compiled, params: options.param });
  const { random = schema ? 0 : DEFAULT_TRIALS, seed = randomInt(SEEDS) } = options;
  if (schema) await verifier.onData(schema);
  if (random > 0) await verifier.onRandomLayers(random, seed, schema);
}

async function run(command: Command): Promise<void> {
  const { input, data } = await takeInputs(command);
  const [path] = command.args;
  const text = input.kind === "text" ? input : await sourceOf(path, input);
  const module = input.kind === "module" ? input : undefined;
  await reporting(text, async () => {
    if (module) refuseStale(path, module, text);
    await verify(text, module, data, command.opts<Options>());
  });
}

export function define(command: Command): void {
  addRunOptions(addInputs(command))
    .option(
      "--random <N>",
      `try N random layers that fit the query (default without DATA: ${DEFAULT_TRIALS})`,
      wholeNumber(1),
    )
    .option("--seed <S>", "the first random layer's seed", wholeNumber(0))
    .action(() => run(command));
}
