import {Computed, Extremes, Fault, GroupState, IdTable, Lookup, PairSet, Scratch, Sorter, TupleLog, asValue, calculate, cheapestJoin, checked, defineQuery, distinctLinks, finite, present, refuseAddend, rowClassLists, shortest, toNumber, wholeLinks} from "eigenql/abi/2";
export default defineQuery({
  fingerprint: "01ad1b2f4a55973a",
  file: "aggregates.eql",
  parameters: [{
    name: "from",
    at: [1, 13, 1, 18]
  }],
  columns: ["name", "d", "sum", "kinds"],
  classes: {
    patterns: [{
      text: "Person",
      quoted: false,
      at: [[3, 65, 3, 71]]
    }]
  },
  outline: {
    columns: [{
      source: 0
    }, {}, {
      source: 1
    }, {}],
    sources: [{
      properties: ["name"]
    }, {
      properties: ["age"],
      computed: true,
      sum: true
    }],
    follows: ["team", "knows", "age"],
    relations: [{
      name: "Total",
      columns: [2, 3],
      atom: 3
    }],
    rules: {
      body: [["relation", 0, "p", "d"], ["resource", "p", "any"], ["property", "p", "team", "team"], ["relation", 1, "team", "sum", "kinds"]],
      columns: [["4", ["property", "p", "name", "4"]], ["d"], ["sum"], ["kinds"]],
      relations: [{
        rules: [[[["parameter", 0], ["value", 0]]], [["b", "0"], ["relation", 0, "a", "d"], ["resource", "a", "any"], ["property", "a", "knows", "b", "element"], ["equals", "0", ["apply", "+", ["d", ["value", 1]]]]]],
        component: 0,
        best: [1, "MIN", true]
      }, {
        rules: [[["1", "2", "3"], ["unknown", "1", "2", "3"]]],
        component: 1
      }]
    }
  },
  shaper: {
    row: row => {
      const shaped = {
        "urn:eigenius:core:is_a": ["urn:eigenius:query:gen:01ad1b2f4a55973a:row_class"],
        "urn:eigenius:query:gen:01ad1b2f4a55973a:row:name": row.name,
        "urn:eigenius:query:gen:01ad1b2f4a55973a:row:d": row.d,
        "urn:eigenius:query:gen:01ad1b2f4a55973a:row:sum": row.sum,
        "urn:eigenius:query:gen:01ad1b2f4a55973a:row:kinds": row.kinds
      };
      return shaped["urn:eigenius:query:gen:01ad1b2f4a55973a:row:name"] === undefined || shaped["urn:eigenius:query:gen:01ad1b2f4a55973a:row:d"] === undefined || shaped["urn:eigenius:query:gen:01ad1b2f4a55973a:row:sum"] === undefined || shaped["urn:eigenius:query:gen:01ad1b2f4a55973a:row:kinds"] === undefined ? present(shaped) : shaped;
    },
    document: (rows, rowCount, classes, shapedRows) => [{
      "@id": "urn:eigenius:query:gen:01ad1b2f4a55973a:row:name",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "name",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:01ad1b2f4a55973a:row:d",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "d",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:01ad1b2f4a55973a:row:sum",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "sum",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:01ad1b2f4a55973a:row:kinds",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "kinds",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:01ad1b2f4a55973a:row_class",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Class"],
      "urn:eigenius:core:short_name": "ResultRow",
      ...rowClassLists(classes, rows, ["name", "d", "sum", "kinds"], ["urn:eigenius:query:gen:01ad1b2f4a55973a:row:name", "urn:eigenius:query:gen:01ad1b2f4a55973a:row:d", "urn:eigenius:query:gen:01ad1b2f4a55973a:row:sum", "urn:eigenius:query:gen:01ad1b2f4a55973a:row:kinds"])
    }, {
      "@id": "urn:eigenius:query:gen:01ad1b2f4a55973a:result",
      "urn:eigenius:core:is_a": ["urn:eigenius:query:ResultSet"],
      "urn:eigenius:query:result_class": "urn:eigenius:query:gen:01ad1b2f4a55973a:row_class",
      "urn:eigenius:query:row_count": rowCount,
      "urn:eigenius:query:rows": shapedRows
    }]
  }
}, layer => {
  let $from;
  const scratch = new Scratch();
  const best = scratch.keep(new Extremes(scratch, 1));
  const HopsKeys = scratch.keep(new IdTable(scratch));
  const Hops = scratch.relation(new TupleLog(scratch, 2));
  const Total = scratch.relation(new TupleLog(scratch, 3));
  const groups = scratch.keep(new IdTable(scratch));
  const groupState = scratch.keep(new GroupState(3));
  const counted = scratch.keep(new PairSet(scratch));
  const sorter = scratch.keep(new Sorter([1], 4));
  const TotalBy0 = scratch.keep(new Lookup(scratch, Total, [0]));
  const HopsBy0 = scratch.keep(new Lookup(scratch, Hops, [0]));
  const allTable = layer.table(true);
  const knowsColumn = layer.property(allTable, "knows");
  const knowsLinks = distinctLinks(knowsColumn);
  const knowsSlots = knowsColumn.slots;
  const knowsFirst = knowsSlots.first;
  const knowsSpan = knowsSlots.span;
  const PersonTable = layer.table(false, 0);
  const teamColumn = layer.property(PersonTable, "team");
  const ageColumn = layer.property(PersonTable, "age");
  const allPersonSubjects = shortest([teamColumn.subjects, ageColumn.subjects]);
  const hasAge = ageColumn.has;
  const PersonSlots = ageColumn.slots;
  const PersonFirst = PersonSlots.first;
  const PersonSpan = PersonSlots.span;
  const teamIds = teamColumn.ids;
  const ageNumbers = ageColumn.numbers;
  const ageIds = ageColumn.ids;
  const teamColumn2 = layer.property(allTable, "team");
  const teamIds2 = teamColumn2.ids;
  const teamSlots = teamColumn2.slots;
  const teamFirst = teamSlots.first;
  const teamSpan = teamSlots.span;
  const nameColumn = layer.property(allTable, "name");
  const teamLinks = wholeLinks(teamColumn2);
  let fromId;
  const computed = scratch.keep(new Computed(layer));
  const isComplete = allPersonSubjects === ageColumn.subjects;
  let pickJoin;
  function measure(run) {
    return () => cheapestJoin([[[8 * Total.size, 1, 0], [0, Hops.size, 1], [1, 1, 0], [6, TotalBy0.fanout(), 2]], [[8 * Hops.size, 1, 0], [0, Total.size, 1], [2, teamLinks.backward.fanout(), 6], [6, HopsBy0.fanout(), 2]]]);
  }
  function deriveHops(run) {
    let fuel = run.poll();
    search: {
      const offered = 0;
      if (Number.isNaN(offered)) break search;
      best.offer(HopsKeys.add(fromId), offered);
    }
  }
  function improveHops(run) {
    let fuel = run.poll();
    for (let key = best.next(); key >= 0; key = best.next()) {
      if (--fuel < 0) fuel = run.poll();
      {
        const knowsForward = knowsLinks.forward;
        const knowsForwardStart = knowsForward.start;
        const knowsForwardTo = knowsForward.to;
        const a = HopsKeys.log[key], aSlot = a - knowsFirst >>> 0 < knowsSpan ? a - knowsFirst : knowsSlots.find(a);
        const d = best.value(key);
        for (let i = knowsForwardStart[aSlot], end = knowsForwardStart[aSlot + 1]; i < end; i++) {
          if (--fuel < 0) fuel = run.poll();
          const b = knowsForwardTo[i];
          const offered = finite(toNumber(d) + 1);
          if (Number.isNaN(offered)) {
            run.orAbsent(asValue(toNumber(d) + 1) ?? calculate(d, "+", 1, "2:21-2:27"), "2:21-2:27");
            continue;
          }
          best.offer(HopsKeys.add(b), offered);
        }
      }
    }
  }
  function storeHops(run) {
    let fuel = run.poll();
    for (let i = 0, end = HopsKeys.size; i < end; i++) {
      if (--fuel < 0) fuel = run.poll();
      Hops.add(HopsKeys.log[i], computed.idOf(best.value(i)));
    }
  }
  function deriveTotal(run) {
    let fuel = run.poll();
    let state = groupState.numbers;
    const faultOf = [];
    {
      for (let i = 0; i < allPersonSubjects.length; i++) {
        if (--fuel < 0) fuel = run.poll();
        const p = allPersonSubjects[i], pSlot = p - PersonFirst >>> 0 < PersonSpan ? p - PersonFirst : PersonSlots.find(p);
        if (!(isComplete || hasAge[pSlot] === 1)) continue;
        const team = teamIds[pSlot];
        if (team === 0) continue;
        const group = groups.add(team);
        if (group === groupState.size) {
          state = groupState.open(run);
          state[3 * group + 2] = team;
        }
        const addend = finite(ageNumbers[pSlot] * 2);
        if (Number.isNaN(addend)) {
          faultOf[group] ??= refuseAddend(run.orAbsent(asValue(ageNumbers[pSlot] * 2) ?? calculate(ageColumn.value(p, pSlot), "*", 2, "3:25-3:31"), "3:25-3:31"), "3:21-3:32");
        } else {
          state[3 * group + 0] += addend;
        }
        if (counted.add(group, ageIds[pSlot])) state[3 * group + 1]++;
      }
    }
    {
      for (let i = 0, end = groupState.size; i < end; i++) {
        if (--fuel < 0) fuel = run.poll();
        const sum = faultOf[i] ?? checked(state[3 * i + 0], "3:21-3:32");
        if (sum instanceof Fault) {
          run.drop(sum, "3:21-3:32");
          continue;
        }
        const count = state[3 * i + 1];
        if (count instanceof Fault) {
          run.drop(count, "3:34-3:52");
          continue;
        }
        Total.add(state[3 * i + 2] | 0, computed.idOf(sum), computed.idOf(count));
      }
    }
  }
  function answer(run) {
    let fuel = run.poll();
    sorter.begin(Infinity, run);
    const picked = (pickJoin ??= measure(run))();
    {
      if (picked === 0) {
        TotalBy0.cover(Total.size);
        for (let i = 0; i < Hops.size; i++) {
          if (--fuel < 0) fuel = run.poll();
          const p = Hops.log[2 * i], pSlot = p - teamFirst >>> 0 < teamSpan ? p - teamFirst : teamSlots.find(p);
          const d = Hops.log[2 * i + 1];
          const team = teamIds2[pSlot];
          if (team === 0) continue;
          const at = TotalBy0.findId(team);
          for (let i2 = TotalBy0.runs[at], end = TotalBy0.runs[at + 1]; i2 < end; i2 += 2) {
            if (--fuel < 0) fuel = run.poll();
            const sum = TotalBy0.cells[i2];
            const kinds = TotalBy0.cells[i2 + 1];
            sorter.key(0, nameColumn.value(p));
            sorter.carry(0, p);
            sorter.carry(1, d);
            sorter.carry(2, sum);
            sorter.carry(3, kinds);
            sorter.add();
          }
        }
      } else {
        const teamBackward = teamLinks.backward;
        const teamBackwardStart = teamBackward.start;
        const teamBackwardTo = teamBackward.to;
        const teamBackwardSlots = teamBackward.slots;
        const teamBackwardFirst = teamBackwardSlots.first;
        const teamBackwardSpan = teamBackwardSlots.span;
        HopsBy0.cover(Hops.size);
        for (let i = 0; i < Total.size; i++) {
          if (--fuel < 0) fuel = run.poll();
          const team = Total.log[3 * i];
          const sum = Total.log[3 * i + 1];
          const kinds = Total.log[3 * i + 2];
          const at = team - teamBackwardFirst >>> 0 < teamBackwardSpan ? team - teamBackwardFirst : teamBackwardSlots.find(team);
          for (let i2 = teamBackwardStart[at], end = teamBackwardStart[at + 1]; i2 < end; i2++) {
            if (--fuel < 0) fuel = run.poll();
            const p = teamBackwardTo[i2];
            const at2 = HopsBy0.findId(p);
            for (let i3 = HopsBy0.runs[at2], end2 = HopsBy0.runs[at2 + 1]; i3 < end2; i3++) {
              if (--fuel < 0) fuel = run.poll();
              const d = HopsBy0.cells[i3];
              sorter.key(0, nameColumn.value(p));
              sorter.carry(0, p);
              sorter.carry(1, d);
              sorter.carry(2, sum);
              sorter.carry(3, kinds);
              sorter.add();
            }
          }
        }
      }
    }
    const rows = [];
    let nextCheck = run.rowsUntilCheck(4);
    {
      for (let i = 0, end = sorter.sort(0); i < end; i++) {
        if (--fuel < 0) fuel = run.poll();
        const p = sorter.carried(i, 0) | 0;
        const d = sorter.carried(i, 1) | 0;
        const sum = sorter.carried(i, 2) | 0;
        const kinds = sorter.carried(i, 3) | 0;
        const row = {
          name: nameColumn.take(p),
          d: computed.take(d),
          sum: computed.take(sum),
          kinds: computed.take(kinds)
        };
        if (rows.push(row.name === undefined ? present(row) : row) > nextCheck) nextCheck = run.checkRows(rows);
      }
    }
    return rows;
  }
  return (params, run) => {
    $from = params[0];
    fromId = computed.idOf($from);
    scratch.begin(run);
    try {
      run.deriving = "Hops";
      deriveHops(run);
      improveHops(run);
      best.finish();
      storeHops(run);
      run.deriving = "Total";
      deriveTotal(run);
      scratch.checkFacts();
      run.deriving = undefined;
      return answer(run);
    } finally {
      scratch.end();
    }
  };
});
