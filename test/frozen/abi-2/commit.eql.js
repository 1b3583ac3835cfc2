import {callInstitution, defineCallingQuery, fiber, linkInstitutions, must, present, rowClassLists, wholeLinks} from "eigenql/abi/2";
export default defineCallingQuery({
  fingerprint: "a61d52c56cdbc1fe",
  file: "commit.eql",
  parameters: [],
  columns: ["twice"],
  classes: {
    patterns: [{
      text: "Person",
      quoted: false,
      at: [[2, 7, 2, 13]]
    }]
  },
  outline: {
    columns: [{
      source: 0
    }],
    sources: [{
      properties: ["twice"]
    }],
    follows: ["name"]
  },
  institutions: linkInstitutions({
    institutions: [{
      iri: "urn:f:lab",
      at: [1, 19, 1, 30]
    }],
    fibers: [{
      institution: "urn:f:lab",
      queryClass: {
        text: "doubled",
        quoted: false,
        at: [3, 11, 3, 18]
      },
      parameters: [{
        text: "urn:f:amount",
        quoted: true,
        at: [3, 21, 3, 35],
        call: 0
      }],
      clause: 1,
      into: "urn:f:kept",
      tests: [],
      conditions: [],
      at: [3, 1, 3, 81]
    }],
    calls: [{
      text: "next_year",
      shortName: "next_year",
      argumentCount: 1,
      tests: [],
      conditions: [],
      at: [3, 37, 3, 50]
    }]
  }),
  shaper: {
    row: row => {
      const shaped = {
        "urn:eigenius:core:is_a": ["urn:eigenius:query:gen:a61d52c56cdbc1fe:row_class"],
        "urn:eigenius:query:gen:a61d52c56cdbc1fe:row:twice": row.twice
      };
      return shaped["urn:eigenius:query:gen:a61d52c56cdbc1fe:row:twice"] === undefined ? present(shaped) : shaped;
    },
    document: (rows, rowCount, classes, shapedRows) => [{
      "@id": "urn:eigenius:query:gen:a61d52c56cdbc1fe:row:twice",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "twice",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:a61d52c56cdbc1fe:row_class",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Class"],
      "urn:eigenius:core:short_name": "ResultRow",
      ...rowClassLists(classes, rows, ["twice"], ["urn:eigenius:query:gen:a61d52c56cdbc1fe:row:twice"])
    }, {
      "@id": "urn:eigenius:query:gen:a61d52c56cdbc1fe:result",
      "urn:eigenius:core:is_a": ["urn:eigenius:query:ResultSet"],
      "urn:eigenius:query:result_class": "urn:eigenius:query:gen:a61d52c56cdbc1fe:row_class",
      "urn:eigenius:query:row_count": rowCount,
      "urn:eigenius:query:rows": shapedRows
    }]
  }
}, layer => {
  const PersonTable = layer.table(false, 0);
  const nameColumn = layer.property(PersonTable, "name");
  const nameLinks = wholeLinks(nameColumn);
  const BoId = layer.idOf("Bo");
  function* ask(run) {
    let fuel = run.poll();
    const asked = [];
    const index = nameLinks.into(BoId);
    const partners = index.to;
    const at = index.slots.of(BoId);
    for (let i = index.start[at], end = index.start[at + 1]; i < end; i++) {
      if (--fuel < 0) fuel = run.poll();
      const p = partners[i];
      run.hold(asked.push([p]));
    }
    const answered = yield* fiber(layer, 0, asked, function* (binding) {
      const p = binding[0];
      return [must(yield* callInstitution(layer, 0, [layer.value(p)], "3:37-3:50", run))];
    }, run);
    return yield* answer(answered, asked, run);
  }
  function* answer(overlay, bindings, run) {
    const allTable = overlay.table(true);
    const twiceColumn = overlay.property(allTable, "twice");
    let fuel = run.poll();
    const rows = [];
    let nextCheck = run.rowsUntilCheck(1);
    {
      for (const binding of bindings) {
        if (--fuel < 0) fuel = run.poll();
        const p = binding[0];
        const answer2 = binding[1];
        const row = {
          twice: twiceColumn.take(answer2)
        };
        if (rows.push(row.twice === undefined ? present(row) : row) > nextCheck) nextCheck = run.checkRows(rows);
      }
    }
    return rows;
  }
  return function* (params, run) {
    return yield* ask(run);
  };
});
