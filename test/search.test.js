import { compile } from "eigenql";
import { Layer } from "eigenql/runtime";
import { describe, expect, test } from "vitest";

const CORE = "urn:eigenius:core:";
const MODEL = "urn:t:model";

const index = (kind, settings) => ({
  "@id": `urn:t:${kind}`,
  [`${CORE}is_a`]: [CORE + kind],
  [`${CORE}target_property`]: "urn:t:text",
  ...Object.fromEntries(Object.entries(settings).map(([key, value]) => [CORE + key, value])),
});
const documents = (texts) =>
  texts.map((text, i) => ({ "@id": `urn:t:${String(i).padStart(4, "0")}`, "urn:t:text": text }));

const search = compile("MATCH ?d { text: ?t }\nWHERE ?t ~ $text RETURN { t: ?t } TOP $n");
const texts = (result) => result.rows.map(({ t }) => t);
const thrown = (work) => {
  try {
    work();
  } catch (error) {
    return error;
  }
};

describe("text", () => {
  const layerOf = (all, settings = {}) => Layer.from([index("TextIndex", settings), ...documents(all)]);
  const find = (layer, text, options) => texts(search(layer, { text, n: 10 }, options));

  test("finds other forms of a word only if the analyzer stems", () => {
    const all = ["She RUNS home", "running", "a runway"];
    expect(find(layerOf(all), "run")).toEqual(["running", "She RUNS home"]);
    expect(find(layerOf(all, { text_analyzer: "en-no-stem" }), "Runs")).toEqual(["She RUNS home"]);
  });

  test("takes the names of JavaScript's own properties as words", () => {
    const layer = layerOf(["constructor", "__proto__"]);
    expect(["constructor", "__proto__", "valueOf"].map((text) => find(layer, text))).toEqual([
      ["constructor"],
      ["__proto__"],
      [],
    ]);
  });

  test("gives a child layer an index of its own", () => {
    const parent = layerOf(["old oak", "old elm"]);
    expect(find(parent, "old")).toEqual(["old oak", "old elm"]);
    expect(find(parent.extend(documents(["young oak"])), "old")).toEqual(["old elm"]);
    expect(find(parent, "young")).toEqual([]);
  });

  test("is right after a run that was stopped while it built the index", () => {
    const layer = layerOf(Array.from({ length: 3000 }, (_, i) => `leaf number ${i}`));
    let looks = 0;
    const signal = {
      get aborted() {
        return ++looks > 5;
      },
    };
    expect(thrown(() => find(layer, "leaf", { signal, timeoutMs: 1e9 })).rule).toBe("aborted");
    for (const i of [0, 1500, 2999]) expect(find(layer, `leaf ${i}`)).toEqual([`leaf number ${i}`]);
  });
});

