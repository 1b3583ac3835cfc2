import { parseArgs } from "node:util";
import { programs } from "eigenql/testing";
import fc from "fast-check";
import { compiledEqualsInterpreted, holds, largeLayers, mediumLayers, scenarios, smallLayers } from "./support.js";

const BATCH = 1000;

/** What `--kind` asks of `programs()`. */
const KINDS = {
  all: {},
  computing: { computing: true },
  plain: { computing: false },
  analytics: { onlyAnalytics: true },
  institutions: { withInstitutions: true },
};

function readOptions() {
  try {
    const text = (fallback) => ({ type: "string", default: fallback });
    const options = { programs: text("20000"), seed: text(String(Date.now() % 1e9)), kind: text("all") };
    const { programs: count, seed, kind } = parseArgs({ options }).values;
    if (/^[1-9]\d*$/.test(count) && /^\d+$/.test(seed) && Object.hasOwn(KINDS, kind)) {
      return { count: Number(count), seed: Number(seed), kind: KINDS[kind] };
    }
  } catch (error) {
    console.error(error.message);
  }
  console.error(`Usage: npm run fuzz -- [--programs N] [--seed S] [--kind ${Object.keys(KINDS).join("|")}]`);
  process.exit(2);
}

/** A batch's programs share a few layers, which cost more to make than a program does. Each adds its own matches. */
function mixture(kind, seed) {
  const few = (someLayers, numRuns) => fc.constantFrom(...fc.sample(someLayers, { seed, numRuns }));
  const [small, medium, large] = [few(smallLayers, 100), few(mediumLayers, 20), few(largeLayers, 8)];
  const choices = [
    [70, small, {}],
    [2, large, {}],
    [kind.onlyAnalytics || kind.withInstitutions ? 0 : 8, medium, { onlyRules: true }],
    [kind.onlyAnalytics ? 20 : 2, large, { onlyAnalytics: !kind.withInstitutions }],
  ];
  return fc.oneof(
    ...choices.map(([weight, someLayers, more]) => ({
      weight,
      arbitrary: scenarios(someLayers, programs({ ...kind, ...more })),
    })),
  );
}

const { count, seed, kind } = readOptions();
const tally = { programs: 0, "with rows": 0, failing: 0, undecided: 0 };

function note({ comparisons }) {
  tally.programs++;
  if (comparisons.some(({ verdict }) => verdict === "undecided")) tally.undecided++;
  else if (comparisons.some(({ rowCount }) => rowCount > 0)) tally["with rows"]++;
  else if (comparisons.some(({ failure }) => failure)) tally.failing++;
}

// Each batch has the next seed, so that a fault can be found again without the batches before it.
let differences = 0;
for (let batch = 0; batch * BATCH < count; batch++) {
  const before = { ...tally };
  const property = compiledEqualsInterpreted(fc.noBias(mixture(kind, seed + batch)), note);
  await holds(property, Math.min(BATCH, count - batch * BATCH), { seed: seed + batch }).catch((error) => {
    differences++;
    // The runs that shrink a counterexample are no part of the campaign.
    Object.assign(tally, before);
    console.log(error.message);
  });
  console.error(`Seed ${seed + batch}, ${Math.round(process.uptime())} s: ${JSON.stringify(tally)}`);
}
console.log(differences > 0 ? `${differences} batches found a difference.` : `No difference in ${count} programs.`);
process.exitCode = differences > 0 ? 1 : 0;
