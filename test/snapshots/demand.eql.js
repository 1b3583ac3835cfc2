import {IdTable, Scratch, defineQuery, present, rowClassLists} from "eigenql/abi/2";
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
  const all = layer.nodes();
  const hypernymColumn = all.property("hypernym");
  const hypernymLinks = hypernymColumn.elements.distinct;
  const all2 = layer.topLevel();
  const lemmaColumn = all2.property("lemma");
  const hasLemma = lemmaColumn.has;
  const nodeCount = layer.nodeCount;
  const n00015568Id = layer.idOf("urn:wn:n00015568");
  function derivePathFb(run) {
    let fuel = run.poll();
    const hypernymBackward = hypernymLinks.backward;
    const hypernymBackwardLimit = hypernymBackward.limit;
    const hypernymBackwardStart = hypernymBackward.start;
    const hypernymBackwardTo = hypernymBackward.to;
    search: {
      if (n00015568Id >= hypernymBackwardLimit) break search;
      for (let i = hypernymBackwardStart[n00015568Id], end = hypernymBackwardStart[n00015568Id + 1]; i < end; i++) {
        if (--fuel < 0) fuel = run.poll();
        const next = hypernymBackwardTo[i];
        PathFb.add(next);
      }
    }
  }
  function extendPathFb(run) {
    let fuel = run.poll();
    const hypernymBackward = hypernymLinks.backward;
    const hypernymBackwardLimit = hypernymBackward.limit;
    const hypernymBackwardStart = hypernymBackward.start;
    const hypernymBackwardTo = hypernymBackward.to;
    for (let i = seen0; i < PathFb.size; i++) {
      if (--fuel < 0) fuel = run.poll();
      const last = PathFb.log[i];
      if (last >= hypernymBackwardLimit) continue;
      for (let i2 = hypernymBackwardStart[last], end = hypernymBackwardStart[last + 1]; i2 < end; i2++) {
        if (--fuel < 0) fuel = run.poll();
        const next = hypernymBackwardTo[i2];
        PathFb.add(next);
      }
    }
    seen0 = PathFb.size;
  }
  function answer(run) {
    let fuel = run.poll();
    const rows = [];
    let nextCheck = run.rowsUntilCheck(2);
    {
      for (let i = 0; i < PathFb.size; i++) {
        if (--fuel < 0) fuel = run.poll();
        const s = PathFb.log[i];
        if (hasLemma[s < nodeCount ? s : 0] !== 1) continue;
        if (rows.push({
          synset: layer.take(s),
          lemma: lemmaColumn.take(s)
        }) > nextCheck) nextCheck = run.checkRows(rows);
      }
    }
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
