import { callOut, type Task } from "../../runtime/calls/tasks.js";
import { failure, quote, type Span } from "../../runtime/errors.js";
import type { Distance, TextIndexSpec, VectorIndexSpec } from "../../runtime/link/searches.js";
import { memo } from "../../runtime/memo.js";
import { stem } from "../../runtime/search/stem.js";
import { Binding } from "./binding.js";
import { type Context, countOf, termValue } from "./context.js";
import { hostCodeFor, hostError } from "./host.js";
import { compareStrings } from "./values.js";
import { wordSplitter } from "./words.js";

// Ties go by IRI, so scores that are mathematically equal must be equal as doubles.
// Each formula is therefore arranged to
// round once, in a division of whole numbers.

/** BM25's k1 = 1.2 and b = 0.75, as k1 (1 − b) and k1 b in tenths. */
const FIXED_TENTHS = 3;
const LENGTH_TENTHS = 9;
const DEFAULT_K = 60;
const DEFAULT_VECTOR_LIMIT = 200;

interface Scored {
  readonly iri: string;
  readonly score: number;
}

const bestFirst = (scored: Scored[]): string[] =>
  scored.sort((a, b) => b.score - a.score || compareStrings(a.iri, b.iri)).map(({ iri }) => iri);

const sum = (numbers: readonly number[]): number => numbers.reduce((total, each) => total + each, 0);

function documentsUnder(key: string, { graph }: Context): { iri: string; text: string }[] {
  return [...graph.topLevel.keys()].flatMap((iri) => {
    const text = graph.property(iri, { text: key, quoted: true });
    return typeof text === "string" ? [{ iri, text }] : [];
  });
}

function rankByText({ key, stems }: TextIndexSpec, query: string, context: Context): string[] {
  const wordsOf = wordSplitter(() => context.run.poll());
  const termsOf = (text: string): string[] => wordsOf(text).map((word) => (stems ? stem(word) : word));
  const wanted = [...new Set(termsOf(query))];
  if (wanted.length === 0) return [];
  const documents = documentsUnder(key, context).map(({ iri, text }) => ({ iri, terms: termsOf(text) }));
  const totalLength = sum(documents.map(({ terms }) => terms.length));
  const idfs = wanted.map((term) => {
    context.run.poll();
    const df = documents.filter(({ terms }) => terms.includes(term)).length;
    return Math.log(1 + (documents.length - df + 0.5) / (df + 0.5));
  });
  const bm25 = (terms: readonly string[], term: string, idf: number): number => {
    const tf = terms.filter((each) => each === term).length;
    const damping = FIXED_TENTHS * totalLength + LENGTH_TENTHS * terms.length * documents.length;
    return idf * ((10 * tf * totalLength) / (10 * tf * totalLength + damping));
  };
  return bestFirst(
    documents
      .filter(({ terms }) => wanted.every((term) => terms.includes(term)))
      .map(({ iri, terms }) => ({
        iri,
        score: sum(wanted.map((term, i) => bm25(terms, term, idfs[i])).sort((a, b) => a - b)),
      })),
  );
}

const dot = (a: readonly number[], b: readonly number[]): number => sum(a.map((x, i) => x * b[i]));

/** Greater is nearer. */
const NEARNESS: Record<Distance, (a: readonly number[], b: readonly number[]) => number> = {
  dot,
  // The cosine's signed square, without the query's norm, which is the same for all.
  cosine: (a, b) => (dot(a, b) * Math.abs(dot(a, b))) / dot(b, b) || 0,
  l2: (a, b) => -sum(a.map((x, i) => (x - b[i]) * (x - b[i]))),
};

const elementsOf = (list: unknown, length: number): unknown[] =>
  typeof list === "object" && list !== null && Reflect.get(list, "length") === length
    ? Array.from({ length }, (_, i) => Reflect.get(list, i))
    : [];

function* embed(texts: string[], { model, dimensions }: VectorIndexSpec, at: Span, { run }: Context): Task<number[][]> {
  const embedder = hostCodeFor(model, run.options.embedders);
  if (typeof embedder !== "function") {
    throw failure("evaluation", "embedder_missing", `The caller gave no embedder for ${quote(model)}.`, at);
  }
  const count = texts.length;
  const answer = yield* callOut(() => embedder(texts), hostError("embedder_failed", model, at), at);
  const vectors = elementsOf(answer, count).map((vector) =>
    elementsOf(vector, dimensions).map((x) => (typeof x === "number" ? Math.fround(x) : Number.NaN)),
  );
  if (vectors.length === count && vectors.every((each) => each.length > 0 && each.every(Number.isFinite)))
    return vectors;
  const message = `${quote(model)} did not give a vector of ${dimensions} finite numbers for each text.`;
  throw failure("evaluation", "embedder_failed", message, at);
}

function* rankByVector(index: VectorIndexSpec, query: string, at: Span, context: Context): Task<string[]> {
  const documents = documentsUnder(index.key, context);
  const [wanted, ...vectors] = yield* embed([query, ...documents.map(({ text }) => text)], index, at, context);
  return bestFirst(documents.map(({ iri }, i) => ({ iri, score: NEARNESS[index.distance](wanted, vectors[i]) })));
}

/** Fills `context.scores`, by reciprocal rank fusion. */
export function* rankSearches(context: Context): Task<void> {
  const { program, linked } = context;
  const vectorLimit = Math.max(DEFAULT_VECTOR_LIMIT, countOf(program.query.top, context) ?? 0);
  for (const search of program.similarities.values()) {
    const { text, vector, limit, k = DEFAULT_K, at } = linked.searches[search.index];
    const query = String(termValue(search.text, Binding.EMPTY, context));
    const rankings = [
      text ? rankByText(text, query, context).slice(0, limit) : [],
      vector ? (yield* rankByVector(vector, query, at, context)).slice(0, limit ?? vectorLimit) : [],
    ];
    const divisors = new Map<string, number[]>();
    for (const ranking of rankings)
      for (const [i, iri] of ranking.entries()) memo(divisors, iri, () => []).push(k + i + 1);
    context.scores[search.index] = new Map(
      [...divisors].map(([iri, [a, b]]) => [iri, b === undefined ? 1 / a : (a + b) / (a * b)]),
    );
  }
}
