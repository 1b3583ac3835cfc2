/**
 * What needs the segmenter: anything but ASCII, and the punctuation that can hold a word together. Hosts differ
 * there: `example.com` is one word in Node and two in Chromium.
 */
const NEEDS_SEGMENTER = /[\u0080-\uffff_@]|[a-z\d]['.,:;][a-z\d]/gi;
const PLAIN_WORD = /[a-z\d]+/g;
const NOT_ASCII = /[\u0080-\uffff]/;
const DROPPED_FORMAT = /(?![\u200b-\u200d])\p{Cf}/gu;

/** Some hosts copy the whole text for each segment, so long text is segmented in windows that overlap by a margin. */
const WINDOW = 1024;
const MARGIN = 128;

let segmenter: Intl.Segmenter | undefined;

const normalise = (text: string): string =>
  NOT_ASCII.test(text) ? text.replace(DROPPED_FORMAT, "").replaceAll("’", "'").normalize("NFC") : text;

const lowerCase = (word: string): string => word.replaceAll("İ", "i").toLowerCase();

const plainWords = (text: string): string[] => text.toLowerCase().match(PLAIN_WORD) ?? [];

/**
 * Goes from the end of the text to its start, as the segmenter's choice among Chinese and Japanese words does. Each
 * window ends at a boundary that the one before found, and its first `MARGIN` units serve only as context.
 */
function segmentedWords(text: string): string[] {
  segmenter ??= new Intl.Segmenter("en", { granularity: "word" });
  const found: string[] = [];
  let windowEnd = text.length;
  let wordEnd = text.length;
  for (let to = text.length; to > 0; ) {
    const start = Math.max(0, to - WINDOW);
    const from = start === 0 ? 0 : start + MARGIN;
    const segments = [...segmenter.segment(text.slice(start, windowEnd))];
    windowEnd = to;
    for (const { index, isWordLike } of segments.reverse()) {
      const at = start + index;
      if (at < from || at >= to) continue;
      if (isWordLike) found.push(lowerCase(text.slice(at, wordEnd)));
      wordEnd = at;
      if (at >= from + MARGIN) windowEnd = at;
    }
    to = from;
  }
  return found.reverse();
}

/** No word crosses the start of a run of spaces. One may cross its end, since a mark or a joiner attaches to a space. */
const spacesStartAt = (text: string, at: number): boolean =>
  (text[at] === " " || text[at] === "\n") && !/\s/.test(text[at - 1]);

/** The normalised text's word-like segments, in lower case. `Intl.Segmenter` is slow, so plain ASCII bypasses it. */
export function words(original: string): string[] {
  const text = normalise(original);
  const parts: string[][] = [];
  let done = 0;
  NEEDS_SEGMENTER.lastIndex = 0;
  for (let match = NEEDS_SEGMENTER.exec(text); match; match = NEEDS_SEGMENTER.exec(text)) {
    let start = match.index;
    let end = start + 1;
    while (start > done && !spacesStartAt(text, start)) start--;
    while (end < text.length && !spacesStartAt(text, end)) end++;
    parts.push(plainWords(text.slice(done, start)), segmentedWords(text.slice(start, end)));
    done = end;
    NEEDS_SEGMENTER.lastIndex = end;
  }
  return done === 0 ? plainWords(text) : [...parts, plainWords(text.slice(done))].flat();
}
