// The workloads that compute, by hand. Each takes the store and returns the prepared query.
import { placeIri } from "../datasets/roads.js";
import { extent, MISSING } from "./store.js";

const columnsOf = ({ columns }, namespace, ...names) => names.map((name) => columns.get(`urn:${namespace}:${name}`));

/** A binary heap of ids by distance, in buffers that are reused. */
function heap(capacity) {
  const distances = new Float64Array(capacity);
  const ids = new Int32Array(capacity);
  let size = 0;
  return {
    distances,
    ids,
    isEmpty: () => size === 0,
    push(distance, id) {
      let at = size++;
      for (let above = (at - 1) >> 1; at > 0 && distances[above] > distance; above = (at - 1) >> 1) {
        distances[at] = distances[above];
        ids[at] = ids[above];
        at = above;
      }
      distances[at] = distance;
      ids[at] = id;
    },
    dropFirst() {
      const distance = distances[--size];
      let at = 0;
      for (let below = 1; below < size; below = 2 * at + 1) {
        if (below + 1 < size && distances[below + 1] < distances[below]) below++;
        if (distances[below] >= distance) break;
        distances[at] = distances[below];
        ids[at] = ids[below];
        at = below;
      }
      distances[at] = distance;
      ids[at] = ids[size];
    },
  };
}

/** Dijkstra's algorithm. */
export function shortest_paths(store) {
  const [from, to, length] = columnsOf(store, "roads", "from", "to", "length");
  const { start, to: roads } = from.backward;
  const [ends, lengths] = [to.values, length.values];
  const best = new Float64Array(store.n);
  const queue = heap(roads.length + 1);
  return () => {
    const source = store.ids.get(placeIri(0));
    best.fill(Infinity);
    best[source] = 0;
    queue.push(0, source);
    let [places, total, farthest] = [0, 0, 0];
    while (!queue.isEmpty()) {
      const distance = queue.distances[0];
      const a = queue.ids[0];
      queue.dropFirst();
      if (distance > best[a]) continue;
      places++;
      total += distance;
      farthest = distance;
      for (let e = start[a], end = start[a + 1]; e < end; e++) {
        const b = ends[roads[e]];
        const added = lengths[roads[e]];
        if (b < 0 || added === MISSING || distance + added >= best[b]) continue;
        best[b] = distance + added;
        queue.push(distance + added, b);
      }
    }
    return [{ places, total, farthest }];
  };
}

/** The least label goes first, so each place is labelled once: a search from each place that has no label yet. */
export function components(store) {
  const places = extent(store, "urn:roads:Place");
  const [number, from, to] = columnsOf(store, "roads", "number", "from", "to");
  const isLabelled = new Uint8Array(store.n);
  const queue = new Int32Array(store.n);
  const spread = (a, { start, to: roads }, ends, size) => {
    let next = size;
    for (let e = start[a], end = start[a + 1]; e < end; e++) {
      const b = ends[roads[e]];
      if (b < 0 || isLabelled[b]) continue;
      isLabelled[b] = 1;
      queue[next++] = b;
    }
    return next;
  };
  return () => {
    const byNumber = Float64Array.from(places, (place) => number.values[place] * store.n + place).sort();
    const rows = [];
    isLabelled.fill(0);
    for (const packed of byNumber) {
      const place = packed % store.n;
      if (isLabelled[place]) continue;
      isLabelled[place] = 1;
      queue[0] = place;
      let size = 1;
      for (let i = 0; i < size; i++) {
        size = spread(queue[i], from.backward, to.values, size);
        size = spread(queue[i], to.backward, from.values, size);
      }
      rows.push({ component: number.values[place], places: size });
    }
    return rows;
  };
}

/** A breadth-first search down from the roots. */
export function depths(store) {
  const classes = ["Noun", "Verb", "Adjective", "Adverb"].map((name) => extent(store, `urn:wn:${name}`));
  const { forward, backward } = store.columns.get("urn:wn:hypernym");
  const { start, to } = backward;
  const isSeen = new Uint8Array(store.n);
  const queue = new Int32Array(store.n);
  return () => {
    let size = 0;
    isSeen.fill(0);
    for (const synsets of classes) {
      for (let i = 0; i < synsets.length; i++) {
        if (forward.start[synsets[i]] === forward.start[synsets[i] + 1]) queue[size++] = synsets[i];
      }
    }
    const rows = [];
    for (let i = 0; i < size; ) {
      const levelEnd = size;
      rows.push({ depth: rows.length, synsets: levelEnd - i });
      for (; i < levelEnd; i++) {
        for (let e = start[queue[i]], end = start[queue[i] + 1]; e < end; e++) {
          if (isSeen[to[e]]) continue;
          isSeen[to[e]] = 1;
          queue[size++] = to[e];
        }
      }
    }
    return rows;
  };
}

export function top3_each(store) {
  const { iris } = store;
  const customers = extent(store, "urn:shop:Customer");
  const [customer, { values: quantity }] = columnsOf(store, "shop", "customer", "quantity");
  const { start, to } = customer.backward;
  const isBefore = (a, b) => quantity[a] > quantity[b] || (quantity[a] === quantity[b] && iris[a] < iris[b]);
  const best = new Int32Array(4);
  return () => {
    const rows = [];
    for (let i = 0; i < customers.length; i++) {
      const c = customers[i];
      let size = 0;
      for (let e = start[c], end = start[c + 1]; e < end; e++) {
        const o = to[e];
        if (quantity[o] === MISSING) continue;
        let at = size;
        for (; at > 0 && isBefore(o, best[at - 1]); at--) best[at] = best[at - 1];
        best[at] = o;
        if (size < 3) size++;
      }
      for (let k = 0; k < size; k++)
        rows.push({ customer: iris[c], order: iris[best[k]], quantity: quantity[best[k]] });
    }
    return rows;
  };
}

export function nested_orders(store) {
  const { iris } = store;
  const customers = extent(store, "urn:shop:Customer");
  const [name, day, quantity] = columnsOf(store, "shop", "name", "day", "quantity").map(({ values }) => values);
  const { start, to } = store.columns.get("urn:shop:customer").backward;
  const byDay = (a, b) => a.day - b.day || (a.id < b.id ? -1 : 1);
  return () => {
    const rows = [];
    for (let i = 0; i < customers.length; i++) {
      const c = customers[i];
      if (name[c] === undefined) continue;
      const orders = [];
      for (let e = start[c], end = start[c + 1]; e < end; e++) {
        const o = to[e];
        if (day[o] !== MISSING && quantity[o] !== MISSING)
          orders.push({ id: iris[o], day: day[o], quantity: quantity[o] });
      }
      rows.push({ name: name[c], orders: orders.sort(byDay) });
    }
    return rows;
  };
}
