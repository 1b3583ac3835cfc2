import { type Embedded, isEmbedded, type Resource, type Value } from "../../runtime/values.js";
import { withSliceRemoved } from "./random.js";

function* smallerObjects(object: Embedded): Generator<Embedded> {
  const entries = Object.entries(object);
  for (const i of entries.keys()) yield Object.fromEntries(entries.toSpliced(i, 1));
  for (const [key, value] of entries) for (const smaller of smallerValues(value)) yield { ...object, [key]: smaller };
}

function* smallerValues(value: Value): Generator<Value> {
  if (isEmbedded(value)) yield* smallerObjects(value);
  if (!Array.isArray(value)) return;
  yield* withSliceRemoved(value);
  for (const [i, element] of value.entries())
    for (const smaller of smallerValues(element)) yield value.with(i, smaller);
}

/** Smaller layers to try: first with resources removed, then with one property or element removed. */
export function* smallerLayers(resources: Resource[]): Generator<Resource[]> {
  yield* withSliceRemoved(resources);
  for (const [i, { "@id": iri, ...properties }] of resources.entries()) {
    for (const smaller of smallerObjects(properties)) yield resources.with(i, { "@id": iri, ...smaller });
  }
}

/** Takes things out of a layer for as long as it still shows a fault, or until the time is up. */
export async function shrinkLayer(
  resources: Resource[],
  showsFault: (resources: Resource[]) => Promise<boolean>,
  timeoutMs = 60_000,
): Promise<Resource[]> {
  const deadline = performance.now() + timeoutMs;
  let smallest = resources;
  for (let tries = smallerLayers(smallest); performance.now() < deadline; ) {
    const next = tries.next();
    if (next.done) break;
    if (!(await showsFault(next.value))) continue;
    smallest = next.value;
    tries = smallerLayers(smallest);
  }
  return smallest;
}
