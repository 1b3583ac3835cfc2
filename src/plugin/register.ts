import { addHooks } from "../files/hooks.js";

addHooks(new URL("./node-hooks.js", import.meta.url));
