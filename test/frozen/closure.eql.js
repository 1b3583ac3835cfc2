import {IdTable, Scratch, UNKNOWN, cheapest, defineQuery, present, rowClassLists} from "eigenql/abi/1";
export default defineQuery({
  fingerprint: "85034fa743260765",
  file: "closure.eql",
  parameters: [{
    name: "from",
    at: [3, 13, 3, 18]
  }],
  columns: ["b"],
  classes: {},
  outline: {
    columns: [{
      source: 0
    }],
    sources: [{
      subject: true,
      properties: ["boss"]
    }],
    follows: ["boss"]
  },
  shaper: {
    row: row => {
      const shaped = {
        "urn:eigenius:core:is_a": ["urn:eigenius:query:gen:85034fa743260765:row_class"],
        "urn:eigenius:query:gen:85034fa743260765:row:b": row.b
      };
      return shaped["urn:eigenius:query:gen:85034fa743260765:row:b"] === undefined ? present(shaped) : shaped;
    },
    document: (rows, rowCount, classes, shapedRows) => [{
      "@id": "urn:eigenius:query:gen:85034fa743260765:row:b",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "b",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:85034fa743260765:row_class",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Class"],
      "urn:eigenius:core:short_name": "ResultRow",
      ...rowClassLists(classes, rows, ["b"], ["urn:eigenius:query:gen:85034fa743260765:row:b"])
    }, {
      "@id": "urn:eigenius:query:gen:85034fa743260765:result",
      "urn:eigenius:core:is_a": ["urn:eigenius:query:ResultSet"],
      "urn:eigenius:query:result_class": "urn:eigenius:query:gen:85034fa743260765:row_class",
      "urn:eigenius:query:row_count": rowCount,
      "urn:eigenius:query:rows": shapedRows
    }]
  }
}, layer => {
  let $from;
  const scratch = new Scratch(layer);
  const AboveBf = scratch.relation(new IdTable(scratch));
  let seen0;
  const all = layer.nodes();
  const bossColumn = all.property("boss");
  const bossIds = bossColumn.ids;
  const nodeCount = layer.nodeCount;
  const all2 = layer.topLevel();
  const hasAll = all2.has;
  const ageColumn = all.property("age");
  const ageIds = ageColumn.ids;
  const ageLinks = ageColumn.whole;
  let fromId;
  const id = layer.idOf(17);
  const frequency = ageLinks.backward.degree(id);
  function deriveAboveBf(run) {
    let fuel = run.poll();
    search: {
      if (fromId === UNKNOWN) break search;
      const next = bossIds[fromId < nodeCount ? fromId : 0];
      if (next === 0) break search;
      AboveBf.add(next);
    }
  }
  function extendAboveBf(run) {
    let fuel = run.poll();
    for (let i = seen0; i < AboveBf.size; i++) {
      if (--fuel < 0) fuel = run.poll();
      const last = AboveBf.log[i];
      const next = bossIds[last < nodeCount ? last : 0];
      if (next === 0) continue;
      AboveBf.add(next);
    }
    seen0 = AboveBf.size;
  }
  function answer(run) {
    let fuel = run.poll();
    const rows = [];
    let room = run.room(1);
    const join2 = cheapest([1 + 0.9 * (AboveBf.size * (1 + 1)), 1 + 0.9 * (2 + frequency * (6 + 3))]);
    if (join2 === 0) {
      search: {
        if (hasAll[fromId < nodeCount ? fromId : 0] !== 1) break search;
        for (let i = 0; i < AboveBf.size; i++) {
          if (--fuel < 0) fuel = run.poll();
          const b = AboveBf.log[i];
          if (ageIds[b < nodeCount ? b : 0] !== id) continue;
          if (rows.push({
            b: layer.take(b)
          }) > room) room = run.spill(rows);
        }
      }
    } else {
      const ageBackward = ageLinks.backward;
      const ageBackwardLimit = ageBackward.limit;
      const ageBackwardStart = ageBackward.start;
      const ageBackwardTo = ageBackward.to;
      search: {
        if (hasAll[fromId < nodeCount ? fromId : 0] !== 1) break search;
        if (id >= ageBackwardLimit) break search;
        for (let i = ageBackwardStart[id], end = ageBackwardStart[id + 1]; i < end; i++) {
          if (--fuel < 0) fuel = run.poll();
          const b = ageBackwardTo[i];
          if (!AboveBf.has(b)) continue;
          if (rows.push({
            b: layer.take(b)
          }) > room) room = run.spill(rows);
        }
      }
    }
    return rows;
  }
  return (params, run) => {
    $from = params[0];
    fromId = layer.idOf($from);
    scratch.begin(run);
    try {
      deriveAboveBf(run);
      seen0 = 0;
      while (seen0 < AboveBf.size) {
        extendAboveBf(run);
      }
      scratch.checkFacts();
      return answer(run);
    } finally {
      scratch.end();
    }
  };
});
