import { type Term as ParsedTerm, type ParseError, Parser } from "n3";
import type { Source } from "../source.js";
import { roughText } from "../text.js";
import { baseOf, type Graph, RDF, type RdfOptions, type Term } from "./graph.js";

function termOf(term: ParsedTerm, graph: Graph): Term {
  if (term.termType === "BlankNode") return graph.blank(term.value);
  if (term.termType === "Literal") return graph.literal(term.value, term.datatype.value, term.language);
  if (term.termType !== "Quad") return graph.iri(term.value);
  // A triple that is itself a term becomes a node, as in RDF's own vocabulary for reification.
  const parts = (["subject", "predicate", "object"] as const).map((role) => [role, termOf(term[role], graph)] as const);
  const node = graph.blank(` ${parts.map(([, { index }]) => index)}`);
  for (const [role, part] of parts) graph.add(node, graph.iri(RDF + role), part);
  return node;
}

/**
 * With no format, the parser takes all four. But N-Quads' fourth term would let a missing comma in Turtle pass, so
 * what is known to be something else gets TriG, which includes Turtle and N-Triples.
 */
function grammarOf({ head, options }: Source): string | undefined {
  const hasNoQuads = /\.(ttl|nt|trig)(\.gz)?$/i.test(options.name ?? "") || /^\s*@?prefix\s/im.test(roughText(head));
  return hasNoQuads ? "application/trig" : undefined;
}

/** Adds a file of Turtle, TriG, N-Triples or N-Quads. Named graphs are merged. */
export async function addTurtle(graph: Graph, source: Source, options: RdfOptions): Promise<void> {
  const listeners = new Map<string, (text: string) => void>();
  let failure: ParseError | undefined;
  graph.startFile();
  // The parser takes any event emitter for a stream, and parses each chunk before its listener returns.
  new Parser({ format: grammarOf(source), baseIRI: baseOf(options, source.options.name) }).parse(
    { on: (event, listener) => listeners.set(event, listener) },
    (error, quad) => {
      failure ??= error ?? undefined;
      if (quad) graph.add(termOf(quad.subject, graph), termOf(quad.predicate, graph), termOf(quad.object, graph));
    },
  );
  const emit = (event: string, text: string): void => {
    listeners.get(event)?.(text);
    if (failure === undefined) return;
    const message = failure.message.replace(/ on line \d+\.$/, "").slice(0, 200);
    throw source.report.error("invalid_rdf", `${message}.`, { at: failure.context?.line });
  };
  for await (const text of source.text()) emit("data", text);
  emit("end", "");
}
