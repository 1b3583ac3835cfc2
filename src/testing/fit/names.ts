import type { Layer } from "../../../runtime/layer.js";
import type { ClassUse } from "../../../runtime/link/classes.js";
import type { NameRef } from "../../../runtime/link/linker.js";
import { memo } from "../../../runtime/memo.js";
import type { Resource } from "../../../runtime/values.js";
import { CORE, IS_A, irisAt, localName, SHORT_NAME, stringAt } from "../../../runtime/vocabulary.js";
import { bodiesOf, type Program, patternsIn } from "../../check/checked.js";

const NAMESPACE = "urn:example:";

/** The IRIs for a query's short names, and the declarations without which the query would not link. */
export class Names {
  readonly declared = new Map<string, Resource>();
  private readonly keys = new Map<string, string>();
  private readonly classes = new Map<string, string>();

  constructor(
    private readonly program: Program,
    schema: Layer | undefined,
  ) {
    for (const resource of schema?.resources() ?? []) this.learn(resource);
    for (const { entries } of bodiesOf(program).flatMap(({ body }) => patternsIn(body))) {
      for (const { name } of entries) if (name.quoted) this.keys.set(localName(name.text), name.text);
    }
    const { usings = [], patterns = [] } = program.classes;
    for (const iri of [...usings.map((using) => using.iri), ...patterns.map((use) => this.classIri(use))]) {
      this.declare({ "@id": iri, [IS_A]: [`${CORE}Class`] });
    }
    for (const { property } of program.searches) this.declareIndex(this.key(property));
  }

  key({ text, quoted }: NameRef): string {
    return quoted ? text : (this.keys.get(text) ?? NAMESPACE + text);
  }

  classAt(index: number): string {
    return this.classIri((this.program.classes.patterns ?? [])[index]);
  }

  /** Takes over a schema's declarations, which are the instances of built-in classes, and its spelling of names. */
  private learn(resource: Resource): void {
    const classes = irisAt(resource, IS_A);
    for (const key of Object.keys(resource)) memo(this.keys, localName(key), () => key);
    for (const iri of classes) this.classes.set(localName(iri), iri);
    if (!classes.some((iri) => iri.startsWith("urn:eigenius:core:") || iri.startsWith("urn:eigenius:institution:")))
      return;
    this.declare(resource);
    const name = stringAt(resource, SHORT_NAME) ?? localName(resource["@id"]);
    if (classes.includes(`${CORE}Class`)) this.classes.set(name, resource["@id"]);
    if (classes.includes(`${CORE}Property`)) memo(this.keys, name, () => resource["@id"]);
  }

  private classIri({ text, quoted, imports = [] }: ClassUse): string {
    if (quoted) return text;
    const inForce = imports.flatMap((position) => this.program.classes.imports?.[position] ?? []);
    const used = inForce.flatMap(({ using }) => using).find((iri) => localName(iri) === text);
    const [namespace = NAMESPACE] = inForce.flatMap(({ namespaces }) => namespaces);
    const iri = memo(this.classes, text, () => used ?? namespace + text);
    return used ?? iri;
  }

  private declare(resource: Resource): void {
    if (resource["@id"] !== "" && !this.declared.has(resource["@id"])) this.declared.set(resource["@id"], resource);
  }

  private declareIndex(key: string): void {
    const target = `${CORE}target_property`;
    if ([...this.declared.values()].some((resource) => resource[target] === key)) return;
    this.declare({ "@id": `${NAMESPACE}index:${key}`, [IS_A]: [`${CORE}TextIndex`], [target]: key });
  }
}
