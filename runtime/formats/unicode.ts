import { quote } from "../errors.js";
import { notApplicable } from "./writer.js";

const SURROGATE = /[\ud800-\udfff]/;
const LONE_SURROGATE = /\p{Surrogate}/u;

/** Refuses text with half a surrogate pair. JSON can escape one, but UTF-8 would silently turn it into U+FFFD. */
export function checkText(text: string, format: string): void {
  if (!SURROGATE.test(text) || !LONE_SURROGATE.test(text)) return;
  const message = `${format} cannot hold ${quote(text)}, which has half a surrogate pair.`;
  throw notApplicable(message, "Mend the text, or use a JSON format.");
}

/** The same for every string and key of JSON data. */
export function checkAllText(data: unknown, format: string): void {
  if (typeof data === "string") checkText(data, format);
  else if (Array.isArray(data)) for (const element of data) checkAllText(element, format);
  else if (typeof data === "object" && data !== null) {
    for (const [key, member] of Object.entries(data)) {
      checkText(key, format);
      checkAllText(member, format);
    }
  }
}
