import type * as es from "estree";
import * as abi from "../runtime/abi-2.js";
import { diagnostic, EigenQLError } from "../runtime/errors.js";
import type { Query } from "../runtime/query/query.js";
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
      { type: "ExportDefaultDeclaration", declaration },
    ],
  };
}

function functionOf(parameters: readonly string[], code: string): (...values: unknown[]) => Query {
  try {
    const made = new Function(...parameters, `"use strict";\n${code}`);
    return (...values) => made(...values);
  } catch (cause) {
    if (isStackOverflow(cause)) throw tooDeep();
    // Any refusal but a policy's is a fault of the compiler's.
    if (cause instanceof SyntaxError) throw cause;
    const message = "This environment forbids making code from strings: precompile the query, or use `interpret()`.";
    throw new EigenQLError([diagnostic("evaluation", "eval_forbidden", message)], { cause });
  }
}

/** The same code as the module's, evaluated here. If it `isProfiled`, `tallies` tells what its runs have counted. */
export function closure(blueprint: Blueprint, isProfiled = false): { query: Query; tallies: () => Tallies } {
  const unit = new Unit(isProfiled, blueprint.plan.computes);
  const code = print({ type: "Program", sourceType: "script", body: [returns(queryExpression(blueprint, unit))] });
  const counts = new Float64Array(unit.tallied.length);
  const given = new Map<string, unknown>(Object.entries(abi));
  if (unit.tallies) given.set(unit.tallies.name, counts);
  return {
    query: functionOf([...given.keys()], code)(...given.values()),
    tallies: () => new Map(unit.tallied.map((step, i) => [step, counts[i]])),
  };
}
