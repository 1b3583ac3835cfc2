/**
 * Text that is safe to send to a terminal: what would move the cursor, reorder the line or not show at all is escaped.
 * Joiners stay, since emoji and scripts need them. The pattern is slow to build, so it is no top-level constant.
 */
export const printable = (text: string): string =>
  text.replace(/(?![\u200c\u200d])[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu, (found) =>
    found === "\t" ? "    " : `\\u{${found.codePointAt(0)?.toString(16)}}`,
  );
