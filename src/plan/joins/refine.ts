import { type Links, propertyKey, sourceKey, type Term } from "../../../codegen/ir/data.js";
import {
  type Expression,
  isInvariant,
  isOperation,
  operandsOf,
  type Path,
  variablesOf,
} from "../../../codegen/ir/expressions.js";
import { canFail, isNumeric } from "../../../codegen/ir/outcomes.js";
import { type Bound, isLoop, isSelect, type Join, type Range, type Sink, type Step } from "../../../codegen/ir/plan.js";
import { memo } from "../../../runtime/memo.js";
import { conjuncts } from "../terms.js";
import { boundOf, isPropertyOf } from "./bounds.js";
import { guess } from "./estimates.js";

// Rewrites of a join whose order is settled.

/** The variables that a step binds. */
function boundBy(step: Step): string[] {
  if (step.kind === "elements") return step.holding ? variablesOf([step.element]) : [];
  const fields = "fields" in step ? step.fields.filter(({ binds }) => binds).map(({ term }) => term) : [];
  return variablesOf("into" in step ? [...fields, step.into] : fields);
}

export function paysToMark(links: Links, between: readonly Step[]): boolean {
  const [loop] = between;
  const isSame = loop?.kind === "follow" && propertyKey(loop.links.column) === propertyKey(links.column);
  return between.length >= 2 || isSame;
}

/**
 * Tests a cycle's closing link against marks, set once for its outer end, instead of searching for it each time.
 * That pays when two loops lie between, or one over the same property, whose turns are about as many as the marks.
 *
 *   ?a, ?b from ?a, ?c from ?b, search ?a -> ?c   ->   ?a, mark all from ?a, ?b from ?a, ?c from ?b, is ?c marked
 */
export function markCycles(outermost: readonly Step[], nextMarks: () => number): Step[] {
  const depths = new Map<string, number>();
  const depthOf = (term: Term): number => (term.kind === "variable" ? (depths.get(term.name) ?? 0) : 0);

  /** `open` has each loop around the steps, and the list of what goes just before it. */
  const visit = (steps: readonly Step[], open: readonly { before: Step[]; loop: Step }[]): Step[] => {
    const loops = [...open];
    const rewritten = steps.map((step): [Step[], Step] => {
      const depth = loops.length;
      const before: Step[] = [];
      if (step.kind === "branch") return [before, { ...step, steps: visit(step.steps, loops) }];
      if (isLoop(step)) loops.push({ before, loop: step });
      for (const name of boundBy(step)) depths.set(name, loops.length);
      if (step.kind !== "linked") return [before, step];
      const { links, subject, target } = step;
      const isForward = depthOf(subject) <= depthOf(target);
      const [from, end] = isForward ? [subject, target] : [target, subject];
      const between = loops.slice(depthOf(from), depth).map(({ loop }) => loop);
      if (!paysToMark(links, between) || from.kind !== "variable" || end.kind !== "variable") return [before, step];
      const marks = nextMarks();
      loops[depthOf(from)].before.push({
        kind: "mark",
        links,
        direction: isForward ? "forward" : "backward",
        from,
        marks,
      });
      return [before, { ...step, marked: { marks, end } }];
    });
    return rewritten.flat(2);
  };
  return visit(outermost, []);
}

/** The share of its work that a join is guessed to do if it comes in the order of a `LIMIT`'s rows. */
const EARLY_EXIT = 0.1;

/**
 * Lets a sorted index narrow a join's first scan to the range that its filters allow, and give it in the rows' order.
 *
 *   scan ?e, filter ?e.time >= $low, sort by ?e.time   ->   scan ?e by sorted time >= $low, ascending, filter …
 */
export function withSortedScan(join: Join, sink: Sink): Join {
  const position = join.steps.findIndex(isLoop);
  const scan = join.steps[position];
  if (scan?.kind !== "scan") return join;
  const ranges = new Map<string, Range & { bounds: Bound[] }>();
  const rangeOf = ({ columns: [column] }: Path): { bounds: Bound[] } | undefined =>
    scan.sources.some((source) => sourceKey(source) === sourceKey(column))
      ? memo(ranges, sourceKey(column), () => ({ column, bounds: [] }))
      : undefined;

  const isSorted = sink.kind === "output" && !sink.grouping && sink.columns.length > 0 && !isSelect(sink);
  // Whether a later key fails must not depend on which rows are looked at.
  const [key] = isSorted && !sink.order.some(({ value }) => canFail(value)) ? sink.order : [];
  const isOrdered = key !== undefined && isPropertyOf(key.value, scan.into) && rangeOf(key.value) !== undefined;
  for (const step of join.steps) {
    const found = step.kind === "filter" ? boundOf(step.condition, scan.into) : undefined;
    if (found && isInvariant(found.value)) rangeOf(found.path)?.bounds.push(found);
  }
  if (ranges.size === 0) return join;
  const order = isOrdered ? (key.descending ? "descending" : "ascending") : undefined;
  const exitsEarly = isOrdered && sink.kind === "output" && sink.bounded;
  return {
    steps: join.steps.with(position, { ...scan, ranges: [...ranges.values()], order }),
    costs: exitsEarly ? [{ entry: 0, factor: guess(EARLY_EXIT), turn: 0 }, ...join.costs] : join.costs,
  };
}

