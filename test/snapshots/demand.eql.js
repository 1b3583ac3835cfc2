import {IdTable, Scratch, defineQuery, distinctLinks, present, rowClassLists} from "eigenql/abi/2";
const Row = function (synset, lemma) {
  this.synset = synset;
  this.lemma = lemma;
};
Row.prototype = Object.prototype;
const makeRow = (position, synset, lemma) => position < 131072 ? new Row(synset, lemma) : {
  synset: synset,
  lemma: lemma
};
export default defineQuery({
  fingerprint: "dfaf32c456457377",
  parameters: [],
  columns: ["synset", "lemma"],
  classes: {},
  outline: {
    columns: [{
      source: 0
    }, {
      source: 1
    }],
    sources: [{
      subject: true
    }, {
      properties: ["lemma"]
    }],
    follows: ["lemma", "hypernym"],
    edges: [{
      from: 0,
      to: 1,
      property: "lemma"
    }],
    rules: {
      body: [["relation", 0, "s", ["value", "urn:wn:n00015568"]], ["resource", "s", "any"], ["property", "s", "lemma", "lemma"]],
      columns: [["s"], ["lemma"]],
      relations: [{
        rules: [[["a", "b"], ["resource", "a", "top-level"], ["property", "a", "hypernym", "b", "element"]], [["a", "c"], ["relation", 0, "a", "b"], ["resource", "b", "any"], ["property", "b", "hypernym", "c", "element"]]],
        component: 0
      }]
    }
  },
  shaper: {
    row: row => {
      const shaped = {
        "urn:eigenius:core:is_a": ["urn:eigenius:query:gen:dfaf32c456457377:row_class"],
        "urn:eigenius:query:gen:dfaf32c456457377:row:synset": row.synset,
        "urn:eigenius:query:gen:dfaf32c456457377:row:lemma": row.lemma
      };
      return shaped["urn:eigenius:query:gen:dfaf32c456457377:row:synset"] === undefined || shaped["urn:eigenius:query:gen:dfaf32c456457377:row:lemma"] === undefined ? present(shaped) : shaped;
    },
    document: (rows, rowCount, classes, shapedRows) => [{
      "@id": "urn:eigenius:query:gen:dfaf32c456457377:row:synset",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "synset",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:dfaf32c456457377:row:lemma",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Property"],
      "urn:eigenius:core:short_name": "lemma",
      "urn:eigenius:core:data_type": "urn:eigenius:core:string"
    }, {
      "@id": "urn:eigenius:query:gen:dfaf32c456457377:row_class",
      "urn:eigenius:core:is_a": ["urn:eigenius:core:Class"],
      "urn:eigenius:core:short_name": "ResultRow",
      ...rowClassLists(classes, rows, ["synset", "lemma"], ["urn:eigenius:query:gen:dfaf32c456457377:row:synset", "urn:eigenius:query:gen:dfaf32c456457377:row:lemma"])
    }, {
      "@id": "urn:eigenius:query:gen:dfaf32c456457377:result",
      "urn:eigenius:core:is_a": ["urn:eigenius:query:ResultSet"],
      "urn:eigenius:query:result_class": "urn:eigenius:query:gen:dfaf32c456457377:row_class",
      "urn:eigenius:query:row_count": rowCount,
      "urn:eigenius:query:rows": shapedRows
    }]
  }
}, layer => {
  const scratch = new Scratch();
  const PathFb = scratch.relation(new IdTable(scratch));
  let seen0;
  const allTable = layer.table(true);
  const hypernymColumn = layer.property(allTable, "hypernym");
  const hypernymLinks = distinctLinks(hypernymColumn);
  const allTable2 = layer.table(false);
  const lemmaColumn = layer.property(allTable2, "lemma");
  const hasLemma = lemmaColumn.has;
  const lemmaSlots = lemmaColumn.slots;
  const lemmaFirst = lemmaSlots.first;
  const lemmaSpan = lemmaSlots.span;
  const n00015568Id = layer.idOf("urn:wn:n00015568");
  const hypernymBackward = hypernymLinks.backward;
  const hypernymBackwardStart = hypernymBackward.start;
  const hypernymBackwardTo = hypernymBackward.to;
  const hypernymBackwardSlots = hypernymBackward.slots;
  const hypernymBackwardFirst = hypernymBackwardSlots.first;
  const hypernymBackwardSpan = hypernymBackwardSlots.span;
  function derivePathFb(run) {
    let fuel = run.poll();
    const index = hypernymLinks.into(n00015568Id);
    const partners = index.to;
    const at = index.slots.of(n00015568Id);
    for (let i = index.start[at], end = index.start[at + 1]; i < end; i++) {
      if (--fuel < 0) fuel = run.poll();
      const next = partners[i];
      PathFb.add(next);
    }
  }
  function extendPathFb(run) {
    let fuel = run.poll();
    for (let i = seen0; i < PathFb.size; i++) {
      if (--fuel < 0) fuel = run.poll();
      const last = PathFb.log[i];
      const at = last - hypernymBackwardFirst >>> 0 < hypernymBackwardSpan ? last - hypernymBackwardFirst : hypernymBackwardSlots.find(last);
      for (let i2 = hypernymBackwardStart[at], end = hypernymBackwardStart[at + 1]; i2 < end; i2++) {
        if (--fuel < 0) fuel = run.poll();
        const next = hypernymBackwardTo[i2];
        PathFb.add(next);
      }
    }
    seen0 = PathFb.size;
  }
  function loops(run, rows, batch, iris, lemmaValues) {
    let fuel = run.poll();
    let nextCheck = run.rowsUntilCheck(2);
    for (let i = 0; i < PathFb.size; i++) {
      if (--fuel < 0) fuel = run.poll();
      const s = PathFb.log[i], sSlot = s - lemmaFirst >>> 0 < lemmaSpan ? s - lemmaFirst : lemmaSlots.find(s);
      if (hasLemma[sSlot] !== 1) continue;
      if (batch) {
        batch.add(s).add(s);
      } else if (rows.push(makeRow(rows.length, iris[s] ?? layer.take(s), lemmaValues[sSlot] ?? lemmaColumn.take(s, sSlot))) > nextCheck) nextCheck = run.checkRows(rows);
    }
  }
  function answer(run) {
    const rows = run.emptyRows();
    const batch = layer.batch([layer, lemmaColumn], rows, makeRow, run);
    {
      const iris = layer.iris;
      const lemmaValues = lemmaColumn.flatValues;
      loops(run, rows, batch, iris, lemmaValues);
    }
    if (batch) batch.flush();
    return rows;
  }
  return (params, run) => {
    scratch.begin(run);
    try {
      run.deriving = "Path";
      derivePathFb(run);
      seen0 = 0;
      while (seen0 < PathFb.size) {
        extendPathFb(run);
      }
      scratch.checkFacts();
      run.deriving = undefined;
      return answer(run);
    } finally {
      scratch.end();
    }
  };
});
