import { stat } from "node:fs/promises";
import type { Command } from "commander";
import { printable } from "../diagnostics/printable.js";
import { dataFilesAt, isSnapshotFile } from "../files/data.js";
import { wrongFile } from "../files/faults.js";
import { type SaveProgress, saveBatches } from "../files/save-snapshot.js";
import { addDataOptions, DATA_HELP, type DataFlags } from "./data-options.js";
import { refuseSecondStdin, STDIN } from "./inputs.js";
import { streamLayers } from "./layers.js";
import { megabytes, ProgressLine } from "./progress.js";
import { report } from "./report.js";
import { isTerminal, say } from "./terminal.js";

interface Options extends DataFlags {
  readonly output: string;
}

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

const identityOf = (path: string): Promise<string | undefined> =>
  stat(path, { bigint: true }).then(
    ({ dev, ino }) => `${dev} ${ino}`,
    () => undefined,
  );

/**
 * The files to read. An earlier snapshot in a folder is left out, since it would bring back resources that were
 * removed.
 */
async function inputsOf(data: readonly string[], output: string): Promise<string[]> {
  const identity = await identityOf(output);
  const inputs: string[] = [];
  for (const path of data) {
    const files = path === STDIN ? [path] : await dataFilesAt(path, { onWarning: (found) => report([found]) });
    for (const file of files) {
      const isOutput = identity !== undefined && file !== STDIN && identity === (await identityOf(file));
      if (isOutput && !(await isSnapshotFile(file))) {
        throw wrongFile(
          output,
          "The snapshot would replace this file of data.",
          "Give it another name, ending in .eqlb.",
        );
      }
      if (!isOutput || files.length === 1) inputs.push(file);
    }
  }
  return inputs;
}

async function pack(data: readonly string[], options: Options, command: Command): Promise<void> {
  refuseSecondStdin(command, data);
  const { output } = options;
  const inputs = await inputsOf(data, output);
  const progress = new ProgressLine();
  const stop = new AbortController();
  const onSignal = (signal: NodeJS.Signals): void => stop.abort(signal);
  let isWriting = false;
  const onProgress = ({ resources, bytes }: SaveProgress): void => {
    if (bytes === 0) return;
    // From here on there is a temporary file to remove.
    if (!isWriting) for (const signal of SIGNALS) process.once(signal, onSignal);
    isWriting = true;
    progress.draw(() => `Writing ${resources} resources, ${megabytes(bytes)}: ${printable(output)}`);
  };
  try {
    const { resources, bytes } = await saveBatches(output, streamLayers(inputs, options), {
      signal: stop.signal,
      onProgress,
    });
    progress.clear();
    if (isTerminal(process.stderr)) say(`Packed ${resources} resources in ${bytes} bytes: ${printable(output)}`);
  } finally {
    progress.clear();
    for (const signal of SIGNALS) process.off(signal, onSignal);
    if (stop.signal.aborted) process.kill(process.pid, stop.signal.reason);
  }
}

export function define(command: Command): void {
  command.argument("<DATA...>", DATA_HELP).requiredOption("-o, --output <FILE.eqlb>", "the snapshot to write");
  addDataOptions(command).action(pack);
}
