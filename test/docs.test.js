// The manual's examples. A `js` block is a whole program; a fragment is marked `ts`.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { check } from "eigenql";
import { expect, test } from "vitest";
import { folderWith, ROOT } from "./cli-support.js";

const manual = readdirSync(join(ROOT, "docs"))
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);
const read = (page) => readFileSync(join(ROOT, page), "utf8");

const blocksOf = (page, language) =>
  [...read(page).matchAll(/^```(\w+)\n(.*?)^```/gms)].filter((match) => match[1] === language).map((match) => match[2]);

const numbered = (language) => manual.flatMap((page) => blocksOf(page, language).map((text, i) => [page, i + 1, text]));

test.each(numbered("js"))("%s: program %i runs", async (_page, _number, program) => {
  const folder = folderWith({ "main.mjs": program }).link().link("fast-check", join(ROOT, "node_modules/fast-check"));
  expect(await folder.node(["main.mjs"])).toMatchObject({ code: 0, stderr: "" });
});

test.each(numbered("eql"))("%s: query %i has no error or warning", (_page, _number, query) => {
  expect(check(query)).toEqual([]);
});

test("the README's walk-through works as written", async () => {
  const [[data], [query], [program], [, commands]] = ["csv", "eql", "js", "sh"].map((language) =>
    blocksOf("README.md", language),
  );
  const files = { "package.json": '{ "type": "module" }', "flights.csv": data, "fares.eql": query, "main.js": program };
  const folder = folderWith(files).link();
  const outputs = [];
  for (const [, args] of commands.matchAll(/^npx eigenql (.*?) +#/gm)) outputs.push(await folder.eigenql(args));
  expect(outputs.map(({ code }) => code)).toEqual([0, 0, 0, 0]);
  expect(outputs[0].stdout).toMatch(/"Paris".*\b90\b.*"Rome".*\b160\b.*"Cairo".*\b280\b/s);
  const { stdout } = await folder.node(["--disallow-code-generation-from-strings", "main.js"]);
  expect(program).toContain(`// ${stdout}`);
});

test("the README's table lists every page", () => {
  const listed = [...read("README.md").matchAll(/^\| \[.*?\]\((docs\/[\w-]+\.md)\)/gm)].map(([, page]) => page);
  expect(listed.toSorted()).toEqual(manual.toSorted());
});

test("the command line's page lists every command", async () => {
  const { stdout } = await folderWith({}).eigenql("--help");
  const commands = [...stdout.matchAll(/^ {2}(?!help)([a-z]+) /gm)].map(([, name]) => name);
  expect(commands).toContain("run");
  expect(commands.filter((name) => !read("docs/command-line.md").includes(`\`eigenql ${name} `))).toEqual([]);
});

const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-");

test("every link leads somewhere", () => {
  const pages = ["README.md", "bench/README.md", "examples/README.md", ...manual];
  const links = pages.flatMap((page) =>
    [
      ...read(page)
        .replace(/`[^`\n]*`/g, "")
        .matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g),
    ].map(([, path, anchor]) => ({
      page,
      target: path ? join(dirname(page), path) : page,
      anchor,
    })),
  );
  const anchorsOf = (page) => [...read(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) => anchorOf(heading));
  const isBroken = ({ target, anchor }) =>
    !existsSync(join(ROOT, target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  expect(links.length).toBeGreaterThan(30);
  expect(links.filter(isBroken)).toEqual([]);
});
