import jsonld from "jsonld";
import { quote } from "../../../runtime/errors.js";
import { type Embedded, isEmbedded, type Value } from "../../../runtime/values.js";
import { documentBatches } from "../json.js";
import { flag, messageOf } from "../report.js";
import type { Source } from "../source.js";
import { baseOf, type Graph, type JsonLdOptions, RDF, type Term, XSD } from "./graph.js";

/** How many nodes of a `@graph` are expanded at once. */
const SLICE_NODES = 2000;
const XSD_STRING = `${XSD}string`;

const listed = (value: Value | undefined): Value[] =>
  value === undefined ? [] : Array.isArray(value) ? value : [value];

/** Adds expanded JSON-LD to a graph. The library's own conversion is quadratic in a property's values, and rounds. */
class Triples {
  constructor(private readonly graph: Graph) {}

  term(item: Value): Term | undefined {
    if (!isEmbedded(item)) return undefined;
    if ("@value" in item) return this.literal(item);
    return "@list" in item ? this.list(listed(item["@list"])) : this.node(item);
  }

  private named(id: Value): Term {
    const text = String(id);
    return text.startsWith("_:") ? this.graph.blank(text) : this.graph.iri(text);
  }

  private literal({
    "@value": value,
    "@type": type = XSD_STRING,
    "@language": language = "",
  }: Embedded): Term | undefined {
    if (value === null) return undefined;
    if (typeof value !== "string") return this.graph.constant(value);
    return this.graph.literal(value, String(type), String(language));
  }

  private list(items: Value[]): Term {
    const { graph } = this;
    return items
      .flatMap((item) => this.term(item) ?? [])
      .reduceRight(
        (rest, first) => {
          const cell = graph.blank();
          graph.add(cell, graph.iri(`${RDF}first`), first);
          graph.add(cell, graph.iri(`${RDF}rest`), rest);
          return cell;
        },
        graph.iri(`${RDF}nil`),
      );
  }

  private node(node: Embedded): Term {
    const { graph } = this;
    const subject = typeof node["@id"] === "string" ? this.named(node["@id"]) : graph.blank();
    for (const type of listed(node["@type"])) graph.add(subject, graph.iri(`${RDF}type`), this.named(type));
    this.eachValue(node, (predicate, object) => graph.add(subject, predicate, object));
    this.eachValue(node["@reverse"], (predicate, other) => graph.add(other, predicate, subject));
    for (const member of [...listed(node["@graph"]), ...listed(node["@included"])]) this.term(member);
    return subject;
  }

  private eachValue(properties: Value | undefined, add: (predicate: Term, value: Term) => void): void {
    for (const [key, items] of isEmbedded(properties) ? Object.entries(properties) : []) {
      if (key.startsWith("@")) continue;
      for (const item of listed(items)) {
        const term = this.term(item);
        if (term) add(this.named(key), term);
      }
    }
  }
}

/** A large `@graph` as several documents with the same context, so that it is never all expanded at once. */
function* slicesOf(document: Value): Iterable<Value> {
  const isPlainGraph = isEmbedded(document) && Object.keys(document).every((key) => /^@(context|graph)$/.test(key));
  const nodes = isPlainGraph ? document["@graph"] : undefined;
  if (!isPlainGraph || !Array.isArray(nodes)) return yield document;
  for (let at = 0; at < nodes.length; at += SLICE_NODES)
    yield { ...document, "@graph": nodes.slice(at, at + SLICE_NODES) };
}

/** Serves the contexts that the user gave. Nothing is ever fetched. */
class Contexts {
  /** Kept here, since the library wraps what its loader throws. */
  refusal: Error | undefined;
  private readonly given: Map<string, object>;

  constructor(
    { contexts = {} }: JsonLdOptions,
    private readonly source: Source,
  ) {
    this.given = new Map(Object.entries(contexts).map(([url, context]) => [this.keyOf(url), context]));
  }

  readonly load = async (url: string): Promise<{ documentUrl: string; document: Value }> => {
    const key = this.keyOf(url);
    const unnamed = this.given.get("*");
    // A context that was given without its URL stands for one URL only.
    if (unnamed && !this.given.has(key)) {
      this.given.set(key, unnamed);
      this.given.delete("*");
    }
    const context = this.given.get(key);
    if (context === undefined) {
      const help = `Download it, and pass it with ${flag("context", `${url}=FILE`)}.`;
      this.refusal = this.source.report.error("remote_context", `The context ${quote(url)} is never fetched.`, {
        help,
      });
      throw this.refusal;
    }
    // A copy, since the library rewrites the URLs inside.
    return {
      documentUrl: url,
      document: JSON.parse(JSON.stringify("@context" in context ? context : { "@context": context })),
    };
  };

  /** Sites name one context in several ways: `http://schema.org`, `https://schema.org/`. */
  private keyOf(url: string): string {
    return url.replace(/^https?:\/\/|^file:\/+|\/$/g, "");
  }
}

export async function addJsonLd(graph: Graph, source: Source, options: JsonLdOptions): Promise<void> {
  const { report } = source;
  const contexts = new Contexts(options, source);
  const triples = new Triples(graph);
  const dropped = new Set<string>();
  const expand = (document: Value): Promise<Value[]> =>
    jsonld
      .expand(document, {
        base: baseOf(options, source.options.name),
        documentLoader: contexts.load,
        eventHandler: ({ event }) => event.code === "invalid property" && dropped.add(String(event.details.property)),
      })
      .catch((error) => {
        throw contexts.refusal ?? report.error("invalid_rdf", `${messageOf(error)}.`);
      });
  graph.startFile();
  for await (const documents of documentBatches(source)) {
    for (const slice of documents.flatMap((document) => [...slicesOf(document)])) {
      report.checkHeap();
      for (const node of await expand(slice)) triples.term(node);
    }
  }
  if (dropped.size === 0) return;
  const keys =
    [...dropped].slice(0, 10).map(quote).join(", ") + (dropped.size > 10 ? ` and ${dropped.size - 10} more` : "");
  const help = "Define them in the context, or give it a `@vocab`.";
  report.warn("data_left_out", `The context gives no IRI for ${keys}, so JSON-LD leaves them out.`, { help });
}
