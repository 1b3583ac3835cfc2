import { ANIMAL, DOG } from "../workloads.js";

const link = (property) => (from, to) => `?${from} { ${property}: [... ?${to} ...] }`;
const edge = link("edge");
const hypernym = link("hypernym");

const path = (base, step) => `DEFINE Path(?a, ?b) FROM MATCH ${base}\nDEFINE Path(?a, ?c) FROM MATCH ${step}\n`;
const leftLinear = (step) => path(step("a", "b"), `Path(?a, ?b), ${step("b", "c")}`);

/** The query behind each other way to define `Path`. */
const closures = (step, query) => ({
  "other order": path(step("a", "b"), `${step("b", "c")}, Path(?a, ?b)`) + query,
  "right-linear": path(step("a", "b"), `${step("a", "b")}, Path(?b, ?c)`) + query,
  "non-linear": path(step("a", "b"), "Path(?a, ?b), Path(?b, ?c)") + query,
  "helper rule": `DEFINE Step(?a, ?b) FROM MATCH ${step("a", "b")}
    ${path("Step(?a, ?b)", "Path(?a, ?b), Step(?b, ?c)")}${query}`,
});

const COUNT_PAIRS = "MATCH Path(?a, ?b) RETURN { n: COUNT(?a) }";
export const tc_wordnet = closures(hypernym, COUNT_PAIRS);
export const tc_wordnet_rows = closures(hypernym, "MATCH Path(?a, ?b) RETURN { a: ?a, b: ?b }");
export const tc_random = closures(edge, COUNT_PAIRS);
export const tc_chain = closures(edge, COUNT_PAIRS);

const LEMMAS = "RETURN { synset: ?s, lemma: ?lemma }";

function reached(iri, pattern) {
  const where = (condition) =>
    `${leftLinear(hypernym)}MATCH ${pattern("?x")}, ?s { lemma: ?lemma } WHERE ${condition} ${LEMMAS}`;
  return {
    ...closures(hypernym, `MATCH ${pattern(`"${iri}"`)}, ?s { lemma: ?lemma } ${LEMMAS}`),
    "constant by =": where(`?x = "${iri}"`),
    "constant by IN": where(`?x IN ["${iri}"]`),
    "dot-paths": `${leftLinear(hypernym)}MATCH ${pattern(`"${iri}"`)} RETURN { synset: ?s, lemma: ?s.lemma }`,
  };
}

export const ancestors = reached(DOG, (start) => `Path(${start}, ?s)`);
export const descendants = reached(ANIMAL, (end) => `Path(?s, ${end})`);

export const anti_wordnet = {
  "other order": `MATCH NOT ${hypernym("kind", "s")}, Noun(?s) { lemma: ?lemma } ${LEMMAS}`,
  "dot-paths": `MATCH Noun(?s) {}, NOT ${hypernym("kind", "s")} RETURN { synset: ?s, lemma: ?s.lemma }`,
  "helper rule": `DEFINE General(?s) FROM MATCH ${hypernym("kind", "s")}
    MATCH Noun(?s) { lemma: ?lemma }, NOT General(?s) ${LEMMAS}`,
};

const EDGE_RULE = `DEFINE Edge(?a, ?b) FROM MATCH ${edge("a", "b")}\n`;
const generations = (siblings, cousins) => `DEFINE Same(?x, ?y) FROM MATCH ${siblings} WHERE ?x <> ?y
  DEFINE Same(?x, ?y) FROM MATCH ${cousins}
  MATCH Same(?x, ?y) RETURN { n: COUNT(?x) }`;

export const same_gen = {
  "other order": generations(
    `${edge("p", "y")}, ${edge("p", "x")}`,
    `${edge("p", "x")}, ${edge("q", "y")}, Same(?p, ?q)`,
  ),
  "helper rule": EDGE_RULE + generations("Edge(?p, ?x), Edge(?p, ?y)", "Edge(?p, ?x), Same(?p, ?q), Edge(?q, ?y)"),
};

export const triangles = {
  "other order": `MATCH ${edge("b", "c")}, ${edge("a", "c")}, ${edge("a", "b")} RETURN { n: COUNT(?a) }`,
  "join by =": `MATCH ${edge("a", "b")}, ${edge("b", "c")}, ${edge("a", "d")} WHERE ?c = ?d RETURN { n: COUNT(?a) }`,
  "helper rule": `${EDGE_RULE}MATCH Edge(?a, ?b), Edge(?b, ?c), Edge(?a, ?c) RETURN { n: COUNT(?a) }`,
};
