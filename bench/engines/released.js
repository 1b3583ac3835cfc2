// The last version that emitted modules for `abi/1`, on its own runtime.
import { pathToFileURL } from "node:url";
import { releasedFolder } from "../lib/released.js";
import { querying } from "./eigenql.js";

const { Layer } = await import(pathToFileURL(`${releasedFolder()}/dist/runtime/index.js`));

export const load = (text) => querying(Layer.parse(text));
