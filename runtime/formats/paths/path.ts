import type { Nodes } from "../nodes/nodes.js";
import { type Relationship, referencesOf, relationshipOf } from "../nodes/references.js";

interface StepCounts {
  readonly length: number;
  /** How many of its steps go from a reference's value to its subject. */
  readonly backward: number;
}

/** A reference that a path follows, by the nodes and key that hold it. */
interface Step extends StepCounts {
  readonly subject: number;
  readonly key: string;
  readonly value: number;
}

interface Joined extends StepCounts {
  readonly first: Steps;
  readonly second: Steps;
}

interface Reversed extends StepCounts {
  readonly reversed: Steps;
}

/** Steps as a tree, so that paths share their beginnings. Without steps it is `undefined`. */
export type Steps = Step | Joined | Reversed | undefined;

export const stepOf = (subject: number, key: string, value: number, isBackward = false): Step => ({
  length: 1,
  backward: isBackward ? 1 : 0,
  subject,
  key,
  value,
});

export const lengthOf = (steps: Steps): number => steps?.length ?? 0;

export const isOneWay = ({ length, backward }: StepCounts): boolean => backward === 0 || backward === length;

export const concatenate = (first: Steps, second: Steps): Steps =>
  first && second
    ? { length: first.length + second.length, backward: first.backward + second.backward, first, second }
    : (first ?? second);

export const reverse = (steps: Steps): Steps =>
  steps && { length: steps.length, backward: steps.length - steps.backward, reversed: steps };

function* stepsIn(steps: Steps): Generator<Step> {
  for (const stack = [steps]; stack.length > 0; ) {
    const next = stack.pop();
    if (next === undefined) continue;
    if ("key" in next) yield next;
    else if ("reversed" in next) yield* [...stepsIn(next.reversed)].reverse();
    else stack.push(next.second, next.first);
  }
}

/** A relationship may point against the path. */
export interface Path {
  readonly start: number;
  readonly relationships: readonly Relationship[];
}

export function pathOf(start: number, steps: Steps, nodes: Nodes): Path {
  const references = referencesOf(nodes);
  const relationships = [...stepsIn(steps)].map(({ subject, key, value }) => {
    const id = references.leaving(subject).find((one) => references.to[one] === value && references.key[one] === key);
    if (id === undefined) throw new Error("A path follows a reference that the layer lacks.");
    return relationshipOf(id, nodes);
  });
  return { start, relationships };
}
