// All that modules of `abi/1` import. Users commit those modules, so nothing here may be removed or changed, and
// neither may the members of `layer`, `run` and these classes that generated code reaches. See docs/architecture.md.

export { callInstitution, isVerdict } from "./calls/institutions.js";
export { Marks, share } from "./compat/links.js";
export { defineCallingQuery, defineQuery, fiber } from "./compat/view.js";
export { cheapest } from "./indexes/costs.js";
export { linkInstitutions } from "./link/institutions.js";
export { linkSearches } from "./link/searches.js";
export { copyForRow as copy } from "./memory.js";
export { asValue, calculate, checked, finite, raise, refuseAddend, signed, toNumber } from "./operators/arithmetic.js";
export { KeyIndex } from "./operators/key-index.js";
export { LikePattern } from "./operators/like.js";
export { arrayOf, concat, follow, idOfResult, isIn, Members } from "./operators/lists.js";
export { connect, isEqual, isLess, not } from "./operators/logic.js";
export { Fault, must } from "./operators/operand.js";
export { asDate, asRegex, join, lengthOf } from "./operators/strings.js";
export { compare } from "./order.js";
export { RowSorter as Sorter } from "./output/row-sorter.js";
export { present, rowClassLists } from "./output/rows.js";
export { IdTable } from "./relations/id-table.js";
export { KeyTable } from "./relations/key-table.js";
export { Lookup } from "./relations/lookup.js";
export { PairSet } from "./relations/pair-set.js";
export { Scratch } from "./relations/scratch.js";
export { TupleTable } from "./relations/tuple-table.js";
export { rank } from "./search/rank.js";
export { Dictionary, UNKNOWN } from "./store/dictionary.js";
export { shortest } from "./store/ids.js";
export { own } from "./values.js";
