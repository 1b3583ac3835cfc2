import {KeyTable, Scratch, Sorter, defineCallingQuery, linkSearches, present, rank, rowClassLists} from "eigenql/abi/2";
export default defineCallingQuery({
  fingerprint: "c827917bf849a6f9",
  file: "rankings.eql",
  parameters: [],
  columns: ["p", "team"],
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
    }, {
      source: 1
    }],
    sources: [{
      subject: true
    }, {
      properties: ["team"]
    }],
    follows: ["note", "team"],
    edges: [{
      from: 0,
      to: 1,
      property: "team"
    }],
    rules: {
      body: [["resource", "p", "top-level", 0], ["property", "p", "note", "note"], ["property", "p", "team", "team"], ["resource", "q", "top-level"], ["property", "q", "note", "other"], ["unknown", "p", "note"], ["unknown", "q", "other"]],
      columns: [["p"], ["team"]]
    }
  },
  searches: linkSearches([{
    property: {
      text: "note",
      quoted: false
    },
    via: "text",
    k: 2,
    at: [2, 7, 2, 41]
  }, {
    property: {
      text: "note",
      quoted: false
    },
    model: "urn:f:letters",
    limit: 1,
    at: [2, 43, 2, 93]
  }, {
    property: {
      text: "note",
      quoted: false
    },
    via: "text",
    at: [2, 97, 2, 127]
  }]),
  shaper: {
    row: row => {
      const shaped = {
        "urn:eigenius:core:is_a": ["urn:eigenius:query:gen:c827917bf849a6f9:row_class"],
        "urn:eigenius:query:gen:c827917bf849a6f9:row:p": row.p,
        "urn:eigenius:query:gen:c827917bf849a6f9:row:team": row.team
      };
      return shaped["urn:eigenius:query:gen:c827917bf849a6f9:row:p"] === undefined || shaped["urn:eigenius:query:gen:c827917bf849a6f9:row:team"] === undefined ? present(shaped) : shaped;
    },
    document: (rows, rowCount, classes, shapedRows) => [{
      "@id": "urn:eigenius:query:gen:c827917bf849a6f9:row:p",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "p",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:c827917bf849a6f9:row:team",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "team",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:c827917bf849a6f9:row_class",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Class"],
      "urn:eigenius:core:short_name": "ResultRow",
      ...rowClassLists(classes, rows, ["p", "team"], ["urn:eigenius:query:gen:c827917bf849a6f9:row:p", "urn:eigenius:query:gen:c827917bf849a6f9:row:team"])
    }, {
      "@id": "urn:eigenius:query:gen:c827917bf849a6f9:result",
      "urn:eigenius:core:is_a": ["urn:eigenius:query:ResultSet"],
      "urn:eigenius:query:result_class": "urn:eigenius:query:gen:c827917bf849a6f9:row_class",
      "urn:eigenius:query:row_count": rowCount,
      "urn:eigenius:query:rows": shapedRows
    }]
  }
}, layer => {
  let ranking0;
  let ranking1;
  let ranking2;
  const scratch = new Scratch();
  const sorter = scratch.keep(new Sorter([-1], 1));
  const distinct = scratch.keep(new KeyTable(scratch));
  const PersonTable = layer.table(false, 0);
  const noteColumn = layer.property(PersonTable, "note");
  const hasNote = noteColumn.has;
  const PersonSlots = noteColumn.slots;
  const PersonFirst = PersonSlots.first;
  const PersonSpan = PersonSlots.span;
  const teamColumn = layer.property(PersonTable, "team");
  const hasTeam = teamColumn.has;
  const allTable = layer.table(false);
  const noteColumn2 = layer.property(allTable, "note");
  const allSubjects = noteColumn2.subjects;
  const teamIds = teamColumn.ids;
  function* answer(run) {
    let fuel = run.poll();
    sorter.begin(3, run);
    {
      const ranked = ranking0.members;
      for (let i = 0, end = ranking0.size; i < end; i++) {
        if (--fuel < 0) fuel = run.poll();
        const p = ranked[i];
        if (hasNote[p - PersonFirst >>> 0 < PersonSpan ? p - PersonFirst : PersonSlots.find(p)] !== 1) continue;
        if (hasTeam[p - PersonFirst >>> 0 < PersonSpan ? p - PersonFirst : PersonSlots.find(p)] !== 1) continue;
        for (let i2 = 0; i2 < allSubjects.length; i2++) {
          if (--fuel < 0) fuel = run.poll();
          const q = allSubjects[i2];
          if (!(ranking1.has(q) || ranking2.has(q))) continue;
          sorter.key(0, ranking0.score(p) + ranking1.score(q) + ranking2.score(q));
          if (sorter.isExcluded) continue;
          sorter.carry(0, p);
          sorter.add();
        }
      }
    }
    const rows = [];
    let nextCheck = run.rowsUntilCheck(2);
    {
      for (let i = 0, end = Math.min(sorter.sort(0), 3); i < end; i++) {
        if (--fuel < 0) fuel = run.poll();
        const p = sorter.carried(i, 0) | 0;
        if (distinct.size !== distinct.add(p, teamIds[p - PersonFirst >>> 0 < PersonSpan ? p - PersonFirst : PersonSlots.find(p)], 0)) continue;
        run.hold(distinct.size);
        if (rows.push({
          p: layer.take(p),
          team: teamColumn.take(p)
        }) > nextCheck) nextCheck = run.checkRows(rows);
      }
    }
    return rows;
  }
  return function* (params, run) {
    ranking0 = yield* rank(layer, 0, "dogs", 3, run);
    ranking1 = yield* rank(layer, 1, "oo", 3, run);
    ranking2 = yield* rank(layer, 2, "geese", 3, run);
    scratch.begin(run);
    try {
      return yield* answer(run);
    } finally {
      scratch.end();
    }
  };
});
