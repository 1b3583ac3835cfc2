/** What the fast path leaves alone: all but ASCII, and the ASCII that versions of ICU treat differently. */
const UNUSUAL = /[\u0080-\uffff_@]|[a-z]:[a-z]/i;

/** UAX #29 for the rest: letters and digits, held together as in `don't`, `e.g` and `1,000.5`. */
const PLAIN_WORD = /[a-z\d]+(?:(?:(?<=[a-z])['.](?=[a-z])|(?<=\d)['.,;](?=\d))[a-z\d]+)*/g;

/** Nothing reaches across the start of a run of spaces. Its end is no such place: a mark or a joiner clings to it. */
const BEFORE_SPACE = /(?<!\s)(?=[ \n])/;

let segmenter: Intl.Segmenter | undefined;

const plainWords = (text: string): string[] => text.toLowerCase().match(PLAIN_WORD) ?? [];

function segmentedWords(text: string): string[] {
  segmenter ??= new Intl.Segmenter("en", { granularity: "word" });
  const found: string[] = [];
  for (const { segment, isWordLike } of segmenter.segment(text)) if (isWordLike) found.push(segment.toLowerCase());
  return found;
}

/** The word-like segments of `Intl.Segmenter`, in lower case. It is slow, so it sees only the stretches that need it. */
export function words(text: string): string[] {
  if (!UNUSUAL.test(text)) return plainWords(text);
  return text.split(BEFORE_SPACE).flatMap((part) => (UNUSUAL.test(part) ? segmentedWords(part) : plainWords(part)));
}
