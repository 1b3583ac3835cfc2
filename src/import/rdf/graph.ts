import { quote } from "../../../runtime/errors.js";
import { memo } from "../../../runtime/memo.js";
import { copy, put, type Resource, type Value } from "../../../runtime/values.js";
import { IS_A, SUBCLASS_OF } from "../../../runtime/vocabulary.js";
import { baseName } from "../formats.js";
import { LargeMap } from "../large-map.js";
import { exactNumber, isNumeral } from "../numbers.js";
import type { Report } from "../report.js";

export interface RdfOptions {
  /** Of the texts that have a language tag, keeps only those in this language. */
  readonly lang?: string;
  /** What relative IRIs are resolved against. By default `file:///` and the file's base name. */
  readonly base?: string;
}

export interface JsonLdOptions extends RdfOptions {
  /** The remote contexts that the documents name, by URL. The key `*` stands for any one URL. */
  readonly contexts?: Readonly<Record<string, object>>;
}

export const RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
export const XSD = "http://www.w3.org/2001/XMLSchema#";

/** The predicates that also give one of the language's own keys. */
const MIRRORED = new Map([
  [`${RDF}type`, IS_A],
  ["http://www.w3.org/2000/01/rdf-schema#subClassOf", SUBCLASS_OF],
]);
const INTEGER_TYPE = /^(?:(?:non)?(?:positive|negative))?integer$|^(?:unsigned)?(?:long|int|short|byte)$/i;
const BATCH_RESOURCES = 2048;

/** A literal's value: a number or a boolean if its type says so and nothing is lost, else its text. */
function typedValue(text: string, datatype: string): string | number | boolean {
  const type = datatype.startsWith(XSD) ? datatype.slice(XSD.length) : "string";
  if (type === "string") return text;
  const trimmed = text.trim();
  if (type === "boolean" && /^(true|false|1|0)$/.test(trimmed)) return trimmed === "true" || trimmed === "1";
  if (type === "decimal" || (INTEGER_TYPE.test(type) && /^[+-]?\d+$/.test(trimmed)))
    return exactNumber(trimmed) ?? text;
  const isFloat = (type === "double" || type === "float") && isNumeral(trimmed) && Number.isFinite(Number(trimmed));
  return isFloat ? Number(trimmed) + 0 : text;
}

/** How well a tag fits: 3 if it is the one asked for, 2 for `en-gb` if that is `en`, 1 the other way, else 0. */
function languageFit(tag: string, lang: string): number {
  if (tag === lang) return 3;
  if (tag.startsWith(`${lang}-`)) return 2;
  return lang.startsWith(`${tag}-`) ? 1 : 0;
}

/** One of RDF's terms. Equal terms are one object. */
export interface Term {
  readonly index: number;
  /** A blank node gets its value, an id, when the graph is complete. */
  value: Value;
  readonly language: string;
  /** For a subject: predicate, object, predicate, object and so on. */
  statements: Term[] | undefined;
}

export const baseOf = ({ base }: RdfOptions, name = ""): string =>
  base ?? `file:///${encodeURIComponent(baseName(name))}`;

/**
 * Collects the triples of any number of files, and gives a resource for each subject. It has to hold them all, since
 * a subject's triples may be anywhere, and the last one may make a property an array.
 */
export class Graph {
  private readonly terms = new LargeMap<string, Term>();
  private readonly subjects: Term[] = [];
  private readonly blanks: Term[] = [];
  private readonly lang: string | undefined;
  private termCount = 0;
  private fileCount = 0;
  /** Two halves of a hash of the triples. Blank nodes' ids hold it, so that those of different loads stay apart. */
  private readonly hash = Int32Array.of(0x811c9dc5, 0x1b873593);

  constructor({ lang }: RdfOptions) {
    this.lang = lang?.toLowerCase();
  }

  /** Starts a new scope for the labels of blank nodes. */
  startFile(): void {
    this.fileCount++;
  }

  iri(iri: string): Term {
    return this.term("<", iri);
  }

  /** With no label, a new node. */
  blank(label = ` ${this.termCount}`): Term {
    return this.term(`_${this.fileCount}:`, label, "");
  }

  literal(text: string, datatype: string, language = ""): Term {
    const value = typedValue(text, datatype);
    if (typeof value !== "string") return this.constant(value);
    const kind = language ? `@${language.toLowerCase()}` : datatype === `${XSD}string` ? "" : this.iri(datatype).index;
    return this.term(`"${kind}"`, text, undefined, language.toLowerCase());
  }

