import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (entry, path) => ({
  find: new RegExp(`^${entry}$`),
  replacement: fileURLToPath(new URL(path, import.meta.url)),
});

export default defineConfig({
  resolve: {
    // Tests, and the modules that they emit, import the package by name and get its source.
    alias: [
      source("eigenql", "src/index.ts"),
      source("eigenql/runtime", "runtime/index.ts"),
      source("eigenql/abi/1", "runtime/abi-1.ts"),
      source("eigenql/abi/2", "runtime/abi-2.ts"),
      source("eigenql/clickhouse", "src/clickhouse/index.ts"),
      source("eigenql/formats", "runtime/formats/index.ts"),
      source("eigenql/node", "src/node/index.ts"),
      source("eigenql/snapshot", "runtime/snapshot/index.ts"),
      source("eigenql/testing", "src/testing/index.ts"),
    ],
  },
  test: {
    include: ["test/**/*.test.js", "props/**/*.test.js"],
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
