import type { Resource } from "../values.js";
import { concatIds, numberEmbedded, placeNode } from "./graph.js";
import { Store } from "./store.js";

/** The store with more top-level resources, for one run. Ids keep their meaning, and the base is left as it is. */
export function overlay({ graph }: Store, resources: readonly Resource[]): Store {
  const dictionary = graph.dictionary.fork();
  const nodes = graph.nodes.slice();
  const added: number[] = [];
  const embedded: number[] = [];
  for (const resource of resources) {
    const id = dictionary.intern(resource["@id"]);
    if (nodes[id] === undefined) added.push(id);
    placeNode(nodes, id, resource);
    numberEmbedded(resource, dictionary, nodes, embedded);
  }
  return new Store({
    dictionary,
    nodes,
    topLevel: concatIds(graph.topLevel, added).sort(),
    embedded: concatIds(graph.embedded, embedded),
  });
}
