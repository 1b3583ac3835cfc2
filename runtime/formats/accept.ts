/** A media type, or a range of them. It is in lower case, since no format has a case-sensitive parameter. */
export interface MediaRange {
  readonly type: string;
  readonly subtype: string;
  /** Each as `name=value`, without the weight. */
  readonly parameters: readonly string[];
  readonly weight: number;
}

const QUOTED = /^"(.*)"$/s;
const TYPE = /^([^\s/]+)\/([^\s/]+)$/;
const WEIGHT = /^(?:0?\.\d+|0\.?|1(?:\.0*)?)$/;

/** Splits outside quoted strings, and drops what is empty. */
function split(text: string, separator: string): string[] {
  const parts = [""];
  for (let i = 0, inQuotes = false; i < text.length; i++) {
    if (text[i] === '"') inQuotes = !inQuotes;
    if (text[i] === separator && !inQuotes) parts.push("");
    else parts[parts.length - 1] += text[i] === "\\" && inQuotes ? text.charAt(++i) : text[i];
  }
  return parts.map((part) => part.trim()).filter((part) => part !== "");
}

function parseRange(text: string): MediaRange[] {
  const [name = "", ...rest] = split(text, ";");
  const [, type, subtype] = TYPE.exec(name) ?? [];
  const parameters = rest.map((parameter) =>
    split(parameter, "=")
      .map((side) => side.replace(QUOTED, "$1"))
      .join("="),
  );
  const weight = parameters.find((parameter) => parameter.startsWith("q="))?.slice(2) ?? "1";
  if (type === undefined || (type === "*" && subtype !== "*") || !WEIGHT.test(weight)) return [];
  return [{ type, subtype, parameters: parameters.filter((one) => !one.startsWith("q=")), weight: Number(weight) }];
}

/** The ranges of an `Accept` header (RFC 9110, section 12.5.1), without the malformed ones. */
export const parseAccept = (header: string): MediaRange[] => split(header.toLowerCase(), ",").flatMap(parseRange);

export const covers = (range: MediaRange, offer: MediaRange): boolean =>
  (range.type === "*" || range.type === offer.type) &&
  (range.subtype === "*" || range.subtype === offer.subtype) &&
  range.parameters.every((parameter) => offer.parameters.includes(parameter));

const wildcards = ({ type, subtype }: MediaRange): number => Number(type === "*") + Number(subtype === "*");

export const mostSpecificFirst = (a: MediaRange, b: MediaRange): number =>
  wildcards(a) - wildcards(b) || b.parameters.length - a.parameters.length;
