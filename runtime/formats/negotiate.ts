import { covers, type MediaRange, mostSpecificFirst, parseAccept } from "./accept.js";
import { FORMATS, type FormatName, formatNamed, strayOption } from "./catalogue.js";
import type { CsvOptions } from "./csv.js";
import type { GraphOptions } from "./graph/types.js";
import type { Writer } from "./writer.js";

/** With a view or a page, only the formats that can show it are on offer. */
export interface NegotiateOptions extends GraphOptions, CsvOptions {
  /** The format for a client that takes any, and for `application/json` if it is JSON. `neo4j` by default. */
  readonly default?: FormatName;
}

const JOLT_VARIANTS = [{}, { strict: true }, { seq: true }, { strict: true, seq: true }];

/** In the server's order of preference. */
function writersOnOffer(options: NegotiateOptions): Writer[] {
  const { view, offset, pageSize, formulaGuard } = options;
  const formats = new Set([formatNamed(options.default ?? "neo4j"), FORMATS.neo4j, ...Object.values(FORMATS)]);
  return [...formats]
    .filter((format) => strayOption(format, { view, offset, pageSize }) === undefined)
    .flatMap(({ takes, writer }) =>
      (takes.includes("strict") ? JOLT_VARIANTS : [{}]).map((variant) =>
        writer({ view, offset, pageSize, formulaGuard, ...variant }),
      ),
    );
}

/** A writer's media type, with its implied parameters. */
function offerOf({ mediaType }: Writer): MediaRange {
  const [offer] = parseAccept(`${mediaType};charset=utf-8${mediaType === "text/csv" ? ";header=present" : ""}`);
  const isSparse = offer.subtype.includes("jolt") && !offer.parameters.includes("strict=true");
  return isSparse ? { ...offer, parameters: [...offer.parameters, "strict=false"] } : offer;
}

const withCanonicalSubtype = (range: MediaRange): MediaRange => ({
  ...range,
  subtype: range.subtype.replace(/jolt-v1(?=\+|$)/, "jolt").replace(/\+json\+seq$/, "+json-seq"),
});

/** Picks a writer by an `Accept` header. If the client takes none of the formats there is none: answer 406. */
export function negotiate(accept?: string | null, options: NegotiateOptions = {}): Writer | undefined {
  const ranges = parseAccept(accept?.trim() || "*/*").map(withCanonicalSubtype);
  ranges.sort(mostSpecificFirst);
  const candidates = writersOnOffer(options).flatMap((writer, index) => {
    const offer = offerOf(writer);
    const isDefaultJson = index === 0 && offer.subtype.endsWith("+json");
    const range =
      ranges.find((one) => one.subtype === offer.subtype && covers(one, offer)) ??
      ranges.find((one) => covers(one, isDefaultJson ? { ...offer, subtype: "json" } : offer));
    return range && range.weight > 0 ? [{ writer, weight: range.weight, rank: ranges.indexOf(range) }] : [];
  });
  // Among equal weights the more specific range wins, then the client's order, then the server's.
  return candidates.sort((a, b) => b.weight - a.weight || a.rank - b.rank)[0]?.writer;
}
