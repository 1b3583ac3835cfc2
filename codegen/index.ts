import type * as es from "estree";
import * as abi from "../runtime/abi-2.js";
import { diagnostic, EigenQLError } from "../runtime/errors.js";
import type { Description } from "../runtime/query/description.js";
import type { Program } from "../runtime/query/instances.js";
import type { Query } from "../runtime/query/query.js";
import { EditedStore } from "../runtime/store/edited.js";
import { type Blueprint, queryExpression } from "./generate/query.js";
import { Unit } from "./generate/unit.js";
import type { Tallies } from "./ir/print.js";
import * as js from "./js/nodes.js";
import { isStackOverflow, print, tooDeep } from "./js/print.js";
import { returns } from "./js/statements.js";

export type { Blueprint };

const importsOf = (unit: Unit): es.Identifier[] =>
  [...unit.imports.values()].sort((a, b) => (a.name < b.name ? -1 : 1));

/** An ES module whose default export is the query. */
export function moduleTree(blueprint: Blueprint): es.Program {
  const unit = new Unit(false, blueprint.plan.computes);
  const declaration = queryExpression(blueprint, unit);
  const specifiers = importsOf(unit).map(
    (name): es.ImportSpecifier => ({ type: "ImportSpecifier", imported: name, local: name }),
  );
  return {
    type: "Program",
    sourceType: "module",
    body: [
      { type: "ImportDeclaration", specifiers, source: js.string("eigenql/abi/2"), attributes: [] },
      ...unit.topLevel,
      { type: "ExportDefaultDeclaration", declaration },
    ],
  };
}

function evaluate<T>(code: string, given: ReadonlyMap<string, unknown>): T {
  let made: (...values: unknown[]) => T;
  try {
    const compiled = new Function(...given.keys(), `"use strict";\n${code}`);
    made = (...values) => compiled(...values);
  } catch (cause) {
    if (isStackOverflow(cause)) throw tooDeep();
    // Any refusal but a policy's is a fault of the compiler's.
    if (cause instanceof SyntaxError) throw cause;
    const message = "This environment forbids making code from strings: precompile the query, or use `interpret()`.";
    throw new EigenQLError([diagnostic("evaluation", "eval_forbidden", message)], { cause });
  }
  return made(...given.values());
}

/** On a smaller layer, optimising the loops again would cost more than it saves. */
const LEAST_SPECIALISED = 10_000;
let copies = 0;

/**
 * V8 builds a function's arrays into its optimised loops only while the function has been made once, and loops that
 * fetch them take up to three times as long. So each large layer gets a copy of the code. Edits come and go too quickly.
 */
function copiedPerLayer<T>(program: Program<T>, copy: () => Program<T>): Program<T> {
  let isUsed = false;
  return (view) => {
    const isWorthCopy = isUsed && view.layer.size >= LEAST_SPECIALISED && !(view.store instanceof EditedStore);
    isUsed = true;
    return (isWorthCopy ? copy() : program)(view);
  };
}

/** The same code as the module's, evaluated here. If it `isProfiled`, `tallies` tells what its runs have counted. */
export function closure(blueprint: Blueprint, isProfiled = false): { query: Query; tallies: () => Tallies } {
  const unit = new Unit(isProfiled, blueprint.plan.computes);
  const query = queryExpression(blueprint, unit);
  const code = print({ type: "Program", sourceType: "script", body: [...unit.topLevel, returns(query)] });
  const counts = new Float64Array(unit.tallied.length);
  const given = new Map<string, unknown>(Object.entries(abi));
  if (unit.tallies) given.set(unit.tallies.name, counts);
  const defining =
    <T>(define: (description: Description, program: Program<T>) => Query) =>
    (description: Description, program: Program<T>): Query => {
      const programOf = (_: Description, copy: Program<T>): Program<T> => copy;
      const forCopy = new Map(given).set("defineQuery", programOf).set("defineCallingQuery", programOf);
      // V8 would take the same text for the same function.
      return define(
        description,
        copiedPerLayer(program, () => evaluate(`${code}\n// ${++copies}`, forCopy)),
      );
    };
  given.set("defineQuery", defining(abi.defineQuery)).set("defineCallingQuery", defining(abi.defineCallingQuery));
  return {
    query: evaluate(code, given),
    tallies: () => new Map(unit.tallied.map((step, i) => [step, counts[i]])),
  };
}
