// A million weighted edges, stored as resources. Four fifths of the places are one region, and the rest are small ones.
import { declareClass, declareProperty, IS_A } from "./declare.js";
import { random } from "./random.js";

const NS = "urn:roads:";
const SMALL_REGION = 50;

export const placeIri = (i) => `${NS}p${i}`;

export function roads(scale) {
  const r = random(7);
  const count = 5 * SMALL_REGION * Math.ceil(1000 * scale);
  const large = (4 * count) / 5;
  const near = (place) => (place < large ? r.int(large) : place - (place % SMALL_REGION) + r.int(SMALL_REGION));
  const numbers = r.permutation(count);
  return [
    declareClass(NS, "Place", "A place that roads join."),
    declareClass(NS, "Road", "A road in one direction."),
    declareProperty(NS, "number", "integer", "Different for each place."),
    declareProperty(NS, "from", "resource", "Where the road starts."),
    declareProperty(NS, "to", "resource", "Where the road ends."),
    declareProperty(NS, "length", "integer", "From 1 to 100."),
    ...numbers.map((number, i) => ({ "@id": placeIri(i), [IS_A]: [`${NS}Place`], [`${NS}number`]: number })),
    ...Array.from({ length: 4 * count }, (_, i) => {
      const from = i === 0 ? 0 : r.int(count);
      return {
        "@id": `${NS}r${i}`,
        [IS_A]: [`${NS}Road`],
        [`${NS}from`]: placeIri(from),
        [`${NS}to`]: placeIri(near(from)),
        [`${NS}length`]: 1 + r.int(100),
      };
    }),
  ];
}
