import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { link } from "../../runtime/link/link.js";
import type { Report } from "../../runtime/link/linker.js";
import type { Schema } from "../../runtime/store/schema.js";
import type * as ast from "../syntax/ast.js";
import { checkBody, checkSubqueries } from "./bodies.js";
import type { Program, Relation, Rule } from "./checked.js";
import { namesOf } from "./describe.js";
import { checkExpression } from "./expressions.js";
import { checkMonotone } from "./monotonicity.js";
import { checkOutput } from "./output.js";
import { checkHeads, Relations } from "./relations.js";
import type { Context, Scope } from "./scope.js";
import { checkStratum } from "./strata.js";
import { checkUsings, classUse, type Imports, NO_IMPORTS, Uses } from "./uses.js";

const fingerprintOf = (source: string): string => bytesToHex(sha256(new TextEncoder().encode(source))).slice(0, 16);

function checkRule({ name, head, body }: ast.Rule, common: Imports, context: Context): Rule {
  const checked = checkBody(body, name.text, common, context);
  const adviceOnUnbound =
    body.clauses.length === 0 ? "This rule has no body. Is `FROM` missing before its `MATCH`?" : undefined;
  const scope: Scope = { ...checked.scope, callsForbiddenIn: "a rule's head", adviceOnUnbound };
  for (const argument of head) {
    checkExpression(argument, argument.kind === "aggregate" ? "output" : "a part of a head's argument", scope);
  }
  checkSubqueries(checked);
  return { head, body: checked.body };
}

function checkRelations(rules: readonly ast.Rule[], common: Imports, context: Context): Map<string, Relation> {
  const { relations, report } = context;
  checkHeads(rules, relations, report);
  const checkedRules = new Map(rules.map((rule) => [rule, checkRule(rule, common, context)]));
  const checked = new Map<string, Relation>();
  for (const [name, own] of relations.rules) {
    checked.set(name, {
      name,
      arity: relations.arity(name),
      rules: own.flatMap((rule) => checkedRules.get(rule) ?? []),
      aggregates: relations.aggregates(name),
      reads: relations.namesReadBy(name),
    });
  }
  for (const component of relations.components) {
    const aggregate = checkStratum(component, relations, report);
    if (aggregate === undefined) continue;
    const cycle = component.flatMap((name) => checked.get(name) ?? []);
    const extremum = checkMonotone(cycle, aggregate, report);
    for (const relation of cycle) checked.set(relation.name, { ...relation, extremum });
  }
  return checked;
}

const unlessEmpty = <T>(items: readonly T[]): readonly T[] | undefined => (items.length > 0 ? items : undefined);

/** Runs the checks that need no layer. The program may be run only if no error was reported. */
export function checkProgram(source: string, tree: ast.Program, report: Report): Program {
  const context = { relations: new Relations(tree.rules), uses: new Uses(), report };
  const { uses } = context;
  const common = checkUsings(tree.usings, NO_IMPORTS, uses, report);
  const relations = checkRelations(tree.rules, common, context);
  if (tree.indentedStart) {
    report.warn(
      "ambiguous_rule_end",
      "This clause starts the query; it is not part of the rule above.",
      tree.indentedStart,
    );
  }

  const { body, scope } = checkBody(tree.query.body, undefined, common, context);
  const query = checkOutput(tree.query, body, scope);
  checkSubqueries({ body, scope });
  const result = tree.query.classes.map((name) => classUse(name, scope.imports, [name.at]));
  return {
    fingerprint: fingerprintOf(source),
    parameters: uses.parameters,
    relations,
    components: context.relations.components,
    query,
    classes: {
      usings: unlessEmpty(uses.usings),
      imports: unlessEmpty(uses.imports),
      patterns: unlessEmpty(uses.classes),
      result: unlessEmpty(result),
    },
    institutions: { institutions: uses.institutions, fibers: uses.fibers, calls: uses.calls },
    searches: uses.searches,
    callIndexes: uses.callIndexes,
    similarities: uses.similarities,
    subqueries: uses.subqueries,
  };
}

/** Runs the linker's checks, which need a layer. Every run repeats them. */
export function checkAgainst(program: Program, schema: Schema, report: Report): void {
  const classes = { ...program.classes, relations: [...program.relations.keys()] };
  link({ ...namesOf(program), classes }, schema, report);
}
