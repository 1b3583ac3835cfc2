import { diagnostic, EigenQLError, failure, quote, type Span } from "../errors.js";
import { admit, Refusal } from "../load/admit.js";
import type { Institution, InstitutionContext } from "../query/options.js";
import type { Run } from "../query/run.js";
import type { View } from "../query/view.js";
import { type Embedded, isEmbedded, typeName, type Value } from "../values.js";
import { callOut, type Task } from "./tasks.js";

const lookUp = <T>(code: Readonly<Record<string, T>> | undefined, iri: string): T | undefined =>
  code && Object.hasOwn(code, iri) ? code[iri] : undefined;

function reasonOf(cause: unknown): string {
  if (cause instanceof Error) return `: ${cause.message}`;
  return typeof cause === "string" ? `: ${cause}` : ".";
}

/** The caller's institutions and components, as one place in a query calls them. */
export class HostCalls {
  constructor(
    private readonly layer: View,
    private readonly run: Run,
    private readonly at: Span,
  ) {}

  *query(institution: string, handler: string, input: Embedded): Task<Embedded> {
    const response = yield* this.call(institution, "query", (code, context) => code.query?.(handler, input, context));
    return this.asObject(response, institution);
  }

  extract(institution: string, procedure: string, resource: Embedded): Task<unknown> {
    return this.call(institution, "extract", (code, context) => code.extract?.(procedure, resource, context));
  }

  transform(component: string, payload: unknown): Task<unknown> {
    const code = lookUp(this.run.options.components, component);
    if (typeof code !== "function") throw this.missing(`the component ${quote(component)}`);
    return this.guarded(component, () => code(payload));
  }

  *reify(institution: string, procedure: string, payload: unknown): Task<Embedded> {
    const made = yield* this.call(institution, "reify", (code, context) => code.reify?.(procedure, payload, context));
    return this.asObject(made, institution);
  }

  private call(
    institution: string,
    method: keyof Institution,
    invoke: (code: Institution, context: InstitutionContext) => unknown,
  ): Task<unknown> {
    const { institutions, signal } = this.run.options;
    const code = lookUp(institutions, institution);
    if (typeof code?.[method] !== "function")
      throw this.missing(`\`${method}\` of the institution ${quote(institution)}`);
    return this.guarded(institution, () => invoke(code, { institution, layer: this.layer.layer, signal }));
  }

  private guarded(iri: string, invoke: () => unknown): Task<unknown> {
    return callOut(invoke, (cause) => this.failed(iri, cause), this.at);
  }

  private failed(iri: string, cause: unknown): EigenQLError {
    const message = `${quote(iri)} failed${reasonOf(cause)}`;
    return new EigenQLError([diagnostic("evaluation", "institution_failed", message, this.at)], { cause });
  }

  private missing(what: string): EigenQLError {
    return failure("evaluation", "institution_runtime_missing", `No code was given for ${what}.`, this.at);
  }

  private asObject(response: unknown, institution: string): Embedded {
    let value: Value | Refusal;
    try {
      value = admit(response);
    } catch (cause) {
      // A getter is the caller's code too.
      throw this.failed(institution, cause);
    }
    if (!(value instanceof Refusal) && isEmbedded(value)) return value;
    const problem = value instanceof Refusal ? value : `is ${typeName(value)}, not an object`;
    throw failure("evaluation", "institution_failed", `The response of ${quote(institution)} ${problem}.`, this.at);
  }
}
