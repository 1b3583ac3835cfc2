import { callOut, type Task } from "../../runtime/calls/tasks.js";
import { diagnostic, EigenQLError, failure, quote, type Span } from "../../runtime/errors.js";
import { MAX_DATA_NESTING } from "../../runtime/limits.js";
import type { Embedded, Value } from "../../runtime/values.js";
import type { Context } from "./context.js";
import { isObject } from "./values.js";

export const codeFor = <T>(iri: string, table: Readonly<Record<string, T>> | undefined): T | undefined =>
  table && Object.hasOwn(table, iri) ? table[iri] : undefined;

/** The error for an exception in the caller's code. */
export const threw =
  (rule: "institution_failed" | "embedder_failed", iri: string, at: Span) =>
  (cause: unknown): EigenQLError => {
    const reason = cause instanceof Error ? `: ${cause.message}` : ".";
    return new EigenQLError([diagnostic("evaluation", rule, `${quote(iri)} failed${reason}`, at)], { cause });
  };

const missing = (what: string, at: Span): EigenQLError =>
  failure("evaluation", "institution_runtime_missing", `The caller gave no code for ${what}.`, at);

/** Copies what the caller's code returned, and throws at whatever is not JSON. */
function adopt(input: unknown, levels: number): Value {
  if (input === null || typeof input === "string" || typeof input === "boolean") return input;
  if (typeof input === "number" && Number.isFinite(input)) return input + 0;
  if (levels === 0) throw new TypeError(`the response is nested deeper than ${MAX_DATA_NESTING}`);
  if (Array.isArray(input)) return Array.from(input, (element) => adopt(element, levels - 1));
  if (typeof input !== "object" || Object.prototype.toString.call(input) !== "[object Object]") {
    throw new TypeError("the response is not JSON");
  }
  const members = Object.entries(input).filter(([, member]) => member !== null && member !== undefined);
  return Object.fromEntries(members.map(([key, member]) => [key, adopt(member, levels - 1)]));
}

export function asResponse(answer: unknown, institution: string, at: Span): Embedded {
  try {
    const response = adopt(answer, MAX_DATA_NESTING);
    if (isObject(response)) return response;
    throw new TypeError("the response is not an object");
  } catch (cause) {
    throw threw("institution_failed", institution, at)(cause);
  }
}

interface InstitutionCall {
  readonly institution: string;
  readonly method: "query" | "extract" | "reify";
  /** The handler's or the procedure's IRI. */
  readonly procedure: string;
  readonly argument: unknown;
}

export function* callInstitution(call: InstitutionCall, at: Span, { run, layer }: Context): Task<unknown> {
  const { institution, method, procedure, argument } = call;
  const code = codeFor(institution, run.options.institutions);
  const callee = code?.[method];
  if (typeof callee !== "function") throw missing(`\`${method}\` of ${quote(institution)}`, at);
  const given = [procedure, argument, { institution, layer, signal: run.options.signal }];
  return yield* callOut(() => Reflect.apply(callee, code, given), threw("institution_failed", institution, at), at);
}

export function* callComponent(iri: string, payload: unknown, at: Span, { run }: Context): Task<unknown> {
  const component = codeFor(iri, run.options.components);
  if (typeof component !== "function") throw missing(`the component ${quote(iri)}`, at);
  return yield* callOut(() => component(payload), threw("institution_failed", iri, at), at);
}
