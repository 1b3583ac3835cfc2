// Each bundler behind one interface: it bundles main.js to out/main.mjs, and tells `log` its errors and warnings.
import * as esbuild from "esbuild";
import * as rollup from "rollup";
import * as vite from "vite";
import webpack from "webpack";
import forEsbuild from "../dist/src/plugin/esbuild.js";
import forRollup from "../dist/src/plugin/rollup.js";
import forVite from "../dist/src/plugin/vite.js";
import forWebpack from "../dist/src/plugin/webpack.js";

const external = ["eigenql/runtime", "eigenql/abi/2"];
const placeOf = (loc) => loc && `${loc.file}:${loc.line}:${loc.column}`;

function followRollup(watcher, log) {
  watcher.on("event", (event) => {
    event.result?.close();
    if (event.code !== "ERROR") return;
    for (const { message, loc } of event.error.errors ?? [event.error]) log("error", message, placeOf(loc));
  });
  return () => watcher.close();
}

const rollupOptions = (folder, log) => ({
  input: folder.at("main.js"),
  external,
  output: { dir: folder.at("out"), entryFileNames: "main.mjs" },
  onwarn: ({ message, loc }) => log("warning", message, placeOf(loc)),
});

/** Each starts watching, and gives a function that stops it. */
export const BUNDLERS = {
  async rollup(folder, options, log) {
    const { output, ...input } = rollupOptions(folder, log);
    const watcher = rollup.watch({ ...input, output: { ...output, sourcemap: true }, plugins: [forRollup(options)] });
    return followRollup(watcher, log);
  },

  async vite(folder, options, log) {
    const watcher = await vite.build({
      root: folder.path,
      logLevel: "silent",
      plugins: [forVite(options)],
      build: { watch: {}, sourcemap: true, outDir: "out", rolldownOptions: rollupOptions(folder, log) },
    });
    return followRollup(watcher, log);
  },

  async esbuild(folder, options, log) {
    const listen = (build) =>
      build.onEnd(({ errors, warnings }) => {
        for (const { text, location } of errors) log("error", text, placeOf(location));
        for (const { text, location } of warnings) log("warning", text, placeOf(location));
      });
    const context = await esbuild.context({
      entryPoints: [folder.at("main.js")],
      outfile: folder.at("out/main.mjs"),
      bundle: true,
      format: "esm",
      sourcemap: true,
      external,
      logLevel: "silent",
      plugins: [forEsbuild(options), { name: "listen", setup: listen }],
    });
    await context.watch();
    return () => context.dispose();
  },

  async webpack(folder, options, log) {
    const config = {
      mode: "development",
      context: folder.path,
      entry: "./main.js",
      devtool: "source-map",
      externals: external,
      experiments: { outputModule: true },
      output: { path: folder.at("out"), filename: "main.mjs", module: true },
      plugins: [forWebpack(options)],
    };
    const watching = webpack(config).watch({}, (error, stats) => {
      if (error) throw error;
      for (const { message } of stats.compilation.errors) log("error", message);
      for (const { message } of stats.compilation.warnings) log("warning", message);
    });
    return () => new Promise((done) => watching.close(done));
  },
};
