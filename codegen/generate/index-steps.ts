import type { Path } from "../ir/expressions.js";
import type { Bound, LikeTest, Step } from "../ir/plan.js";
import * as js from "../js/nodes.js";
import { constant, evaluate } from "../js/statements.js";
import type { Frame } from "./frame.js";
import type { Nest } from "./nest.js";
import { value } from "./values.js";

// The steps that use sorted indexes, indexes on two columns, and several indexes at once.

type StepOf<K extends Step["kind"]> = Extract<Step, { kind: K }>;

/** The ids `to[start]` up to `to[end]`. */
export interface Matches {
  readonly to: js.Expression;
  readonly start: js.Expression;
  readonly end: js.Expression;
}

const ZERO = js.number(0);

const boundsOf = (bounds: readonly Bound[], frame: Frame): js.Expression =>
  js.array(bounds.map((bound) => js.array([js.string(bound.comparison), value(bound.value, frame)])));

/** The subjects of a scan that a sorted index may narrow and order. */
export function narrowedScan({ sources, ranges = [], order, into }: StepOf<"scan">, frame: Frame, nest: Nest): js.Name {
  const { linkage, unit } = frame;
  const all = ranges.map(({ column, bounds }) => js.array([linkage.source(column), boundsOf(bounds, frame)]));
  const sign = order ? [js.number(order === "ascending" ? 1 : -1), ...(nest.wanted ? [nest.wanted] : [])] : [];
  const [scan, subjects] = [frame.scope.name("scan"), frame.scope.name(into.name, "subjects")];
  nest.add(constant(scan, unit.call("narrowScan", linkage.smallest(sources), js.array(all), ...sign)));
  if (order) {
    nest.isOrdered = js.member(scan, "isOrdered");
  }
  nest.add(constant(subjects, js.member(scan, "subjects")));
  return subjects;
}

export function rangeMatches({ column, bounds }: StepOf<"range">, frame: Frame, nest: Nest): Matches {
  const { linkage, unit } = frame;
  const source = linkage.source(column);
  const index = frame.local(`sorted ${source.name}`, "sorted", () => unit.call("sortedIndex", source));
  // A bound may be a subquery that searches this index too, so all are computed first.
  const values = bounds.map((bound) => {
    const name = frame.scope.name("bound");
    nest.add(constant(name, value(bound.value, frame)));
    return name;
  });
  const narrowed = bounds.reduce(
    (range, { comparison, at }, i) =>
      js.method(range, "within", js.string(comparison), values[i], unit.run, unit.place(at)),
    js.method(index, "all"),
  );
  nest.add(evaluate(narrowed));
  const to = frame.local(`subjects ${index.name}`, "inOrder", () => js.member(index, "subjects"));
  return { to, start: js.member(index, "start"), end: js.member(index, "end") };
}

export function pairMatches({ columns, from }: StepOf<"pair">, frame: Frame, nest: Nest): Matches {
  const [first, second] = columns.map((column) => frame.linkage.numbered(column));
  const index = frame.local(`pair ${first.name} ${second.name}`, "byBoth", () =>
    frame.unit.call("pairIndex", first, second),
  );
  const start = frame.scope.name("start");
  nest.add(constant(start, js.method(index, "seek", frame.id(from[0]), frame.id(from[1]))));
  const to = frame.local(`to ${index.name}`, `${index.name} to`, () => js.member(index, "to"));
  return { to, start, end: js.member(index, "end") };
}

export function unionMatches({ branches }: StepOf<"union">, frame: Frame, nest: Nest): Matches {
  const { linkage, unit } = frame;
  const union = unit.reusable("union", js.construct(unit.abi("IdTable"), unit.scratch));
  nest.add(evaluate(js.method(union, "clear")));
  for (const { links, key } of branches) {
    const all = linkage.links(links);
    const index = frame.local(`${all.name} backward`, `${all.name} backward`, () => js.member(all, "backward"));
    nest.add(
      evaluate(unit.call("addPartners", union, index, key.kind === "path" ? frame.read(key, "ids") : frame.id(key))),
    );
  }
  return { to: js.member(union, "log"), start: ZERO, end: js.member(union, "size") };
}

/** `test`, a condition on the path alone, done only once for each value if the column has few. */
export function testedByValue(
  { path, bounds }: { readonly path: Path; readonly bounds?: readonly Bound[] },
  test: js.Expression,
  frame: Frame,
  nest: Nest,
): js.Expression {
  const { linkage, unit, scope } = frame;
  const [column] = path.columns;
  const kept = unit.scope.name("verdicts");
  linkage.add(constant(kept, js.construct(unit.abi("Verdicts"), linkage.source(column))));
  const [codes, verdicts, code] = ["codes", "known", "code"].map((hint) => scope.name(hint));
  const begin = js.method(kept, "begin", unit.run, ...(bounds ? [boundsOf(bounds, frame)] : []));
  frame.prologue.push(constant(codes, js.member(begin, "codes")), constant(verdicts, js.member(kept, "verdicts")));
  const slot = frame.slot(column, frame.id(path.from));
  nest.add(constant(code, js.conditional(js.binary(codes, "===", js.nothing), ZERO, js.index(codes, slot))));
  const verdict = js.index(verdicts, code);
  const isKnown = js.logical(js.binary(code, "!==", ZERO), "&&", js.binary(verdict, "!==", ZERO));
  return js.conditional(
    isKnown,
    js.binary(verdict, "===", js.number(1)),
    js.method(kept, "note", code, test, unit.run),
  );
}

/** `test`, a `LIKE` or its negation, done only if the string's signature leaves a match possible. */
export function testedBySignature(
  { path, pattern, isNegated }: LikeTest,
  test: js.Expression,
  frame: Frame,
): js.Expression {
  const { linkage, unit } = frame;
  const [column] = path.columns;
  const filter = frame.scope.name("signatures");
  frame.prologue.push(
    constant(filter, js.construct(unit.abi("SignatureFilter"), linkage.source(column), linkage.value(pattern))),
  );
  const isRuledOut = js.method(filter, "rulesOut", frame.slot(column, frame.id(path.from)));
  return isNegated ? js.logical(isRuledOut, "||", test) : js.logical(js.not(isRuledOut), "&&", test);
}
