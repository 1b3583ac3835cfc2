import { resolve } from "node:path";
import { watch } from "chokidar";
import type { Command } from "commander";
import { createConnection } from "vscode-languageserver/node";
import { LanguageServer } from "../lsp/server.js";
import { addDataOptions, type DataFlags, repeatable } from "./data-options.js";
import { STDIN } from "./inputs.js";
import { loadLayers } from "./layers.js";
import { say } from "./terminal.js";

/** A save is several events, and a file that is still being written would be read as cut off. */
const DEBOUNCE_MS = 200;

/** Runs until the editor sends `exit` or closes the input, on which the library ends the process. */
function serve(command: Command): Promise<never> {
  const { schema = [], ...flags } = command.opts<DataFlags & { schema?: string[] }>();
  if (schema.includes(STDIN)) command.error("error: standard input is the editor's, so the schema must be a file");
  const server = new LanguageServer(createConnection(process.stdin, process.stdout), () => loadLayers(schema, flags));
  let timer: NodeJS.Timeout | undefined;
  watch(
    schema.map((path) => resolve(path)),
    { ignoreInitial: true },
  )
    .on("error", (error) => say(`warning: cannot watch the schema: ${error}`))
    .on("all", () => {
      clearTimeout(timer);
      timer = setTimeout(() => server.reloadSchema(), DEBOUNCE_MS);
    });
  server.listen(command.parent?.version() ?? "");
  return new Promise(() => {});
}

export function define(command: Command): void {
  command
    .option("--stdio", "talk over standard input and output, which is the default")
    .option("--clientProcessId <PID>", "exit when this process does; some editors add it")
    .option(
      "--schema <DATA>",
      "data to check and complete names from, read again when it changes (repeatable)",
      repeatable,
    );
  addDataOptions(command).action(() => serve(command));
}
