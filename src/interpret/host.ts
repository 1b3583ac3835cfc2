import { callOut, type Task } from "../../runtime/calls/tasks.js";
import { diagnostic, EigenQLError, failure, quote, type Span } from "../../runtime/errors.js";
import { admit, Refusal } from "../../runtime/load/admit.js";
import type { Embedded } from "../../runtime/values.js";
import type { Context } from "./context.js";
import { isObject } from "./values.js";

// Calls the code that the caller passed in, and turns its exceptions into errors.

export const hostCodeFor = <T>(iri: string, table: Readonly<Record<string, T>> | undefined): T | undefined =>
  table && Object.hasOwn(table, iri) ? table[iri] : undefined;

/** The error for an exception in the caller's code. */
export const hostError =
  (rule: "institution_failed" | "embedder_failed", iri: string, at: Span) =>
  (cause: unknown): EigenQLError => {
    const reason = cause instanceof Error ? `: ${cause.message}` : ".";
    return new EigenQLError([diagnostic("evaluation", rule, `${quote(iri)} failed${reason}`, at)], { cause });
  };

const missing = (what: string, at: Span): EigenQLError =>
  failure("evaluation", "institution_runtime_missing", `The caller gave no code for ${what}.`, at);

export function asResponse(answer: unknown, institution: string, at: Span): Embedded {
  try {
    const response = admit(answer);
    if (response instanceof Refusal) throw new TypeError(`the response ${response}`);
    if (isObject(response)) return response;
    throw new TypeError("the response is not an object");
  } catch (cause) {
    throw hostError("institution_failed", institution, at)(cause);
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
  const code = hostCodeFor(institution, run.options.institutions);
  const callee = code?.[method];
  if (typeof callee !== "function") throw missing(`\`${method}\` of ${quote(institution)}`, at);
  const given = [procedure, argument, { institution, layer, signal: run.options.signal }];
  return yield* callOut(() => Reflect.apply(callee, code, given), hostError("institution_failed", institution, at), at);
}

export function* callComponent(iri: string, payload: unknown, at: Span, { run }: Context): Task<unknown> {
  const component = hostCodeFor(iri, run.options.components);
  if (typeof component !== "function") throw missing(`the component ${quote(iri)}`, at);
  return yield* callOut(() => component(payload), hostError("institution_failed", iri, at), at);
}
