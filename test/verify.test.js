import { rmSync } from "node:fs";
import { expect, test } from "vitest";
import { DOGS, folderWith } from "./cli-support.js";

const OLD = "MATCH Dog(?d) { name: ?n, age: ?a }\nWHERE ?a > 2\nRETURN { name: ?n }\n";
const files = { "old.eql": OLD, "dogs.json": DOGS, "package.json": '{ "type": "module" }' };

async function compiled(options = "") {
  const folder = folderWith(files).link();
  expect((await folder.eigenql(`compile old.eql${options}`)).code).toBe(0);
  return folder;
}

test("verifies on data and on random layers, and says how many gave rows", async () => {
  const { code, stdout } = await folderWith(files).eigenql("verify old.eql dogs.json --random 30 --seed 5");
  expect(stdout).toMatch(
    /agree on the data: 1 row\.\nNo difference on 30 random layers \(--seed 5\): [123]\d returned rows/,
  );
  expect(code).toBe(0);
});

test("says when the data is too large for the interpreter", async () => {
  const { code, stdout } = await folderWith(files).eigenql("verify old.eql dogs.json --max-rows 0");
  expect([code, stdout]).toEqual([1, expect.stringContaining("too large for the interpreter")]);
});

test.each(["dogs.json", "--random 5"])("fails, and says why, if both engines always fail: %s", async (args) => {
  const folder = folderWith({ ...files, "ratio.eql": "MATCH ?d { age: ?a }\nRETURN { r: COUNT(?d) / 0 }" });
  const { code, stderr } = await folder.eigenql(`verify ratio.eql ${args}`);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/ratio.eql:2:13.*division_by_zero/s)]);
});

test("finds a module's query through its source map, and notices when that has changed", async () => {
  const folder = await compiled(" --out-dir out");
  expect((await folder.eigenql("verify out/old.eql.js")).stdout).toContain("No difference on 100 random layers");
  const stale = await folder.write({ "old.eql": OLD.replace("2", "3") }).eigenql("verify out/old.eql.js");
  expect([stale.code, stale.stderr]).toEqual([1, expect.stringContaining("stale")]);

  rmSync(folder.at("old.eql"));
  expect((await folder.eigenql("verify out/old.eql.js dogs.json")).code).toBe(0);
  rmSync(folder.at("out/old.eql.js.map"));
  const lost = await folder.eigenql("verify out/old.eql.js");
  expect([lost.code, lost.stderr]).toEqual([1, expect.stringContaining("cannot be found")]);
});

test("shrinks a difference, and prints a seed that repeats it", async () => {
  const folder = await compiled();
  const code = folder.read("old.eql.js");
  expect(code).toContain("(2 < ");
  folder.write({ "old.eql.js": code.replaceAll("(2 < ", "(2 <= ") });
  const onData = await folder.eigenql("verify old.eql.js dogs.json");
  expect([onData.code, onData.stdout]).toEqual([
    1,
    expect.stringMatching(/differ on the data.*extra.*Zoë.*to 1 resource:/s),
  ]);

  const random = await folder.eigenql("verify old.eql.js --seed 1");
  expect(random.code).toBe(1);
  const [, again] = /\((--random 1 --seed \d+)\)/.exec(random.stdout);
  expect((await folder.eigenql(`verify old.eql.js ${again}`)).stdout).toBe(random.stdout);
});

test("refuses wrong usage and bad queries", async () => {
  const folder = folderWith({ ...files, "bad.eql": "MATCH ?x {} RETURN { y: ?y }" });
  expect((await folder.eigenql("verify old.eql --random 0")).code).toBe(2);
  const { code, stderr } = await folder.eigenql("verify bad.eql");
  expect([code, stderr]).toEqual([1, expect.stringContaining("unbound_variable")]);
});
