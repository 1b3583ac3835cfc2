// This project, as it is deployed: modules emitted with no schema, in a process that never loads the compiler.
// What the modules import is loaded before the clock starts, as the peers' libraries are.
import "eigenql/abi/2";
import { Layer } from "eigenql/runtime";

export const querying = (layer) => ({
  layer,
  async prepare(_name, { keys }, module) {
    const { default: query } = await import(module);
    return keys ? (key) => query(layer, { key }).rows : () => query(layer).rows;
  },
});

export const load = (text) => querying(Layer.parse(text));
