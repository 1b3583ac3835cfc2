import type { Layer } from "../../../runtime/layer.js";
import type { Findings } from "../../../runtime/link/findings.js";
import type { Report } from "../../../runtime/link/linker.js";
import type { Params } from "../../../runtime/query/options.js";
import type * as ast from "../../syntax/ast.js";
import type { Program } from "../checked.js";
import { Inference, type Observer } from "../types/inference.js";
import { checkBaseCases } from "./base-cases.js";
import { checkClauses } from "./clauses.js";
import { Data, dataWarnings } from "./data.js";
import { checkLostRepeats } from "./lost-repeats.js";
import { checkShadowedClasses, shadowedCalls, unknownProperties } from "./names.js";
import { pitfallWarnings } from "./pitfalls.js";
import { checkPortable, embeddedSubjects } from "./portable.js";
import { typeWarnings } from "./types.js";

interface Input {
  readonly tree: ast.Program;
  /** It may have errors. */
  readonly program: Program;
  readonly layer: Layer | undefined;
  readonly params: Params | undefined;
  readonly portable: boolean;
}

/** Leaves out a warning that starts where another diagnostic does, since one mistake often fails several checks. */
function oncePerPlace(findings: Findings): Report {
  const taken = new Set(findings.diagnostics.map(({ position }) => `${position?.line}:${position?.column}`));
  return {
    error: (rule, message, at, help) => findings.error(rule, message, at, help),
    warn(rule, message, at, help) {
      const place = `${at[0]}:${at[1]}`;
      if (!taken.has(place)) findings.warn(rule, message, at, help);
      taken.add(place);
    },
    suggest: (name, candidates, sigil) => findings.suggest(name, candidates, sigil),
  };
}

/** One walk for several observers. They are called in order, so at any position the first one's warning is kept. */
function combined(observers: readonly Observer[]): Observer {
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
export function addWarnings({ tree, program, layer, params, portable }: Input, findings: Findings): void {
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
  types.observe(combined([...ofNames, pitfallWarnings(report), typeWarnings(types, report), ...ofData]));
  if (!portable) return;
  checkPortable(tree, program, schema, findings);
  if (data) types.observe(embeddedSubjects(data, findings));
}
