import { type Diagnostic, EigenQLError, failure, inFile } from "../runtime/errors.js";
import { Layer } from "../runtime/layer.js";
import { Findings } from "../runtime/link/findings.js";
import type { Program } from "./check/checked.js";
import { checkAgainst, checkProgram } from "./check/index.js";
import { checkLimits } from "./check/limits.js";
import type * as ast from "./syntax/ast.js";
import { parse } from "./syntax/parse.js";

export interface SourceOptions {
  /** A layer to check names against at once. If it holds data, the planner also uses its statistics. */
  readonly schema?: Layer;
  /** The query's file, for error messages and the source map. */
  readonly filename?: string;
}

function parseFile(source: string, { schema, filename }: SourceOptions): ast.Program {
  if (typeof source !== "string") throw failure("lexer", "invalid_argument", "The query must be a string.");
  if (schema !== undefined && !(schema instanceof Layer)) {
    throw failure("type_check", "invalid_argument", "The option `schema` must be a Layer.");
  }
  try {
    const tree = parse(source);
    checkLimits(tree);
    return tree;
  } catch (error) {
    throw error instanceof EigenQLError ? new EigenQLError(inFile(error.diagnostics, filename)) : error;
  }
}

/** The checked program with all that was found, errors too. It throws only if the text does not parse. */
export function inspect(source: string, options: SourceOptions): { program: Program; findings: Findings } {
  if (options === null) throw failure("type_check", "invalid_argument", "The options must be an object.");
  const findings = new Findings(options.filename);
  const program = checkProgram(source, parseFile(source, options), findings);
  if (options.schema) checkAgainst(program, options.schema.store.schema, findings);
  return { program, findings };
}

/** The front end: text to a checked program and its warnings. Throws all errors together. */
export function analyse(source: string, options: SourceOptions): { program: Program; warnings: Diagnostic[] } {
  const { program, findings } = inspect(source, options);
  findings.throwErrors();
  return { program, warnings: [...findings.diagnostics] };
}

/** Every error and warning of a query, in the order of its text. Never throws. */
export function check(source: string, options: SourceOptions = {}): Diagnostic[] {
  try {
    return [...inspect(source, options).findings.diagnostics];
  } catch (error) {
    if (error instanceof EigenQLError) return [...error.diagnostics];
    throw error;
  }
}
