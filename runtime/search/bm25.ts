import type { Run } from "../query/run.js";
import { type Hits, seek } from "./hits.js";
import type { TextIndex } from "./text-index.js";
import { words } from "./words.js";

/** Scores are sums of whole numbers and stay below this, so they are exact in any order of addition. */
const FULL_SCORE = 2 ** 52;

/** The query's distinct terms, rarest first. None if some word is in no document. */
function termsOf(index: TextIndex, text: string): number[] {
  const terms = new Set<number>();
  for (const word of words(text)) {
    const term = index.termOf(word);
    if (term === undefined) return [];
    terms.add(term);
  }
  return [...terms].sort((a, b) => frequency(index, a) - frequency(index, b));
}

const frequency = ({ starts }: TextIndex, term: number): number => starts[term + 1] - starts[term];

function idf(index: TextIndex, term: number): number {
  const df = frequency(index, term);
  return Math.log(1 + (index.lengths.length - df + 0.5) / (df + 0.5));
}

/**
 * tf / (tf + k1 (1 − b + b length / average length)), with k1 = 1.2 and b = 0.75. It is multiplied out to one
 * division of whole numbers, which rounds once, so that equal fractions give equal doubles.
 */
function saturation({ counts, lengths, totalLength }: TextIndex, posting: number, document: number): number {
  const tf = 10 * totalLength * counts[posting];
  return tf / (tf + 3 * totalLength + 9 * lengths[document] * lengths.length);
}

/** Keeps those of the first `size` hits that have the term, adds to their scores, and returns their number. */
function narrow(index: TextIndex, term: number, weight: number, { documents, scores }: Hits, size: number): number {
  const end = index.starts[term + 1];
  let posting = index.starts[term];
  let kept = 0;
  for (let hit = 0; hit < size; hit++) {
    const document = documents[hit];
    posting = seek(index.documents, document, posting, end);
    if (posting === end) break;
    if (index.documents[posting] !== document) continue;
    documents[kept] = document;
    scores[kept++] = scores[hit] + Math.floor(weight * saturation(index, posting++, document));
  }
  return kept;
}

/** The documents that have every term of the text, scored in proportion to BM25. */
export function searchText(index: TextIndex, text: string, run: Run): Hits {
  const terms = termsOf(index, text);
  if (terms.length === 0) return { documents: new Int32Array(0), scores: new Float64Array(0) };
  const scale = FULL_SCORE / terms.reduce((sum, term) => sum + idf(index, term), 0);
  const documents = index.documents.slice(index.starts[terms[0]], index.starts[terms[0] + 1]);
  const hits = { documents, scores: new Float64Array(documents.length) };
  let size = documents.length;
  for (const term of terms) {
    size = narrow(index, term, scale * idf(index, term), hits, size);
    run.poll();
  }
  return size === documents.length ? hits : { documents: documents.slice(0, size), scores: hits.scores.slice(0, size) };
}
