import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, truncateSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { compile, Layer } from "eigenql";
import { writerFor } from "eigenql/formats";
import { loadFiles, openSnapshot, saveSnapshot } from "eigenql/node";
import { pack } from "eigenql/snapshot";
import { describe, expect, test } from "vitest";
import { DOGS, execute, folderWith, MAIN, NAME_ROWS, NAMES } from "./cli-support.js";

const many = (count) => Array.from({ length: count }, (_, i) => ({ "@id": `n${i}`, text: `${(i * 7919) % count}.` }));
const dogs = JSON.parse(DOGS);

describe("saveSnapshot", () => {
  test("writes the same bytes from a layer, an iterable and an async iterable", async () => {
    const folder = folderWith({});
    async function* slowly() {
      yield* [...dogs, dogs[0]];
    }
    for (const data of [Layer.from(dogs), new Set(dogs), slowly()]) {
      await saveSnapshot(folder.at("d.eqlb"), data);
      expect(Buffer.compare(readFileSync(folder.at("d.eqlb")), pack(Layer.from(dogs)))).toBe(0);
    }
    expect(readdirSync(folder.path)).toEqual(["d.eqlb"]);
  });

  test.each([
    [
      "duplicate_id",
      [
        { "@id": "a", n: 1 },
        { "@id": "a", n: 2 },
      ],
    ],
    ["missing_id", [{ n: 1 }]],
    ["invalid_value", [{ "@id": "a", n: NaN }]],
    ["invalid_argument", "text"],
  ])("refuses with %s, and leaves the old file", async (rule, data) => {
    const folder = folderWith({ "d.eqlb": "old" });
    await expect(saveSnapshot(folder.at("d.eqlb"), data)).rejects.toMatchObject({ rule });
    expect(folder.read("d.eqlb")).toBe("old");
  });

  test("leaves only the old file when it is stopped while writing", async () => {
    const folder = folderWith({ "d.eqlb": "old" });
    const stop = new AbortController();
    const options = { signal: stop.signal, onProgress: ({ bytes }) => bytes > 0 && stop.abort() };
    await expect(saveSnapshot(folder.at("d.eqlb"), dogs, options)).rejects.toMatchObject({ rule: "aborted" });
    expect([readdirSync(folder.path), folder.read("d.eqlb")]).toEqual([["d.eqlb"], "old"]);
  });

  test("keeps a link and the old file's permissions, and an open layer keeps the old contents", async () => {
    const folder = folderWith({});
    await saveSnapshot(folder.at("real.eqlb"), many(20_000));
    chmodSync(folder.at("real.eqlb"), 0o640);
    symlinkSync("real.eqlb", folder.at("link.eqlb"));
    const old = openSnapshot(folder.at("link.eqlb"));
    await saveSnapshot(folder.at("link.eqlb"), old.without(["n1"]));
    expect(lstatSync(folder.at("link.eqlb")).isSymbolicLink()).toBe(true);
    expect(statSync(folder.at("real.eqlb")).mode & 0o777).toBe(0o640);
    expect([[...old.resources()].length, openSnapshot(folder.at("real.eqlb")).size]).toEqual([20_000, 19_999]);
  });
});

describe("openSnapshot", () => {
  test("refuses to read after close, and notices a file that has shrunk", async () => {
    const path = folderWith({}).at("d.eqlb");
    await saveSnapshot(path, many(20_000));
    const [closed, open] = [openSnapshot(path), openSnapshot(path)];
    closed.close();
    closed.close();
    expect(() => closed.get("n1")).toThrow(/The snapshot is closed/);
    truncateSync(path, 100);
    expect(() => [...open.resources()]).toThrow(/invalid_snapshot/);
  });

  test("names the file that is missing, a folder or no snapshot", () => {
    const folder = folderWith({ "d.json": DOGS });
    expect(() => openSnapshot(folder.at("no.eqlb"))).toThrow(/no\.eqlb.*no such file/);
    expect(() => openSnapshot(folder.path)).toThrow(/it is a folder/);
    expect(() => openSnapshot(folder.at("d.json"))).toThrow(/d\.json: invalid_snapshot/);
  });
});

test.each([1, 20])("a snapshot on top of %i resources gives the layer that its JSON would", async (count) => {
  const lower = [
    { "@id": "own", text: "n3" },
    ...many(count)
      .map((resource) => ({ ...resource, text: "old" }))
      .reverse(),
  ];
  const upper = many(10).reverse();
  const folder = folderWith({ "lower.json": JSON.stringify(lower), "upper.eqlb": pack(Layer.from(upper)) });
  const layer = await loadFiles([folder.at("lower.json"), folder.at("upper.eqlb")]);
  const expected = Layer.from(lower).extend(upper);
  expect([layer.size, ...layer.resources()]).toEqual([expected.size, ...expected.resources()]);
  const query = compile("MATCH ?r { text: ?t } RETURN { r: ?r, t: ?t } ORDER BY ?r");
  const written = (each) => [...writerFor("jolt").write(query(each.without(["n2"])))].join("");
  expect(written(layer)).toBe(written(expected));
});

describe("eigenql pack", () => {
  const rowsOf = ({ stdout }) => JSON.parse(stdout).at(-1)["urn:eigenius:query:row_count"];

  test("packs files as layers, and commands take the snapshot as data or schema", async () => {
    const change = JSON.stringify({ ...dogs[0], age: 8 });
    const folder = folderWith({
      "dogs.json": DOGS,
      "change.jsonl": change,
      "cats.csv": "id,age\ntom,3\n",
      "q.eql": NAMES,
    });
    const files = ["dogs.json", "change.jsonl", "cats.csv"];
    expect(await folder.eigenql(`pack ${files.join(" ")} -o all.eqlb`)).toEqual({ code: 0, stdout: "", stderr: "" });
    const bytes = readFileSync(folder.at("all.eqlb"));
    expect(Buffer.compare(bytes, pack(await loadFiles(files.map((file) => folder.at(file)))))).toBe(0);
    expect(rowsOf(await folder.eigenql("run q.eql all.eqlb"))).toBe(NAME_ROWS.length);
    expect(rowsOf(await folder.eigenql("run q.eql -", { input: gzipSync(bytes) }))).toBe(NAME_ROWS.length);
    folder.write({ "typo.eql": "MATCH Dgo(?d) {}" });
    expect((await folder.eigenql("check typo.eql --schema all.eqlb")).stderr).toContain("Did you mean `Dog`?");
  });

  test("never replaces its data, nor reads its earlier output from a folder", async () => {
    const folder = folderWith({ "data/dogs.json": DOGS, "data/all.eqlb": pack(Layer.from(many(5))) });
    expect(await folder.eigenql("pack data/dogs.json -o data/dogs.json")).toMatchObject({ code: 1 });
    expect(await folder.eigenql("pack data -o data/all.eqlb")).toMatchObject({ code: 0 });
    expect([...openSnapshot(folder.at("data/all.eqlb")).resources()]).toEqual(dogs);
  });

  test("leaves only the old file when a write fails", async () => {
    const folder = folderWith({ "data.json": JSON.stringify(many(5000)), "out/d.eqlb": "old" });
    const script = 'ulimit -f 8; exec "$0" "$1" pack data.json -o out/d.eqlb';
    const { code, stderr } = await execute("sh", ["-c", script, process.execPath, MAIN], { cwd: folder.path });
    expect([code, stderr]).toEqual([1, expect.stringContaining("Cannot write this: file too large")]);
    expect([readdirSync(folder.at("out")), folder.read("out/d.eqlb")]).toEqual([["d.eqlb"], "old"]);
  });
});
