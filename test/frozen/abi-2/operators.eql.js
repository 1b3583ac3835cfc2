import {CONCAT, DATE, LENGTH, LikePattern, Members, REGEX, Scratch, Sorter, TIMESTAMP, Verdicts, arrayOf, asValue, calculate, connect, defineQuery, finite, follow, isEqual, isIn, isLess, join, keep, must, not, present, raise, remainder, rowClassLists, shortest, signed, toNumber} from "eigenql/abi/2";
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
    follows: ["name", "age", "scores", "born"],
    rules: {
      body: [["resource", "p", "top-level", 0], ["property", "p", "name", "name"], ["property", "p", "age", "age"], ["property", "p", "scores", "scores"], ["property", "p", "born", "born"], ["test", ["apply", "OR", [["apply", ">", [["apply", "**", ["age", ["value", 2]]], ["value", 300]]], ["apply", "LIKE", ["name", ["value", "C_"]]]]]], ["test", ["apply", "<>", [["apply", "%", ["age", ["value", 7]]], ["value", 0]]]], ["test", ["apply", ">", [["apply", "+", [["apply", "LENGTH", ["name"]], ["value", 1]]], ["value", 2]]]]],
      columns: [["p"], [], [], [], [], [], [], [], [], [], [], [], [["parameter", 0]], [], ["19", ["property", "p", "boss", "0"], ["property", "0", "boss", "1"], ["property", "1", "boss", "2"], ["property", "2", "boss", "3"], ["property", "3", "boss", "4"], ["property", "4", "boss", "5"], ["property", "5", "boss", "6"], ["property", "6", "boss", "7"], ["property", "7", "boss", "8"], ["property", "8", "boss", "9"], ["property", "9", "boss", "10"], ["property", "10", "boss", "11"], ["property", "11", "boss", "12"], ["property", "12", "boss", "13"], ["property", "13", "boss", "14"], ["property", "14", "boss", "15"], ["property", "15", "boss", "16"], ["property", "16", "boss", "17"], ["property", "17", "boss", "18"], ["property", "18", "name", "19"]], []]
    }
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
  const scratch = new Scratch();
  const sorter = scratch.keep(new Sorter([-1], 1));
  const PersonTable = layer.table(false, 0);
  const nameColumn = layer.property(PersonTable, "name");
  const ageColumn = layer.property(PersonTable, "age");
  const scoresColumn = layer.property(PersonTable, "scores");
  const bornColumn = layer.property(PersonTable, "born");
  const allPersonSubjects = shortest([nameColumn.subjects, ageColumn.subjects, scoresColumn.subjects, bornColumn.subjects]);
  const ageNumbers = ageColumn.numbers;
  const PersonSlots = ageColumn.slots;
  const PersonFirst = PersonSlots.first;
  const PersonSpan = PersonSlots.span;
  const hasScores = scoresColumn.has;
  const hasBorn = bornColumn.has;
  const seenColumn = layer.property(PersonTable, "seen");
  const bossColumn = layer.property(PersonTable, "boss");
  const bossIds = bossColumn.ids;
  const allTable = layer.table(true);
  const nameColumn2 = layer.property(allTable, "name");
  const homeColumn = layer.property(PersonTable, "home");
  const hasHome = homeColumn.has;
  bossColumn.numbered();
  const bossColumn2 = layer.property(allTable, "boss");
  bossColumn2.numbered();
  const C_Pattern = new LikePattern("C_");
  const verdicts = new Verdicts(nameColumn);
  const isComplete = allPersonSubjects === scoresColumn.subjects;
  const isComplete2 = allPersonSubjects === bornColumn.subjects;
  const list = [17, 36];
  const members = new Members(list, layer);
  function answer(run) {
    let fuel = run.poll();
    const end = $skip + 3;
    sorter.begin(end, run);
    {
      const codes = verdicts.begin(run).codes;
      const known = verdicts.verdicts;
      for (let i = 0; i < allPersonSubjects.length; i++) {
        if (--fuel < 0) fuel = run.poll();
        const p = allPersonSubjects[i], pSlot = p - PersonFirst >>> 0 < PersonSpan ? p - PersonFirst : PersonSlots.find(p);
        if (!(300 < run.number(finite(raise(ageNumbers[pSlot], 2))) || run.is(true, C_Pattern.test(nameColumn.value(p, pSlot), "2:26-2:41", run)))) {
          if (run.suspect) run.drop(connect(true, [isLess(300, asValue(raise(ageNumbers[pSlot], 2)) ?? calculate(ageColumn.value(p, pSlot), "**", 2, "2:7-2:16"), false), C_Pattern.test(nameColumn.value(p, pSlot), "2:26-2:41", run)], "2:7-2:41"), "2:7-2:41");
          continue;
        }
        const code = codes === undefined ? 0 : codes[pSlot];
        if (!(code !== 0 && known[code] !== 0 ? known[code] === 1 : verdicts.note(code, 2 < run.number(finite(toNumber(LENGTH([nameColumn.value(p, pSlot)], "2:58-2:71", layer)) + 1)), run))) {
          if (run.suspect) run.drop(isLess(2, calculate(LENGTH([nameColumn.value(p, pSlot)], "2:58-2:71", layer), "+", 1, "2:58-2:75"), false), "2:58-2:79");
          continue;
        }
        if (!(Math.abs(run.number(finite(remainder(ageNumbers[pSlot], 7))) - 0) > 0)) {
          if (run.suspect) run.drop(not(isEqual(asValue(remainder(ageNumbers[pSlot], 7)) ?? calculate(ageColumn.value(p, pSlot), "%", 7, "2:43-2:51"), 0), "2:43-2:56"), "2:43-2:56");
          continue;
        }
        if (!(isComplete || hasScores[pSlot] === 1)) continue;
        if (!(isComplete2 || hasBorn[pSlot] === 1)) continue;
        if (finite(ageNumbers[pSlot] * 2) < sorter.cutoff) continue;
        sorter.key(0, must(asValue(ageNumbers[pSlot] * 2) ?? calculate(ageColumn.value(p, pSlot), "*", 2, "7:10-7:18")));
        if (sorter.isExcluded) continue;
        sorter.carry(0, p);
        sorter.add();
      }
    }
    const rows = [];
    let nextCheck = run.rowsUntilCheck(16);
    {
      const path = [bossColumn, bossColumn2, bossColumn2, bossColumn2, bossColumn2, bossColumn2, bossColumn2, bossColumn2, bossColumn2, bossColumn2, bossColumn2, bossColumn2, bossColumn2, bossColumn2, bossColumn2, bossColumn2, bossColumn2, bossColumn2, bossColumn2];
      for (let i = $skip, end2 = Math.min(sorter.sort($skip), end); i < end2; i++) {
        if (--fuel < 0) fuel = run.poll();
        const p = sorter.carried(i, 0) | 0;
        const row = {
          p: layer.take(p),
          name: keep(must(join(nameColumn.value(p), "!", "3:23-3:35"))),
          length: must(LENGTH([nameColumn.value(p)], "3:45-3:58", layer)),
          half: must(asValue(finite(0 - ageNumbers[p - PersonFirst >>> 0 < PersonSpan ? p - PersonFirst : PersonSlots.find(p)]) / 2) ?? calculate(signed(-1, ageColumn.value(p), "3:66-3:71"), "/", 2, "3:66-3:75")),
          born: keep(must(DATE([bornColumn.value(p)], "3:83-3:94", layer))),
          seen: keep(must(TIMESTAMP([seenColumn.value(p)], "3:102-3:120", layer))),
          pattern: keep(must(REGEX([join("^", nameColumn.value(p), "4:25-4:37")], "4:19-4:38", layer))),
          all: keep(must(CONCAT([scoresColumn.value(p), arrayOf([ageColumn.value(p), $extra])], "4:45-4:76", layer))),
          known: connect(false, [members.test(ageColumn.value(p), "4:85-4:101"), not(isLess(ageColumn.value(p), 20, false), "4:106-4:121")], "4:85-4:121"),
          listed: must(isIn(ageColumn.value(p), scoresColumn.value(p), "5:18-5:33")),
          same: isEqual(nameColumn.value(p), nameColumn2.value(bossIds[p - PersonFirst >>> 0 < PersonSpan ? p - PersonFirst : PersonSlots.find(p)])),
          like: must(new LikePattern(nameColumn2.value(bossIds[p - PersonFirst >>> 0 < PersonSpan ? p - PersonFirst : PersonSlots.find(p)])).test(nameColumn.value(p), "5:69-5:92", run)),
          extra: keep($extra),
          housed: hasHome[p - PersonFirst >>> 0 < PersonSpan ? p - PersonFirst : PersonSlots.find(p)] === 1,
          far: nameColumn2.take(follow(p, path)),
          mean: keep(must(arrayOf([asValue(ageNumbers[p - PersonFirst >>> 0 < PersonSpan ? p - PersonFirst : PersonSlots.find(p)] * 0.5) ?? calculate(ageColumn.value(p), "*", 0.5, "6:151-6:161")])))
        };
        if (rows.push(row.seen === undefined || row.same === undefined || row.like === undefined || row.far === undefined ? present(row) : row) > nextCheck) nextCheck = run.checkRows(rows);
      }
    }
    return rows;
  }
  return (params, run) => {
    $extra = params[0];
    $skip = params[1];
    scratch.begin(run);
    try {
      return answer(run);
    } finally {
      scratch.end();
    }
  };
});
