/** What would move the cursor, reorder the line or not show at all. Joiners stay, since emoji and scripts need them. */
const UNPRINTABLE = /(?![\u200c\u200d])[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;

/** Text that is safe to send to a terminal. */
export const printable = (text: string): string =>
  text.replace(UNPRINTABLE, (found) => (found === "\t" ? "    " : `\\u{${found.codePointAt(0)?.toString(16)}}`));
