// The shapes of TPC-H at scale 0.05, joined by plain integers. Dates are strings, which DuckDB loads as DATE.
import { day, imported, range, seeded } from "./tools.js";

export function generate() {
  const r = seeded(2);
  const days = range(2700, (i) => day("1992-01-01", i));
  const [anyCustomer, anyPart] = [r.zipf(7500, 0.4, 5), r.zipf(10000, 0.4, 5)];
  const colours = ["green", ...range(90, () => r.word(3))];
  const supplierOf = (part, i) => (part + i * (125 + Math.floor(part / 500))) % 500;
  const Part = range(10000, (partkey) => ({
    partkey,
    name: range(5, () => r.pick(colours)).join(" "),
    brand: `Brand#${r.int(1, 5)}${r.int(1, 5)}`,
    size: r.int(1, 50),
    type: `${r.pick(["PROMO", "SMALL", "MEDIUM", "LARGE", "ECONOMY", "STANDARD"])} ${r.pick(["TIN", "BRASS", "STEEL", "COPPER"])}`,
  }));
  const [Orders, Lineitem] = [[], []];
  for (let orderkey = 0; orderkey < 75000; orderkey++) {
    const ordered = r.int(0, 2405);
    Orders.push({
      orderkey,
      custkey: anyCustomer(),
      orderdate: days[ordered],
      priority: r.pick(["1-URGENT", "2-HIGH", "3-MEDIUM", "4-NONE", "5-LOW"]),
    });
    for (let n = r.int(1, 7); n > 0; n--) {
      const [partkey, quantity, shipped] = [anyPart(), r.int(1, 50), ordered + r.int(1, 121)];
      const received = shipped + r.int(1, 30);
      Lineitem.push({
        orderkey,
        partkey,
        suppkey: supplierOf(partkey, r.int(0, 3)),
        quantity,
        price: (quantity * (90001 + (partkey % 1000) * 101)) / 100,
        discount: r.int(0, 10) / 100,
        tax: r.int(0, 8) / 100,
        returnflag: received > 1263 ? "N" : r.pick("RA"),
        linestatus: shipped > 1263 ? "O" : "F",
        shipdate: days[shipped],
        commitdate: days[ordered + r.int(30, 90)],
        receiptdate: days[received],
        shipmode: r.pick(["AIR", "REG AIR", "RAIL", "SHIP", "TRUCK", "MAIL", "FOB"]),
      });
    }
  }
  return imported({
    Region: ["AFRICA", "AMERICA", "ASIA", "EUROPE", "MIDDLE EAST"].map((name, regionkey) => ({ regionkey, name })),
    Nation: range(25, (nationkey) => ({ nationkey, name: `NATION ${nationkey}`, regionkey: nationkey % 5 })),
    Supplier: range(500, (suppkey) => ({ suppkey, name: `Supplier#${suppkey}`, nationkey: r.int(0, 24) })),
    Customer: range(7500, (custkey) => ({
      custkey,
      name: `Customer#${custkey}`,
      nationkey: r.int(0, 24),
      balance: r.int(-99999, 999999) / 100,
      address: r.word(8),
      segment: r.pick(["AUTOMOBILE", "BUILDING", "FURNITURE", "HOUSEHOLD", "MACHINERY"]),
    })),
    Part,
    Partsupp: Part.flatMap(({ partkey }) =>
      range(4, (i) => ({ partkey, suppkey: supplierOf(partkey, i), cost: r.int(100, 100000) / 100 })),
    ),
    Orders,
    Lineitem,
  });
}

