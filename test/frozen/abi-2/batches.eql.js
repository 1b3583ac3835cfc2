import {Sample, Scratch, Sorter, UPPER, cheapestJoin, defineQuery, elementLinks, keep, must, present, rowClassLists} from "eigenql/abi/2";
const Row = function (p, name, shout, age) {
  this.p = p;
  this.name = name;
  this.shout = shout;
  this.age = age;
};
Row.prototype = Object.prototype;
const makeRow = (position, p, name, shout, age) => position < 131072 ? new Row(p, name, shout, age) : {
  p: p,
  name: name,
  shout: shout,
  age: age
};
export default defineQuery({
  fingerprint: "a3f2e903996fa62e",
  file: "batches.eql",
  parameters: [],
  columns: ["p", "name", "shout", "age"],
  classes: {
    patterns: [{
      text: "Person",
      quoted: false,
      at: [[1, 7, 1, 13], [1, 43, 1, 49]]
    }]
  },
  outline: {
    columns: [{
      source: 0
    }, {
      source: 1
    }, {}, {
      source: 2
    }],
    sources: [{
      subject: true
    }, {
      properties: ["name"]
    }, {
      properties: ["age"]
    }],
    follows: ["knows", "name"],
    rules: {
      body: [["resource", "p", "top-level", 0], ["property", "p", "knows", "q", "element"], ["resource", "q", "any", 0], ["property", "q", "name", "name"]],
      columns: [["p"], ["name"], [], ["0", ["property", "q", "age", "0"]]]
    }
  },
  shaper: {
    row: row => {
      const shaped = {
        "urn:eigenius:core:is_a": ["urn:eigenius:query:gen:a3f2e903996fa62e:row_class"],
        "urn:eigenius:query:gen:a3f2e903996fa62e:row:p": row.p,
        "urn:eigenius:query:gen:a3f2e903996fa62e:row:name": row.name,
        "urn:eigenius:query:gen:a3f2e903996fa62e:row:shout": row.shout,
        "urn:eigenius:query:gen:a3f2e903996fa62e:row:age": row.age
      };
      return shaped["urn:eigenius:query:gen:a3f2e903996fa62e:row:p"] === undefined || shaped["urn:eigenius:query:gen:a3f2e903996fa62e:row:name"] === undefined || shaped["urn:eigenius:query:gen:a3f2e903996fa62e:row:shout"] === undefined || shaped["urn:eigenius:query:gen:a3f2e903996fa62e:row:age"] === undefined ? present(shaped) : shaped;
    },
    document: (rows, rowCount, classes, shapedRows) => [{
      "@id": "urn:eigenius:query:gen:a3f2e903996fa62e:row:p",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "p",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:a3f2e903996fa62e:row:name",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "name",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:a3f2e903996fa62e:row:shout",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "shout",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:a3f2e903996fa62e:row:age",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "age",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:a3f2e903996fa62e:row_class",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Class"],
      "urn:eigenius:core:short_name": "ResultRow",
      ...rowClassLists(classes, rows, ["p", "name", "shout", "age"], ["urn:eigenius:query:gen:a3f2e903996fa62e:row:p", "urn:eigenius:query:gen:a3f2e903996fa62e:row:name", "urn:eigenius:query:gen:a3f2e903996fa62e:row:shout", "urn:eigenius:query:gen:a3f2e903996fa62e:row:age"])
    }, {
      "@id": "urn:eigenius:query:gen:a3f2e903996fa62e:result",
      "urn:eigenius:core:is_a": ["urn:eigenius:query:ResultSet"],
      "urn:eigenius:query:result_class": "urn:eigenius:query:gen:a3f2e903996fa62e:row_class",
      "urn:eigenius:query:row_count": rowCount,
      "urn:eigenius:query:rows": shapedRows
    }]
  }
}, layer => {
  const scratch = new Scratch();
  const sorter = scratch.keep(new Sorter([1, 1], 2));
  const PersonTable = layer.table(false, 0);
  const knowsColumn = layer.property(PersonTable, "knows");
  const allPersonSubjects = knowsColumn.subjects;
  const knowsLinks = elementLinks(knowsColumn);
  const PersonSlots = knowsColumn.slots;
  const PersonFirst = PersonSlots.first;
  const PersonSpan = PersonSlots.span;
  const PersonTable2 = layer.table(true, 0);
  const nameColumn = layer.property(PersonTable2, "name");
  const hasName = nameColumn.has;
  const PersonSlots2 = nameColumn.slots;
  const PersonFirst2 = PersonSlots2.first;
  const PersonSpan2 = PersonSlots2.span;
  const allPersonSubjects2 = nameColumn.subjects;
  const ageColumn = layer.property(PersonTable2, "age");
  let join2;
  function measure(run) {
    const sample = Sample.of(allPersonSubjects);
    const sample2 = sample.follow(knowsLinks.forward);
    const sample3 = sample2.filter(q => nameColumn.contains(q));
    const sample4 = Sample.of(allPersonSubjects2);
    const sample5 = sample4.into(knowsLinks);
    return cheapestJoin([[[0, sample.matches, 1], [2, sample2.matches, 1], [1, sample3.matches, 0]], [[0, sample4.matches, 1], [2, sample5.matches, 6 * sample5.slowdown]]]);
  }
  function answer(run) {
    let fuel = run.poll();
    sorter.begin(Infinity, run);
    const picked = join2 ??= measure(run);
    {
      if (picked === 0) {
        const knowsForward = knowsLinks.forward;
        const knowsForwardStart = knowsForward.start;
        const knowsForwardTo = knowsForward.to;
        for (let i = 0; i < allPersonSubjects.length; i++) {
          if (--fuel < 0) fuel = run.poll();
          const p = allPersonSubjects[i], pSlot = p - PersonFirst >>> 0 < PersonSpan ? p - PersonFirst : PersonSlots.find(p);
          for (let i2 = knowsForwardStart[pSlot], end = knowsForwardStart[pSlot + 1]; i2 < end; i2++) {
            if (--fuel < 0) fuel = run.poll();
            const q = knowsForwardTo[i2], qSlot = q - PersonFirst2 >>> 0 < PersonSpan2 ? q - PersonFirst2 : PersonSlots2.find(q);
            if (hasName[qSlot] !== 1) continue;
            sorter.key(0, layer.value(p));
            sorter.keyById(1, q, layer);
            sorter.carry(0, p);
            sorter.carry(1, q);
            sorter.add();
          }
        }
      } else {
        const knowsBackward = knowsLinks.backward;
        const knowsBackwardStart = knowsBackward.start;
        const knowsBackwardTo = knowsBackward.to;
        const knowsBackwardSlots = knowsBackward.slots;
        const knowsBackwardFirst = knowsBackwardSlots.first;
        const knowsBackwardSpan = knowsBackwardSlots.span;
        for (let i = 0; i < allPersonSubjects2.length; i++) {
          if (--fuel < 0) fuel = run.poll();
          const q = allPersonSubjects2[i];
          const at = q - knowsBackwardFirst >>> 0 < knowsBackwardSpan ? q - knowsBackwardFirst : knowsBackwardSlots.find(q);
          for (let i2 = knowsBackwardStart[at], end = knowsBackwardStart[at + 1]; i2 < end; i2++) {
            if (--fuel < 0) fuel = run.poll();
            const p = knowsBackwardTo[i2];
            sorter.key(0, layer.value(p));
            sorter.keyById(1, q, layer);
            sorter.carry(0, p);
            sorter.carry(1, q);
            sorter.add();
          }
        }
      }
    }
    const rows = run.emptyRows();
    let nextCheck = run.rowsUntilCheck(4);
    const batch = layer.batch([layer, nameColumn, undefined, ageColumn], rows, makeRow, run);
    {
      const iris = layer.iris;
      const nameValues = nameColumn.flatValues;
      const ageValues = ageColumn.flatValues;
      for (let i = 0, end = sorter.sort(0); i < end; i++) {
        if (--fuel < 0) fuel = run.poll();
        const p = sorter.carried(i, 0) | 0;
        const q = sorter.carried(i, 1) | 0, qSlot = q - PersonFirst2 >>> 0 < PersonSpan2 ? q - PersonFirst2 : PersonSlots2.find(q);
        const shout = keep(must(UPPER([nameColumn.value(q, qSlot)], "2:37-2:49", layer)));
        if (batch) {
          batch.add(p).add(q).put(shout).add(q);
        } else {
          const row = makeRow(rows.length, iris[p] ?? layer.take(p), nameValues[qSlot] ?? nameColumn.take(q, qSlot), shout, ageValues[qSlot] ?? ageColumn.take(q, qSlot));
          if (rows.push(row.age === undefined ? present(row) : row) > nextCheck) nextCheck = run.checkRows(rows);
        }
      }
    }
    if (batch) batch.flush();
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
