import { fork } from "node:child_process";
import { NODE_FLAGS } from "./probe.js";

/** For loading and for checking an answer. */
const PATIENCE_S = 180;

function runChild(script, job, outcomes) {
  const child = fork(new URL(script, import.meta.url), [JSON.stringify(job)], { execArgv: NODE_FLAGS });
  let failure = { status: "error", error: "the child process died" };
  let current;
  let timer;
  const allow = (seconds) => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      failure = { status: `over ${seconds} s` };
      child.kill("SIGKILL");
    }, seconds * 1000);
  };
  allow(PATIENCE_S);
  child.on("message", ({ started, outcome }) => {
    current = started ?? current;
    if (outcome) outcomes[current] = outcome;
    allow(started ? job.policy.killS * Math.max(job.scale, 1) : PATIENCE_S);
  });
  return new Promise((resolve) => {
    child.on("close", () => {
      clearTimeout(timer);
      for (const label of current ? [current] : job.cases.map(({ label }) => label)) outcomes[label] ??= failure;
      resolve();
    });
  });
}

/**
 * Runs `cases`, each `{ label, name, module }`, on one engine in a child process, and starts a new one after a
 * time-out or a crash. Returns `{ label: outcome }`. An outcome has figures and an answer, or else a `status`.
 */
export async function supervise(job, script = "child.js") {
  const outcomes = {};
  for (let { cases } = job; cases.length > 0; cases = cases.filter(({ label }) => !outcomes[label])) {
    await runChild(script, { ...job, cases }, outcomes);
  }
  return outcomes;
}
