// This project, as it is deployed: modules emitted with no schema, in a process that never loads the compiler.
import { Layer } from "eigenql/runtime";

export function load(text) {
  const layer = Layer.parse(text);
  return {
    async prepare(_name, { keys }, module) {
      const { default: query } = await import(module);
      return keys ? (key) => query(layer, { key }).rows : () => query(layer).rows;
    },
  };
}
