// The shop workloads by hand. Each takes the store and returns the prepared query; absent values are checked for.
import { dictionary, extent, MISSING } from "./store.js";

const column = (store, name) => store.columns.get(`urn:shop:${name}`);
const values = (store, ...names) => names.map((name) => column(store, name).values);

export function scan_filter(store) {
  const { iris } = store;
  const orders = extent(store, "urn:shop:Order");
  const [quantity, day] = values(store, "quantity", "day");
  return () => {
    const rows = [];
    for (let i = 0; i < orders.length; i++) {
      const o = orders[i],
        q = quantity[o],
        d = day[o];
      if (q > 10 && d >= 100 && d <= 199) rows.push({ iri: iris[o], quantity: q, day: d });
    }
    return rows;
  };
}

export function join3(store) {
  const { iris } = store;
  const customers = extent(store, "urn:shop:Customer");
  const [name, product, price, quantity] = values(store, "name", "product", "price", "quantity");
  const { start, to } = column(store, "customer").backward;
  const { codes: country, codeOf } = dictionary(store, "urn:shop:country");
  const us = codeOf.get("US");
  return () => {
    const rows = [];
    for (let i = 0; i < customers.length; i++) {
      const c = customers[i];
      if (country[c] !== us || name[c] === undefined) continue;
      for (let e = start[c], end = start[c + 1]; e < end; e++) {
        const o = to[e],
          p = product[o];
        if (p < 0 || !(price[p] > 100) || name[p] === undefined || quantity[o] === MISSING) continue;
        rows.push({ iri: iris[o], customer: name[c], product: name[p], quantity: quantity[o] });
      }
    }
    return rows;
  };
}

export function group_by(store) {
  const orders = extent(store, "urn:shop:Order");
  const [customer, product, quantity] = values(store, "customer", "product", "quantity");
  const { codes: country, strings: countries } = dictionary(store, "urn:shop:country");
  const { codes: category, strings: categories } = dictionary(store, "urn:shop:category");
  const width = categories.length;
  return () => {
    // The two dictionaries are small, so the group table is addressed directly.
    const count = new Int32Array(countries.length * width);
    const sum = new Float64Array(count.length);
    for (let i = 0; i < orders.length; i++) {
      const o = orders[i],
        c = customer[o],
        p = product[o],
        q = quantity[o];
      if (c < 0 || p < 0 || q === MISSING || country[c] < 0 || category[p] < 0) continue;
      const group = country[c] * width + category[p];
      count[group]++;
      sum[group] += q;
    }
    const rows = [];
    for (let g = 0; g < count.length; g++) {
      if (count[g] > 0)
        rows.push({ country: countries[(g / width) | 0], category: categories[g % width], n: count[g], units: sum[g] });
    }
    return rows;
  };
}

export function top10(store) {
  const { iris } = store;
  const orders = extent(store, "urn:shop:Order");
  const [product, price, quantity] = values(store, "product", "price", "quantity");
  return () => {
    const best = [];
    let floor = -Infinity;
    for (let i = 0; i < orders.length; i++) {
      const o = orders[i],
        p = product[o],
        q = quantity[o];
      if (p < 0 || q === MISSING) continue;
      const amount = q * price[p];
      if (!(amount >= floor)) continue;
      const iri = iris[o];
      let at = best.length;
      while (at > 0 && (amount > best[at - 1].amount || (amount === best[at - 1].amount && iri < best[at - 1].iri)))
        at--;
      if (at === 10) continue;
      best.splice(at, 0, { iri, amount });
      if (best.length > 10) best.pop();
      if (best.length === 10) floor = best[9].amount;
    }
    return best;
  };
}

export function anti_shop(store) {
  const { iris } = store;
  const customers = extent(store, "urn:shop:Customer");
  const [name] = values(store, "name");
  const { start } = column(store, "customer").backward;
  return () => {
    const rows = [];
    for (let i = 0; i < customers.length; i++) {
      const c = customers[i];
      if (start[c] === start[c + 1] && name[c] !== undefined) rows.push({ iri: iris[c], name: name[c] });
    }
    return rows;
  };
}

export function point(store) {
  const { ids } = store;
  const [customer, name, quantity] = values(store, "customer", "name", "quantity");
  return (key) => {
    const o = ids.get(key);
    if (o === undefined) return [];
    const c = customer[o];
    return c < 0 || name[c] === undefined || quantity[o] === MISSING ? [] : [{ name: name[c], quantity: quantity[o] }];
  };
}
