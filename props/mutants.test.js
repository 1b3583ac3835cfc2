import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { MUTANTS } from "./mutants.js";

test.each(MUTANTS)("the bug $name can still be planted", ({ file, find }) => {
  expect(readFileSync(new URL(`../${file}`, import.meta.url), "utf8").split(find).length - 1).toBe(1);
});
