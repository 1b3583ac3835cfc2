import {ABS, ASIN, CEIL, COS, ENDS_WITH, EPOCH, EXP, FLOOR, GREATEST, INDEX_OF, JOIN, KEYS, LEAST, LN, LOWER, MATCHES, NUMBER, REPLACE, RESOURCE, ROUND, SIN, SLICE, SPLIT, SQRT, STARTS_WITH, STRING, Scratch, Sorter, TRIM, TYPE, UPPER, arrayOf, asCondition, asValue, calculate, defineQuery, indexed, isLess, isPresent, join, keep, must, narrowScan, objectOf, present, rowClassLists, shortest, signed, steps} from "eigenql/abi/2";
export default defineQuery({
  fingerprint: "a8c96238630994a9",
  file: "functions.eql",
  parameters: [{
    name: "nick",
    optional: true,
    at: [7, 109, 7, 114]
  }],
  columns: ["text", "tests", "numbers", "all kinds", "chosen"],
  classes: {
    patterns: [{
      text: "Person",
      quoted: false,
      at: [[1, 7, 1, 13]]
    }]
  },
  outline: {
    columns: [{}, {}, {}, {
      elements: [{}, {}, {}, {}, {}, {
        source: 0
      }, {
        source: 0
      }]
    }, {
      members: [["last", {}], ["city", {
        source: 1
      }], ["band", {}], ["nick", {
        source: 2
      }]]
    }],
    sources: [{
      properties: ["age"],
      computed: true
    }, {
      properties: ["city"]
    }, {
      properties: ["name"],
      computed: true
    }],
    follows: ["name", "age", "note", "scores", "born"]
  },
  shaper: {
    row: row => {
      const shaped = {
        "urn:eigenius:core:is_a": ["urn:eigenius:query:gen:a8c96238630994a9:row_class"],
        "urn:eigenius:query:gen:a8c96238630994a9:row:text": row.text,
        "urn:eigenius:query:gen:a8c96238630994a9:row:tests": row.tests,
        "urn:eigenius:query:gen:a8c96238630994a9:row:numbers": row.numbers,
        "urn:eigenius:query:gen:a8c96238630994a9:row:all%20kinds": row["all kinds"],
        "urn:eigenius:query:gen:a8c96238630994a9:row:chosen": row.chosen
      };
      return shaped["urn:eigenius:query:gen:a8c96238630994a9:row:text"] === undefined || shaped["urn:eigenius:query:gen:a8c96238630994a9:row:tests"] === undefined || shaped["urn:eigenius:query:gen:a8c96238630994a9:row:numbers"] === undefined || shaped["urn:eigenius:query:gen:a8c96238630994a9:row:all%20kinds"] === undefined || shaped["urn:eigenius:query:gen:a8c96238630994a9:row:chosen"] === undefined ? present(shaped) : shaped;
    },
    document: (rows, rowCount, classes, shapedRows) => [{
      "@id": "urn:eigenius:query:gen:a8c96238630994a9:row:text",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "text",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:a8c96238630994a9:row:tests",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "tests",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:a8c96238630994a9:row:numbers",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "numbers",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:a8c96238630994a9:row:all%20kinds",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "all kinds",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:a8c96238630994a9:row:chosen",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "chosen",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:a8c96238630994a9:row_class",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Class"],
      "urn:eigenius:core:short_name": "ResultRow",
      ...rowClassLists(classes, rows, ["text", "tests", "numbers", "all kinds", "chosen"], ["urn:eigenius:query:gen:a8c96238630994a9:row:text", "urn:eigenius:query:gen:a8c96238630994a9:row:tests", "urn:eigenius:query:gen:a8c96238630994a9:row:numbers", "urn:eigenius:query:gen:a8c96238630994a9:row:all%20kinds", "urn:eigenius:query:gen:a8c96238630994a9:row:chosen"])
    }, {
      "@id": "urn:eigenius:query:gen:a8c96238630994a9:result",
      "urn:eigenius:core:is_a": ["urn:eigenius:query:ResultSet"],
      "urn:eigenius:query:result_class": "urn:eigenius:query:gen:a8c96238630994a9:row_class",
      "urn:eigenius:query:row_count": rowCount,
      "urn:eigenius:query:rows": shapedRows
    }]
  }
}, layer => {
  let $nick;
  const scratch = new Scratch();
  const sorter = scratch.keep(new Sorter([1], 1));
  const PersonTable = layer.table(false, 0);
  const nameColumn = layer.property(PersonTable, "name");
  const ageColumn = layer.property(PersonTable, "age");
  const noteColumn = layer.property(PersonTable, "note");
  const scoresColumn = layer.property(PersonTable, "scores");
  const bornColumn = layer.property(PersonTable, "born");
  const allPersonSubjects = shortest([nameColumn.subjects, ageColumn.subjects, noteColumn.subjects, scoresColumn.subjects, bornColumn.subjects]);
  const hasName = nameColumn.has;
  const PersonSlots = nameColumn.slots;
  const PersonFirst = PersonSlots.first;
  const PersonSpan = PersonSlots.span;
  const hasAge = ageColumn.has;
  const hasNote = noteColumn.has;
  const hasScores = scoresColumn.has;
  const hasBorn = bornColumn.has;
  const ageNumbers = ageColumn.numbers;
  const allTable = layer.table(true);
  const homeColumn = layer.property(allTable, "home");
  const cityColumn = layer.property(allTable, "city");
  const isComplete = (allPersonSubjects === nameColumn.subjects && allPersonSubjects) === nameColumn.subjects;
  const isComplete2 = (allPersonSubjects === nameColumn.subjects && allPersonSubjects) === ageColumn.subjects;
  const isComplete3 = (allPersonSubjects === nameColumn.subjects && allPersonSubjects) === noteColumn.subjects;
  const isComplete4 = (allPersonSubjects === nameColumn.subjects && allPersonSubjects) === scoresColumn.subjects;
  const isComplete5 = (allPersonSubjects === nameColumn.subjects && allPersonSubjects) === bornColumn.subjects;
  const columns = [homeColumn, cityColumn];
  const names = ["home", "city"];
  function answer(run) {
    let fuel = run.poll();
    sorter.begin(Infinity, run);
    {
      const scan = narrowScan(allPersonSubjects, [[nameColumn, []]], 1);
      const pSubjects = scan.subjects;
      for (let i = 0; i < pSubjects.length; i++) {
        if (--fuel < 0) fuel = run.poll();
        const p = pSubjects[i], pSlot = p - PersonFirst >>> 0 < PersonSpan ? p - PersonFirst : PersonSlots.find(p);
        if (!(isComplete || hasName[pSlot] === 1)) continue;
        if (!(isComplete2 || hasAge[pSlot] === 1)) continue;
        if (!(isComplete3 || hasNote[pSlot] === 1)) continue;
        if (!(isComplete4 || hasScores[pSlot] === 1)) continue;
        if (!(isComplete5 || hasBorn[pSlot] === 1)) continue;
        sorter.key(0, scan.isOrdered ? sorter.nextInOrder : nameColumn.value(p, pSlot));
        sorter.isOrdered = scan.isOrdered;
        sorter.carry(0, p);
        sorter.add();
      }
    }
    const rows = [];
    let nextCheck = run.rowsUntilCheck(5);
    {
      let operand;
      let operand2;
      for (let i = 0, end = sorter.sort(0); i < end; i++) {
        if (--fuel < 0) fuel = run.poll();
        const p = sorter.carried(i, 0) | 0;
        const row = {
          text: keep(must(arrayOf([LOWER([nameColumn.value(p)], "3:10-3:19", layer), UPPER([nameColumn.value(p)], "3:21-3:30", layer), TRIM([noteColumn.value(p)], "3:32-3:43", layer), REPLACE([noteColumn.value(p), "o", "0"], "3:45-3:69", layer), JOIN([SPLIT([noteColumn.value(p), " "], "3:76-3:93", layer), "-"], "3:71-3:99", layer), SLICE([nameColumn.value(p), 1], "3:101-3:113", layer), join(nameColumn.value(p), "!", "3:115-3:124")]))),
          tests: keep(must(arrayOf([STARTS_WITH([nameColumn.value(p), "A"], "4:11-4:31", layer), ENDS_WITH([nameColumn.value(p), "o"], "4:33-4:51", layer), MATCHES([noteColumn.value(p), "dogs?"], "4:53-4:76", layer), INDEX_OF([noteColumn.value(p), "d"], "4:78-4:98", layer), isPresent(indexed(scoresColumn.value(p), asValue(2 / ageNumbers[p - PersonFirst >>> 0 < PersonSpan ? p - PersonFirst : PersonSlots.find(p)]) ?? calculate(2, "/", ageColumn.value(p), "4:110-4:116"), layer))]))),
          numbers: keep(must(arrayOf([ABS([asValue(0 - ageNumbers[p - PersonFirst >>> 0 < PersonSpan ? p - PersonFirst : PersonSlots.find(p)]) ?? signed(-1, ageColumn.value(p), "5:17-5:20")], "5:13-5:21", layer), FLOOR([asValue(ageNumbers[p - PersonFirst >>> 0 < PersonSpan ? p - PersonFirst : PersonSlots.find(p)] / 7) ?? calculate(ageColumn.value(p), "/", 7, "5:29-5:35")], "5:23-5:36", layer), CEIL([asValue(ageNumbers[p - PersonFirst >>> 0 < PersonSpan ? p - PersonFirst : PersonSlots.find(p)] / 7) ?? calculate(ageColumn.value(p), "/", 7, "5:43-5:49")], "5:38-5:50", layer), ROUND([SQRT([ageColumn.value(p)], "5:58-5:66", layer), 2], "5:52-5:70", layer), ROUND([calculate(calculate(calculate(calculate(EXP([1], "5:78-5:84", layer), "+", LN([ageColumn.value(p)], "5:87-5:93", layer), "5:78-5:93"), "+", SIN([ageColumn.value(p)], "5:96-5:103", layer), "5:78-5:103"), "+", COS([ageColumn.value(p)], "5:106-5:113", layer), "5:78-5:113"), "+", ASIN([1], "5:116-5:123", layer), "5:78-5:123"), 6], "5:72-5:127", layer)]))),
          "all kinds": keep(must(arrayOf([STRING([ageColumn.value(p)], "6:17-6:27", layer), NUMBER(["4"], "6:29-6:40", layer), TYPE([scoresColumn.value(p)], "6:42-6:50", layer), KEYS([layer.value(p)], "6:52-6:60", layer), EPOCH([bornColumn.value(p)], "6:62-6:74", layer), LEAST([ageColumn.value(p), 20], "6:76-6:89", layer), GREATEST([ageColumn.value(p), 20], "6:91-6:107", layer)]))),
          chosen: objectOf({
            last: keep(indexed(scoresColumn.value(p), -1, layer)),
            city: keep(steps(RESOURCE([layer.value(p)], "7:33-7:45", layer), names, layer, columns)),
            band: keep((operand = asCondition(isLess(ageColumn.value(p), 18, false), "7:63-7:92")) !== false ? operand === true ? "young" : operand : "grown"),
            nick: keep((operand2 = $nick ?? undefined) !== undefined ? operand2 : nameColumn.value(p))
          })
        };
        if (rows.push(row["all kinds"] === undefined ? present(row) : row) > nextCheck) nextCheck = run.checkRows(rows);
      }
    }
    return rows;
  }
  return (params, run) => {
    $nick = params[0] ?? null;
    scratch.begin(run);
    try {
      return answer(run);
    } finally {
      scratch.end();
    }
  };
});
