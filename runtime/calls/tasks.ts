// Tasks are generators that yield their calls of the caller's code. One driver answers at once, and the other awaits.

import { type EigenQLError, failure, type Span } from "../errors.js";
import type { Run } from "../query/run.js";

/** What a task asks of its driver: to call the caller's code, or to run other tasks. */
type Request =
  | {
      readonly kind: "call";
      readonly invoke: () => unknown;
      readonly fail: (cause: unknown) => EigenQLError;
      readonly at: Span;
    }
  | { readonly kind: "all"; readonly count: number; readonly task: (index: number) => Task<void> };

/** Work that may call out. Written once, it serves both the plain call and `query.async`. */
export type Task<T> = Generator<Request, T, unknown>;

/** Calls the caller's code. If that throws or rejects, the task gets the error that `fail` makes. */
export function* callOut(invoke: () => unknown, fail: (cause: unknown) => EigenQLError, at: Span): Task<unknown> {
  return yield { kind: "call", invoke, fail, at };
}

/** Runs `count` tasks, several at once under `query.async`. Results and failures come as if they ran in order. */
export function* allOf<T>(count: number, task: (index: number) => Task<T>): Task<T[]> {
  const results = new Array<T>(count);
  yield {
    kind: "all",
    count,
    *task(index) {
      results[index] = yield* task(index);
    },
  };
  return results;
}

const isPromise = (value: unknown): value is PromiseLike<unknown> =>
  typeof value === "object" && value !== null && "then" in value && typeof value.then === "function";

function serve(request: Request, run: Run): unknown {
  run.poll();
  if (request.kind === "all") {
    for (let i = 0; i < request.count; i++) drive(request.task(i), run);
    return undefined;
  }
  let answer: unknown;
  try {
    answer = request.invoke();
  } catch (cause) {
    throw request.fail(cause);
  }
  if (isPromise(answer)) {
    // Nobody waits for it, and its rejection must not end the process.
    answer.then(undefined, () => {});
    throw failure(
      "evaluation",
      "async_required",
      "The caller's code returned a promise; use `query.async`.",
      request.at,
    );
  }
  run.poll();
  return answer;
}

export function drive<T>(task: Task<T>, run: Run): T {
  for (let step = task.next(); ; ) {
    if (step.done) return step.value;
    let answer: unknown;
    try {
      answer = serve(step.value, run);
    } catch (error) {
      step = task.throw(error);
      continue;
    }
    step = task.next(answer);
  }
}

/** The longest delay that `setTimeout` takes. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** Drives tasks while awaiting the caller's code, and stops waiting when the run is aborted or out of time. */
class AsyncDriver {
  private readonly waiting = new Set<(error: EigenQLError) => void>();

  constructor(private readonly run: Run) {}

  async start<T>(task: Task<T>): Promise<T> {
    const { run } = this;
    const stop = (error: EigenQLError): void => {
      for (const reject of this.waiting) reject(error);
    };
    const onAbort = (): void => stop(run.aborted());
    const delay = run.deadline - performance.now();
    const timer = delay < LONGEST_TIMER ? setTimeout(() => stop(run.timedOut()), Math.max(delay, 0) + 1) : undefined;
    run.options.signal?.addEventListener("abort", onAbort);
    try {
      return await this.drive(task);
    } finally {
      clearTimeout(timer);
      run.options.signal?.removeEventListener("abort", onAbort);
    }
  }

  private async drive<T>(task: Task<T>): Promise<T> {
    for (let step = task.next(); ; ) {
      if (step.done) return step.value;
      step = await this.serve(step.value).then(
        (answer) => task.next(answer),
        (error) => task.throw(error),
      );
    }
  }

  private async serve(request: Request): Promise<unknown> {
    this.run.poll();
    if (request.kind === "all") return this.serveAll(request.count, request.task);
    const { invoke, fail } = request;
    const answer = await new Promise((resolve, reject) => {
      this.waiting.add(reject);
      const call = async (): Promise<unknown> => invoke();
      call()
        .then(resolve, (cause) => reject(fail(cause)))
        .finally(() => this.waiting.delete(reject));
    });
    this.run.poll();
    return answer;
  }

  private async serveAll(count: number, task: (index: number) => Task<void>): Promise<void> {
    const failures: { index: number; error: unknown }[] = [];
    let next = 0;
    const work = async (): Promise<void> => {
      while (next < count && failures.length === 0) {
        const index = next++;
        await this.drive(task(index)).catch((error) => failures.push({ index, error }));
      }
    };
    await Promise.all(Array.from({ length: Math.min(count, this.run.concurrency) }, work));
    if (failures.length > 0) throw failures.reduce((a, b) => (a.index < b.index ? a : b)).error;
  }
}

export const driveAsync = <T>(task: Task<T>, run: Run): Promise<T> => new AsyncDriver(run).start(task);
