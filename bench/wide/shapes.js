// One common SQL shape each, on an event log (in time order) and on documents with embedded objects.
import { day, imported, range, seeded } from "./tools.js";

export function generate() {
  const r = seeded(5);
  const [anyUser, anyPage, anyCity, anySku] = [
    r.zipf(20000, 0.8, 3),
    r.zipf(5000, 1),
    r.zipf(300, 1),
    r.zipf(4000, 0.9),
  ];
  const [days, cities] = [range(366, (i) => day("2024-01-01", i)), range(300, r.name)];
  let time = 0;
  const later = () => {
    time += r.int(1, 300);
    return time;
  };
  const Event = range(200000, (id) => ({
    id,
    time: later(),
    day: days[Math.floor(time / 86400)],
    visitor: anyUser(),
    referrer: anyUser(),
    page: anyPage(),
    amount: r.around(4000) / 100 + 0.01,
    url: `https://shop.example/${r.word(1)}/${r.word(4)}/${id}`,
  }));
  return imported({
    Event,
    Outage: range(1000, (id) => ((start) => ({ id, start, stop: start + r.around(3000) }))(r.int(0, time))),
    Alert: range(10000, (id) => ({ id, time: r.int(0, time) })),
    Bookmark: range(50000, () => (r.chance(0.5) ? r.pick(Event) : { visitor: anyUser(), page: anyPage() })).map(
      ({ visitor, page }) => ({ visitor, page }),
    ),
    Account: range(10000, (id) => ({
      id,
      email: `m${r.int(0, 60000)}@example.org`,
      phone: `+1-555-${r.int(0, 60000)}`,
    })),
    Invoice: range(30000, (id) => ({
      id,
      buyer: {
        tier: r.pick(["gold", "silver", "basic", "basic"]),
        address: { city: cities[anyCity()], zip: r.int(10000, 99999) },
      },
      lines: range(1 + r.around(2), (line) => ({
        line,
        quantity: r.int(1, 9),
        item: { sku: anySku(), cents: r.int(100, 9999) },
      })),
    })),
  });
}

export const queries = {
  range_narrow: {
    params: range(20, (i) => ({ low: i * 1400000, high: i * 1400000 + 15000 })),
    eql: `MATCH Event(?e) { id: ?id, time: ?t, amount: ?a } WHERE ?t >= $low, ?t < $high RETURN { id: ?id, amount: ?a }`,
    sql: `SELECT id, amount FROM event WHERE time >= $low AND time < $high`,
  },
  band_join: {
    unprepared: true,
    eql: `MATCH Alert(?a) { time: ?s }, Alert(?b) { time: ?t } WHERE ?t > ?s, ?t <= ?s + 600 RETURN { n: COUNT(?a) }`,
    sql: `SELECT count(*) FROM alert a JOIN alert b ON b.time > a.time AND b.time <= a.time + 600`,
  },
  two_key_join: {
    eql: `MATCH Event(?e) { visitor: ?v, page: ?p }, Bookmark(?b) { visitor: ?v, page: ?p } RETURN { n: COUNT(?e) }`,
    sql: `SELECT count(*) FROM event JOIN bookmark USING (visitor, page)`,
  },
  many_groups: {
    eql: `MATCH Event(?e) { visitor: ?v, page: ?p, amount: ?a } GROUP BY ?v, ?p RETURN { v: ?v, p: ?p, n: COUNT(?e), total: SUM(?a) } ORDER BY n DESC, v, p LIMIT 100`,
    sql: `SELECT visitor, page, count(*) n, sum(amount) FROM event GROUP BY 1, 2 ORDER BY n DESC, 1, 2 LIMIT 100`,
  },
  sort_strings: {
    eql: `MATCH Event(?e) { id: ?id, url: ?u } RETURN { id: ?id, url: ?u } ORDER BY url`,
    sql: `SELECT id, url FROM event ORDER BY url`,
  },
  latest_page: {
    eql: `MATCH Event(?e) { id: ?id, time: ?t, url: ?u } RETURN { id: ?id, url: ?u } ORDER BY ?t DESC LIMIT 50`,
    sql: `SELECT id, url FROM event ORDER BY time DESC LIMIT 50`,
  },
  or_join: {
    eql: `MATCH Account(?a) { id: ?i, email: ?e, phone: ?p }, Account(?b) { id: ?j, email: ?f, phone: ?q } WHERE ?i < ?j, ?e = ?f OR ?p = ?q RETURN { n: COUNT(?a) }`,
    sql: `SELECT count(*) FROM account a JOIN account b ON a.id < b.id AND (a.email = b.email OR a.phone = b.phone)`,
  },
  nested_documents: {
    eql: `MATCH Invoice(?i) { lines: [... ?l ...] } WHERE ?i.buyer.tier = "gold", ?l.quantity > 2 GROUP BY ?i.buyer.address.city
      RETURN { city: ?i.buyer.address.city, cents: SUM(?l.quantity * ?l.item.cents) } ORDER BY cents DESC, city LIMIT 10`,
    sql: `SELECT city, sum(l.quantity * l.item.cents) cents FROM (SELECT buyer.address.city city, unnest(lines) l FROM invoice WHERE buyer.tier = 'gold')
      WHERE l.quantity > 2 GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT 10`,
  },
};
