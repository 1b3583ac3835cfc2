import { quote, type Span } from "../../../runtime/errors.js";
import type { Report } from "../../../runtime/link/linker.js";
import { SIGNATURES } from "../../../runtime/signatures.js";
import { BUILT_IN_CLASSES, type Schema } from "../../../runtime/store/schema.js";
import { CORE, localName } from "../../../runtime/vocabulary.js";
import type * as ast from "../../syntax/ast.js";
import { blocksIn, expressionsOf, nodesOf } from "../../syntax/walk.js";
import { boundBy, type Program, patternsIn, subjectOf } from "../checked.js";
import { Identities } from "../identity.js";
import { propertiesIn } from "../types/declared.js";
import type { Observer } from "../types/inference.js";
import type { Data } from "./data.js";
import { isImported } from "./names.js";

/** Reports one use of a feature that the kernel lacks. */
type Warn = (feature: string, at: Span, help?: string) => void;

const warnerOf =
  (report: Report): Warn =>
  (feature, at, help) =>
    report.warn("not_portable", `The kernel does not have ${feature}.`, at, help);

function featureOf(node: ast.Expression): [feature: string, help?: string] | undefined {
  switch (node.kind) {
    case "function":
    case "aggregate":
      if (!SIGNATURES[node.name].portable) return [`\`${node.name}\``];
      return node.kind === "aggregate" && node.distinct
        ? ["`DISTINCT` in an aggregate", "Collect the values in a rule, whose relation is a set."]
        : undefined;
    case "exists":
      if (node.operand.kind === "variable") return undefined;
      return node.operand.kind === "parameter"
        ? ["optional parameters"]
        : ["`EXISTS` of a path", "Match the property in a pattern, with or without `NOT`."];
    case "path":
      return node.from.kind === "variable" || node.from.kind === "index"
        ? undefined
        : ["steps from anything but a variable"];
    case "index":
      return ["steps in square brackets"];
    case "object":
      return ["objects in expressions"];
    case "subquery":
      return ["subqueries"];
    default:
      return undefined;
  }
}

function checkClause(clause: ast.Clause, warn: Warn): void {
  if (clause.kind === "definition") warn("definitions", clause.at, "Repeat the expression, or test it in `WHERE`.");
  if (clause.kind !== "pattern") return;
  const { name, terms, entries, at } = clause;
  if (terms.length > 1)
    warn("patterns with several arguments", name?.at ?? at, "A pattern there reads only a relation's first column.");
  else if (terms[0].kind !== "variable")
    warn("constants or parameters as subjects", terms[0].at, "Use a variable, and compare it in `WHERE`.");
  for (const entry of entries) {
    if (entry.value.kind === "hops") warn("paths with `+` or `*`", entry.name.at, "Define a recursive relation.");
  }
}

function checkHead({ name, head, body }: ast.Rule, warn: Warn): void {
  if (body.clauses.length === 0) warn("rules without `FROM`", name.at);
  for (const { kind, at } of head) {
    if (kind !== "variable")
      warn(kind === "aggregate" ? "aggregates in a head" : "constants or expressions in a head", at);
  }
}

function checkOutput({ columns, groupBy, orderBy }: ast.Query, { query }: Program, warn: Warn): void {
  for (const { name } of columns) {
    if (name.quoted && !name.text.includes(":"))
      warn("quoted column names that are no IRIs", name.at, "Use an identifier.");
  }
  const names = new Set<unknown>(columns.map(({ name }) => name.text));
  const namesColumn = (key: ast.Expression): boolean => {
    if (key.kind === "variable") return names.has(key.name) && !boundBy(query.body).has(key.name);
    return key.kind === "bare" ? names.has(key.text) : key.kind === "literal" && names.has(key.value);
  };
  const keys = orderBy.map(({ expression }) => expression);
  for (const { at } of keys.filter(namesColumn))
    warn("sorting by a column's name", at, "Repeat the column's expression.");
  if (!query.grouped) return;
  const identities = new Identities();
  const groupKeys = new Set(groupBy.map((key) => identities.of(key)));
  for (const shown of [...columns.map(({ value }) => value), ...keys.filter((key) => !namesColumn(key))]) {
    if (shown.kind === "aggregate" || groupKeys.has(identities.known(shown))) continue;
    warn("expressions over groups", shown.at, "Return only whole `GROUP BY` expressions and whole aggregates.");
  }
}

/** Without a schema, a short name is known to be unportable only where no `USING` is in force at all. */
function checkClasses(program: Program, schema: Schema | undefined, warn: Warn): void {
  for (const use of program.classes.patterns ?? []) {
    if (use.quoted || (schema === undefined && use.imports)) continue;
    const known = schema
      ? (schema.classes.get(use.text) ?? [])
      : BUILT_IN_CLASSES.filter((iri) => localName(iri) === use.text);
    if (known.some((iri) => iri.startsWith(CORE) || isImported(iri, use, program))) continue;
    const help = `Add \`USING ${quote(known[0] ?? `…${use.text}`)}\` to this body.`;
    for (const at of use.at) warn("classes by short name without a `USING`", at, help);
  }
}

function checkProperty({ text, quoted, at }: ast.Name, schema: Schema, warn: Warn): void {
  const key = quoted ? undefined : propertiesIn(schema).byShortName.get(text);
  if (key !== undefined)
    warn("properties by a short name that is not their local name", at, `Write \`${quote(key)}\`.`);
}

/** Warns of each use of what this language adds to the kernel's. */
export function checkPortable(tree: ast.Program, program: Program, schema: Schema | undefined, report: Report): void {
  const warn = warnerOf(report);
  const checkNames = (names: readonly ast.Name[]): void => {
    if (schema) for (const name of names) checkProperty(name, schema, warn);
  };
  if (tree.dashComment) warn("comments that start with `--`", tree.dashComment, "Start each with `//`.");
  for (const { iri } of tree.usings) warn("`USING` before the rules", iri.at, "Repeat it in each body that needs it.");
  for (const { at } of program.parameters) warn("parameters", at, "Write the value in the query.");
  for (const rule of tree.rules) checkHead(rule, warn);
  for (const block of [...tree.rules, tree.query].flatMap(blocksIn)) {
    if ("having" in block && block.having.length > 0)
      warn("`HAVING`", block.having[0].at, "Filter the rows in the caller.");
    for (const clause of block.body.clauses) {
      checkClause(clause, warn);
      if (clause.kind === "pattern") checkNames(clause.entries.map(({ name }) => name));
    }
    for (const root of expressionsOf(block)) {
      for (const node of nodesOf(root)) {
        const [feature, help] = featureOf(node) ?? [];
        if (feature) warn(feature, node.at, help);
        if (node.kind === "path") checkNames(node.steps);
      }
    }
  }
  checkOutput(tree.query, program, warn);
  checkClasses(program, schema, warn);
}

/** Warns of patterns that match embedded resources in this layer. Only the data can show that. */
export const embeddedSubjects = (data: Data, report: Report): Observer => ({
  body(body, variables) {
    for (const pattern of patternsIn(body)) {
      const subject = subjectOf(pattern);
      const origin = subject === undefined ? undefined : variables.get(subject)?.origin;
      if (origin && data.holdsEmbedded(origin))
        warnerOf(report)("patterns on embedded resources", pattern.terms[0].at, "Read them with a dot-path.");
    }
  },
});
