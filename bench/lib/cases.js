// A child process's side of supervise.js, which kills it when a step takes too long.

export const job = JSON.parse(process.argv[2]);

export const send = (message) => new Promise((resolve) => process.send(message, resolve));

/** Reports the outcome of each of the job's cases, and ends the process. */
export async function runCases(loadMs, timeCase) {
  for (const entry of job.cases) {
    globalThis.gc();
    await send({ started: entry.label });
    const outcome = await timeCase(entry).catch((error) => ({ status: "error", error: String(error) }));
    await send({ outcome: { ...outcome, loadMs } });
  }
  process.exit(0);
}