  /** A value that needs no conversion. */
  constant(value: Value): Term {
    return typeof value === "string" ? this.term('""', value) : this.term("=", JSON.stringify(value), value);
  }

  add(subject: Term, predicate: Term, object: Term): void {
    if (subject.statements === undefined) {
      subject.statements = [];
      this.subjects.push(subject);
    }
    subject.statements.push(predicate, object);
    this.mix(subject.index);
    this.mix(predicate.index);
    this.mix(object.index);
  }

  *batches(report: Report): Iterable<Resource[]> {
    const scope = Array.from(this.hash, (half) => (half >>> 0).toString(36)).join("");
    for (const [i, blank] of this.blanks.entries()) blank.value = `_:${scope}-${i + 1}`;
    const arrays = new Set<Term>();
    for (const subject of this.subjects) {
      for (const [predicate, objects] of this.propertiesOf(subject)) if (objects.length > 1) arrays.add(predicate);
    }
    this.checkLanguage(report);
    for (let first = 0; first < this.subjects.length; first += BATCH_RESOURCES) {
      report.checkHeap();
      yield this.subjects.slice(first, first + BATCH_RESOURCES).map((subject) => this.resourceOf(subject, arrays));
    }
  }

  /**
   * `kind` is a prefix that keeps apart terms of the same text: `<` an IRI, `_` a blank node, `"` a string, `=` a
   * constant.
   */
  private term(kind: string, text: string, value?: Value, language = ""): Term {
    const key = kind + text;
    let term = this.terms.get(key);
    if (term !== undefined) return term;
    // A slice of the key, unlike the parser's own string, does not keep a chunk of the file alive.
    term = { index: this.termCount++, value: value ?? key.slice(kind.length), language, statements: undefined };
    this.terms.set(key, term);
    // Blank nodes' labels stay out of the hash, since a parser's labels differ from run to run.
    if (kind[0] === "_") this.blanks.push(term);
    else for (let i = 0; i < key.length; i++) this.mix(key.charCodeAt(i));
    return term;
  }

  private mix(number: number): void {
    const { hash } = this;
    hash[0] = Math.imul(hash[0] ^ number, 0x01000193);
    hash[1] = Math.imul(((hash[1] << 5) | (hash[1] >>> 27)) ^ number, 0x2c1b3c6d);
  }

  /** A subject's distinct objects by predicate, in the order of the files. */
  private propertiesOf({ statements = [] }: Term): Map<Term, Term[]> {
    const properties = new Map<Term, Term[]>();
    for (let i = 0; i < statements.length; i += 2) memo(properties, statements[i], () => []).push(statements[i + 1]);
    for (const [predicate, all] of properties) {
      const objects = this.inLanguage(all.length > 1 ? [...new Set(all)] : all);
      if (objects.length > 0) properties.set(predicate, objects);
      else properties.delete(predicate);
    }
    return properties;
  }

  private inLanguage(objects: Term[]): Term[] {
    const { lang } = this;
    if (lang === undefined) return objects;
    const best = objects.reduce((most, { language }) => Math.max(most, languageFit(language, lang)), 1);
    return objects.filter(({ language }) => language === "" || languageFit(language, lang) === best);
  }

  private checkLanguage(report: Report): void {
    const { lang } = this;
    if (lang === undefined) return;
    const tags = new Set<string>();
    for (const [, { language }] of this.terms) if (language) tags.add(language);
    if (tags.size === 0 || [...tags].some((tag) => languageFit(tag, lang) > 0)) return;
    const help = `The tags are ${[...tags].sort().slice(0, 20).join(", ")}.`;
    report.warn("data_left_out", `No text has the language ${quote(lang)}, so all tagged texts are left out.`, {
      help,
    });
  }

  private resourceOf(subject: Term, arrays: ReadonlySet<Term>): Resource {
    const resource: Resource = { "@id": String(subject.value) };
    const properties = this.propertiesOf(subject);
    for (const [predicate, objects] of properties) {
      const values = objects.map(({ value }) => copy(value));
      put(resource, String(predicate.value), arrays.has(predicate) ? values : values[0]);
    }
    for (const [predicate, objects] of properties) {
      const key = MIRRORED.get(String(predicate.value));
      if (key) resource[key] = [...new Set([resource[key] ?? [], objects.map(({ value }) => value)].flat())];
    }
    return resource;
  }
}
