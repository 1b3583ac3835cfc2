import { compile, Layer } from "eigenql";
import { IdTable, KeyTable, Lookup, PairSet, Scratch, TupleTable } from "eigenql/abi/1";
import fc from "fast-check";
import { expect, test } from "vitest";

const tuplesOf = ({ log, width, size }) =>
  Array.from({ length: size }, (_, i) => [...log.subarray(i * width, (i + 1) * width)]);

/** Several runs on one table, between which the layer's dictionary may grow. */
const runs = (width) =>
  fc.array(
    fc.constantFrom(5, 40, 300, 5000).chain((idCount) =>
      fc.record({
        idCount: fc.constant(idCount),
        tuples: fc.array(fc.array(fc.integer({ min: 1, max: idCount - 1 }), { minLength: width, maxLength: width }), {
          maxLength: 600,
          size: "max",
        }),
        releases: fc.boolean(),
      }),
    ),
    { maxLength: 5 },
  );

test.each([
  ["IdTable", 1, (scratch) => new IdTable(scratch)],
  ["PairSet", 2, (scratch) => new PairSet(scratch)],
  ["TupleTable", 3, (scratch) => new TupleTable(scratch, 3)],
  ["a wide TupleTable", 5, (scratch) => new TupleTable(scratch, 5)],
])("%s is a set in order of arrival, run after run, and a Lookup finds its tuples", (_, width, make) => {
  fc.assert(
    fc.property(runs(width), (all) => {
      const scratch = new Scratch();
      const table = make(scratch);
      const keyWidths = [1, 2, 3].filter((keyWidth) => keyWidth < width);
      const lookups = keyWidths.map((keyWidth) => new Lookup(scratch, table, [0, 1, 2].slice(0, keyWidth)));
      const [add, has] =
        width > 3
          ? [(t) => table.addWide(t), (t) => table.hasWide(t)]
          : [(t) => table.add(...t), (t) => table.has(...t)];
      for (const { idCount, tuples, releases } of all) {
        const model = new Map();
        const wrong = tuples.filter((tuple, i) => {
          const isWrong = has(tuple) !== model.has(String(tuple));
          add(tuple);
          model.set(String(tuple), tuple);
          if (i % 50 === 0) for (const lookup of lookups) lookup.cover(table.size);
          return isWrong;
        });
        expect(wrong).toEqual([]);
        expect(String(tuplesOf(table))).toBe(String([...model.keys()]));

        for (const [i, lookup] of lookups.entries()) {
          lookup.cover(table.size);
          for (const tuple of [...tuples.slice(0, 3), [idCount, 1, 1]]) {
            const key = tuple.slice(0, keyWidths[i]);
            const at = key.length === 1 ? lookup.findId(key[0]) : lookup.find(key[0], key[1], key[2] ?? 0);
            const matches = [...model.values()].filter((each) => key.every((id, column) => each[column] === id));
            const found = lookup.cells.subarray(lookup.runs[at], lookup.runs[at + 1]);
            expect([...found]).toEqual(matches.flatMap((each) => each.slice(key.length)));
          }
        }
        for (const part of [table, ...lookups]) releases ? part.release() : part.clear();
        scratch.end();
      }
    }),
    { seed: 1, numRuns: 60 },
  );
});

test("a KeyTable numbers keys in order of arrival, run after run", () => {
  const property = fc.property(runs(3), (all) => {
    const table = new KeyTable(new Scratch());
    for (const { tuples, releases } of all) {
      const numbers = new Map();
      const keys = [...tuples, [0, 0, 0], ...tuples];
      for (const key of keys) numbers.set(String(key), numbers.get(String(key)) ?? numbers.size);
      expect(keys.map((key) => table.add(...key))).toEqual(keys.map((key) => numbers.get(String(key))));
      releases ? table.release() : table.clear();
    }
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test.each([1, 30, 1000])("a Lookup estimates that %i tuples share each key", (sharing) => {
  const scratch = new Scratch();
  const pairs = new PairSet(scratch);
  for (let i = 0; i < 30_000; i++) pairs.add(1 + Math.floor(i / sharing), i + 1);
  expect(new Lookup(scratch, pairs, [0]).fanout() / sharing).toSatisfy((ratio) => ratio > 0.5 && ratio < 2);
});

test.each(["", "LIMIT 50000", "ORDER BY ?b LIMIT 20000000"])(
  "a huge result is counted first, and then built whole: %s",
  (cut) => {
    const layer = Layer.from(Array.from({ length: 210 }, (_, i) => ({ "@id": `n${i}` })));
    const columns = Array.from({ length: 300 }, (_, i) => `c${i}: ?a`);
    const query = compile(`MATCH ?a {}, ?b {} RETURN { b: ?b, ${columns} } ${cut}`);
    expect(() => query(layer, {}, { maxRows: 44_099 })).toThrow("maxRows");
    const { rows } = query(layer);
    expect(new Set(rows.map(({ b, c299 }) => b + c299)).size).toBe(44_100);
  },
);
