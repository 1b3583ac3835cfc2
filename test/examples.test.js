import { expect, test } from "vitest";
import { execute, MAIN, ROOT } from "./cli-support.js";

async function rowsOf(example, args) {
  const options = { cwd: `${ROOT}examples/${example}` };
  const { code, stdout, stderr } = await execute(
    process.execPath,
    [MAIN, ...`run ${args} --format rows`.split(" ")],
    options,
  );
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  return JSON.parse(stdout).map(Object.values);
}

test("npm start prints the rows of a precompiled query", async () => {
  // Without its `prestart`, which would rebuild dist/ under the other tests.
  const { code, stdout } = await execute("npm", ["start", "--ignore-scripts"], { cwd: ROOT });
  expect(code).toBe(0);
  expect(stdout).toMatch(/Quarry Inn.*1220.*\n.*Meadow Hut.*\n.*Grünsee Hut.*\n.*Saddle Hut.*\n└/);
});

test("trails", async () => {
  expect(await rowsOf("trails", "beds.eql schema.jsonl data.jsonl")).toEqual([
    ["Larch", 3, 96],
    ["Slate", 3, 56],
    ["Ice", 2, 28],
  ]);
  expect(await rowsOf("trails", "dead-ends.eql data.jsonl")).toEqual([["Eagle's Rest"], ["Glacier Bivouac"]]);
});

test.each(["--concurrency 4", "--interpret"])("docking, with %s", async (option) => {
  expect(await rowsOf("docking", `screen.eql institutions.json data.jsonl --host host.mjs ${option}`)).toEqual([
    ["EQ-101", 99, true],
    ["EQ-102", 383, false],
    ["EQ-103", 1055, true],
  ]);
});
