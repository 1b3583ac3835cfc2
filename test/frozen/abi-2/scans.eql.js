import {JointRanks, Members, Sample, Scratch, Sorter, Verdicts, asValue, calculate, cheapestJoin, defineQuery, finite, follow, isLess, narrowScan, present, remainder, rowClassLists, shortest, toNumber, wholeLinks} from "eigenql/abi/2";
export default defineQuery({
  fingerprint: "b28fd5de99d1a63e",
  file: "scans.eql",
  parameters: [{
    name: "since",
    at: [2, 16, 2, 22]
  }],
  columns: ["p", "far"],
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
      properties: ["boss"]
    }],
    follows: ["born", "team"],
    rules: {
      body: [["resource", "p", "top-level", 0], ["property", "p", "born", "born"], ["property", "p", "team", "team"], ["test", ["apply", ">=", ["born", ["parameter", 0]]]], ["equals", "0", ["apply", "array", [["value", "red"], ["value", "blue"]]]], ["in", "team", "0"], ["test", ["apply", ">", [["apply", "/", [["value", 1], ["apply", "-", [["step", "p", "age"], ["value", 17]]]]], ["value", 0]]]], ["test", ["apply", "<", [["apply", "%", [["step", "p", "age"], ["value", 2]]], ["value", 2]]]], ["test", ["apply", "<", ["born", ["step", "p", "seen"]]]]],
      columns: [["p"], ["18", ["property", "p", "boss", "1"], ["property", "1", "boss", "2"], ["property", "2", "boss", "3"], ["property", "3", "boss", "4"], ["property", "4", "boss", "5"], ["property", "5", "boss", "6"], ["property", "6", "boss", "7"], ["property", "7", "boss", "8"], ["property", "8", "boss", "9"], ["property", "9", "boss", "10"], ["property", "10", "boss", "11"], ["property", "11", "boss", "12"], ["property", "12", "boss", "13"], ["property", "13", "boss", "14"], ["property", "14", "boss", "15"], ["property", "15", "boss", "16"], ["property", "16", "boss", "17"], ["property", "17", "boss", "18"]]]
    }
  },
  shaper: {
    row: row => {
      const shaped = {
        "urn:eigenius:core:is_a": ["urn:eigenius:query:gen:b28fd5de99d1a63e:row_class"],
        "urn:eigenius:query:gen:b28fd5de99d1a63e:row:p": row.p,
        "urn:eigenius:query:gen:b28fd5de99d1a63e:row:far": row.far
      };
      return shaped["urn:eigenius:query:gen:b28fd5de99d1a63e:row:p"] === undefined || shaped["urn:eigenius:query:gen:b28fd5de99d1a63e:row:far"] === undefined ? present(shaped) : shaped;
    },
    document: (rows, rowCount, classes, shapedRows) => [{
      "@id": "urn:eigenius:query:gen:b28fd5de99d1a63e:row:p",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "p",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:b28fd5de99d1a63e:row:far",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "far",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:b28fd5de99d1a63e:row_class",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Class"],
      "urn:eigenius:core:short_name": "ResultRow",
      ...rowClassLists(classes, rows, ["p", "far"], ["urn:eigenius:query:gen:b28fd5de99d1a63e:row:p", "urn:eigenius:query:gen:b28fd5de99d1a63e:row:far"])
    }, {
      "@id": "urn:eigenius:query:gen:b28fd5de99d1a63e:result",
      "urn:eigenius:core:is_a": ["urn:eigenius:query:ResultSet"],
      "urn:eigenius:query:result_class": "urn:eigenius:query:gen:b28fd5de99d1a63e:row_class",
      "urn:eigenius:query:row_count": rowCount,
      "urn:eigenius:query:rows": shapedRows
    }]
  }
}, layer => {
  let $since;
  const scratch = new Scratch();
  const sorter = scratch.keep(new Sorter([-1], 1));
  const PersonTable = layer.table(false, 0);
  const teamColumn = layer.property(PersonTable, "team");
  const teamLinks = wholeLinks(teamColumn);
  const bornColumn = layer.property(PersonTable, "born");
  const bornNumbers = bornColumn.numbers;
  const PersonSlots = bornColumn.slots;
  const PersonFirst = PersonSlots.first;
  const PersonSpan = PersonSlots.span;
  const seenColumn = layer.property(PersonTable, "seen");
  const seenNumbers = seenColumn.numbers;
  const ageColumn = layer.property(PersonTable, "age");
  const ageNumbers = ageColumn.numbers;
  const allPersonSubjects = shortest([bornColumn.subjects, teamColumn.subjects, ageColumn.subjects, seenColumn.subjects]);
  const teamIds = teamColumn.ids;
  teamColumn.numbered();
  const bossColumn = layer.property(PersonTable, "boss");
  bossColumn.numbered();
  const allTable = layer.table(true);
  const bossColumn2 = layer.property(allTable, "boss");
  bossColumn2.numbered();
  const list = ["red", "blue"];
  const members = new Members(list, layer);
  const verdicts = new Verdicts(bornColumn);
  const ranks = new JointRanks([bornColumn, seenColumn]);
  const verdicts2 = new Verdicts(bornColumn);
  let join2;
  function measure(run) {
    const sample = Sample.of([layer.idOf("red"), layer.idOf("blue")]);
    const sample2 = sample.into(teamLinks);
    const sample3 = sample2.filter(p => isLess(bornColumn.value(p), seenColumn.value(p), false) === true);
    const sample4 = sample3.filter(p => 0 < run.number(finite(1 / finite(toNumber(ageColumn.value(p)) - 17))));
    const sample5 = sample4.filter(p => run.number(finite(remainder(toNumber(ageColumn.value(p)), 2))) < 2);
    const sample6 = Sample.of(allPersonSubjects);
    const sample7 = sample6.filter(p => isLess(bornColumn.value(p), seenColumn.value(p), false) === true);
    const sample8 = sample7.filter(p => 0 < run.number(finite(1 / finite(toNumber(ageColumn.value(p)) - 17))));
    const sample9 = sample8.filter(p => run.number(finite(remainder(toNumber(ageColumn.value(p)), 2))) < 2);
    const sample10 = sample9.read(teamColumn);
    const sample11 = sample10.filter(team => members.has(team));
    return cheapestJoin([[[4, 2, 1], [2, sample2.matches, 6], [1, 0.4, 0], [1, sample3.matches, 0], [8, sample4.matches, 0], [8, sample5.matches, 0]], [[0, 0.1, 0], [0, sample6.matches, 1], [1, 0.4, 0], [1, sample7.matches, 0], [8, sample8.matches, 0], [8, sample9.matches, 0], [1, 1, 0], [1, sample11.matches, 0]]]);
  }
  function answer(run) {
    let fuel = run.poll();
    sorter.begin(2, run);
    const picked = join2 ??= measure(run);
    {
      if (picked === 0) {
        const teamBackward = teamLinks.backward;
        const teamBackwardStart = teamBackward.start;
        const teamBackwardTo = teamBackward.to;
        const teamBackwardSlots = teamBackward.slots;
        const teamBackwardFirst = teamBackwardSlots.first;
        const teamBackwardSpan = teamBackwardSlots.span;
        const codes = verdicts.begin(run, [[">=", $since]]).codes;
        const known = verdicts.verdicts;
        const leftRanks = ranks.begin().left;
        const rightRanks = ranks.begin().right;
        for (const team of members.scan("2:24-2:48", run)) {
          if (--fuel < 0) fuel = run.poll();
          const at = team - teamBackwardFirst >>> 0 < teamBackwardSpan ? team - teamBackwardFirst : teamBackwardSlots.find(team);
          for (let i = teamBackwardStart[at], end = teamBackwardStart[at + 1]; i < end; i++) {
            if (--fuel < 0) fuel = run.poll();
            const p = teamBackwardTo[i], pSlot = p - PersonFirst >>> 0 < PersonSpan ? p - PersonFirst : PersonSlots.find(p);
            const code = codes === undefined ? 0 : codes[pSlot];
            if (!(code !== 0 && known[code] !== 0 ? known[code] === 1 : verdicts.note(code, toNumber($since) <= bornNumbers[pSlot] || Number.isNaN(toNumber($since)) && isLess($since, bornColumn.value(p), true) === true, run))) continue;
            if (!(leftRanks === undefined ? bornNumbers[pSlot] < seenNumbers[pSlot] || Number.isNaN(bornNumbers[pSlot]) && isLess(bornColumn.value(p, pSlot), seenColumn.value(p, pSlot), false) === true : leftRanks[pSlot] < rightRanks[pSlot])) continue;
            if (!(0 < run.number(finite(1 / finite(ageNumbers[pSlot] - 17))))) {
              if (run.suspect) run.drop(isLess(0, asValue(1 / finite(ageNumbers[pSlot] - 17)) ?? calculate(1, "/", calculate(ageColumn.value(p, pSlot), "-", 17, "2:55-2:66"), "2:50-2:67"), false), "2:50-2:71");
              continue;
            }
            if (!(run.number(finite(remainder(ageNumbers[pSlot], 2))) < 2)) {
              if (run.suspect) run.drop(isLess(asValue(remainder(ageNumbers[pSlot], 2)) ?? calculate(ageColumn.value(p, pSlot), "%", 2, "2:73-2:83"), 2, false), "2:73-2:87");
              continue;
            }
            sorter.key(0, bornColumn.value(p, pSlot));
            if (sorter.isExcluded) continue;
            sorter.carry(0, p);
            sorter.add();
          }
        }
      } else {
        const codes = verdicts2.begin(run, [[">=", $since]]).codes;
        const known = verdicts2.verdicts;
        const leftRanks = ranks.begin().left;
        const rightRanks = ranks.begin().right;
        search: {
          const scan = narrowScan(allPersonSubjects, [[bornColumn, [[">=", $since]]]], -1, 2);
          const pSubjects = scan.subjects;
          for (let i = 0; i < pSubjects.length; i++) {
            if (--fuel < 0) fuel = run.poll();
            const p = pSubjects[i], pSlot = p - PersonFirst >>> 0 < PersonSpan ? p - PersonFirst : PersonSlots.find(p);
            const code = codes === undefined ? 0 : codes[pSlot];
            if (!(code !== 0 && known[code] !== 0 ? known[code] === 1 : verdicts2.note(code, toNumber($since) <= bornNumbers[pSlot] || Number.isNaN(toNumber($since)) && isLess($since, bornColumn.value(p), true) === true, run))) continue;
            if (!(leftRanks === undefined ? bornNumbers[pSlot] < seenNumbers[pSlot] || Number.isNaN(bornNumbers[pSlot]) && isLess(bornColumn.value(p, pSlot), seenColumn.value(p, pSlot), false) === true : leftRanks[pSlot] < rightRanks[pSlot])) continue;
            if (!(0 < run.number(finite(1 / finite(ageNumbers[pSlot] - 17))))) {
              if (run.suspect) run.drop(isLess(0, asValue(1 / finite(ageNumbers[pSlot] - 17)) ?? calculate(1, "/", calculate(ageColumn.value(p, pSlot), "-", 17, "2:55-2:66"), "2:50-2:67"), false), "2:50-2:71");
              continue;
            }
            if (!(run.number(finite(remainder(ageNumbers[pSlot], 2))) < 2)) {
              if (run.suspect) run.drop(isLess(asValue(remainder(ageNumbers[pSlot], 2)) ?? calculate(ageColumn.value(p, pSlot), "%", 2, "2:73-2:83"), 2, false), "2:73-2:87");
              continue;
            }
            const team = teamIds[pSlot];
            if (team === 0) continue;
            if (!members.has(team)) continue;
            sorter.key(0, scan.isOrdered ? sorter.nextInOrder : bornColumn.value(p, pSlot));
            sorter.isOrdered = scan.isOrdered;
            if (sorter.isExcluded) {
              if (scan.isOrdered) break search;
              continue;
            }
            sorter.carry(0, p);
            sorter.add();
          }
        }
      }
    }
    const rows = [];
    let nextCheck = run.rowsUntilCheck(2);
    {
      const path = [bossColumn, bossColumn2, bossColumn2, bossColumn2, bossColumn2, bossColumn2, bossColumn2, bossColumn2, bossColumn2, bossColumn2, bossColumn2, bossColumn2, bossColumn2, bossColumn2, bossColumn2, bossColumn2, bossColumn2];
      for (let i = 0, end = Math.min(sorter.sort(0), 2); i < end; i++) {
        if (--fuel < 0) fuel = run.poll();
        const p = sorter.carried(i, 0) | 0;
        const row = {
          p: layer.take(p),
          far: bossColumn2.take(follow(p, path))
        };
        if (rows.push(row.far === undefined ? present(row) : row) > nextCheck) nextCheck = run.checkRows(rows);
      }
    }
    return rows;
  }
  return (params, run) => {
    $since = params[0];
    scratch.begin(run);
    try {
      return answer(run);
    } finally {
      scratch.end();
    }
  };
});
