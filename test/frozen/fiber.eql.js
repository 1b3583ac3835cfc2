import {Sorter, callInstitution, defineCallingQuery, fiber, isVerdict, linkInstitutions, must, present, rowClassLists} from "eigenql/abi/1";
export default defineCallingQuery({
  fingerprint: "5612c70c843e8f28",
  file: "fiber.eql",
  parameters: [],
  columns: ["p", "answer", "twice"],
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
    }, {
      source: 1
    }, {
      source: 2
    }],
    sources: [{
      subject: true
    }, {
      subject: true
    }, {
      properties: ["twice"]
    }],
    follows: ["age", "twice"],
    edges: [{
      from: 1,
      to: 2,
      property: "twice"
    }]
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
        text: "amount",
        quoted: false,
        at: [3, 21, 3, 27],
        call: 0
      }],
      clause: 1,
      tests: [],
      conditions: [],
      at: [3, 1, 3, 55]
    }],
    calls: [{
      text: "next_year",
      shortName: "next_year",
      argumentCount: 1,
      tests: [],
      conditions: [],
      at: [3, 29, 3, 42]
    }, {
      text: "lab:adult",
      shortName: "adult",
      institution: "urn:f:lab",
      argumentCount: 1,
      tests: [[5, 7, 5, 22]],
      conditions: [],
      at: [5, 7, 5, 22]
    }]
  }),
  shaper: {
    row: row => {
      const shaped = {
        "urn:eigenius:core:is_a": ["urn:eigenius:query:gen:5612c70c843e8f28:row_class"],
        "urn:eigenius:query:gen:5612c70c843e8f28:row:p": row.p,
        "urn:eigenius:query:gen:5612c70c843e8f28:row:answer": row.answer,
        "urn:eigenius:query:gen:5612c70c843e8f28:row:twice": row.twice
      };
      return shaped["urn:eigenius:query:gen:5612c70c843e8f28:row:p"] === undefined || shaped["urn:eigenius:query:gen:5612c70c843e8f28:row:answer"] === undefined || shaped["urn:eigenius:query:gen:5612c70c843e8f28:row:twice"] === undefined ? present(shaped) : shaped;
    },
    document: (rows, rowCount, classes, shapedRows) => [{
      "@id": "urn:eigenius:query:gen:5612c70c843e8f28:row:p",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "p",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:5612c70c843e8f28:row:answer",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "answer",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:5612c70c843e8f28:row:twice",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "twice",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:5612c70c843e8f28:row_class",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Class"],
      "urn:eigenius:core:short_name": "ResultRow",
      ...rowClassLists(classes, rows, ["p", "answer", "twice"], ["urn:eigenius:query:gen:5612c70c843e8f28:row:p", "urn:eigenius:query:gen:5612c70c843e8f28:row:answer", "urn:eigenius:query:gen:5612c70c843e8f28:row:twice"])
    }, {
      "@id": "urn:eigenius:query:gen:5612c70c843e8f28:result",
      "urn:eigenius:core:is_a": ["urn:eigenius:query:ResultSet"],
      "urn:eigenius:query:result_class": "urn:eigenius:query:gen:5612c70c843e8f28:row_class",
      "urn:eigenius:query:row_count": rowCount,
      "urn:eigenius:query:rows": shapedRows
    }]
  }
}, layer => {
  const allPerson = layer.topLevel(0);
  const ageColumn = allPerson.property("age");
  const allPersonSubjects = ageColumn.subjects;
  const ageIds = ageColumn.ids;
  const values = layer.values;
  function* ask(run) {
    let fuel = run.poll();
    const asked = [];
    for (let i = 0; i < allPersonSubjects.length; i++) {
      if (--fuel < 0) fuel = run.poll();
      const p = allPersonSubjects[i];
      const age = ageIds[p];
      if (age === 0) continue;
      run.hold(asked.push([age, p]));
    }
    const answered = yield* fiber(layer, 0, asked, function* (binding) {
      const age = binding[0];
      const p = binding[1];
      return [must(yield* callInstitution(layer, 0, [values[p]], "3:29-3:42", run))];
    }, run);
    return yield* answer(answered, asked, run);
  }
  function* answer(overlay, bindings, run) {
    const all = overlay.topLevel();
    const twiceColumn = all.property("twice");
    const hasTwice = twiceColumn.has;
    const nodeCount = overlay.nodeCount;
    const values2 = overlay.values;
    const twiceValues = twiceColumn.values;
    let fuel = run.poll();
    const sorter = new Sorter([1], Infinity, 3, run);
    for (const binding of bindings) {
      if (--fuel < 0) fuel = run.poll();
      const age = binding[0];
      const p = binding[1];
      const answer2 = binding[2];
      if (hasTwice[answer2 < nodeCount ? answer2 : 0] !== 1) continue;
      if (isVerdict(yield* callInstitution(overlay, 1, [values2[age]], "5:7-5:22", run), "Holds") !== true) continue;
      const key = twiceValues[answer2];
      sorter.add(key, [], {
        p: overlay.take(p),
        answer: overlay.take(answer2),
        twice: twiceColumn.take(answer2)
      });
    }
    return sorter.rows(0);
  }
  return function* (params, run) {
    return yield* ask(run);
  };
});
