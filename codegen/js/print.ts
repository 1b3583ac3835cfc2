import { parse } from "acorn";
import { generate } from "astring";
import type * as es from "estree";
import { failure } from "../../runtime/errors.js";
import { SourceMapGenerator } from "./source-map.js";

/** A source map of version 3. */
export interface SourceMap {
  version: 3;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

export const isStackOverflow = (error: unknown): boolean =>
  error instanceof RangeError || (error instanceof SyntaxError && error.message.includes("stack space"));

export const tooDeep = (): Error =>
  failure(
    "type_check",
    "limit_exceeded",
    "The query's loops are nested deeper than this JavaScript engine can parse.",
    [1, 1, 1, 2],
  );

/** Prints a program, and has acorn confirm that the text is JavaScript. */
export function print(program: es.Program, sourceMap?: SourceMapGenerator): string {
  try {
    const code = generate(program, { sourceMap });
    parse(code, {
      ecmaVersion: 2022,
      sourceType: program.sourceType,
      allowReturnOutsideFunction: program.sourceType === "script",
    });
    return code;
  } catch (error) {
    throw isStackOverflow(error) ? tooDeep() : error;
  }
}

/** The same, with a map from the nodes that `from` has placed back to the query. */
export function printWithMap(program: es.Program, file: string, source: string): { code: string; map: SourceMap } {
  const generator = new SourceMapGenerator();
  const code = print(program, generator);
  const { names, mappings } = generator.toJSON();
  return { code, map: { version: 3, sources: [file], sourcesContent: [source], names, mappings } };
}
