import {Marks, Sorter, cheapest, defineQuery, present, rowClassLists} from "eigenql/abi/1";
export default defineQuery({
  fingerprint: "27f36f5215dac76f",
  file: "cycles.eql",
  parameters: [],
  columns: ["a", "b", "c"],
  classes: {},
  outline: {
    columns: [{
      source: 0
    }, {
      source: 1
    }, {
      source: 2
    }],
    sources: [{
      subject: true
    }, {
      subject: true,
      properties: ["knows"]
    }, {
      subject: true,
      properties: ["knows"]
    }],
    follows: ["knows"],
    edges: [{
      from: 0,
      to: 1,
      property: "knows"
    }, {
      from: 1,
      to: 2,
      property: "knows"
    }, {
      from: 0,
      to: 2,
      property: "knows"
    }]
  },
  shaper: {
    row: row => {
      const shaped = {
        "urn:eigenius:core:is_a": ["urn:eigenius:query:gen:27f36f5215dac76f:row_class"],
        "urn:eigenius:query:gen:27f36f5215dac76f:row:a": row.a,
        "urn:eigenius:query:gen:27f36f5215dac76f:row:b": row.b,
        "urn:eigenius:query:gen:27f36f5215dac76f:row:c": row.c
      };
      return shaped["urn:eigenius:query:gen:27f36f5215dac76f:row:a"] === undefined || shaped["urn:eigenius:query:gen:27f36f5215dac76f:row:b"] === undefined || shaped["urn:eigenius:query:gen:27f36f5215dac76f:row:c"] === undefined ? present(shaped) : shaped;
    },
    document: (rows, rowCount, classes, shapedRows) => [{
      "@id": "urn:eigenius:query:gen:27f36f5215dac76f:row:a",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "a",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:27f36f5215dac76f:row:b",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "b",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:27f36f5215dac76f:row:c",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "c",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:27f36f5215dac76f:row_class",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Class"],
      "urn:eigenius:core:short_name": "ResultRow",
      ...rowClassLists(classes, rows, ["a", "b", "c"], ["urn:eigenius:query:gen:27f36f5215dac76f:row:a", "urn:eigenius:query:gen:27f36f5215dac76f:row:b", "urn:eigenius:query:gen:27f36f5215dac76f:row:c"])
    }, {
      "@id": "urn:eigenius:query:gen:27f36f5215dac76f:result",
      "urn:eigenius:core:is_a": ["urn:eigenius:query:ResultSet"],
      "urn:eigenius:query:result_class": "urn:eigenius:query:gen:27f36f5215dac76f:row_class",
      "urn:eigenius:query:row_count": rowCount,
      "urn:eigenius:query:rows": shapedRows
    }]
  }
}, layer => {
  const all = layer.nodes();
  const knowsColumn = all.property("knows");
  const knowsLinks = knowsColumn.elements;
  const values = layer.values;
  const all2 = layer.topLevel();
  const knowsColumn2 = all2.property("knows");
  const knowsLinks2 = knowsColumn2.elements;
  const allSubjects = knowsColumn2.subjects;
  const allSubjects2 = knowsColumn.subjects;
  const diId = layer.idOf("urn:f:di");
  const marks = new Marks(values.length);
  const marks2 = new Marks(values.length);
  const marks3 = new Marks(values.length);
  const fanout = knowsLinks2.forward.fanout(knowsLinks2.subjects);
  const fanout2 = knowsLinks2.backward.fanout(knowsLinks.subjects);
  const frequency = knowsLinks.backward.degree(diId);
  const fanout3 = knowsLinks.forward.fanout(knowsLinks2.targets);
  const fanout4 = knowsLinks2.forward.fanout(allSubjects);
  const fanout5 = knowsLinks2.backward.fanout(knowsLinks.targets);
  const frequency2 = knowsLinks.backward.degree(diId) / (knowsLinks.backward.size || 1);
  const fanout6 = knowsLinks.forward.fanout(allSubjects2);
  const join2 = cheapest([2 + frequency * (6 + (2 + fanout2 * (6 + (2 + fanout * (1 + 1))))), allSubjects.length * (1 + (2 + fanout4 * (1 + (2 + fanout3 * (1 + (1 + 0.02 * 12)))))), allSubjects2.length * (1 + (2 + fanout6 * (1 + (12 + frequency2 * (2 + fanout5 * (6 + 1))))))]);
  function answer(run) {
    let fuel = run.poll();
    const sorter = new Sorter([1, 1, 1], Infinity, 3, run);
    if (join2 === 0) {
      const knowsBackward = knowsLinks.backward;
      const knowsBackwardLimit = knowsBackward.limit;
      const knowsBackwardStart = knowsBackward.start;
      const knowsBackwardTo = knowsBackward.to;
      const knowsBackward2 = knowsLinks2.backward;
      const knowsBackward2Start = knowsBackward2.start;
      const knowsBackward2To = knowsBackward2.to;
      const knowsForward = knowsLinks2.forward;
      const knowsForwardStart = knowsForward.start;
      const knowsForwardTo = knowsForward.to;
      search: {
        if (diId >= knowsBackwardLimit) break search;
        for (let i = knowsBackwardStart[diId], end = knowsBackwardStart[diId + 1]; i < end; i++) {
          if (--fuel < 0) fuel = run.poll();
          const c = knowsBackwardTo[i];
          const marked = marks.of(knowsBackward, c);
          for (let i2 = knowsBackward2Start[c], end2 = knowsBackward2Start[c + 1]; i2 < end2; i2++) {
            if (--fuel < 0) fuel = run.poll();
            const a = knowsBackward2To[i2];
            for (let i3 = knowsForwardStart[a], end3 = knowsForwardStart[a + 1]; i3 < end3; i3++) {
              if (--fuel < 0) fuel = run.poll();
              const b = knowsForwardTo[i3];
              for (let i4 = 0, end4 = marked[b]; i4 < end4; i4++) {
                if (--fuel < 0) fuel = run.poll();
                const key = values[a];
                sorter.add(key, [values[b], values[c]], {
                  a: layer.take(a),
                  b: layer.take(b),
                  c: layer.take(c)
                });
              }
            }
          }
        }
      }
    } else if (join2 === 1) {
      const knowsForward = knowsLinks2.forward;
      const knowsForwardStart = knowsForward.start;
      const knowsForwardTo = knowsForward.to;
      const knowsForward2 = knowsLinks.forward;
      const knowsForward2Limit = knowsForward2.limit;
      const knowsForward2Start = knowsForward2.start;
      const knowsForward2To = knowsForward2.to;
      const knowsBackward = knowsLinks.backward;
      for (let i = 0; i < allSubjects.length; i++) {
        if (--fuel < 0) fuel = run.poll();
        const a = allSubjects[i];
        const marked = marks2.of(knowsForward, a);
        for (let i2 = knowsForwardStart[a], end = knowsForwardStart[a + 1]; i2 < end; i2++) {
          if (--fuel < 0) fuel = run.poll();
          const b = knowsForwardTo[i2];
          if (b >= knowsForward2Limit) continue;
          for (let i3 = knowsForward2Start[b], end2 = knowsForward2Start[b + 1]; i3 < end2; i3++) {
            if (--fuel < 0) fuel = run.poll();
            const c = knowsForward2To[i3];
            for (let i4 = 0, end3 = marked[c]; i4 < end3; i4++) {
              if (--fuel < 0) fuel = run.poll();
              for (let i5 = 0, end4 = knowsBackward.count(diId, c); i5 < end4; i5++) {
                if (--fuel < 0) fuel = run.poll();
                const key = values[a];
                sorter.add(key, [values[b], values[c]], {
                  a: layer.take(a),
                  b: layer.take(b),
                  c: layer.take(c)
                });
              }
            }
          }
        }
      }
    } else {
      const knowsBackward = knowsLinks2.backward;
      const knowsForward = knowsLinks.forward;
      const knowsForwardStart = knowsForward.start;
      const knowsForwardTo = knowsForward.to;
      const knowsBackward2 = knowsLinks.backward;
      const knowsBackwardLimit = knowsBackward.limit;
      const knowsBackwardStart = knowsBackward.start;
      const knowsBackwardTo = knowsBackward.to;
      for (let i = 0; i < allSubjects2.length; i++) {
        if (--fuel < 0) fuel = run.poll();
        const b = allSubjects2[i];
        const marked = marks3.of(knowsBackward, b);
        for (let i2 = knowsForwardStart[b], end = knowsForwardStart[b + 1]; i2 < end; i2++) {
          if (--fuel < 0) fuel = run.poll();
          const c = knowsForwardTo[i2];
          for (let i3 = 0, end2 = knowsBackward2.count(diId, c); i3 < end2; i3++) {
            if (--fuel < 0) fuel = run.poll();
            if (c >= knowsBackwardLimit) continue;
            for (let i4 = knowsBackwardStart[c], end3 = knowsBackwardStart[c + 1]; i4 < end3; i4++) {
              if (--fuel < 0) fuel = run.poll();
              const a = knowsBackwardTo[i4];
              for (let i5 = 0, end4 = marked[a]; i5 < end4; i5++) {
                if (--fuel < 0) fuel = run.poll();
                const key = values[a];
                sorter.add(key, [values[b], values[c]], {
                  a: layer.take(a),
                  b: layer.take(b),
                  c: layer.take(c)
                });
              }
            }
          }
        }
      }
    }
    return sorter.rows(0);
  }
  return (params, run) => {
    return answer(run);
  };
});
