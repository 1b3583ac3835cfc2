// The English ("Porter2") stemmer of Snowball 2.2. The steps and regions have the names that its definition gives them.
// Within a word, "Y" stands for a "y" that is a consonant.

type Suffixes = readonly (readonly [suffix: string, replacement: string])[];

/** Only the longest suffix that a word has counts, so each table lists a suffix before those that it ends with. */
const STEP_2: Suffixes = [
  ["ational", "ate"],
  ["fulness", "ful"],
  ["iveness", "ive"],
  ["ization", "ize"],
  ["ousness", "ous"],
  ["biliti", "ble"],
  ["lessli", "less"],
  ["tional", "tion"],
  ["alism", "al"],
  ["aliti", "al"],
  ["ation", "ate"],
  ["entli", "ent"],
  ["fulli", "ful"],
  ["iviti", "ive"],
  ["ousli", "ous"],
  ["abli", "able"],
  ["alli", "al"],
  ["anci", "ance"],
  ["ator", "ate"],
  ["enci", "ence"],
  ["izer", "ize"],
  ["bli", "ble"],
  ["ogi", "og"],
  ["li", ""],
];

const STEP_3: Suffixes = [
  ["ational", "ate"],
  ["tional", "tion"],
  ["alize", "al"],
  ["ative", ""],
  ["icate", "ic"],
  ["iciti", "ic"],
  ["ical", "ic"],
  ["ness", ""],
  ["ful", ""],
];

const STEP_4 = /(?:ement|ance|ence|able|ible|ment|ant|ent|ism|ate|iti|ous|ive|ize|ion|al|er|ic)$/;

/** The letters that must come before a suffix for it to be changed. */
const PRECEDED_BY: Partial<Record<string, string>> = { ogi: "l", li: "cdeghkmnrt", ion: "st" };

const IRREGULAR = /* @__PURE__ */ new Map([
  ["skis", "ski"],
  ["skies", "sky"],
  ["dying", "die"],
  ["lying", "lie"],
  ["tying", "tie"],
  ["idly", "idl"],
  ["gently", "gentl"],
  ["ugly", "ugli"],
  ["early", "earli"],
  ["only", "onli"],
  ["singly", "singl"],
]);
const INVARIANT = /^(?:sky|news|howe|atlas|cosmos|bias|andes)$/;
const INVARIANT_AFTER_1A = /^(?:inning|outing|canning|herring|earring|proceed|exceed|succeed)$/;

const VOWEL = /[aeiouy]/;
const isVowel = (letter: string | undefined): boolean => letter !== undefined && "aeiouy".includes(letter);

/** Where a region starts: after the first vowel and consonant from `from` on. */
function regionAfter(word: string, from: number): number {
  for (let at = from + 1; at < word.length; at++) if (isVowel(word[at - 1]) && !isVowel(word[at])) return at + 1;
  return word.length;
}

const endsInShortSyllable = (word: string): boolean =>
  /^[aeiouy][^aeiouy]$|[^aeiouy][aeiouy][^aeiouywxY]$/.test(word.slice(-3));

const isPreceded = (base: string, suffix: string): boolean =>
  PRECEDED_BY[suffix]?.includes(base[base.length - 1]) ?? true;

/** Possessives and plurals. */
function step1a(text: string): string {
  const word = text.includes("'") ? text.replace(/'(?:s'?)?$/, "") : text;
  if (word.endsWith("sses")) return word.slice(0, -2);
  if (word.endsWith("ied") || word.endsWith("ies")) return word.slice(0, word.length > 4 ? -2 : -1);
  if (!word.endsWith("s") || word.endsWith("us") || word.endsWith("ss")) return word;
  return VOWEL.test(word.slice(0, -2)) ? word.slice(0, -1) : word;
}

/** Participles. */
function step1b(word: string, r1: number): string {
  const match = /(?:eed|ed|ing)(?:ly)?$/.exec(word);
  if (!match) return word;
  const base = word.slice(0, match.index);
  if (match[0].startsWith("eed")) return base.length >= r1 ? `${base}ee` : word;
  if (!VOWEL.test(base)) return word;
  if (/(?:at|bl|iz)$/.test(base)) return `${base}e`;
  if (/([bdfgmnprt])\1$/.test(base)) return base.slice(0, -1);
  return base.length === r1 && endsInShortSyllable(base) ? `${base}e` : base;
}

/** A final "y" after a consonant. */
function step1c(word: string): string {
  const last = word.length - 1;
  return last > 1 && "yY".includes(word[last]) && !isVowel(word[last - 1]) ? `${word.slice(0, last)}i` : word;
}

/** Steps 2 and 3. */
function replaceSuffix(word: string, suffixes: Suffixes, r1: number, r2: number): string {
  if (word.length < r1 + 2) return word;
  const found = suffixes.find((entry) => word.endsWith(entry[0]));
  if (!found) return word;
  const [suffix, replacement] = found;
  const base = word.slice(0, -suffix.length);
  return base.length >= (suffix === "ative" ? r2 : r1) && isPreceded(base, suffix) ? base + replacement : word;
}

function step4(word: string, r2: number): string {
  const match = word.length > r2 && STEP_4.exec(word);
  if (!match) return word;
  const base = word.slice(0, match.index);
  return base.length >= r2 && isPreceded(base, match[0]) ? base : word;
}

/** A final "e", or the second of "ll". */
function step5(word: string, r1: number, r2: number): string {
  const base = word.slice(0, -1);
  if (word.endsWith("e")) return base.length >= r2 || (base.length >= r1 && !endsInShortSyllable(base)) ? base : word;
  return word.endsWith("ll") && base.length >= r2 ? base : word;
}

/** The stem of a word in lower case. */
export function stem(text: string): string {
  if (text.length < 3 || INVARIANT.test(text)) return text;
  const irregular = IRREGULAR.get(text);
  if (irregular !== undefined) return irregular;
  let word = text[0] === "'" ? text.slice(1) : text;
  const hasY = word.includes("y");
  if (hasY) word = word.replace(/(^|[aeiouy])y/g, "$1Y");
  const r1 = /^(?:gener|commun|arsen)/.exec(word)?.[0].length ?? regionAfter(word, 0);
  const r2 = regionAfter(word, r1);
  word = step1a(word);
  if (!INVARIANT_AFTER_1A.test(word)) {
    word = replaceSuffix(step1c(step1b(word, r1)), STEP_2, r1, r2);
    word = step5(step4(replaceSuffix(word, STEP_3, r1, r2), r2), r1, r2);
  }
  return hasY ? word.replaceAll("Y", "y") : word;
}
