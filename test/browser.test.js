import { join } from "node:path";
import { build } from "esbuild";
import { chromium } from "playwright-core";
import { preview } from "vite";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { DOGS, execute, Folder, NAME_ROWS, NAMES, ROOT } from "./cli-support.js";

/** The browser's path. `.ci/run` sets it. */
const executablePath = process.env.CHROMIUM;

describe.runIf(executablePath)("in Chromium, under script-src 'self'", () => {
  let folder;
  let server;
  let browser;

  beforeAll(async () => {
    folder = new Folder().link();
    const vite = [join(ROOT, "node_modules/vite/bin/vite.js"), "build", "examples/vite", "--outDir", folder.at("dist")];
    expect(await execute(process.execPath, vite, { cwd: ROOT })).toMatchObject({ code: 0 });
    server = await preview({ root: folder.path, logLevel: "silent", preview: { host: "127.0.0.1", port: 0 } });
    browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  });

  afterAll(async () => {
    await browser?.close();
    await server?.close();
    folder.remove();
  });

  async function open(path) {
    const page = await browser.newPage();
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    await page.goto(server.resolvedUrls.local[0] + path);
    return { page, errors };
  }

  test("the Vite example runs a recursive query", async () => {
    const { page, errors } = await open("");
    const huts = () => page.getByRole("listitem").allTextContents();
    expect(await huts()).toEqual([
      "Quarry Inn, 1220 m",
      "Meadow Hut, 1480 m",
      "Grünsee Hut, 1910 m",
      "Saddle Hut, 2350 m",
    ]);
    await page.getByLabel("Start at").selectOption("Quarry Inn");
    await page.getByLabel("Hardest trail").fill("4");
    expect(await huts()).toEqual(["Saddle Hut, 2350 m", "Moraine Hut, 2540 m", "Eagle's Rest, 2870 m"]);
    expect(errors).toEqual([]);
  });

  test("compile() says what to do instead, and interpret() works", async () => {
    folder.write({
      "dist/compile.html": folder.read("dist/index.html").replace(/src="[^"]+"/, 'src="compile.js"'),
      "compile.js": `import { compile, interpret, Layer } from "eigenql";
        const source = ${JSON.stringify(NAMES)};
        try {
          compile(source);
        } catch ({ rule, message }) {
          document.body.textContent = JSON.stringify({ rule, message, rows: interpret(source)(Layer.from(${DOGS})).rows });
        }`,
    });
    await build({ entryPoints: [folder.at("compile.js")], outdir: folder.at("dist"), bundle: true, format: "esm" });
    const { page } = await open("compile.html");
    expect(JSON.parse(await page.textContent("body"))).toEqual({
      rule: "eval_forbidden",
      message: expect.stringMatching(/precompile.*interpret\(\)/is),
      rows: NAME_ROWS,
    });
  });
});
