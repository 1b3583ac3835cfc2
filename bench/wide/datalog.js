// Datalog classics (RecStep, FlowLog), an RDFS and OWL RL closure, and Zanzibar-style permissions, on imported facts.
// Where a recursive CTE cannot say it, `fixpoint` gives DuckDB rules, {relation} marking a recursive atom.
import { imported, range, seeded } from "./tools.js";

const [TYPE, SUBCLASS, SUBPROPERTY, DOMAIN, RANGE, INVERSE, TRANSITIVE, PART_OF] = range(8, (i) => i);

export function generate() {
  const r = seeded(4);
  const facts = (list) => [...new Map(list.map(([a, b]) => [`${a} ${b}`, { a, b }])).values()];
  /** Functions of varied size; `make` gets a drawer of the function's variables, its size and its first variable. */
  const functions = (count, mean, make) => {
    let next = 0;
    for (let i = 0; i < count; i++) {
      const [first, size] = [next, 4 + r.around(mean)];
      next += size;
      make(() => first + Math.floor(size * r.unit() ** 1.5), size, first);
    }
  };
  const add = (list, n, make) => list.push(...range(Math.ceil(n), make));
  const [assign, deref, address, copy, load, store, arc, nulls] = range(8, () => []);
  functions(300, 18, (v, size, first) => {
    add(assign, size * 0.7, () => [v(), r.chance(0.01) ? r.int(0, first) : v()]);
    add(deref, size * 0.3, () => [v(), v()]);
  });
  functions(700, 24, (v, size, first) => {
    add(address, size * 0.3, () => [v(), v()]);
    add(copy, size * 0.7, () => [v(), r.chance(0.02) ? r.int(0, first) : v()]);
    add(load, size * 0.15, () => [v(), v()]);
    add(store, size * 0.15, () => [v(), v()]);
  });
  functions(2500, 30, (v, size, first) => {
    add(arc, size - 1, (i) => [first + i, first + i + 1]);
    add(arc, size * 0.1, () => [v(), r.chance(0.1) ? r.int(0, first) : v()]);
    add(nulls, size * 0.05, () => [v(), v()]);
  });
  const [anySource, anyTarget] = [r.zipf(40000, 0.7, 1, true), r.zipf(40000, 0.7)];

  // Terms: properties from 7, classes from 100, organisations from 1000, individuals from 10000.
  const [anyClass, anyProperty, anyThing] = [r.zipf(300, 0.9), r.zipf(40, 1), r.zipf(12000, 0.5)];
  const triples = [
    [PART_OF, TYPE, TRANSITIVE],
    ...range(299, (i) => [101 + i, SUBCLASS, 100 + r.int(i >> 2, i >> 1)]),
    ...range(20, (i) => [30 + i, SUBPROPERTY, 10 + r.int(0, 19 + i)]),
    ...range(40, (i) => [10 + i, i % 2 ? DOMAIN : RANGE, 100 + r.int(0, 60)]),
    ...range(5, (i) => [10 + 3 * i, INVERSE, 60 + i]),
    ...range(999, (i) => [1001 + i, PART_OF, 1000 + (i >> 2)]),
    ...range(12000, (i) => [10000 + i, TYPE, 100 + anyClass()]),
    ...range(30000, () => [10000 + r.int(0, 11999), 10 + anyProperty(), 10000 + anyThing()]),
  ];

  const [anyGroup, anyFolder] = [r.zipf(1000, 0.9), r.zipf(4000, 0.6)];
  const someone = () => (r.chance(0.5) ? `group:${anyGroup()}` : `user:${r.int(0, 9999)}`);
  const grants = [
    ...range(25000, () => [`group:${anyGroup()}`, "member", `user:${r.int(0, 9999)}`]),
    ...range(900, (i) => [`group:${r.int(0, 99 + (i >> 1))}`, "member", `group:${100 + i}`]),
    ...range(3980, (i) => [`folder:${20 + i}`, "parent", `folder:${r.int(0, 19 + (i >> 1))}`]),
    ...range(30000, (i) => [`doc:${i}`, "parent", `folder:${anyFolder()}`]),
    ...range(6000, () => [`folder:${r.int(0, 3999)}`, r.pick(["viewer", "viewer", "editor"]), someone()]),
    ...range(15000, () => [`doc:${r.int(0, 29999)}`, r.pick(["viewer", "editor"]), someone()]),
  ];
  return imported({
    Assign: facts(assign),
    Deref: facts(deref),
    AddressOf: facts(address),
    Copies: facts(copy),
    Loads: facts(load),
    Stores: facts(store),
    Arc: facts(arc),
    NullEdge: facts(nulls),
    Edge: facts(range(120000, () => [anySource(), anyTarget()])),
    Triple: triples.map(([s, p, o]) => ({ s, p, o })),
    Acl: grants.map(([object, relation, subject]) => ({ object, relation, subject })),
  });
}

const PERMISSIONS = `DEFINE Member(?g, ?u) FROM MATCH Acl(?t) { object: ?g, relation: "member", subject: ?u }
  DEFINE Member(?g, ?u) FROM MATCH Acl(?t) { object: ?g, relation: "member", subject: ?h }, Member(?h, ?u)
  DEFINE Editor(?o, ?u) FROM MATCH Acl(?t) { object: ?o, relation: "editor", subject: ?u }
  DEFINE Editor(?o, ?u) FROM MATCH Acl(?t) { object: ?o, relation: "editor", subject: ?g }, Member(?g, ?u)
  DEFINE Editor(?o, ?u) FROM MATCH Acl(?t) { object: ?o, relation: "parent", subject: ?f }, Editor(?f, ?u)
  DEFINE Viewer(?o, ?u) FROM MATCH Editor(?o, ?u)
  DEFINE Viewer(?o, ?u) FROM MATCH Acl(?t) { object: ?o, relation: "viewer", subject: ?u }
  DEFINE Viewer(?o, ?u) FROM MATCH Acl(?t) { object: ?o, relation: "viewer", subject: ?g }, Member(?g, ?u)
  DEFINE Viewer(?o, ?u) FROM MATCH Acl(?t) { object: ?o, relation: "parent", subject: ?f }, Viewer(?f, ?u)`;
