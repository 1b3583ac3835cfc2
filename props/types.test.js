import { check, interpret } from "eigenql";
import { EigenQLError, Layer } from "eigenql/runtime";
import { generatedHost } from "eigenql/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { analyse } from "../src/analyse.ts";
import { typesOf } from "../src/check/types/index.ts";
import { holds, scenarios, smallLayers } from "./support.js";

const RUNS = Number(process.env.RUNS ?? 150);

function fits(value, type) {
  if (type === "any") return true;
  if (value === null) return false;
  if (Array.isArray(value)) return type.elements !== undefined && value.every((each) => fits(each, type.elements));
  if (typeof value !== "object") return type.kinds.includes(typeof value);
  return type.kinds.includes("embedded") && (type.fields === undefined || hasExactly(value, type.fields));
}

const has = (object, fields) =>
  fields.every(({ name, type, optional }) =>
    Object.hasOwn(object, name) && object[name] !== undefined ? fits(object[name], type) : optional,
  );

const hasExactly = (object, fields) =>
  has(object, fields) && Object.keys(object).every((key) => fields.some(({ name }) => name === key));

function rowsOf(source, layer, params) {
  try {
    return interpret(source)(layer, params, { ...generatedHost, maxRows: 1000, maxFacts: 2000, timeoutMs: 2000 }).rows;
  } catch (error) {
    if (error instanceof EigenQLError) return [];
    throw error;
  }
}

test("rows have the inferred types, given parameters of the inferred types", async () => {
  let withRows = 0;
  await holds(
    fc.asyncProperty(scenarios(smallLayers), async ({ source, params, resources }) => {
      const { parameters, columns } = typesOf(analyse(source, {}).program, undefined);
      const given = params.find((each) => has(each, parameters));
      const rows = given ? rowsOf(source, Layer.from(resources), given) : [];
      withRows += Math.sign(rows.length);
      expect(
        rows.find((row) => !hasExactly(row, columns)),
        JSON.stringify(columns),
      ).toBeUndefined();
    }),
    RUNS,
  );
  expect(withRows / RUNS).toBeGreaterThan(0.3);
});

test("the checks that only warn cope with a program that has errors", () =>
  holds(
    fc.asyncProperty(scenarios(smallLayers), fc.noBias(fc.nat()), fc.noBias(fc.nat()), async (program, a, b) => {
      // Swapping a name or a constant for another mostly leaves a text that parses.
      const words = [...program.source.matchAll(/[?$]?\w+/g)];
      const [target, replacement] = [words[a % words.length], words[b % words.length][0]];
      const source =
        program.source.slice(0, target.index) + replacement + program.source.slice(target.index + target[0].length);
      const options = { schema: Layer.from(program.resources), params: program.params[0] };
      const others = check(source, { ...options, portable: true }).filter(({ rule }) => rule !== "not_portable");
      expect(others).toEqual(check(source, options));
    }),
    RUNS,
  ));
