// Steps into what a value is or refers to. An object is read from its own bytes, and an IRI is joined with the layer.

import type { NameRef } from "../../../runtime/link/linker.js";
import { steps } from "../../../runtime/operators/steps.js";
import { nested, TAGS } from "../layout/encoding.js";
import { and, type Bool, bytes, EMPTY, FALSE, float, not, type Text, TRUE, when } from "../sql/expressions.js";
import * as fn from "../sql/functions.js";
import { isWhole } from "./arithmetic.js";
import type { Body } from "./body.js";
import { elementOf, fieldOf, isKeyPosition, valueAfter } from "./collections.js";
import { anyFault, escaped, fromBytes, fromOperand, joined, type Outcome, partsOf, type Strict } from "./outcomes.js";
import { lookUpProperty, lookUpResource } from "./scans.js";

const iriOf = (value: Outcome): Text => (value.is.string === FALSE ? EMPTY : value.bytes);

export function step(from: Outcome, property: NameRef, body: Body): Outcome {
  const { directory, faults, view } = body.context;
  if (from.known && typeof from.known.operand !== "string")
    return fromOperand(
      steps(from.known.operand, [property.quoted ? { key: property.text } : property.text], view),
      faults,
    );
  const referred = lookUpProperty(body, iriOf(from), property);
  return fromBytes(when(from.is.object, fieldOf(from, property, directory), referred), from.fault);
}

/** The resource that the value is or, where `isWanted`, refers to. */
function resourceOf(value: Outcome, body: Body, isWanted: Bool = TRUE): Outcome {
  const referred = lookUpResource(body, when(isWanted, iriOf(value), EMPTY));
  return fromBytes(when(value.is.object, value.bytes, referred), value.fault);
}

const ID_KEY = bytes(nested("@id").slice(0, -1));

/** A top-level resource's `@id` is no property. */
const isProperty = (key: Text, owner: Outcome): Bool => not(and(owner.is.string, fn.equals(key, ID_KEY)));

function keysOf(value: Outcome, body: Body): Outcome {
  const resource = resourceOf(value, body);
  const keys = fn.filter(partsOf(resource, "object"), (key, i) => and(isKeyPosition(i), isProperty(key, value)));
  const elements = fn.map(keys, (key) => fn.concat([bytes(TAGS.string), key]));
  return fromBytes(when(resource.isPresent, fn.concat([bytes(TAGS.array), joined(elements)]), EMPTY), value.fault);
}

/** An index of this size or more is past the end of any array. */
const INDEX_LIMIT = 2 ** 31;

function indexed(from: Outcome, index: Outcome, body: Body): Outcome {
  const fault = anyFault([from.fault, index.fault]);
  const known = index.known?.operand;
  if (typeof known === "string") return step(from, { text: known, quoted: true }, body);
  const isPosition = and(isWhole(index), fn.less(fn.abs(index.number), float(INDEX_LIMIT)));
  const position = fn.toInt64(when(isPosition, index.number, float(0)));
  const element = elementOf(from, when(fn.less(position, 0), position, fn.add(position, 1)));
  const parts = partsOf(resourceOf(from, body, index.is.string), "object");
  const wanted = escaped(index.body);
  const found = fn.firstIndex(parts, (key, i) => and(isKeyPosition(i), fn.equals(key, wanted), isProperty(key, from)));
  return fromBytes(
    fn.firstOf(
      [
        [isPosition, element],
        [index.is.string, valueAfter(parts, found)],
      ],
      EMPTY,
    ),
    fault,
  );
}

/** The operations that read the layer. */
export const STEPS: Record<string, (operands: readonly Outcome[], strict: Strict, body: Body) => Outcome> = {
  index: ([from, index], _, body) => indexed(from, index, body),
  KEYS: ([value], _, body) => keysOf(value, body),
  RESOURCE: ([value], _, body) => resourceOf(value, body),
};
