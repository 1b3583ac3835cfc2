import {Dictionary, Fault, KeyTable, Scratch, Sorter, asValue, calculate, checked, compare, copy, defineQuery, isLess, must, present, refuseAddend, rowClassLists, shortest} from "eigenql/abi/1";
export default defineQuery({
  fingerprint: "59642f8408ac0593",
  file: "groups.eql",
  parameters: [],
  columns: ["team", "n", "others", "years", "mean", "first", "most"],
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
        function: "count",
        target: "p"
      }
    }, {
      aggregate: {
        function: "count",
        target: "p",
        path: ["knows"]
      }
    }, {
      aggregate: {
        function: "sum",
        target: "p",
        path: ["age"]
      }
    }, {
      type: "float",
      aggregate: {
        function: "avg",
        target: "other",
        path: ["age"]
      }
    }, {
      source: 1,
      aggregate: {
        function: "min",
        target: "other",
        path: ["name"]
      }
    }, {
      aggregate: {
        function: "max"
      }
    }],
    sources: [{
      properties: ["team"]
    }, {
      properties: ["name"]
    }],
    follows: ["team", "age", "knows"],
    grouping: {
      keys: 2
    }
  },
  shaper: {
    row: row => {
      const shaped = {
        "urn:eigenius:core:is_a": ["urn:eigenius:query:gen:59642f8408ac0593:row_class"],
        "urn:eigenius:query:gen:59642f8408ac0593:row:team": row.team,
        "urn:eigenius:query:gen:59642f8408ac0593:row:n": row.n,
        "urn:eigenius:query:gen:59642f8408ac0593:row:others": row.others,
        "urn:eigenius:query:gen:59642f8408ac0593:row:years": row.years,
        "urn:eigenius:query:gen:59642f8408ac0593:row:mean": row.mean,
        "urn:eigenius:query:gen:59642f8408ac0593:row:first": row.first,
        "urn:eigenius:query:gen:59642f8408ac0593:row:most": row.most
      };
      return shaped["urn:eigenius:query:gen:59642f8408ac0593:row:team"] === undefined || shaped["urn:eigenius:query:gen:59642f8408ac0593:row:n"] === undefined || shaped["urn:eigenius:query:gen:59642f8408ac0593:row:others"] === undefined || shaped["urn:eigenius:query:gen:59642f8408ac0593:row:years"] === undefined || shaped["urn:eigenius:query:gen:59642f8408ac0593:row:mean"] === undefined || shaped["urn:eigenius:query:gen:59642f8408ac0593:row:first"] === undefined || shaped["urn:eigenius:query:gen:59642f8408ac0593:row:most"] === undefined ? present(shaped) : shaped;
    },
    document: (rows, rowCount, classes, shapedRows) => [{
      "@id": "urn:eigenius:query:gen:59642f8408ac0593:row:team",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "team",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:59642f8408ac0593:row:n",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "n",
      "urn:eigenius:core:data_type": "urn:eigenius:core:integer"
    }, {
      "@id": "urn:eigenius:query:gen:59642f8408ac0593:row:others",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "others",
      "urn:eigenius:core:data_type": "urn:eigenius:core:integer"
    }, {
      "@id": "urn:eigenius:query:gen:59642f8408ac0593:row:years",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "years",
      "urn:eigenius:core:data_type": "urn:eigenius:core:float"
    }, {
      "@id": "urn:eigenius:query:gen:59642f8408ac0593:row:mean",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "mean",
      "urn:eigenius:core:data_type": "urn:eigenius:core:float"
    }, {
      "@id": "urn:eigenius:query:gen:59642f8408ac0593:row:first",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "first",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:59642f8408ac0593:row:most",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "most",
      "urn:eigenius:core:data_type": "urn:eigenius:core:float"
    }, {
      "@id": "urn:eigenius:query:gen:59642f8408ac0593:row_class",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Class"],
      "urn:eigenius:core:short_name": "ResultRow",
      ...rowClassLists(classes, rows, ["team", "n", "others", "years", "mean", "first", "most"], ["urn:eigenius:query:gen:59642f8408ac0593:row:team", "urn:eigenius:query:gen:59642f8408ac0593:row:n", "urn:eigenius:query:gen:59642f8408ac0593:row:others", "urn:eigenius:query:gen:59642f8408ac0593:row:years", "urn:eigenius:query:gen:59642f8408ac0593:row:mean", "urn:eigenius:query:gen:59642f8408ac0593:row:first", "urn:eigenius:query:gen:59642f8408ac0593:row:most"])
    }, {
      "@id": "urn:eigenius:query:gen:59642f8408ac0593:result",
      "urn:eigenius:core:is_a": ["urn:eigenius:query:ResultSet"],
      "urn:eigenius:query:result_class": "urn:eigenius:query:gen:59642f8408ac0593:row_class",
      "urn:eigenius:query:row_count": rowCount,
      "urn:eigenius:query:rows": shapedRows
    }]
  }
}, layer => {
  const scratch = new Scratch(layer);
  const groups = scratch.keep(new KeyTable(scratch));
  const counted = scratch.keep(new KeyTable(scratch));
  const allPerson = layer.topLevel(0);
  const teamColumn = allPerson.property("team");
  const ageColumn = allPerson.property("age");
  const knowsColumn = allPerson.property("knows");
  const allPersonSubjects = shortest([teamColumn.subjects, ageColumn.subjects, knowsColumn.subjects]);
  const hasTeam = teamColumn.has;
  const hasAge = ageColumn.has;
  const knowsLinks = knowsColumn.elements;
  const teamIds = teamColumn.ids;
  const ageValues = ageColumn.values;
  const ageNumbers = ageColumn.numbers;
  const all = layer.nodes();
  const ageColumn2 = all.property("age");
  const ageValues2 = ageColumn2.values;
  const nodeCount = layer.nodeCount;
  const ageNumbers2 = ageColumn2.numbers;
  const nameColumn = all.property("name");
  const nameValues = nameColumn.values;
  function answer(run) {
    let fuel = run.poll();
    const sorter = new Sorter([-1], Infinity, 7, run);
    let groupCount = 0;
    const countOf = [];
    const countOf2 = [];
    const faultOf = [];
    const sumOf = [];
    const faultOf2 = [];
    const sumOf2 = [];
    const addendsOf = [];
    const minOf = [];
    const faultOf3 = [];
    const maxOf = [];
    const pOf = [];
    const knowsForward = knowsLinks.forward;
    const knowsForwardStart = knowsForward.start;
    const knowsForwardTo = knowsForward.to;
    const computed = new Dictionary();
    for (let i = 0; i < allPersonSubjects.length; i++) {
      if (--fuel < 0) fuel = run.poll();
      const p = allPersonSubjects[i];
      if (hasTeam[p] !== 1) continue;
      if (hasAge[p] !== 1) continue;
      for (let i2 = knowsForwardStart[p], end = knowsForwardStart[p + 1]; i2 < end; i2++) {
        if (--fuel < 0) fuel = run.poll();
        const other = knowsForwardTo[i2];
        const group = groups.add(teamIds[p], computed.intern(isLess(20, ageValues[p], false)), 0);
        if (group === groupCount) {
          run.hold(++groupCount);
          countOf.push(0);
          countOf2.push(0);
          faultOf.push(undefined);
          sumOf.push(0);
          faultOf2.push(undefined);
          sumOf2.push(0);
          addendsOf.push(0);
          minOf.push(undefined);
          faultOf3.push(undefined);
          maxOf.push(undefined);
          pOf.push(p);
        }
        countOf[group]++;
        if (counted.size === counted.add(group, other, 0)) {
          run.hold(counted.size);
          countOf2[group]++;
        }
        const addend = ageNumbers[p];
        if (Number.isNaN(addend)) {
          faultOf[group] ??= refuseAddend(ageValues[p], "3:76-3:85");
        } else {
          sumOf[group] += addend;
        }
        const addend2 = ageNumbers2[other < nodeCount ? other : 0];
        if (Number.isNaN(addend2)) {
          faultOf2[group] ??= refuseAddend(ageValues2[other < nodeCount ? other : 0], "3:93-3:108");
        } else {
          sumOf2[group] += addend2;
          addendsOf[group]++;
        }
        const operand = nameValues[other < nodeCount ? other : 0];
        if (operand !== undefined) {
          if (minOf[group] === undefined || compare(operand, minOf[group]) < 0) minOf[group] = operand;
        }
        const operand2 = asValue(ageNumbers[p] / 2) ?? calculate(ageValues[p], "/", 2, "4:45-4:53");
        if (operand2 instanceof Fault) {
          faultOf3[group] ??= operand2;
        } else if (maxOf[group] === undefined || compare(operand2, maxOf[group]) > 0) maxOf[group] = operand2;
      }
    }
    {
      for (let i = 0; i < groupCount; i++) {
        if (--fuel < 0) fuel = run.poll();
        const p = pOf[i];
        const key = must(faultOf[i] ?? checked(sumOf[i], "3:76-3:85"));
        const row = {
          team: teamColumn.take(p < nodeCount ? p : 0),
          n: must(countOf[i]),
          others: must(countOf2[i]),
          years: must(faultOf[i] ?? checked(sumOf[i], "3:76-3:85")),
          mean: must(faultOf2[i] ?? (addendsOf[i] === 0 ? undefined : checked(sumOf2[i] / addendsOf[i], "3:93-3:108"))),
          first: copy(must(minOf[i])),
          most: copy(must(faultOf3[i] ?? maxOf[i]))
        };
        sorter.add(key, [], row.mean === undefined || row.first === undefined || row.most === undefined ? present(row) : row);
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