export const queries = {
  tpch_q1: {
    eql: `MATCH Lineitem(?l) { returnflag: ?f, linestatus: ?s, quantity: ?q, price: ?p, discount: ?d, tax: ?t, shipdate: ?date }
      WHERE ?date <= "1998-09-02" GROUP BY ?f, ?s
      RETURN { f: ?f, s: ?s, q: SUM(?q), base: SUM(?p), net: SUM(?p * (1 - ?d)), charge: SUM(?p * (1 - ?d) * (1 + ?t)),
        aq: AVG(?q), ap: AVG(?p), ad: AVG(?d), n: COUNT(?l) } ORDER BY f, s`,
    sql: `SELECT returnflag, linestatus, sum(quantity), sum(price), sum(price * (1 - discount)), sum(price * (1 - discount) * (1 + tax)),
      avg(quantity), avg(price), avg(discount), count(*) FROM lineitem WHERE shipdate <= '1998-09-02' GROUP BY 1, 2 ORDER BY 1, 2`,
  },
  tpch_q5: {
    eql: `MATCH Customer(?c) { custkey: ?ck, nationkey: ?nk }, Orders(?o) { orderkey: ?ok, custkey: ?ck, orderdate: ?od },
      Lineitem(?l) { orderkey: ?ok, suppkey: ?sk, price: ?p, discount: ?d }, Supplier(?s) { suppkey: ?sk, nationkey: ?nk },
      Nation(?n) { nationkey: ?nk, name: ?name, regionkey: ?rk }, Region(?r) { regionkey: ?rk, name: "ASIA" }
      WHERE ?od >= "1994-01-01", ?od < "1995-01-01" GROUP BY ?name RETURN { name: ?name, revenue: SUM(?p * (1 - ?d)) } ORDER BY revenue DESC`,
    sql: `SELECT n.name, sum(price * (1 - discount)) revenue FROM customer c JOIN orders USING (custkey) JOIN lineitem l USING (orderkey)
      JOIN supplier s ON s.suppkey = l.suppkey AND s.nationkey = c.nationkey JOIN nation n ON n.nationkey = s.nationkey JOIN region r USING (regionkey)
      WHERE r.name = 'ASIA' AND orderdate >= '1994-01-01' AND orderdate < '1995-01-01' GROUP BY 1 ORDER BY 2 DESC`,
  },
  tpch_q6: {
    eql: `MATCH Lineitem(?l) { shipdate: ?sd, discount: ?d, quantity: ?q, price: ?p }
      WHERE ?sd >= "1994-01-01", ?sd < "1995-01-01", ?d >= 0.05, ?d <= 0.07, ?q < 24 RETURN { revenue: SUM(?p * ?d) }`,
    sql: `SELECT sum(price * discount) FROM lineitem WHERE shipdate >= '1994-01-01' AND shipdate < '1995-01-01' AND discount BETWEEN 0.05 AND 0.07 AND quantity < 24`,
  },
  tpch_q10: {
    eql: `MATCH Customer(?c) { custkey: ?ck, name: ?cn, balance: ?b, address: ?a, nationkey: ?nk }, Orders(?o) { orderkey: ?ok, custkey: ?ck, orderdate: ?od },
      Lineitem(?l) { orderkey: ?ok, returnflag: "R", price: ?p, discount: ?d }, Nation(?n) { nationkey: ?nk, name: ?nn }
      WHERE ?od >= "1993-10-01", ?od < "1994-01-01" GROUP BY ?ck, ?cn, ?b, ?nn, ?a
      RETURN { ck: ?ck, cn: ?cn, revenue: SUM(?p * (1 - ?d)), b: ?b, nn: ?nn, a: ?a } ORDER BY revenue DESC LIMIT 20`,
    sql: `SELECT custkey, c.name, sum(price * (1 - discount)) revenue, balance, n.name, address FROM customer c JOIN orders USING (custkey) JOIN lineitem USING (orderkey)
      JOIN nation n USING (nationkey) WHERE orderdate >= '1993-10-01' AND orderdate < '1994-01-01' AND returnflag = 'R' GROUP BY ALL ORDER BY revenue DESC LIMIT 20`,
  },
  tpch_q19: {
    eql: `MATCH Lineitem(?l) { partkey: ?pk, quantity: ?q, shipmode: ?m, price: ?p, discount: ?d }, Part(?part) { partkey: ?pk, brand: ?b, size: ?z }
      WHERE (?b = "Brand#12" AND ?q >= 1 AND ?q <= 11 AND ?z <= 5 AND ?m IN ["AIR", "REG AIR"])
         OR (?b = "Brand#23" AND ?q >= 10 AND ?q <= 20 AND ?z <= 10 AND ?m IN ["AIR", "REG AIR"])
         OR (?b = "Brand#34" AND ?q >= 20 AND ?q <= 30 AND ?z <= 15 AND ?m IN ["AIR", "REG AIR"]) RETURN { revenue: SUM(?p * (1 - ?d)) }`,
    sql: `SELECT sum(price * (1 - discount)) FROM lineitem JOIN part USING (partkey)
      WHERE (brand = 'Brand#12' AND quantity BETWEEN 1 AND 11 AND size <= 5 AND shipmode IN ('AIR', 'REG AIR'))
         OR (brand = 'Brand#23' AND quantity BETWEEN 10 AND 20 AND size <= 10 AND shipmode IN ('AIR', 'REG AIR'))
         OR (brand = 'Brand#34' AND quantity BETWEEN 20 AND 30 AND size <= 15 AND shipmode IN ('AIR', 'REG AIR'))`,
  },
};