/** The only property that a condition reads, if it is one that takes longer than a look-up of its verdict. */
function testedProperty(condition: Expression): Path | undefined {
  const paths: Path[] = [];
  let isCostly = false;
  const visit = (part: Expression): boolean => {
    if (part.kind === "path") return paths.push(part) > 0 && part.columns.length === 1 && part.from.kind === "variable";
    const comparesText = isOperation(part, "<", "<=") && !part.operands.some(isNumeric);
    isCostly ||= comparesText || part.kind === "function" || isOperation(part, "LIKE");
    const isPure = isInvariant(part) || ["operation", "function", "optional"].includes(part.kind);
    return isPure && operandsOf(part).every(visit);
  };
  const isAboutOne = visit(condition) && new Set(paths.map(pathKey)).size === 1;
  return isAboutOne && isCostly ? paths[0] : undefined;
}

const pathKey = ({ from, columns }: Path): string => `${variablesOf([from])} ${sourceKey(columns[0])}`;

/**
 * Lets a condition on one property be tested once for each value. Those that cannot fail become one.
 *
 *   filter ?l.day >= "1994", filter ?l.day < "1995"   ->   filter ?l.day >= "1994" AND ?l.day < "1995", by ?l.day
 */
export function testByValue(steps: readonly Step[]): Step[] {
  const rewritten: Step[] = [];
  /** The filters since the last step of another kind, by their property. */
  const mergeable = new Map<string, { position: number; condition: Expression }>();
  for (const step of steps) {
    if (step.kind !== "filter") mergeable.clear();
    const byValue = step.kind === "filter" ? testedProperty(step.condition) : undefined;
    if (step.kind !== "filter" || byValue === undefined) {
      rewritten.push(step.kind === "branch" ? { ...step, steps: testByValue(step.steps) } : step);
      continue;
    }
    const isSafe = !canFail(step.condition);
    const earlier = isSafe ? mergeable.get(pathKey(byValue)) : undefined;
    const condition: Expression = earlier
      ? {
          kind: "operation",
          operator: "AND",
          operands: [...conjuncts(earlier.condition), step.condition],
          at: [1, 1, 1, 1],
        }
      : step.condition;
    const position = earlier?.position ?? rewritten.length;
    const bounds = conjuncts(condition).map((part) =>
      byValue.from.kind === "variable" ? boundOf(part, byValue.from) : undefined,
    );
    const isRange = bounds.every(
      (bound): bound is Bound & { path: Path } =>
        bound !== undefined && bound.comparison !== "prefix" && isInvariant(bound.value),
    );
    rewritten[position] = {
      kind: "filter",
      condition,
      byValue: { path: byValue, bounds: isRange ? bounds : undefined },
    };
    if (isSafe) mergeable.set(pathKey(byValue), { position, condition });
  }
  return rewritten;
}

/** Two characters in a row after a wildcard. A prefix is better served by a sorted index. */
const INNER_PAIR = /[%_][^%_]{2}/;

/**
 * Lets a scan skip the strings that lack some pair of a pattern's characters.
 *
 *   scan ?p, filter ?p.name LIKE "%green%"   ->   scan ?p, filter ?p.name LIKE "%green%", by signatures first
 */
export function testBySignature(steps: readonly Step[]): readonly Step[] {
  const scan = steps.find(isLoop);
  if (scan?.kind !== "scan") return steps;
  return steps.map((step) => {
    if (step.kind !== "filter") return step;
    const like = isOperation(step.condition, "NOT") ? step.condition.operands[0] : step.condition;
    if (!isOperation(like, "LIKE")) return step;
    const [path, pattern] = like.operands;
    if (!isPropertyOf(path, scan.into) || !isInvariant(pattern)) return step;
    const hasPair =
      pattern.kind === "parameter" || (typeof pattern.value === "string" && INNER_PAIR.test(pattern.value));
    return hasPair ? { ...step, bySignature: { path, pattern, isNegated: like !== step.condition } } : step;
  });
}
