import type { Report } from "../../runtime/link/linker.js";
import type { Extremum } from "./checked.js";
import type { Relations } from "./relations.js";

/** A shortest chain of relations that leads from `from` to `to`, which are in one component. */
function chain(relations: Relations, from: string, to: string): string {
  const previous = new Map<string, string | undefined>([[from, undefined]]);
  for (const name of previous.keys()) {
    for (const { relation } of relations.reads(name)) {
      if (!previous.has(relation) && relations.inOneComponent(relation, to)) previous.set(relation, name);
    }
  }
  const names: string[] = [];
  for (let name: string | undefined = to; name !== undefined; name = previous.get(name)) names.push(name);
  return names.reverse().join(" -> ");
}

/** Reports a cycle through a `NOT` or a subquery, and returns whether there is none. */
function checkStratified(component: readonly string[], relations: Relations, report: Report): boolean {
  for (const name of component) {
    const read = relations.cyclicReads(name).find(({ pattern, inSubquery }) => pattern.negated || inSubquery);
    if (read === undefined) continue;
    const back = chain(relations, read.relation, name);
    const message = read.inSubquery
      ? `\`${name}\` depends on itself through a subquery: ${name} -> ${back}.`
      : `\`${name}\` depends on its own negation: ${name} -> NOT ${back}.`;
    const help = read.inSubquery
      ? "A subquery reads only complete relations. Match this one in the rule's own patterns."
      : undefined;
    report.error("stratification", message, read.pattern.at, help);
    return false;
  }
  return true;
}

/** Why a relation cannot be in a recursion through `wanted`, which is the first aggregate of the cycle. */
function aggregateProblem(
  name: string,
  wanted: string,
  relations: Relations,
): [problem: string, help: string] | undefined {
  const aggregates = relations.aggregates(name);
  const own = aggregates[0]?.name;
  if (own === undefined) {
    return [
      `has no aggregate, but is in a cycle with \`${wanted}\``,
      "Give it the same aggregate, or aggregate outside the cycle.",
    ];
  }
  if (aggregates.length > 1) {
    return [
      "is recursive and has several aggregates",
      "Keep one `MIN` or `MAX`, and find the rest in a second relation.",
    ];
  }
  if (own !== "MIN" && own !== "MAX") {
    return [
      `is recursive through \`${own}\``,
      "Only `MIN` and `MAX` can be recursive. Derive the tuples in one relation, and aggregate them in another.",
    ];
  }
  return own === wanted ? undefined : [`has \`${own}\`, but is in a cycle with \`${wanted}\``, "Use one of the two."];
}

/**
 * Reports what keeps a component from being computed.
 * If it is a sound recursion through an aggregate, returns that.
 */
export function checkStratum(
  component: readonly string[],
  relations: Relations,
  report: Report,
): Extremum["name"] | undefined {
  if (!checkStratified(component, relations, report) || !relations.isRecursive(component[0])) return undefined;
  if (component.some((name) => relations.arityConflicts.has(name) || relations.aggregateConflicts.has(name)))
    return undefined;
  const aggregated = component.filter((name) => relations.aggregates(name).length > 0);
  if (aggregated.length === 0) return undefined;
  const wanted = relations.aggregates(aggregated[0])[0].name;
  for (const name of new Set([...aggregated, ...component])) {
    const [problem, help] = aggregateProblem(name, wanted, relations) ?? [];
    if (problem === undefined) continue;
    const [{ relation, pattern }] = relations.cyclicReads(name);
    report.error(
      "stratification",
      `\`${name}\` ${problem}: ${name} -> ${chain(relations, relation, name)}.`,
      pattern.at,
      help,
    );
    return undefined;
  }
  return wanted === "MIN" ? "MIN" : "MAX";
}
