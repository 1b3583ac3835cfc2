import { Layer } from "eigenql/runtime";
import { describe, expect, test } from "vitest";

const fault = (rule, message) =>
  expect.objectContaining({ name: "EigenQLError", phase: "load", rule, message: expect.stringMatching(message) });

describe("Layer.from", () => {
  test("takes any iterable, and an equal resource twice", () => {
    function* resources() {
      yield { "@id": "a", p: { x: 1, y: 2 }, gone: undefined };
      yield { "@id": "a", p: { y: 2, x: 1 }, gone: null };
    }
    expect([...Layer.from(resources()).resources()]).toStrictEqual([{ "@id": "a", p: { x: 1, y: 2 } }]);
  });

  const cyclic = { "@id": "a" };
  cyclic.self = cyclic;

  test.each([
    ["missing_id", /^dogs: .*Resource 2 has no "@id"/, { name: "Rex" }],
    ["duplicate_id", /Resource 2 .*"first"/, { "@id": "first", p: 1 }],
    ["invalid_value", /Resource 2 is a string/, "Rex"],
    ["invalid_value", /NaN at \["p"\]\[1\]/, { "@id": "a", p: [0, Number.NaN] }],
    ["invalid_value", /a Date at \["born"\]/, { "@id": "a", born: new Date(0) }],
    ["invalid_value", /a BigInt/, { "@id": "a", p: 1n }],
    ["invalid_value", /a Map/, { "@id": "a", p: new Map() }],
    ["invalid_value", /undefined at \["p"\]\[0\]/, { "@id": "a", p: [undefined] }],
    ["limit_exceeded", /deeper than the limit of 256/, cyclic],
  ])("refuses with %s: %s", (rule, message, resource) => {
    expect(() => Layer.from([{ "@id": "first" }, resource], { name: "dogs" })).toThrow(fault(rule, message));
  });
});

test("an argument of the wrong kind names the right call", async () => {
  expect(() => Layer.from("[]")).toThrow(fault("invalid_argument", /Layer\.parse/));
  expect(() => Layer.parse([{ "@id": "a" }])).toThrow(fault("invalid_argument", /Layer\.from/));
  expect(() => Layer.from([], { parent: {} })).toThrow(fault("invalid_argument", /parent/));
  await expect(Layer.read("dogs.json")).rejects.toThrow(fault("invalid_argument", /stream/));
});

test("nothing that the caller holds is part of a layer", () => {
  const input = [{ "@id": "a", tags: [{ n: 1 }] }];
  const layer = Layer.from(input);
  input[0].tags[0].n = 2;
  input.push({ "@id": "b" });
  layer.get("a").tags[0].n = 3;
  for (const resource of layer.resources()) resource.tags.push(4);
  expect([...layer.resources()]).toEqual([{ "@id": "a", tags: [{ n: 1 }] }]);
});

describe("Layer.read", () => {
  test("lets a stream reuse its buffer", async () => {
    function* throughOneBuffer(bytes) {
      const buffer = Buffer.alloc(1);
      for (const byte of bytes) yield buffer.fill(byte);
    }
    expect((await Layer.read(throughOneBuffer(Buffer.from('{"@id":"🐕"}')))).get("🐕")).toEqual({ "@id": "🐕" });
  });

  test("reads a stream that has only getReader, and cancels it at a fault", async () => {
    const asInSafari = (stream) => ({ getReader: () => stream.getReader() });
    const whole = new Blob(['{"@id":"a"}\n{"@id":"b"}']).stream();
    expect((await Layer.read(asInSafari(whole))).size).toBe(2);
    let cancelled = false;
    const endless = new ReadableStream({ pull: (to) => to.enqueue("{}\n"), cancel: () => (cancelled = true) });
    await expect(Layer.read(asInSafari(endless))).rejects.toThrow(fault("missing_id", /Resource 1/));
    const broken = new ReadableStream({ pull: (to) => to.error(new Error("offline")) });
    await expect(Layer.read(asInSafari(broken))).rejects.toThrow("offline");
    expect([cancelled, whole.locked, endless.locked, broken.locked]).toEqual([true, false, false, false]);
  });

  test("closes the stream at the first fault", async () => {
    let closed = false;
    async function* endless() {
      try {
        for (;;) yield '{"name":"Rex"}\n';
      } finally {
        closed = true;
      }
    }
    await expect(Layer.read(endless())).rejects.toThrow(fault("missing_id", /Resource 1/));
    expect(closed).toBe(true);
  });
});

describe("a chain", () => {
  test("replaces resources whole, in their place, and leaves the parent as it was", async () => {
    const base = Layer.from([{ "@id": "a", old: 1 }, { "@id": "b" }]);
    const middle = Layer.parse('{"@id":"c"} {"@id":"a","new":2}', { parent: base });
    const top = await Layer.read(['{"@id":"c","new":3}'], { parent: middle });
    expect([...top.resources()]).toEqual([{ "@id": "a", new: 2 }, { "@id": "b" }, { "@id": "c", new: 3 }]);
    expect([base.size, middle.size, top.size]).toEqual([2, 3, 3]);
    expect([base.get("a"), base.get("c")]).toEqual([{ "@id": "a", old: 1 }, undefined]);
  });

  test("can be 50,000 layers long", () => {
    let layer = Layer.from([]);
    for (let i = 0; i < 50_000; i++) layer = layer.extend([{ "@id": `r${i % 100}`, i }]);
    expect([layer.size, layer.get("r0").i]).toEqual([100, 49_900]);
  });
});
