// All that newly emitted modules import. Users commit those modules, so nothing here may be removed or changed, and
// neither may the members of `layer`, `run` and these classes that generated code reaches. See docs/architecture.md.

export { callInstitution, fiber, isVerdict } from "./calls/institutions.js";
export { defineCallingQuery } from "./calls/query.js";
export { cheapestJoin, collision, Sample } from "./indexes/costs.js";
export { edgeLinks, pairIndex } from "./indexes/pairs.js";
export { JointRanks, narrowScan, Verdicts } from "./indexes/scans.js";
export { SignatureFilter } from "./indexes/signatures.js";
export { sortedIndex } from "./indexes/sorted.js";
export { linkInstitutions } from "./link/institutions.js";
export { linkSearches } from "./link/searches.js";
export { keep } from "./memory.js";
export {
  asValue,
  calculate,
  checked,
  finite,
  raise,
  refuseAddend,
  remainder,
  signed,
  toNumber,
} from "./operators/arithmetic.js";
export * from "./operators/functions.js";
export { KeyIndex } from "./operators/key-index.js";
export { LikePattern } from "./operators/like.js";
export { arrayOf, elementsOf, isIn, Members, warnOfNonArrays } from "./operators/lists.js";
export { asCondition, connect, isEqual, isLess, not } from "./operators/logic.js";
export { caught, Fault, must, orThrow } from "./operators/operand.js";
export { indexed, isPresent, objectOf, steps } from "./operators/steps.js";
export { join } from "./operators/strings.js";
export { compare } from "./order.js";
export { collect, collected, extremeOf, GroupState, median, single } from "./output/groups.js";
export { present, rowClassLists } from "./output/rows.js";
export { Sorter } from "./output/sorter.js";
export { defineQuery } from "./query/query.js";
export { Computed, renumber } from "./relations/computed.js";
export { addPartners, Counts } from "./relations/counts.js";
export { Extremes } from "./relations/extremes.js";
export { IdTable } from "./relations/id-table.js";
export { KeyTable } from "./relations/key-table.js";
export { Lookup } from "./relations/lookup.js";
export { PairSet } from "./relations/pair-set.js";
export { Scratch } from "./relations/scratch.js";
export { TupleLog } from "./relations/tuple-log.js";
export { TupleTable } from "./relations/tuple-table.js";
export { ValueTable } from "./relations/value-table.js";
export { rank } from "./search/rank.js";
export { follow } from "./store/column.js";
export { UNKNOWN } from "./store/dictionary.js";
export { distinctLinks, elementLinks, hopLinks } from "./store/elements.js";
export { shortest } from "./store/ids.js";
export { wholeLinks } from "./store/links.js";
export { Marks } from "./store/marks.js";
export { own } from "./values.js";
