import {asValue, calculate, defineQuery, finite, must, present, rowClassLists} from "eigenql/abi/1";
export default defineQuery({
  fingerprint: "ca1f4b9d1f1c4412",
  file: "failure.eql",
  parameters: [],
  columns: ["share"],
  classes: {
    patterns: [{
      text: "Person",
      quoted: false,
      at: [[1, 7, 1, 13]]
    }]
  },
  outline: {
    columns: [{}],
    follows: ["age"]
  },
  shaper: {
    row: row => {
      const shaped = {
        "urn:eigenius:core:is_a": ["urn:eigenius:query:gen:ca1f4b9d1f1c4412:row_class"],
        "urn:eigenius:query:gen:ca1f4b9d1f1c4412:row:share": row.share
      };
      return shaped["urn:eigenius:query:gen:ca1f4b9d1f1c4412:row:share"] === undefined ? present(shaped) : shaped;
    },
    document: (rows, rowCount, classes, shapedRows) => [{
      "@id": "urn:eigenius:query:gen:ca1f4b9d1f1c4412:row:share",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "share",
      "urn:eigenius:core:data_type": "urn:eigenius:core:float"
    }, {
      "@id": "urn:eigenius:query:gen:ca1f4b9d1f1c4412:row_class",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Class"],
      "urn:eigenius:core:short_name": "ResultRow",
      ...rowClassLists(classes, rows, ["share"], ["urn:eigenius:query:gen:ca1f4b9d1f1c4412:row:share"])
    }, {
      "@id": "urn:eigenius:query:gen:ca1f4b9d1f1c4412:result",
      "urn:eigenius:core:is_a": ["urn:eigenius:query:ResultSet"],
      "urn:eigenius:query:result_class": "urn:eigenius:query:gen:ca1f4b9d1f1c4412:row_class",
      "urn:eigenius:query:row_count": rowCount,
      "urn:eigenius:query:rows": shapedRows
    }]
  }
}, layer => {
  const allPerson = layer.topLevel(0);
  const ageColumn = allPerson.property("age");
  const allPersonSubjects = ageColumn.subjects;
  const ageNumbers = ageColumn.numbers;
  const ageValues = ageColumn.values;
  function answer(run) {
    let fuel = run.poll();
    const rows = [];
    let room = run.room(1);
    for (let i = 0; i < allPersonSubjects.length; i++) {
      if (--fuel < 0) fuel = run.poll();
      const p = allPersonSubjects[i];
      if (rows.push({
        share: must(asValue(1 / finite(ageNumbers[p] - 17)) ?? calculate(1, "/", calculate(ageValues[p], "-", 17, "2:22-2:31"), "2:17-2:32"))
      }) > room) room = run.spill(rows);
    }
    return rows;
  }
  return (params, run) => {
    return answer(run);
  };
});
