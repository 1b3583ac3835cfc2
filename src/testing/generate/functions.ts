import type { FunctionName } from "../../syntax/ast.js";
import type { Random } from "../random.js";
import type { Scope } from "./scope.js";
import type { Sort } from "./vocabulary.js";

/** What a call's arguments are made from. */
interface Parts {
  /** An expression that mostly has that sort. */
  readonly of: (sort: Sort) => string;
  /** The sort that the call should give. */
  readonly sort: Sort;
  readonly random: Random;
}

interface Recipe {
  /** The sorts that it can be asked for. Without them, it can be asked for any. */
  readonly gives?: readonly Sort[];
  readonly operands: (parts: Parts) => string[];
}

const taking = (gives: Sort, ...takes: Sort[]): Recipe => ({ gives: [gives], operands: ({ of }) => takes.map(of) });

const ofEither = (gives: Sort, ...choices: Sort[]): Recipe => ({
  gives: [gives],
  operands: ({ of, random }) => [of(random.pick(choices))],
});

/** One of some literals that reach the function's cases, or else any expression of the sort. */
const oneOf = (literals: readonly (string | number)[], sort: Sort, { of, random }: Parts): string =>
  random.chance(0.3) ? of(sort) : JSON.stringify(random.pick(literals));

const piece = (parts: Parts): string => oneOf(["a", "b", "", "ab", ":", "\u{1f600}"], "string", parts);
const position = (parts: Parts): string => oneOf([0, 1, 2, -1, -2, 9], "number", parts);
const text = ({ of, random }: Parts): string => of(random.pick(["string", "string", "node"]));

const DATES = ["2024-02-29", "0001-01-01", "1969-12-31T23:59:59.9999Z", "2024-01-01T10:00:00.5-01:30", "2023-02-29"];
const NUMERALS = ["1", "-0", "+2.50", "1e2", "1e999", "9007199254740993", "9007199254740993.0", " 1", "1.", "0x1"];
const REGEXES = ["a", "^a.*b$", "^.$", "\\d", "\\p{Lu}", "", "a|n1"];

const date: Recipe["operands"] = (parts) => [oneOf(DATES, "string", parts)];
const alternatives: Recipe = { operands: ({ of, sort, random }) => random.list(2, 3, () => of(sort)) };
const textAndPiece = (gives: Sort): Recipe => ({ gives: [gives], operands: (parts) => [text(parts), piece(parts)] });

const RECIPES: Record<FunctionName, Recipe> = {
  IF: {
    operands: ({ of, sort, random }) => [
      ...random.list(1, random.pick([1, 2]), () => [of("boolean"), of(sort)]).flat(),
      ...(random.chance(0.7) ? [of(sort)] : []),
    ],
  },
  COALESCE: alternatives,
  LEAST: alternatives,
  GREATEST: alternatives,

  LENGTH: ofEither("number", "string", "array"),
  CONTAINS: taking("boolean", "array", "any"),
  CONCAT: taking("array", "array", "array"),
  INDEX_OF: {
    gives: ["number"],
    operands: (parts) =>
      parts.random.chance(0.5) ? [text(parts), piece(parts)] : [parts.of("array"), parts.of("any")],
  },
  SLICE: {
    gives: ["string", "array"],
    operands: (parts) => [parts.of(parts.sort), ...parts.random.list(1, 2, () => position(parts))],
  },

  LOWER: taking("string", "string"),
  UPPER: taking("string", "string"),
  TRIM: {
    gives: ["string"],
    operands: (parts) => [`${oneOf([" ", "\n", "\u00a0a "], "string", parts)} || ${text(parts)}`],
  },
  STARTS_WITH: textAndPiece("boolean"),
  ENDS_WITH: textAndPiece("boolean"),
  MATCHES: { gives: ["boolean"], operands: (parts) => [text(parts), JSON.stringify(parts.random.pick(REGEXES))] },
  SPLIT: textAndPiece("array"),
  JOIN: { gives: ["string"], operands: (parts) => [parts.of("array"), piece(parts)] },
  REPLACE: {
    gives: ["string"],
    operands: (parts) => [text(parts), piece(parts), oneOf(["$&", "", "aa"], "string", parts)],
  },
  REGEX: taking("string", "string"),

  ABS: taking("number", "number"),
  FLOOR: taking("number", "number"),
  CEIL: taking("number", "number"),
  ROUND: {
    gives: ["number"],
    operands: (parts) => [
      `${parts.of("number")} / ${parts.random.pick([1, 2, -2, -8, 3])}`,
      ...parts.random.list(0, 1, () => oneOf([0, 1, 2, 15, 16], "number", parts)),
    ],
  },
  SQRT: taking("number", "number"),
  EXP: taking("number", "number"),
  LN: taking("number", "number"),
  SIN: taking("number", "number"),
  COS: taking("number", "number"),
  ASIN: taking("number", "number"),

  STRING: ofEither("string", "number", "boolean", "string"),
  NUMBER: { gives: ["number"], operands: (parts) => [oneOf(NUMERALS, parts.random.pick(["string", "number"]), parts)] },
  TYPE: taking("string", "any"),
  KEYS: ofEither("array", "node", "embedded", "any"),
  RESOURCE: ofEither("embedded", "node", "embedded", "any"),

  DATE: { gives: ["string"], operands: date },
  TIMESTAMP: { gives: ["string"], operands: date },
  EPOCH: { gives: ["number"], operands: date },
};

/** A call of a function that gives the sort. `of` makes its arguments. */
export function functionCall(sort: Sort, of: Parts["of"], { random }: Scope): string {
  const [name, { operands }] = random.pick(
    Object.entries(RECIPES).filter(([, { gives }]) => gives?.includes(sort) ?? true),
  );
  return `${name}(${operands({ of, sort, random }).join(", ")})`;
}
