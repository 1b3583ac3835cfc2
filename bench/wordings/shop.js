const JOIN3 = "RETURN { order: ?o, customer: ?customer, product: ?product, quantity: ?quantity }";
const GROUPS = `GROUP BY ?country, ?category
  RETURN { country: ?country, category: ?category, n: COUNT(?o), units: SUM(?quantity) }`;
const TOP10 = "RETURN { order: ?o, amount: ?quantity * ?price } ORDER BY amount DESC, ?o LIMIT 10";

export const scan_filter = {
  "other order": `MATCH Order(?o) { day: ?day }, Order(?o) { quantity: ?quantity }
    WHERE 199 >= ?day, 100 <= ?day, 10 < ?quantity RETURN { order: ?o, quantity: ?quantity, day: ?day }`,
  "dot-paths": `MATCH Order(?o) {} WHERE ?o.quantity > 10 AND ?o.day >= 100 AND ?o.day <= 199
    RETURN { order: ?o, quantity: ?o.quantity, day: ?o.day }`,
  "helper rule": `DEFINE Large(?o, ?quantity) FROM MATCH Order(?o) { quantity: ?quantity } WHERE ?quantity > 10
    MATCH Large(?o, ?quantity), ?o { day: ?day } WHERE ?day >= 100 AND ?day <= 199
    RETURN { order: ?o, quantity: ?quantity, day: ?day }`,
};

const join3With = (condition) => `MATCH Order(?o) { customer: ?c, product: ?p, quantity: ?quantity },
  Customer(?c) { name: ?customer, country: ?country }, Product(?p) { name: ?product, price: ?price }
  WHERE ${condition} AND ?price > 100 ${JOIN3}`;

export const join3 = {
  "other order": `MATCH Product(?p) { name: ?product, price: ?price }, Customer(?c) { name: ?customer, country: "US" },
    Order(?o) { customer: ?c, product: ?p, quantity: ?quantity } WHERE ?price > 100 ${JOIN3}`,
  "constant by =": join3With('?country = "US"'),
  "constant by IN": join3With('?country IN ["US"]'),
  "join by =": `MATCH Order(?o) { customer: ?buyer, product: ?bought, quantity: ?quantity },
    Customer(?c) { name: ?customer, country: "US" }, Product(?p) { name: ?product, price: ?price }
    WHERE ?buyer = ?c AND ?bought = ?p AND ?price > 100 ${JOIN3}`,
  "dot-paths": `MATCH Order(?o) {} WHERE ?o.customer.country = "US" AND ?o.product.price > 100
    RETURN { order: ?o, customer: ?o.customer.name, product: ?o.product.name, quantity: ?o.quantity }`,
  "helper rules": `DEFINE American(?c, ?name) FROM MATCH Customer(?c) { name: ?name, country: "US" }
    DEFINE Dear(?p, ?name) FROM MATCH Product(?p) { name: ?name, price: ?price } WHERE ?price > 100
    MATCH Order(?o) { customer: ?c, product: ?p, quantity: ?quantity }, American(?c, ?customer), Dear(?p, ?product)
    ${JOIN3}`,
};

export const group_by = {
  "other order": `MATCH Product(?p) { category: ?category }, Customer(?c) { country: ?country },
    Order(?o) { customer: ?c, product: ?p, quantity: ?quantity } ${GROUPS}`,
  "dot-paths": `MATCH Order(?o) {} GROUP BY ?o.customer.country, ?o.product.category
    RETURN { country: ?o.customer.country, category: ?o.product.category, n: COUNT(?o), units: SUM(?o.quantity) }`,
  "helper rule": `DEFINE Sale(?o, ?country, ?category) FROM
      MATCH Order(?o) { customer: ?c, product: ?p }, ?c { country: ?country }, ?p { category: ?category }
    MATCH Sale(?o, ?country, ?category), ?o { quantity: ?quantity } ${GROUPS}`,
};

export const top10 = {
  "other order": `MATCH Product(?p) { price: ?price }, Order(?o) { product: ?p, quantity: ?quantity } ${TOP10}`,
  "dot-paths": `MATCH Order(?o) {} RETURN { order: ?o, amount: ?o.quantity * ?o.product.price }
    ORDER BY ?o.quantity * ?o.product.price DESC, ?o LIMIT 10`,
  "helper rule": `DEFINE Priced(?o, ?price) FROM MATCH Order(?o) { product: ?p }, Product(?p) { price: ?price }
    MATCH Priced(?o, ?price), ?o { quantity: ?quantity } ${TOP10}`,
};

export const anti_shop = {
  "other order": `MATCH NOT Order(?o) { customer: ?c }, Customer(?c) { name: ?name } RETURN { customer: ?c, name: ?name }`,
  "dot-paths": "MATCH Customer(?c) {}, NOT Order(?o) { customer: ?c } RETURN { customer: ?c, name: ?c.name }",
  "helper rule": `DEFINE Buyer(?c) FROM MATCH Order(?o) { customer: ?c }
    MATCH Customer(?c) { name: ?name }, NOT Buyer(?c) RETURN { customer: ?c, name: ?name }`,
};

const pointWith = (condition) => `MATCH Order(?o) { customer: ?c, quantity: ?quantity }, ?c { name: ?name }
  WHERE ${condition} RETURN { name: ?name, quantity: ?quantity }`;

export const point = {
  "other order": `MATCH ?c { name: ?name }, Order($key) { customer: ?c, quantity: ?quantity }
    RETURN { name: ?name, quantity: ?quantity }`,
  "constant by =": pointWith("?o = $key"),
  "constant by IN": pointWith("?o IN [$key]"),
  "dot-paths": "MATCH Order(?o) {} WHERE ?o = $key RETURN { name: ?o.customer.name, quantity: ?o.quantity }",
  "helper rule": `DEFINE Buyer(?o, ?name) FROM MATCH Order(?o) { customer: ?c }, ?c { name: ?name }
    MATCH Buyer($key, ?name), $key { quantity: ?quantity } RETURN { name: ?name, quantity: ?quantity }`,
};
