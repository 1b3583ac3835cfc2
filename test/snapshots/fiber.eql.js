import {defineCallingQuery, fiber, linkInstitutions, present, rowClassLists} from "eigenql/abi/2";
const Row = function (price) {
  this.price = price;
};
Row.prototype = Object.prototype;
const makeRow = (position, price) => position < 131072 ? new Row(price) : {
  price: price
};
export default defineCallingQuery({
  fingerprint: "6873318a28939bcb",
  parameters: [],
  columns: ["price"],
  classes: {},
  outline: {
    columns: [{
      source: 0
    }],
    sources: [{
      properties: ["price"]
    }],
    follows: ["weight"]
  },
  institutions: linkInstitutions({
    institutions: [{
      iri: "urn:t:shipping",
      at: [1, 19, 1, 35]
    }],
    fibers: [{
      institution: "urn:t:shipping",
      queryClass: {
        text: "quote",
        quoted: false,
        at: [3, 16, 3, 21]
      },
      parameters: [{
        text: "weight",
        quoted: false,
        at: [3, 24, 3, 30]
      }],
      clause: 1,
      tests: [],
      conditions: [],
      at: [3, 1, 3, 51]
    }],
    calls: []
  }),
  shaper: {
    row: row => {
      const shaped = {
        "urn:eigenius:core:is_a": ["urn:eigenius:query:gen:6873318a28939bcb:row_class"],
        "urn:eigenius:query:gen:6873318a28939bcb:row:price": row.price
      };
      return shaped["urn:eigenius:query:gen:6873318a28939bcb:row:price"] === undefined ? present(shaped) : shaped;
    },
    document: (rows, rowCount, classes, shapedRows) => [{
      "@id": "urn:eigenius:query:gen:6873318a28939bcb:row:price",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "price",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:6873318a28939bcb:row_class",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Class"],
      "urn:eigenius:core:short_name": "ResultRow",
      ...rowClassLists(classes, rows, ["price"], ["urn:eigenius:query:gen:6873318a28939bcb:row:price"])
    }, {
      "@id": "urn:eigenius:query:gen:6873318a28939bcb:result",
      "urn:eigenius:core:is_a": ["urn:eigenius:query:ResultSet"],
      "urn:eigenius:query:result_class": "urn:eigenius:query:gen:6873318a28939bcb:row_class",
      "urn:eigenius:query:row_count": rowCount,
      "urn:eigenius:query:rows": shapedRows
    }]
  }
}, layer => {
  const allTable = layer.table(false);
  const weightColumn = layer.property(allTable, "weight");
  weightColumn.numbered();
  const parcelId = layer.idOf("urn:t:parcel");
  function* ask(run) {
    let fuel = run.poll();
    const asked = [];
    search: {
      const weight = weightColumn.id(parcelId);
      if (weight === 0) break search;
      run.hold(asked.push([weight]));
    }
    const answered = yield* fiber(layer, 0, asked, function* (binding) {
      const weight = binding[0];
      return [layer.value(weight)];
    }, run);
    return yield* answer(answered, asked, run);
  }
  function* answer(overlay, bindings, run) {
    const allTable2 = overlay.table(true);
    const priceColumn = overlay.property(allTable2, "price");
    let fuel = run.poll();
    const rows = run.emptyRows();
    let nextCheck = run.rowsUntilCheck(1);
    {
      for (const binding of bindings) {
        if (--fuel < 0) fuel = run.poll();
        const weight = binding[0];
        const quote = binding[1];
        const row = makeRow(rows.length, priceColumn.take(quote));
        if (rows.push(row.price === undefined ? present(row) : row) > nextCheck) nextCheck = run.checkRows(rows);
      }
    }
    return rows;
  }
  return function* (params, run) {
    return yield* ask(run);
  };
});
