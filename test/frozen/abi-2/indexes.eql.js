import {Counts, IdTable, KeyIndex, LikePattern, Marks, PairSet, Sample, Scratch, Sorter, Verdicts, addPartners, asValue, calculate, cheapestJoin, collision, defineQuery, distinctLinks, edgeLinks, finite, isLess, narrowScan, pairIndex, present, rowClassLists, shortest, sortedIndex, warnOfNonArrays, wholeLinks} from "eigenql/abi/2";
export default defineQuery({
  fingerprint: "d68608d52a69a91d",
  file: "indexes.eql",
  parameters: [],
  columns: ["a", "b"],
  classes: {
    patterns: [{
      text: "Person",
      quoted: false,
      at: [[1, 32, 1, 38], [1, 56, 1, 62], [2, 32, 2, 38], [2, 70, 2, 76], [3, 32, 3, 38], [3, 44, 3, 50], [4, 32, 4, 38], [4, 56, 4, 62]]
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
      subject: true,
      properties: ["knows", "boss"]
    }],
    follows: ["age", "team", "boss", "knows", "born", "name"],
    relations: [{
      name: "Near",
      columns: [0, 1],
      atom: 0
    }],
    rules: {
      body: [["relation", 0, "a", "b"]],
      columns: [["a"], ["b"]],
      relations: [{
        rules: [[["a", "b"], ["resource", "a", "top-level", 0], ["property", "a", "age", "x"], ["resource", "b", "top-level", 0], ["property", "b", "age", "y"], ["test", ["apply", ">", ["y", "x"]]], ["test", ["apply", "<=", ["y", ["apply", "+", ["x", ["value", 20]]]]]]], [["a", "b"], ["resource", "a", "top-level", 0], ["property", "a", "team", "t"], ["property", "a", "boss", "boss"], ["resource", "b", "top-level", 0], ["property", "b", "team", "t"], ["property", "b", "boss", "boss"]], [["a", "b"], ["resource", "a", "top-level", 0], ["resource", "b", "top-level", 0], ["test", ["apply", "OR", [["apply", "=", [["step", "a", "team"], ["step", "b", "team"]]], ["apply", "=", [["step", "a", "age"], ["step", "b", "age"]]]]]]], [["a", "b"], ["resource", "a", "top-level", 0], ["property", "a", "age", "x"], ["resource", "b", "top-level", 0], ["property", "b", "age", "y"], ["equals", "0", ["apply", "*", ["x", ["value", 2]]]], ["equals", "1", ["apply", "+", ["y", ["value", 36]]]], ["equals", "0", "1"]], [["a", "b"], ["resource", "a", "top-level"], ["property", "a", "knows", "all"], ["property", "a", "born", "born"], ["resource", "b", "top-level"], ["in", "b", "all"], ["test", ["apply", "<", ["born", ["value", "2000"]]]]], [["a", "c"], ["resource", "a", "top-level"], ["property", "a", "knows", "b", "element"], ["resource", "b", "any"], ["property", "b", "knows", "c", "element"], ["resource", "a", "top-level"], ["property", "a", "knows", "c", "element"]], [["a", "b"], ["resource", "a", "top-level"], ["property", "a", "boss", "b"], ["resource", "b", "any"], ["property", "b", "team", "t"], ["resource", "edge", "top-level"], ["property", "edge", "team", "t"], ["property", "edge", "age", "years"], ["resource", "other", "top-level"], ["property", "other", "age", "years"], ["property", "other", "name", "n"], ["test", ["apply", "LIKE", ["n", ["value", "A%"]]]]]],
        component: 0
      }]
    }
  },
  shaper: {
    row: row => {
      const shaped = {
        "urn:eigenius:core:is_a": ["urn:eigenius:query:gen:d68608d52a69a91d:row_class"],
        "urn:eigenius:query:gen:d68608d52a69a91d:row:a": row.a,
        "urn:eigenius:query:gen:d68608d52a69a91d:row:b": row.b
      };
      return shaped["urn:eigenius:query:gen:d68608d52a69a91d:row:a"] === undefined || shaped["urn:eigenius:query:gen:d68608d52a69a91d:row:b"] === undefined ? present(shaped) : shaped;
    },
    document: (rows, rowCount, classes, shapedRows) => [{
      "@id": "urn:eigenius:query:gen:d68608d52a69a91d:row:a",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "a",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:d68608d52a69a91d:row:b",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "b",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:d68608d52a69a91d:row_class",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Class"],
      "urn:eigenius:core:short_name": "ResultRow",
      ...rowClassLists(classes, rows, ["a", "b"], ["urn:eigenius:query:gen:d68608d52a69a91d:row:a", "urn:eigenius:query:gen:d68608d52a69a91d:row:b"])
    }, {
      "@id": "urn:eigenius:query:gen:d68608d52a69a91d:result",
      "urn:eigenius:core:is_a": ["urn:eigenius:query:ResultSet"],
      "urn:eigenius:query:result_class": "urn:eigenius:query:gen:d68608d52a69a91d:row_class",
      "urn:eigenius:query:row_count": rowCount,
      "urn:eigenius:query:rows": shapedRows
    }]
  }
}, layer => {
  const scratch = new Scratch();
  const Near = scratch.relation(new PairSet(scratch));
  const union = scratch.keep(new IdTable(scratch));
  const union2 = scratch.keep(new IdTable(scratch));
  const byKey = scratch.list();
  const byKey3 = scratch.list();
  const counts = scratch.keep(new Counts(scratch));
  const counts2 = scratch.keep(new Counts(scratch));
  const counts3 = scratch.keep(new Counts(scratch));
  const sorter = scratch.keep(new Sorter([1, 1], 2));
  const PersonTable = layer.table(false, 0);
  const ageColumn = layer.property(PersonTable, "age");
  const allPersonSubjects = ageColumn.subjects;
  const ageNumbers = ageColumn.numbers;
  const PersonSlots = ageColumn.slots;
  const PersonFirst = PersonSlots.first;
  const PersonSpan = PersonSlots.span;
  const teamColumn = layer.property(PersonTable, "team");
  const bossColumn = layer.property(PersonTable, "boss");
  const allPersonSubjects2 = shortest([teamColumn.subjects, bossColumn.subjects]);
  const teamIds = teamColumn.ids;
  const bossIds = bossColumn.ids;
  teamColumn.numbered();
  bossColumn.numbered();
  const teamLinks = wholeLinks(teamColumn);
  const bossLinks = wholeLinks(bossColumn);
  const allPerson = layer.members(PersonTable);
  const allPersonSubjects3 = allPerson.subjects;
  const allTable = layer.table(true);
  const teamColumn2 = layer.property(allTable, "team");
  const teamLinks2 = wholeLinks(teamColumn2);
  const teamIds2 = teamColumn2.ids;
  const teamSlots = teamColumn2.slots;
  const teamFirst = teamSlots.first;
  const teamSpan = teamSlots.span;
  const ageColumn2 = layer.property(allTable, "age");
  const ageLinks = wholeLinks(ageColumn2);
  const ageIds = ageColumn2.ids;
  const ageSlots = ageColumn2.slots;
  const ageFirst = ageSlots.first;
  const ageSpan = ageSlots.span;
  const hasAllPerson = allPerson.has;
  const hasAge = ageColumn.has;
  const allTable2 = layer.table(false);
  const knowsColumn = layer.property(allTable2, "knows");
  const bornColumn = layer.property(allTable2, "born");
  const allSubjects = shortest([knowsColumn.subjects, bornColumn.subjects]);
  const bornSlots = bornColumn.slots;
  const bornFirst = bornSlots.first;
  const bornSpan = bornSlots.span;
  const hasKnows = knowsColumn.has;
  const knowsSlots = knowsColumn.slots;
  const knowsFirst = knowsSlots.first;
  const knowsSpan = knowsSlots.span;
  const knowsLinks = distinctLinks(knowsColumn);
  const all = layer.members(allTable2);
  const hasAll = all.has;
  const allSlots = all.slots;
  const allFirst = allSlots.first;
  const allSpan = allSlots.span;
  const allSubjects2 = all.subjects;
  const allSubjects3 = knowsColumn.subjects;
  const knowsColumn2 = layer.property(allTable, "knows");
  const knowsLinks2 = distinctLinks(knowsColumn2);
  const knowsSlots2 = knowsColumn2.slots;
  const knowsFirst2 = knowsSlots2.first;
  const knowsSpan2 = knowsSlots2.span;
  const allSubjects4 = knowsColumn2.subjects;
  const bossColumn2 = layer.property(allTable2, "boss");
  const allSubjects5 = bossColumn2.subjects;
  const bossIds2 = bossColumn2.ids;
  const bossSlots = bossColumn2.slots;
  const bossFirst = bossSlots.first;
  const bossSpan = bossSlots.span;
  const teamColumn3 = layer.property(allTable2, "team");
  const ageColumn3 = layer.property(allTable2, "age");
  const teamLinks3 = edgeLinks(teamColumn3, ageColumn3);
  const ageLinks2 = wholeLinks(ageColumn3);
  const nameColumn = layer.property(allTable2, "name");
  const nameSlots = nameColumn.slots;
  const nameFirst = nameSlots.first;
  const nameSpan = nameSlots.span;
  const allSubjects6 = teamColumn2.subjects;
  const bossLinks2 = wholeLinks(bossColumn2);
  const allSubjects7 = shortest([teamColumn3.subjects, ageColumn3.subjects]);
  const teamIds3 = teamColumn3.ids;
  const teamSlots2 = teamColumn3.slots;
  const teamFirst2 = teamSlots2.first;
  const teamSpan2 = teamSlots2.span;
  const ageIds2 = ageColumn3.ids;
  const ageSlots2 = ageColumn3.slots;
  const ageFirst2 = ageSlots2.first;
  const ageSpan2 = ageSlots2.span;
  bossColumn2.numbered();
  teamColumn2.numbered();
  ageColumn3.numbered();
  teamColumn3.numbered();
  let join2;
  function measure(run) {
    const sample = Sample.of(allPersonSubjects);
    return cheapestJoin([[[0, sample.matches, 1], [30, sample.matches, 0], [0, 0.002, 2]], [[0, sample.matches, 1], [30, sample.matches, 0], [0, 0.4, 2], [8, 0.4, 0]]]);
  }
  let join3;
  function measure2(run) {
    const sample = Sample.of(allPersonSubjects2);
    const sample2 = sample.read(teamColumn);
    const sample3 = sample2.into(teamLinks);
    return cheapestJoin([[[0, sample.matches, 1], [1, 1, 0], [1, 1, 0], [8, sample3.matches, 0], [0, collision(bossLinks), 6]], [[0, sample.matches, 1], [1, 1, 0], [1, 1, 0], [8, sample3.matches, 0], [0, collision(bossLinks), 6]]]);
  }
  let join4;
  function measure3(run) {
    const sample = Sample.of(allPersonSubjects3);
    return cheapestJoin([[[0, sample.matches, 1], [12, teamLinks2.backward.fanout() + ageLinks.backward.fanout(), 8], [3, 0.4, 0], [1, 0.9, 0]], [[0, sample.matches, 1], [12, teamLinks2.backward.fanout() + ageLinks.backward.fanout(), 8], [3, 0.4, 0], [1, 0.9, 0]]]);
  }
  let join5;
  function measure4(run) {
    const sample = Sample.of(allPersonSubjects);
    return cheapestJoin([[[0, sample.matches, 1], [20, 20, 6]], [[0, sample.matches, 1], [20, 20, 6]]]);
  }
  const verdicts = new Verdicts(bornColumn);
  const isComplete = (allSubjects === bornColumn.subjects && allSubjects) === knowsColumn.subjects;
  const verdicts2 = new Verdicts(bornColumn);
  const isComplete2 = knowsColumn.subjects === knowsColumn.subjects;
  let join6;
  function measure5(run) {
    const sample = Sample.of(allSubjects);
    const sample2 = sample.filter(a => isLess(bornColumn.value(a), "2000", false) === true);
    const sample3 = sample2.follow(knowsLinks.forward);
    const sample4 = sample3.filter(b => all.contains(b));
    const sample5 = Sample.of(allSubjects2);
    const sample6 = sample5.into(knowsLinks);
    const sample7 = sample6.filter(a => isLess(bornColumn.value(a), "2000", false) === true);
    return cheapestJoin([[[0, sample.matches, 1], [1, sample2.matches, 0], [2, sample3.matches, 1], [1, sample4.matches, 0]], [[0, sample5.matches, 1], [2, sample6.matches, 6], [1, sample7.matches, 0]]]);
  }
  const marks = new Marks();
  const marks2 = new Marks();
  const marks3 = new Marks();
  let join7;
  function measure6(run) {
    const sample = Sample.of(allSubjects3);
    const sample2 = sample.follow(knowsLinks.forward);
    const sample3 = sample2.follow(knowsLinks2.forward);
    const sample4 = Sample.of(allSubjects4);
    const sample5 = sample4.follow(knowsLinks2.forward);
    const sample6 = sample4.into(knowsLinks);
    const sample7 = sample6.follow(knowsLinks.forward);
    return cheapestJoin([[[0, sample.matches, 1], {
      mode: "count",
      share: 1,
      steps: [[4, sample2.matches, 3]]
    }, [2, sample2.matches, 1], [2, sample3.matches, 1], [1, 0.02, 0]], [[0, sample4.matches, 1], {
      mode: "count",
      share: 1,
      steps: [[4, sample5.matches, 3]]
    }, [2, sample6.matches, 6], [2, sample7.matches, 1], [1, 0.02, 0]], [[0, sample.matches, 1], [2, sample2.matches, 1], {
      mode: "count",
      share: 1,
      steps: [[4, sample3.matches, 3]]
    }, [2, sample2.matches, 1], [1, 0.02, 0]]]);
  }
  const APattern = new LikePattern("A%");
  const verdicts3 = new Verdicts(nameColumn);
  const verdicts4 = new Verdicts(nameColumn);
  const verdicts5 = new Verdicts(nameColumn);
  let join8;
  function measure7(run) {
    const sample = Sample.of(allSubjects5);
    const sample2 = sample.read(bossColumn2);
    const sample3 = sample2.read(teamColumn2);
    const sample4 = sample3.follow(teamLinks3.forward);
    const sample5 = sample4.into(ageLinks2);
    const sample6 = sample5.filter(other => run.is(true, APattern.test(nameColumn.value(other), "8:9-8:21", run)));
    const sample7 = Sample.of(allSubjects6);
    const sample8 = sample7.read(teamColumn2);
    const sample9 = sample8.follow(teamLinks3.forward);
    const sample10 = sample9.into(ageLinks2);
    const sample11 = sample10.filter(other => run.is(true, APattern.test(nameColumn.value(other), "8:9-8:21", run)));
    const sample12 = sample7.into(bossLinks2);
    const sample13 = Sample.of(allSubjects7);
    const sample14 = sample13.read(ageColumn3);
    const sample15 = sample14.into(ageLinks2);
    const sample16 = sample15.filter(other => run.is(true, APattern.test(nameColumn.value(other), "8:9-8:21", run)));
    const sample17 = sample13.read(teamColumn3);
    const sample18 = sample17.into(teamLinks2);
    const sample19 = sample18.into(bossLinks2);
    return cheapestJoin([[[0, sample.matches, 1], [1, 1, 0], [1, sample3.matches, 0], {
      mode: "exists",
      share: 0.4,
      steps: [[2, sample4.matches, 1], [2, sample5.matches, 6], [8, sample6.matches, 0]]
    }], [[0, sample7.matches, 1], [1, 1, 0], {
      mode: "exists",
      share: 0.4,
      steps: [[2, sample9.matches, 1], [2, sample10.matches, 6], [8, sample11.matches, 0]]
    }, [2, sample12.matches, 6]], [[0, sample13.matches, 1], [1, 1, 0], [1, 1, 0], {
      mode: "exists",
      share: 0.4,
      steps: [[2, sample15.matches, 6], [8, sample16.matches, 0]]
    }, [2, sample18.matches, 6], [2, sample19.matches, 6]]]);
  }
  function deriveNear(run) {
    let fuel = run.poll();
    const picked = join2 ??= measure(run);
    if (picked === 0) {
      const sorted = sortedIndex(ageColumn);
      const inOrder = sorted.subjects;
      for (let i = 0; i < allPersonSubjects.length; i++) {
        if (--fuel < 0) fuel = run.poll();
        const a = allPersonSubjects[i], aSlot = a - PersonFirst >>> 0 < PersonSpan ? a - PersonFirst : PersonSlots.find(a);
        const bound = ageColumn.value(a);
        const bound2 = asValue(ageNumbers[aSlot] + 20) ?? calculate(ageColumn.value(a, aSlot), "+", 20, "1:100-1:107");
        sorted.all().within(">", bound, run, "1:85-1:92").within("<=", bound2, run, "1:94-1:107");
        for (let i2 = sorted.start, end = sorted.end; i2 < end; i2++) {
          if (--fuel < 0) fuel = run.poll();
          const b = inOrder[i2];
          Near.add(a, b);
        }
      }
    } else {
      const sorted = sortedIndex(ageColumn);
      const inOrder = sorted.subjects;
      for (let i = 0; i < allPersonSubjects.length; i++) {
        if (--fuel < 0) fuel = run.poll();
        const b = allPersonSubjects[i], bSlot = b - PersonFirst >>> 0 < PersonSpan ? b - PersonFirst : PersonSlots.find(b);
        const bound = ageColumn.value(b);
        sorted.all().within("<", bound, run, "1:85-1:92");
        for (let i2 = sorted.start, end = sorted.end; i2 < end; i2++) {
          if (--fuel < 0) fuel = run.poll();
          const a = inOrder[i2], aSlot = a - PersonFirst >>> 0 < PersonSpan ? a - PersonFirst : PersonSlots.find(a);
          if (!(ageNumbers[bSlot] <= run.number(finite(ageNumbers[aSlot] + 20)))) {
            if (run.suspect) run.drop(isLess(ageColumn.value(b, bSlot), asValue(ageNumbers[aSlot] + 20) ?? calculate(ageColumn.value(a, aSlot), "+", 20, "1:100-1:107"), true), "1:94-1:107");
            continue;
          }
          Near.add(a, b);
        }
      }
    }
  }
  function deriveNear2(run) {
    let fuel = run.poll();
    const picked = join3 ??= measure2(run);
    if (picked === 0) {
      const byBoth = pairIndex(teamColumn, bossColumn);
      const byBothTo = byBoth.to;
      for (let i = 0; i < allPersonSubjects2.length; i++) {
        if (--fuel < 0) fuel = run.poll();
        const a = allPersonSubjects2[i], aSlot = a - PersonFirst >>> 0 < PersonSpan ? a - PersonFirst : PersonSlots.find(a);
        const t = teamIds[aSlot];
        if (t === 0) continue;
        const boss = bossIds[aSlot];
        if (boss === 0) continue;
        const start = byBoth.seek(t, boss);
        for (let i2 = start, end = byBoth.end; i2 < end; i2++) {
          if (--fuel < 0) fuel = run.poll();
          const b = byBothTo[i2];
          Near.add(a, b);
        }
      }
    } else {
      const byBoth = pairIndex(teamColumn, bossColumn);
      const byBothTo = byBoth.to;
      for (let i = 0; i < allPersonSubjects2.length; i++) {
        if (--fuel < 0) fuel = run.poll();
        const b = allPersonSubjects2[i], bSlot = b - PersonFirst >>> 0 < PersonSpan ? b - PersonFirst : PersonSlots.find(b);
        const t = teamIds[bSlot];
        if (t === 0) continue;
        const boss = bossIds[bSlot];
        if (boss === 0) continue;
        const start = byBoth.seek(t, boss);
        for (let i2 = start, end = byBoth.end; i2 < end; i2++) {
          if (--fuel < 0) fuel = run.poll();
          const a = byBothTo[i2];
          Near.add(a, b);
        }
      }
    }
  }
  function deriveNear3(run) {
    let fuel = run.poll();
    const picked = join4 ??= measure3(run);
    if (picked === 0) {
      const teamLinks2Backward = teamLinks2.backward;
      const ageLinksBackward = ageLinks.backward;
      for (let i = 0; i < allPersonSubjects3.length; i++) {
        if (--fuel < 0) fuel = run.poll();
        const a = allPersonSubjects3[i], aSlot = a - teamFirst >>> 0 < teamSpan ? a - teamFirst : teamSlots.find(a), aSlot2 = a - ageFirst >>> 0 < ageSpan ? a - ageFirst : ageSlots.find(a);
        union.clear();
        addPartners(union, teamLinks2Backward, teamIds2[aSlot]);
        addPartners(union, ageLinksBackward, ageIds[aSlot2]);
        for (let i2 = 0, end = union.size; i2 < end; i2++) {
          if (--fuel < 0) fuel = run.poll();
          const b = union.log[i2], bSlot = b - teamFirst >>> 0 < teamSpan ? b - teamFirst : teamSlots.find(b), bSlot2 = b - ageFirst >>> 0 < ageSpan ? b - ageFirst : ageSlots.find(b), bSlot3 = b - PersonFirst >>> 0 < PersonSpan ? b - PersonFirst : PersonSlots.find(b);
          if (!(teamIds2[aSlot] === teamIds2[bSlot] && teamIds2[bSlot] !== 0 || ageIds[aSlot2] === ageIds[bSlot2] && ageIds[bSlot2] !== 0)) continue;
          if (hasAllPerson[bSlot3] !== 1) continue;
          Near.add(a, b);
        }
      }
    } else {
      const teamLinks2Backward = teamLinks2.backward;
      const ageLinksBackward = ageLinks.backward;
      for (let i = 0; i < allPersonSubjects3.length; i++) {
        if (--fuel < 0) fuel = run.poll();
        const b = allPersonSubjects3[i], bSlot = b - teamFirst >>> 0 < teamSpan ? b - teamFirst : teamSlots.find(b), bSlot2 = b - ageFirst >>> 0 < ageSpan ? b - ageFirst : ageSlots.find(b);
        union2.clear();
        addPartners(union2, teamLinks2Backward, teamIds2[bSlot]);
        addPartners(union2, ageLinksBackward, ageIds[bSlot2]);
        for (let i2 = 0, end = union2.size; i2 < end; i2++) {
          if (--fuel < 0) fuel = run.poll();
          const a = union2.log[i2], aSlot = a - teamFirst >>> 0 < teamSpan ? a - teamFirst : teamSlots.find(a), aSlot2 = a - ageFirst >>> 0 < ageSpan ? a - ageFirst : ageSlots.find(a), aSlot3 = a - PersonFirst >>> 0 < PersonSpan ? a - PersonFirst : PersonSlots.find(a);
          if (!(teamIds2[aSlot] === teamIds2[bSlot] && teamIds2[bSlot] !== 0 || ageIds[aSlot2] === ageIds[bSlot2] && ageIds[bSlot2] !== 0)) continue;
          if (hasAllPerson[aSlot3] !== 1) continue;
          Near.add(a, b);
        }
      }
    }
  }
  function deriveNear4(run) {
    let fuel = run.poll();
    const picked = join5 ??= measure4(run);
    if (picked === 0) {
      const byKey2 = byKey[0] ??= new KeyIndex(allPersonSubjects, b => asValue(ageNumbers[b - PersonFirst >>> 0 < PersonSpan ? b - PersonFirst : PersonSlots.find(b)] + 36) ?? calculate(ageColumn.value(b), "+", 36, "4:94-4:101"), run, "4:85-4:101");
      for (let i = 0; i < allPersonSubjects.length; i++) {
        if (--fuel < 0) fuel = run.poll();
        const a = allPersonSubjects[i], aSlot = a - PersonFirst >>> 0 < PersonSpan ? a - PersonFirst : PersonSlots.find(a);
        for (const b of byKey2.find(asValue(ageNumbers[aSlot] * 2) ?? calculate(ageColumn.value(a, aSlot), "*", 2, "4:85-4:91"))) {
          if (--fuel < 0) fuel = run.poll();
          if (hasAge[b - PersonFirst >>> 0 < PersonSpan ? b - PersonFirst : PersonSlots.find(b)] !== 1) continue;
          Near.add(a, b);
        }
      }
    } else {
      const byKey2 = byKey3[0] ??= new KeyIndex(allPersonSubjects, a => asValue(ageNumbers[a - PersonFirst >>> 0 < PersonSpan ? a - PersonFirst : PersonSlots.find(a)] * 2) ?? calculate(ageColumn.value(a), "*", 2, "4:85-4:91"), run, "4:85-4:101");
      for (let i = 0; i < allPersonSubjects.length; i++) {
        if (--fuel < 0) fuel = run.poll();
        const b = allPersonSubjects[i], bSlot = b - PersonFirst >>> 0 < PersonSpan ? b - PersonFirst : PersonSlots.find(b);
        for (const a of byKey2.find(asValue(ageNumbers[bSlot] + 36) ?? calculate(ageColumn.value(b, bSlot), "+", 36, "4:94-4:101"))) {
          if (--fuel < 0) fuel = run.poll();
          if (hasAge[a - PersonFirst >>> 0 < PersonSpan ? a - PersonFirst : PersonSlots.find(a)] !== 1) continue;
          Near.add(a, b);
        }
      }
    }
  }
  function deriveNear5(run) {
    let fuel = run.poll();
    const picked = join6 ??= measure5(run);
    if (picked === 0) {
      const codes = verdicts.begin(run, [["<", "2000"]]).codes;
      const known = verdicts.verdicts;
      const knowsForward = knowsLinks.forward;
      const knowsForwardStart = knowsForward.start;
      const knowsForwardTo = knowsForward.to;
      const scan = narrowScan(allSubjects, [[bornColumn, [["<", "2000"]]]]);
      const aSubjects = scan.subjects;
      for (let i = 0; i < aSubjects.length; i++) {
        if (--fuel < 0) fuel = run.poll();
        const a = aSubjects[i], aSlot = a - bornFirst >>> 0 < bornSpan ? a - bornFirst : bornSlots.find(a), aSlot2 = a - knowsFirst >>> 0 < knowsSpan ? a - knowsFirst : knowsSlots.find(a);
        const code = codes === undefined ? 0 : codes[aSlot];
        if (!(code !== 0 && known[code] !== 0 ? known[code] === 1 : verdicts.note(code, isLess(bornColumn.value(a), "2000", false) === true, run))) continue;
        if (!(isComplete || hasKnows[aSlot2] === 1)) continue;
        for (let i2 = knowsForwardStart[aSlot2], end = knowsForwardStart[aSlot2 + 1]; i2 < end; i2++) {
          if (--fuel < 0) fuel = run.poll();
          const b = knowsForwardTo[i2], bSlot = b - allFirst >>> 0 < allSpan ? b - allFirst : allSlots.find(b);
          if (hasAll[bSlot] !== 1) continue;
          Near.add(a, b);
        }
      }
    } else {
      const knowsBackward = knowsLinks.backward;
      const knowsBackwardStart = knowsBackward.start;
      const knowsBackwardTo = knowsBackward.to;
      const knowsBackwardSlots = knowsBackward.slots;
      const knowsBackwardFirst = knowsBackwardSlots.first;
      const knowsBackwardSpan = knowsBackwardSlots.span;
      const codes = verdicts2.begin(run, [["<", "2000"]]).codes;
      const known = verdicts2.verdicts;
      for (let i = 0; i < allSubjects2.length; i++) {
        if (--fuel < 0) fuel = run.poll();
        const b = allSubjects2[i];
        const at = b - knowsBackwardFirst >>> 0 < knowsBackwardSpan ? b - knowsBackwardFirst : knowsBackwardSlots.find(b);
        for (let i2 = knowsBackwardStart[at], end = knowsBackwardStart[at + 1]; i2 < end; i2++) {
          if (--fuel < 0) fuel = run.poll();
          const a = knowsBackwardTo[i2], aSlot = a - bornFirst >>> 0 < bornSpan ? a - bornFirst : bornSlots.find(a), aSlot2 = a - knowsFirst >>> 0 < knowsSpan ? a - knowsFirst : knowsSlots.find(a);
          const code = codes === undefined ? 0 : codes[aSlot];
          if (!(code !== 0 && known[code] !== 0 ? known[code] === 1 : verdicts2.note(code, isLess(bornColumn.value(a), "2000", false) === true, run))) continue;
          if (!(isComplete2 || hasKnows[aSlot2] === 1)) continue;
          Near.add(a, b);
        }
      }
    }
  }
  function deriveNear6(run) {
    let fuel = run.poll();
    const picked = join7 ??= measure6(run);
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
      for (let i = 0; i < allSubjects3.length; i++) {
        if (--fuel < 0) fuel = run.poll();
        const a = allSubjects3[i], aSlot = a - knowsFirst >>> 0 < knowsSpan ? a - knowsFirst : knowsSlots.find(a);
        const marked = marks.of(knowsForward, knowsBackwardSlots, a);
        for (let i2 = knowsForwardStart[aSlot], end = knowsForwardStart[aSlot + 1]; i2 < end; i2++) {
          if (--fuel < 0) fuel = run.poll();
          const b = knowsForwardTo[i2], bSlot = b - knowsFirst2 >>> 0 < knowsSpan2 ? b - knowsFirst2 : knowsSlots2.find(b);
          for (let i3 = knowsForward2Start[bSlot], end2 = knowsForward2Start[bSlot + 1]; i3 < end2; i3++) {
            if (--fuel < 0) fuel = run.poll();
            const c = knowsForward2To[i3];
            if (marked[c - knowsBackwardFirst >>> 0 < knowsBackwardSpan ? c - knowsBackwardFirst : knowsBackwardSlots.find(c)] === 0) continue;
            Near.add(a, c);
          }
        }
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
      for (let i = 0; i < allSubjects4.length; i++) {
        if (--fuel < 0) fuel = run.poll();
        const b = allSubjects4[i];
        const marked = marks2.of(knowsForward, knowsBackwardSlots, b);
        const at = b - knowsBackward2First >>> 0 < knowsBackward2Span ? b - knowsBackward2First : knowsBackward2Slots.find(b);
        for (let i2 = knowsBackward2Start[at], end = knowsBackward2Start[at + 1]; i2 < end; i2++) {
          if (--fuel < 0) fuel = run.poll();
          const a = knowsBackward2To[i2], aSlot = a - knowsFirst >>> 0 < knowsSpan ? a - knowsFirst : knowsSlots.find(a);
          for (let i3 = knowsForward2Start[aSlot], end2 = knowsForward2Start[aSlot + 1]; i3 < end2; i3++) {
            if (--fuel < 0) fuel = run.poll();
            const c = knowsForward2To[i3];
            if (marked[c - knowsBackwardFirst >>> 0 < knowsBackwardSpan ? c - knowsBackwardFirst : knowsBackwardSlots.find(c)] === 0) continue;
            Near.add(a, c);
          }
        }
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
      for (let i = 0; i < allSubjects3.length; i++) {
        if (--fuel < 0) fuel = run.poll();
        const a = allSubjects3[i], aSlot = a - knowsFirst >>> 0 < knowsSpan ? a - knowsFirst : knowsSlots.find(a);
        for (let i2 = knowsForwardStart[aSlot], end = knowsForwardStart[aSlot + 1]; i2 < end; i2++) {
          if (--fuel < 0) fuel = run.poll();
          const b = knowsForwardTo[i2];
          const marked = marks3.of(knowsForward2, knowsBackwardSlots, b);
          for (let i3 = knowsForwardStart[aSlot], end2 = knowsForwardStart[aSlot + 1]; i3 < end2; i3++) {
            if (--fuel < 0) fuel = run.poll();
            const c = knowsForwardTo[i3];
            if (marked[c - knowsBackwardFirst >>> 0 < knowsBackwardSpan ? c - knowsBackwardFirst : knowsBackwardSlots.find(c)] === 0) continue;
            Near.add(a, c);
          }
        }
      }
    }
  }
  function deriveNear7(run) {
    let fuel = run.poll();
    const picked = join8 ??= measure7(run);
    if (picked === 0) {
      const teamForward = teamLinks3.forward;
      const teamForwardStart = teamForward.start;
      const teamForwardTo = teamForward.to;
      const teamForwardSlots = teamForward.slots;
      const teamForwardFirst = teamForwardSlots.first;
      const teamForwardSpan = teamForwardSlots.span;
      const ageBackward = ageLinks2.backward;
      const ageBackwardStart = ageBackward.start;
      const ageBackwardTo = ageBackward.to;
      const ageBackwardSlots = ageBackward.slots;
      const ageBackwardFirst = ageBackwardSlots.first;
      const ageBackwardSpan = ageBackwardSlots.span;
      const codes = verdicts3.begin(run).codes;
      const known = verdicts3.verdicts;
      for (let i = 0; i < allSubjects5.length; i++) {
        if (--fuel < 0) fuel = run.poll();
        const a = allSubjects5[i], aSlot = a - bossFirst >>> 0 < bossSpan ? a - bossFirst : bossSlots.find(a);
        const b = bossIds2[aSlot], bSlot = b - teamFirst >>> 0 < teamSpan ? b - teamFirst : teamSlots.find(b);
        if (b === 0) continue;
        const t = teamIds2[bSlot];
        if (t === 0) continue;
        let matches = counts.get(t);
        if (matches < 0) {
          matches = 0;
          search: {
            const at = t - teamForwardFirst >>> 0 < teamForwardSpan ? t - teamForwardFirst : teamForwardSlots.find(t);
            for (let i2 = teamForwardStart[at], end = teamForwardStart[at + 1]; i2 < end; i2++) {
              if (--fuel < 0) fuel = run.poll();
              const years = teamForwardTo[i2];
              const at2 = years - ageBackwardFirst >>> 0 < ageBackwardSpan ? years - ageBackwardFirst : ageBackwardSlots.find(years);
              for (let i3 = ageBackwardStart[at2], end2 = ageBackwardStart[at2 + 1]; i3 < end2; i3++) {
                if (--fuel < 0) fuel = run.poll();
                const other = ageBackwardTo[i3], otherSlot = other - nameFirst >>> 0 < nameSpan ? other - nameFirst : nameSlots.find(other);
                const code = codes === undefined ? 0 : codes[otherSlot];
                if (!(code !== 0 && known[code] !== 0 ? known[code] === 1 : verdicts3.note(code, run.is(true, APattern.test(nameColumn.value(other), "8:9-8:21", run)), run))) {
                  if (run.suspect) run.drop(APattern.test(nameColumn.value(other, otherSlot), "8:9-8:21", run), "8:9-8:21");
                  continue;
                }
                matches += 1;
                break search;
              }
            }
          }
          counts.set(t, matches);
        }
        if (matches === 0) continue;
        Near.add(a, b);
      }
    } else if (picked === 1) {
      const teamForward = teamLinks3.forward;
      const teamForwardStart = teamForward.start;
      const teamForwardTo = teamForward.to;
      const teamForwardSlots = teamForward.slots;
      const teamForwardFirst = teamForwardSlots.first;
      const teamForwardSpan = teamForwardSlots.span;
      const ageBackward = ageLinks2.backward;
      const ageBackwardStart = ageBackward.start;
      const ageBackwardTo = ageBackward.to;
      const ageBackwardSlots = ageBackward.slots;
      const ageBackwardFirst = ageBackwardSlots.first;
      const ageBackwardSpan = ageBackwardSlots.span;
      const codes = verdicts4.begin(run).codes;
      const known = verdicts4.verdicts;
      const bossBackward = bossLinks2.backward;
      const bossBackwardStart = bossBackward.start;
      const bossBackwardTo = bossBackward.to;
      const bossBackwardSlots = bossBackward.slots;
      const bossBackwardFirst = bossBackwardSlots.first;
      const bossBackwardSpan = bossBackwardSlots.span;
      for (let i = 0; i < allSubjects6.length; i++) {
        if (--fuel < 0) fuel = run.poll();
        const b = allSubjects6[i], bSlot = b - teamFirst >>> 0 < teamSpan ? b - teamFirst : teamSlots.find(b);
        const t = teamIds2[bSlot];
        if (t === 0) continue;
        let matches = counts2.get(t);
        if (matches < 0) {
          matches = 0;
          search: {
            const at = t - teamForwardFirst >>> 0 < teamForwardSpan ? t - teamForwardFirst : teamForwardSlots.find(t);
            for (let i2 = teamForwardStart[at], end = teamForwardStart[at + 1]; i2 < end; i2++) {
              if (--fuel < 0) fuel = run.poll();
              const years = teamForwardTo[i2];
              const at2 = years - ageBackwardFirst >>> 0 < ageBackwardSpan ? years - ageBackwardFirst : ageBackwardSlots.find(years);
              for (let i3 = ageBackwardStart[at2], end2 = ageBackwardStart[at2 + 1]; i3 < end2; i3++) {
                if (--fuel < 0) fuel = run.poll();
                const other = ageBackwardTo[i3], otherSlot = other - nameFirst >>> 0 < nameSpan ? other - nameFirst : nameSlots.find(other);
                const code = codes === undefined ? 0 : codes[otherSlot];
                if (!(code !== 0 && known[code] !== 0 ? known[code] === 1 : verdicts4.note(code, run.is(true, APattern.test(nameColumn.value(other), "8:9-8:21", run)), run))) {
                  if (run.suspect) run.drop(APattern.test(nameColumn.value(other, otherSlot), "8:9-8:21", run), "8:9-8:21");
                  continue;
                }
                matches += 1;
                break search;
              }
            }
          }
          counts2.set(t, matches);
        }
        if (matches === 0) continue;
        const at3 = b - bossBackwardFirst >>> 0 < bossBackwardSpan ? b - bossBackwardFirst : bossBackwardSlots.find(b);
        for (let i4 = bossBackwardStart[at3], end3 = bossBackwardStart[at3 + 1]; i4 < end3; i4++) {
          if (--fuel < 0) fuel = run.poll();
          const a = bossBackwardTo[i4];
          Near.add(a, b);
        }
      }
    } else {
      const ageBackward = ageLinks2.backward;
      const ageBackwardStart = ageBackward.start;
      const ageBackwardTo = ageBackward.to;
      const ageBackwardSlots = ageBackward.slots;
      const ageBackwardFirst = ageBackwardSlots.first;
      const ageBackwardSpan = ageBackwardSlots.span;
      const codes = verdicts5.begin(run).codes;
      const known = verdicts5.verdicts;
      const teamBackward = teamLinks2.backward;
      const teamBackwardStart = teamBackward.start;
      const teamBackwardTo = teamBackward.to;
      const teamBackwardSlots = teamBackward.slots;
      const teamBackwardFirst = teamBackwardSlots.first;
      const teamBackwardSpan = teamBackwardSlots.span;
      const bossBackward = bossLinks2.backward;
      const bossBackwardStart = bossBackward.start;
      const bossBackwardTo = bossBackward.to;
      const bossBackwardSlots = bossBackward.slots;
      const bossBackwardFirst = bossBackwardSlots.first;
      const bossBackwardSpan = bossBackwardSlots.span;
      for (let i = 0; i < allSubjects7.length; i++) {
        if (--fuel < 0) fuel = run.poll();
        const edge = allSubjects7[i], edgeSlot = edge - teamFirst2 >>> 0 < teamSpan2 ? edge - teamFirst2 : teamSlots2.find(edge), edgeSlot2 = edge - ageFirst2 >>> 0 < ageSpan2 ? edge - ageFirst2 : ageSlots2.find(edge);
        const t = teamIds3[edgeSlot];
        if (t === 0) continue;
        const years = ageIds2[edgeSlot2];
        if (years === 0) continue;
        let matches = counts3.get(years);
        if (matches < 0) {
          matches = 0;
          search: {
            const at = years - ageBackwardFirst >>> 0 < ageBackwardSpan ? years - ageBackwardFirst : ageBackwardSlots.find(years);
            for (let i2 = ageBackwardStart[at], end = ageBackwardStart[at + 1]; i2 < end; i2++) {
              if (--fuel < 0) fuel = run.poll();
              const other = ageBackwardTo[i2], otherSlot = other - nameFirst >>> 0 < nameSpan ? other - nameFirst : nameSlots.find(other);
              const code = codes === undefined ? 0 : codes[otherSlot];
              if (!(code !== 0 && known[code] !== 0 ? known[code] === 1 : verdicts5.note(code, run.is(true, APattern.test(nameColumn.value(other), "8:9-8:21", run)), run))) {
                if (run.suspect) run.drop(APattern.test(nameColumn.value(other, otherSlot), "8:9-8:21", run), "8:9-8:21");
                continue;
              }
              matches += 1;
              break search;
            }
          }
          counts3.set(years, matches);
        }
        if (matches === 0) continue;
        const at2 = t - teamBackwardFirst >>> 0 < teamBackwardSpan ? t - teamBackwardFirst : teamBackwardSlots.find(t);
        for (let i3 = teamBackwardStart[at2], end2 = teamBackwardStart[at2 + 1]; i3 < end2; i3++) {
          if (--fuel < 0) fuel = run.poll();
          const b = teamBackwardTo[i3];
          const at3 = b - bossBackwardFirst >>> 0 < bossBackwardSpan ? b - bossBackwardFirst : bossBackwardSlots.find(b);
          for (let i4 = bossBackwardStart[at3], end3 = bossBackwardStart[at3 + 1]; i4 < end3; i4++) {
            if (--fuel < 0) fuel = run.poll();
            const a = bossBackwardTo[i4];
            Near.add(a, b);
          }
        }
      }
    }
  }
  function answer(run) {
    let fuel = run.poll();
    sorter.begin(Infinity, run);
    {
      for (let i = 0; i < Near.size; i++) {
        if (--fuel < 0) fuel = run.poll();
        const a = Near.log[2 * i];
        const b = Near.log[2 * i + 1];
        sorter.key(0, layer.value(a));
        sorter.key(1, layer.value(b));
        sorter.carry(0, a);
        sorter.carry(1, b);
        sorter.add();
      }
    }
    const rows = [];
    let nextCheck = run.rowsUntilCheck(2);
    {
      for (let i = 0, end = sorter.sort(0); i < end; i++) {
        if (--fuel < 0) fuel = run.poll();
        const a = sorter.carried(i, 0) | 0;
        const b = sorter.carried(i, 1) | 0;
        if (rows.push({
          a: layer.take(a),
          b: layer.take(b)
        }) > nextCheck) nextCheck = run.checkRows(rows);
      }
    }
    return rows;
  }
  return (params, run) => {
    scratch.begin(run);
    try {
      warnOfNonArrays(knowsColumn, "5:77-5:87", run);
      run.deriving = "Near";
      deriveNear(run);
      deriveNear2(run);
      deriveNear3(run);
      deriveNear4(run);
      deriveNear5(run);
      deriveNear6(run);
      deriveNear7(run);
      scratch.checkFacts();
      run.deriving = undefined;
      return answer(run);
    } finally {
      scratch.end();
    }
  };
});
