import {Computed, Fault, Scratch, Sorter, asValue, calculate, callInstitution, defineCallingQuery, fiber, isVerdict, linkInstitutions, must, present, renumber, rowClassLists, toNumber} from "eigenql/abi/2";
export default defineCallingQuery({
  fingerprint: "5cdf9b0878b3e2f1",
  file: "fiber.eql",
  parameters: [],
  columns: ["later", "answer", "twice"],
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
      properties: ["age"],
      computed: true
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
    }],
    rules: {
      body: [["resource", "p", "top-level", 0], ["property", "p", "age", "age"], ["equals", "0", ["apply", "+", ["age", ["value", 0.5]]]], ["equals", "later", "0"], ["resource", "answer", "top-level"], ["property", "answer", "twice", "twice"], ["unknown", "age"], ["unknown", "p", "age", "later", "answer", "twice"]],
      columns: [["later"], ["answer"], ["twice"]]
    }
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
      clause: 2,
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
        "urn:eigenius:core:is_a": ["urn:eigenius:query:gen:5cdf9b0878b3e2f1:row_class"],
        "urn:eigenius:query:gen:5cdf9b0878b3e2f1:row:later": row.later,
        "urn:eigenius:query:gen:5cdf9b0878b3e2f1:row:answer": row.answer,
        "urn:eigenius:query:gen:5cdf9b0878b3e2f1:row:twice": row.twice
      };
      return shaped["urn:eigenius:query:gen:5cdf9b0878b3e2f1:row:later"] === undefined || shaped["urn:eigenius:query:gen:5cdf9b0878b3e2f1:row:answer"] === undefined || shaped["urn:eigenius:query:gen:5cdf9b0878b3e2f1:row:twice"] === undefined ? present(shaped) : shaped;
    },
    document: (rows, rowCount, classes, shapedRows) => [{
      "@id": "urn:eigenius:query:gen:5cdf9b0878b3e2f1:row:later",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "later",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:5cdf9b0878b3e2f1:row:answer",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "answer",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:5cdf9b0878b3e2f1:row:twice",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "twice",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:5cdf9b0878b3e2f1:row_class",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Class"],
      "urn:eigenius:core:short_name": "ResultRow",
      ...rowClassLists(classes, rows, ["later", "answer", "twice"], ["urn:eigenius:query:gen:5cdf9b0878b3e2f1:row:later", "urn:eigenius:query:gen:5cdf9b0878b3e2f1:row:answer", "urn:eigenius:query:gen:5cdf9b0878b3e2f1:row:twice"])
    }, {
      "@id": "urn:eigenius:query:gen:5cdf9b0878b3e2f1:result",
      "urn:eigenius:core:is_a": ["urn:eigenius:query:ResultSet"],
      "urn:eigenius:query:result_class": "urn:eigenius:query:gen:5cdf9b0878b3e2f1:row_class",
      "urn:eigenius:query:row_count": rowCount,
      "urn:eigenius:query:rows": shapedRows
    }]
  }
}, layer => {
  const scratch = new Scratch();
  const sorter = scratch.keep(new Sorter([1], 2));
  const PersonTable = layer.table(false, 0);
  const ageColumn = layer.property(PersonTable, "age");
  const allPersonSubjects = ageColumn.subjects;
  const ageIds = ageColumn.ids;
  const PersonSlots = ageColumn.slots;
  const PersonFirst = PersonSlots.first;
  const PersonSpan = PersonSlots.span;
  const computed = scratch.keep(new Computed(layer));
  function* ask(run) {
    let fuel = run.poll();
    const asked = [];
    for (let i = 0; i < allPersonSubjects.length; i++) {
      if (--fuel < 0) fuel = run.poll();
      const p = allPersonSubjects[i], pSlot = p - PersonFirst >>> 0 < PersonSpan ? p - PersonFirst : PersonSlots.find(p);
      const age = ageIds[pSlot];
      if (age === 0) continue;
      const laterValue = asValue(toNumber(computed.value(age)) + 0.5) ?? calculate(computed.value(age), "+", 0.5, "2:42-2:52");
      if (laterValue instanceof Fault) {
        run.drop(laterValue, "2:33-2:52");
        continue;
      }
      const later = computed.idOf(laterValue);
      run.hold(asked.push([age, later, p]));
    }
    const answered = yield* fiber(layer, 0, asked, function* (binding) {
      const age = binding[0];
      const later = binding[1];
      const p = binding[2];
      return [must(yield* callInstitution(layer, 0, [computed.value(p)], "3:29-3:42", run))];
    }, run, computed);
    return yield* answer(answered, asked, computed, run);
  }
  function* answer(overlay, bindings, earlier, run) {
    const allTable = overlay.table(false);
    const twiceColumn = overlay.property(allTable, "twice");
    const computed2 = new Computed(overlay);
    bindings = renumber(earlier, computed2, bindings, scratch);
    let fuel = run.poll();
    sorter.begin(Infinity, run);
    {
      for (const binding of bindings) {
        if (--fuel < 0) fuel = run.poll();
        const age = binding[0];
        const later = binding[1];
        const p = binding[2];
        const answer2 = binding[3];
        if (!twiceColumn.contains(answer2)) continue;
        const result = isVerdict(yield* callInstitution(overlay, 1, [computed2.value(age)], "5:7-5:22", run), "Holds");
        if (result !== true) {
          if (result !== false) run.drop(result, "5:7-5:28");
          continue;
        }
        sorter.key(0, twiceColumn.value(answer2));
        sorter.carry(0, later);
        sorter.carry(1, answer2);
        sorter.add();
      }
    }
    const rows = [];
    let nextCheck = run.rowsUntilCheck(3);
    {
      for (let i = 0, end = sorter.sort(0); i < end; i++) {
        if (--fuel < 0) fuel = run.poll();
        const later = sorter.carried(i, 0) | 0;
        const answer2 = sorter.carried(i, 1) | 0;
        if (rows.push({
          later: computed2.take(later),
          answer: computed2.take(answer2),
          twice: twiceColumn.take(answer2)
        }) > nextCheck) nextCheck = run.checkRows(rows);
      }
    }
    return rows;
  }
  return function* (params, run) {
    scratch.begin(run);
    try {
      return yield* ask(run);
    } finally {
      scratch.end();
    }
  };
});
