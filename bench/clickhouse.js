// Loads generated resources into two ClickHouse shards of its own, and times three queries. It needs Linux.
//
//   node bench/clickhouse.js RESOURCES        after `npm run build`; RESOURCES may be written 1e7

import { readFileSync, writeFileSync } from "node:fs";
import { cpus, tmpdir, totalmem } from "node:os";
import { setTimeout as delay } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { connect } from "../dist/src/clickhouse/index.js";
import { startCluster } from "../test/clickhouse/cluster.js";

const size = Number(process.argv[2]);
if (!Number.isInteger(size) || size < 10_000) {
  console.error("Usage: node bench/clickhouse.js RESOURCES, at least 10000");
  process.exit(2);
}

// Orders of products by customers, who were each referred by an earlier one.
const [customers, products] = [Math.floor(size / 20), Math.floor(size / 200)];
const orders = size - customers - products;
const [COUNTRIES, CATEGORIES, REFERRALS] = [50, 40, 8];

const scatter = (i, salt) => {
  const mixed = Math.imul(i ^ (i >>> 15), salt);
  return Math.imul(mixed ^ (mixed >>> 13), 0x85ebca6b) >>> 2;
};
const customerOf = (order) => scatter(order, 0x9e3779b1) % customers;
const productOf = (order) => scatter(order, 0xc2b2ae35) % products;
const quantityOf = (order) => 1 + (order % 9);
const priceOf = (product) => 1 + (product % 499);

function* resources() {
  const [customer, product, order] = ["Customer", "Product", "Order"].map((name) => [`urn:shop:${name}`]);
  for (let i = 0; i < customers; i++) {
    yield {
      "@id": `urn:c:${i}`,
      "urn:eigenius:core:is_a": customer,
      "urn:shop:name": `Customer ${i}`,
      "urn:shop:country": `C${i % COUNTRIES}`,
      "urn:shop:referrer": `urn:c:${Math.floor((i - 1) / REFERRALS)}`,
    };
  }
  for (let i = 0; i < products; i++) {
    yield {
      "@id": `urn:p:${i}`,
      "urn:eigenius:core:is_a": product,
      "urn:shop:price": priceOf(i),
      "urn:shop:category": `K${i % CATEGORIES}`,
    };
  }
  for (let i = 0; i < orders; i++) {
    yield {
      "@id": `urn:o:${i}`,
      "urn:eigenius:core:is_a": order,
      "urn:shop:customer": `urn:c:${customerOf(i)}`,
      "urn:shop:product": `urn:p:${productOf(i)}`,
      "urn:shop:quantity": quantityOf(i),
    };
  }
}

/** The right rows, worked out from the generator's formulas. */
function expectedRows() {
  const large = { orders: 0, value: 0 };
  const revenue = new Array(CATEGORIES).fill(0);
  for (let i = 0; i < orders; i++) {
    const product = productOf(i);
    const value = quantityOf(i) * priceOf(product);
    revenue[product % CATEGORIES] += value;
    if (customerOf(i) % COUNTRIES !== 7 || value <= 200) continue;
    large.orders++;
    large.value += value;
  }
  let referred = 0;
  for (let [first, last] = [9, 9]; first < customers; ) {
    [first, last] = [first * REFERRALS + 1, last * REFERRALS + REFERRALS];
    referred += Math.max(0, Math.min(last + 1, customers) - first);
  }
  const groups = revenue.map((sum, i) => ({ category: `K${i}`, revenue: sum }));
  return {
    join: [large],
    grouping: groups.sort((a, b) => (a.category < b.category ? -1 : 1)),
    recursion: [{ referred }],
  };
}

const QUERIES = {
  join: `MATCH Order(?o) { customer: ?c, product: ?p, quantity: ?q }, Customer(?c) { country: "C7" }, Product(?p) { price: ?price }
    WHERE ?q * ?price > 200 RETURN { orders: COUNT(?o), value: SUM(?q * ?price) }`,
  grouping: `MATCH Order(?o) { product: ?p, quantity: ?q }, Product(?p) { price: ?price, category: ?category }
    GROUP BY ?category RETURN { category: ?category, revenue: SUM(?q * ?price) } ORDER BY ?category`,
  recursion: `MATCH Customer(?c) { referrer+: "urn:c:9" } RETURN { referred: COUNT(?c) }`,
};

const cluster = await startCluster(process.env.CLICKHOUSE_SERVER ?? "clickhouse-server", tmpdir());
process.once("SIGINT", () => cluster.stop().then(() => process.exit(130)));
const pids = [process.pid, ...cluster.shards.map((shard) => shard.process.pid)];
const peakMegabytes = (pid) => Math.round(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1] / 1024);
const total = async (text) =>
  (await Promise.all(cluster.shards.map((shard) => shard.sql(text)))).flat(2).reduce((sum, n) => sum + Number(n), 0);

async function measure(name, work) {
  // This resets the peak to the present size.
  for (const pid of pids) writeFileSync(`/proc/${pid}/clear_refs`, "5");
  const start = performance.now();
  const result = await work();
  console.log(
    `| ${name} | ${((performance.now() - start) / 1000).toFixed(1)} | ${pids.map(peakMegabytes).join(" | ")} |`,
  );
  return result;
}

try {
  const [[version]] = await cluster.shards[0].sql("SELECT version()");
  console.log(
    `${size.toLocaleString("en-US")} resources; ClickHouse ${version}; ${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB\n`,
  );
  console.log("| Step | Seconds | Client, MB | Shard 1, MB | Shard 2, MB |\n|---|--:|--:|--:|--:|");
  const db = await connect({ ...cluster.options, responseTimeoutMs: 300_000 });
  const shop = await measure("load", () => db.push("shop", resources()));
  await measure("background merges after it", async () => {
    while ((await total("SELECT count() FROM system.merges")) > 0) await delay(200);
  });
  const expected = expectedRows();
  for (const [name, source] of Object.entries(QUERIES)) {
    const { rows } = await measure(name, () => shop.query(source));
    if (!isDeepStrictEqual(rows, expected[name])) throw new Error(`The ${name} gives ${JSON.stringify(rows)}.`);
  }
  const bytes = await total("SELECT sum(bytes_on_disk) FROM system.parts WHERE active AND table LIKE '%resources%'");
  console.log(`\nThe answers are right. The layer takes ${Math.round(bytes / 1e6)} MB on disk.`);
  await db.close();
} finally {
  await cluster.stop();
}
