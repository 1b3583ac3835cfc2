import {defineQuery, present, rowClassLists, wholeLinks} from "eigenql/abi/2";
const Row = function (customer, name) {
  this.customer = customer;
  this.name = name;
};
Row.prototype = Object.prototype;
const makeRow = (position, customer, name) => position < 131072 ? new Row(customer, name) : {
  customer: customer,
  name: name
};
export default defineQuery({
  fingerprint: "81b6b1a18b29f941",
  parameters: [],
  columns: ["customer", "name"],
  classes: {
    patterns: [{
      text: "Customer",
      quoted: false,
      at: [[1, 7, 1, 15]]
    }, {
      text: "Order",
      quoted: false,
      at: [[2, 11, 2, 16]]
    }]
  },
  outline: {
    columns: [{
      source: 0
    }, {
      source: 1
    }],
    sources: [{
      subject: true
    }, {
      properties: ["name"]
    }],
    follows: ["name"],
    edges: [{
      from: 0,
      to: 1,
      property: "name"
    }],
    rules: {
      body: [["resource", "c", "top-level", 0], ["property", "c", "name", "name"], ["not", [["resource", "o", "top-level", 1], ["property", "o", "customer", "c"]]]],
      columns: [["c"], ["name"]]
    }
  },
  shaper: {
    row: row => {
      const shaped = {
        "urn:eigenius:core:is_a": ["urn:eigenius:query:gen:81b6b1a18b29f941:row_class"],
        "urn:eigenius:query:gen:81b6b1a18b29f941:row:customer": row.customer,
        "urn:eigenius:query:gen:81b6b1a18b29f941:row:name": row.name
      };
      return shaped["urn:eigenius:query:gen:81b6b1a18b29f941:row:customer"] === undefined || shaped["urn:eigenius:query:gen:81b6b1a18b29f941:row:name"] === undefined ? present(shaped) : shaped;
    },
    document: (rows, rowCount, classes, shapedRows) => [{
      "@id": "urn:eigenius:query:gen:81b6b1a18b29f941:row:customer",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "customer",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:81b6b1a18b29f941:row:name",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "name",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:81b6b1a18b29f941:row_class",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Class"],
      "urn:eigenius:core:short_name": "ResultRow",
      ...rowClassLists(classes, rows, ["customer", "name"], ["urn:eigenius:query:gen:81b6b1a18b29f941:row:customer", "urn:eigenius:query:gen:81b6b1a18b29f941:row:name"])
    }, {
      "@id": "urn:eigenius:query:gen:81b6b1a18b29f941:result",
      "urn:eigenius:core:is_a": ["urn:eigenius:query:ResultSet"],
      "urn:eigenius:query:result_class": "urn:eigenius:query:gen:81b6b1a18b29f941:row_class",
      "urn:eigenius:query:row_count": rowCount,
      "urn:eigenius:query:rows": shapedRows
    }]
  }
}, layer => {
  const CustomerTable = layer.table(false, 0);
  const nameColumn = layer.property(CustomerTable, "name");
  const allCustomerSubjects = nameColumn.subjects;
  const OrderTable = layer.table(false, 1);
  const customerColumn = layer.property(OrderTable, "customer");
  const customerLinks = wholeLinks(customerColumn);
  const CustomerSlots = nameColumn.slots;
  const CustomerFirst = CustomerSlots.first;
  const CustomerSpan = CustomerSlots.span;
  const customerBackward = customerLinks.backward;
  const customerBackwardStart = customerBackward.start;
  const customerBackwardTo = customerBackward.to;
  const customerBackwardSlots = customerBackward.slots;
  const customerBackwardFirst = customerBackwardSlots.first;
  const customerBackwardSpan = customerBackwardSlots.span;
  function loops(run, rows, batch, iris, nameValues) {
    let fuel = run.poll();
    let nextCheck = run.rowsUntilCheck(2);
    for (let i = 0; i < allCustomerSubjects.length; i++) {
      if (--fuel < 0) fuel = run.poll();
      const c = allCustomerSubjects[i], cSlot = c - CustomerFirst >>> 0 < CustomerSpan ? c - CustomerFirst : CustomerSlots.find(c);
      let matches = 0;
      search: {
        const at = c - customerBackwardFirst >>> 0 < customerBackwardSpan ? c - customerBackwardFirst : customerBackwardSlots.find(c);
        const weight = customerBackwardStart[at + 1] - customerBackwardStart[at];
        matches += weight;
        break search;
      }
      if (matches !== 0) continue;
      if (batch) {
        batch.add(c).add(c);
      } else if (rows.push(makeRow(rows.length, iris[c] ?? layer.take(c), nameValues[cSlot] ?? nameColumn.take(c, cSlot))) > nextCheck) nextCheck = run.checkRows(rows);
    }
  }
  function answer(run) {
    const rows = run.emptyRows();
    const batch = layer.batch([layer, nameColumn], rows, makeRow, run);
    {
      const iris = layer.iris;
      const nameValues = nameColumn.flatValues;
      loops(run, rows, batch, iris, nameValues);
    }
    if (batch) batch.flush();
    return rows;
  }
  return (params, run) => {
    return answer(run);
  };
});