describe("vectors", () => {
  const COUNT = 300;
  const numbers = Array.from({ length: COUNT }, (_, i) => String(i));
  const layerOf = (all, distance = "l2", model = MODEL) =>
    Layer.from([
      index("VectorIndex", { vec_model: model, vec_dim: 2, vec_distance: `${CORE}distances:${distance}` }),
      ...documents(all),
    ]);
  const embed = (batch) => batch.map((text) => [Number(text), 0]);
  const params = { text: "250.25", n: 3 };
  const NEAREST = ["250", "251", "249"];
  const using = (embedder, more) => ({ embedders: { [MODEL]: embedder }, ...more });

  /** An embedder that lists the documents it was asked for. `answer` also gets the number of the batch. */
  function watched(answer = embed) {
    const seen = [];
    let batches = 0;
    const embedder = (batch) => {
      if (batch[0] === params.text) return embed(batch);
      seen.push(...batch);
      return answer(batch, batches++);
    };
    return { embedder, seen };
  }

  test("embeds the documents once for each layer and embedder, whatever the query", () => {
    const layer = layerOf(numbers);
    const first = watched();
    const second = watched((batch) => embed(batch).reverse());
    expect(texts(search(layer, params, using(first.embedder)))).toEqual(NEAREST);
    compile("MATCH ?d { text: ?t } WHERE ?t ~ $text")(layer, params, using(first.embedder));
    expect(texts(search(layer, params, using(second.embedder)))).not.toEqual(NEAREST);
    expect([first.seen, second.seen]).toEqual([numbers, numbers]);
  });

  test.each([1, 4])("shares the batches among runs that overlap, at concurrency %i", async (concurrency) => {
    const layer = layerOf(numbers);
    const { embedder, seen } = watched((batch) => new Promise((resolve) => setImmediate(resolve, embed(batch))));
    const results = await Promise.all(
      [1, 2, 3].map(() => search.async(layer, params, using(embedder, { concurrency }))),
    );
    expect(results.map(texts)).toEqual([NEAREST, NEAREST, NEAREST]);
    expect(seen).toEqual(numbers);
  });

  test.each([
    ["rejects", () => Promise.reject(new Error("busy"))],
    ["is malformed", (batch) => embed(batch).with(-1, [1, Number.NaN])],
  ])("asks again for only the batch that %s", async (_, fail) => {
    const layer = layerOf(numbers);
    let failed;
    const { embedder, seen } = watched((batch, number) => {
      if (number !== 2) return embed(batch);
      failed = batch;
      return fail(batch);
    });
    await expect(search.async(layer, params, using(embedder))).rejects.toMatchObject({ rule: "embedder_failed" });
    expect(texts(await search.async(layer, params, using(embedder)))).toEqual(NEAREST);
    expect(seen.toSorted()).toEqual([...numbers, ...failed].sort());
  });

  test("does not wait for a batch that an aborted run left open", async () => {
    const layer = layerOf(numbers);
    const controller = new AbortController();
    const { embedder } = watched((batch, number) =>
      number === 1 ? new Promise(() => controller.abort()) : embed(batch),
    );
    const { signal } = controller;
    await expect(search.async(layer, params, using(embedder, { signal }))).rejects.toMatchObject({ rule: "aborted" });
    expect(texts(search(layer, params, using(embedder)))).toEqual(NEAREST);
  });

  test("ranks 200 documents, or as many as TOP asks for", () => {
    const layer = layerOf(numbers);
    expect(compile('MATCH ?d { text: ?t } WHERE ?t ~ "0"')(layer, {}, using(embed)).rowCount).toBe(200);
    expect(texts(search(layer, { text: "0", n: 250 }, using(embed)))).toEqual(numbers.slice(0, 250));
  });

  test("ranks vectors of one direction by IRI under the cosine", () => {
    const lengths = ["7", "1", "3", "10", "6", "49"];
    const diagonal = (batch) => batch.map((text) => new Float32Array([Number(text), Number(text)]));
    expect(texts(search(layerOf(lengths, "cosine"), { text: "5", n: 6 }, using(diagonal)))).toEqual(lengths);
  });

  test("reports what the embedder threw, at the operator", () => {
    const cause = new Error("no quota");
    const error = thrown(() =>
      search(
        layerOf(numbers),
        params,
        using(() => {
          throw cause;
        }),
      ),
    );
    expect(error).toMatchObject({ rule: "embedder_failed", phase: "evaluation", position: { line: 2, column: 7 } });
    expect(error.cause).toBe(cause);
  });

  test.each([
    ["nothing", undefined],
    ["no vectors", []],
    ["a hole", new Array(1)],
    ["a string", ["12"]],
    ["a short vector", [[1]]],
    ["digits", [["1", "2"]]],
    ["infinity", [[1, Infinity]]],
    ["a number too large for 32 bits", [[1, 1e39]]],
  ])("refuses %s from an embedder", (_, answer) => {
    expect(
      thrown(() =>
        search(
          layerOf(["1"]),
          params,
          using(() => answer),
        ),
      ).rule,
    ).toBe("embedder_failed");
  });

  test("does not take an inherited function for an embedder", () => {
    expect(thrown(() => search(layerOf(["1"], "l2", "toString"), params, { embedders: {} })).rule).toBe(
      "embedder_missing",
    );
  });
});
