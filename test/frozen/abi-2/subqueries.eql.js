import {CONCAT, GroupState, IdTable, KeyTable, Lookup, PairSet, Scratch, Sorter, ValueTable, asValue, calculate, caught, collect, collected, defineQuery, elementLinks, elementsOf, finite, hopLinks, isLess, keep, median, must, objectOf, orThrow, present, refuseAddend, rowClassLists, shortest, single, toNumber, wholeLinks} from "eigenql/abi/2";
export default defineQuery({
  fingerprint: "bc5476c92a637a7a",
  file: "subqueries.eql",
  parameters: [],
  columns: ["n", "scores", "oldest", "friends"],
  classes: {
    patterns: [{
      text: "Person",
      quoted: false,
      at: [[1, 7, 1, 13], [2, 52, 2, 58]]
    }]
  },
  outline: {
    columns: [{
      source: 0
    }, {
      aggregate: {
        function: "collect",
        target: "score"
      }
    }, {
      each: {
        members: [["who", {
          source: 1
        }], ["third", {}]]
      }
    }, {}],
    sources: [{
      properties: ["name"]
    }, {
      subject: true,
      properties: ["knows"]
    }],
    follows: ["name", "team", "age"],
    grouping: {
      keys: 2
    }
  },
  shaper: {
    row: row => {
      const shaped = {
        "urn:eigenius:core:is_a": ["urn:eigenius:query:gen:bc5476c92a637a7a:row_class"],
        "urn:eigenius:query:gen:bc5476c92a637a7a:row:n": row.n,
        "urn:eigenius:query:gen:bc5476c92a637a7a:row:scores": row.scores,
        "urn:eigenius:query:gen:bc5476c92a637a7a:row:oldest": row.oldest,
        "urn:eigenius:query:gen:bc5476c92a637a7a:row:friends": row.friends
      };
      return shaped["urn:eigenius:query:gen:bc5476c92a637a7a:row:n"] === undefined || shaped["urn:eigenius:query:gen:bc5476c92a637a7a:row:scores"] === undefined || shaped["urn:eigenius:query:gen:bc5476c92a637a7a:row:oldest"] === undefined || shaped["urn:eigenius:query:gen:bc5476c92a637a7a:row:friends"] === undefined ? present(shaped) : shaped;
    },
    document: (rows, rowCount, classes, shapedRows) => [{
      "@id": "urn:eigenius:query:gen:bc5476c92a637a7a:row:n",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "n",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:bc5476c92a637a7a:row:scores",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "scores",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:bc5476c92a637a7a:row:oldest",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "oldest",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:bc5476c92a637a7a:row:friends",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "friends",
      "urn:eigenius:core:data_type": "urn:eigenius:core:integer"
    }, {
      "@id": "urn:eigenius:query:gen:bc5476c92a637a7a:row_class",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Class"],
      "urn:eigenius:core:short_name": "ResultRow",
      ...rowClassLists(classes, rows, ["n", "scores", "oldest", "friends"], ["urn:eigenius:query:gen:bc5476c92a637a7a:row:n", "urn:eigenius:query:gen:bc5476c92a637a7a:row:scores", "urn:eigenius:query:gen:bc5476c92a637a7a:row:oldest", "urn:eigenius:query:gen:bc5476c92a637a7a:row:friends"])
    }, {
      "@id": "urn:eigenius:query:gen:bc5476c92a637a7a:result",
      "urn:eigenius:core:is_a": ["urn:eigenius:query:ResultSet"],
      "urn:eigenius:query:result_class": "urn:eigenius:query:gen:bc5476c92a637a7a:row_class",
      "urn:eigenius:query:row_count": rowCount,
      "urn:eigenius:query:rows": shapedRows
    }]
  }
}, layer => {
  const scratch = new Scratch();
  const bossBf = scratch.relation(new PairSet(scratch));
  let seen0;
  const bossBf2 = scratch.relation(new PairSet(scratch));
  const knowsBf = scratch.relation(new PairSet(scratch));
  let seen1;
  const groups = scratch.keep(new KeyTable(scratch));
  const groupState = scratch.keep(new GroupState(2));
  const counted = scratch.keep(new PairSet(scratch));
  const sorter = scratch.keep(new Sorter([1], 1));
  const values = scratch.keep(new ValueTable());
  const bossBfBy0 = scratch.keep(new Lookup(scratch, bossBf2, [0]));
  const answers = scratch.list();
  const asked = scratch.keep(new IdTable(scratch));
  const answers2 = scratch.list();
  const asked2 = scratch.keep(new IdTable(scratch));
  const sorter2 = scratch.keep(new Sorter([-1, 1], 1));
  const knowsBfBy0 = scratch.keep(new Lookup(scratch, knowsBf, [0]));
  const PersonTable = layer.table(false, 0);
  const bossColumn = layer.property(PersonTable, "boss");
  const allPersonSubjects = bossColumn.subjects;
  const bossLinks = hopLinks(bossColumn);
  const PersonSlots = bossColumn.slots;
  const PersonFirst = PersonSlots.first;
  const PersonSpan = PersonSlots.span;
  const allTable = layer.table(true);
  const bossColumn2 = layer.property(allTable, "boss");
  const bossLinks2 = hopLinks(bossColumn2);
  const bossSlots = bossColumn2.slots;
  const bossFirst = bossSlots.first;
  const bossSpan = bossSlots.span;
  const allPerson = layer.members(PersonTable);
  const all = layer.members(allTable);
  const allPersonSubjects2 = shortest([allPerson.subjects, all.subjects]);
  const hasAllPerson = allPerson.has;
  const hasAll = all.has;
  const allSlots = all.slots;
  const allFirst = allSlots.first;
  const allSpan = allSlots.span;
  const knowsColumn = layer.property(PersonTable, "knows");
  const allPersonSubjects3 = knowsColumn.subjects;
  const knowsLinks = hopLinks(knowsColumn);
  const knowsColumn2 = layer.property(allTable, "knows");
  const knowsLinks2 = hopLinks(knowsColumn2);
  const knowsSlots = knowsColumn2.slots;
  const knowsFirst = knowsSlots.first;
  const knowsSpan = knowsSlots.span;
  const nameColumn = layer.property(PersonTable, "name");
  const teamColumn = layer.property(PersonTable, "team");
  const ageColumn = layer.property(PersonTable, "age");
  const scoresColumn = layer.property(PersonTable, "scores");
  const allPersonSubjects4 = shortest([nameColumn.subjects, teamColumn.subjects, ageColumn.subjects, scoresColumn.subjects]);
  const hasName = nameColumn.has;
  const hasAge = ageColumn.has;
  const hasScores = scoresColumn.has;
  const teamIds = teamColumn.ids;
  const ageNumbers = ageColumn.numbers;
  const nameIds = nameColumn.ids;
  const teamLinks = wholeLinks(teamColumn);
  const ageColumn2 = layer.property(allTable, "age");
  const hasAge2 = ageColumn2.has;
  const ageSlots = ageColumn2.slots;
  const ageFirst = ageSlots.first;
  const ageSpan = ageSlots.span;
  const ageNumbers2 = ageColumn2.numbers;
  const knowsLinks3 = elementLinks(knowsColumn2);
  const isComplete = allPersonSubjects2 === allPerson.subjects;
  const isComplete2 = allPersonSubjects2 === all.subjects;
  const isComplete3 = allPersonSubjects4 === nameColumn.subjects;
  const isComplete4 = allPersonSubjects4 === ageColumn.subjects;
  const isComplete5 = allPersonSubjects4 === scoresColumn.subjects;
  const list = [9];
  const isComplete6 = teamColumn.subjects === ageColumn.subjects;
  function deriveBossBf(run) {
    let fuel = run.poll();
    const bossForward = bossLinks.forward;
    const bossForwardStart = bossForward.start;
    const bossForwardTo = bossForward.to;
    for (let i = 0; i < allPersonSubjects.length; i++) {
      if (--fuel < 0) fuel = run.poll();
      const origin = allPersonSubjects[i], originSlot = origin - PersonFirst >>> 0 < PersonSpan ? origin - PersonFirst : PersonSlots.find(origin);
      for (let i2 = bossForwardStart[originSlot], end = bossForwardStart[originSlot + 1]; i2 < end; i2++) {
        if (--fuel < 0) fuel = run.poll();
        const next = bossForwardTo[i2];
        bossBf.add(origin, next);
      }
    }
  }
  function extendBossBf(run) {
    let fuel = run.poll();
    const bossForward = bossLinks2.forward;
    const bossForwardStart = bossForward.start;
    const bossForwardTo = bossForward.to;
    for (let i = seen0; i < bossBf.size; i++) {
      if (--fuel < 0) fuel = run.poll();
      const origin = bossBf.log[2 * i];
      const last = bossBf.log[2 * i + 1], lastSlot = last - bossFirst >>> 0 < bossSpan ? last - bossFirst : bossSlots.find(last);
      for (let i2 = bossForwardStart[lastSlot], end = bossForwardStart[lastSlot + 1]; i2 < end; i2++) {
        if (--fuel < 0) fuel = run.poll();
        const next = bossForwardTo[i2];
        bossBf.add(origin, next);
      }
    }
    seen0 = bossBf.size;
  }
  function deriveBossBf2(run) {
    let fuel = run.poll();
    for (let i = 0; i < allPersonSubjects2.length; i++) {
      if (--fuel < 0) fuel = run.poll();
      const from = allPersonSubjects2[i], fromSlot = from - PersonFirst >>> 0 < PersonSpan ? from - PersonFirst : PersonSlots.find(from), fromSlot2 = from - allFirst >>> 0 < allSpan ? from - allFirst : allSlots.find(from);
      if (!(isComplete || hasAllPerson[fromSlot] === 1)) continue;
      if (!(isComplete2 || hasAll[fromSlot2] === 1)) continue;
      if (!(isComplete2 || hasAll[fromSlot2] === 1)) continue;
      bossBf2.add(from, from);
    }
  }
  function deriveBossBf3(run) {
    let fuel = run.poll();
    for (let i = 0; i < bossBf.size; i++) {
      if (--fuel < 0) fuel = run.poll();
      const from = bossBf.log[2 * i], fromSlot = from - PersonFirst >>> 0 < PersonSpan ? from - PersonFirst : PersonSlots.find(from), fromSlot2 = from - allFirst >>> 0 < allSpan ? from - allFirst : allSlots.find(from);
      const to = bossBf.log[2 * i + 1];
      if (hasAllPerson[fromSlot] !== 1) continue;
      if (hasAll[fromSlot2] !== 1) continue;
      bossBf2.add(from, to);
    }
  }
  function deriveKnowsBf(run) {
    let fuel = run.poll();
    const knowsForward = knowsLinks.forward;
    const knowsForwardStart = knowsForward.start;
    const knowsForwardTo = knowsForward.to;
    for (let i = 0; i < allPersonSubjects3.length; i++) {
      if (--fuel < 0) fuel = run.poll();
      const origin = allPersonSubjects3[i], originSlot = origin - PersonFirst >>> 0 < PersonSpan ? origin - PersonFirst : PersonSlots.find(origin);
      for (let i2 = knowsForwardStart[originSlot], end = knowsForwardStart[originSlot + 1]; i2 < end; i2++) {
        if (--fuel < 0) fuel = run.poll();
        const next = knowsForwardTo[i2];
        knowsBf.add(origin, next);
      }
    }
  }
  function extendKnowsBf(run) {
    let fuel = run.poll();
    const knowsForward = knowsLinks2.forward;
    const knowsForwardStart = knowsForward.start;
    const knowsForwardTo = knowsForward.to;
    for (let i = seen1; i < knowsBf.size; i++) {
      if (--fuel < 0) fuel = run.poll();
      const origin = knowsBf.log[2 * i];
      const last = knowsBf.log[2 * i + 1], lastSlot = last - knowsFirst >>> 0 < knowsSpan ? last - knowsFirst : knowsSlots.find(last);
      for (let i2 = knowsForwardStart[lastSlot], end = knowsForwardStart[lastSlot + 1]; i2 < end; i2++) {
        if (--fuel < 0) fuel = run.poll();
        const next = knowsForwardTo[i2];
        knowsBf.add(origin, next);
      }
    }
    seen1 = knowsBf.size;
  }
  function computeSubquery(givenP, run) {
    let fuel = run.poll();
    {
      bossBfBy0.cover(bossBf2.size);
      search: {
        const p = givenP, pSlot = p - allFirst >>> 0 < allSpan ? p - allFirst : allSlots.find(p);
        if (hasAll[pSlot] !== 1) break search;
        found: {
          {
            const at = bossBfBy0.findId(p);
            for (let i = bossBfBy0.runs[at], end = bossBfBy0.runs[at + 1]; i < end; i++) {
              if (--fuel < 0) fuel = run.poll();
              const b = bossBfBy0.cells[i];
              break found;
            }
          }
          break search;
        }
        return true;
      }
    }
    return false;
  }
  function subquery(givenP, run) {
    const at2 = asked.add(givenP);
    if (at2 === answers.length) answers.push(computeSubquery(givenP, run));
    return answers[at2];
  }
  function computeSubquery2(givenTeam, run) {
    try {
      let fuel = run.poll();
      let fault;
      let values2;
      let first;
      let count = 0;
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
          if (!(isComplete6 || hasAge[qSlot] === 1)) continue;
          const addend = ageNumbers[qSlot];
          if (Number.isNaN(addend)) {
            fault ??= refuseAddend(ageColumn.value(q, qSlot), "2:95-2:105");
          } else {
            values2 = collect(values2, addend);
          }
        }
      }
      {
        search: {
          const team = givenTeam;
          const value = orThrow(fault ?? median(values2));
          if (value === undefined) break search;
          if (count++ > 0) break search;
          first = value;
        }
      }
      return single(first, count, "2:45-2:106");
    } catch (thrown) {
      return caught(thrown);
    }
  }
  function subquery2(givenTeam, run) {
    const at2 = asked2.add(givenTeam);
    if (at2 === answers2.length) answers2.push(computeSubquery2(givenTeam, run));
    return answers2[at2];
  }
  function subquery3(givenP, run) {
    try {
      let fuel = run.poll();
      sorter2.begin(Math.max(2, 1), run);
      {
        knowsBfBy0.cover(knowsBf.size);
        search: {
          const p = givenP, pSlot = p - allFirst >>> 0 < allSpan ? p - allFirst : allSlots.find(p);
          if (hasAll[pSlot] !== 1) break search;
          const at = knowsBfBy0.findId(p);
          for (let i = knowsBfBy0.runs[at], end = knowsBfBy0.runs[at + 1]; i < end; i++) {
            if (--fuel < 0) fuel = run.poll();
            const k = knowsBfBy0.cells[i], kSlot = k - ageFirst >>> 0 < ageSpan ? k - ageFirst : ageSlots.find(k);
            if (hasAge2[kSlot] !== 1) continue;
            const value = objectOf({
              who: layer.take(k),
              third: orThrow(asValue(ageNumbers2[kSlot] / 3) ?? calculate(ageColumn2.value(k, kSlot), "/", 3, "7:77-7:83"))
            });
            sorter2.key(0, ageColumn2.value(k, kSlot));
            if (sorter2.isExcluded) continue;
            sorter2.key(1, value);
            sorter2.carry(0, value);
            sorter2.add();
          }
        }
      }
      let values2;
      {
        for (let i = 0, end = Math.min(sorter2.sort(0), 2); i < end; i++) {
          if (--fuel < 0) fuel = run.poll();
          values2 = collect(values2, sorter2.carried(i, 0));
        }
      }
      return values2 ?? [];
    } catch (thrown) {
      return caught(thrown);
    }
  }
  function subquery4(givenP, run) {
    let fuel = run.poll();
    let count = 0;
    {
      const knowsForward = knowsLinks3.forward;
      const knowsForwardStart = knowsForward.start;
      const knowsForwardTo = knowsForward.to;
      search: {
        const p = givenP, pSlot = p - knowsFirst >>> 0 < knowsSpan ? p - knowsFirst : knowsSlots.find(p);
        let matches = 0;
        {
          const weight = knowsForwardStart[pSlot + 1] - knowsForwardStart[pSlot];
          matches += weight;
        }
        if (matches === 0) break search;
        const weight2 = matches;
        count += weight2;
      }
    }
    return count;
  }
  function answer(run) {
    let fuel = run.poll();
    let state = groupState.numbers;
    const valuesOf = [];
    sorter.begin(Infinity, run);
    {
      for (let i = 0; i < allPersonSubjects4.length; i++) {
        if (--fuel < 0) fuel = run.poll();
        const p = allPersonSubjects4[i], pSlot = p - PersonFirst >>> 0 < PersonSpan ? p - PersonFirst : PersonSlots.find(p);
        if (subquery(p, run) !== true) continue;
        if (!(isComplete3 || hasName[pSlot] === 1)) continue;
        if (!(isComplete4 || hasAge[pSlot] === 1)) continue;
        if (!(isComplete5 || hasScores[pSlot] === 1)) continue;
        const team = teamIds[pSlot];
        if (team === 0) continue;
        if (!(run.number(finite(toNumber(subquery2(team, run)) - 99)) <= ageNumbers[pSlot])) {
          if (run.suspect) run.drop(isLess(calculate(subquery2(team, run), "-", 99, "2:45-2:111"), ageColumn.value(p, pSlot), true), "2:39-2:111");
          continue;
        }
        for (const score of elementsOf(CONCAT([scoresColumn.value(p, pSlot), list], "1:64-1:86", layer), "1:54-1:86", run)) {
          if (--fuel < 0) fuel = run.poll();
          const group = groups.add(p, nameIds[pSlot], 0);
          if (group === groupState.size) {
            state = groupState.open(run);
            valuesOf[valuesOf.length] = undefined;
            state[2 * group + 1] = p;
          }
          const operand = score;
          valuesOf[group] = collect(valuesOf[group], operand);
          const operand2 = score;
          if (counted.add(group, values.add(operand2))) state[2 * group + 0]++;
        }
      }
    }
    {
      for (let i = 0, end = groupState.size; i < end; i++) {
        if (--fuel < 0) fuel = run.poll();
        const p = state[2 * i + 1] | 0;
        if (!(0 < run.number(toNumber(state[2 * i + 0])))) {
          if (run.suspect) run.drop(isLess(0, state[2 * i + 0], false), "3:24-3:50");
          continue;
        }
        sorter.key(0, nameColumn.value(p));
        sorter.carry(0, i);
        sorter.add();
      }
    }
    const rows = [];
    let nextCheck = run.rowsUntilCheck(4);
    {
      for (let i = 0, end = sorter.sort(0); i < end; i++) {
        if (--fuel < 0) fuel = run.poll();
        const group = sorter.carried(i, 0) | 0;
        const p = state[2 * group + 1] | 0;
        if (rows.push({
          n: nameColumn.take(p),
          scores: keep(must(collected(valuesOf[group]))),
          oldest: must(subquery3(p, run)),
          friends: subquery4(p, run)
        }) > nextCheck) nextCheck = run.checkRows(rows);
      }
    }
    return rows;
  }
  return (params, run) => {
    scratch.begin(run);
    try {
      run.deriving = "boss+";
      deriveBossBf(run);
      seen0 = 0;
      while (seen0 < bossBf.size) {
        extendBossBf(run);
      }
      run.deriving = "boss*";
      deriveBossBf2(run);
      deriveBossBf3(run);
      run.deriving = "knows+";
      deriveKnowsBf(run);
      seen1 = 0;
      while (seen1 < knowsBf.size) {
        extendKnowsBf(run);
      }
      scratch.checkFacts();
      run.deriving = undefined;
      return answer(run);
    } finally {
      scratch.end();
    }
  };
});
