import {IdTable, Scratch, Sorter, checked, defineQuery, must, present, refuseAddend, rowClassLists} from "eigenql/abi/1";
export default defineQuery({
  fingerprint: "c2d807f030598ece",
  file: "counts.eql",
  parameters: [],
  columns: ["boss", "ages"],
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
    }, {
      aggregate: {
        function: "sum",
        target: "p",
        path: ["age"]
      }
    }],
    sources: [{
      properties: ["boss"]
    }],
    follows: ["boss"],
    grouping: {
      keys: 1,
      column: 0
    }
  },
  shaper: {
    row: row => {
      const shaped = {
        "urn:eigenius:core:is_a": ["urn:eigenius:query:gen:c2d807f030598ece:row_class"],
        "urn:eigenius:query:gen:c2d807f030598ece:row:boss": row.boss,
        "urn:eigenius:query:gen:c2d807f030598ece:row:ages": row.ages
      };
      return shaped["urn:eigenius:query:gen:c2d807f030598ece:row:boss"] === undefined || shaped["urn:eigenius:query:gen:c2d807f030598ece:row:ages"] === undefined ? present(shaped) : shaped;
    },
    document: (rows, rowCount, classes, shapedRows) => [{
      "@id": "urn:eigenius:query:gen:c2d807f030598ece:row:boss",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "boss",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:c2d807f030598ece:row:ages",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "ages",
      "urn:eigenius:core:data_type": "urn:eigenius:core:float"
    }, {
      "@id": "urn:eigenius:query:gen:c2d807f030598ece:row_class",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Class"],
      "urn:eigenius:core:short_name": "ResultRow",
      ...rowClassLists(classes, rows, ["boss", "ages"], ["urn:eigenius:query:gen:c2d807f030598ece:row:boss", "urn:eigenius:query:gen:c2d807f030598ece:row:ages"])
    }, {
      "@id": "urn:eigenius:query:gen:c2d807f030598ece:result",
      "urn:eigenius:core:is_a": ["urn:eigenius:query:ResultSet"],
      "urn:eigenius:query:result_class": "urn:eigenius:query:gen:c2d807f030598ece:row_class",
      "urn:eigenius:query:row_count": rowCount,
      "urn:eigenius:query:rows": shapedRows
    }]
  }
}, layer => {
  const scratch = new Scratch(layer);
  const groups = scratch.keep(new IdTable(scratch));
  const allPerson = layer.topLevel(0);
  const bossColumn = allPerson.property("boss");
  const allPersonSubjects = bossColumn.subjects;
  const bossIds = bossColumn.ids;
  const ageColumn = allPerson.property("age");
  const ageValues = ageColumn.values;
  const ageNumbers = ageColumn.numbers;
  const bossValues = bossColumn.values;
  const nodeCount = layer.nodeCount;
  function answer(run) {
    let fuel = run.poll();
    const sorter = new Sorter([1], Infinity, 2, run);
    let groupCount = 0;
    const faultOf = [];
    const sumOf = [];
    const pOf = [];
    for (let i = 0; i < allPersonSubjects.length; i++) {
      if (--fuel < 0) fuel = run.poll();
      const p = allPersonSubjects[i];
      const group = groups.add(bossIds[p]);
      if (group === groupCount) {
        run.hold(++groupCount);
        faultOf.push(undefined);
        sumOf.push(0);
        pOf.push(p);
      }
      const addend = ageNumbers[p];
      if (Number.isNaN(addend)) {
        faultOf[group] ??= refuseAddend(ageValues[p], "1:77-1:88");
      } else {
        sumOf[group] += addend;
      }
    }
    {
      for (let i = 0; i < groupCount; i++) {
        if (--fuel < 0) fuel = run.poll();
        const p = pOf[i];
        const key = bossValues[p < nodeCount ? p : 0];
        sorter.add(key, [], {
          boss: bossColumn.take(p < nodeCount ? p : 0),
          ages: must(faultOf[i] ?? checked(sumOf[i], "1:77-1:88"))
        });
      }
    }
    return sorter.rows(0);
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
