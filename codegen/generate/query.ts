import type { Span } from "../../runtime/errors.js";
import type { InstitutionNames } from "../../runtime/link/institutions.js";
import type { SearchUse } from "../../runtime/link/searches.js";
import type { Description } from "../../runtime/query/description.js";
import { allSteps, type Plan, routinesOf } from "../ir/plan.js";
import * as js from "../js/nodes.js";
import { arrow, evaluate, generatorFunction, returns, set, tryFinally } from "../js/statements.js";
import { Linkage } from "./linkage.js";
import { type DocumentColumn, shaper } from "./shaper.js";
import { stageFunctions } from "./stages.js";
import { StratumWriter } from "./strata.js";
import { subqueryFunctions } from "./subqueries.js";
import type { Unit } from "./unit.js";

/** All that a module is generated from. */
export interface Blueprint {
  readonly plan: Plan;
  readonly description: Omit<Description, "shaper" | "institutions" | "searches">;
  readonly institutions: InstitutionNames;
  readonly searches: readonly SearchUse[];
  readonly columns: readonly DocumentColumn[];
  /** Where a relation of the plan comes from, or without one the query, for the source map. */
  readonly originOf: (relation?: string) => Span;
}

function descriptionLiteral({ description, institutions, searches, columns }: Blueprint, unit: Unit): js.Expression {
  const entries = js.dataEntries(description);
  if (Object.values(institutions).some((uses) => uses.length > 0)) {
    entries.push(["institutions", unit.call("linkInstitutions", js.data(institutions))]);
  }
  if (searches.length > 0) entries.push(["searches", unit.call("linkSearches", js.data(searches))]);
  return js.object([...entries, ["shaper", shaper(description.fingerprint, columns, unit)]]);
}

/** The function that binds the query to a layer, and returns the function that runs it. */
function program({ plan, description, originOf }: Blueprint, callsOut: boolean, unit: Unit): js.Expression {
  const { layer, run } = unit;
  const linkage = new Linkage(unit, layer, unit.scope);
  const params = unit.scope.name("params");
  const parameters = description.parameters.map(({ name, optional }, i) => {
    const given = js.index(params, js.number(i));
    // As a term it must have some value, and no parameter that is given is `null`.
    return set(unit.parameter(name), optional ? js.logical(given, "??", js.data(null)) : given);
  });
  const rankings = plan.searches.map(({ text, top }, i) => {
    const ranking = unit.call(
      "rank",
      layer,
      js.number(i),
      linkage.value(text),
      top ? linkage.value(top) : js.number(0),
      run,
    );
    return set(unit.ranking(i), js.delegate(ranking));
  });
  const tested = new Set(
    routinesOf(plan)
      .flatMap(({ joins }) => joins.flatMap(({ steps }) => allSteps(steps)))
      .flatMap((step) =>
        step.kind === "filter" && step.condition.kind === "derived" ? [step.condition.relation] : [],
      ),
  );
  const strata = plan.strata.map((stratum) => new StratumWriter(stratum, tested, linkage, originOf));
  const { functions, start } = stageFunctions(plan, linkage, callsOut, originOf());
  const subqueries = subqueryFunctions(plan, linkage);

  const work = [
    ...plan.arrays.map(({ column, at }) =>
      evaluate(unit.call("warnOfNonArrays", linkage.source(column), unit.place(at), run)),
    ),
    ...strata.flatMap(({ statements }) => statements),
    ...(strata.length > 0
      ? [evaluate(js.method(unit.scratch, "checkFacts")), set(js.member(run, "deriving"), js.nothing)]
      : []),
    returns(start),
  ];
  const guarded = unit.usesScratch
    ? [evaluate(js.method(unit.scratch, "begin", run)), tryFinally(work, [evaluate(js.method(unit.scratch, "end"))])]
    : work;
  const execute = [...parameters, ...linkage.perRun, ...rankings, ...guarded];
  return arrow(
    [layer],
    [
      ...unit.declarations,
      ...linkage.perLayer,
      ...strata.flatMap((stratum) => stratum.functions),
      ...subqueries,
      ...functions,
      returns((callsOut ? generatorFunction : arrow)([params, run], execute)),
    ],
  );
}

/** The expression whose value is the query. */
export function queryExpression(blueprint: Blueprint, unit: Unit): js.Expression {
  const { institutions, searches } = blueprint;
  const callsOut = institutions.fibers.length + institutions.calls.length + searches.length > 0;
  const bound = program(blueprint, callsOut, unit);
  return unit.call(callsOut ? "defineCallingQuery" : "defineQuery", descriptionLiteral(blueprint, unit), bound);
}
