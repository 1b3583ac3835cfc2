import {GroupState, IdTable, Scratch, Sorter, cheapest, checked, defineQuery, isLess, must, present, refuseAddend, rowClassLists, share, shortest} from "eigenql/abi/2";
export default defineQuery({
  fingerprint: "e92c2fe016286a0f",
  parameters: [{
    name: "least",
    at: [2, 19, 2, 25]
  }],
  columns: ["country", "units"],
  classes: {
    patterns: [{
      text: "Order",
      quoted: false,
      at: [[1, 7, 1, 12]]
    }]
  },
  outline: {
    columns: [{
      source: 0
    }, {
      source: 1,
      aggregate: {
        function: "sum",
        target: "o",
        path: ["quantity"]
      }
    }],
    sources: [{
      properties: ["country"]
    }, {
      properties: ["quantity"],
      computed: true,
      sum: true
    }],
    follows: ["customer", "quantity", "country"],
    grouping: {
      keys: 1,
      column: 0
    }
  },
  shaper: {
    row: row => {
      const shaped = {
        "urn:eigenius:core:is_a": ["urn:eigenius:query:gen:e92c2fe016286a0f:row_class"],
        "urn:eigenius:query:gen:e92c2fe016286a0f:row:country": row.country,
        "urn:eigenius:query:gen:e92c2fe016286a0f:row:units": row.units
      };
      return shaped["urn:eigenius:query:gen:e92c2fe016286a0f:row:country"] === undefined || shaped["urn:eigenius:query:gen:e92c2fe016286a0f:row:units"] === undefined ? present(shaped) : shaped;
    },
    document: (rows, rowCount, classes, shapedRows) => [{
      "@id": "urn:eigenius:query:gen:e92c2fe016286a0f:row:country",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "country",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:e92c2fe016286a0f:row:units",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "units",
      "urn:eigenius:core:data_type": "urn:eigenius:core:float"
    }, {
      "@id": "urn:eigenius:query:gen:e92c2fe016286a0f:row_class",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Class"],
      "urn:eigenius:core:short_name": "ResultRow",
      ...rowClassLists(classes, rows, ["country", "units"], ["urn:eigenius:query:gen:e92c2fe016286a0f:row:country", "urn:eigenius:query:gen:e92c2fe016286a0f:row:units"])
    }, {
      "@id": "urn:eigenius:query:gen:e92c2fe016286a0f:result",
      "urn:eigenius:core:is_a": ["urn:eigenius:query:ResultSet"],
      "urn:eigenius:query:result_class": "urn:eigenius:query:gen:e92c2fe016286a0f:row_class",
      "urn:eigenius:query:row_count": rowCount,
      "urn:eigenius:query:rows": shapedRows
    }]
  }
}, layer => {
  let $least;
  const scratch = new Scratch();
  const groups = scratch.keep(new IdTable(scratch));
  const groupState = scratch.keep(new GroupState(2));
  const sorter = scratch.keep(new Sorter([-1], 1));
  const allOrder = layer.topLevel(0);
  const customerColumn = allOrder.property("customer");
  const quantityColumn = allOrder.property("quantity");
  const allOrderSubjects = shortest([customerColumn.subjects, quantityColumn.subjects]);
  const quantityValues = quantityColumn.values;
  const customerNodes = customerColumn.nodes;
  const all = layer.nodes();
  const countryColumn = all.property("country");
  const hasCountry = countryColumn.has;
  const countryIds = countryColumn.ids;
  const quantityNumbers = quantityColumn.numbers;
  const allSubjects = countryColumn.subjects;
  const customerLinks = customerColumn.whole;
  const hasCustomer = customerColumn.has;
  const nodeCount = layer.nodeCount;
  const share2 = share(hasCustomer, allOrderSubjects);
  const fanout = customerLinks.backward.fanout(allSubjects);
  const join2 = cheapest([allOrderSubjects.length * (1 + (1 + 0.4 * (1 + share2 * 1))), allSubjects.length * (1 + (2 + fanout * (6 + 1)))]);
  function answer(run) {
    let fuel = run.poll();
    let state = groupState.numbers;
    const faultOf = [];
    sorter.begin(3, run);
    {
      if (join2 === 0) {
        for (let i = 0; i < allOrderSubjects.length; i++) {
          if (--fuel < 0) fuel = run.poll();
          const o = allOrderSubjects[i];
          if (isLess($least, quantityValues[o], false) !== true) continue;
          const c = customerNodes[o];
          if (c === 0) continue;
          if (hasCountry[c] !== 1) continue;
          const group = groups.add(countryIds[c]);
          if (group === groupState.size) {
            state = groupState.open(run);
            state[2 * group + 1] = c;
          }
          const addend = quantityNumbers[o];
          if (Number.isNaN(addend)) {
            faultOf[group] ??= refuseAddend(quantityValues[o], "4:36-4:50");
          } else {
            state[2 * group + 0] += addend;
          }
        }
      } else {
        const customerBackward = customerLinks.backward;
        const customerBackwardStart = customerBackward.start;
        const customerBackwardTo = customerBackward.to;
        for (let i = 0; i < allSubjects.length; i++) {
          if (--fuel < 0) fuel = run.poll();
          const c = allSubjects[i];
          for (let i2 = customerBackwardStart[c], end = customerBackwardStart[c + 1]; i2 < end; i2++) {
            if (--fuel < 0) fuel = run.poll();
            const o = customerBackwardTo[i2];
            if (isLess($least, quantityValues[o], false) !== true) continue;
            const group = groups.add(countryIds[c]);
            if (group === groupState.size) {
              state = groupState.open(run);
              state[2 * group + 1] = c;
            }
            const addend = quantityNumbers[o];
            if (Number.isNaN(addend)) {
              faultOf[group] ??= refuseAddend(quantityValues[o], "4:36-4:50");
            } else {
              state[2 * group + 0] += addend;
            }
          }
        }
      }
    }
    {
      for (let i = 0, end = groupState.size; i < end; i++) {
        if (--fuel < 0) fuel = run.poll();
        const c = state[2 * i + 1] | 0;
        sorter.key(0, must(faultOf[i] ?? checked(state[2 * i + 0], "4:36-4:50")));
        if (sorter.isExcluded) continue;
        sorter.carry(0, i);
        sorter.add();
      }
    }
    const rows = [];
    let nextCheck = run.rowsUntilCheck(2);
    {
      for (let i = 0, end = Math.min(sorter.sort(0), 3); i < end; i++) {
        if (--fuel < 0) fuel = run.poll();
        const group = sorter.carried[sorter.slots[i]];
        const c = state[2 * group + 1] | 0;
        if (rows.push({
          country: countryColumn.take(c < nodeCount ? c : 0),
          units: must(faultOf[group] ?? checked(state[2 * group + 0], "4:36-4:50"))
        }) > nextCheck) nextCheck = run.checkRows(rows);
      }
    }
    return rows;
  }
  return (params, run) => {
    $least = params[0];
    scratch.begin(run);
    try {
      return answer(run);
    } finally {
      scratch.end();
    }
  };
});
