import { Layer } from "eigenql/runtime";
import { CORE, IS_A } from "../datasets/declare.js";
import { random } from "../datasets/random.js";
import { measure } from "../lib/measure.js";
import { nearest } from "../limit/vectors.js";

/** Random vectors. A text is its vector's position, and the query's comes after the documents'. */
export async function searches(count, dimensions, distance, module) {
  const r = random(7);
  const numbers = new Float32Array((count + 1) * dimensions);
  for (let i = 0; i < numbers.length; i++) numbers[i] = r.int(2 ** 20) / 2 ** 19 - 1;
  const vectorAt = (i) => numbers.subarray(i * dimensions, (i + 1) * dimensions);

  const iriAt = (i) => `urn:vectors:${i}`;
  const layer = Layer.from(
    Array.from({ length: count }, (_, i) => ({ "@id": iriAt(i), "urn:vectors:gloss": `${i}` })),
  ).extend([
    {
      "@id": "urn:vectors:index",
      [IS_A]: [`${CORE}VectorIndex`],
      [`${CORE}target_property`]: "urn:vectors:gloss",
      [`${CORE}vec_model`]: "urn:vectors:model",
      [`${CORE}vec_dim`]: dimensions,
      [`${CORE}vec_distance`]: `${CORE}distances:${distance}`,
    },
  ]);
  const options = { embedders: { "urn:vectors:model": (texts) => texts.map(Number).map(vectorAt) } };
  const { default: query } = await import(module);
  const byHand = nearest(numbers.subarray(0, count * dimensions), dimensions, distance);
  return {
    eigenql: await measure(() => query(layer, { text: `${count}` }, options).rows.map(({ synset }) => synset)),
    limit: await measure(() => byHand(vectorAt(count)).map(iriAt)),
  };
}
