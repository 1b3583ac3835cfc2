import {Computed, Extremes, IdTable, Scratch, Sorter, TupleLog, asValue, calculate, defineQuery, distinctLinks, finite, isLess, keep, present, rowClassLists, toNumber, wholeLinks} from "eigenql/abi/2";
const Row = function (p, hops, mates) {
  this.p = p;
  this.hops = hops;
  this.mates = mates;
};
Row.prototype = Object.prototype;
const makeRow = (position, p, hops, mates) => position < 131072 ? new Row(p, hops, mates) : {
  p: p,
  hops: hops,
  mates: mates
};
export default defineQuery({
  fingerprint: "674aee7ada2c1d84",
  file: "hops.eql",
  parameters: [{
    name: "from",
    at: [1, 55, 1, 60]
  }],
  columns: ["p", "hops", "mates"],
  classes: {
    patterns: [{
      text: "Person",
      quoted: false,
      at: [[1, 36, 1, 42], [4, 41, 4, 47]]
    }]
  },
  outline: {
    columns: [{
      source: 0
    }, {}, {
      each: {
        source: 1
      }
    }],
    sources: [{
      subject: true,
      properties: ["knows"]
    }, {
      subject: true
    }],
    follows: ["team", "name", "knows"],
    relations: [{
      name: "Hops",
      columns: [0, 1],
      atom: 0
    }],
    rules: {
      body: [["relation", 0, "p", "n"], ["resource", "p", "any"], ["property", "p", "team", "team"]],
      columns: [["p"], ["n"], []],
      relations: [{
        rules: [[["p", ["value", 0]], ["resource", "p", "top-level", 0], ["property", "p", "name", ["parameter", 0]]], [["q", "0"], ["relation", 0, "p", "n"], ["resource", "p", "any"], ["property", "p", "knows", "q", "element"], ["equals", "0", ["apply", "+", ["n", ["value", 1]]]]]],
        component: 0,
        best: [1, "MIN", true]
      }]
    }
  },
  shaper: {
    row: row => {
      const shaped = {
        "urn:eigenius:core:is_a": ["urn:eigenius:query:gen:674aee7ada2c1d84:row_class"],
        "urn:eigenius:query:gen:674aee7ada2c1d84:row:p": row.p,
        "urn:eigenius:query:gen:674aee7ada2c1d84:row:hops": row.hops,
        "urn:eigenius:query:gen:674aee7ada2c1d84:row:mates": row.mates
      };
      return shaped["urn:eigenius:query:gen:674aee7ada2c1d84:row:p"] === undefined || shaped["urn:eigenius:query:gen:674aee7ada2c1d84:row:hops"] === undefined || shaped["urn:eigenius:query:gen:674aee7ada2c1d84:row:mates"] === undefined ? present(shaped) : shaped;
    },
    document: (rows, rowCount, classes, shapedRows) => [{
      "@id": "urn:eigenius:query:gen:674aee7ada2c1d84:row:p",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "p",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:674aee7ada2c1d84:row:hops",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "hops",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:674aee7ada2c1d84:row:mates",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "mates",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:674aee7ada2c1d84:row_class",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Class"],
      "urn:eigenius:core:short_name": "ResultRow",
      ...rowClassLists(classes, rows, ["p", "hops", "mates"], ["urn:eigenius:query:gen:674aee7ada2c1d84:row:p", "urn:eigenius:query:gen:674aee7ada2c1d84:row:hops", "urn:eigenius:query:gen:674aee7ada2c1d84:row:mates"])
    }, {
      "@id": "urn:eigenius:query:gen:674aee7ada2c1d84:result",
      "urn:eigenius:core:is_a": ["urn:eigenius:query:ResultSet"],
      "urn:eigenius:query:result_class": "urn:eigenius:query:gen:674aee7ada2c1d84:row_class",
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
  const sorter = scratch.keep(new Sorter([1], 3));
  const sorter2 = scratch.keep(new Sorter([1, -1, 1], 1));
  const answers = scratch.list();
  const asked = scratch.keep(new IdTable(scratch));
  const PersonTable = layer.table(false, 0);
  const nameColumn = layer.property(PersonTable, "name");
  const nameLinks = wholeLinks(nameColumn);
  const allTable = layer.table(true);
  const knowsColumn = layer.property(allTable, "knows");
  const knowsLinks = distinctLinks(knowsColumn);
  const knowsSlots = knowsColumn.slots;
  const knowsFirst = knowsSlots.first;
  const knowsSpan = knowsSlots.span;
  const teamColumn = layer.property(allTable, "team");
  const teamIds = teamColumn.ids;
  const teamSlots = teamColumn.slots;
  const teamFirst = teamSlots.first;
  const teamSpan = teamSlots.span;
  const teamColumn2 = layer.property(PersonTable, "team");
  const teamLinks = wholeLinks(teamColumn2);
  const ageColumn = layer.property(PersonTable, "age");
  const hasAge = ageColumn.has;
  const PersonSlots = ageColumn.slots;
  const PersonFirst = PersonSlots.first;
  const PersonSpan = PersonSlots.span;
  let fromId;
  const computed = scratch.keep(new Computed(layer));
  const knowsForward = knowsLinks.forward;
  const knowsForwardStart = knowsForward.start;
  const knowsForwardTo = knowsForward.to;
  const isComplete = teamColumn2.subjects === ageColumn.subjects;
  function deriveHops(run) {
    let fuel = run.poll();
    const index = nameLinks.into(fromId);
    const partners = index.to;
    const at = index.slots.of(fromId);
    for (let i = index.start[at], end = index.start[at + 1]; i < end; i++) {
      if (--fuel < 0) fuel = run.poll();
      const p = partners[i];
      const offered = 0;
      if (Number.isNaN(offered)) continue;
      best.offer(HopsKeys.add(p), offered);
    }
  }
  function improveHops(run) {
    let fuel = run.poll();
    for (let key = best.next(); key >= 0; key = best.next()) {
      if (--fuel < 0) fuel = run.poll();
      {
        const p = HopsKeys.log[key], pSlot = p - knowsFirst >>> 0 < knowsSpan ? p - knowsFirst : knowsSlots.find(p);
        const n = best.value(key);
        for (let i = knowsForwardStart[pSlot], end = knowsForwardStart[pSlot + 1]; i < end; i++) {
          if (--fuel < 0) fuel = run.poll();
          const q = knowsForwardTo[i];
          const offered = finite(toNumber(n) + 1);
          if (Number.isNaN(offered)) {
            run.orAbsent(asValue(toNumber(n) + 1) ?? calculate(n, "+", 1, "2:21-2:27"), "2:21-2:27");
            continue;
          }
          best.offer(HopsKeys.add(q), offered);
        }
      }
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
        sorter2.key(0, isLess(0, ageColumn.value(q, qSlot), false));
        if (sorter2.isExcluded) continue;
        const value = computed.value(q);
        sorter2.keyById(1, q, computed);
        sorter2.keyById(2, q, computed);
        sorter2.carry(0, value);
        sorter2.add();
      }
    }
    return sorter2.list(0, 2);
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
      for (let i = 0; i < Hops.size; i++) {
        if (--fuel < 0) fuel = run.poll();
        const p = Hops.log[2 * i], pSlot = p - teamFirst >>> 0 < teamSpan ? p - teamFirst : teamSlots.find(p);
        const n = Hops.log[2 * i + 1];
        const team = teamIds[pSlot];
        if (team === 0) continue;
        sorter.key(0, computed.value(p));
        sorter.carry(0, p);
        sorter.carry(1, n);
        sorter.carry(2, team);
        sorter.add();
      }
    }
    const rows = [];
    let nextCheck = run.rowsUntilCheck(3);
    {
      const iris = layer.iris;
      for (let i = 0, end = sorter.sort(0); i < end; i++) {
        if (--fuel < 0) fuel = run.poll();
        const p = sorter.carried(i, 0) | 0;
        const n = sorter.carried(i, 1) | 0;
        const team = sorter.carried(i, 2) | 0;
        if (rows.push(makeRow(rows.length, iris[p] ?? computed.take(p), iris[n] ?? computed.take(n), keep(subquery(team, run)))) > nextCheck) nextCheck = run.checkRows(rows);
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
      best.store(HopsKeys, Hops, computed, run);
      scratch.checkFacts();
      run.deriving = undefined;
      return answer(run);
    } finally {
      scratch.end();
    }
  };
});
