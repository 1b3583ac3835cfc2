import {compare, defineQuery, elementLinks, keep, must, present, rowClassLists} from "eigenql/abi/2";
export default defineQuery({
  fingerprint: "1cee3382474255f0",
  file: "totals.eql",
  parameters: [],
  columns: ["links", "last"],
  classes: {
    patterns: [{
      text: "Person",
      quoted: false,
      at: [[1, 7, 1, 13]]
    }]
  },
  outline: {
    columns: [{
      aggregate: {
        function: "count",
        target: "p",
        path: ["knows"]
      }
    }, {
      source: 0,
      aggregate: {
        function: "max",
        target: "p",
        path: ["knows"]
      }
    }],
    sources: [{
      properties: ["knows"]
    }],
    follows: ["knows"],
    grouping: {
      keys: 0
    }
  },
  shaper: {
    row: row => {
      const shaped = {
        "urn:eigenius:core:is_a": ["urn:eigenius:query:gen:1cee3382474255f0:row_class"],
        "urn:eigenius:query:gen:1cee3382474255f0:row:links": row.links,
        "urn:eigenius:query:gen:1cee3382474255f0:row:last": row.last
      };
      return shaped["urn:eigenius:query:gen:1cee3382474255f0:row:links"] === undefined || shaped["urn:eigenius:query:gen:1cee3382474255f0:row:last"] === undefined ? present(shaped) : shaped;
    },
    document: (rows, rowCount, classes, shapedRows) => [{
      "@id": "urn:eigenius:query:gen:1cee3382474255f0:row:links",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "links",
      "urn:eigenius:core:data_type": "urn:eigenius:core:integer"
    }, {
      "@id": "urn:eigenius:query:gen:1cee3382474255f0:row:last",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "last",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:1cee3382474255f0:row_class",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Class"],
      "urn:eigenius:core:short_name": "ResultRow",
      ...rowClassLists(classes, rows, ["links", "last"], ["urn:eigenius:query:gen:1cee3382474255f0:row:links", "urn:eigenius:query:gen:1cee3382474255f0:row:last"])
    }, {
      "@id": "urn:eigenius:query:gen:1cee3382474255f0:result",
      "urn:eigenius:core:is_a": ["urn:eigenius:query:ResultSet"],
      "urn:eigenius:query:result_class": "urn:eigenius:query:gen:1cee3382474255f0:row_class",
      "urn:eigenius:query:row_count": rowCount,
      "urn:eigenius:query:rows": shapedRows
    }]
  }
}, layer => {
  const PersonTable = layer.table(false, 0);
  const knowsColumn = layer.property(PersonTable, "knows");
  const allPersonSubjects = knowsColumn.subjects;
  const knowsLinks = elementLinks(knowsColumn);
  const PersonSlots = knowsColumn.slots;
  const PersonFirst = PersonSlots.first;
  const PersonSpan = PersonSlots.span;
  const knowsForward = knowsLinks.forward;
  const knowsForwardStart = knowsForward.start;
  const knowsForwardTo = knowsForward.to;
  function answer(run) {
    let fuel = run.poll();
    let count = 0;
    let max;
    const rows = run.emptyRows();
    let nextCheck = run.rowsUntilCheck(2);
    {
      for (let i = 0; i < allPersonSubjects.length; i++) {
        if (--fuel < 0) fuel = run.poll();
        const p = allPersonSubjects[i], pSlot = p - PersonFirst >>> 0 < PersonSpan ? p - PersonFirst : PersonSlots.find(p);
        for (let i2 = knowsForwardStart[pSlot], end = knowsForwardStart[pSlot + 1]; i2 < end; i2++) {
          if (--fuel < 0) fuel = run.poll();
          const q = knowsForwardTo[i2];
          count++;
          const operand = layer.value(q);
          if (max === undefined || compare(operand, max) > 0) max = operand;
        }
      }
    }
    {
      const row = {
        links: must(count),
        last: keep(must(max))
      };
      if (rows.push(row.last === undefined ? present(row) : row) > nextCheck) nextCheck = run.checkRows(rows);
    }
    return rows;
  }
  return (params, run) => {
    return answer(run);
  };
});
