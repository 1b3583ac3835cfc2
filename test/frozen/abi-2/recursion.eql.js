import {IdTable, Lookup, PairSet, Scratch, Sorter, TupleTable, cheapestJoin, defineQuery, distinctLinks, present, rowClassLists} from "eigenql/abi/2";
export default defineQuery({
  fingerprint: "ecaa6e0aee1971da",
  file: "recursion.eql",
  parameters: [{
    name: "from",
    at: [6, 29, 6, 34]
  }],
  columns: ["a", "m", "c", "t"],
  classes: {},
  outline: {
    columns: [{
      source: 0
    }, {
      source: 0
    }, {
      source: 1
    }, {
      source: 2
    }],
    sources: [{
      subject: true,
      properties: ["boss", "knows"]
    }, {
      subject: true,
      properties: ["knows", "boss"]
    }, {
      properties: ["team"]
    }],
    follows: ["team", "knows", "boss"],
    relations: [{
      name: "Wide",
      columns: [0, 1, 2, 3],
      atom: 0
    }, {
      name: "Reaches",
      columns: [0, 2],
      atom: 1
    }],
    rules: {
      body: [["relation", 2, "a", "m", "c", "t"], ["relation", 0, "a", "c"], ["relation", 3, "a"], ["relation", 3, "m"], ["not", [["relation", 2, "a", "a", "a", "t"]]]],
      columns: [["a"], ["m"], ["c"], ["t"]],
      relations: [{
        rules: [[["a", "b"], ["resource", "a", "top-level"], ["property", "a", "knows", "b", "element"]], [["a", "c"], ["relation", 0, "a", "b"], ["relation", 1, "b", "m", "c"]]],
        component: 0
      }, {
        rules: [[["a", "m", "c"], ["relation", 0, "a", "m"], ["resource", "m", "any"], ["property", "m", "boss", "c"]]],
        component: 0
      }, {
        rules: [[["a", "m", "c", "t"], ["relation", 1, "a", "m", "c"], ["resource", "a", "any"], ["property", "a", "team", "t"]], [["a", "m", "c", "t"], ["relation", 2, "c", "m", "a", "t"], ["relation", 1, "a", "m", "x"], ["not", [["relation", 1, "x", "x", "a"]]]]],
        component: 1
      }, {
        rules: [[["b"], ["resource", ["parameter", 0], "top-level"], ["property", ["parameter", 0], "boss", "b"]], [["c"], ["relation", 3, "b"], ["resource", "b", "any"], ["property", "b", "boss", "c"]]],
        component: 2
      }]
    }
  },
  shaper: {
    row: row => {
      const shaped = {
        "urn:eigenius:core:is_a": ["urn:eigenius:query:gen:ecaa6e0aee1971da:row_class"],
        "urn:eigenius:query:gen:ecaa6e0aee1971da:row:a": row.a,
        "urn:eigenius:query:gen:ecaa6e0aee1971da:row:m": row.m,
        "urn:eigenius:query:gen:ecaa6e0aee1971da:row:c": row.c,
        "urn:eigenius:query:gen:ecaa6e0aee1971da:row:t": row.t
      };
      return shaped["urn:eigenius:query:gen:ecaa6e0aee1971da:row:a"] === undefined || shaped["urn:eigenius:query:gen:ecaa6e0aee1971da:row:m"] === undefined || shaped["urn:eigenius:query:gen:ecaa6e0aee1971da:row:c"] === undefined || shaped["urn:eigenius:query:gen:ecaa6e0aee1971da:row:t"] === undefined ? present(shaped) : shaped;
    },
    document: (rows, rowCount, classes, shapedRows) => [{
      "@id": "urn:eigenius:query:gen:ecaa6e0aee1971da:row:a",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "a",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:ecaa6e0aee1971da:row:m",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "m",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:ecaa6e0aee1971da:row:c",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "c",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:ecaa6e0aee1971da:row:t",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "t",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:ecaa6e0aee1971da:row_class",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Class"],
      "urn:eigenius:core:short_name": "ResultRow",
      ...rowClassLists(classes, rows, ["a", "m", "c", "t"], ["urn:eigenius:query:gen:ecaa6e0aee1971da:row:a", "urn:eigenius:query:gen:ecaa6e0aee1971da:row:m", "urn:eigenius:query:gen:ecaa6e0aee1971da:row:c", "urn:eigenius:query:gen:ecaa6e0aee1971da:row:t"])
    }, {
      "@id": "urn:eigenius:query:gen:ecaa6e0aee1971da:result",
      "urn:eigenius:core:is_a": ["urn:eigenius:query:ResultSet"],
      "urn:eigenius:query:result_class": "urn:eigenius:query:gen:ecaa6e0aee1971da:row_class",
      "urn:eigenius:query:row_count": rowCount,
      "urn:eigenius:query:rows": shapedRows
    }]
  }
}, layer => {
  let $from;
  const scratch = new Scratch();
  const Reaches = scratch.relation(new PairSet(scratch));
  const Via = scratch.relation(new TupleTable(scratch, 3));
  let seen0;
  let seen1;
  let seen2;
  const ViaBy0 = scratch.keep(new Lookup(scratch, Via, [0]));
  const ReachesBy1 = scratch.keep(new Lookup(scratch, Reaches, [1]));
  const Wide = scratch.relation(new TupleTable(scratch, 4));
  let seen3;
  const ViaBy01 = scratch.keep(new Lookup(scratch, Via, [0, 1]));
  const Above = scratch.relation(new IdTable(scratch));
  let seen4;
  const distinct = scratch.keep(new TupleTable(scratch, 4));
  const sorter = scratch.keep(new Sorter([1, 1, 1, 1], 4));
  const WideBy02 = scratch.keep(new Lookup(scratch, Wide, [0, 2]));
  const WideBy0 = scratch.keep(new Lookup(scratch, Wide, [0]));
  const allTable = layer.table(false);
  const knowsColumn = layer.property(allTable, "knows");
  const allSubjects = knowsColumn.subjects;
  const knowsLinks = distinctLinks(knowsColumn);
  const knowsSlots = knowsColumn.slots;
  const knowsFirst = knowsSlots.first;
  const knowsSpan = knowsSlots.span;
  const allTable2 = layer.table(true);
  const bossColumn = layer.property(allTable2, "boss");
  const bossIds = bossColumn.ids;
  const bossSlots = bossColumn.slots;
  const bossFirst = bossSlots.first;
  const bossSpan = bossSlots.span;
  const teamColumn = layer.property(allTable2, "team");
  const teamIds = teamColumn.ids;
  const teamSlots = teamColumn.slots;
  const teamFirst = teamSlots.first;
  const teamSpan = teamSlots.span;
  const bossColumn2 = layer.property(allTable, "boss");
  bossColumn2.numbered();
  let fromId;
  let pickJoin;
  function measure(run) {
    return () => cheapestJoin([[[0, Wide.size, 1], [3, 0.3, 0], [3, 0.3, 0], [3, 0.3, 0], {
      mode: "not",
      share: 1,
      steps: [[3, 0.3, 0]]
    }], [[8 * Wide.size, 1, 0], [0, Reaches.size, 1], [3, 0.3, 0], [6, WideBy02.fanout(), 2], [3, 0.3, 0], {
      mode: "not",
      share: 1,
      steps: [[3, 0.3, 0]]
    }], [[8 * Wide.size, 1, 0], [0, Above.size, 1], [6, WideBy0.fanout(), 2], [3, 0.3, 0], [3, 0.3, 0], {
      mode: "not",
      share: 1,
      steps: [[3, 0.3, 0]]
    }]]);
  }
  function deriveReaches(run) {
    let fuel = run.poll();
    const knowsForward = knowsLinks.forward;
    const knowsForwardStart = knowsForward.start;
    const knowsForwardTo = knowsForward.to;
    for (let i = 0; i < allSubjects.length; i++) {
      if (--fuel < 0) fuel = run.poll();
      const a = allSubjects[i], aSlot = a - knowsFirst >>> 0 < knowsSpan ? a - knowsFirst : knowsSlots.find(a);
      for (let i2 = knowsForwardStart[aSlot], end = knowsForwardStart[aSlot + 1]; i2 < end; i2++) {
        if (--fuel < 0) fuel = run.poll();
        const b = knowsForwardTo[i2];
        Reaches.add(a, b);
      }
    }
  }
  function extendReaches(run) {
    let fuel = run.poll();
    ViaBy0.cover(seen1);
    for (let i = seen0; i < Reaches.size; i++) {
      if (--fuel < 0) fuel = run.poll();
      const a = Reaches.log[2 * i];
      const b = Reaches.log[2 * i + 1];
      const at = ViaBy0.findId(b);
      for (let i2 = ViaBy0.runs[at], end = ViaBy0.runs[at + 1]; i2 < end; i2 += 2) {
        if (--fuel < 0) fuel = run.poll();
        const m = ViaBy0.cells[i2];
        const c = ViaBy0.cells[i2 + 1];
        Reaches.add(a, c);
      }
    }
    seen0 = Reaches.size;
  }
  function extendReaches2(run) {
    let fuel = run.poll();
    ReachesBy1.cover(seen0);
    for (let i = seen1; i < Via.size; i++) {
      if (--fuel < 0) fuel = run.poll();
      const b = Via.log[3 * i];
      const m = Via.log[3 * i + 1];
      const c = Via.log[3 * i + 2];
      const at = ReachesBy1.findId(b);
      for (let i2 = ReachesBy1.runs[at], end = ReachesBy1.runs[at + 1]; i2 < end; i2++) {
        if (--fuel < 0) fuel = run.poll();
        const a = ReachesBy1.cells[i2];
        Reaches.add(a, c);
      }
    }
    seen1 = Via.size;
  }
  function extendVia(run) {
    let fuel = run.poll();
    for (let i = seen2; i < Reaches.size; i++) {
      if (--fuel < 0) fuel = run.poll();
      const a = Reaches.log[2 * i];
      const m = Reaches.log[2 * i + 1], mSlot = m - bossFirst >>> 0 < bossSpan ? m - bossFirst : bossSlots.find(m);
      const c = bossIds[mSlot];
      if (c === 0) continue;
      Via.add(a, m, c);
    }
    seen2 = Reaches.size;
  }
  function deriveWide(run) {
    let fuel = run.poll();
    for (let i = 0; i < Via.size; i++) {
      if (--fuel < 0) fuel = run.poll();
      const a = Via.log[3 * i], aSlot = a - teamFirst >>> 0 < teamSpan ? a - teamFirst : teamSlots.find(a);
      const m = Via.log[3 * i + 1];
      const c = Via.log[3 * i + 2];
      const t = teamIds[aSlot];
      if (t === 0) continue;
      Wide.addWide([a, m, c, t]);
    }
  }
  function extendWide(run) {
    let fuel = run.poll();
    ViaBy01.cover(Via.size);
    next2: for (let i = seen3; i < Wide.size; i++) {
      if (--fuel < 0) fuel = run.poll();
      const c = Wide.log[4 * i];
      const m = Wide.log[4 * i + 1];
      const a = Wide.log[4 * i + 2];
      const t = Wide.log[4 * i + 3];
      found: {
        {
          const at = ViaBy01.find(a, m, 0);
          next: for (let i2 = ViaBy01.runs[at], end = ViaBy01.runs[at + 1]; i2 < end; i2++) {
            if (--fuel < 0) fuel = run.poll();
            const x = ViaBy01.cells[i2];
            search: {
              if (!Via.has(x, x, a)) break search;
              continue next;
            }
            break found;
          }
        }
        continue next2;
      }
      Wide.addWide([a, m, c, t]);
    }
    seen3 = Wide.size;
  }
  function deriveAbove(run) {
    let fuel = run.poll();
    search: {
      const b = bossColumn2.id(fromId);
      if (b === 0) break search;
      Above.add(b);
    }
  }
  function extendAbove(run) {
    let fuel = run.poll();
    for (let i = seen4; i < Above.size; i++) {
      if (--fuel < 0) fuel = run.poll();
      const b = Above.log[i], bSlot = b - bossFirst >>> 0 < bossSpan ? b - bossFirst : bossSlots.find(b);
      const c = bossIds[bSlot];
      if (c === 0) continue;
      Above.add(c);
    }
    seen4 = Above.size;
  }
  function answer(run) {
    let fuel = run.poll();
    sorter.begin(Infinity, run);
    const picked = (pickJoin ??= measure(run))();
    {
      if (picked === 0) {
        next: for (let i = 0; i < Wide.size; i++) {
          if (--fuel < 0) fuel = run.poll();
          const a = Wide.log[4 * i];
          const m = Wide.log[4 * i + 1];
          const c = Wide.log[4 * i + 2];
          const t = Wide.log[4 * i + 3];
          if (!Reaches.has(a, c)) continue;
          if (!Above.has(a)) continue;
          if (!Above.has(m)) continue;
          search: {
            if (!Wide.hasWide([a, a, a, t])) break search;
            continue next;
          }
          if (distinct.size !== distinct.addWide([a, m, c, t])) continue;
          run.hold(distinct.size);
          sorter.key(0, layer.value(a));
          sorter.key(1, layer.value(m));
          sorter.key(2, layer.value(c));
          sorter.key(3, layer.value(t));
          sorter.carry(0, a);
          sorter.carry(1, m);
          sorter.carry(2, c);
          sorter.carry(3, t);
          sorter.add();
        }
      } else if (picked === 1) {
        WideBy02.cover(Wide.size);
        for (let i = 0; i < Reaches.size; i++) {
          if (--fuel < 0) fuel = run.poll();
          const a = Reaches.log[2 * i];
          const c = Reaches.log[2 * i + 1];
          if (!Above.has(a)) continue;
          const at = WideBy02.find(a, c, 0);
          next: for (let i2 = WideBy02.runs[at], end = WideBy02.runs[at + 1]; i2 < end; i2 += 2) {
            if (--fuel < 0) fuel = run.poll();
            const m = WideBy02.cells[i2];
            const t = WideBy02.cells[i2 + 1];
            if (!Above.has(m)) continue;
            search: {
              if (!Wide.hasWide([a, a, a, t])) break search;
              continue next;
            }
            if (distinct.size !== distinct.addWide([a, m, c, t])) continue;
            run.hold(distinct.size);
            sorter.key(0, layer.value(a));
            sorter.key(1, layer.value(m));
            sorter.key(2, layer.value(c));
            sorter.key(3, layer.value(t));
            sorter.carry(0, a);
            sorter.carry(1, m);
            sorter.carry(2, c);
            sorter.carry(3, t);
            sorter.add();
          }
        }
      } else {
        WideBy0.cover(Wide.size);
        for (let i = 0; i < Above.size; i++) {
          if (--fuel < 0) fuel = run.poll();
          const a = Above.log[i];
          const at = WideBy0.findId(a);
          next: for (let i2 = WideBy0.runs[at], end = WideBy0.runs[at + 1]; i2 < end; i2 += 3) {
            if (--fuel < 0) fuel = run.poll();
            const m = WideBy0.cells[i2];
            const c = WideBy0.cells[i2 + 1];
            const t = WideBy0.cells[i2 + 2];
            if (!Reaches.has(a, c)) continue;
            if (!Above.has(m)) continue;
            search: {
              if (!Wide.hasWide([a, a, a, t])) break search;
              continue next;
            }
            if (distinct.size !== distinct.addWide([a, m, c, t])) continue;
            run.hold(distinct.size);
            sorter.key(0, layer.value(a));
            sorter.key(1, layer.value(m));
            sorter.key(2, layer.value(c));
            sorter.key(3, layer.value(t));
            sorter.carry(0, a);
            sorter.carry(1, m);
            sorter.carry(2, c);
            sorter.carry(3, t);
            sorter.add();
          }
        }
      }
    }
    const rows = [];
    let nextCheck = run.rowsUntilCheck(4);
    {
      for (let i = 0, end = sorter.sort(0); i < end; i++) {
        if (--fuel < 0) fuel = run.poll();
        const a = sorter.carried(i, 0) | 0;
        const m = sorter.carried(i, 1) | 0;
        const c = sorter.carried(i, 2) | 0;
        const t = sorter.carried(i, 3) | 0;
        if (rows.push({
          a: layer.take(a),
          m: layer.take(m),
          c: layer.take(c),
          t: layer.take(t)
        }) > nextCheck) nextCheck = run.checkRows(rows);
      }
    }
    return rows;
  }
  return (params, run) => {
    $from = params[0];
    fromId = layer.idOf($from);
    scratch.begin(run);
    try {
      run.deriving = "Reaches`, `Via";
      deriveReaches(run);
      seen0 = 0;
      seen1 = 0;
      seen2 = 0;
      while (seen0 < Reaches.size || seen1 < Via.size || seen2 < Reaches.size) {
        if (seen0 < Reaches.size) extendReaches(run);
        if (seen1 < Via.size) extendReaches2(run);
        if (seen2 < Reaches.size) extendVia(run);
      }
      run.deriving = "Wide";
      deriveWide(run);
      seen3 = 0;
      while (seen3 < Wide.size) {
        extendWide(run);
      }
      run.deriving = "Above";
      deriveAbove(run);
      seen4 = 0;
      while (seen4 < Above.size) {
        extendAbove(run);
      }
      scratch.checkFacts();
      run.deriving = undefined;
      return answer(run);
    } finally {
      scratch.end();
    }
  };
});
