import {KeyIndex, Members, UNKNOWN, asValue, calculate, cheapest, defineQuery, idOfResult, present, rowClassLists, share} from "eigenql/abi/1";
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
      source: 1
    }, {
      source: 2
    }, {
      source: 3
    }],
    sources: [{
      subject: true
    }, {
      subject: true
    }, {
      subject: true
    }, {
      subject: true
    }],
    follows: ["age", "team", "scores"]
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
  const all = layer.nodes();
  const nameColumn = all.property("name");
  const nameLinks = nameColumn.whole;
  const all2 = layer.topLevel();
  const ageColumn = all2.property("age");
  const hasAge = ageColumn.has;
  const teamColumn = all2.property("team");
  const teamIds = teamColumn.ids;
  const ageNumbers = ageColumn.numbers;
  const ageValues = ageColumn.values;
  const allSubjects = ageColumn.subjects;
  const ageLinks = ageColumn.whole;
  const scoresColumn = all2.property("scores");
  const scores0Column = scoresColumn.item(0);
  const allSubjects2 = scores0Column.subjects;
  const scores0Values = scores0Column.values;
  const teamLinks = teamColumn.whole;
  const nameIds = nameColumn.ids;
  const hasTeam = teamColumn.has;
  const hasName = nameColumn.has;
  const list = ["Cy", "Di"];
  const members = new Members(list, layer);
  let teamsMembers;
  const list2 = [3, 4];
  const members2 = new Members(list2, layer);
  const fanout = ageLinks.backward.fanout();
  const share2 = share(hasAge, allSubjects);
  const share3 = share(hasTeam, nameLinks.subjects);
  const share4 = share(hasAge, nameLinks.subjects);
  const fanout2 = nameLinks.backward.fanout();
  const share5 = share(hasName, teamLinks.subjects);
  const share6 = share(hasAge, teamLinks.subjects);
  const fanout3 = teamLinks.backward.fanout();
  const join2 = cheapest([4 + 2 * (1 + (2 + fanout2 * (6 + (1 + share4 * (1 + share3 * (1 + 0.1 * (4 + 0.9 * (1 + (20 + 20 * (6 + (1 + share2 * (2 + fanout * (6 + allSubjects2.length * (1 + 1)))))))))))))), allSubjects2.length * (1 + (1 + 0.4 * (4 + 2 * (1 + (2 + fanout2 * (6 + (1 + share4 * (1 + share3 * (1 + 0.1 * (4 + 0.9 * (1 + (20 + 20 * (6 + (1 + share2 * (2 + fanout * 6))))))))))))))), 4 + 5 * (1 + (2 + fanout3 * (6 + (1 + share6 * (4 + 0.9 * (1 + (1 + share5 * (1 + 0.1 * (20 + 20 * (6 + (1 + share2 * (2 + fanout * (6 + allSubjects2.length * (1 + 1))))))))))))))]);
  function answer(run) {
    let fuel = run.poll();
    const rows = [];
    let room = run.room(4);
    if (join2 === 0) {
      const nameBackward = nameLinks.backward;
      const nameBackwardLimit = nameBackward.limit;
      const nameBackwardStart = nameBackward.start;
      const nameBackwardTo = nameBackward.to;
      const byKey = new KeyIndex(allSubjects, b => asValue(ageNumbers[b] * 1) ?? calculate(ageValues[b], "*", 1, "2:16-2:22"), run);
      const ageBackward = ageLinks.backward;
      const ageBackwardLimit = ageBackward.limit;
      const ageBackwardStart = ageBackward.start;
      const ageBackwardTo = ageBackward.to;
      for (const name of members.ids) {
        if (--fuel < 0) fuel = run.poll();
        if (name >= nameBackwardLimit) continue;
        for (let i = nameBackwardStart[name], end = nameBackwardStart[name + 1]; i < end; i++) {
          if (--fuel < 0) fuel = run.poll();
          const a = nameBackwardTo[i];
          if (hasAge[a] !== 1) continue;
          const team = teamIds[a];
          if (team === 0) continue;
          if (!teamsMembers.has(team)) continue;
          const z = idOfResult(asValue(ageNumbers[a] + 19) ?? calculate(ageValues[a], "+", 19, "2:29-2:36"), layer);
          if (z === UNKNOWN) continue;
          for (const b of byKey.find(asValue(ageNumbers[a] + 1) ?? calculate(ageValues[a], "+", 1, "2:7-2:13"))) {
            if (--fuel < 0) fuel = run.poll();
            if (hasAge[b] !== 1) continue;
            if (z >= ageBackwardLimit) continue;
            for (let i2 = ageBackwardStart[z], end2 = ageBackwardStart[z + 1]; i2 < end2; i2++) {
              if (--fuel < 0) fuel = run.poll();
              const c = ageBackwardTo[i2];
              for (let i3 = 0; i3 < allSubjects2.length; i3++) {
                if (--fuel < 0) fuel = run.poll();
                const d = allSubjects2[i3];
                if (members2.test(scores0Values[d], "2:55-2:71") !== false) continue;
                if (rows.push({
                  a: layer.take(a),
                  b: layer.take(b),
                  c: layer.take(c),
                  d: layer.take(d)
                }) > room) room = run.spill(rows);
              }
            }
          }
        }
      }
    } else if (join2 === 1) {
      const nameBackward = nameLinks.backward;
      const nameBackwardLimit = nameBackward.limit;
      const nameBackwardStart = nameBackward.start;
      const nameBackwardTo = nameBackward.to;
      const byKey = new KeyIndex(allSubjects, b => asValue(ageNumbers[b] * 1) ?? calculate(ageValues[b], "*", 1, "2:16-2:22"), run);
      const ageBackward = ageLinks.backward;
      const ageBackwardLimit = ageBackward.limit;
      const ageBackwardStart = ageBackward.start;
      const ageBackwardTo = ageBackward.to;
      for (let i = 0; i < allSubjects2.length; i++) {
        if (--fuel < 0) fuel = run.poll();
        const d = allSubjects2[i];
        if (members2.test(scores0Values[d], "2:55-2:71") !== false) continue;
        for (const name of members.ids) {
          if (--fuel < 0) fuel = run.poll();
          if (name >= nameBackwardLimit) continue;
          for (let i2 = nameBackwardStart[name], end = nameBackwardStart[name + 1]; i2 < end; i2++) {
            if (--fuel < 0) fuel = run.poll();
            const a = nameBackwardTo[i2];
            if (hasAge[a] !== 1) continue;
            const team = teamIds[a];
            if (team === 0) continue;
            if (!teamsMembers.has(team)) continue;
            const z = idOfResult(asValue(ageNumbers[a] + 19) ?? calculate(ageValues[a], "+", 19, "2:29-2:36"), layer);
            if (z === UNKNOWN) continue;
            for (const b of byKey.find(asValue(ageNumbers[a] + 1) ?? calculate(ageValues[a], "+", 1, "2:7-2:13"))) {
              if (--fuel < 0) fuel = run.poll();
              if (hasAge[b] !== 1) continue;
              if (z >= ageBackwardLimit) continue;
              for (let i3 = ageBackwardStart[z], end2 = ageBackwardStart[z + 1]; i3 < end2; i3++) {
                if (--fuel < 0) fuel = run.poll();
                const c = ageBackwardTo[i3];
                if (rows.push({
                  a: layer.take(a),
                  b: layer.take(b),
                  c: layer.take(c),
                  d: layer.take(d)
                }) > room) room = run.spill(rows);
              }
            }
          }
        }
      }
    } else {
      const teamBackward = teamLinks.backward;
      const teamBackwardLimit = teamBackward.limit;
      const teamBackwardStart = teamBackward.start;
      const teamBackwardTo = teamBackward.to;
      const byKey = new KeyIndex(allSubjects, b => asValue(ageNumbers[b] * 1) ?? calculate(ageValues[b], "*", 1, "2:16-2:22"), run);
      const ageBackward = ageLinks.backward;
      const ageBackwardLimit = ageBackward.limit;
      const ageBackwardStart = ageBackward.start;
      const ageBackwardTo = ageBackward.to;
      for (const team of teamsMembers.ids) {
        if (--fuel < 0) fuel = run.poll();
        if (team >= teamBackwardLimit) continue;
        for (let i = teamBackwardStart[team], end = teamBackwardStart[team + 1]; i < end; i++) {
          if (--fuel < 0) fuel = run.poll();
          const a = teamBackwardTo[i];
          if (hasAge[a] !== 1) continue;
          const z = idOfResult(asValue(ageNumbers[a] + 19) ?? calculate(ageValues[a], "+", 19, "2:29-2:36"), layer);
          if (z === UNKNOWN) continue;
          const name = nameIds[a];
          if (name === 0) continue;
          if (!members.has(name)) continue;
          for (const b of byKey.find(asValue(ageNumbers[a] + 1) ?? calculate(ageValues[a], "+", 1, "2:7-2:13"))) {
            if (--fuel < 0) fuel = run.poll();
            if (hasAge[b] !== 1) continue;
            if (z >= ageBackwardLimit) continue;
            for (let i2 = ageBackwardStart[z], end2 = ageBackwardStart[z + 1]; i2 < end2; i2++) {
              if (--fuel < 0) fuel = run.poll();
              const c = ageBackwardTo[i2];
              for (let i3 = 0; i3 < allSubjects2.length; i3++) {
                if (--fuel < 0) fuel = run.poll();
                const d = allSubjects2[i3];
                if (members2.test(scores0Values[d], "2:55-2:71") !== false) continue;
                if (rows.push({
                  a: layer.take(a),
                  b: layer.take(b),
                  c: layer.take(c),
                  d: layer.take(d)
                }) > room) room = run.spill(rows);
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
    return answer(run);
  };
});
