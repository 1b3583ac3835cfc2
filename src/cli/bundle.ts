// A step of `npm run build`, after tsc: joins the short-lived commands into the one script that main.ts runs.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, type Plugin } from "esbuild";
import { licencesOf } from "../files/licences.js";

const COMMANDS = ["run", "compile", "check", "explain", "describe", "pack"];

/** The libraries that a small run needs. The others stay outside, and are required when their importer first runs. */
const LIBRARIES =
  /^(@jridgewell\/sourcemap-codec|@noble\/hashes|@toon-format\/toon|acorn|arcsecond|astring|cborg|commander|string-width)(\/|$)/;

/** Stand-ins for modules that are slow to start and seldom used, which load the real one at the first need. */
const DEFERRED: Record<string, string> = {
  "string-width": `export default (text, options) =>
    /^[ -~]*$/.test(text) ? text.length : require("string-width").default(text, options);`,
  "node:child_process": `module.exports = {
    spawn: (...args) => require("node:child_process").spawn(...args),
  };`,
};

const DIST = fileURLToPath(new URL("../..", import.meta.url));
const MAIN = join(DIST, "src/cli/main.js");

function canRequire(specifier: string): boolean {
  try {
    return Boolean(createRequire(import.meta.url).resolve(specifier));
  } catch {
    return false;
  }
}

const select: Plugin = {
  name: "select",
  setup(bundler) {
    bundler.onResolve({ filter: /^[^./]/ }, ({ path, importer, namespace, kind }) => {
      if (kind === "entry-point" || namespace === "deferred") return undefined;
      const isOurs = importer.startsWith(DIST);
      if (Object.hasOwn(DEFERRED, path) && !(isOurs && isBuiltin(path))) return { path, namespace: "deferred" };
      return isOurs && !LIBRARIES.test(path) && canRequire(path) ? { path, external: true } : undefined;
    });
    bundler.onResolve({ filter: /^\.\// }, ({ path, importer }) => {
      const isOtherCommand = basename(importer) === "commands.js" && !COMMANDS.includes(basename(path, ".js"));
      return isOtherCommand ? { path, external: true } : undefined;
    });
    bundler.onLoad({ filter: /./, namespace: "deferred" }, ({ path }) => ({
      contents: DEFERRED[path],
      resolveDir: DIST,
    }));
  },
};

/** ASCII needs no decoding, and V8 holds it in one byte a character. */
const toAscii = (code: string): string =>
  code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

const { outputFiles, metafile } = await build({
  absWorkingDir: DIST,
  entryPoints: ["src/cli/program.js"],
  bundle: true,
  platform: "node",
  format: "cjs",
  // Reading the script is a tenth of a short run. Names are kept for stack traces.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  legalComments: "none",
  mainFields: ["module", "main"],
  // A script has neither `import()` nor `import.meta`, so main.ts passes in its own `require` and URL.
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "mainUrl" },
  banner: { js: '(function (require, mainUrl) { "use strict"; const module = {};' },
  footer: { js: "return module.exports; })" },
  plugins: [select],
  metafile: true,
  write: false,
});

const code = toAscii(outputFiles[0].text);
const id = createHash("sha256").update(code).digest("hex").slice(0, 16);
rmSync(join(DIST, "cache"), { recursive: true, force: true });
mkdirSync(join(DIST, "bundle"), { recursive: true });
writeFileSync(join(DIST, "bundle/cli.js"), code);
writeFileSync(join(DIST, "bundle/LICENSES.txt"), licencesOf(Object.keys(metafile.inputs), DIST));

const main = readFileSync(MAIN, "utf8");
const slot = /(?<=^const BUNDLE = ).*(?=;$)/m;
if (!slot.test(main)) throw new Error(`${MAIN} does not declare BUNDLE.`);
writeFileSync(MAIN, main.replace(slot, JSON.stringify({ id, commands: COMMANDS })));
