import { build } from "esbuild";
import { chromium } from "playwright-core";
import { expect, test } from "vitest";
import { ROOT } from "./cli-support.js";

/** The browser's path. `.ci/run` sets it. */
const executablePath = process.env.CHROMIUM;

const SPLITTERS = `import { words } from "./runtime/search/words.ts";
  import { wordSplitter } from "./src/interpret/words.ts";
  globalThis.splitters = [words, wordSplitter(() => {})];`;

/** Runs in the page. Gives the texts that either engine splits otherwise than the page's segmenter. */
function disagreements() {
  const segmenter = new Intl.Segmenter("en", { granularity: "word" });
  const classes = [..."aZ7'.,;:_@\" \n-é中"];
  const ascii = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));
  const triples = classes.flatMap((a) => classes.flatMap((b) => ascii.map((middle) => a + middle + b)));
  const texts = ["see example.com, v1.2", "哈".repeat(3001), "ภาษาไทยตากลม".repeat(300)];
  return texts.concat(triples).filter((text) => {
    const found = [...segmenter.segment(text)].filter(({ isWordLike }) => isWordLike);
    const expected = found.map(({ segment }) => segment.toLowerCase()).join("|");
    return globalThis.splitters.some((split) => split(text).join("|") !== expected);
  });
}

test.runIf(executablePath)("in Chromium, both engines split words as its segmenter does", async () => {
  const stdin = { contents: SPLITTERS, resolveDir: ROOT };
  const { outputFiles } = await build({ stdin, bundle: true, write: false });
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ content: outputFiles[0].text });
    expect(await page.evaluate(disagreements)).toEqual([]);
  } finally {
    await browser.close();
  }
});