const ME = `me(id) AS (SELECT $who::VARCHAR UNION SELECT object FROM acl JOIN me ON subject = id WHERE relation = 'member')`;

export const queries = {
  cspa: {
    eql: `DEFINE Flow(?y, ?x) FROM MATCH Assign(?e) { a: ?y, b: ?x }
      DEFINE Flow(?x, ?x) FROM MATCH Assign(?e) { a: ?x }
      DEFINE Flow(?x, ?x) FROM MATCH Assign(?e) { b: ?x }
      DEFINE Memory(?x, ?x) FROM MATCH Assign(?e) { a: ?x }
      DEFINE Memory(?x, ?x) FROM MATCH Assign(?e) { b: ?x }
      DEFINE Flow(?x, ?y) FROM MATCH Assign(?e) { a: ?x, b: ?z }, Memory(?z, ?y)
      DEFINE Flow(?x, ?y) FROM MATCH Flow(?x, ?z), Flow(?z, ?y)
      DEFINE Memory(?x, ?w) FROM MATCH Deref(?d) { a: ?y, b: ?x }, Alias(?y, ?z), Deref(?e) { a: ?z, b: ?w }
      DEFINE Alias(?x, ?y) FROM MATCH Flow(?z, ?x), Flow(?z, ?y)
      DEFINE Alias(?x, ?y) FROM MATCH Flow(?z, ?x), Memory(?z, ?w), Flow(?w, ?y)
      MATCH Alias(?x, ?y) RETURN { n: COUNT(?x), check: SUM(?y) }`,
    fixpoint: {
      flow: [
        "a, b",
        "SELECT a, b FROM assign UNION SELECT a, a FROM assign UNION SELECT b, b FROM assign",
        "SELECT e.a, m.b FROM assign e JOIN {memory} m ON e.b = m.a",
        "SELECT f.a, g.b FROM {flow} f JOIN {flow} g ON f.b = g.a",
      ],
      memory: [
        "a, b",
        "SELECT a, a FROM assign UNION SELECT b, b FROM assign",
        "SELECT d.b, e.b FROM deref d JOIN {alias} v ON d.a = v.a JOIN deref e ON e.a = v.b",
      ],
      alias: [
        "a, b",
        "SELECT 0, 0 WHERE false",
        "SELECT f.b, g.b FROM {flow} f JOIN {flow} g ON f.a = g.a",
        "SELECT f.b, g.b FROM {flow} f JOIN {memory} m ON f.a = m.a JOIN {flow} g ON g.a = m.b",
      ],
    },
    sql: "SELECT count(*), sum(b) FROM all_alias",
  },
  andersen: {
    eql: `DEFINE Points(?y, ?x) FROM MATCH AddressOf(?e) { a: ?y, b: ?x }
      DEFINE Points(?y, ?x) FROM MATCH Copies(?e) { a: ?y, b: ?z }, Points(?z, ?x)
      DEFINE Points(?y, ?w) FROM MATCH Loads(?e) { a: ?y, b: ?x }, Points(?x, ?z), Points(?z, ?w)
      DEFINE Points(?z, ?w) FROM MATCH Stores(?e) { a: ?y, b: ?x }, Points(?y, ?z), Points(?x, ?w)
      MATCH Points(?x, ?y) RETURN { n: COUNT(?x), check: SUM(?y) }`,
    fixpoint: {
      points: [
        "a, b",
        "SELECT a, b FROM addressof",
        "SELECT e.a, p.b FROM copies e JOIN {points} p ON e.b = p.a",
        "SELECT e.a, q.b FROM loads e JOIN {points} p ON e.b = p.a JOIN {points} q ON p.b = q.a",
        "SELECT p.b, q.b FROM stores e JOIN {points} p ON e.a = p.a JOIN {points} q ON e.b = q.a",
      ],
    },
    sql: "SELECT count(*), sum(b) FROM all_points",
  },
  reach: {
    eql: `DEFINE Reach(?y) FROM MATCH Edge(?e) { a: 0, b: ?y }
      DEFINE Reach(?y) FROM MATCH Reach(?x), Edge(?e) { a: ?x, b: ?y }
      MATCH Reach(?x) RETURN { n: COUNT(?x), check: SUM(?x) }`,
    sql: `WITH RECURSIVE r(x) AS (SELECT b FROM edge WHERE a = 0 UNION SELECT b FROM r JOIN edge ON a = x) SELECT count(*), sum(x) FROM r`,
  },
  zanzibar_check: {
    params: range(20, (i) => ({ doc: `doc:${i * 1499}`, who: `user:${i * 487}` })),
    eql: `${PERMISSIONS}
      MATCH Viewer($doc, $who) RETURN { allowed: COUNT(1) > 0 }`,
    sql: `WITH RECURSIVE ${ME}, up(id) AS (SELECT $doc::VARCHAR UNION SELECT subject FROM acl JOIN up ON object = id WHERE relation = 'parent')
      SELECT count(*) > 0 FROM acl JOIN up ON object = up.id JOIN me ON subject = me.id WHERE relation IN ('viewer', 'editor')`,
  },
};
