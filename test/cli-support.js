import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished, vi } from "vitest";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const MAIN = join(ROOT, "dist/src/cli/main.js");

const dog = (name, age) => ({ "@id": `urn:${name}`, "urn:eigenius:core:is_a": ["urn:t:Dog"], name, age });
export const DOGS = JSON.stringify([dog("Rex", 7), dog("Zoë", 2)], undefined, 2);
export const NAMES = "MATCH Dog(?d) { name: ?n }\nRETURN { name: ?n }\nORDER BY ?n\n";
export const NAME_ROWS = [{ name: "Rex" }, { name: "Zoë" }];

/** Waits for an assertion to pass, however busy the machine is. */
export const eventually = (assertion) => vi.waitFor(assertion, { timeout: 30_000, interval: 25 });

/** Starts a program. `output` grows as it prints, and `done` gives that with the exit code. */
export function start(command, args, { env, ...options } = {}) {
  const { NO_COLOR, FORCE_COLOR, NODE_ENV, ...inherited } = process.env;
  const child = spawn(command, args, { ...options, env: { ...inherited, TERM: "xterm", ...env } });
  const output = { stdout: "", stderr: "" };
  for (const name of Object.keys(output)) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  // A program may well end before it has read its input.
  child.stdin.on("error", () => {});
  return { child, output, done: once(child, "close").then(([code]) => ({ code, ...output })) };
}

export function execute(command, args, { input, ...options } = {}) {
  const { child, done } = start(command, args, options);
  child.stdin.end(input);
  return done;
}

/** A temporary folder outside the checkout. */
export class Folder {
  path = realpathSync(mkdtempSync(join(tmpdir(), "eigenql-")));

  at(name) {
    return join(this.path, name);
  }

  write(files) {
    for (const [name, contents] of Object.entries(files)) {
      mkdirSync(dirname(this.at(name)), { recursive: true });
      writeFileSync(this.at(name), contents);
    }
    return this;
  }

  read(name) {
    return readFileSync(this.at(name), "utf8");
  }

  /** Makes a package importable from the folder: by default this one. */
  link(name = "eigenql", target = ROOT) {
    mkdirSync(dirname(this.at(`node_modules/${name}`)), { recursive: true });
    symlinkSync(target, this.at(`node_modules/${name}`), "junction");
    return this;
  }

  node(args, options) {
    return execute(process.execPath, args, { cwd: this.path, ...options });
  }

  /** Runs the command line, with arguments as a list or separated by spaces. */
  eigenql(args, options) {
    return this.node([MAIN, ...(Array.isArray(args) ? args : args.split(" "))], options);
  }

  remove() {
    rmSync(this.path, { recursive: true, force: true });
  }
}

/** A folder that lasts for the current test. */
export function folderWith(files) {
  const folder = new Folder().write(files);
  onTestFinished(() => folder.remove());
  return folder;
}
