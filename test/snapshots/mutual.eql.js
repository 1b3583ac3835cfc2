import {Lookup, PairSet, Scratch, defineQuery} from "eigenql/abi/2";
export default defineQuery({
  fingerprint: "666811eba8a72d7f",
  parameters: [],
  columns: [],
  classes: {},
  outline: {},
  shaper: {
    row: row => row,
    document: (rows, rowCount, classes, shapedRows) => [{
      "@id": "urn:eigenius:query:gen:666811eba8a72d7f:result",
      "urn:eigenius:core:is_a": ["urn:eigenius:query:ResultSet"],
      "urn:eigenius:query:matched": rowCount > 0,
      "urn:eigenius:query:row_count": rowCount
    }]
  }
}, layer => {
  const scratch = new Scratch();
  const Even = scratch.relation(new PairSet(scratch));
  const Odd = scratch.relation(new PairSet(scratch));
  let seen0;
  let seen1;
  let seen2;
  const OddBy0 = scratch.keep(new Lookup(scratch, Odd, [0]));
  const OddBy1 = scratch.keep(new Lookup(scratch, Odd, [1]));
  const allTable = layer.table(false);
  const nextColumn = layer.property(allTable, "next");
  const allSubjects = nextColumn.subjects;
  const nextIds = nextColumn.ids;
  const nextSlots = nextColumn.slots;
  const nextFirst = nextSlots.first;
  const nextSpan = nextSlots.span;
  const allTable2 = layer.table(true);
  const nextColumn2 = layer.property(allTable2, "next");
  const nextIds2 = nextColumn2.ids;
  const nextSlots2 = nextColumn2.slots;
  const nextFirst2 = nextSlots2.first;
  const nextSpan2 = nextSlots2.span;
  function deriveOdd(run) {
    let fuel = run.poll();
    for (let i = 0; i < allSubjects.length; i++) {
      if (--fuel < 0) fuel = run.poll();
      const a = allSubjects[i], aSlot = a - nextFirst >>> 0 < nextSpan ? a - nextFirst : nextSlots.find(a);
      const b = nextIds[aSlot];
      if (b === 0) continue;
      Odd.add(a, b);
    }
  }
  function extendEven(run) {
    let fuel = run.poll();
    OddBy0.cover(seen1);
    for (let i = seen0; i < Odd.size; i++) {
      if (--fuel < 0) fuel = run.poll();
      const a = Odd.log[2 * i];
      const x = Odd.log[2 * i + 1];
      const at = OddBy0.findId(x);
      for (let i2 = OddBy0.runs[at], end = OddBy0.runs[at + 1]; i2 < end; i2++) {
        if (--fuel < 0) fuel = run.poll();
        const b = OddBy0.cells[i2];
        Even.add(a, b);
      }
    }
    seen0 = Odd.size;
  }
  function extendEven2(run) {
    let fuel = run.poll();
    OddBy1.cover(seen0);
    for (let i = seen1; i < Odd.size; i++) {
      if (--fuel < 0) fuel = run.poll();
      const x = Odd.log[2 * i];
      const b = Odd.log[2 * i + 1];
      const at = OddBy1.findId(x);
      for (let i2 = OddBy1.runs[at], end = OddBy1.runs[at + 1]; i2 < end; i2++) {
        if (--fuel < 0) fuel = run.poll();
        const a = OddBy1.cells[i2];
        Even.add(a, b);
      }
    }
    seen1 = Odd.size;
  }
  function extendOdd(run) {
    let fuel = run.poll();
    for (let i = seen2; i < Even.size; i++) {
      if (--fuel < 0) fuel = run.poll();
      const a = Even.log[2 * i];
      const x = Even.log[2 * i + 1], xSlot = x - nextFirst2 >>> 0 < nextSpan2 ? x - nextFirst2 : nextSlots2.find(x);
      const b = nextIds2[xSlot];
      if (b === 0) continue;
      Odd.add(a, b);
    }
    seen2 = Even.size;
  }
  function loops(run) {
    let fuel = run.poll();
    let count = 0;
    for (let i = 0; i < Even.size; i++) {
      if (--fuel < 0) fuel = run.poll();
      const a = Even.log[2 * i];
      const b = Even.log[2 * i + 1];
      count++;
    }
    return count;
  }
  function answer(run) {
    let count = 0;
    {
      count = loops(run);
    }
    return count;
  }
  return (params, run) => {
    scratch.begin(run);
    try {
      run.deriving = "Even`, `Odd";
      deriveOdd(run);
      seen0 = 0;
      seen1 = 0;
      seen2 = 0;
      while (seen0 < Odd.size || seen1 < Odd.size || seen2 < Even.size) {
        if (seen0 < Odd.size) extendEven(run);
        if (seen1 < Odd.size) extendEven2(run);
        if (seen2 < Even.size) extendOdd(run);
      }
      scratch.checkFacts();
      run.deriving = undefined;
      return answer(run);
    } finally {
      scratch.end();
    }
  };
});
