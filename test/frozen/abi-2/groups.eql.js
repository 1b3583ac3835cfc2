import {GroupState, KeyTable, LENGTH, Scratch, Sorter, ValueTable, compare, defineQuery, elementLinks, extremeOf, keep, must, own, present, rowClassLists, shortest} from "eigenql/abi/2";
export default defineQuery({
  fingerprint: "97cf2b06152aea00",
  file: "groups.eql",
  parameters: [],
  columns: ["team", "letters", "links", "constructor", "last"],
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
    }, {
      source: 2,
      aggregate: {
        function: "max",
        target: "p",
        path: ["age"]
      }
    }],
    sources: [{
      properties: ["team"]
    }, {
      properties: ["name"]
    }, {
      properties: ["age"]
    }],
    follows: ["team", "name", "knows"],
    grouping: {
      keys: 2
    }
  },
  shaper: {
    row: row => {
      const shaped = {
        "urn:eigenius:core:is_a": ["urn:eigenius:query:gen:97cf2b06152aea00:row_class"],
        "urn:eigenius:query:gen:97cf2b06152aea00:row:team": row.team,
        "urn:eigenius:query:gen:97cf2b06152aea00:row:letters": row.letters,
        "urn:eigenius:query:gen:97cf2b06152aea00:row:links": row.links,
        "urn:eigenius:query:gen:97cf2b06152aea00:row:constructor": own(row, "constructor"),
        "urn:eigenius:query:gen:97cf2b06152aea00:row:last": row.last
      };
      return shaped["urn:eigenius:query:gen:97cf2b06152aea00:row:team"] === undefined || shaped["urn:eigenius:query:gen:97cf2b06152aea00:row:letters"] === undefined || shaped["urn:eigenius:query:gen:97cf2b06152aea00:row:links"] === undefined || shaped["urn:eigenius:query:gen:97cf2b06152aea00:row:constructor"] === undefined || shaped["urn:eigenius:query:gen:97cf2b06152aea00:row:last"] === undefined ? present(shaped) : shaped;
    },
    document: (rows, rowCount, classes, shapedRows) => [{
      "@id": "urn:eigenius:query:gen:97cf2b06152aea00:row:team",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "team",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:97cf2b06152aea00:row:letters",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "letters",
      "urn:eigenius:core:data_type": "urn:eigenius:core:integer"
    }, {
      "@id": "urn:eigenius:query:gen:97cf2b06152aea00:row:links",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "links",
      "urn:eigenius:core:data_type": "urn:eigenius:core:integer"
    }, {
      "@id": "urn:eigenius:query:gen:97cf2b06152aea00:row:constructor",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "constructor",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:97cf2b06152aea00:row:last",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "last",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:97cf2b06152aea00:row_class",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Class"],
      "urn:eigenius:core:short_name": "ResultRow",
      ...rowClassLists(classes, rows, ["team", "letters", "links", "constructor", "last"], ["urn:eigenius:query:gen:97cf2b06152aea00:row:team", "urn:eigenius:query:gen:97cf2b06152aea00:row:letters", "urn:eigenius:query:gen:97cf2b06152aea00:row:links", "urn:eigenius:query:gen:97cf2b06152aea00:row:constructor", "urn:eigenius:query:gen:97cf2b06152aea00:row:last"])
    }, {
      "@id": "urn:eigenius:query:gen:97cf2b06152aea00:result",
      "urn:eigenius:core:is_a": ["urn:eigenius:query:ResultSet"],
      "urn:eigenius:query:result_class": "urn:eigenius:query:gen:97cf2b06152aea00:row_class",
      "urn:eigenius:query:row_count": rowCount,
      "urn:eigenius:query:rows": shapedRows
    }]
  }
}, layer => {
  const scratch = new Scratch();
  const groups = scratch.keep(new KeyTable(scratch));
  const groupState = scratch.keep(new GroupState(6));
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
  const nameNumbers = nameColumn.numbers;
  const ageColumn = layer.property(PersonTable, "age");
  const ageNumbers = ageColumn.numbers;
  const isComplete = allPersonSubjects === teamColumn.subjects;
  const isComplete2 = allPersonSubjects === nameColumn.subjects;
  function answer(run) {
    let fuel = run.poll();
    let state = groupState.numbers;
    const minOf = [];
    const maxOf = [];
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
          maxOf[maxOf.length] = undefined;
          state[6 * group + 5] = p;
        }
        state[6 * group + 0] += weight2;
        const offered = nameNumbers[pSlot];
        if (Number.isNaN(offered)) {
          const operand = nameColumn.value(p, pSlot);
          if (minOf[group] === undefined || compare(operand, minOf[group]) < 0) minOf[group] = operand;
        } else if (state[6 * group + 1] === 0 || offered < state[6 * group + 2]) {
          state[6 * group + 1] = 1;
          state[6 * group + 2] = offered;
        }
        const offered2 = ageNumbers[pSlot];
        if (Number.isNaN(offered2)) {
          const operand2 = ageColumn.value(p, pSlot);
          if (operand2 !== undefined) {
            if (maxOf[group] === undefined || compare(operand2, maxOf[group]) > 0) maxOf[group] = operand2;
          }
        } else if (state[6 * group + 3] === 0 || offered2 > state[6 * group + 4]) {
          state[6 * group + 3] = 1;
          state[6 * group + 4] = offered2;
        }
      }
    }
    {
      for (let i = 0, end = groupState.size; i < end; i++) {
        if (--fuel < 0) fuel = run.poll();
        const p = state[6 * i + 5] | 0;
        sorter.key(0, teamColumn.value(p));
        sorter.key(1, must(LENGTH([nameColumn.value(p)], "2:59-2:69", layer)));
        sorter.carry(0, i);
        sorter.add();
      }
    }
    const rows = [];
    let nextCheck = run.rowsUntilCheck(5);
    {
      for (let i = 0, end = sorter.sort(0); i < end; i++) {
        if (--fuel < 0) fuel = run.poll();
        const group = sorter.carried(i, 0) | 0;
        const p = state[6 * group + 5] | 0;
        const row = {
          team: teamColumn.take(p),
          letters: must(LENGTH([nameColumn.value(p)], "2:59-2:69", layer)),
          links: must(state[6 * group + 0]),
          constructor: keep(must(extremeOf(1, minOf[group], state[6 * group + 1], state[6 * group + 2]))),
          last: keep(must(extremeOf(-1, maxOf[group], state[6 * group + 3], state[6 * group + 4])))
        };
        if (rows.push(row.constructor === undefined || row.last === undefined ? present(row) : row) > nextCheck) nextCheck = run.checkRows(rows);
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
