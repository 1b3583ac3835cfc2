import type { Query } from "../../runtime/query/query.js";
import { analyse, type SourceOptions } from "../analyse.js";
import { engineOf } from "./engine.js";
import { resultOf } from "./result.js";

/**
 * The reference interpreter: the same answers as `compile`, slowly and obviously, and with no generated code.
 * It has its own values, operators and documents, since comparing two engines cannot test what they share.
 */
export function interpret(source: string, options: SourceOptions = {}): Query {
  return engineOf(analyse(source, options).program, options.filename, resultOf);
}
