import { quote, type Span } from "../errors.js";
import { memo } from "../memo.js";
import { nearest } from "../nearest.js";
import type { Schema } from "../store/schema.js";
import { CORE, INSTITUTION, irisAt, localName, stringAt } from "../vocabulary.js";
import { type Comorphism, type QueryClass, readComorphism, readQueryClass } from "./declarations.js";
import { type Linker, type NameRef, type Report, reportAmbiguity } from "./linker.js";

type Placed<T> = T & { readonly at: Span };

/** Where a value is tested as a verdict, and where it stands as a boolean. */
interface VerdictUses {
  readonly tests: readonly Span[];
  readonly conditions: readonly Span[];
}

export interface FiberUse extends VerdictUses {
  /** The institution's IRI. Missing only if the checker has reported its alias. */
  readonly institution?: string;
  readonly queryClass: Placed<NameRef>;
  /** `call` is set when a parameter's whole expression is that call, which may then be a coercion. */
  readonly parameters: readonly Placed<NameRef & { readonly call?: number }>[];
  /** The number of patterns and `FIBER`s before this one. */
  readonly clause: number;
  readonly into?: string;
  readonly at: Span;
}

export interface CallUse extends VerdictUses {
  /** The callee as written, which is tried as an IRI first. */
  readonly text: string;
  readonly shortName?: string;
  /** The institution that the callee's prefix is an alias of. */
  readonly institution?: string;
  readonly argumentCount: number;
  /** The help to show if it names nothing, for a name that looks like a built-in's. */
  readonly help?: string;
  readonly at: Span;
}

export interface InstitutionNames {
  readonly institutions: readonly Placed<{ readonly iri: string }>[];
  readonly fibers: readonly FiberUse[];
  readonly calls: readonly CallUse[];
}

export interface LinkedFiber {
  readonly use: FiberUse;
  readonly target: QueryClass;
  /** The input's key for each parameter. */
  readonly keys: readonly string[];
}

interface LinkedCall {
  readonly use: CallUse;
  readonly target: QueryClass | Comorphism;
}

export interface LinkedInstitutions {
  readonly fibers: readonly LinkedFiber[];
  readonly calls: readonly LinkedCall[];
}

const QUERY_CLASS = "urn:eigenius:institution:QueryClass";
const ROLES = "urn:eigenius:institution:dispatch_roles:";

class InstitutionLinker {
  private readonly instances = new Map<string, Map<string, string[]>>();
  private readonly queryClasses = new Map<string, QueryClass>();

  constructor(
    private readonly schema: Schema,
    private readonly report: Report,
  ) {}

  link({ institutions, fibers, calls }: InstitutionNames): LinkedInstitutions {
    for (const { iri, at } of institutions) {
      if (this.isInstitution(iri)) continue;
      this.report.error("using_institution_unresolved", `${quote(iri)} is no Institution of the layer.`, at);
    }
    const linkedFibers = fibers.flatMap((use) => this.fiber(use) ?? []);
    const wholeParameters = new Set(fibers.flatMap(({ parameters }) => parameters.map(({ call }) => call)));
    const linkedCalls = calls.map((use, i) => (wholeParameters.has(i) && this.coercion(use)) || this.decidable(use));
    for (const { use, keys } of linkedFibers) {
      use.parameters.forEach(({ call }, i) => {
        const linked = call === undefined ? undefined : linkedCalls[call];
        if (linked?.target.kind === "coercion") this.checkCoercedClass(linked.target, keys[i], linked.use.at);
      });
    }
    return { fibers: linkedFibers, calls: linkedCalls.filter((linked) => linked !== undefined) };
  }

  /** An IRI that is not an institution is reported once, and then treated as though it were not given. */
  private isInstitution(iri: string | undefined): boolean {
    return iri !== undefined && this.schema.isInstance(iri, `${INSTITUTION}Institution`);
  }

  private byShortName(classIri: string): ReadonlyMap<string, string[]> {
    return memo(this.instances, classIri, () => {
      const found = new Map<string, string[]>();
      for (const iri of this.schema.instances(classIri)) memo(found, this.schema.shortName(iri), () => []).push(iri);
      return found;
    });
  }

  private named(classIri: string, shortName: string | undefined): string[] {
    return shortName === undefined ? [] : (this.byShortName(classIri).get(shortName) ?? []);
  }

  private queryClass(iri: string): QueryClass {
    return memo(this.queryClasses, iri, () => readQueryClass(this.schema, iri));
  }

  private ownedBy(institution: string | undefined, queryClasses: string[]): string[] {
    return queryClasses.filter((iri) => this.queryClass(iri).institution === institution);
  }

  private only(found: readonly string[], name: string, at: Span): string | undefined {
    reportAmbiguity(name, found, at, this.report);
    return found[0];
  }

  private suggestQueryClass(name: string | undefined): string | undefined {
    return name && this.report.suggest(name, this.byShortName(QUERY_CLASS).keys());
  }

