import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { link } from "../../runtime/link/link.js";
import type { Report } from "../../runtime/link/linker.js";
import type { Schema } from "../../runtime/store/schema.js";
import type * as ast from "../syntax/ast.js";
import { checkBody } from "./bodies.js";
import type { Program, Relation, Rule } from "./checked.js";
import { namesOf } from "./describe.js";
import { checkUsings, NO_IMPORTS } from "./imports.js";
import { checkOutput } from "./output.js";
import { checkProperties } from "./properties.js";
import { checkRelations, Relations } from "./relations.js";
import { type Context, checkBound } from "./scope.js";
import { checkComparisons } from "./types/comparisons.js";
import { classUse, type Imports, Uses } from "./uses.js";

const fingerprintOf = (source: string): string => bytesToHex(sha256(new TextEncoder().encode(source))).slice(0, 16);

function checkRule({ name, head, body }: ast.Rule, shared: Imports, context: Context): Rule {
  const checked = checkBody(body, name.text, shared, context);
  for (const variable of head) checkBound(variable, checked.scope);
  return { head, body: checked.body };
}

const orNothing = <T>(items: readonly T[]): readonly T[] | undefined => (items.length > 0 ? items : undefined);

/** Runs the checks that need no layer. The program may be run only if no error was reported. */
export function checkProgram(source: string, tree: ast.Program, report: Report): Program {
  const context = { relations: new Relations(tree.rules), uses: new Uses(), report };
  const { uses } = context;
  const shared = checkUsings(tree.usings, NO_IMPORTS, context);

  checkRelations(tree.rules, context.relations, report);
  const checkedRules = new Map(tree.rules.map((rule) => [rule, checkRule(rule, shared, context)]));
  const relations = new Map<string, Relation>();
  for (const [name, rules] of context.relations.rules) {
    relations.set(name, {
      name,
      arity: rules[0].head.length,
      rules: rules.flatMap((rule) => checkedRules.get(rule) ?? []),
    });
  }
  if (tree.indentedStart) {
    report.warn(
      "ambiguous_rule_end",
      "This clause starts the query; it is not part of the rule above.",
      tree.indentedStart,
    );
  }

  const { body, scope } = checkBody(tree.query.body, undefined, shared, context);
  const query = checkOutput(tree.query, body, scope);
  const result = tree.query.classes.map((name) => classUse(name, scope.imports, [name.at]));
  return {
    fingerprint: fingerprintOf(source),
    parameters: uses.parameters,
    relations,
    components: context.relations.components,
    query,
    classes: {
      usings: orNothing(uses.usings),
      imports: orNothing(uses.imports),
      patterns: orNothing(uses.classes),
      result: orNothing(result),
    },
    institutions: { institutions: uses.institutions, fibers: uses.fibers, calls: uses.calls },
    searches: uses.searches,
    callIndexes: uses.callIndexes,
    similarities: uses.similarities,
  };
}

/** Runs the checks that need a layer: the linker's, which every run repeats, and those that only warn. */
export function checkAgainst(program: Program, schema: Schema, report: Report): void {
  const classes = { ...program.classes, relations: [...program.relations.keys()] };
  link({ ...namesOf(program), classes }, schema, report);
  checkProperties(program, schema, report);
  checkComparisons(program, schema, report);
}
