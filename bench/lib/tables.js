// Eigon-JSON as the tables a relational user would design: integer keys, one link table per array property.
import { IS_A } from "../datasets/declare.js";

const KEY = { id: "INTEGER", iri: "TEXT" };
const LINK = { src: "INTEGER", dst: "INTEGER" };
const COLUMNS = {
  customer: { ...KEY, name: "TEXT", country: "TEXT", age: "INTEGER" },
  product: { ...KEY, name: "TEXT", category: "TEXT", price: "DOUBLE" },
  orders: { ...KEY, customer: "INTEGER", product: "INTEGER", quantity: "INTEGER", day: "INTEGER" },
  synset: { ...KEY, class: "TEXT", lemma: "TEXT", gloss: "TEXT", lexfile: "INTEGER" },
  words: { src: "INTEGER", word: "TEXT" },
  hypernym: LINK,
  part_of: LINK,
  node: KEY,
  edge: LINK,
  place: { ...KEY, number: "INTEGER" },
  road: { src: "INTEGER", dst: "INTEGER", length: "INTEGER" },
  allocations: { ...KEY, target: "INTEGER" },
  copies: { ...KEY, target: "INTEGER", source: "INTEGER" },
  loads: { ...KEY, target: "INTEGER", base: "INTEGER", field: "INTEGER" },
  stores: { ...KEY, source: "INTEGER", base: "INTEGER", field: "INTEGER" },
};

const STATEMENT_TABLES = new Map([
  ["urn:program:New", "allocations"],
  ["urn:program:Copy", "copies"],
  ["urn:program:Load", "loads"],
  ["urn:program:Store", "stores"],
]);

/** Returns { table: { columns: { name: sqlType }, rows: [[...]] } } for the tables that have rows. */
export function toTables(text) {
  const resources = JSON.parse(text);
  const ids = new Map();
  for (let id = 0; id < resources.length; id++) ids.set(resources[id]["@id"], id);
  const tables = {};
  const add = (name, ...row) => {
    tables[name] ??= { columns: COLUMNS[name], rows: [] };
    tables[name].rows.push(row);
  };
  const link = (name, id, targets = []) => {
    for (const iri of targets) add(name, id, ids.get(iri));
  };
  // A field's name is no resource, and gets the next free key.
  const keyOf = (value) => ids.get(value) ?? ids.set(value, ids.size).get(value);
  resources.forEach((r, id) => {
    const cls = r[IS_A][0];
    const iri = r["@id"];
    if (cls === "urn:shop:Order") {
      const [customer, product] = [ids.get(r["urn:shop:customer"]), ids.get(r["urn:shop:product"])];
      add("orders", id, iri, customer, product, r["urn:shop:quantity"], r["urn:shop:day"]);
    } else if (cls === "urn:shop:Customer") {
      add("customer", id, iri, r["urn:shop:name"], r["urn:shop:country"], r["urn:shop:age"]);
    } else if (cls === "urn:shop:Product") {
      add("product", id, iri, r["urn:shop:name"], r["urn:shop:category"], r["urn:shop:price"]);
    } else if (cls === "urn:graph:Node") {
      add("node", id, iri);
      link("edge", id, r["urn:graph:edge"]);
    } else if (cls === "urn:roads:Place") {
      add("place", id, iri, r["urn:roads:number"]);
    } else if (cls === "urn:roads:Road") {
      add("road", ids.get(r["urn:roads:from"]), ids.get(r["urn:roads:to"]), r["urn:roads:length"]);
    } else if (STATEMENT_TABLES.has(cls)) {
      const name = STATEMENT_TABLES.get(cls);
      const operands = Object.keys(COLUMNS[name]).slice(2);
      add(name, id, iri, ...operands.map((operand) => keyOf(r[`urn:program:${operand}`])));
    } else if (cls.startsWith("urn:wn:")) {
      add("synset", id, iri, cls.slice("urn:wn:".length), r["urn:wn:lemma"], r["urn:wn:gloss"], r["urn:wn:lexfile"]);
      for (const word of r["urn:wn:words"]) add("words", id, word);
      link("hypernym", id, r["urn:wn:hypernym"]);
      link("part_of", id, r["urn:wn:part_of"]);
    }
  });
  return tables;
}
