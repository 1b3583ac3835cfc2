import { type Diagnostic, failure, quote } from "../../../runtime/errors.js";
import type { Layer } from "../../../runtime/layer.js";
import { parseFlags } from "../../import/flags.js";
import { loadData } from "../../import/load.js";
import { messageOf } from "../../import/report.js";
import type { Data } from "../protocol.js";

function parseContext(name: string, text: string): object {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw failure("load", "invalid_json", `The context ${quote(name)} is not JSON: ${messageOf(error)}.`);
  }
}

/** Reads the files as the command line would. A file that `--context` names is a JSON-LD context, and not data. */
export async function readData({ files, flags }: Data): Promise<{ layer: Layer; warnings: Diagnostic[] }> {
  const { context = {}, ...options } = parseFlags(flags);
  const contexts: Record<string, object> = {};
  for (const [url, name] of Object.entries(context)) {
    const file = files.find((one) => one.name === name);
    if (!file)
      throw failure(
        "load",
        "invalid_argument",
        `The context ${quote(name)} is not among the open files.`,
        undefined,
        "Open it too.",
      );
    contexts[url] = parseContext(name, await file.content.text());
  }
  const data = files.filter(({ name }) => !Object.values(context).includes(name));
  const warnings: Diagnostic[] = [];
  const layer = await loadData(
    data.map(({ name, content }) => ({ name, contents: content })),
    { ...options, contexts, onWarning: (warning) => warnings.push(warning) },
  );
  return { layer, warnings };
}
