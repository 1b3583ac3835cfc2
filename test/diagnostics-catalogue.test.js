import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { RULES } from "../runtime/rules.ts";

const root = fileURLToPath(new URL("..", import.meta.url));

test("docs/errors.md has a row for each rule, in the catalogue's words, and no other", () => {
  const rows = readFileSync(join(root, "docs/errors.md"), "utf8")
    .replace(/ +/g, " ")
    .match(/^\| `[a-z_0-9]+` \|.*\|.*\|$/gm);
  const cell = (text) => text.replaceAll("|", "\\|");
  const wanted = Object.entries(RULES).map(
    ([rule, { meaning, help }]) => `| \`${rule}\` | ${cell(meaning)} | ${cell(help)} |`,
  );
  expect(rows).toEqual(wanted);
});

test("every rule of the catalogue is raised somewhere", () => {
  const code = ["src", "codegen", "runtime"]
    .flatMap((folder) => readdirSync(join(root, folder), { recursive: true }).map((file) => join(root, folder, file)))
    .filter((file) => file.endsWith(".ts"))
    .map((file) => readFileSync(file, "utf8"))
    .join("\n");
  // The catalogue's own keys are not quoted.
  expect(Object.keys(RULES).filter((rule) => !code.includes(`"${rule}"`))).toEqual([]);
});
