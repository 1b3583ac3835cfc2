import {GroupState, KeyTable, LENGTH, Scratch, Sorter, ValueTable, compare, defineQuery, elementLinks, keep, must, own, present, rowClassLists, shortest} from "eigenql/abi/2";
export default defineQuery({
  fingerprint: "a048dd7486d5d838",
  file: "groups.eql",
  parameters: [],
  columns: ["team", "letters", "links", "constructor"],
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
    }, {}, {
      aggregate: {
        function: "count",
        target: "p",
        path: ["knows"]
      }
    }, {
      source: 1,
      aggregate: {
        function: "min",
        target: "p",
        path: ["name"]
      }
    }],
    sources: [{
      properties: ["team"]
    }, {
      properties: ["name"]
    }],
    follows: ["team", "name", "knows"],
    grouping: {
      keys: 2
    }
  },
  shaper: {
    row: row => {
      const shaped = {
        "urn:eigenius:core:is_a": ["urn:eigenius:query:gen:a048dd7486d5d838:row_class"],
        "urn:eigenius:query:gen:a048dd7486d5d838:row:team": row.team,
        "urn:eigenius:query:gen:a048dd7486d5d838:row:letters": row.letters,
        "urn:eigenius:query:gen:a048dd7486d5d838:row:links": row.links,
        "urn:eigenius:query:gen:a048dd7486d5d838:row:constructor": own(row, "constructor")
      };
      return shaped["urn:eigenius:query:gen:a048dd7486d5d838:row:team"] === undefined || shaped["urn:eigenius:query:gen:a048dd7486d5d838:row:letters"] === undefined || shaped["urn:eigenius:query:gen:a048dd7486d5d838:row:links"] === undefined || shaped["urn:eigenius:query:gen:a048dd7486d5d838:row:constructor"] === undefined ? present(shaped) : shaped;
    },
    document: (rows, rowCount, classes, shapedRows) => [{
      "@id": "urn:eigenius:query:gen:a048dd7486d5d838:row:team",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "team",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:a048dd7486d5d838:row:letters",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "letters",
      "urn:eigenius:core:data_type": "urn:eigenius:core:integer"
    }, {
      "@id": "urn:eigenius:query:gen:a048dd7486d5d838:row:links",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "links",
      "urn:eigenius:core:data_type": "urn:eigenius:core:integer"
    }, {
      "@id": "urn:eigenius:query:gen:a048dd7486d5d838:row:constructor",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "constructor",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:a048dd7486d5d838:row_class",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Class"],
      "urn:eigenius:core:short_name": "ResultRow",
      ...rowClassLists(classes, rows, ["team", "letters", "links", "constructor"], ["urn:eigenius:query:gen:a048dd7486d5d838:row:team", "urn:eigenius:query:gen:a048dd7486d5d838:row:letters", "urn:eigenius:query:gen:a048dd7486d5d838:row:links", "urn:eigenius:query:gen:a048dd7486d5d838:row:constructor"])
    }, {
      "@id": "urn:eigenius:query:gen:a048dd7486d5d838:result",
      "urn:eigenius:core:is_a": ["urn:eigenius:query:ResultSet"],
      "urn:eigenius:query:result_class": "urn:eigenius:query:gen:a048dd7486d5d838:row_class",
      "urn:eigenius:query:row_count": rowCount,
      "urn:eigenius:query:rows": shapedRows
    }]
  }
}, layer => {
  const scratch = new Scratch();
  const groups = scratch.keep(new KeyTable(scratch));
  const groupState = scratch.keep(new GroupState(2));
  const sorter = scratch.keep(new Sorter([1, 1], 1));
  const values = scratch.keep(new ValueTable());
  const PersonTable = layer.table(false, 0);
  const teamColumn = layer.property(PersonTable, "team");
  const nameColumn = layer.property(PersonTable, "name");
  const knowsColumn = layer.property(PersonTable, "knows");
  const allPersonSubjects = shortest([teamColumn.subjects, nameColumn.subjects, knowsColumn.subjects]);
  const hasTeam = teamColumn.has;
  const PersonSlots = teamColumn.slots;
  const PersonFirst = PersonSlots.first;
  const PersonSpan = PersonSlots.span;
  const hasName = nameColumn.has;
  const knowsLinks = elementLinks(knowsColumn);
  const teamIds = teamColumn.ids;
  const isComplete = allPersonSubjects === teamColumn.subjects;
  const isComplete2 = allPersonSubjects === nameColumn.subjects;
  function answer(run) {
    let fuel = run.poll();
    let state = groupState.numbers;
    const minOf = [];
    sorter.begin(Infinity, run);
    {
      const knowsForward = knowsLinks.forward;
      const knowsForwardStart = knowsForward.start;
      const knowsForwardTo = knowsForward.to;
      for (let i = 0; i < allPersonSubjects.length; i++) {
        if (--fuel < 0) fuel = run.poll();
        const p = allPersonSubjects[i], pSlot = p - PersonFirst >>> 0 < PersonSpan ? p - PersonFirst : PersonSlots.find(p);
        if (!(isComplete || hasTeam[pSlot] === 1)) continue;
        if (!(isComplete2 || hasName[pSlot] === 1)) continue;
        let matches = 0;
        {
          const weight = knowsForwardStart[pSlot + 1] - knowsForwardStart[pSlot];
          matches += weight;
        }
        if (matches === 0) continue;
        const weight2 = matches;
        const group = groups.add(teamIds[pSlot], values.add(must(LENGTH([nameColumn.value(p, pSlot)], "2:17-2:27", layer))), 0);
        if (group === groupState.size) {
          state = groupState.open(run);
          minOf[minOf.length] = undefined;
          state[2 * group + 1] = p;
        }
        state[2 * group + 0] += weight2;
        const operand = nameColumn.value(p, pSlot);
        if (minOf[group] === undefined || compare(operand, minOf[group]) < 0) minOf[group] = operand;
      }
    }
    {
      for (let i = 0, end = groupState.size; i < end; i++) {
        if (--fuel < 0) fuel = run.poll();
        const p = state[2 * i + 1] | 0;
        sorter.key(0, teamColumn.value(p));
        sorter.key(1, must(LENGTH([nameColumn.value(p)], "2:59-2:69", layer)));
        sorter.carry(0, i);
        sorter.add();
      }
    }
    const rows = [];
    let nextCheck = run.rowsUntilCheck(4);
    {
      for (let i = 0, end = sorter.sort(0); i < end; i++) {
        if (--fuel < 0) fuel = run.poll();
        const group = sorter.carried[sorter.slots[i]];
        const p = state[2 * group + 1] | 0;
        const row = {
          team: teamColumn.take(p),
          letters: must(LENGTH([nameColumn.value(p)], "2:59-2:69", layer)),
          links: must(state[2 * group + 0]),
          constructor: keep(must(minOf[group]))
        };
        if (rows.push(row.constructor === undefined ? present(row) : row) > nextCheck) nextCheck = run.checkRows(rows);
      }
    }
    return rows;
  }
  return (params, run) => {
    scratch.begin(run);
    try {
      return answer(run);
    } finally {
      scratch.end();
    }
  };
});
