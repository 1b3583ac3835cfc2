import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseCbor } from "eigenql/formats";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { checkGraph, IS_A } from "./support.js";

const ROOT = join(import.meta.dirname, "../..");

/** Runs a copy of the example for the tests around it, and returns a function that sends it a request. */
function serve({ staff, env } = {}) {
  let folder, server, origin;
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "eigenql-http-"));
    cpSync(join(ROOT, "examples/http"), folder, { recursive: true });
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(ROOT, join(folder, "node_modules/eigenql"), "junction");
    writeFileSync(join(folder, "package.json"), '{"type":"module"}');
    if (staff) writeFileSync(join(folder, "staff.jsonl"), JSON.stringify(staff));
    execFileSync(process.execPath, [join(ROOT, "dist/src/cli/main.js"), "compile", folder], { stdio: "pipe" });
    server = spawn(process.execPath, [join(folder, "server.js")], {
      env: { ...process.env, PORT: "0", ...env },
      stdio: ["ignore", "pipe", "inherit"],
    });
    const greeting = String(await Promise.race([once(server.stdout, "data"), once(server, "exit")]));
    expect(greeting).toMatch(/^Listening on /);
    [origin] = greeting.match(/http:\S+/);
  });
  afterAll(() => {
    server?.kill();
    rmSync(folder, { recursive: true });
  });
  return (path, accept = "*/*") => fetch(origin + path, { headers: { accept } });
}

describe("the HTTP example", () => {
  const get = serve();

  test("answers in Neo4j's format, with parameters from the request", async () => {
    const response = await get("/people?hours=35");
    expect([response.headers.get("content-type"), response.headers.get("vary")]).toEqual([
      "application/json",
      "accept",
    ]);
    expect((await response.json()).results[0].data).toEqual([{ row: ["Ada", 40], meta: [null, null] }]);
  });

  test("answers in the format that is asked for", async () => {
    const csv = await get("/people?hours=30", "text/html, text/csv;q=0.5");
    expect(csv.headers.get("content-type")).toBe("text/csv;charset=utf-8");
    expect(await csv.text()).toBe("name,hours\r\nAda,40\r\nBo,32.5\r\n");
    expect(parseCbor(await (await get("/people?hours=30", "application/cbor")).arrayBuffer()).size).toBe(4);
    const paths = checkGraph(await (await get("/bosses?name=Cy&view=paths&pageSize=1")).json());
    expect([paths.edges.length, paths.pagination]).toEqual([2, { has_more: true, total_rows: 2 }]);
  });

  test.each([
    [400, /missing_parameter/, "/people"],
    [400, /invalid_parameter/, "/people?hours=1e999"],
    [400, /`view` must be/, "/people?hours=1&view=all"],
    [400, /return a subject variable/, "/people?hours=1", "text/toon"],
    [404, /No such query/, "/constructor"],
    [404, /No such query/, "//"],
    [406, /Accept/, "/people?hours=1", "text/html"],
  ])("answers %i, %s, to %s", async (status, message, path, accept) => {
    const response = await get(path, accept);
    expect([response.status, await response.text()]).toEqual([status, expect.stringMatching(message)]);
  });
});

const CROWD = Array.from({ length: 100_000 }, (_, n) => ({
  "@id": `urn:p${n}`,
  [IS_A]: "urn:org:Person",
  name: `Person ${n}`.padEnd(100, "."),
  hours: n,
}));

describe("the HTTP example, on much data", () => {
  const get = serve({ staff: CROWD, env: { TIMEOUT_MS: "60000" } });

  test("outlives a client that hangs up", async () => {
    await (await get("/people?hours=0")).body.cancel();
    expect(await (await get("/people?hours=99999", "text/csv")).text()).toContain("Person 99999");
  });
});

describe("the HTTP example, with no time", () => {
  const get = serve({ staff: CROWD, env: { TIMEOUT_MS: "0" } });

  test("stops the query", async () => {
    const response = await get("/people?hours=0");
    expect([response.status, await response.text()]).toEqual([503, expect.stringMatching(/timeoutMs/)]);
  });
});
