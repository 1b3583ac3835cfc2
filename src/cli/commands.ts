import type { Command } from "commander";

interface Entry {
  readonly name: string;
  readonly description: string;
  /** Called only when the command is named. `define` declares its arguments, options and action. */
  readonly load: () => Promise<{ define(command: Command): void }>;
}

/** The commands, in the order of `eigenql --help`. */
export const COMMANDS: readonly Entry[] = [
  {
    name: "run",
    description: "run a query and print its result",
    load: () => import("./run.js"),
  },
  {
    name: "compile",
    description: "write NAME.eql.js, NAME.eql.d.ts and a source map for each query",
    load: () => import("./compile.js"),
  },
  {
    name: "check",
    description: "report the errors and warnings of queries",
    load: () => import("./check.js"),
  },
  {
    name: "explain",
    description: "print a query's plan",
    load: () => import("./explain.js"),
  },
  {
    name: "describe",
    description: "print the classes, properties and links of data",
    load: () => import("./describe.js"),
  },
  {
    name: "pack",
    description: "write data as a snapshot, which opens without parsing",
    load: () => import("./pack.js"),
  },
  {
    name: "push",
    description: "load data into ClickHouse, for run --on",
    load: () => import("./push.js"),
  },
  {
    name: "drop",
    description: "remove a layer from ClickHouse",
    load: () => import("./drop.js"),
  },
  {
    name: "verify",
    description: "compare a query's compiled and interpreted answers",
    load: () => import("./verify.js"),
  },
  {
    name: "playground",
    description: "write and run queries in a browser",
    load: () => import("./playground.js"),
  },
  {
    name: "lsp",
    description: "serve an editor over the Language Server Protocol",
    load: () => import("./lsp.js"),
  },
];
