import {KeyTable, Scratch, defineQuery} from "eigenql/abi/1";
export default defineQuery({
  fingerprint: "d6e076a63623dacf",
  file: "guard.eql",
  parameters: [],
  columns: [],
  classes: {},
  outline: {},
  shaper: {
    row: row => row,
    document: (rows, rowCount, classes, shapedRows) => [{
      "@id": "urn:eigenius:query:gen:d6e076a63623dacf:result",
      "urn:eigenius:core:is_a": ["urn:eigenius:query:ResultSet"],
      "urn:eigenius:query:matched": rowCount > 0,
      "urn:eigenius:query:row_count": rowCount
    }]
  }
}, layer => {
  const scratch = new Scratch(layer);
  const distinct = scratch.keep(new KeyTable(scratch));
  const all = layer.topLevel();
  const knowsColumn = all.property("knows");
  const allSubjects = knowsColumn.subjects;
  const knowsLinks = knowsColumn.elements.distinct;
  function answer(run) {
    let fuel = run.poll();
    const end = 2 + 10;
    let count = 0;
    const knowsForward = knowsLinks.forward;
    const knowsForwardStart = knowsForward.start;
    const knowsForwardTo = knowsForward.to;
    search: {
      for (let i = 0; i < allSubjects.length; i++) {
        if (--fuel < 0) fuel = run.poll();
        const a = allSubjects[i];
        for (let i2 = knowsForwardStart[a], end2 = knowsForwardStart[a + 1]; i2 < end2; i2++) {
          if (--fuel < 0) fuel = run.poll();
          const b = knowsForwardTo[i2];
          if (distinct.size !== distinct.add(a, b, 0)) continue;
          run.hold(distinct.size);
          if (++count === end) break search;
        }
      }
    }
    return Math.max(0, count - 2);
  }
  return (params, run) => {
    scratch.begin(run);
    try {
      return answer(run);
    } finally {
      scratch.end();
    }
  };
});
