import { type Links, propertyKey } from "./data.js";
import {
  type Aggregate,
  type Field,
  isLoop,
  isSelect,
  type Join,
  type Output,
  type Plan,
  type Range,
  type Routine,
  type Select,
  type Sink,
  type Step,
  type Stratum,
} from "./plan.js";
import { inert, printExpression, printList, printName, printPath, printSource, printTerm } from "./print-expression.js";

/** How many bindings got past each step in a run. */
export type Tallies = ReadonlyMap<Step, number>;

interface Line {
  readonly text: string;
  readonly step?: Step;
}

const indented = (lines: readonly Line[], depth = 1): Line[] =>
  lines.map((line) => ({ ...line, text: "  ".repeat(depth) + line.text }));

const under = (text: string, lines: readonly Line[]): Line[] => [{ text }, ...indented(lines)];

const printFields = (fields: readonly Field[]): string =>
  fields.map(({ term, binds }) => (binds ? "" : "=") + printTerm(term)).join(", ");

const LINK_KINDS = { whole: "", elements: "[...]", distinct: "[distinct ...]", hops: "[hops]" };

const printLinks = (links: Links): string =>
  printSource(links.column) + (links.of === "edges" ? ` -> ${propertyKey(links.to)}` : LINK_KINDS[links.of]);

const printRange = ({ column, bounds }: Range): string =>
  [propertyKey(column), ...bounds.map(({ comparison, value }) => `${comparison} ${printExpression(value)}`)].join(" ");

function printScan({ into, sources, ranges, order }: Extract<Step, { kind: "scan" }>): string {
  const scan = `scan ${printTerm(into)} in ${sources.length > 1 ? "the smallest of " : ""}${sources.map(printSource).join(", ")}`;
  return ranges ? `${scan}, by sorted ${ranges.map(printRange).join(", ")}${order ? `, ${order}` : ""}` : scan;
}

const BRANCHES = { exists: "semi-join", not: "anti-join", count: "multiply by the count of" };

function printStep(step: Step): string {
  switch (step.kind) {
    case "scan":
      return printScan(step);
    case "range":
      return `look up ${printTerm(step.into)} by sorted ${printSource(step.column.table)}.${printRange(step)}`;
    case "pair": {
      const keys = step.columns.map((column, i) => `${printSource(column)} = ${printTerm(step.from[i])}`);
      return `look up ${printTerm(step.into)} by ${keys.join(" and ")}`;
    }
    case "union": {
      const keys = step.branches.map(({ links, key }) => `${printLinks(links)} = ${printExpression(key)}`);
      return `look up ${printTerm(step.into)} by ${keys.join(" or ")}`;
    }
    case "read":
      return `read ${printTerm(step.into)} = ${printPath(step.from, [step.column])}`;
    case "follow":
      return step.direction === "forward"
        ? `unnest ${printTerm(step.into)} from ${printLinks(step.links)} of ${printTerm(step.from)}`
        : `look up ${printTerm(step.into)} by ${printLinks(step.links)} = ${printTerm(step.from)}`;
    case "mark":
      return `mark ${printLinks(step.links)} ${step.direction === "forward" ? "of" : "="} ${printTerm(step.from)}`;
    case "linked": {
      const how = step.marked ? "by the marks" : "by search";
      return `match ${printLinks(step.links)} of ${printTerm(step.subject)} = ${printTerm(step.target)}, ${how}`;
    }
    case "tuples":
      return `scan ${step.onlyNew ? "new " : ""}${step.relation}(${printFields(step.fields)})`;
    case "lookup":
      return `look up ${step.relation}(${printFields(step.fields)})`;
    case "responses":
      return `scan responses (${printFields(step.fields)})`;
    case "arguments":
      return `take (${printFields(step.fields)})`;
    case "improved":
      return `take improved ${step.relation}(${printFields([...step.fields, { term: step.into, binds: true }])})`;
    case "elements":
      return `${step.holding ? "unnest" : "match"} ${printTerm(step.element)} from ${printExpression(step.list)}`;
    case "members":
      return `scan ${printTerm(step.into)} in ${printTerm(step.list)}`;
    case "ranking":
      return `scan ${printTerm(step.into)} in ranking ${step.search}${step.bestFirst ? ", best first" : ""}`;
    case "bind":
      return `bind ${printTerm(step.into)} = ${printExpression(step.value)}`;
    case "probe":
      return `look up ${printTerm(step.into)} by ${printExpression(step.key)} = ${printExpression(step.value)}, hashed`;
    case "filter":
      return `filter ${printExpression(step.condition)}${step.byValue ? ", once for each value" : ""}${step.bySignature ? ", by signatures first" : ""}`;
    case "branch":
      return BRANCHES[step.mode] + (step.cachedBy ? `, cached by (${printList(step.cachedBy)})` : "");
  }
}

