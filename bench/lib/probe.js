import { execFileSync } from "node:child_process";

export const NODE_FLAGS = ["--expose-gc", "--max-old-space-size=8192"];

/**
 * Calls an export of one of the benchmark's files in a fresh process, with arguments and result as JSON.
 * Big jobs go there even when they are not timed, because on Linux a child's peak memory starts from its parent's.
 */
export function probe(file, name, ...args) {
  const script = `import { ${name} as probe } from ${JSON.stringify(new URL(`../${file}`, import.meta.url))};
    console.log(JSON.stringify((await probe(...${JSON.stringify(args)})) ?? null));`;
  const flags = [...NODE_FLAGS, "--input-type=module", "--eval", script];
  return JSON.parse(execFileSync(process.execPath, flags, { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }));
}
