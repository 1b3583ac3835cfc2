import { compile } from "eigenql";
import { EigenQLError, Layer } from "eigenql/runtime";
import { generatedHost, programs } from "eigenql/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { agree, agreeOnAll, holds, scenarios, smallLayers } from "./support.js";

function attempt(query, layer, params, options) {
  try {
    return query(layer, params, { ...generatedHost, ...options });
  } catch (error) {
    if (error instanceof EigenQLError) return { rows: error.rule };
    throw error;
  }
}

/** Changes every array and object within a value. */
function spoil(value) {
  if (typeof value !== "object" || value === null) return;
  for (const member of Object.values(value)) spoil(member);
  if (Array.isArray(value)) value.push("spoilt");
  else value.spoilt = true;
}

test("a run leaves nothing behind: not when it meets a limit, nor when its rows are changed", () =>
  holds(
    fc.asyncProperty(scenarios(smallLayers), fc.nat(12), async (program, limit) => {
      const { source, params, resources } = program;
      const [query, layer] = [compile(source), Layer.from(resources)];
      fc.pre((await agree(source, layer, { params: params[0], compiled: query })).verdict === "same");
      const first = attempt(query, layer, params[0]);
      const rows = JSON.stringify(first.rows);
      spoil([first.document?.(), first.commits, first.rows]);
      for (const limits of [{ maxFacts: limit }, { maxRows: limit }]) {
        attempt(query, layer, params.at(-1), limits);
        expect(JSON.stringify(attempt(query, layer, params[0]).rows)).toBe(rows);
      }
    }),
    80,
  ));

test("several queries share a layer, and one query serves several layers", () =>
  holds(
    fc.asyncProperty(
      scenarios(smallLayers),
      programs(),
      programs(),
      smallLayers,
      async (first, second, third, more) => {
        const all = [first, second, third].map((program) => ({ program, query: compile(program.source) }));
        const parent = Layer.from(first.resources);
        for (const layer of [parent, parent.extend(more), parent]) {
          for (const { program, query } of all)
            await agreeOnAll({ ...program, params: program.params.slice(0, 1) }, layer, query);
        }
      },
    ),
    12,
  ));
