import {Computed, FLOOR, Fault, IdTable, LikePattern, Marks, Sample, Scratch, SignatureFilter, Sorter, Verdicts, calculate, cheapestJoin, collect, defineQuery, elementLinks, elementsOf, must, not, present, rowClassLists, steps, wholeLinks} from "eigenql/abi/2";
const Row = function (p, name, eldest, decade, triangles) {
  this.p = p;
  this.name = name;
  this.eldest = eldest;
  this.decade = decade;
  this.triangles = triangles;
};
Row.prototype = Object.prototype;
const makeRow = (position, p, name, eldest, decade, triangles) => position < 131072 ? new Row(p, name, eldest, decade, triangles) : {
  p: p,
  name: name,
  eldest: eldest,
  decade: decade,
  triangles: triangles
};
export default defineQuery({
  fingerprint: "c8b5d0a011a84ce3",
  file: "shortcuts.eql",
  parameters: [{
    name: "unwanted",
    at: [4, 77, 4, 86]
  }],
  columns: ["p", "name", "eldest", "decade", "triangles"],
  classes: {
    patterns: [{
      text: "Person",
      quoted: false,
      at: [[3, 29, 3, 35], [4, 29, 4, 35], [5, 7, 5, 13], [6, 25, 6, 31]]
    }]
  },
  outline: {
    columns: [{
      source: 0
    }, {
      source: 1
    }, {
      source: 2
    }, {}, {}],
    sources: [{
      subject: true
    }, {
      properties: ["name"]
    }, {
      subject: true,
      computed: true
    }],
    follows: ["name", "team", "note", "knows"],
    edges: [{
      from: 0,
      to: 1,
      property: "name"
    }],
    rules: {
      body: [["resource", "p", "any", 0], ["property", "p", "name", "name"], ["property", "p", "team", "team"], ["relation", 1, "p"], ["relation", 0, "n"], ["unknown", "1", "team"], ["in", "eldest", "1"]],
      columns: [["p"], ["name"], ["eldest"], [], ["n"]],
      relations: [{
        rules: [[["0"], ["unknown", "0"]]],
        component: 0
      }, {
        rules: [[["p"], ["resource", "p", "top-level", 0], ["property", "p", "note", "note"], ["test", ["apply", "LIKE", ["note", ["value", "%do%"]]]]], [["p"], ["resource", "p", "top-level", 0], ["property", "p", "note", "note"], ["test", ["apply", "NOT LIKE", ["note", ["parameter", 0]]]]]],
        component: 1
      }]
    }
  },
  shaper: {
    row: row => {
      const shaped = {
        "urn:eigenius:core:is_a": ["urn:eigenius:query:gen:c8b5d0a011a84ce3:row_class"],
        "urn:eigenius:query:gen:c8b5d0a011a84ce3:row:p": row.p,
        "urn:eigenius:query:gen:c8b5d0a011a84ce3:row:name": row.name,
        "urn:eigenius:query:gen:c8b5d0a011a84ce3:row:eldest": row.eldest,
        "urn:eigenius:query:gen:c8b5d0a011a84ce3:row:decade": row.decade,
        "urn:eigenius:query:gen:c8b5d0a011a84ce3:row:triangles": row.triangles
      };
      return shaped["urn:eigenius:query:gen:c8b5d0a011a84ce3:row:p"] === undefined || shaped["urn:eigenius:query:gen:c8b5d0a011a84ce3:row:name"] === undefined || shaped["urn:eigenius:query:gen:c8b5d0a011a84ce3:row:eldest"] === undefined || shaped["urn:eigenius:query:gen:c8b5d0a011a84ce3:row:decade"] === undefined || shaped["urn:eigenius:query:gen:c8b5d0a011a84ce3:row:triangles"] === undefined ? present(shaped) : shaped;
    },
    document: (rows, rowCount, classes, shapedRows) => [{
      "@id": "urn:eigenius:query:gen:c8b5d0a011a84ce3:row:p",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "p",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:c8b5d0a011a84ce3:row:name",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "name",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:c8b5d0a011a84ce3:row:eldest",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "eldest",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:c8b5d0a011a84ce3:row:decade",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "decade",
      "urn:eigenius:core:data_type": "urn:eigenius:core:integer"
    }, {
      "@id": "urn:eigenius:query:gen:c8b5d0a011a84ce3:row:triangles",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "triangles",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:c8b5d0a011a84ce3:row_class",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Class"],
      "urn:eigenius:core:short_name": "ResultRow",
      ...rowClassLists(classes, rows, ["p", "name", "eldest", "decade", "triangles"], ["urn:eigenius:query:gen:c8b5d0a011a84ce3:row:p", "urn:eigenius:query:gen:c8b5d0a011a84ce3:row:name", "urn:eigenius:query:gen:c8b5d0a011a84ce3:row:eldest", "urn:eigenius:query:gen:c8b5d0a011a84ce3:row:decade", "urn:eigenius:query:gen:c8b5d0a011a84ce3:row:triangles"])
    }, {
      "@id": "urn:eigenius:query:gen:c8b5d0a011a84ce3:result",
      "urn:eigenius:core:is_a": ["urn:eigenius:query:ResultSet"],
      "urn:eigenius:query:result_class": "urn:eigenius:query:gen:c8b5d0a011a84ce3:row_class",
      "urn:eigenius:query:row_count": rowCount,
      "urn:eigenius:query:rows": shapedRows
    }]
  }
}, layer => {
  let $unwanted;
  const scratch = new Scratch();
  const Triangles = scratch.relation(new IdTable(scratch));
  const Noted = scratch.relation(new IdTable(scratch));
  const sorter = scratch.keep(new Sorter([1, 1], 3));
  const sorter2 = scratch.keep(new Sorter([-1, 1], 1));
  const answers = scratch.list();
  const asked = scratch.keep(new IdTable(scratch));
  const allTable = layer.table(false);
  const knowsColumn = layer.property(allTable, "knows");
  const allSubjects = knowsColumn.subjects;
  const knowsLinks = elementLinks(knowsColumn);
  const knowsSlots = knowsColumn.slots;
  const knowsFirst = knowsSlots.first;
  const knowsSpan = knowsSlots.span;
  const allTable2 = layer.table(true);
  const knowsColumn2 = layer.property(allTable2, "knows");
  const knowsLinks2 = elementLinks(knowsColumn2);
  const knowsSlots2 = knowsColumn2.slots;
  const knowsFirst2 = knowsSlots2.first;
  const knowsSpan2 = knowsSlots2.span;
  const allSubjects2 = knowsColumn2.subjects;
  const PersonTable = layer.table(false, 0);
  const noteColumn = layer.property(PersonTable, "note");
  const allPersonSubjects = noteColumn.subjects;
  const PersonSlots = noteColumn.slots;
  const PersonFirst = PersonSlots.first;
  const PersonSpan = PersonSlots.span;
  const PersonTable2 = layer.table(true, 0);
  const nameColumn = layer.property(PersonTable2, "name");
  const hasName = nameColumn.has;
  const PersonSlots2 = nameColumn.slots;
  const PersonFirst2 = PersonSlots2.first;
  const PersonSpan2 = PersonSlots2.span;
  const teamColumn = layer.property(PersonTable2, "team");
  const teamIds = teamColumn.ids;
  const ageColumn = layer.property(allTable2, "age");
  const teamColumn2 = layer.property(PersonTable, "team");
  const teamLinks = wholeLinks(teamColumn2);
  const ageColumn2 = layer.property(PersonTable, "age");
  const hasAge = ageColumn2.has;
  const ageNumbers = ageColumn2.numbers;
  const marks = new Marks();
  const marks2 = new Marks();
  const marks3 = new Marks();
  let join2;
  function measure(run) {
    const sample = Sample.of(allSubjects);
    const sample2 = sample.follow(knowsLinks.forward);
    const sample3 = sample2.follow(knowsLinks2.forward);
    const sample4 = Sample.of(allSubjects2);
    const sample5 = sample4.follow(knowsLinks2.forward);
    const sample6 = sample4.into(knowsLinks);
    const sample7 = sample6.follow(knowsLinks.forward);
    return cheapestJoin([[[0, sample.matches, 1], {
      mode: "count",
      share: 1,
      steps: [[4, sample2.matches, 3]]
    }, {
      mode: "count",
      share: 1,
      steps: [[2, sample2.matches, 1], {
        mode: "count",
        share: 1,
        steps: [[2, sample3.matches, 1], [1, 0.02, 0]]
      }]
    }], [[0, sample4.matches, 1], {
      mode: "count",
      share: 1,
      steps: [[4, sample5.matches, 3]]
    }, {
      mode: "count",
      share: 1,
      steps: [[2, sample6.matches, 6], {
        mode: "count",
        share: 1,
        steps: [[2, sample7.matches, 1], [1, 0.02, 0]]
      }]
    }], [[0, sample.matches, 1], {
      mode: "count",
      share: 1,
      steps: [[2, sample2.matches, 1], {
        mode: "count",
        share: 1,
        steps: [[4, sample3.matches, 3]]
      }, {
        mode: "count",
        share: 1,
        steps: [[2, sample2.matches, 1], [1, 0.02, 0]]
      }]
    }]]);
  }
  const computed = scratch.keep(new Computed(layer));
  const doPattern = new LikePattern("%do%");
  const verdicts = new Verdicts(noteColumn);
  let unwantedPattern;
  const verdicts2 = new Verdicts(noteColumn);
  const columns = [ageColumn];
  const names = ["age"];
  const isComplete = teamColumn2.subjects === ageColumn2.subjects;
  function deriveTriangles(run) {
    let fuel = run.poll();
    let count = 0;
    const picked = join2 ??= measure(run);
    {
      if (picked === 0) {
        const knowsBackward = knowsLinks.backward;
        const knowsBackwardSlots = knowsBackward.slots;
        const knowsBackwardFirst = knowsBackwardSlots.first;
        const knowsBackwardSpan = knowsBackwardSlots.span;
        const knowsForward = knowsLinks.forward;
        const knowsForwardStart = knowsForward.start;
        const knowsForwardTo = knowsForward.to;
        const knowsForward2 = knowsLinks2.forward;
        const knowsForward2Start = knowsForward2.start;
        const knowsForward2To = knowsForward2.to;
        for (let i = 0; i < allSubjects.length; i++) {
          if (--fuel < 0) fuel = run.poll();
          const a = allSubjects[i], aSlot = a - knowsFirst >>> 0 < knowsSpan ? a - knowsFirst : knowsSlots.find(a);
          let matches = 0;
          {
            const marked = marks.of(knowsForward, knowsBackwardSlots, a);
            for (let i2 = knowsForwardStart[aSlot], end = knowsForwardStart[aSlot + 1]; i2 < end; i2++) {
              if (--fuel < 0) fuel = run.poll();
              const b = knowsForwardTo[i2], bSlot = b - knowsFirst2 >>> 0 < knowsSpan2 ? b - knowsFirst2 : knowsSlots2.find(b);
              let matches2 = 0;
              {
                const weight = marks.total(knowsBackwardSlots, knowsForward2To, knowsForward2Start[bSlot], knowsForward2Start[bSlot + 1]);
                matches2 += weight;
              }
              if (matches2 === 0) continue;
              const weight2 = matches2;
              matches += weight2;
            }
          }
          if (matches === 0) continue;
          const weight3 = matches;
          count += weight3;
        }
      } else if (picked === 1) {
        const knowsBackward = knowsLinks2.backward;
        const knowsBackwardSlots = knowsBackward.slots;
        const knowsBackwardFirst = knowsBackwardSlots.first;
        const knowsBackwardSpan = knowsBackwardSlots.span;
        const knowsForward = knowsLinks2.forward;
        const knowsBackward2 = knowsLinks.backward;
        const knowsBackward2Start = knowsBackward2.start;
        const knowsBackward2To = knowsBackward2.to;
        const knowsBackward2Slots = knowsBackward2.slots;
        const knowsBackward2First = knowsBackward2Slots.first;
        const knowsBackward2Span = knowsBackward2Slots.span;
        const knowsForward2 = knowsLinks.forward;
        const knowsForward2Start = knowsForward2.start;
        const knowsForward2To = knowsForward2.to;
        for (let i = 0; i < allSubjects2.length; i++) {
          if (--fuel < 0) fuel = run.poll();
          const b = allSubjects2[i];
          let matches = 0;
          {
            const marked = marks2.of(knowsForward, knowsBackwardSlots, b);
            const at = b - knowsBackward2First >>> 0 < knowsBackward2Span ? b - knowsBackward2First : knowsBackward2Slots.find(b);
            for (let i2 = knowsBackward2Start[at], end = knowsBackward2Start[at + 1]; i2 < end; i2++) {
              if (--fuel < 0) fuel = run.poll();
              const a = knowsBackward2To[i2], aSlot = a - knowsFirst >>> 0 < knowsSpan ? a - knowsFirst : knowsSlots.find(a);
              let matches2 = 0;
              {
                const weight = marks2.total(knowsBackwardSlots, knowsForward2To, knowsForward2Start[aSlot], knowsForward2Start[aSlot + 1]);
                matches2 += weight;
              }
              if (matches2 === 0) continue;
              const weight2 = matches2;
              matches += weight2;
            }
          }
          if (matches === 0) continue;
          const weight3 = matches;
          count += weight3;
        }
      } else {
        const knowsForward = knowsLinks.forward;
        const knowsForwardStart = knowsForward.start;
        const knowsForwardTo = knowsForward.to;
        const knowsBackward = knowsLinks2.backward;
        const knowsBackwardSlots = knowsBackward.slots;
        const knowsBackwardFirst = knowsBackwardSlots.first;
        const knowsBackwardSpan = knowsBackwardSlots.span;
        const knowsForward2 = knowsLinks2.forward;
        for (let i = 0; i < allSubjects.length; i++) {
          if (--fuel < 0) fuel = run.poll();
          const a = allSubjects[i], aSlot = a - knowsFirst >>> 0 < knowsSpan ? a - knowsFirst : knowsSlots.find(a);
          let matches = 0;
          {
            for (let i2 = knowsForwardStart[aSlot], end = knowsForwardStart[aSlot + 1]; i2 < end; i2++) {
              if (--fuel < 0) fuel = run.poll();
              const b = knowsForwardTo[i2];
              let matches2 = 0;
              {
                const marked = marks3.of(knowsForward2, knowsBackwardSlots, b);
                const weight = marks3.total(knowsBackwardSlots, knowsForwardTo, knowsForwardStart[aSlot], knowsForwardStart[aSlot + 1]);
                matches2 += weight;
              }
              if (matches2 === 0) continue;
              const weight2 = matches2;
              matches += weight2;
            }
          }
          if (matches === 0) continue;
          const weight3 = matches;
          count += weight3;
        }
      }
    }
    {
      search: {
        const count2 = count;
        if (count2 instanceof Fault) {
          run.drop(count2, "1:18-1:27");
          break search;
        }
        Triangles.add(computed.idOf(count2));
      }
    }
  }
  function deriveNoted(run) {
    let fuel = run.poll();
    const signatures = new SignatureFilter(noteColumn, "%do%");
    const codes = verdicts.begin(run).codes;
    const known = verdicts.verdicts;
    for (let i = 0; i < allPersonSubjects.length; i++) {
      if (--fuel < 0) fuel = run.poll();
      const p = allPersonSubjects[i], pSlot = p - PersonFirst >>> 0 < PersonSpan ? p - PersonFirst : PersonSlots.find(p);
      const code = codes === undefined ? 0 : codes[pSlot];
      if (!(code !== 0 && known[code] !== 0 ? known[code] === 1 : verdicts.note(code, !signatures.rulesOut(pSlot) && run.is(true, doPattern.test(noteColumn.value(p), "3:62-3:79", run)), run))) {
        if (run.suspect) run.drop(doPattern.test(noteColumn.value(p, pSlot), "3:62-3:79", run), "3:62-3:79");
        continue;
      }
      Noted.add(p);
    }
  }
  function deriveNoted2(run) {
    let fuel = run.poll();
    const signatures = new SignatureFilter(noteColumn, $unwanted);
    const codes = verdicts2.begin(run).codes;
    const known = verdicts2.verdicts;
    for (let i = 0; i < allPersonSubjects.length; i++) {
      if (--fuel < 0) fuel = run.poll();
      const p = allPersonSubjects[i], pSlot = p - PersonFirst >>> 0 < PersonSpan ? p - PersonFirst : PersonSlots.find(p);
      const code = codes === undefined ? 0 : codes[pSlot];
      if (!(code !== 0 && known[code] !== 0 ? known[code] === 1 : verdicts2.note(code, signatures.rulesOut(pSlot) || run.is(false, unwantedPattern.test(noteColumn.value(p), "4:62-4:86", run)), run))) {
        if (run.suspect) run.drop(not(unwantedPattern.test(noteColumn.value(p, pSlot), "4:62-4:86", run), "4:62-4:86"), "4:62-4:86");
        continue;
      }
      Noted.add(p);
    }
  }
  function computeSubquery(givenTeam, run) {
    let fuel = run.poll();
    sorter2.begin(Math.max(2, 1), run);
    {
      const teamBackward = teamLinks.backward;
      const teamBackwardStart = teamBackward.start;
      const teamBackwardTo = teamBackward.to;
      const teamBackwardSlots = teamBackward.slots;
      const teamBackwardFirst = teamBackwardSlots.first;
      const teamBackwardSpan = teamBackwardSlots.span;
      const team = givenTeam;
      const at = team - teamBackwardFirst >>> 0 < teamBackwardSpan ? team - teamBackwardFirst : teamBackwardSlots.find(team);
      for (let i = teamBackwardStart[at], end = teamBackwardStart[at + 1]; i < end; i++) {
        if (--fuel < 0) fuel = run.poll();
        const q = teamBackwardTo[i], qSlot = q - PersonFirst >>> 0 < PersonSpan ? q - PersonFirst : PersonSlots.find(q);
        if (!(isComplete || hasAge[qSlot] === 1)) continue;
        const key = ageNumbers[qSlot];
        if (key < sorter2.cutoff) continue;
        sorter2.key(0, Number.isNaN(key) ? ageColumn2.value(q, qSlot) : key);
        if (sorter2.isExcluded) continue;
        sorter2.keyById(1, q, computed);
        sorter2.carry(0, q);
        sorter2.add();
      }
    }
    let values;
    {
      for (let i = 0, end = Math.min(sorter2.sort(0), 2); i < end; i++) {
        if (--fuel < 0) fuel = run.poll();
        values = collect(values, sorter2.carried(i, 0));
      }
    }
    return values ?? [];
  }
  function subquery(givenTeam, run) {
    const at2 = asked.add(givenTeam);
    if (at2 === answers.length) answers.push(computeSubquery(givenTeam, run));
    return answers[at2];
  }
  function answer(run) {
    let fuel = run.poll();
    sorter.begin(Infinity, run);
    {
      for (let i = 0; i < Noted.size; i++) {
        if (--fuel < 0) fuel = run.poll();
        const p = Noted.log[i], pSlot = p - PersonFirst2 >>> 0 < PersonSpan2 ? p - PersonFirst2 : PersonSlots2.find(p);
        if (hasName[pSlot] !== 1) continue;
        const team = teamIds[pSlot];
        if (team === 0) continue;
        for (const element of elementsOf(subquery(team, run), "6:7-6:100", run)) {
          if (--fuel < 0) fuel = run.poll();
          const eldest = element;
          for (let i2 = 0; i2 < Triangles.size; i2++) {
            if (--fuel < 0) fuel = run.poll();
            const n = Triangles.log[i2];
            sorter.key(0, nameColumn.value(p, pSlot));
            sorter.keyById(1, eldest, computed);
            sorter.carry(0, p);
            sorter.carry(1, eldest);
            sorter.carry(2, n);
            sorter.add();
          }
        }
      }
    }
    const rows = [];
    let nextCheck = run.rowsUntilCheck(5);
    {
      const iris = layer.iris;
      const nameValues = nameColumn.flatValues;
      for (let i = 0, end = sorter.sort(0); i < end; i++) {
        if (--fuel < 0) fuel = run.poll();
        const p = sorter.carried(i, 0) | 0, pSlot = p - PersonFirst2 >>> 0 < PersonSpan2 ? p - PersonFirst2 : PersonSlots2.find(p);
        const eldest = sorter.carried(i, 1) | 0;
        const n = sorter.carried(i, 2) | 0;
        const row = makeRow(rows.length, iris[p] ?? computed.take(p), nameValues[pSlot] ?? nameColumn.take(p, pSlot), iris[eldest] ?? computed.take(eldest), must(FLOOR([calculate(eldest < computed.base ? ageColumn.value(eldest) : steps(computed.value(eldest), names, layer, columns), "/", 10, "7:61-7:77")], "7:55-7:78", layer)), iris[n] ?? computed.take(n));
        if (rows.push(row.decade === undefined ? present(row) : row) > nextCheck) nextCheck = run.checkRows(rows);
      }
    }
    return rows;
  }
  return (params, run) => {
    $unwanted = params[0];
    unwantedPattern = new LikePattern($unwanted);
    scratch.begin(run);
    try {
      run.deriving = "Triangles";
      deriveTriangles(run);
      run.deriving = "Noted";
      deriveNoted(run);
      deriveNoted2(run);
      scratch.checkFacts();
      run.deriving = undefined;
      return answer(run);
    } finally {
      scratch.end();
    }
  };
});
