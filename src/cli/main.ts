#!/usr/bin/env node
// Node takes far longer to load the command's modules than to answer a small query. So the build joins them into one
// script (see bundle.ts), which runs from V8's cached bytecode. This file has no imports, as each one slows the start.
import type * as program from "./program.js";

const fs = process.getBuiltinModule("node:fs");
const { createRequire } = process.getBuiltinModule("node:module");
const { fileURLToPath } = process.getBuiltinModule("node:url");
const { Script } = process.getBuiltinModule("node:vm");

/** Filled in by bundle.ts. After `tsc` alone it is empty, so an outdated bundle is never run. */
const BUNDLE: { id?: string; commands?: string[] } = {};

/** The user's modules import eigenql for themselves, and must get the same classes as the command has. */
const mayImportCode = (arg: string): boolean => /^--host|\.m?js$/i.test(arg);

const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

/** The cache only saves time, so a file system that refuses it is no fault. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function writeCache(path: string, bytecode: Buffer): void {
  const temporary = `${path}.${process.pid}`;
  try {
    fs.writeFileSync(temporary, bytecode, { flush: true });
    fs.renameSync(temporary, path);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

function loadBundle(cacheName: string): typeof program {
  const filename = pathOf("../../bundle/cli.js");
  const folder = pathOf("../../cache/");
  const cache = `${folder}${cacheName}-${BUNDLE.id}-${process.version}-${process.arch}`;
  const isCaching = !process.env.NODE_DISABLE_COMPILE_CACHE;
  const cachedData = isCaching ? attempt(() => fs.readFileSync(cache)) : undefined;
  const script = new Script(fs.readFileSync(filename, "latin1"), { filename, cachedData });
  // V8 compiles a function when it is first called, so the cache is taken after a command that did its work.
  if (isCaching && (!cachedData || script.cachedDataRejected)) {
    process.once("exit", (code) =>
      attempt(() => {
        if (code !== 0) return;
        fs.mkdirSync(folder, { recursive: true });
        fs.accessSync(folder, fs.constants.W_OK);
        writeCache(cache, script.createCachedData());
      }),
    );
  }
  return script.runInThisContext()(createRequire(filename), import.meta.url);
}

const args = process.argv.slice(2);
const isBundled = BUNDLE.commands?.includes(args[0]) && !args.some(mayImportCode);
// Help calls few of a command's functions, so it would leave a poor cache.
const cacheName = args.includes("--help") || args.includes("-h") ? "help" : args[0];
const { main } = isBundled ? loadBundle(cacheName) : await import("./program.js");
await main(args);
