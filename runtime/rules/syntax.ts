export const SYNTAX_RULES = {
  unterminated_string: {
    meaning: "A string has no closing quote.",
    help: 'Close it with `"`, and write a quote inside it as `\\"`.',
  },
  invalid_escape: {
    meaning: "A string has an escape that JSON does not have, or a raw control character.",
    help: "Write a backslash as `\\\\`, and any other character as `\\uXXXX`.",
  },
  number_out_of_range: {
    meaning: "A number cannot be held exactly: a whole number beyond 2^53−1, or one that overflows.",
    help: "Write it as a string. A whole number below 1.8e308 may instead take a fraction or an exponent, if rounding is fine.",
  },
  unterminated_comment: {
    meaning: "A block comment has no end.",
    help: "Close it with `*/`. Block comments do not nest.",
  },
  unexpected_character: { meaning: "A character starts no token.", help: "Remove it, or put it inside a string." },
  unexpected_token: {
    meaning: "The query does not follow the grammar.",
    help: "Write one of the expected tokens here.",
  },
};
