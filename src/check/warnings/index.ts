import type { Span } from "../../../runtime/errors.js";
import type { Layer } from "../../../runtime/layer.js";
import type { Findings } from "../../../runtime/link/findings.js";
import type { Report } from "../../../runtime/link/linker.js";
import type { Params } from "../../../runtime/query/options.js";
import type * as ast from "../../syntax/ast.js";
import type { Program } from "../checked.js";
import { Inference, type Observer } from "../types/inference.js";
import { checkClauses } from "./clauses.js";
import { Data, dataWarnings } from "./data.js";
import { checkBaseCases, checkLostRepeats } from "./lost-repeats.js";
import { checkShadowedClasses, shadowedCalls, unknownProperties } from "./names.js";
import { habitWarnings } from "./pitfalls.js";
import { checkPortable, embeddedSubjects } from "./portable.js";
import { typeWarnings } from "./types.js";

interface Subject {
  readonly tree: ast.Program;
  /** It may have errors. */
  readonly program: Program;
  readonly layer: Layer | undefined;
  readonly params: Params | undefined;
  readonly portable: boolean;
}

/** Leaves out a warning that starts where another diagnostic does, since one slip often trips several checks. */
function oncePerPlace(findings: Findings): Report {
  const taken = new Set(findings.diagnostics.map(({ position }) => `${position?.line}:${position?.column}`));
  const isFree = ([line, column]: Span): boolean => taken.size < taken.add(`${line}:${column}`).size;
  return {
    error: (rule, message, at, help) => findings.error(rule, message, at, help),
    warn: (rule, message, at, help) => isFree(at) && findings.warn(rule, message, at, help),
    suggest: (name, candidates, sigil) => findings.suggest(name, candidates, sigil),
  };
}

/** One walk for several observers. They are called in order, so the first one's warning wins a place. */
function together(observers: readonly Observer[]): Observer {
  const each =
    <A extends unknown[]>(method: (observer: Observer) => ((...given: A) => void) | undefined) =>
    (...given: A): void => {
      for (const observer of observers) method(observer)?.(...given);
    };
  return {
    body: each(({ body }) => body),
    definition: each(({ definition }) => definition),
    node: each(({ node }) => node),
    step: each(({ step }) => step),
    condition: each(({ condition }) => condition),
    sortKey: each(({ sortKey }) => sortKey),
  };
}

/** Runs the checks that only warn. None of them changes what the program means. */
export function addWarnings({ tree, program, layer, params, portable }: Subject, findings: Findings): void {
  const report = oncePerPlace(findings);
  const schema = layer?.store.schema;
  const types = new Inference(program, schema);
  checkClauses(tree, report);
  checkBaseCases(tree.rules, program, report);
  checkLostRepeats(program, report);
  if (schema) checkShadowedClasses(program, schema, report);
  const ofNames = schema ? [shadowedCalls(schema, report), unknownProperties(schema, report)] : [];
  const data = layer && new Data(layer, program);
  const ofData = data ? [dataWarnings(data, types, params, report)] : [];
  types.observe(together([...ofNames, habitWarnings(report), typeWarnings(types, report), ...ofData]));
  if (!portable) return;
  checkPortable(tree, program, schema, findings);
  if (data) types.observe(embeddedSubjects(data, findings));
}
