// All-terms, top-10 search of WordNet's glosses. No engine stems, since neither peer does by default.
import { readFileSync } from "node:fs";
import Database from "better-sqlite3";
import { Layer } from "eigenql/runtime";
import MiniSearch from "minisearch";
import { CORE, IS_A } from "../datasets/declare.js";
import { BRIEF, measure, timed } from "../lib/measure.js";

const GLOSS = "urn:wn:gloss";

const glosses = (resources) => resources.filter((r) => r[GLOSS]).map((r) => ({ id: r["@id"], gloss: r[GLOSS] }));

/** Each takes the resources and returns the step that is timed as the build, which returns the search. */
const ENGINES = {
  async eigenql(resources, module) {
    const { default: query } = await import(module);
    const index = {
      "@id": "urn:wn:gloss_index",
      [IS_A]: [`${CORE}TextIndex`],
      [`${CORE}target_property`]: GLOSS,
      [`${CORE}text_analyzer`]: "en-no-stem",
    };
    const layer = Layer.from([...resources, index]);
    return () => {
      // The first search builds the index.
      query(layer, { text: "" });
      return (text) => query(layer, { text }).rows.map(({ synset }) => synset);
    };
  },
  minisearch(resources) {
    const documents = glosses(resources);
    return () => {
      const index = new MiniSearch({ fields: ["gloss"], searchOptions: { combineWith: "AND" } });
      index.addAll(documents);
      return (text) =>
        index
          .search(text)
          .slice(0, 10)
          .map(({ id }) => id);
    };
  },
  fts5(resources) {
    const documents = glosses(resources);
    return () => {
      const db = new Database(":memory:");
      db.exec("CREATE VIRTUAL TABLE glosses USING fts5(id UNINDEXED, gloss); BEGIN");
      const insert = db.prepare("INSERT INTO glosses VALUES (?, ?)");
      for (const { id, gloss } of documents) insert.run(id, gloss);
      db.exec("COMMIT; INSERT INTO glosses (glosses) VALUES ('optimize')");
      const select = db.prepare("SELECT id FROM glosses WHERE glosses MATCH ? ORDER BY rank LIMIT 10").pluck();
      return (text) => select.all(text);
    };
  },
};

export async function searches(engine, file, texts, module) {
  const build = await ENGINES[engine](JSON.parse(readFileSync(file, "utf8")), module);
  const { result: search, ms: buildMs } = await timed(build);
  const outcomes = [];
  for (const text of texts) outcomes.push(await measure(() => search(text), BRIEF));
  return { buildMs, outcomes };
}

/** The language's definition with no index: for each text, the number of matches and the best ten. */
export function definition(file, texts) {
  const segmenter = new Intl.Segmenter("en", { granularity: "word" });
  const split = (text) => [...segmenter.segment(text)].filter((s) => s.isWordLike).map((s) => s.segment.toLowerCase());
  const documents = glosses(JSON.parse(readFileSync(file, "utf8"))).map(({ id, gloss }) => ({
    id,
    words: split(gloss),
  }));
  const average = documents.reduce((sum, { words }) => sum + words.length, 0) / documents.length;
  const scorer = (term) => {
    const df = documents.filter(({ words }) => words.includes(term)).length;
    const idf = Math.log(1 + (documents.length - df + 0.5) / (df + 0.5));
    return (words) => {
      const tf = words.filter((word) => word === term).length;
      return (idf * tf * 2.2) / (tf + 1.2 * (0.25 + (0.75 * words.length) / average));
    };
  };
  return texts.map(split).map((terms) => {
    const scorers = terms.map(scorer);
    const matches = documents
      .filter(({ words }) => terms.every((term) => words.includes(term)))
      .map(({ id, words }) => ({ id, score: scorers.reduce((sum, score) => sum + score(words), 0) }))
      .sort((a, b) => b.score - a.score || (a.id < b.id ? -1 : 1));
    return { count: matches.length, best: matches.slice(0, 10).map(({ id }) => id) };
  });
}
