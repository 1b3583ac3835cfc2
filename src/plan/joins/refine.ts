import type { Term } from "../../../codegen/ir/data.js";
import { variablesOf } from "../../../codegen/ir/expressions.js";
import { isLoop, type Step } from "../../../codegen/ir/plan.js";

/** The variables that a step binds. */
function boundBy(step: Step): string[] {
  if (step.kind === "elements") return step.holding ? variablesOf([step.element]) : [];
  const fields = "fields" in step ? step.fields.filter(({ binds }) => binds).map(({ term }) => term) : [];
  return variablesOf("into" in step ? [...fields, step.into] : fields);
}

/**
 * Tests a cycle's closing link against marks, set once for its outer end, instead of searching for it each time.
 * That pays when at least two loops lie between.
 *
 *   ?a, ?b from ?a, ?c from ?b, search ?a -> ?c   ->   ?a, mark all from ?a, ?b from ?a, ?c from ?b, is ?c marked
 */
export function markCycles(steps: readonly Step[], nextMarks: () => number): readonly Step[] {
  const loopsBefore = new Map<string, number>();
  const loops: number[] = [];
  const marksBefore = new Map<number, Step[]>();
  const depthOf = (term: Term): number => (term.kind === "variable" ? (loopsBefore.get(term.name) ?? 0) : 0);
  const marked = steps.map((step, position): Step => {
    const depth = loops.length;
    if (isLoop(step)) loops.push(position);
    for (const name of boundBy(step)) loopsBefore.set(name, loops.length);
    if (step.kind !== "linked") return step;
    const { links, subject, target } = step;
    const isForward = depthOf(subject) <= depthOf(target);
    const [from, end] = isForward ? [subject, target] : [target, subject];
    if (depth - depthOf(from) < 2 || from.kind !== "variable" || end.kind !== "variable") return step;
    const marks = nextMarks();
    const before = loops[depthOf(from)];
    marksBefore.set(before, [
      ...(marksBefore.get(before) ?? []),
      { kind: "mark", links, direction: isForward ? "forward" : "backward", from, marks },
    ]);
    return { ...step, marked: { marks, end } };
  });
  return marksBefore.size === 0
    ? steps
    : marked.flatMap((step, position) => [...(marksBefore.get(position) ?? []), step]);
}

/**
 * Where repeats are of no consequence, stops at the first match of the steps that bind nothing wanted.
 *
 *   scan ?c, look up ?o by customer = ?c, insert (?c)   ->   scan ?c, semi-join (look up ?o …), insert (?c)
 */
export function stopAtFirstMatch(steps: readonly Step[], wanted: readonly string[]): readonly Step[] {
  const isKept = (step: Step): boolean =>
    (step.kind === "tuples" && step.onlyNew) || boundBy(step).some((name) => wanted.includes(name));
  const lastKept = steps.findLastIndex(isKept);
  const first = steps.findIndex((step, position) => position > lastKept && isLoop(step));
  return first < 0 ? steps : [...steps.slice(0, first), { kind: "exists", negated: false, steps: steps.slice(first) }];
}
