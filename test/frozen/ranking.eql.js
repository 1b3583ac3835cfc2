import {defineCallingQuery, linkSearches, present, rank, rowClassLists} from "eigenql/abi/1";
export default defineCallingQuery({
  fingerprint: "0a04e6d5c67895aa",
  file: "ranking.eql",
  parameters: [{
    name: "words",
    roles: ["text"],
    at: [1, 48, 1, 54]
  }, {
    name: "count",
    roles: ["top"],
    at: [1, 76, 1, 82]
  }],
  columns: ["p"],
  classes: {
    patterns: [{
      text: "Person",
      quoted: false,
      at: [[1, 7, 1, 13]]
    }]
  },
  outline: {
    columns: [{
      source: 0
    }],
    sources: [{
      subject: true
    }],
    follows: ["note"]
  },
  searches: linkSearches([{
    property: {
      text: "note",
      quoted: false
    },
    at: [1, 40, 1, 54]
  }]),
  shaper: {
    row: row => {
      const shaped = {
        "urn:eigenius:core:is_a": ["urn:eigenius:query:gen:0a04e6d5c67895aa:row_class"],
        "urn:eigenius:query:gen:0a04e6d5c67895aa:row:p": row.p
      };
      return shaped["urn:eigenius:query:gen:0a04e6d5c67895aa:row:p"] === undefined ? present(shaped) : shaped;
    },
    document: (rows, rowCount, classes, shapedRows) => [{
      "@id": "urn:eigenius:query:gen:0a04e6d5c67895aa:row:p",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "p",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:0a04e6d5c67895aa:row_class",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Class"],
      "urn:eigenius:core:short_name": "ResultRow",
      ...rowClassLists(classes, rows, ["p"], ["urn:eigenius:query:gen:0a04e6d5c67895aa:row:p"])
    }, {
      "@id": "urn:eigenius:query:gen:0a04e6d5c67895aa:result",
      "urn:eigenius:core:is_a": ["urn:eigenius:query:ResultSet"],
      "urn:eigenius:query:result_class": "urn:eigenius:query:gen:0a04e6d5c67895aa:row_class",
      "urn:eigenius:query:row_count": rowCount,
      "urn:eigenius:query:rows": shapedRows
    }]
  }
}, layer => {
  let $words;
  let $count;
  let ranking0;
  const allPerson = layer.topLevel(0);
  const noteColumn = allPerson.property("note");
  const hasNote = noteColumn.has;
  function* answer(run) {
    let fuel = run.poll();
    const rows = [];
    let room = run.room(1);
    let count = 0;
    search: {
      for (let i = 0, end = ranking0.size; i < end; i++) {
        if (--fuel < 0) fuel = run.poll();
        const p = ranking0.at(i);
        if (hasNote[p] !== 1) continue;
        count++;
        if (rows.push({
          p: layer.take(p)
        }) > room) room = run.spill(rows);
        if (count === $count) break search;
      }
    }
    return rows;
  }
  return function* (params, run) {
    $words = params[0];
    $count = params[1];
    ranking0 = yield* rank(layer, 0, $words, $count, run);
    return yield* answer(run);
  };
});