/** The steps, each loop's indented under it, and `last` in the innermost. */
function printSteps(steps: readonly Step[], last: readonly Line[]): Line[] {
  let depth = 0;
  const lines = steps.flatMap((step) => {
    const inner = step.kind === "branch" ? indented(printSteps(step.steps, [])) : [];
    return indented([{ text: printStep(step), step }, ...inner], isLoop(step) ? depth++ : depth);
  });
  return [...lines, ...indented(last, depth)];
}

const printSelect = ({ subquery: { form }, columns }: Select): string =>
  form === "exists" ? "stop" : `${form === "length" ? "count" : "emit"} ${printExpression(columns[0].value)}`;

const printAggregate = ({ name, distinct, operand }: Aggregate): string =>
  `${name}(${distinct ? "DISTINCT " : ""}${printExpression(operand)})`;

function printOutput(output: Output): Line[] {
  const { grouping, columns, distinct, order, bounded, top, offset, limit } = output;
  const cells = columns.map(({ name, value }) => `${printName(name)}: ${printExpression(value)}`);
  const keys = order.map(({ value, descending }) => printExpression(value) + (descending ? " DESC" : ""));
  const texts = [
    ...(grouping?.having.map((condition) => `filter ${printExpression(condition)}`) ?? []),
    isSelect(output) ? printSelect(output) : columns.length > 0 ? `emit { ${cells.join(", ")} }` : "count",
    distinct && `  distinct on ${printList(distinct)}`,
    order.length > 0 && `  ${bounded ? "keep the first in a heap" : "sort"} by ${keys.join(", ")}`,
    top && `  top ${printTerm(top)}`,
    offset && `  offset ${printTerm(offset)}`,
    limit && `  limit ${printTerm(limit)}`,
  ];
  return texts.flatMap((text) => (text ? [{ text }] : []));
}

function printSink(sink: Sink): Line[] {
  if (sink.kind === "insert") {
    const columns = [...sink.terms.map(printTerm), ...(sink.aggregates?.map(printAggregate) ?? [])];
    return [{ text: `${sink.aggregates ? "aggregate" : "insert"} ${sink.relation}(${columns.join(", ")})` }];
  }
  if (sink.kind === "fiber") return [{ text: `fiber ${sink.index} with (${printList(sink.parameters)})` }];
  if (sink.grouping === undefined) return printOutput(sink);
  const { keys, aggregates } = sink.grouping;
  return under(
    keys.length > 0 ? `group by ${printList(keys)}` : "group all",
    aggregates.map((aggregate, i) => ({ text: `aggregate ${i} = ${printAggregate(aggregate)}` })),
  );
}

function printRoutine({ joins, sink }: Routine): Line[] {
  const printJoin = ({ steps }: Join): Line[] => printSteps(steps, printSink(sink));
  const loops =
    joins.length === 1
      ? printJoin(joins[0])
      : joins.flatMap((join, i) => under(i === 0 ? "either, if cheapest" : "or", printJoin(join)));
  return sink.kind === "output" && sink.grouping ? [...loops, ...under("for each group", printOutput(sink))] : loops;
}

const printStratum = ({ relations, neverRepeats, base, variants }: Stratum): Line[] =>
  under(`derive ${relations.map(({ name }) => name).join(", ")}${neverRepeats ? ", with no repeats" : ""}`, [
    ...base.flatMap(printRoutine),
    ...(variants.length > 0
      ? under(`loop until no change${variants[0].sink.extremum ? ", best first" : ""}`, variants.flatMap(printRoutine))
      : []),
  ]);

/** Counts line up in a column, unless a line is wider than this. */
const TALLY_COLUMN = 72;

export function printPlan({ searches, strata, stages, subqueries }: Plan, tallies?: Tallies): string {
  const lines: Line[] = [
    ...searches.map(({ text }, i) => ({ text: `ranking ${i} by ${printTerm(text)}` })),
    ...strata.flatMap(printStratum),
    ...under("query", stages.flatMap(printRoutine)),
    ...subqueries.flatMap((routine) => under(routine.sink.subquery.name, printRoutine(routine))),
  ];
  const width = lines.reduce((widest, { text, step }) => (step ? Math.max(widest, text.length) : widest), 0);
  const withTally = ({ text, step }: Line): string => {
    const tally = step && tallies?.get(step);
    return tally === undefined
      ? text
      : `${text.padEnd(Math.min(width, TALLY_COLUMN))} ${tally.toLocaleString("en-US").padStart(12)}`;
  };
  return inert(`${lines.map(withTally).join("\n")}\n`);
}
