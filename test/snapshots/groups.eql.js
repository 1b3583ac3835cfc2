import {GroupState, IdTable, Sample, Scratch, Sorter, Verdicts, cheapestJoin, checked, defineQuery, isLess, must, narrowScan, present, refuseAddend, rowClassLists, shortest, toNumber, wholeLinks} from "eigenql/abi/2";
const Row = function (country, units) {
  this.country = country;
  this.units = units;
};
Row.prototype = Object.prototype;
const makeRow = (position, country, units) => position < 131072 ? new Row(country, units) : {
  country: country,
  units: units
};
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
  const quantityNumbers = quantityColumn.numbers;
  const OrderSlots = quantityColumn.slots;
  const OrderFirst = OrderSlots.first;
  const OrderSpan = OrderSlots.span;
  const customerIds = customerColumn.ids;
  const allTable = layer.table(true);
  const countryColumn = layer.property(allTable, "country");
  const hasCountry = countryColumn.has;
  const countrySlots = countryColumn.slots;
  const countryFirst = countrySlots.first;
  const countrySpan = countrySlots.span;
  const countryIds = countryColumn.ids;
  const allSubjects = countryColumn.subjects;
  const customerLinks = wholeLinks(customerColumn);
  customerColumn.numbered();
  const verdicts = new Verdicts(quantityColumn);
  const verdicts2 = new Verdicts(quantityColumn);
  let join2;
  function measure(run) {
    const sample = Sample.of(allOrderSubjects);
    const sample2 = sample.read(customerColumn);
    const sample3 = sample2.filter(c => countryColumn.contains(c));
    const sample4 = Sample.of(allSubjects);
    const sample5 = sample4.into(customerLinks);
    return cheapestJoin([[[0, sample.matches, 1], [1, 0.4, 0], [1, 1, 0], [1, sample3.matches, 0]], [[0, sample4.matches, 1], [2, sample5.matches, 6 * sample5.slowdown], [1, 0.4, 0]]]);
  }
  function loops(run, faultOf, codes, known, oSubjects) {
    let fuel = run.poll();
    let state = groupState.numbers;
    for (let i = 0; i < oSubjects.length; i++) {
      if (--fuel < 0) fuel = run.poll();
      const o = oSubjects[i], oSlot = o - OrderFirst >>> 0 < OrderSpan ? o - OrderFirst : OrderSlots.find(o);
      const code = codes === undefined ? 0 : codes[oSlot];
      if (!(code !== 0 && known[code] !== 0 ? known[code] === 1 : verdicts.note(code, toNumber($least) < quantityNumbers[oSlot] || Number.isNaN(toNumber($least)) && isLess($least, quantityColumn.value(o), false) === true, run))) continue;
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
        faultOf[group] ??= refuseAddend(quantityColumn.value(o, oSlot), "4:36-4:50");
      } else {
        state[2 * group + 0] += addend;
      }
    }
    return state;
  }
  function loops2(run, faultOf, customerBackwardStart, customerBackwardTo, customerBackwardSlots, customerBackwardFirst, customerBackwardSpan, codes, known) {
    let fuel = run.poll();
    let state = groupState.numbers;
    for (let i = 0; i < allSubjects.length; i++) {
      if (--fuel < 0) fuel = run.poll();
      const c = allSubjects[i], cSlot = c - countryFirst >>> 0 < countrySpan ? c - countryFirst : countrySlots.find(c);
      const at = c - customerBackwardFirst >>> 0 < customerBackwardSpan ? c - customerBackwardFirst : customerBackwardSlots.find(c);
      for (let i2 = customerBackwardStart[at], end = customerBackwardStart[at + 1]; i2 < end; i2++) {
        if (--fuel < 0) fuel = run.poll();
        const o = customerBackwardTo[i2], oSlot = o - OrderFirst >>> 0 < OrderSpan ? o - OrderFirst : OrderSlots.find(o);
        const code = codes === undefined ? 0 : codes[oSlot];
        if (!(code !== 0 && known[code] !== 0 ? known[code] === 1 : verdicts2.note(code, toNumber($least) < quantityNumbers[oSlot] || Number.isNaN(toNumber($least)) && isLess($least, quantityColumn.value(o), false) === true, run))) continue;
        const group = groups.add(countryIds[cSlot]);
        if (group === groupState.size) {
          state = groupState.open(run);
          state[2 * group + 1] = c;
        }
        const addend = quantityNumbers[oSlot];
        if (Number.isNaN(addend)) {
          faultOf[group] ??= refuseAddend(quantityColumn.value(o, oSlot), "4:36-4:50");
        } else {
          state[2 * group + 0] += addend;
        }
      }
    }
    return state;
  }
  function answer(run) {
    let fuel = run.poll();
    let state = groupState.numbers;
    const faultOf = [];
    sorter.begin(3, run);
    const picked = join2 ??= measure(run);
    {
      if (picked === 0) {
        const codes = verdicts.begin(run, [[">", $least]]).codes;
        const known = verdicts.verdicts;
        const scan = narrowScan(allOrderSubjects, [[quantityColumn, [[">", $least]]]]);
        const oSubjects = scan.subjects;
        state = loops(run, faultOf, codes, known, oSubjects);
      } else {
        const customerBackward = customerLinks.backward;
        const customerBackwardStart = customerBackward.start;
        const customerBackwardTo = customerBackward.to;
        const customerBackwardSlots = customerBackward.slots;
        const customerBackwardFirst = customerBackwardSlots.first;
        const customerBackwardSpan = customerBackwardSlots.span;
        const codes = verdicts2.begin(run, [[">", $least]]).codes;
        const known = verdicts2.verdicts;
        state = loops2(run, faultOf, customerBackwardStart, customerBackwardTo, customerBackwardSlots, customerBackwardFirst, customerBackwardSpan, codes, known);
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
    const rows = run.emptyRows();
    let nextCheck = run.rowsUntilCheck(2);
    {
      for (let i = 0, end = Math.min(sorter.sort(0), 3); i < end; i++) {
        if (--fuel < 0) fuel = run.poll();
        const group = sorter.carried(i, 0) | 0;
        const c = state[2 * group + 1] | 0;
        if (rows.push(makeRow(rows.length, countryColumn.take(c), must(faultOf[group] ?? checked(state[2 * group + 0], "4:36-4:50")))) > nextCheck) nextCheck = run.checkRows(rows);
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
