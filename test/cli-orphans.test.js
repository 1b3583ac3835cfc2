import { renameSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { folderWith, NAMES } from "./cli-support.js";

const orphansIn = ({ stderr }) => [...stderr.matchAll(/^orphaned: (\S+)/gm)].map(([, path]) => path);
const outputsOf = (stem) => [`${stem}.d.ts`, `${stem}.js`, `${stem}.js.map`];

test.each([
  ["src", "src/a/old.eql", outputsOf("src/a/old.eql")],
  ["src", "src/old.eigenql", outputsOf("src/old.eigenql")],
  ["src -o out", "src/a/old.eql", outputsOf("out/a/old.eql")],
  ["src --types-only", "src/old.eql", ["src/old.d.eql.ts"]],
  ["src --types-only -o out", "src/old.eql", ["out/old.d.eql.ts"]],
])("compile %s --check names what a renamed %s left behind", async (args, old, expected) => {
  const folder = folderWith({ [old]: NAMES });
  await folder.eigenql(`compile ${args}`);
  renameSync(folder.at(old), folder.at("src/new.eql"));
  expect(await folder.eigenql(`compile ${args}`)).toMatchObject({ code: 0, stderr: expect.stringMatching(/no query/) });
  const run = await folder.eigenql(`compile ${args} --check`);
  expect([run.code, orphansIn(run)]).toEqual([1, expected]);
  for (const path of expected) rmSync(folder.at(path));
  expect((await folder.eigenql(`compile ${args} --check`)).code).toBe(0);
});

test("files named one by one, as by a shell's pattern, stand for their folder", async () => {
  const folder = folderWith({ "a.eql": NAMES, "b.eql": NAMES, "c.eql": NAMES });
  await folder.eigenql("compile .");
  rmSync(folder.at("b.eql"));
  expect(orphansIn(await folder.eigenql("compile a.eql --check"))).toEqual(outputsOf("b.eql"));
});

test("another command's outputs and the user's own files are no orphans", async () => {
  const folder = folderWith({ "a/a.eql": NAMES, "b/b.eql": NAMES, "out/any.eql.d.ts": 'declare module "*.eql";' });
  await folder.eigenql("compile a b -o out");
  expect((await folder.eigenql("compile a -o out --check")).code).toBe(0);
});
