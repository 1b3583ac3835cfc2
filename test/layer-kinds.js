import { Layer } from "eigenql/runtime";
import { pack, unpack } from "eigenql/snapshot";

/** Starts from other resources, and edits them one at a time until they are the wanted ones, in their order. */
function edited(resources, prepare = (layer) => layer) {
  const half = resources.length >> 1;
  const stale = resources
    .slice(0, half)
    .map((resource, i) => (i % 2 ? { "@id": resource["@id"], stale: {} } : resource));
  let layer = prepare(Layer.from([{ ...resources.at(-1), "@id": "urn:gone" }, ...stale]));
  for (const resource of resources) layer = layer.extend([resource]);
  return layer.without(["urn:gone"]);
}

const packed = (layer) => unpack(pack(layer));

/** Every way to make a layer of the same resources, as rows for `test.each`. */
export const LAYER_KINDS = [
  ["loaded", (resources) => Layer.from(resources)],
  ["edited", (resources) => edited(resources)],
  ["snapshot", (resources) => packed(Layer.from(resources))],
  ["edited snapshot", (resources) => edited(resources, packed)],
];
