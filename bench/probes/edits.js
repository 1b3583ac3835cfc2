// Single edits, each followed by a query that must see it. An editor has:
//   put(order, isNew)   adds the order, or replaces the one with its IRI
//   lookUp(iri)         the rows of `point`
//   join(customer)      the rows of `customer_orders`
//   joinAll()           the rows of `join3`, if it has this
import { readFileSync } from "node:fs";
import { IS_A } from "../datasets/declare.js";
import { customerCount, customerIri, orderCount, orderIri, productIri } from "../datasets/shop.js";
import { answer } from "../lib/answer.js";
import { heldMb, timed } from "../lib/measure.js";
import { workloads } from "../workloads.js";

const EDITS = 200;
const EDITS_BEFORE_WHOLE_JOINS = 20;
const LONG_RUN = 10_000;

async function eigenql({ layer: loaded }, modules) {
  const [point, ordersOf, all] = await Promise.all(
    ["point", "customer_orders", "join3"].map((name) => import(modules[name])),
  );
  let layer = loaded;
  return {
    put({ iri, ...properties }) {
      const entries = Object.entries(properties).map(([name, value]) => [`urn:shop:${name}`, value]);
      layer = layer.extend([{ "@id": iri, [IS_A]: ["urn:shop:Order"], ...Object.fromEntries(entries) }]);
    },
    lookUp: (key) => point.default(layer, { key }).rows,
    join: (key) => ordersOf.default(layer, { key }).rows,
    joinAll: () => all.default(layer).rows,
  };
}

function sqlite({ db }) {
  const idOf = (table) => `(SELECT id FROM ${table} WHERE iri = :${table})`;
  const values = `${idOf("customer")}, ${idOf("product")}, :quantity, :day`;
  const insert = db.prepare(`INSERT INTO orders (iri, customer, product, quantity, day) VALUES (:iri, ${values})`);
  const update = db.prepare(`UPDATE orders SET (customer, product, quantity, day) = (${values}) WHERE iri = :iri`);
  const point = db.prepare(workloads.point.sql).raw();
  const ordersOf = db
    .prepare(`SELECT o.iri, p.name FROM customer c JOIN orders o ON o.customer = c.id JOIN product p ON p.id = o.product
      WHERE c.iri = ?`)
    .raw();
  const all = db.prepare(workloads.join3.sql).raw();
  return {
    put: (order, isNew) => (isNew ? insert : update).run(order),
    lookUp: (key) => point.all(key),
    join: (key) => ordersOf.all(key),
    joinAll: () => all.all(),
  };
}

async function datascript({ db: loaded }) {
  const { default: d } = await import("datascript");
  let db = loaded;
  const entity = (iri) => d.datoms(db, ":avet", "iri", iri)[0].e;
  const value = (e, attribute) => d.datoms(db, ":eavt", e, attribute)[0].v;
  return {
    put(order, isNew) {
      const links = { customer: entity(order.customer), product: entity(order.product) };
      db = d.db_with(db, [{ ":db/id": isNew ? -1 : entity(order.iri), is_a: "Order", ...order, ...links }]);
    },
    lookUp(key) {
      const order = entity(key);
      return [[value(value(order, "customer"), "name"), value(order, "quantity")]];
    },
    join: (key) =>
      d
        .datoms(db, ":avet", "customer", entity(key))
        .map(({ e }) => [value(e, "iri"), value(value(e, "product"), "name")]),
  };
}

const EDITORS = { eigenql, sqlite, datascript };

/** The editor alone is returned, so that nothing else keeps the first layer alive. */
async function loadEditor(engine, file, modules) {
  const { load } = await import(`../engines/${engine}.js`);
  const text = readFileSync(file, "utf8");
  const { result, ms } = await timed(() => load(text));
  return { editor: await EDITORS[engine](result, modules), loadMs: ms };
}

/** The mean time of an edit and its query, so that occasional heavy work counts. */
export async function edits(engine, file, scale, modules) {
  const { editor, loadMs } = await loadEditor(engine, file, modules);
  let count = 0;
  const edit = (isNew, ask) => {
    const n = count++;
    const order = {
      iri: orderIri(isNew ? orderCount(scale) + n : (n * 7919) % orderCount(scale)),
      customer: customerIri((n * 613) % customerCount(scale)),
      product: productIri(0),
      quantity: 1 + (n % 20),
      day: n % 365,
    };
    editor.put(order, isNew);
    return ask(order);
  };
  const lookUp = ({ iri }) => editor.lookUp(iri);
  const join = ({ customer }) => editor.join(customer);
  const repeat = async (isNew, ask, length = EDITS) => {
    const { result, ms } = await timed(() => Array.from({ length }, () => edit(isNew, ask)));
    return { ms: ms / length, answer: answer(result.flat(), {}) };
  };
  lookUp({ iri: orderIri(0) });
  join({ customer: customerIri(0) });
  const steps = [await repeat(true, lookUp), await repeat(false, lookUp), await repeat(false, join)];
  if (editor.joinAll) {
    editor.joinAll();
    steps.push(await repeat(false, () => [[editor.joinAll().length]], EDITS_BEFORE_WHOLE_JOINS));
  }
  if (engine !== "eigenql") return { loadMs, steps };
  const held = { 0: await heldMb() };
  for (let done = 1; done <= LONG_RUN; done++) {
    edit(false, done % 10 === 0 ? join : lookUp);
    if (done % (LONG_RUN / 2) === 0) held[done] = await heldMb();
  }
  // A last use keeps the layer alive through the last measurement.
  lookUp({ iri: orderIri(0) });
  return { loadMs, steps, held };
}
