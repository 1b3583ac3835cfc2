import { type Diagnostic, EigenQLError, failure, inFile } from "../runtime/errors.js";
import { Layer } from "../runtime/layer.js";
import { Findings } from "../runtime/link/findings.js";
import type { Params } from "../runtime/query/options.js";
import type { Program } from "./check/checked.js";
import { checkAgainst, checkProgram } from "./check/index.js";
import { checkLimits } from "./check/limits.js";
import { addWarnings } from "./check/warnings/index.js";
import type * as ast from "./syntax/ast.js";
import { parse } from "./syntax/parse.js";

// The front end: parses and checks a query.

export interface SourceOptions {
  /** A layer to check names against at once. If it holds data, the planner also uses its statistics. */
  readonly schema?: Layer;
  /** The query's file, for error messages and the source map. */
  readonly filename?: string;
  /** Whether to warn of each feature that the Eigenius kernel does not have. */
  readonly portable?: boolean;
}

export interface CheckOptions extends SourceOptions {
  /** The values that the query is to run with, to compare with the types that the schema's data has. */
  readonly params?: Params;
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

/**
 * A program that has been checked for errors.
 * Warnings may read the schema's data, so only `diagnostics` computes them.
 */
export interface Inspection {
  readonly program: Program;
  readonly findings: Findings;
  diagnostics(): Diagnostic[];
}

/** Throws only if the text does not parse. */
export function inspect(source: string, options: CheckOptions): Inspection {
  if (options === null) throw failure("type_check", "invalid_argument", "The options must be an object.");
  const { schema, filename, params, portable = false } = options;
  const findings = new Findings(filename);
  const tree = parseFile(source, options);
  const program = checkProgram(source, tree, findings);
  if (schema) checkAgainst(program, schema.store.schema, findings);
  const diagnostics = (): Diagnostic[] => {
    addWarnings({ tree, program, layer: schema, params, portable }, findings);
    return [...findings.diagnostics];
  };
  return { program, findings, diagnostics };
}

/** Throws all errors together. The warnings are computed on first access. */
export function analyse(source: string, options: SourceOptions): { program: Program; readonly warnings: Diagnostic[] } {
  const { program, findings, diagnostics } = inspect(source, options);
  findings.throwErrors();
  let warnings: Diagnostic[] | undefined;
  return {
    program,
    get warnings() {
      warnings ??= diagnostics();
      return warnings;
    },
  };
}

/** Every error and warning of a query, in the order of its text. Never throws. */
export function check(source: string, options: CheckOptions = {}): Diagnostic[] {
  try {
    return inspect(source, options).diagnostics();
  } catch (error) {
    if (error instanceof EigenQLError) return [...error.diagnostics];
    throw error;
  }
}
