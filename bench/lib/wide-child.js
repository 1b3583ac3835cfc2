// One engine on one group of the wide workloads.
import { wideWorkloads } from "../wide/index.js";
import { job, runCases, send } from "./cases.js";
import { measure, timed } from "./measure.js";

/** Above this, a result may reach JavaScript sooner as one JSON text. */
const MANY_ROWS = 5000;

const cellsOf = (row) =>
  Object.values(row)
    .filter((value) => value !== null)
    .map((value) => (typeof value === "bigint" ? Number(value) : value));

const forEachSet = (call, sets) => async () => {
  const answers = [];
  for (const params of sets) {
    const rows = call(params);
    answers.push(rows instanceof Promise ? await rows : rows);
  }
  return answers;
};

async function timeCase(db, { name }) {
  const workload = wideWorkloads[name];
  const sets = workload.params ?? [{}];
  const { result: prepared, ms: prepareMs } = await timed(() => db.prepare(workload));
  const firstCall = workload.params && (await timed(() => prepared.call(sets[0])));
  const { result, firstMs, ms } = await measure(forEachSet(prepared.call, sets), job.policy);
  const isLarge = prepared.callForManyRows && job.policy.runs > 0 && result[0].length > MANY_ROWS;
  const bulk = isLarge ? await measure(prepared.callForManyRows, job.policy) : { ms };
  await send({ isChecking: true });
  return {
    ms: Math.min(ms, bulk.ms) / sets.length,
    firstMs: prepareMs + (firstCall?.ms ?? firstMs),
    answers: result.map((rows) => rows.map(cellsOf)),
  };
}

const engine = await import(`../engines/wide-${job.engine}.js`);
const { result: db, ms: loadMs } = await timed(() => (job.isStored ? engine.open : engine.load)(job.file));
await runCases(loadMs, (entry) => timeCase(db, entry));
