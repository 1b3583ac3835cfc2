import {Counts, Fault, KeyIndex, Members, Sample, Scratch, UNKNOWN, asValue, calculate, cheapestJoin, defineQuery, present, rowClassLists, shortest, wholeLinks} from "eigenql/abi/2";
export default defineQuery({
  fingerprint: "5c2324e9cb544093",
  file: "values.eql",
  parameters: [{
    name: "teams",
    at: [2, 47, 2, 53]
  }],
  columns: ["a", "b", "c", "d"],
  classes: {},
  outline: {
    columns: [{
      source: 0
    }, {
      source: 0
    }, {
      source: 0
    }, {
      source: 0
    }],
    sources: [{
      subject: true
    }],
    follows: ["age", "team", "scores"],
    rules: {
      body: [["resource", "a", "top-level"], ["property", "a", "age", "x"], ["property", "a", "team", "team"], ["resource", "b", "top-level"], ["property", "b", "age", "y"], ["resource", "c", "top-level"], ["property", "c", "age", "z"], ["resource", "d", "top-level"], ["property", "d", "scores", "w", 0], ["equals", "0", ["apply", "+", ["x", ["value", 1]]]], ["equals", "1", ["apply", "*", ["y", ["value", 1]]]], ["equals", "0", "1"], ["equals", "2", ["apply", "+", ["x", ["value", 19]]]], ["equals", "z", "2"], ["in", "team", ["parameter", 0]], ["test", ["apply", "NOT IN", ["w", ["apply", "array", [["value", 3], ["value", 4]]]]]], ["property", "a", "name", "3"], ["equals", "4", ["apply", "array", [["value", "Cy"], ["value", "Di"]]]], ["in", "3", "4"]],
      columns: [["a"], ["b"], ["c"], ["d"]]
    }
  },
  shaper: {
    row: row => {
      const shaped = {
        "urn:eigenius:core:is_a": ["urn:eigenius:query:gen:5c2324e9cb544093:row_class"],
        "urn:eigenius:query:gen:5c2324e9cb544093:row:a": row.a,
        "urn:eigenius:query:gen:5c2324e9cb544093:row:b": row.b,
        "urn:eigenius:query:gen:5c2324e9cb544093:row:c": row.c,
        "urn:eigenius:query:gen:5c2324e9cb544093:row:d": row.d
      };
      return shaped["urn:eigenius:query:gen:5c2324e9cb544093:row:a"] === undefined || shaped["urn:eigenius:query:gen:5c2324e9cb544093:row:b"] === undefined || shaped["urn:eigenius:query:gen:5c2324e9cb544093:row:c"] === undefined || shaped["urn:eigenius:query:gen:5c2324e9cb544093:row:d"] === undefined ? present(shaped) : shaped;
    },
    document: (rows, rowCount, classes, shapedRows) => [{
      "@id": "urn:eigenius:query:gen:5c2324e9cb544093:row:a",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "a",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:5c2324e9cb544093:row:b",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "b",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:5c2324e9cb544093:row:c",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "c",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:5c2324e9cb544093:row:d",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "d",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:5c2324e9cb544093:row_class",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Class"],
      "urn:eigenius:core:short_name": "ResultRow",
      ...rowClassLists(classes, rows, ["a", "b", "c", "d"], ["urn:eigenius:query:gen:5c2324e9cb544093:row:a", "urn:eigenius:query:gen:5c2324e9cb544093:row:b", "urn:eigenius:query:gen:5c2324e9cb544093:row:c", "urn:eigenius:query:gen:5c2324e9cb544093:row:d"])
    }, {
      "@id": "urn:eigenius:query:gen:5c2324e9cb544093:result",
      "urn:eigenius:core:is_a": ["urn:eigenius:query:ResultSet"],
      "urn:eigenius:query:result_class": "urn:eigenius:query:gen:5c2324e9cb544093:row_class",
      "urn:eigenius:query:row_count": rowCount,
      "urn:eigenius:query:rows": shapedRows
    }]
  }
}, layer => {
  let $teams;
  const scratch = new Scratch();
  const counts = scratch.keep(new Counts(scratch));
  const byKey = scratch.list();
  const counts2 = scratch.keep(new Counts(scratch));
  const byKey3 = scratch.list();
  const counts3 = scratch.keep(new Counts(scratch));
  const byKey4 = scratch.list();
  const counts4 = scratch.keep(new Counts(scratch));
  const byKey5 = scratch.list();
  const allTable = layer.table(false);
  const scores0Column = layer.property(allTable, "scores", 0);
  const allSubjects = scores0Column.subjects;
  const teamColumn = layer.property(allTable, "team");
  const teamLinks = wholeLinks(teamColumn);
  const ageColumn = layer.property(allTable, "age");
  const hasAge = ageColumn.has;
  const ageSlots = ageColumn.slots;
  const ageFirst = ageSlots.first;
  const ageSpan = ageSlots.span;
  const ageNumbers = ageColumn.numbers;
  const allTable2 = layer.table(true);
  const nameColumn = layer.property(allTable2, "name");
  const nameIds = nameColumn.ids;
  const nameSlots = nameColumn.slots;
  const nameFirst = nameSlots.first;
  const nameSpan = nameSlots.span;
  const allSubjects2 = ageColumn.subjects;
  const ageLinks = wholeLinks(ageColumn);
  const nameLinks = wholeLinks(nameColumn);
  const teamIds = teamColumn.ids;
  const teamSlots = teamColumn.slots;
  const teamFirst = teamSlots.first;
  const teamSpan = teamSlots.span;
  const allSubjects3 = shortest([ageColumn.subjects, teamColumn.subjects, nameColumn.subjects]);
  nameColumn.numbered();
  let teamsMembers;
  const list = [3, 4];
  const members = new Members(list, layer);
  const isComplete = teamColumn.subjects === ageColumn.subjects;
  const list2 = ["Cy", "Di"];
  const members2 = new Members(list2, layer);
  const isComplete2 = nameColumn.subjects === ageColumn.subjects;
  const isComplete3 = allSubjects3 === ageColumn.subjects;
  let join2;
  function measure(run) {
    const sample = Sample.of(allSubjects);
    const sample2 = sample.filter(d => members.test(scores0Column.value(d), "2:55-2:71") === false);
    const sample3 = Sample.of(teamLinks.subjects);
    const sample4 = sample3.read(nameColumn);
    const sample5 = sample4.filter(name => members2.has(name));
    const sample6 = Sample.of([layer.idOf("Cy"), layer.idOf("Di")]);
    const sample7 = sample6.into(nameLinks);
    const sample8 = sample7.filter(a => ageColumn.contains(a));
    const sample9 = Sample.of(allSubjects3);
    const sample10 = sample9.read(nameColumn);
    const sample11 = sample10.filter(name => members2.has(name));
    const sample12 = Sample.of(allSubjects2);
    return cheapestJoin([[[4, 5, 1], {
      mode: "exists",
      share: 0.4,
      steps: [[0, sample.matches, 1], [1, sample2.matches, 0]]
    }, [2, teamLinks.backward.fanout(), 6], [4, 0.9, 1], [1, sample4.matches, 0], [1, sample5.matches, 0], [20, 20, 6], [0, sample.matches, 1], [1, sample2.matches, 0], [2, ageLinks.backward.fanout(), 6]], [[4, 2, 1], {
      mode: "exists",
      share: 0.4,
      steps: [[0, sample.matches, 1], [1, sample2.matches, 0]]
    }, [2, sample7.matches, 6], [1, sample8.matches, 0], [1, 1, 0], [8, 0.1, 0], [4, 0.9, 1], [20, 20, 6], [0, sample.matches, 1], [1, sample2.matches, 0], [2, ageLinks.backward.fanout(), 6]], [[0, sample9.matches, 1], [1, 1, 0], [8, 0.1, 0], [4, 0.9, 1], [1, 1, 0], [1, sample11.matches, 0], {
      mode: "exists",
      share: 0.4,
      steps: [[0, sample.matches, 1], [1, sample2.matches, 0]]
    }, [20, 20, 6], [0, sample.matches, 1], [1, sample2.matches, 0], [2, ageLinks.backward.fanout(), 6]], [[0, sample12.matches, 1], {
      mode: "exists",
      share: 0.4,
      steps: [[0, sample.matches, 1], [1, sample2.matches, 0]]
    }, [20, 20, 6], [1, 1, 0], [8, 0.1, 0], [4, 0.9, 1], [1, 1, 0], [1, sample11.matches, 0], [0, sample.matches, 1], [1, sample2.matches, 0], [2, ageLinks.backward.fanout(), 6]]]);
  }
  function answer(run) {
    let fuel = run.poll();
    const rows = [];
    let nextCheck = run.rowsUntilCheck(4);
    const picked = join2 ??= measure(run);
    {
      if (picked === 0) {
        const teamBackward = teamLinks.backward;
        const teamBackwardStart = teamBackward.start;
        const teamBackwardTo = teamBackward.to;
        const teamBackwardSlots = teamBackward.slots;
        const teamBackwardFirst = teamBackwardSlots.first;
        const teamBackwardSpan = teamBackwardSlots.span;
        const byKey2 = byKey[0] ??= new KeyIndex(allSubjects2, b => asValue(ageNumbers[b - ageFirst >>> 0 < ageSpan ? b - ageFirst : ageSlots.find(b)] * 1) ?? calculate(ageColumn.value(b), "*", 1, "2:16-2:22"), run, "2:7-2:22");
        const ageBackward = ageLinks.backward;
        const ageBackwardStart = ageBackward.start;
        const ageBackwardTo = ageBackward.to;
        const ageBackwardSlots = ageBackward.slots;
        const ageBackwardFirst = ageBackwardSlots.first;
        const ageBackwardSpan = ageBackwardSlots.span;
        for (const team of teamsMembers.scan("2:38-2:53", run)) {
          if (--fuel < 0) fuel = run.poll();
          let matches = counts.get(0);
          if (matches < 0) {
            matches = 0;
            search: {
              for (let i = 0; i < allSubjects.length; i++) {
                if (--fuel < 0) fuel = run.poll();
                const d = allSubjects[i];
                if (members.test(scores0Column.value(d), "2:55-2:71") !== false) continue;
                matches += 1;
                break search;
              }
            }
            counts.set(0, matches);
          }
          if (matches === 0) continue;
          const at = team - teamBackwardFirst >>> 0 < teamBackwardSpan ? team - teamBackwardFirst : teamBackwardSlots.find(team);
          for (let i2 = teamBackwardStart[at], end = teamBackwardStart[at + 1]; i2 < end; i2++) {
            if (--fuel < 0) fuel = run.poll();
            const a = teamBackwardTo[i2], aSlot = a - ageFirst >>> 0 < ageSpan ? a - ageFirst : ageSlots.find(a), aSlot2 = a - nameFirst >>> 0 < nameSpan ? a - nameFirst : nameSlots.find(a);
            if (!(isComplete || hasAge[aSlot] === 1)) continue;
            const zValue = asValue(ageNumbers[aSlot] + 19) ?? calculate(ageColumn.value(a, aSlot), "+", 19, "2:29-2:36");
            if (zValue instanceof Fault) {
              run.drop(zValue, "2:24-2:36");
              continue;
            }
            const z = layer.idOf(zValue);
            if (z === UNKNOWN) continue;
            const name = nameIds[aSlot2];
            if (name === 0) continue;
            if (!members2.has(name)) continue;
            for (const b of byKey2.find(asValue(ageNumbers[aSlot] + 1) ?? calculate(ageColumn.value(a, aSlot), "+", 1, "2:7-2:13"))) {
              if (--fuel < 0) fuel = run.poll();
              if (hasAge[b - ageFirst >>> 0 < ageSpan ? b - ageFirst : ageSlots.find(b)] !== 1) continue;
              for (let i3 = 0; i3 < allSubjects.length; i3++) {
                if (--fuel < 0) fuel = run.poll();
                const d2 = allSubjects[i3];
                if (members.test(scores0Column.value(d2), "2:55-2:71") !== false) continue;
                const at2 = z - ageBackwardFirst >>> 0 < ageBackwardSpan ? z - ageBackwardFirst : ageBackwardSlots.find(z);
                for (let i4 = ageBackwardStart[at2], end2 = ageBackwardStart[at2 + 1]; i4 < end2; i4++) {
                  if (--fuel < 0) fuel = run.poll();
                  const c = ageBackwardTo[i4];
                  if (rows.push({
                    a: layer.take(a),
                    b: layer.take(b),
                    c: layer.take(c),
                    d: layer.take(d2)
                  }) > nextCheck) nextCheck = run.checkRows(rows);
                }
              }
            }
          }
        }
      } else if (picked === 1) {
        const nameBackward = nameLinks.backward;
        const nameBackwardStart = nameBackward.start;
        const nameBackwardTo = nameBackward.to;
        const nameBackwardSlots = nameBackward.slots;
        const nameBackwardFirst = nameBackwardSlots.first;
        const nameBackwardSpan = nameBackwardSlots.span;
        const byKey2 = byKey3[0] ??= new KeyIndex(allSubjects2, b => asValue(ageNumbers[b - ageFirst >>> 0 < ageSpan ? b - ageFirst : ageSlots.find(b)] * 1) ?? calculate(ageColumn.value(b), "*", 1, "2:16-2:22"), run, "2:7-2:22");
        const ageBackward = ageLinks.backward;
        const ageBackwardStart = ageBackward.start;
        const ageBackwardTo = ageBackward.to;
        const ageBackwardSlots = ageBackward.slots;
        const ageBackwardFirst = ageBackwardSlots.first;
        const ageBackwardSpan = ageBackwardSlots.span;
        for (const name of members2.scan("2:73-2:96", run)) {
          if (--fuel < 0) fuel = run.poll();
          let matches = counts2.get(0);
          if (matches < 0) {
            matches = 0;
            search: {
              for (let i = 0; i < allSubjects.length; i++) {
                if (--fuel < 0) fuel = run.poll();
                const d = allSubjects[i];
                if (members.test(scores0Column.value(d), "2:55-2:71") !== false) continue;
                matches += 1;
                break search;
              }
            }
            counts2.set(0, matches);
          }
          if (matches === 0) continue;
          const at = name - nameBackwardFirst >>> 0 < nameBackwardSpan ? name - nameBackwardFirst : nameBackwardSlots.find(name);
          for (let i2 = nameBackwardStart[at], end = nameBackwardStart[at + 1]; i2 < end; i2++) {
            if (--fuel < 0) fuel = run.poll();
            const a = nameBackwardTo[i2], aSlot = a - ageFirst >>> 0 < ageSpan ? a - ageFirst : ageSlots.find(a), aSlot2 = a - teamFirst >>> 0 < teamSpan ? a - teamFirst : teamSlots.find(a);
            if (!(isComplete2 || hasAge[aSlot] === 1)) continue;
            const team = teamIds[aSlot2];
            if (team === 0) continue;
            if (!teamsMembers.has(team, run)) {
              if (run.suspect) run.drop(teamsMembers.test(layer.value(team), "2:38-2:53"), "2:38-2:53");
              continue;
            }
            const zValue = asValue(ageNumbers[aSlot] + 19) ?? calculate(ageColumn.value(a, aSlot), "+", 19, "2:29-2:36");
            if (zValue instanceof Fault) {
              run.drop(zValue, "2:24-2:36");
              continue;
            }
            const z = layer.idOf(zValue);
            if (z === UNKNOWN) continue;
            for (const b of byKey2.find(asValue(ageNumbers[aSlot] + 1) ?? calculate(ageColumn.value(a, aSlot), "+", 1, "2:7-2:13"))) {
              if (--fuel < 0) fuel = run.poll();
              if (hasAge[b - ageFirst >>> 0 < ageSpan ? b - ageFirst : ageSlots.find(b)] !== 1) continue;
              for (let i3 = 0; i3 < allSubjects.length; i3++) {
                if (--fuel < 0) fuel = run.poll();
                const d2 = allSubjects[i3];
                if (members.test(scores0Column.value(d2), "2:55-2:71") !== false) continue;
                const at2 = z - ageBackwardFirst >>> 0 < ageBackwardSpan ? z - ageBackwardFirst : ageBackwardSlots.find(z);
                for (let i4 = ageBackwardStart[at2], end2 = ageBackwardStart[at2 + 1]; i4 < end2; i4++) {
                  if (--fuel < 0) fuel = run.poll();
                  const c = ageBackwardTo[i4];
                  if (rows.push({
                    a: layer.take(a),
                    b: layer.take(b),
                    c: layer.take(c),
                    d: layer.take(d2)
                  }) > nextCheck) nextCheck = run.checkRows(rows);
                }
              }
            }
          }
        }
      } else if (picked === 2) {
        const byKey2 = byKey4[0] ??= new KeyIndex(allSubjects2, b => asValue(ageNumbers[b - ageFirst >>> 0 < ageSpan ? b - ageFirst : ageSlots.find(b)] * 1) ?? calculate(ageColumn.value(b), "*", 1, "2:16-2:22"), run, "2:7-2:22");
        const ageBackward = ageLinks.backward;
        const ageBackwardStart = ageBackward.start;
        const ageBackwardTo = ageBackward.to;
        const ageBackwardSlots = ageBackward.slots;
        const ageBackwardFirst = ageBackwardSlots.first;
        const ageBackwardSpan = ageBackwardSlots.span;
        for (let i = 0; i < allSubjects3.length; i++) {
          if (--fuel < 0) fuel = run.poll();
          const a = allSubjects3[i], aSlot = a - ageFirst >>> 0 < ageSpan ? a - ageFirst : ageSlots.find(a), aSlot2 = a - teamFirst >>> 0 < teamSpan ? a - teamFirst : teamSlots.find(a), aSlot3 = a - nameFirst >>> 0 < nameSpan ? a - nameFirst : nameSlots.find(a);
          if (!(isComplete3 || hasAge[aSlot] === 1)) continue;
          const team = teamIds[aSlot2];
          if (team === 0) continue;
          if (!teamsMembers.has(team, run)) {
            if (run.suspect) run.drop(teamsMembers.test(layer.value(team), "2:38-2:53"), "2:38-2:53");
            continue;
          }
          const zValue = asValue(ageNumbers[aSlot] + 19) ?? calculate(ageColumn.value(a, aSlot), "+", 19, "2:29-2:36");
          if (zValue instanceof Fault) {
            run.drop(zValue, "2:24-2:36");
            continue;
          }
          const z = layer.idOf(zValue);
          if (z === UNKNOWN) continue;
          const name = nameIds[aSlot3];
          if (name === 0) continue;
          if (!members2.has(name)) continue;
          let matches = counts3.get(0);
          if (matches < 0) {
            matches = 0;
            search: {
              for (let i2 = 0; i2 < allSubjects.length; i2++) {
                if (--fuel < 0) fuel = run.poll();
                const d = allSubjects[i2];
                if (members.test(scores0Column.value(d), "2:55-2:71") !== false) continue;
                matches += 1;
                break search;
              }
            }
            counts3.set(0, matches);
          }
          if (matches === 0) continue;
          for (const b of byKey2.find(asValue(ageNumbers[aSlot] + 1) ?? calculate(ageColumn.value(a, aSlot), "+", 1, "2:7-2:13"))) {
            if (--fuel < 0) fuel = run.poll();
            if (hasAge[b - ageFirst >>> 0 < ageSpan ? b - ageFirst : ageSlots.find(b)] !== 1) continue;
            for (let i3 = 0; i3 < allSubjects.length; i3++) {
              if (--fuel < 0) fuel = run.poll();
              const d2 = allSubjects[i3];
              if (members.test(scores0Column.value(d2), "2:55-2:71") !== false) continue;
              const at = z - ageBackwardFirst >>> 0 < ageBackwardSpan ? z - ageBackwardFirst : ageBackwardSlots.find(z);
              for (let i4 = ageBackwardStart[at], end = ageBackwardStart[at + 1]; i4 < end; i4++) {
                if (--fuel < 0) fuel = run.poll();
                const c = ageBackwardTo[i4];
                if (rows.push({
                  a: layer.take(a),
                  b: layer.take(b),
                  c: layer.take(c),
                  d: layer.take(d2)
                }) > nextCheck) nextCheck = run.checkRows(rows);
              }
            }
          }
        }
      } else {
        const byKey2 = byKey5[0] ??= new KeyIndex(allSubjects3, a => asValue(ageNumbers[a - ageFirst >>> 0 < ageSpan ? a - ageFirst : ageSlots.find(a)] + 1) ?? calculate(ageColumn.value(a), "+", 1, "2:7-2:13"), run, "2:7-2:22");
        const ageBackward = ageLinks.backward;
        const ageBackwardStart = ageBackward.start;
        const ageBackwardTo = ageBackward.to;
        const ageBackwardSlots = ageBackward.slots;
        const ageBackwardFirst = ageBackwardSlots.first;
        const ageBackwardSpan = ageBackwardSlots.span;
        for (let i = 0; i < allSubjects2.length; i++) {
          if (--fuel < 0) fuel = run.poll();
          const b = allSubjects2[i], bSlot = b - ageFirst >>> 0 < ageSpan ? b - ageFirst : ageSlots.find(b);
          let matches = counts4.get(0);
          if (matches < 0) {
            matches = 0;
            search: {
              for (let i2 = 0; i2 < allSubjects.length; i2++) {
                if (--fuel < 0) fuel = run.poll();
                const d = allSubjects[i2];
                if (members.test(scores0Column.value(d), "2:55-2:71") !== false) continue;
                matches += 1;
                break search;
              }
            }
            counts4.set(0, matches);
          }
          if (matches === 0) continue;
          for (const a of byKey2.find(asValue(ageNumbers[bSlot] * 1) ?? calculate(ageColumn.value(b, bSlot), "*", 1, "2:16-2:22"))) {
            if (--fuel < 0) fuel = run.poll();
            if (hasAge[a - ageFirst >>> 0 < ageSpan ? a - ageFirst : ageSlots.find(a)] !== 1) continue;
            const team = teamIds[a - teamFirst >>> 0 < teamSpan ? a - teamFirst : teamSlots.find(a)];
            if (team === 0) continue;
            if (!teamsMembers.has(team, run)) {
              if (run.suspect) run.drop(teamsMembers.test(layer.value(team), "2:38-2:53"), "2:38-2:53");
              continue;
            }
            const zValue = asValue(ageNumbers[a - ageFirst >>> 0 < ageSpan ? a - ageFirst : ageSlots.find(a)] + 19) ?? calculate(ageColumn.value(a), "+", 19, "2:29-2:36");
            if (zValue instanceof Fault) {
              run.drop(zValue, "2:24-2:36");
              continue;
            }
            const z = layer.idOf(zValue);
            if (z === UNKNOWN) continue;
            const name = nameIds[a - nameFirst >>> 0 < nameSpan ? a - nameFirst : nameSlots.find(a)];
            if (name === 0) continue;
            if (!members2.has(name)) continue;
            for (let i3 = 0; i3 < allSubjects.length; i3++) {
              if (--fuel < 0) fuel = run.poll();
              const d2 = allSubjects[i3];
              if (members.test(scores0Column.value(d2), "2:55-2:71") !== false) continue;
              const at = z - ageBackwardFirst >>> 0 < ageBackwardSpan ? z - ageBackwardFirst : ageBackwardSlots.find(z);
              for (let i4 = ageBackwardStart[at], end = ageBackwardStart[at + 1]; i4 < end; i4++) {
                if (--fuel < 0) fuel = run.poll();
                const c = ageBackwardTo[i4];
                if (rows.push({
                  a: layer.take(a),
                  b: layer.take(b),
                  c: layer.take(c),
                  d: layer.take(d2)
                }) > nextCheck) nextCheck = run.checkRows(rows);
              }
            }
          }
        }
      }
    }
    return rows;
  }
  return (params, run) => {
    $teams = params[0];
    teamsMembers = new Members($teams, layer);
    scratch.begin(run);
    try {
      return answer(run);
    } finally {
      scratch.end();
    }
  };
});
