const analysis = ({ copy, load, store }) => `DEFINE Heap(?b, ?f, ?o) FROM MATCH ${store}
  DEFINE PointsTo(?v, ?o) FROM MATCH ${load}
  DEFINE PointsTo(?v, ?o) FROM MATCH ${copy}
  DEFINE PointsTo(?v, ?o) FROM MATCH New(?o) { target: ?v }
  MATCH PointsTo(?v, ?o) GROUP BY ?o RETURN { object: ?o, pointers: COUNT(?v) }`;

export const points_to = {
  "other order": analysis({
    copy: "PointsTo(?w, ?o), Copy(?s) { target: ?v, source: ?w }",
    load: "Heap(?b, ?f, ?o), PointsTo(?p, ?b), Load(?s) { target: ?v, base: ?p, field: ?f }",
    store: "PointsTo(?w, ?o), PointsTo(?p, ?b), Store(?s) { base: ?p, field: ?f, source: ?w }",
  }),
  "helper rules": `DEFINE Copies(?v, ?w) FROM MATCH Copy(?s) { target: ?v, source: ?w }
    DEFINE Loads(?v, ?p, ?f) FROM MATCH Load(?s) { target: ?v, base: ?p, field: ?f }
    DEFINE Stores(?p, ?f, ?w) FROM MATCH Store(?s) { base: ?p, field: ?f, source: ?w }
    ${analysis({
      copy: "Copies(?v, ?w), PointsTo(?w, ?o)",
      load: "Loads(?v, ?p, ?f), PointsTo(?p, ?b), Heap(?b, ?f, ?o)",
      store: "Stores(?p, ?f, ?w), PointsTo(?p, ?b), PointsTo(?w, ?o)",
    })}`,
};
