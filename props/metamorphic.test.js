import { compile, emit } from "eigenql";
import { Layer } from "eigenql/runtime";
import fc from "fast-check";
import { test } from "vitest";
import { agree, holds, scenarios, smallLayers } from "./support.js";

const RUNS = 40;

test("the order of rules, patterns and conditions changes nothing", () =>
  holds(
    fc.asyncProperty(scenarios(smallLayers), async ({ source, reordered, params, resources }) => {
      await agree(source, Layer.from(resources), { params: params[0], compiled: compile(reordered) });
    }),
    RUNS,
  ));

const RESERVED = `arguments async await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new null package private
  return static super switch this throw true try typeof undefined var void while with yield NaN Infinity Math Object
  Array Map Set Int32Array __proto__ constructor toString _ _0`.split(/\s+/);

const VARIABLE = /(?<=\?)\w+/g;
const RELATION = /\b(Path|Edge|Other|R)\d+(?=\()/g;
/** These are no names for a relation. */
const TAKEN = ["true", "false", "fits", "judge", "convert"];

/** Every identifier of the generated code, since any of them could be captured. */
const namesIn = (code) => code.replace(/"(\\.|[^"\\])*"|\/\/.*/g, " ").match(/\b[A-Za-z_]\w*/g);

/** New names for old ones, in the same order, since a `FIBER` sorts its bindings by their variables' names. */
function renaming(old, names) {
  const chosen = [...new Set([...names, ...old.map((name) => `${name}_kept`)])].slice(0, old.length).sort();
  return new Map(old.toSorted().map((name, i) => [name, chosen[i]]));
}

const distinct = (text, pattern) => [...new Set(text.match(pattern))];

test("variables and relations may have JavaScript's names, and the generated code's own", () =>
  holds(
    fc.asyncProperty(scenarios(smallLayers), fc.nat(), async ({ source, params, resources }, choice) => {
      // In `ORDER BY` and `HAVING`, a variable may stand for the column of its name.
      fc.pre(!/(ORDER BY|HAVING).*\?([a-e]|__proto__|constructor)\b/.test(source));
      const pool = [...new Set([...RESERVED, ...namesIn(emit(source).code)])];
      const [names] = fc.sample(fc.shuffledSubarray(pool, { minLength: pool.length }), { seed: choice, numRuns: 1 });
      const variables = renaming(distinct(source, VARIABLE), names);
      const relations = renaming(
        distinct(source, RELATION),
        names.filter((name) => /^[a-z_]/.test(name) && !TAKEN.includes(name)),
      );
      const renamed = source
        .replace(RELATION, (name) => relations.get(name))
        .replace(VARIABLE, (name) => variables.get(name));
      await agree(source, Layer.from(resources), { params: params[0], compiled: compile(renamed) });
    }),
    RUNS,
  ));

/** Each resource goes to one layer of a chain, and older versions of some go to the layers below. */
function chainOf(resources, places) {
  const parts = [[], [], []];
  resources.forEach((resource, i) => {
    const place = places[i % places.length];
    const level = place % parts.length;
    parts[level].push(resource);
    if (level > 0 && place >= parts.length) parts[level - 1].push({ ...resources.at(i - 1), "@id": resource["@id"] });
  });
  return parts.reduce((parent, part) => parent.extend(part), Layer.from([]));
}

test("splitting a layer into a chain changes nothing", () =>
  holds(
    fc.asyncProperty(
      scenarios(smallLayers),
      fc.array(fc.nat(5), { minLength: 1 }),
      async ({ source, params, resources }, places) => {
        const query = compile(source);
        const chain = chainOf(resources, places);
        const onChain = { fingerprint: query.fingerprint, async: (_, ...rest) => query.async(chain, ...rest) };
        await agree(source, Layer.from(resources), { params: params[0], compiled: onChain });
      },
    ),
    RUNS,
  ));
