export * from "../runtime/index.js";
export { check, type SourceOptions } from "./analyse.js";