  private fiber(use: FiberUse): LinkedFiber | undefined {
    const { text, quoted, at } = use.queryClass;
    const all = quoted
      ? [text].filter((iri) => this.schema.isInstance(iri, QUERY_CLASS))
      : this.named(QUERY_CLASS, text);
    const owned = this.ownedBy(use.institution, all);
    const iri = owned.length > 0 ? this.only(owned, text, at) : all[0];
    if (iri === undefined) {
      const message = `${quote(text)} is no QueryClass of the layer.`;
      this.report.error("fiber_query_class_not_class", message, at, this.suggestQueryClass(text));
      return undefined;
    }
    const target = this.queryClass(iri);
    if (this.isInstitution(use.institution) && owned.length === 0) {
      this.report.error("fiber_institution_mismatch", `${quote(iri)} belongs to ${quote(target.institution)}.`, at);
    }
    if (!target.roles.includes(`${ROLES}on_demand`)) {
      this.report.error("fiber_query_class_not_on_demand", `${quote(iri)} lacks the role on_demand.`, at);
    }
    const keys = use.parameters.map((parameter) => this.inputKey(parameter, target));
    for (const key of target.required.filter((required) => !keys.includes(required))) {
      this.report.error("fiber_missing_required_param", `${quote(iri)} requires ${quote(key)}.`, use.at);
    }
    this.checkVerdictUses(use, target.resultClass === `${INSTITUTION}Verdict`);
    return { use, target, keys };
  }

  private inputKey({ text, quoted, at }: Placed<NameRef>, { iri, allowed }: QueryClass): string {
    if (quoted) return text;
    const names = allowed.map((key) => this.schema.shortName(key));
    if (names.includes(text)) return allowed[names.indexOf(text)];
    const message = `The input of ${quote(iri)} has no property \`${text}\`.`;
    const help = this.report.suggest(text, names);
    this.report.error("fiber_param_short_name_unresolved", message, at, help);
    // A misspelt property counts as given, so that it is not also reported as missing.
    const meant = help && nearest(text, names);
    return meant ? allowed[names.indexOf(meant)] : text;
  }

  private decidable(use: CallUse): LinkedCall | undefined {
    const { text, shortName, institution, at } = use;
    const named = this.named(QUERY_CLASS, shortName);
    const candidates = this.isInstitution(institution) ? this.ownedBy(institution, named) : named;
    const callable = candidates.filter((each) => this.queryClass(each).roles.includes(`${ROLES}decidable`));
    const iri = this.schema.isInstance(text, QUERY_CLASS) ? text : (this.only(callable, text, at) ?? candidates[0]);
    if (iri === undefined) {
      const message = `${quote(text)} is no built-in function, and no QueryClass of the layer.`;
      this.report.error("unknown_function", message, at, this.suggestQueryClass(shortName) ?? use.help);
      return undefined;
    }
    const target = this.queryClass(iri);
    if (!target.roles.includes(`${ROLES}decidable`)) {
      this.report.error("qualified_call_not_decidable", `${quote(iri)} lacks the role decidable.`, at);
    }
    this.checkArgumentCount(use, target.required.length);
    this.checkVerdictUses(use, true);
    return { use, target };
  }

  private coercion(use: CallUse): LinkedCall | undefined {
    const { text, shortName, at } = use;
    const kind = `${INSTITUTION}Comorphism`;
    const iri = this.schema.isInstance(text, kind) ? text : this.only(this.named(kind, shortName), text, at);
    if (iri === undefined) return undefined;
    const target = readComorphism(this.schema, iri);
    const level = stringAt(this.schema.resource(target.component), "urn:eigenius:program:component:capability_level");
    if (localName(level ?? "").toLowerCase() === "io") {
      this.report.error("comorphism_io_not_supported_in_v1", `${quote(target.component)} needs IO.`, at);
    }
    this.checkArgumentCount(use, 1);
    return { use, target };
  }

  private checkCoercedClass({ iri, toClass = "" }: Comorphism, key: string, at: Span): void {
    const accepted = irisAt(this.schema.resource(key), `${CORE}class_types`);
    if (accepted.length === 0 || accepted.some((each) => this.schema.withSubclasses(each).has(toClass))) return;
    const message = `${quote(iri)} gives a ${quote(toClass)}, but ${quote(key)} takes ${accepted.map(quote).join(" or ")}.`;
    this.report.error("comorphism_coercion_class_mismatch", message, at);
  }

  private checkArgumentCount({ text, argumentCount, at }: CallUse, count: number): void {
    if (argumentCount === count) return;
    const message = `${quote(text)} takes ${count} argument${count === 1 ? "" : "s"}, not ${argumentCount}.`;
    this.report.error("wrong_argument_count", message, at);
  }

  private checkVerdictUses({ tests, conditions }: VerdictUses, isVerdict: boolean): void {
    for (const at of isVerdict ? conditions : tests) {
      if (isVerdict) this.report.error("bare_verdict_in_boolean_position", "A verdict stands as a condition.", at);
      else this.report.error("verdict_predicate_non_verdict_operand", "This response is not a verdict.", at);
    }
  }
}

export const linkInstitutions =
  (names: InstitutionNames): Linker<LinkedInstitutions> =>
  (schema, report) =>
    new InstitutionLinker(schema, report).link(names);
