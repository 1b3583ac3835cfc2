// The build's step after tsc: bundles the playground into dist/playground, and writes the TextMate grammar.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { type BuildOptions, build } from "esbuild";
import { licencesOf } from "../files/licences.js";
import { textMateGrammar } from "../language/textmate.js";
import type { Manifest } from "./protocol.js";

const SOURCE = "src/playground";
const OUT = "dist/playground";

// Classic scripts, since browsers refuse modules on a page that is opened from a file.
const SHARED = { bundle: true, minify: true, metafile: true, format: "iife", target: "es2023" } satisfies BuildOptions;

const worker = await build({ ...SHARED, entryPoints: [`${SOURCE}/worker/main.ts`], write: false });
const page = await build({
  ...SHARED,
  entryPoints: [`${SOURCE}/page/main.ts`, `${SOURCE}/page/style.css`],
  outdir: OUT,
  define: { WORKER_SOURCE: JSON.stringify(worker.outputFiles[0].text) },
});
// A browser fetches the icon again whenever the fragment changes, so it goes into the page.
const icon = `data:image/svg+xml;base64,${readFileSync(`${SOURCE}/page/icon.svg`, "base64")}`;
writeFileSync(`${OUT}/index.html`, readFileSync(`${SOURCE}/page/index.html`, "utf8").replaceAll("icon.svg", icon));
const noFiles: Manifest = { names: [], flags: "" };
writeFileSync(`${OUT}/data.json`, JSON.stringify(noFiles));
const inputs = Object.keys({ ...worker.metafile.inputs, ...page.metafile.inputs }).filter(
  (path) => !path.startsWith("(disabled)"),
);
writeFileSync(`${OUT}/licenses.txt`, `eigenql\n\n${readFileSync("LICENSE", "utf8")}\n${licencesOf(inputs, ".")}`);

mkdirSync("dist/editors", { recursive: true });
writeFileSync("dist/editors/eigenql.tmLanguage.json", `${JSON.stringify(textMateGrammar(), undefined, 2)}\n`);
