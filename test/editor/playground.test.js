import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { DOGS, eventually, Folder, NAME_ROWS, NAMES } from "../cli-support.js";
import { startPlayground } from "./support.js";

/** The browser's path. `.ci/run` sets it. */
const executablePath = process.env.CHROMIUM;
const QUIET = ["gpu", "quic", "background-networking", "component-update", "sync"].map((name) => `--disable-${name}`);

/** Counts to a billion and more, and holds nothing. */
const ENDLESS = `MATCH ${[..."abcdefghi"].map((v) => `Trail(?t${v}) { hours: ?${v} }`).join(", ")}
WHERE ${[..."abcdefghi"].map((v) => `?${v}`).join(" * ")} % 7 = 0.1 RETURN { n: COUNT(?a) }`;

describe.runIf(executablePath)("the playground in Chromium", () => {
  let folder;
  let server;
  let browser;

  beforeAll(async () => {
    folder = new Folder().link().write({ "dogs.json": DOGS });
    [server, browser] = await Promise.all([
      startPlayground(folder.path),
      chromium.launch({ executablePath, args: QUIET }),
    ]);
  });

  afterAll(async () => {
    await Promise.all([browser?.close(), server?.stop()]);
    folder.remove();
  });

  /** Every test also checks that the page logs no error and asks nothing of any other address. */
  async function open(url = server.url, options = {}) {
    const page = await browser.newPage(options);
    const faults = [];
    const base = url.replace(/[^/]*(#.*)?$/, "");
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on(
      "request",
      (request) => request.url().startsWith(base) || request.url().startsWith("blob:") || faults.push(request.url()),
    );
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    const says = (pattern, selector = "#status") =>
      eventually(async () => expect(await page.textContent(selector)).toMatch(pattern));
    const press = (name) => page.getByRole("button", { name, exact: true }).click();
    const editor = page.getByRole("textbox", { name: "Query" });
    const write = async (source) => {
      await editor.press("ControlOrMeta+a");
      await page.keyboard.insertText(source);
    };
    await says(url.includes("#") ? /came with the link/ : /rows? in/);
    return {
      page,
      editor,
      says,
      press,
      write,
      run: async (source) => {
        await write(source);
        await editor.press("ControlOrMeta+Enter");
      },
      tab: (name) => page.getByRole("tab", { name }).click(),
      hasCells: (cells) =>
        eventually(async () => expect(await page.getByRole("gridcell").allTextContents()).toEqual(cells)),
      async drop(files) {
        const listed = Object.entries(files).map(([name, content]) => [name, [...Buffer.from(content)]]);
        const dataTransfer = await page.evaluateHandle((entries) => {
          const transfer = new DataTransfer();
          for (const [name, bytes] of entries) transfer.items.add(new File([Uint8Array.from(bytes)], name));
          return transfer;
        }, listed);
        await editor.dispatchEvent("drop", { dataTransfer });
      },
    };
  }

  test("the first example runs, and every view shows it", async () => {
    const { page, says, press, tab } = await open();
    await page.getByRole("button", { name: "Saddle Hut, Hut" }).click();
    await says(/altitude2350/, "#inspector");
    await press("Slate Valley");
    await says(/urn:valley:slate/, "#inspector");

    await page.getByLabel("$grade").fill("1");
    await page.getByLabel("$grade").press("Enter");
    await says(/^2 rows/);
    await tab("Table");
    await says(/Forester's Lodge.*Meadow Hut/, "#view");
    await tab("Plan");
    await says(/scan \?t .* 17\n/, "#view");
    await tab("Module");
    await says(/from "eigenql\/abi\//, "#view");
    await tab("Types");
    await says(/readonly grade: number.*altitude\?: number/s, "#view");
    await press("Compare engines");
    await says("Compiled and interpreted agree: 2 rows.");
  });

  test("the editor completes, marks problems, shows types and goes to a rule", async () => {
    const { page, editor, says, write } = await open();
    await write("DEFINE Big(?h) FROM MATCH Hut(?h) { beds: 40 }\nMATCH Big(?x) RETURN { a: ?y, b: ?x");
    await page.keyboard.type(".alt");
    await page.getByRole("option", { name: /^altitude/ }).click();
    await page.keyboard.type(" }");
    await says(/b: \?x\.altitude }$/, ".cm-content");
    await says(/^\?y$/, ".cm-lintRange-error");
    await editor.getByText("beds").hover();
    await says(/^beds: integer/, ".hover");
    await editor.getByText("Big").last().click();
    await page.keyboard.press("F12");
    await eventually(async () => expect(await page.evaluate(() => String(getSelection()))).toBe("Big"));
    await page.keyboard.press("ControlOrMeta+Enter");
    await says(/2:27: error\[unbound_variable\]/, "#error");
  });

  test("a table of 117,649 rows has few elements, and is read by keyboard", async () => {
    const { page, says, run, tab } = await open();
    const names = [..."abcdef"];
    await tab("Table");
    await run(
      `MATCH ${names.map((v) => `Keeper(?${v})`)} RETURN { ${names.map((v) => `${v}: ?${v}`)} } ORDER BY ${names}`,
    );
    await says(/^117,649 rows/);
    await says(/^urn:keeper:Ada$/, "#cell-0-5");
    await page.getByRole("grid").press("End");
    expect(await page.getByRole("row").count()).toBeLessThan(60);
    expect(await page.getByRole("row").last().textContent()).toBe(`117649${"urn:keeper:Gus".repeat(6)}`);
    await page.keyboard.press("ArrowUp");
    for (const _ of names) await page.keyboard.press("ArrowRight");
    await page.keyboard.press("Enter");
    await says(/^Fen/, "#inspector");
    await page.keyboard.press("Escape");
    expect(await page.isVisible("#inspector")).toBe(false);
  });

  test("offline, an endless query can be stopped or replaced, and the data is still there", async () => {
    const { page, says, press, run, tab, hasCells } = await open();
    await page.context().setOffline(true);
    await tab("Table");
    await run(ENDLESS);
    await says("Running…");
    await press("Stop");
    await says("Stopped.");
    await run(ENDLESS);
    await says("Running…");
    await run("MATCH Hut(?h) RETURN { huts: COUNT(?h) }");
    await hasCells(["14"]);
  });

  test("the link holds the query and its parameters, and does not run them", async () => {
    const source = 'MATCH Hut(?h) { name: $name } // 100% "#&+ü"\nRETURN { beds: ?h.beds }';
    const first = await open();
    await first.write(source);
    await first.page.getByLabel("$name").fill("Grünsee Hut");
    await eventually(() => expect(first.page.url()).toContain("nsee"));

    const { page, editor, says, tab, drop, hasCells } = await open(first.page.url());
    expect(await editor.innerText()).toBe(source);
    await tab("Plan");
    await says(/^Run the query to see each step's count/, "#view");
    await tab("Table");
    await says("Run the query to see its result.", "#view");
    await page.click("#run");
    await hasCells(["32"]);

    await drop({ "query.eql": Buffer.from(`\ufeff${source} LIMIT 1`, "utf16le") });
    await says(/came from a file/);
    expect(await editor.innerText()).toBe(`${source} LIMIT 1`);
    await says("Run the query to see its result.", "#view");

    await page.goto(`${server.url}#${new URLSearchParams({ q: ENDLESS })}`);
    await says(/came with the link/);
    await says("Run the query to see its result.", "#view");
    expect(await page.isDisabled("#stop")).toBe(true);
  });

  test("dropped CSV files are queried, and can be linked", async () => {
    const { page, says, press, run, drop, hasCells } = await open();
    await drop({ "owners.csv": "no,name\n1,Ada\n2,Bo\n", "pets.csv": "name,owner\nRex,2\n" });
    await says(/owners.*pets/, "#classes");
    await says(/Ada.*Bo/, "#view");
    await page.getByText("How to read them").click();
    await page.getByLabel("Options").fill("--id owners=no\n--link pets.owner=owners");
    await press("Read again");
    await says(/→ owners/, "#classes");
    await run("MATCH pets(?p) RETURN { pet: ?p.name, owner: ?p.owner.name }");
    await hasCells(["Rex", "Bo"]);

    await drop({ "bad.json": '[{ "@id": "x" },\n oops]' });
    await says(/^bad\.json:2:2: error/, "#error");
    await press("Close bad.json");
    await says(/^Loaded 3 resources/);
  });

  test("a dropped snapshot is queried, and the downloaded module runs in Node", async () => {
    const { page, says, press, run, drop, hasCells } = await open();
    expect((await folder.eigenql("pack dogs.json -o dogs.eqlb")).code).toBe(0);
    await drop({ "dogs.eqlb": readFileSync(folder.at("dogs.eqlb")) });
    await says(/Zoë/, "#view");
    await run(NAMES);
    await hasCells(["Rex", "Zoë"]);
    const saved = async (name) => (await Promise.all([page.waitForEvent("download"), press(name)]))[0];
    expect(readFileSync(await (await saved("Save CSV")).path(), "utf8")).toBe("name\r\nRex\r\nZoë\r\n");
    await (await saved("Download module")).saveAs(folder.at("query.mjs"));
    const { stdout } = await folder.eigenql("run query.mjs dogs.json --format rows");
    expect(JSON.parse(stdout)).toEqual(NAME_ROWS);
  });

  test("markup in names and values stays text everywhere", async () => {
    const markup = "<img src=x onerror=alert(1)>";
    const { page, says, tab, drop, run } = await open();
    const isText = async (selector) => {
      await says(markup, selector);
      expect(await page.locator("img").count()).toBe(1);
    };
    const resource = { "@id": markup, "urn:eigenius:core:is_a": [markup], name: markup, [markup]: markup };
    await drop({ [`${markup}.json`]: JSON.stringify(resource) });
    for (const selector of ["#files", "#classes", "#view"]) await isText(selector);
    await page.getByRole("gridcell").first().click();
    await isText("#inspector");
    for (const name of ["Graph", "Plan", "Module", "Types"]) {
      await tab(name);
      await page.waitForSelector('#view[aria-busy="false"]');
      await isText("#view");
    }
    await run(`MATCH ?x {} RETURN { a: DATE("${markup}") }`);
    await isText("#error");
  });

  test("Tab visits every control and leaves the editor, and arrows move among tabs and nodes", async () => {
    const { page, editor, says } = await open();
    await page.waitForSelector(".node");
    await editor.focus();
    const stops = [];
    for (let i = 0; i < 10; i++) {
      await page.keyboard.press("Tab");
      stops.push(await page.evaluate(() => document.activeElement.id || document.activeElement.tagName));
    }
    expect(stops).toEqual([
      "INPUT",
      "INPUT",
      "run",
      "compare",
      "download",
      "splitter",
      "tab-Graph",
      "neighbours",
      "fit",
      "g",
    ]);
    await page.keyboard.press("ArrowRight");
    await page.keyboard.press("Enter");
    await says(/^Orchard Farm/, "#inspector");
    await page.getByRole("tab", { name: "Graph" }).press("ArrowLeft");
    expect(await page.getByRole("tab", { selected: true }).textContent()).toBe("Table");
  });

  test("it follows a dark system, and fits a narrow window", async () => {
    const { page, press, tab } = await open(server.url, { colorScheme: "dark", viewport: { width: 340, height: 700 } });
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    expect(await background()).toBe("rgb(20, 24, 29)");
    await press("Switch to the light theme");
    expect(await background()).toBe("rgb(255, 255, 255)");
    for (const name of ["Graph", "Table", "Module"]) {
      await tab(name);
      await page.waitForSelector('#view[aria-busy="false"]');
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
    }
  });

  test("it opens with the files that the command names, read as its options say", async () => {
    folder.write({ "owners.csv": "no,name\n7,Ada\n", "pets.csv": "name,owner\nRex,7\n" });
    const named = await startPlayground(
      folder.path,
      "pets.csv owners.csv --id owners=no --link pets.owner=owners".split(" "),
    );
    onTestFinished(named.stop);
    const { run, hasCells } = await open(named.url);
    await run("MATCH pets(?p) RETURN { owner: ?p.owner.name }");
    await hasCells(["Ada"]);
  });

  test("the written site works below any path of a static host, and from a folder", async () => {
    expect((await folder.eigenql("playground dogs.json -o host/some/path")).code).toBe(0);
    const { preview } = await import("vite");
    const host = await preview({
      root: folder.path,
      logLevel: "silent",
      build: { outDir: "host" },
      preview: { host: "127.0.0.1", port: 0 },
    });
    onTestFinished(() => host.close());
    await (await open(`${host.resolvedUrls.local[0]}some/path/`)).says(/Zoë/, "#view");
    await (await open(pathToFileURL(folder.at("host/some/path/index.html")).href)).says(/Saddle Hut/, "#view");
  });
});
