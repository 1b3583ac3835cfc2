// DataScript through its JavaScript API: bulk init_db, ref attributes, selective clauses first.
import d from "datascript";
import { CORE, IS_A } from "../datasets/declare.js";
import { ANIMAL, DOG } from "../workloads.js";

const local = (iri) => iri.slice(iri.lastIndexOf(":") + 1);
const closure = (edge) => `[[(tc ?a ?b) [?a "${edge}" ?b]] [(tc ?a ?b) [?a "${edge}" ?c] (tc ?c ?b)]]`;
const countOf = (rule) => `[:find (count ?a) :with ?b :in $ % :where (${rule} ?a ?b)]`;
const reach = (iri) =>
  `[:find ?iri ?lemma :in $ % :where [?a "iri" "${iri}"] (tc ?a ?b) [?b "iri" ?iri] [?b "lemma" ?lemma]]`;

const QUERIES = {
  scan_filter: [
    `[:find ?iri ?q ?day :where [?o "quantity" ?q] [(> ?q 10)] [?o "day" ?day] [(<= 100 ?day 199)] [?o "iri" ?iri]]`,
  ],
  join3: [
    `[:find ?iri ?cn ?pn ?q :where [?c "country" "US"] [?c "name" ?cn] [?o "customer" ?c] [?o "product" ?p]
    [?p "price" ?price] [(> ?price 100)] [?p "name" ?pn] [?o "quantity" ?q] [?o "iri" ?iri]]`,
  ],
  group_by: [
    `[:find ?country ?category (count ?o) (sum ?q) :where [?c "country" ?country] [?o "customer" ?c]
    [?o "product" ?p] [?p "category" ?category] [?o "quantity" ?q]]`,
  ],
  top10: [
    `[:find ?iri ?amount :where [?p "price" ?price] [?o "product" ?p] [?o "quantity" ?q]
    [(* ?q ?price) ?amount] [?o "iri" ?iri]]`,
  ],
  anti_shop: [
    `[:find ?iri ?name :where [?c "is_a" "Customer"] (not [_ "customer" ?c]) [?c "iri" ?iri] [?c "name" ?name]]`,
  ],
  anti_wordnet: [
    `[:find ?iri ?lemma :where [?s "is_a" "Noun"] (not [_ "hypernym" ?s]) [?s "iri" ?iri] [?s "lemma" ?lemma]]`,
  ],
  ancestors: [reach(DOG), closure("hypernym")],
  descendants: [reach(ANIMAL), `[[(tc ?a ?b) [?b "hypernym" ?a]] [(tc ?a ?b) [?c "hypernym" ?a] (tc ?c ?b)]]`],
  tc_wordnet: [countOf("tc"), closure("hypernym")],
  tc_wordnet_rows: [`[:find ?x ?y :in $ % :where (tc ?a ?b) [?a "iri" ?x] [?b "iri" ?y]]`, closure("hypernym")],
  tc_random: [countOf("tc"), closure("edge")],
  tc_chain: [countOf("tc"), closure("edge")],
  same_gen: [
    countOf("sg"),
    `[[(sg ?x ?y) [?p "edge" ?x] [?p "edge" ?y] [(not= ?x ?y)]]
    [(sg ?x ?y) [?a "edge" ?x] (sg ?a ?b) [?b "edge" ?y]]]`,
  ],
  triangles: [`[:find (count ?a) :with ?b ?c :where [?a "edge" ?b] [?b "edge" ?c] [?a "edge" ?c]]`],
};

export function load(text) {
  const resources = JSON.parse(text);
  const ids = new Map(resources.map((r, i) => [r["@id"], i + 1]));
  const schema = { iri: { ":db/unique": ":db.unique/identity" }, is_a: { ":db/index": true } };
  const attributes = new Map();
  for (const r of resources.filter((r) => r[IS_A][0] === `${CORE}Property`)) {
    const [name, type] = [local(r["@id"]), local(r[`${CORE}data_type`])];
    attributes.set(r["@id"], { name, ref: type.startsWith("resource") });
    schema[name] = {
      ...(type.startsWith("resource") && { ":db/valueType": ":db.type/ref" }),
      ...(type.endsWith("array") && { ":db/cardinality": ":db.cardinality/many" }),
      ...(name === "country" && { ":db/index": true }),
    };
  }
  const datoms = [];
  resources.forEach((r, i) => {
    datoms.push([i + 1, "iri", r["@id"]], [i + 1, "is_a", local(r[IS_A][0])]);
    for (const key in r) {
      const a = attributes.get(key);
      if (a)
        for (const v of Array.isArray(r[key]) ? r[key] : [r[key]]) datoms.push([i + 1, a.name, a.ref ? ids.get(v) : v]);
    }
  });
  const db = d.init_db(datoms, schema);
  return {
    db,
    prepare(name) {
      // There are no prepared queries; for a lookup its users go to the indexes, as here.
      if (name === "point") {
        const value = (e, attribute) => d.datoms(db, ":eavt", e, attribute)[0].v;
        return (key) =>
          d.datoms(db, ":avet", "iri", key).map(({ e }) => [value(value(e, "customer"), "name"), value(e, "quantity")]);
      }
      if (!QUERIES[name]) return null;
      const [query, ...rules] = QUERIES[name];
      const run = () => d.q(query, db, ...rules);
      // There is no ORDER BY either.
      return name === "top10"
        ? () =>
            run()
              .sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1))
              .slice(0, 10)
        : run;
    },
  };
}
