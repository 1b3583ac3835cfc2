import {Sorter, cheapest, defineQuery, own, present, rowClassLists, share} from "eigenql/abi/1";
export default defineQuery({
  fingerprint: "71717f00a2445145",
  file: "joins.eql",
  parameters: [{
    name: "team",
    at: [3, 56, 3, 61]
  }],
  columns: ["a", "b", "name", "first", "city", "home", "constructor"],
  classes: {
    usings: [{
      iri: "urn:f:Person",
      at: [1, 7, 1, 21]
    }],
    imports: [{
      using: ["urn:f:Person"],
      namespaces: ["urn:f:"]
    }],
    patterns: [{
      text: "Person",
      quoted: false,
      imports: [0],
      at: [[2, 7, 2, 13], [3, 37, 3, 43]]
    }, {
      text: "Place",
      quoted: false,
      imports: [0],
      at: [[3, 7, 3, 12]]
    }],
    result: [{
      text: "Person",
      quoted: false,
      imports: [0],
      at: [[4, 8, 4, 14]]
    }]
  },
  outline: {
    columns: [{
      source: 0
    }, {
      source: 1
    }, {
      source: 2
    }, {
      source: 3
    }, {
      source: 4
    }, {
      source: 5
    }, {
      source: 6
    }],
    sources: [{
      subject: true
    }, {
      subject: true,
      properties: ["boss"]
    }, {
      properties: [{
        key: "urn:f:name"
      }]
    }, {
      properties: ["scores"]
    }, {
      properties: ["city"]
    }, {
      subject: true,
      properties: ["home"]
    }, {
      properties: ["seen"]
    }],
    follows: ["team", "boss", {
      key: "urn:f:name"
    }, "scores", "home", "city"],
    edges: [{
      from: 0,
      to: 1,
      property: "boss"
    }, {
      from: 0,
      to: 2,
      property: {
        key: "urn:f:name"
      }
    }, {
      from: 0,
      to: 3,
      property: "scores"
    }, {
      from: 0,
      to: 5,
      property: "home"
    }, {
      from: 5,
      to: 4,
      property: "city"
    }]
  },
  shaper: {
    row: row => {
      const shaped = {
        "urn:eigenius:core:is_a": ["urn:eigenius:query:gen:71717f00a2445145:row_class"],
        "urn:eigenius:query:gen:71717f00a2445145:row:a": row.a,
        "urn:eigenius:query:gen:71717f00a2445145:row:b": row.b,
        "urn:eigenius:query:gen:71717f00a2445145:row:name": row.name,
        "urn:eigenius:query:gen:71717f00a2445145:row:first": row.first,
        "urn:eigenius:query:gen:71717f00a2445145:row:city": row.city,
        "urn:eigenius:query:gen:71717f00a2445145:row:home": row.home,
        "urn:eigenius:query:gen:71717f00a2445145:row:constructor": own(row, "constructor")
      };
      return shaped["urn:eigenius:query:gen:71717f00a2445145:row:a"] === undefined || shaped["urn:eigenius:query:gen:71717f00a2445145:row:b"] === undefined || shaped["urn:eigenius:query:gen:71717f00a2445145:row:name"] === undefined || shaped["urn:eigenius:query:gen:71717f00a2445145:row:first"] === undefined || shaped["urn:eigenius:query:gen:71717f00a2445145:row:city"] === undefined || shaped["urn:eigenius:query:gen:71717f00a2445145:row:home"] === undefined || shaped["urn:eigenius:query:gen:71717f00a2445145:row:constructor"] === undefined ? present(shaped) : shaped;
    },
    document: (rows, rowCount, classes, shapedRows) => [{
      "@id": "urn:eigenius:query:gen:71717f00a2445145:row:a",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "a",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:71717f00a2445145:row:b",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "b",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:71717f00a2445145:row:name",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "name",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:71717f00a2445145:row:first",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "first",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:71717f00a2445145:row:city",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "city",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:71717f00a2445145:row:home",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "home",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:71717f00a2445145:row:constructor",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "constructor",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:71717f00a2445145:row_class",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Class"],
      "urn:eigenius:core:short_name": "ResultRow",
      ...rowClassLists(classes, rows, ["a", "b", "name", "first", "city", "home", "constructor"], ["urn:eigenius:query:gen:71717f00a2445145:row:a", "urn:eigenius:query:gen:71717f00a2445145:row:b", "urn:eigenius:query:gen:71717f00a2445145:row:name", "urn:eigenius:query:gen:71717f00a2445145:row:first", "urn:eigenius:query:gen:71717f00a2445145:row:city", "urn:eigenius:query:gen:71717f00a2445145:row:home", "urn:eigenius:query:gen:71717f00a2445145:row:constructor"])
    }, {
      "@id": "urn:eigenius:query:gen:71717f00a2445145:result",
      "urn:eigenius:core:is_a": ["urn:eigenius:query:ResultSet"],
      "urn:eigenius:query:result_class": "urn:eigenius:query:gen:71717f00a2445145:row_class",
      "urn:eigenius:query:row_count": rowCount,
      "urn:eigenius:query:rows": shapedRows
    }]
  }
}, layer => {
  let $team;
  const allPerson = layer.topLevel(0);
  const teamColumn = allPerson.property("team");
  const teamLinks = teamColumn.whole;
  const scoresColumn = allPerson.property("scores");
  const scoresLengthColumn = scoresColumn.length;
  const scoresLengthIds = scoresLengthColumn.ids;
  const nameColumn = allPerson.key("urn:f:name");
  const hasName = nameColumn.has;
  const scores0Column = scoresColumn.item(0);
  const hasScores0 = scores0Column.has;
  const scores1Column = scoresColumn.item(1);
  const hasScores1 = scores1Column.has;
  const bossColumn = allPerson.property("boss");
  const bossNodes = bossColumn.nodes;
  const allPerson2 = layer.nodes(0);
  const teamColumn2 = allPerson2.property("team");
  const teamIds = teamColumn2.ids;
  const all = layer.nodes();
  const knowsColumn = all.property("knows");
  const knowsLinks = knowsColumn.elements.distinct;
  const homeColumn = allPerson.property("home");
  const homeNodes = homeColumn.nodes;
  const allPlace = layer.nodes(1);
  const cityColumn = allPlace.property("city");
  const hasCity = cityColumn.has;
  const nameValues = nameColumn.values;
  const seenColumn = allPerson2.property("seen");
  const scoresLengthLinks = scoresLengthColumn.whole;
  const teamIds2 = teamColumn.ids;
  const teamLinks2 = teamColumn2.whole;
  const bossLinks = bossColumn.whole;
  const hasHome = homeColumn.has;
  const hasBoss = bossColumn.has;
  const redId = layer.idOf("red");
  const id = layer.idOf(2);
  let teamId;
  const share2 = share(hasHome, teamLinks.subjects);
  const frequency = teamLinks2.backward.fanout() / (teamLinks2.backward.size || 1);
  const share3 = share(hasBoss, teamLinks.subjects);
  const share4 = share(hasScores1, teamLinks.subjects);
  const share5 = share(hasScores0, teamLinks.subjects);
  const share6 = share(hasName, teamLinks.subjects);
  const frequency2 = scoresLengthLinks.backward.degree(id) / (scoresLengthLinks.backward.size || 1);
  const frequency3 = teamLinks.backward.degree(redId);
  const share7 = share(hasHome, scoresLengthLinks.subjects);
  const share8 = share(hasBoss, scoresLengthLinks.subjects);
  const share9 = share(hasScores1, scoresLengthLinks.subjects);
  const share10 = share(hasScores0, scoresLengthLinks.subjects);
  const share11 = share(hasName, scoresLengthLinks.subjects);
  const frequency4 = teamLinks.backward.degree(redId) / (teamLinks.backward.size || 1);
  const frequency5 = scoresLengthLinks.backward.degree(id);
  const share12 = share(hasHome, bossLinks.subjects);
  const share13 = share(hasScores1, bossLinks.subjects);
  const share14 = share(hasScores0, bossLinks.subjects);
  const share15 = share(hasName, bossLinks.subjects);
  const fanout = bossLinks.backward.fanout(teamLinks2.subjects);
  const frequency6 = teamLinks2.backward.fanout();
  const join2 = cheapest([2 + frequency3 * (6 + (1 + frequency2 * (1 + share6 * (1 + share5 * (1 + share4 * (1 + share3 * (1 + frequency * (4 + 0.5 * (1 + share2 * 1))))))))), 2 + frequency5 * (6 + (1 + frequency4 * (1 + share11 * (1 + share10 * (1 + share9 * (1 + share8 * (1 + frequency * (4 + 0.5 * (1 + share7 * 1))))))))), 2 + frequency6 * (6 + (2 + fanout * (6 + (1 + frequency4 * (1 + frequency2 * (4 + 0.5 * (1 + share15 * (1 + share14 * (1 + share13 * (1 + share12 * 1))))))))))]);
  function answer(run) {
    let fuel = run.poll();
    const sorter = new Sorter([1], Infinity, 7, run);
    if (join2 === 0) {
      const teamBackward = teamLinks.backward;
      const teamBackwardLimit = teamBackward.limit;
      const teamBackwardStart = teamBackward.start;
      const teamBackwardTo = teamBackward.to;
      const knowsBackward = knowsLinks.backward;
      search: {
        if (redId >= teamBackwardLimit) break search;
        next: for (let i = teamBackwardStart[redId], end = teamBackwardStart[redId + 1]; i < end; i++) {
          if (--fuel < 0) fuel = run.poll();
          const a = teamBackwardTo[i];
          if (scoresLengthIds[a] !== id) continue;
          if (hasName[a] !== 1) continue;
          if (hasScores0[a] !== 1) continue;
          if (hasScores1[a] !== 1) continue;
          const b = bossNodes[a];
          if (b === 0) continue;
          if (teamIds[b] !== teamId) continue;
          search2: {
            if (!(knowsBackward.count(a, b) > 0)) break search2;
            continue next;
          }
          const home = homeNodes[a];
          if (home === 0) continue;
          if (hasCity[home] !== 1) continue;
          const key = nameValues[a];
          const row = {
            a: layer.take(a),
            b: layer.take(b),
            name: nameColumn.take(a),
            first: scores0Column.take(a),
            city: cityColumn.take(home),
            home: layer.take(home),
            constructor: seenColumn.take(b)
          };
          sorter.add(key, [], row.constructor === undefined ? present(row) : row);
        }
      }
    } else if (join2 === 1) {
      const scoresLengthBackward = scoresLengthLinks.backward;
      const scoresLengthBackwardLimit = scoresLengthBackward.limit;
      const scoresLengthBackwardStart = scoresLengthBackward.start;
      const scoresLengthBackwardTo = scoresLengthBackward.to;
      const knowsBackward = knowsLinks.backward;
      search: {
        if (id >= scoresLengthBackwardLimit) break search;
        next: for (let i = scoresLengthBackwardStart[id], end = scoresLengthBackwardStart[id + 1]; i < end; i++) {
          if (--fuel < 0) fuel = run.poll();
          const a = scoresLengthBackwardTo[i];
          if (teamIds2[a] !== redId) continue;
          if (hasName[a] !== 1) continue;
          if (hasScores0[a] !== 1) continue;
          if (hasScores1[a] !== 1) continue;
          const b = bossNodes[a];
          if (b === 0) continue;
          if (teamIds[b] !== teamId) continue;
          search2: {
            if (!(knowsBackward.count(a, b) > 0)) break search2;
            continue next;
          }
          const home = homeNodes[a];
          if (home === 0) continue;
          if (hasCity[home] !== 1) continue;
          const key = nameValues[a];
          const row = {
            a: layer.take(a),
            b: layer.take(b),
            name: nameColumn.take(a),
            first: scores0Column.take(a),
            city: cityColumn.take(home),
            home: layer.take(home),
            constructor: seenColumn.take(b)
          };
          sorter.add(key, [], row.constructor === undefined ? present(row) : row);
        }
      }
    } else {
      const teamBackward = teamLinks2.backward;
      const teamBackwardLimit = teamBackward.limit;
      const teamBackwardStart = teamBackward.start;
      const teamBackwardTo = teamBackward.to;
      const bossBackward = bossLinks.backward;
      const bossBackwardStart = bossBackward.start;
      const bossBackwardTo = bossBackward.to;
      const knowsBackward = knowsLinks.backward;
      search: {
        if (teamId >= teamBackwardLimit) break search;
        for (let i = teamBackwardStart[teamId], end = teamBackwardStart[teamId + 1]; i < end; i++) {
          if (--fuel < 0) fuel = run.poll();
          const b = teamBackwardTo[i];
          next: for (let i2 = bossBackwardStart[b], end2 = bossBackwardStart[b + 1]; i2 < end2; i2++) {
            if (--fuel < 0) fuel = run.poll();
            const a = bossBackwardTo[i2];
            if (teamIds2[a] !== redId) continue;
            if (scoresLengthIds[a] !== id) continue;
            search2: {
              if (!(knowsBackward.count(a, b) > 0)) break search2;
              continue next;
            }
            if (hasName[a] !== 1) continue;
            if (hasScores0[a] !== 1) continue;
            if (hasScores1[a] !== 1) continue;
            const home = homeNodes[a];
            if (home === 0) continue;
            if (hasCity[home] !== 1) continue;
            const key = nameValues[a];
            const row = {
              a: layer.take(a),
              b: layer.take(b),
              name: nameColumn.take(a),
              first: scores0Column.take(a),
              city: cityColumn.take(home),
              home: layer.take(home),
              constructor: seenColumn.take(b)
            };
            sorter.add(key, [], row.constructor === undefined ? present(row) : row);
          }
        }
      }
    }
    return sorter.rows(0);
  }
  return (params, run) => {
    $team = params[0];
    teamId = layer.idOf($team);
    return answer(run);
  };
});
