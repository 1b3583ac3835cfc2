// The TextMate grammar, made from the compiler's own tables so that it never lacks a word.
import { SIGNATURES } from "../../runtime/signatures.js";
import { KEYWORDS } from "../syntax/tokens.js";
import { PLAIN_KEYWORDS } from "./keywords.js";

const NAME = "[A-Za-z_][A-Za-z0-9_-]*";
const VARIABLE_NAME = "[A-Za-z_][A-Za-z0-9_]*";

/** A name may hold hyphens, so `\b` would find `IN` in `IN-stock`. */
const anyOf = (words: readonly string[]): string => `(?:${words.join("|")})(?![A-Za-z0-9_-])`;

const rule = (scope: string, match: string): object => ({ name: `${scope}.eigenql`, match });

export function textMateGrammar(): object {
  const functions = Object.keys(SIGNATURES);
  return {
    name: "EigenQL",
    scopeName: "source.eigenql",
    fileTypes: ["eql", "eigenql"],
    patterns: [
      rule("comment.line", "(?://|--(?=\\s|$)).*"),
      { name: "comment.block.eigenql", begin: "/\\*", end: "\\*/" },
      {
        name: "string.quoted.double.eigenql",
        begin: '"',
        end: '"',
        patterns: [
          rule("constant.character.escape", '\\\\(?:["\\\\/bfnrt]|u\\h{4})'),
          rule("invalid.illegal.escape", "\\\\."),
        ],
      },
      rule("variable.other", `\\?${VARIABLE_NAME}`),
      rule("variable.parameter", `\\$${VARIABLE_NAME}`),
      rule("constant.numeric", "[0-9]+(?:\\.[0-9]+)?(?:[eE][+-]?[0-9]+)?"),
      rule("constant.language", anyOf(["true", "false"])),
      rule("keyword.control", anyOf(PLAIN_KEYWORDS.filter((word) => KEYWORDS.has(word)))),
      rule("support.function", `${anyOf(functions)}(?=\\s*\\()`),
      rule("support.type.property-name", `(?<=\\.)[A-Za-z_](?:[A-Za-z0-9_]|-(?=[A-Za-z]))*|${NAME}(?=\\s*[+*]?\\s*:)`),
      rule("keyword.control", anyOf(PLAIN_KEYWORDS.filter((word) => !KEYWORDS.has(word)))),
      rule("entity.name.type", `${NAME}(?=\\s*\\()`),
      // Takes any other name whole, so that no rule above matches in the middle of it.
      { match: NAME },
      rule("keyword.operator", "\\.\\.\\.|\\*\\*|\\|\\||<[=>]|>=|[-+*/%<>=~]"),
    ],
  };
}
