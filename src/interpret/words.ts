// Some JavaScript engines copy the whole text for each segment, which is quadratic.
// So the text is segmented a piece at a time,
// with context on both sides. The last piece goes first, because a run of Chinese words is resolved from its end.
const PIECE = 896;
const CONTEXT = 128;

const isKeptFormatCharacter = (character: string): boolean => "\u200b\u200c\u200d".includes(character);

function normalised(text: string): string {
  const visible = text.replace(/\p{Cf}/gu, (character) => (isKeptFormatCharacter(character) ? character : ""));
  return visible.split("’").join("'").normalize("NFC");
}

interface Boundary {
  readonly at: number;
  readonly startsWord: boolean;
}

function boundariesOf(text: string, segmenter: Intl.Segmenter, poll: () => void): Boundary[] {
  const pieces: Boundary[][] = [];
  let contextEnd = text.length;
  for (let pieceEnd = text.length; pieceEnd > 0; pieceEnd -= PIECE) {
    poll();
    const pieceStart = pieceEnd - PIECE;
    const contextStart = Math.max(0, pieceStart - CONTEXT);
    const piece = Array.from(segmenter.segment(text.slice(contextStart, contextEnd)), ({ index, isWordLike }) => ({
      at: contextStart + index,
      startsWord: isWordLike === true,
    })).filter(({ at }) => pieceStart <= at && at < pieceEnd);
    pieces.push(piece);
    contextEnd = piece.find(({ at }) => at >= pieceStart + CONTEXT)?.at ?? pieceEnd;
  }
  return pieces.reverse().flat();
}

/** Makes the function that gives a text's words, in lower case and not stemmed. It calls `poll` as it works. */
export function wordSplitter(poll: () => void): (text: string) => string[] {
  const segmenter = new Intl.Segmenter("en", { granularity: "word" });
  return (original) => {
    const text = normalised(original);
    return boundariesOf(text, segmenter, poll)
      .flatMap(({ at, startsWord }, i, all) => (startsWord ? [text.slice(at, all[i + 1]?.at)] : []))
      .map((word) => word.split("İ").join("i").toLowerCase());
  };
}
