// Random histories of a layer: edits, removals and packing, each applied to any earlier layer.

import { Layer } from "eigenql/runtime";
import { pack, unpack } from "eigenql/snapshot";
import fc from "fast-check";

const IS_A = "urn:eigenius:core:is_a";
const SUBCLASS_OF = "urn:eigenius:core:subclass_of";
/** A dropped edit with a text this long makes the layers that share its dictionary move to a new one. */
const GARBAGE = "x".repeat(1_200_000);

/** What edits call the resources that they copy. */
export const NEW_IRIS = [0, 1, 2, 3, 4].map((i) => `urn:new:${i}`);

const at = (list, n) => list[n % list.length];

function withKeysReversed(value) {
  if (Array.isArray(value)) return value.map(withKeysReversed);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(
    Object.entries(value)
      .map(([key, member]) => [key, withKeysReversed(member)])
      .reverse(),
  );
}

/** A property that is null is absent, so a layer does not keep it. */
const byIri = (resources) =>
  new Map(
    resources.map((each) => [each["@id"], Object.fromEntries(Object.entries(each).filter(([, v]) => v !== null))]),
  );

/** A layer, what it must hold, and a way to make it again with no query and no sibling in its past. */
class State {
  constructor(layer, contents, remake) {
    Object.assign(this, { layer, contents, remake });
  }

  static of(resources) {
    const make = () => Layer.from(resources);
    return new State(make(), byIri(resources), make);
  }

  get resources() {
    return [...this.contents.values()];
  }

  /** The same resources in a layer with no history. */
  fresh() {
    return Layer.from(this.contents.values());
  }

  extend(resources) {
    const added = byIri(resources);
    return this.#child((layer) => layer.extend(added.values()), new Map([...this.contents, ...added]));
  }

  without(iris) {
    return this.#child(
      (layer) => layer.without(iris),
      new Map([...this.contents].filter(([iri]) => !iris.includes(iri))),
    );
  }

  packed() {
    return this.#child((layer) => unpack(pack(layer)), this.contents);
  }

  #child(change, contents) {
    return new State(change(this.layer), contents, () => change(this.remake()));
  }
}

/** Each takes a state, three numbers to choose by, and the `nodes`, `donors` and `classes` that edits draw on. */
const EDITS = {
  replace: (state, picks, { donors }) => state.extend(picks.map((n) => at(donors, n))),
  restore: (state, picks, { nodes }) => state.extend(picks.map((n) => at(nodes, n))),
  remove: (state, [a, b], { nodes, donors }) => state.without([at(nodes, a)["@id"], at(donors, b)["@id"]]),
  setProperty(state, [a, b, c], { nodes, donors }) {
    const [key, value] = at(
      Object.entries(at(donors, b)).filter(([key]) => key !== "@id"),
      c,
    );
    return update(state, at(nodes, a), { [key]: value });
  },
  dropProperty(state, [a, b], { nodes }) {
    const node = current(state, at(nodes, a));
    const dropped = at(Object.keys(node), b);
    return state.extend([Object.fromEntries(Object.entries(node).filter(([key]) => key === "@id" || key !== dropped))]);
  },
  copy: (state, picks, { nodes }) =>
    state.extend(picks.map((n) => ({ ...current(state, at(nodes, n)), "@id": at(NEW_IRIS, n) }))),
  reverseKeys: (state, [a], { nodes }) => state.extend([withKeysReversed(current(state, at(nodes, a)))]),
  setClass: (state, [a, b], { nodes, classes }) => update(state, at(nodes, a), { [IS_A]: [at(classes, b)] }),
  setSuperclass: (state, [a, b, c], { classes }) =>
    update(state, { "@id": at(classes, a) }, { [SUBCLASS_OF]: c % 3 ? [at(classes, b)] : [] }),
};

const current = (state, resource) => state.contents.get(resource["@id"]) ?? resource;
const update = (state, resource, changes) => state.extend([{ ...current(state, resource), ...changes }]);

const STEPS = {
  ...EDITS,
  pack: (state) => state.packed(),
  /** Replaces or removes a declaration: of a class, a property, an index or an institution. */
  declare: (state, [a, b], { declarations }) =>
    b % 3 ? state.extend([at(declarations, a)]) : state.without([at(declarations, a)["@id"]]),
  /** Large enough to be merged into a loaded layer, or to stay apart from the edits that follow. */
  replaceMany: (state, [a], { donors }) =>
    state.extend([...donors, ...Array.from({ length: a % 2 ? 90 : 10 }, (_, i) => ({ "@id": `urn:pad:${i}` }))]),
  removeMany: (state, [a], { nodes }) => state.without(nodes.filter((_, i) => (i + a) % 3).map((node) => node["@id"])),
  async chain(state, [a, b, c], sources, use) {
    let last = state;
    for (let i = 1; i <= 5 + (a % 30); i++) {
      last = at(Object.values(EDITS), b + i * i)(last, [a + 7 * i, b + 3 * i, c + i], sources);
      if ((c + i) % 4 === 0) await use(last, a + i);
    }
    return last;
  },
  async dropLargeSibling(state, [a], { nodes }, use) {
    await use(state.extend([{ "@id": "urn:large", held: { text: GARBAGE } }]), a);
    return update(state, at(nodes, a), {});
  },
};

const choice = fc.noBias(fc.nat(9999));
/** `back` says which layer a step starts from: 0 is the newest. */
export const steps = fc.array(
  fc.record({
    step: fc.noBias(fc.constantFrom(...Object.keys(STEPS), "pack", "setProperty", "copy")),
    back: fc.noBias(fc.constantFrom(0, 0, 0, 0, 1, 2, 5)),
    picks: fc.tuple(choice, choice, choice),
  }),
  { minLength: 1, maxLength: 10, size: "max" },
);

/**
 * Takes the steps from a layer of `resources`, with new values from `others`, and returns the first state and that after
 * each step. `use(state, choice)` is to run a few queries. It is called in between, for some states and not for others.
 */
export async function play(resources, others, someSteps, use) {
  const isDeclaration = (resource) => [resource[IS_A]].flat().some((iri) => String(iri).startsWith("urn:eigenius:"));
  const nodes = resources.filter((resource) => !isDeclaration(resource));
  const donors = others.filter((resource) => !isDeclaration(resource));
  const named = new Set([...nodes, ...donors].flatMap((node) => node[IS_A]));
  const classes = [...named].filter((iri) => typeof iri === "string" && iri !== "");
  fc.pre(nodes.length > 0 && donors.length > 0 && classes.length > 0);
  const sources = { nodes, donors, classes, declarations: others.filter(isDeclaration) };
  const states = [State.of(resources)];
  for (const { step, back, picks } of someSteps) {
    const from = states.at(-1 - (back % states.length));
    if (picks[2] % 3 > 0) await use(from, picks[1]);
    states.push(await STEPS[step](from, picks, sources, use));
  }
  return states;
}
