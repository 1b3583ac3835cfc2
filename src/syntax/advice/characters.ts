/** Advice for characters that start no token. Each pattern is matched at the character, and the first match wins. */
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/'/y, 'Strings take double quotes: `"text"`.'],
  [/[‘’‚“”„«»]/y, 'This is a typographic quote. Strings take straight double quotes: `"text"`.'],
  [/`/y, 'Quote a name with double quotes: `"Net total"`, or `"urn:example:name"`.'],
  [/!=|≠/y, "Write `<>` for “not equal”."],
  [/!/y, "Write `NOT`."],
  [/(?<=\w)\|\w+[+*]?\s?:/y, "For one of several properties, `DEFINE` a relation with a rule for each."],
  [/&/y, "Write `AND`."],
  [
    /\|/y,
    "Write `OR` between conditions, or `||` to join strings. To map over an array, write `[MATCH ?v IN array RETURN …]`.",
  ],
  [/;/y, "Remove the `;`. Nothing ends a clause, and a text holds one query."],
  [/#/y, 'A comment starts with `//`. An IRI goes in double quotes: `"urn:example#name"`.'],
  [/\^\^/y, 'A literal has no type suffix. Write a date as `DATE("2024-01-31")`.'],
  [/(?<=\/)\^/y, 'A regular expression is a string: `MATCHES(?name, "^text")`.'],
  [/(?<=[{,]\s?)\^/y, "To follow a property backwards, swap the two variables: `?b { knows: ?a }`."],
  [/\^/y, "Write `**` for a power."],
  [/@id\b/y, "A pattern's subject variable holds the resource's `@id`: return or compare that variable."],
  [/[@$]/y, "A parameter is `$` and a name that starts with a letter or `_`, as in `$name`."],
  [/\?\?/y, "Write `COALESCE(a, b)` for the first value that is not absent."],
  [/(?<=\w)\?:/y, "Read what may be missing with a dot-path, as in `?x.name`: the row stays."],
  [/\?\./y, "A plain `.` is enough: a step that finds nothing is absent, and never fails."],
  [/\?\s[^\n:?]*(\?\w[^\n:?]*){0,4}:\s*\S/y, "Write `IF(condition, a, b)`. A variable has no space after its `?`."],
  [/\?/y, "A variable is `?` and a name that starts with a letter or `_`, as in `?name`. A parameter is `$name`."],
  [/\\\+/y, "Write `NOT`."],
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
  return ADVICE.find(([pattern]) => {
    pattern.lastIndex = offset;
    return pattern.test(source);
  })?.[1];
}
