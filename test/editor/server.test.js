import { readdirSync } from "node:fs";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import { afterAll, beforeAll, expect, test } from "vitest";
import { DOGS, Folder, folderWith } from "../cli-support.js";
import { startPlayground } from "./support.js";

let folder;
let server;

beforeAll(async () => {
  folder = new Folder().write({ "in/dogs.json": DOGS, "in/other.json": "not named", "page.html": "<p>" });
  server = await startPlayground(folder.path, ["in/dogs.json", "page.html"]);
});

afterAll(async () => {
  await server.stop();
  folder.remove();
});

/** Unlike `fetch`, this sends the path and the Host header as they are. */
const get = (path, options = {}) =>
  new Promise((resolve, reject) => {
    const answered = async (response) =>
      resolve({ status: response.statusCode, headers: response.headers, body: await text(response) });
    request(server.url, { path, ...options }, answered)
      .on("error", reject)
      .end();
  });

test("it gives out the page, and the named files as they are now", async () => {
  expect(await get("/?x")).toMatchObject({ status: 200, body: expect.stringContaining("<title>eigenql playground") });
  expect(JSON.parse((await get("/data.json")).body).names).toEqual(["dogs.json", "page.html"]);
  expect((await get("/data/0")).body).toBe(DOGS);
  folder.write({ "page.html": "<p>new" });
  expect(await get("/data/1")).toMatchObject({
    body: "<p>new",
    headers: { "content-type": "application/octet-stream", "x-content-type-options": "nosniff" },
  });
});

test.each([
  "/in/other.json",
  "/in/dogs.json",
  "/data/2",
  "/data/",
  "/data/../../package.json",
  "/%2e%2e/src/index.js",
  "/%",
  "/__proto__",
])("there is nothing at %s", async (path) => expect((await get(path)).status).toBe(404));

test.each([
  ["localhost:8080", 200],
  ["other.test", 403],
  ["localhost.other.test", 403],
  ["127.0.0.1.other.test:80", 403],
])("the Host header %s gets %i", async (host, status) => {
  const response = await get("/data/0", { headers: { host } });
  expect([response.status, response.body === DOGS]).toEqual([status, status === 200]);
});

test("it takes no uploads", async () => expect((await get("/data/0", { method: "PUT" })).status).toBe(405));

test("wrong arguments are refused with the cause", async () => {
  const refusal = (code, cause) => ({ code, stdout: "", stderr: expect.stringMatching(cause) });
  expect(await folder.eigenql("playground nope.csv")).toEqual(refusal(1, /nope\.csv.*no such file/));
  expect(await folder.eigenql("playground --id no")).toEqual(refusal(2, /CLASS=COLUMN/));
  expect(await folder.eigenql("playground -")).toEqual(refusal(2, /standard input/));
  expect(await folder.eigenql(`playground --port ${new URL(server.url).port}`)).toEqual(refusal(1, /already in use/));
});

test("--out-dir writes the same files, and replaces none", async () => {
  const out = folderWith({ "dogs.json": DOGS });
  expect((await out.eigenql("playground dogs.json -o site")).code).toBe(0);
  expect(out.read("site/data/0")).toBe(DOGS);
  expect(out.read("site/main.js")).toBe((await get("/main.js")).body);
  expect(out.read("site/licenses.txt")).toMatch(/@codemirror\/view \S+ \(MIT\)\s+MIT License/);
  expect(await out.eigenql("playground -o .")).toMatchObject({ code: 1, stderr: expect.stringContaining("not empty") });
  expect(readdirSync(out.path).sort()).toEqual(["dogs.json", "site"]);
});
