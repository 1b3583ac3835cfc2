// ClickHouse's own dates have a narrow range and accept 30 February, so these work on the text.

import { type Bool, bytes, type Int, int, or, type Text, when, ZERO } from "../sql/expressions.js";
import * as fn from "../sql/functions.js";
import type { Translation } from "./outcomes.js";

const MULTIPLE_OF_4 = "(?:[02468][048]|[13579][26])";
const LEAP_YEAR = `(?:\\d\\d(?:0[48]|[2468][048]|[13579][26])|${MULTIPLE_OF_4}00)`;
const ORDINARY_DAY = "(?:0[1-9]|1[0-2])-(?:0[1-9]|1\\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31";
const DAY = `(?:\\d\\d\\d\\d-(?:${ORDINARY_DAY})|${LEAP_YEAR}-02-29)`;
const CLOCK = "(?:[01]\\d|2[0-3]):[0-5]\\d";
const TIME = `T${CLOCK}:[0-5]\\d(?:\\.\\d+)?(?:Z|[+-]${CLOCK})`;

const isDate = (text: Text): Bool => fn.match(text, bytes(`^(?:${DAY})$`));
const isTimestamp = (text: Text): Bool => fn.match(text, bytes(`^(?:${DAY}${TIME})$`));

const checked =
  (name: string, isReal: (text: Text) => Bool): Translation =>
  ([a], strict) =>
    strict
      .takes(a.is.string, `\`${name}\` takes a string`)
      .require(isReal(a.body), "invalid_date", `A string is not a real ${name.toLowerCase()}.`)
      .tagged("string", a.body);

/** For January to December, counted from 1 March. */
const DAYS_BEFORE_MONTH = [306, 337, 0, 31, 61, 92, 122, 153, 184, 214, 245, 275];
/** From 1 March of the year -400 to 1970. */
const DAYS_BEFORE_1970 = 865565;

/** Here a year starts in March, so that the leap day comes last. 400 is added to it, so that it is never negative. */
function millisecondsOf(text: Text): Int {
  const field = (from: Text, start: number, count = 2): Int => fn.parseInt64(fn.substring(from, start, count));
  const sum = (...terms: Int[]): Int => terms.reduce((a, b) => fn.add(a, b));
  const month = field(text, 6);
  const year = fn.add(field(text, 1, 4), when(fn.less(month, 3), int(399), int(400)));
  const leapDays = fn.add(fn.subtract(fn.intDiv(year, 4), fn.intDiv(year, 100)), fn.intDiv(year, 400));
  const days = sum(fn.times(year, 365), leapDays, fn.intAt(DAYS_BEFORE_MONTH, month), field(text, 9));
  const zone = fn.extract(text, bytes("([+-]\\d\\d:\\d\\d)$"));
  const ahead = fn.add(fn.times(field(zone, 2), 60), field(zone, 5));
  const offset = when(fn.equals(fn.substring(zone, 1, 1), bytes("-")), ahead, fn.subtract(ZERO, ahead));
  const hours = fn.add(fn.times(fn.subtract(days, DAYS_BEFORE_1970 + 1), 24), field(text, 12));
  const seconds = fn.add(fn.times(sum(fn.times(hours, 60), field(text, 15), offset), 60), field(text, 18));
  const fraction = fn.concat([fn.extract(text, bytes("[.](\\d+)")), bytes("000")]);
  return fn.add(fn.times(seconds, 1000), field(fraction, 1, 3));
}

export const DATES: Record<string, Translation> = {
  DATE: checked("DATE", isDate),
  TIMESTAMP: checked("TIMESTAMP", isTimestamp),
  EPOCH: ([a], strict) =>
    strict
      .takes(a.is.string, "`EPOCH` takes a string")
      .require(or(isDate(a.body), isTimestamp(a.body)), "invalid_date", "A string is not a real date or timestamp.")
      .number(fn.toFloat64(millisecondsOf(a.body))),
};
