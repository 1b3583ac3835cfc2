import type { Data, Input, Method, Output, Reply, Request, Summary } from "../protocol.js";

/** The worker's bundle, put in by the build. As text, it can be restarted offline, and runs from a `file:` URL. */
declare const WORKER_SOURCE: string;

/** What a call rejects with if the worker was stopped first. */
export class Stopped extends Error {}

/** The page's handle on the worker, which holds the data and answers one call at a time. */
export class Engine {
  private readonly url = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
  private readonly pending = new Set<(error: Error) => void>();
  private worker = this.start();
  private data: Data | undefined;

  call<M extends Method>(method: M, input: Input<M>): Promise<Output<M>> {
    return new Promise((resolve, reject) => {
      const { port1, port2 } = new MessageChannel();
      this.pending.add(reject);
      port1.onmessage = ({ data }: MessageEvent<Reply<M>>) => {
        this.pending.delete(reject);
        port1.close();
        if ("error" in data) reject(new Error(data.error));
        else resolve(data.output);
      };
      const request: Request<M> = { method, input };
      this.worker.postMessage(request, [port2]);
    });
  }

  /** If this fails or is stopped, the data from before stays. */
  async load(data: Data): Promise<Summary> {
    const summary = await this.call("load", data);
    this.data = data;
    return summary;
  }

  /** A query's loops never yield, so the only way to stop one is to replace the worker and load the data again. */
  async stop(): Promise<void> {
    this.worker.terminate();
    this.rejectAll(new Stopped());
    this.worker = this.start();
    if (this.data) await this.call("load", this.data);
  }

  private start(): Worker {
    const worker = new Worker(this.url);
    worker.onerror = ({ message }) => this.rejectAll(new Error(`The worker failed: ${message ?? "it cannot start"}`));
    return worker;
  }

  private rejectAll(error: Error): void {
    for (const reject of this.pending) reject(error);
    this.pending.clear();
  }
}
