import { parseArgs } from "node:util";
import fc from "fast-check";
import { compiledEqualsInterpreted, holds, largeLayers, listings, scenarios, smallLayers } from "./support.js";

const BATCH = 1000;

function readOptions() {
  try {
    const options = { programs: { type: "string", default: "20000" }, seed: { type: "string" } };
    const { programs, seed = String(Date.now() % 1e9) } = parseArgs({ options }).values;
    if (/^[1-9]\d*$/.test(programs) && /^\d+$/.test(seed)) return { programs: Number(programs), seed: Number(seed) };
  } catch (error) {
    console.error(error.message);
  }
  console.error("Usage: npm run fuzz -- [--programs N] [--seed S]");
  process.exit(2);
}

const { programs, seed } = readOptions();
const tally = { programs: 0, "with rows": 0, failing: 0, undecided: 0 };
const mixture = fc.oneof(
  { arbitrary: scenarios(smallLayers), weight: 36 },
  { arbitrary: listings, weight: 3 },
  { arbitrary: scenarios(largeLayers), weight: 1 },
);
const property = compiledEqualsInterpreted(fc.noBias(mixture), ({ comparisons }) => {
  tally.programs++;
  if (comparisons.some(({ verdict }) => verdict === "undecided")) tally.undecided++;
  else if (comparisons.some(({ rowCount }) => rowCount > 0)) tally["with rows"]++;
  else if (comparisons.some(({ failure }) => failure)) tally.failing++;
});

// Each batch has the next seed, so that a fault can be found again without the batches before it.
let differences = 0;
for (let batch = 0; batch * BATCH < programs; batch++) {
  const before = { ...tally };
  await holds(property, Math.min(BATCH, programs - batch * BATCH), { seed: seed + batch }).catch((error) => {
    differences++;
    // The runs that shrink a counterexample are no part of the campaign.
    Object.assign(tally, before);
    console.log(error.message);
  });
  console.error(`Seed ${seed + batch}, ${Math.round(process.uptime())} s: ${JSON.stringify(tally)}`);
}
console.log(differences > 0 ? `${differences} batches found a difference.` : `No difference in ${programs} programs.`);
process.exitCode = differences > 0 ? 1 : 0;
