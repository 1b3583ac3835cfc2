import {IdTable, Lookup, PairSet, Scratch, Sorter, TupleTable, cheapest, defineQuery, present, rowClassLists} from "eigenql/abi/1";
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
      source: 0
    }, {
      source: 1
    }],
    sources: [{
      subject: true,
      properties: ["knows", "boss"]
    }, {
      properties: ["team"]
    }],
    follows: ["team", "knows", "boss"],
    relations: [{
      name: "Wide",
      columns: [0, 1, 2, 3]
    }, {
      name: "Reaches",
      columns: [0, 2]
    }]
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
  const scratch = new Scratch(layer);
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
  const WideBy02 = scratch.keep(new Lookup(scratch, Wide, [0, 2]));
  const WideBy0 = scratch.keep(new Lookup(scratch, Wide, [0]));
  const all = layer.topLevel();
  const knowsColumn = all.property("knows");
  const allSubjects = knowsColumn.subjects;
  const knowsLinks = knowsColumn.elements.distinct;
  const all2 = layer.nodes();
  const bossColumn = all2.property("boss");
  const bossIds = bossColumn.ids;
  const nodeCount = layer.nodeCount;
  const teamColumn = all2.property("team");
  const teamIds = teamColumn.ids;
  const bossColumn2 = all.property("boss");
  const bossIds2 = bossColumn2.ids;
  const values = layer.values;
  let fromId;
  function deriveReaches(run) {
    let fuel = run.poll();
    const knowsForward = knowsLinks.forward;
    const knowsForwardStart = knowsForward.start;
    const knowsForwardTo = knowsForward.to;
    for (let i = 0; i < allSubjects.length; i++) {
      if (--fuel < 0) fuel = run.poll();
      const a = allSubjects[i];
      for (let i2 = knowsForwardStart[a], end = knowsForwardStart[a + 1]; i2 < end; i2++) {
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
      const m = Reaches.log[2 * i + 1];
      const c = bossIds[m < nodeCount ? m : 0];
      if (c === 0) continue;
      Via.add(a, m, c);
    }
    seen2 = Reaches.size;
  }
  function deriveWide(run) {
    let fuel = run.poll();
    for (let i = 0; i < Via.size; i++) {
      if (--fuel < 0) fuel = run.poll();
      const a = Via.log[3 * i];
      const m = Via.log[3 * i + 1];
      const c = Via.log[3 * i + 2];
      const t = teamIds[a < nodeCount ? a : 0];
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
      const b = bossIds2[fromId < nodeCount ? fromId : 0];
      if (b === 0) break search;
      Above.add(b);
    }
  }
  function extendAbove(run) {
    let fuel = run.poll();
    for (let i = seen4; i < Above.size; i++) {
      if (--fuel < 0) fuel = run.poll();
      const b = Above.log[i];
      const c = bossIds[b < nodeCount ? b : 0];
      if (c === 0) continue;
      Above.add(c);
    }
    seen4 = Above.size;
  }
  function answer(run) {
    let fuel = run.poll();
    const sorter = new Sorter([1, 1, 1, 1], Infinity, 4, run);
    const join2 = cheapest([Wide.size * (1 + (3 + 0.3 * (3 + 0.3 * (3 + 0.3 * 4)))), Reaches.size * (1 + (3 + 0.3 * (6 + WideBy02.fanout() * (2 + (3 + 0.3 * 4))))) + 8 * Wide.size, Above.size * (1 + (6 + WideBy0.fanout() * (2 + (3 + 0.3 * (3 + 0.3 * 4))))) + 8 * Wide.size]);
    if (join2 === 0) {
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
        const key = values[a];
        sorter.add(key, [values[m], values[c], values[t]], {
          a: layer.take(a),
          m: layer.take(m),
          c: layer.take(c),
          t: layer.take(t)
        });
      }
    } else if (join2 === 1) {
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
          const key = values[a];
          sorter.add(key, [values[m], values[c], values[t]], {
            a: layer.take(a),
            m: layer.take(m),
            c: layer.take(c),
            t: layer.take(t)
          });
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
          const key = values[a];
          sorter.add(key, [values[m], values[c], values[t]], {
            a: layer.take(a),
            m: layer.take(m),
            c: layer.take(c),
            t: layer.take(t)
          });
        }
      }
    }
    return sorter.rows(0);
  }
  return (params, run) => {
    $from = params[0];
    fromId = layer.idOf($from);
    scratch.begin(run);
    try {
      deriveReaches(run);
      seen0 = 0;
      seen1 = 0;
      seen2 = 0;
      while (seen0 < Reaches.size || seen1 < Via.size || seen2 < Reaches.size) {
        if (seen0 < Reaches.size) extendReaches(run);
        if (seen1 < Via.size) extendReaches2(run);
        if (seen2 < Reaches.size) extendVia(run);
      }
      deriveWide(run);
      seen3 = 0;
      while (seen3 < Wide.size) {
        extendWide(run);
      }
      deriveAbove(run);
      seen4 = 0;
      while (seen4 < Above.size) {
        extendAbove(run);
      }
      scratch.checkFacts();
      return answer(run);
    } finally {
      scratch.end();
    }
  };
});
