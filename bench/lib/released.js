import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { CACHE } from "./data.js";

/** The last commit that emitted modules for `abi/1`. */
const COMMIT = "b2fe4db";

/** The folder of that version, which is taken from the repository's history and built on first use. */
export function releasedFolder() {
  const folder = join(CACHE, `eigenql-${COMMIT}`);
  if (existsSync(folder)) return folder;
  const draft = `${folder}.draft`;
  rmSync(draft, { recursive: true, force: true });
  mkdirSync(draft, { recursive: true });
  const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, stdio: ["ignore", 2, 2] });
  run(
    fileURLToPath(new URL("../..", import.meta.url)),
    "git",
    "archive",
    "--output",
    join(draft, "source.tar"),
    COMMIT,
  );
  run(draft, "tar", "-xf", "source.tar");
  run(draft, "npm", "ci", "--ignore-scripts");
  run(draft, "npm", "run", "build");
  renameSync(draft, folder);
  return folder;
}
