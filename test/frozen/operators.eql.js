import {LikePattern, Members, Sorter, arrayOf, asDate, asRegex, asValue, calculate, concat, connect, copy, defineQuery, finite, follow, isEqual, isIn, isLess, join, lengthOf, must, not, present, raise, rowClassLists, shortest, signed, toNumber} from "eigenql/abi/1";
export default defineQuery({
  fingerprint: "a27574594b89932b",
  file: "operators.eql",
  parameters: [{
    name: "extra",
    at: [4, 68, 4, 74]
  }, {
    name: "skip",
    roles: ["count"],
    at: [7, 39, 7, 44]
  }],
  columns: ["p", "name", "length", "half", "born", "seen", "pattern", "all", "known", "listed", "same", "like", "extra", "housed", "far", "mean"],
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
    }, {}, {}, {}, {
      type: "date"
    }, {
      type: "date"
    }, {}, {}, {}, {}, {}, {}, {}, {}, {
      source: 1
    }, {}],
    sources: [{
      subject: true
    }, {
      properties: ["name"]
    }],
    follows: ["name", "age", "scores", "born"]
  },
  shaper: {
    row: row => {
      const shaped = {
        "urn:eigenius:core:is_a": ["urn:eigenius:query:gen:a27574594b89932b:row_class"],
        "urn:eigenius:query:gen:a27574594b89932b:row:p": row.p,
        "urn:eigenius:query:gen:a27574594b89932b:row:name": row.name,
        "urn:eigenius:query:gen:a27574594b89932b:row:length": row.length,
        "urn:eigenius:query:gen:a27574594b89932b:row:half": row.half,
        "urn:eigenius:query:gen:a27574594b89932b:row:born": row.born,
        "urn:eigenius:query:gen:a27574594b89932b:row:seen": row.seen,
        "urn:eigenius:query:gen:a27574594b89932b:row:pattern": row.pattern,
        "urn:eigenius:query:gen:a27574594b89932b:row:all": row.all,
        "urn:eigenius:query:gen:a27574594b89932b:row:known": row.known,
        "urn:eigenius:query:gen:a27574594b89932b:row:listed": row.listed,
        "urn:eigenius:query:gen:a27574594b89932b:row:same": row.same,
        "urn:eigenius:query:gen:a27574594b89932b:row:like": row.like,
        "urn:eigenius:query:gen:a27574594b89932b:row:extra": row.extra,
        "urn:eigenius:query:gen:a27574594b89932b:row:housed": row.housed,
        "urn:eigenius:query:gen:a27574594b89932b:row:far": row.far,
        "urn:eigenius:query:gen:a27574594b89932b:row:mean": row.mean
      };
      return shaped["urn:eigenius:query:gen:a27574594b89932b:row:p"] === undefined || shaped["urn:eigenius:query:gen:a27574594b89932b:row:name"] === undefined || shaped["urn:eigenius:query:gen:a27574594b89932b:row:length"] === undefined || shaped["urn:eigenius:query:gen:a27574594b89932b:row:half"] === undefined || shaped["urn:eigenius:query:gen:a27574594b89932b:row:born"] === undefined || shaped["urn:eigenius:query:gen:a27574594b89932b:row:seen"] === undefined || shaped["urn:eigenius:query:gen:a27574594b89932b:row:pattern"] === undefined || shaped["urn:eigenius:query:gen:a27574594b89932b:row:all"] === undefined || (shaped["urn:eigenius:query:gen:a27574594b89932b:row:known"] === undefined || shaped["urn:eigenius:query:gen:a27574594b89932b:row:listed"] === undefined || shaped["urn:eigenius:query:gen:a27574594b89932b:row:same"] === undefined || shaped["urn:eigenius:query:gen:a27574594b89932b:row:like"] === undefined || shaped["urn:eigenius:query:gen:a27574594b89932b:row:extra"] === undefined || shaped["urn:eigenius:query:gen:a27574594b89932b:row:housed"] === undefined || shaped["urn:eigenius:query:gen:a27574594b89932b:row:far"] === undefined || shaped["urn:eigenius:query:gen:a27574594b89932b:row:mean"] === undefined) ? present(shaped) : shaped;
    },
    document: (rows, rowCount, classes, shapedRows) => [{
      "@id": "urn:eigenius:query:gen:a27574594b89932b:row:p",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "p",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:a27574594b89932b:row:name",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "name",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:a27574594b89932b:row:length",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "length",
      "urn:eigenius:core:data_type": "urn:eigenius:core:integer"
    }, {
      "@id": "urn:eigenius:query:gen:a27574594b89932b:row:half",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "half",
      "urn:eigenius:core:data_type": "urn:eigenius:core:float"
    }, {
      "@id": "urn:eigenius:query:gen:a27574594b89932b:row:born",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "born",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:a27574594b89932b:row:seen",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "seen",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:a27574594b89932b:row:pattern",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "pattern",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:a27574594b89932b:row:all",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "all",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:a27574594b89932b:row:known",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "known",
      "urn:eigenius:core:data_type": "urn:eigenius:core:boolean"
    }, {
      "@id": "urn:eigenius:query:gen:a27574594b89932b:row:listed",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "listed",
      "urn:eigenius:core:data_type": "urn:eigenius:core:boolean"
    }, {
      "@id": "urn:eigenius:query:gen:a27574594b89932b:row:same",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "same",
      "urn:eigenius:core:data_type": "urn:eigenius:core:boolean"
    }, {
      "@id": "urn:eigenius:query:gen:a27574594b89932b:row:like",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "like",
      "urn:eigenius:core:data_type": "urn:eigenius:core:boolean"
    }, {
      "@id": "urn:eigenius:query:gen:a27574594b89932b:row:extra",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "extra",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:a27574594b89932b:row:housed",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "housed",
      "urn:eigenius:core:data_type": "urn:eigenius:core:boolean"
    }, {
      "@id": "urn:eigenius:query:gen:a27574594b89932b:row:far",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "far",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:a27574594b89932b:row:mean",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "mean",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:a27574594b89932b:row_class",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Class"],
      "urn:eigenius:core:short_name": "ResultRow",
      ...rowClassLists(classes, rows, ["p", "name", "length", "half", "born", "seen", "pattern", "all", "known", "listed", "same", "like", "extra", "housed", "far", "mean"], ["urn:eigenius:query:gen:a27574594b89932b:row:p", "urn:eigenius:query:gen:a27574594b89932b:row:name", "urn:eigenius:query:gen:a27574594b89932b:row:length", "urn:eigenius:query:gen:a27574594b89932b:row:half", "urn:eigenius:query:gen:a27574594b89932b:row:born", "urn:eigenius:query:gen:a27574594b89932b:row:seen", "urn:eigenius:query:gen:a27574594b89932b:row:pattern", "urn:eigenius:query:gen:a27574594b89932b:row:all", "urn:eigenius:query:gen:a27574594b89932b:row:known", "urn:eigenius:query:gen:a27574594b89932b:row:listed", "urn:eigenius:query:gen:a27574594b89932b:row:same", "urn:eigenius:query:gen:a27574594b89932b:row:like", "urn:eigenius:query:gen:a27574594b89932b:row:extra", "urn:eigenius:query:gen:a27574594b89932b:row:housed", "urn:eigenius:query:gen:a27574594b89932b:row:far", "urn:eigenius:query:gen:a27574594b89932b:row:mean"])
    }, {
      "@id": "urn:eigenius:query:gen:a27574594b89932b:result",
      "urn:eigenius:core:is_a": ["urn:eigenius:query:ResultSet"],
      "urn:eigenius:query:result_class": "urn:eigenius:query:gen:a27574594b89932b:row_class",
      "urn:eigenius:query:row_count": rowCount,
      "urn:eigenius:query:rows": shapedRows
    }]
  }
}, layer => {
  let $extra;
  let $skip;
  const allPerson = layer.topLevel(0);
  const nameColumn = allPerson.property("name");
  const ageColumn = allPerson.property("age");
  const scoresColumn = allPerson.property("scores");
  const bornColumn = allPerson.property("born");
  const allPersonSubjects = shortest([nameColumn.subjects, ageColumn.subjects, scoresColumn.subjects, bornColumn.subjects]);
  const ageNumbers = ageColumn.numbers;
  const nameValues = nameColumn.values;
  const hasScores = scoresColumn.has;
  const hasBorn = bornColumn.has;
  const ageValues = ageColumn.values;
  const bornValues = bornColumn.values;
  const seenColumn = allPerson.property("seen");
  const seenValues = seenColumn.values;
  const scoresValues = scoresColumn.values;
  const all = layer.nodes();
  const nameColumn2 = all.property("name");
  const nameValues2 = nameColumn2.values;
  const bossColumn = allPerson.property("boss");
  const bossNodes = bossColumn.nodes;
  const homeColumn = allPerson.property("home");
  const hasHome = homeColumn.has;
  const bossColumn2 = all.property("boss");
  const bossNodes2 = bossColumn2.nodes;
  const C_Pattern = new LikePattern("C_");
  const list = [17, 36];
  const members = new Members(list, layer);
  function answer(run) {
    let fuel = run.poll();
    const end = $skip + 3;
    const sorter = new Sorter([-1], end, 16, run);
    const path = [bossNodes, bossNodes2, bossNodes2, bossNodes2, bossNodes2, bossNodes2, bossNodes2, bossNodes2, bossNodes2, bossNodes2, bossNodes2, bossNodes2, bossNodes2, bossNodes2, bossNodes2, bossNodes2, bossNodes2, bossNodes2, bossNodes2];
    for (let i = 0; i < allPersonSubjects.length; i++) {
      if (--fuel < 0) fuel = run.poll();
      const p = allPersonSubjects[i];
      if (!(300 < finite(raise(ageNumbers[p], 2)) || C_Pattern.test(nameValues[p], "2:26-2:41", run) === true)) continue;
      if (!(Math.abs(finite(ageNumbers[p] % 7) - 0) > 0)) continue;
      if (!(2 < finite(toNumber(lengthOf(nameValues[p], "2:58-2:71")) + 1))) continue;
      if (hasScores[p] !== 1) continue;
      if (hasBorn[p] !== 1) continue;
      if (finite(ageNumbers[p] * 2) < sorter.cutoff) continue;
      const key = must(asValue(ageNumbers[p] * 2) ?? calculate(ageValues[p], "*", 2, "7:10-7:18"));
      if (sorter.excludes(key)) continue;
      const row = {
        p: layer.take(p),
        name: must(join(nameValues[p], "!", "3:23-3:35")),
        length: must(lengthOf(nameValues[p], "3:45-3:58")),
        half: must(asValue(finite(0 - ageNumbers[p]) / 2) ?? calculate(signed(-1, ageValues[p], "3:66-3:71"), "/", 2, "3:66-3:75")),
        born: must(asDate("DATE", bornValues[p], "3:83-3:94")),
        seen: must(asDate("TIMESTAMP", seenValues[p], "3:102-3:120")),
        pattern: must(asRegex(join("^", nameValues[p], "4:25-4:37"), "4:19-4:38")),
        all: copy(must(concat(scoresValues[p], arrayOf([ageValues[p], $extra]), "4:45-4:76"))),
        known: must(connect(false, [members.test(ageValues[p], "4:85-4:101"), not(isLess(ageValues[p], 20, false), "4:106-4:121")], "4:85-4:121")),
        listed: must(isIn(ageValues[p], scoresValues[p], "5:18-5:33")),
        same: isEqual(nameValues[p], nameValues2[bossNodes[p]]),
        like: must(new LikePattern(nameValues2[bossNodes[p]]).test(nameValues[p], "5:69-5:92", run)),
        extra: copy($extra),
        housed: copy(hasHome[p] === 1),
        far: nameColumn2.take(follow(p, path)),
        mean: copy(must(arrayOf([asValue(ageNumbers[p] * 0.5) ?? calculate(ageValues[p], "*", 0.5, "6:151-6:161")])))
      };
      sorter.add(key, [], row.seen === undefined || row.same === undefined || row.like === undefined || row.far === undefined ? present(row) : row);
    }
    return sorter.rows($skip);
  }
  return (params, run) => {
    $extra = params[0];
    $skip = params[1];
    return answer(run);
  };
});
