import { compile, Layer } from "eigenql";
import { IdTable, Lookup, mix, PairSet, Scratch, TupleTable } from "eigenql/abi/1";
import fc from "fast-check";
import { expect, test } from "vitest";

const scratchFor = (layer) => new Scratch(layer);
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
      const layer = { values: { length: 0 } };
      const table = make(scratchFor(layer));
      const lookup = new Lookup(table, [0]);
      const [add, has] =
        width > 3
          ? [(t) => table.addWide(t), (t) => table.hasWide(t)]
          : [(t) => table.add(...t), (t) => table.has(...t)];
      for (const { idCount, tuples, releases } of all) {
        layer.values.length = Math.max(layer.values.length, idCount);
        const model = new Map();
        const wrong = tuples.filter((tuple, i) => {
          const isWrong = has(tuple) !== model.has(String(tuple));
          add(tuple);
          model.set(String(tuple), tuple);
          if (i % 50 === 0) lookup.cover(table.size);
          return isWrong;
        });
        expect(wrong).toEqual([]);
        expect(String(tuplesOf(table))).toBe(String([...model.keys()]));

        lookup.cover(table.size);
        const key = tuples[0]?.[0];
        const chain = [];
        for (let link = lookup.first(mix(0, key)); link !== 0; link = lookup.next[link]) chain.unshift(link - 1);
        const found = chain.filter((position) => table.log[position * width] === key);
        expect(found).toEqual([...model.values()].flatMap((tuple, position) => (tuple[0] === key ? [position] : [])));
        for (const part of [table, lookup]) releases ? part.release() : part.clear();
      }
    }),
    { seed: 1, numRuns: 60 },
  );
});

test("a result too large to risk is counted first, and then built whole", () => {
  const layer = Layer.from(Array.from({ length: 210 }, (_, i) => ({ "@id": `n${i}` })));
  const columns = Array.from({ length: 300 }, (_, i) => `c${i}: ?a`);
  const query = compile(`MATCH ?a {}, ?b {} RETURN { b: ?b, ${columns} }`);
  expect(() => query(layer, {}, { maxRows: 44_099 })).toThrow("maxRows");
  const { rows } = query(layer);
  expect(new Set(rows.map(({ b, c299 }) => b + c299)).size).toBe(44_100);
});
