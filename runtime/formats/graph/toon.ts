import { encodeLines } from "@toon-format/toon";
import { gather, separated } from "../chunks.js";
import { checkAllText } from "../unicode.js";
import { type Writer, writerOf } from "../writer.js";
import { checkGraphOptions, graphResponse } from "./response.js";
import type { GraphOptions } from "./types.js";

/** The graph response, compactly, for language models. It is not streamed: TOON lays a list out by all its items. */
export function toon(options: GraphOptions = {}): Writer<string> {
  const checked = checkGraphOptions(options);
  return writerOf("text/toon", (result) => {
    const response = graphResponse(result, checked);
    checkAllText(response, "TOON");
    return gather(separated(encodeLines(response), "\n", String));
  });
}
