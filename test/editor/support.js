import { expect } from "vitest";
import { eventually, MAIN, start } from "../cli-support.js";

/** Runs `eigenql playground` on a free port. */
export async function startPlayground(cwd, args = []) {
  const { child, output, done } = start(process.execPath, [MAIN, "playground", "--port", "0", ...args], { cwd });
  await eventually(() => expect(output.stdout).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\n/));
  const stop = () => {
    child.kill();
    return done;
  };
  return { url: output.stdout.trim(), stop };
}
