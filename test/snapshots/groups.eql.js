import {GroupState, IdTable, Scratch, Sorter, cheapest, checked, defineQuery, isLess, must, present, refuseAddend, rowClassLists, share, shortest, wholeLinks} from "eigenql/abi/2";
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
  const OrderTable = layer.table(false, 0);
  const customerColumn = layer.property(OrderTable, "customer");
  const quantityColumn = layer.property(OrderTable, "quantity");
  const allOrderSubjects = shortest([customerColumn.subjects, quantityColumn.subjects]);
  const customerIds = customerColumn.ids;
  const OrderSlots = customerColumn.slots;
  const OrderFirst = OrderSlots.first;
  const OrderSpan = OrderSlots.span;
  const allTable = layer.table(true);
  const countryColumn = layer.property(allTable, "country");
  const hasCountry = countryColumn.has;
  const countrySlots = countryColumn.slots;
  const countryFirst = countrySlots.first;
  const countrySpan = countrySlots.span;
  const countryIds = countryColumn.ids;
  const quantityNumbers = quantityColumn.numbers;
  const allSubjects = countryColumn.subjects;
  const customerLinks = wholeLinks(customerColumn);
  const share2 = share(customerColumn, allOrderSubjects);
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
          const o = allOrderSubjects[i], oSlot = o - OrderFirst >>> 0 < OrderSpan ? o - OrderFirst : OrderSlots.find(o);
          if (isLess($least, quantityColumn.value(o), false) !== true) continue;
          const c = customerIds[oSlot], cSlot = c - countryFirst >>> 0 < countrySpan ? c - countryFirst : countrySlots.find(c);
          if (c === 0) continue;
          if (hasCountry[cSlot] !== 1) continue;
          const group = groups.add(countryIds[cSlot]);
          if (group === groupState.size) {
            state = groupState.open(run);
            state[2 * group + 1] = c;
          }
          const addend = quantityNumbers[oSlot];
          if (Number.isNaN(addend)) {
            faultOf[group] ??= refuseAddend(quantityColumn.value(o), "4:36-4:50");
          } else {
            state[2 * group + 0] += addend;
          }
        }
      } else {
        const customerBackward = customerLinks.backward;
        const customerBackwardStart = customerBackward.start;
        const customerBackwardTo = customerBackward.to;
        const customerBackwardSlots = customerBackward.slots;
        const customerBackwardFirst = customerBackwardSlots.first;
        const customerBackwardSpan = customerBackwardSlots.span;
        for (let i = 0; i < allSubjects.length; i++) {
          if (--fuel < 0) fuel = run.poll();
          const c = allSubjects[i], cSlot = c - countryFirst >>> 0 < countrySpan ? c - countryFirst : countrySlots.find(c);
          const at = c - customerBackwardFirst >>> 0 < customerBackwardSpan ? c - customerBackwardFirst : customerBackwardSlots.find(c);
          for (let i2 = customerBackwardStart[at], end = customerBackwardStart[at + 1]; i2 < end; i2++) {
            if (--fuel < 0) fuel = run.poll();
            const o = customerBackwardTo[i2], oSlot = o - OrderFirst >>> 0 < OrderSpan ? o - OrderFirst : OrderSlots.find(o);
            if (isLess($least, quantityColumn.value(o), false) !== true) continue;
            const group = groups.add(countryIds[cSlot]);
            if (group === groupState.size) {
              state = groupState.open(run);
              state[2 * group + 1] = c;
            }
            const addend = quantityNumbers[oSlot];
            if (Number.isNaN(addend)) {
              faultOf[group] ??= refuseAddend(quantityColumn.value(o), "4:36-4:50");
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
          country: countryColumn.take(c),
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
