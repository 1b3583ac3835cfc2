import type { Input, Method, Output } from "../protocol.js";
import { buttonById, byId } from "./dom.js";
import { type Engine, Stopped } from "./engine.js";

type Tone = "plain" | "good" | "bad";

export const LOADING = "Loading";

/** Stopping means loading the data again, so a query that is about to end gets this long to do so. */
const GRACE_MS = 300;

const pause = (milliseconds: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, milliseconds));

function showText(id: string, text: string): void {
  const element = byId(id);
  element.textContent = text;
  element.hidden = text === "";
}

/** What the worker is doing and what came of it: the status line, the messages, and the Stop button. */
export class Activity {
  private readonly status = byId("status");
  private readonly stopButton = buttonById("stop");
  private readonly running = new Set<{ readonly label: string }>();
  private outcome: { readonly text: string; readonly tone: Tone } = { text: "", tone: "plain" };

  constructor(private readonly engine: Engine) {
    this.stopButton.addEventListener("click", () => {
      this.say("Stopped.");
      byId("run").focus();
      this.stop();
    });
  }

  /** Shows the label until the promise settles, and lets the user stop it. */
  async during<T>(label: string, promise: Promise<T>): Promise<T> {
    const job = { label };
    this.running.add(job);
    this.render();
    try {
      return await promise;
    } finally {
      this.running.delete(job);
      this.render();
    }
  }

  readonly work = <M extends Method>(label: string, method: M, input: Input<M>): Promise<Output<M>> =>
    this.during(label, this.engine.call(method, input));

  /** Does the action in place of a query that is running. A load is waited for, since the action needs its data. */
  async replace(action: () => Promise<void>): Promise<void> {
    while ([...this.running].some(({ label }) => label === LOADING)) await pause(GRACE_MS);
    if (this.running.size > 0) {
      await pause(GRACE_MS);
      // Not only the jobs from before the pause: a query's check may have ended, and its run begun, during it.
      if ([...this.running].some(({ label }) => label !== LOADING)) this.stop();
    }
    await this.attempt(action);
  }

  /** Does what the user asked for, and shows its error if it fails. */
  async attempt(action: () => Promise<void>): Promise<void> {
    showText("error", "");
    await action().catch((error: Error) => this.fail(error));
  }

  say(text: string, tone: Tone = "plain"): void {
    this.outcome = { text, tone };
    this.render();
  }

  warn(text: string): void {
    showText("warnings", text);
  }

  private stop(): void {
    this.running.clear();
    this.render();
    this.engine.stop().catch((error: Error) => this.fail(error));
  }

  private fail(error: Error): void {
    if (error instanceof Stopped) return;
    this.say("Failed.", "bad");
    showText("error", error.message);
  }

  private render(): void {
    const job = [...this.running].at(-1);
    this.stopButton.disabled = job === undefined;
    this.status.textContent = job ? `${job.label}…` : this.outcome.text;
    this.status.className = job ? "busy" : this.outcome.tone;
  }
}
