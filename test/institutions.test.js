import { readFileSync } from "node:fs";
import { compile, interpret, Layer } from "eigenql";
import { describe, expect, test } from "vitest";

const { layers } = JSON.parse(readFileSync(new URL("cases/institutions.json", import.meta.url), "utf8"));
const layer = Layer.from(layers.ship);
const WEIGHT = "urn:t:weight";
const QUOTES = `DEFINE Weight(?w) FROM MATCH ?p { weight: ?w } WHERE ?w <> $not
  MATCH Weight(?w) FIBER "urn:t:shipping":quote { weight: ?w } AS ?v MATCH Weight(?w)
  RETURN { w: ?w, price: ?v.price } ORDER BY ?w`;
const ALL = [-1, 3, 12].map((w) => ({ w, price: 2 * w }));

const shipping = (query) => ({ institutions: { "urn:t:shipping": { query } } });
const quote = (input) => ({ "urn:t:price": 2 * input[WEIGHT] });
const ticks = async (count) => {
  for (let i = 0; i < count; i++) await new Promise(setImmediate);
};

describe.each([
  ["compiled", compile],
  ["interpreted", interpret],
])("%s", (_, make) => {
  const query = make(QUOTES);

  test("a response whose getter throws is the institution's failure", () => {
    const host = shipping(() => Object.defineProperty({}, "price", { enumerable: true, get: () => JSON.parse("") }));
    expect(() => query(layer, { not: 0 }, host)).toThrow("institution_failed");
  });

  test.each([1, 2, 50])(
    "with a concurrency of %d, so many calls are open and the result is the same",
    async (concurrency) => {
      let open = 0;
      let most = 0;
      const host = shipping(async (_handler, input) => {
        most = Math.max(most, ++open);
        await ticks(15 - input[WEIGHT]);
        open--;
        return quote(input);
      });
      expect((await query.async(layer, { not: 0 }, { ...host, concurrency })).rows).toEqual(ALL);
      expect(most).toBe(Math.min(concurrency, 3));
    },
  );

  test.each([1, 3])("with a concurrency of %d, the first binding's failure is the cause", async (concurrency) => {
    const host = shipping(async (_handler, input) => {
      await ticks(15 - input[WEIGHT]);
      throw input[WEIGHT];
    });
    await expect(query.async(layer, { not: 0 }, { ...host, concurrency })).rejects.toMatchObject({
      rule: "institution_failed",
      cause: -1,
    });
  });

  test("a promise needs query.async", () => {
    const host = shipping(() => Promise.reject(new Error("unheard")));
    expect(() => query(layer, { not: 0 }, host)).toThrow("async_required");
  });

  test("a signal or a time limit stops the wait for a call that never returns", async () => {
    const controller = new AbortController();
    const host = shipping((_handler, _input, { signal }) => {
      if (signal) setImmediate(() => controller.abort("enough"));
      return new Promise(() => {});
    });
    await expect(query.async(layer, { not: 0 }, { ...host, signal: controller.signal })).rejects.toMatchObject({
      rule: "aborted",
      cause: "enough",
    });
    await expect(query.async(layer, { not: 0 }, { ...host, timeoutMs: 30 })).rejects.toThrow("timeoutMs");
  });

  test("two runs interleave", async () => {
    const host = shipping((_handler, input) => ticks(1).then(() => quote(input)));
    const results = await Promise.all([3, 12].map((not) => query.async(layer, { not }, host)));
    expect(results.map(({ rows }) => rows)).toEqual([ALL.toSpliced(1, 1), ALL.toSpliced(2, 1)]);
  });

  test("a handler can run the same query", () => {
    const inner = shipping((_handler, input) => quote(input));
    const host = shipping((_handler, input, context) => {
      expect(query(context.layer, { not: input[WEIGHT] }, inner).rowCount).toBe(2);
      return quote(input);
    });
    expect(query(layer, { not: 0 }, host).rows).toEqual(ALL);
  });

  test("a run leaves nothing in the layer, whatever the handler does to its input", () => {
    const before = [...layer.resources()];
    const host = shipping((_handler, input) => {
      input["urn:t:parcel"][WEIGHT] = 99;
      return {};
    });
    const into = make('FIBER "urn:t:shipping":accept { parcel: "urn:t:p1" } AS ?v INTO "urn:t:p2"');
    expect(into(layer, {}, host).commits).toHaveLength(1);
    expect([...layer.resources()]).toEqual(before);
    expect(make("MATCH Parcel(?p) { weight: ?w } RETURN { sum: SUM(?w) }")(layer).rows).toEqual([{ sum: 14 }]);
  });
});

test("a result that is counted before it is built asks for each response once", () => {
  const crowd = layer.extend(Array.from({ length: 130 }, (_, i) => ({ "@id": `n${i}`, at: i })));
  const columns = Array.from({ length: 300 }, (_, i) => `c${i}: ?a`);
  const query = compile(
    `${QUOTES.split("RETURN")[0]}, ?a { at: ?i }, ?b { at: ?j } RETURN { price: ?v.price, ${columns} }`,
  );
  const asked = [];
  const host = shipping((_handler, input) => asked.push(input[WEIGHT]) && quote(input));
  const { rows } = query(crowd, { not: 0 }, host);
  expect(asked).toEqual([-1, 3, 12]);
  expect(rows.map(({ price }) => price)).toEqual(ALL.flatMap(({ price }) => Array(130 ** 2).fill(price)));
});
