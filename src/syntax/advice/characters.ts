/** What people mean by characters that start no token. Each pattern is tried at the character. */
const HABITS: readonly (readonly [RegExp, string])[] = [
  [/'/y, 'Strings take double quotes: `"text"`.'],
  [/[‘’‚“”„«»]/y, 'This is a typographic quote. Strings take straight double quotes: `"text"`.'],
  [/`/y, 'Quote a name with double quotes, as its full IRI or key: `"urn:example:name"`.'],
  [/!=|≠/y, "Write `<>` for “not equal”."],
  [/!/y, "Write `NOT`."],
  [/&/y, "Write `AND`."],
  [/\|/y, "Write `OR` between conditions, or `||` to join strings."],
  [/;/y, "Remove the `;`. Nothing ends a clause, and a text holds one query."],
  [/#/y, 'A comment starts with `//`. An IRI goes in double quotes: `"urn:example#name"`.'],
  [/\^\^/y, 'A literal has no type suffix. Write a date as `DATE("2024-01-31")`.'],
  [/\^/y, "Write `**` for a power."],
  [/@id\b/y, "A pattern's subject variable holds the resource's `@id`: return or compare that variable."],
  [/[@$]/y, "A parameter is `$` and a name that starts with a letter or `_`, as in `$name`."],
  [/\?/y, "A variable is `?` and a name that starts with a letter or `_`, as in `?name`. A parameter is `$name`."],
  [/≤/y, "Write `<=`."],
  [/≥/y, "Write `>=`."],
  [/…/y, "Write three dots: `...`."],
  [/[‐-―−]/y, "This is a typographic dash. Write `-`."],
  [/\ufffd|\0/y, "The text was read in the wrong encoding. Save it as UTF-8."],
  [/\p{Cf}/uy, "This character is invisible. Delete it."],
  [
    /[\p{L}\p{M}]/uy,
    'Names and variables are ASCII. Quote any other property or class in full: `"urn:example:größe"`.',
  ],
];

export function adviceOnCharacter(source: string, offset: number): string | undefined {
  return HABITS.find(([pattern]) => {
    pattern.lastIndex = offset;
    return pattern.test(source);
  })?.[1];
}
