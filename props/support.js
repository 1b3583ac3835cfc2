import assert from "node:assert";
import { compile } from "eigenql";
import { EigenQLError, Layer } from "eigenql/runtime";
import { assertEnginesAgree, generatedHost, layers, programs, shrinkLayer, trialsFor } from "eigenql/testing";
import fc from "fast-check";

/** Fixed, so that CI gives one answer. `SEED=7 npx vitest run props` tries another. */
export const seed = Number(process.env.SEED ?? 1);

/** `SCALE=20` makes the properties of edits and snapshots try that many times more cases. */
export const scale = Number(process.env.SCALE ?? 1);

/** Shrinking only helps a reader, and the mutation run has none. */
const SHRINKS = !process.env.NO_SHRINK;

/** The few programs that swamp the interpreter are given up early: by work, so that a busy machine decides as many. */
const LIMITS = { maxRows: 1000, maxFacts: 2000, maxSteps: 300_000, timeoutMs: 20_000 };

export const smallLayers = layers();
export const largeLayers = fc.oneof(layers({ minSize: 30, maxSize: 80 }), layers({ minSize: 130, maxSize: 330 }));

/** Shrinking may take away a declaration, and an error about that would hide the fault that is being shrunk. */
function unlessUnlinked(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof EigenQLError && error.phase === "type_check") return undefined;
    throw error;
  }
}

const schemas = new WeakMap();

/** Chance alone seldom satisfies a long body, so most layers get a few matches added to their resources. */
export const scenarios = (someLayers, somePrograms = programs()) =>
  fc.tuple(somePrograms, someLayers, fc.noBias(fc.nat())).map(([program, among, choice]) => {
    if (!schemas.has(among)) schemas.set(among, Layer.from(among));
    const options = { schema: schemas.get(among), among, params: program.params[0] };
    const trials = choice % 16 > 0 && unlessUnlinked(() => trialsFor(program.source, options));
    return { ...program, resources: trials ? fc.sample(trials, { seed: choice, numRuns: 1 })[0].resources : among };
  });

export const mediumLayers = layers({ minSize: 10, maxSize: 24 });
export const listings = scenarios(mediumLayers, programs({ onlyRules: true }));

export const agree = (source, layer, options) =>
  assertEnginesAgree(source, layer, { ...generatedHost, ...LIMITS, ...options });

/** Runs one compiled query with each set of parameters in turn, so that whatever a run leaves behind meets the next. */
export async function agreeOnAll({ source, params }, layer, compiled, runs) {
  const comparisons = [];
  for (const each of params) {
    comparisons.push(await agree(source, layer, { compiled, runs, params: each }));
    if (comparisons.at(-1).verdict === "undecided") break;
  }
  return comparisons;
}

/** The program as it is compiled by default, and with some of its optimisations off or with a schema. */
async function agreeInTwoPlans(program, choice) {
  const layer = Layer.from(program.resources);
  const fired = new Set();
  const compiled = [compile(program.source, { onPass: (name) => fired.add(name) })];
  const without = [...fired].filter((_, i) => (choice >> (i + 1)) & 1);
  const schema = choice & 1 ? layer : undefined;
  const second = (without.length > 0 || schema) && unlessUnlinked(() => compile(program.source, { without, schema }));
  if (second) compiled.push(second);
  // A scan uses a sorted index only from its third run on.
  const runs = ["sorted-indexes", "value-tests", "signatures"].some((name) => fired.has(name)) ? 3 : 1;
  const comparisons = await agreeOnAll(program, layer, compiled, runs).catch((error) => {
    throw new Error(
      `${error.message}\nQuery 2 is compiled ${schema ? "with" : "without"} a schema, and without [${without}].`,
    );
  });
  return { program, comparisons, fired, without };
}

/** The main property. `note` is called with each program that passes. */
export const compiledEqualsInterpreted = (someScenarios, note = () => {}) =>
  fc.asyncProperty(someScenarios, fc.noBias(fc.nat()), async (program, choice) => {
    note(await agreeInTwoPlans(program, choice));
  });

function show(value) {
  if (value?.source) return `${value.source}\nparams: ${JSON.stringify(value.params)}\n${show(value.resources ?? [])}`;
  return Array.isArray(value) && value.length > 0 ? value.map(show).join("\n") : JSON.stringify(value);
}

/** What is added to a layer is beyond the reach of fast-check's shrinking. */
async function withLeastLayer(property, [first, ...rest]) {
  if (!first?.resources || !SHRINKS) return [first, ...rest];
  const fails = async (resources) => (await property.run([{ ...first, resources }, ...rest])) !== null;
  return [{ ...first, resources: await shrinkLayer(first.resources, fails) }, ...rest];
}

/** Like `fc.assert`, with programs and layers printed so that they can be pasted. */
export async function holds(property, numRuns, options = {}) {
  const details = await fc.check(property, { seed, numRuns, endOnFailure: !SHRINKS, ...options });
  if (!details.failed) return;
  const { counterexamplePath, errorInstance } = details;
  const counterexample = await withLeastLayer(property, details.counterexample);
  const place = `Seed ${details.seed}, run ${counterexamplePath?.split(":")[0]}`;
  throw new Error(`${place}: ${errorInstance?.message}\n\n${counterexample.map(show).join("\n\n")}\n`, {
    cause: errorInstance,
  });
}

/** Room for a busy machine, and for shrinking. */
export const LONGEST_MS = 600_000;

/** An undecided trial compares nothing, so a property with many of them would pass for no reason. */
export async function agreeAndDecide(someScenarios, runs, mostUndecided) {
  let undecided = 0;
  const note = ({ comparisons }) => {
    if (comparisons.some(({ verdict }) => verdict === "undecided")) undecided++;
  };
  await holds(compiledEqualsInterpreted(someScenarios, note), runs);
  assert.ok(undecided <= mostUndecided, `${undecided} of ${runs} trials are undecided.`);
}
