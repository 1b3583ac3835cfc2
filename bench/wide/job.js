// The shapes of the Join Order Benchmark, on film data that is skewed and correlated: a popular film has more of
// everything, and its country and genre steer its companies, cast and keywords. Integer keys.
import { imported, range, seeded } from "./tools.js";

const COUNTRIES = ["us", "gb", "de", "fr", "jp", "in", "it", "se", "ca", "es"];
const GENRES = ["Drama", "Comedy", "Action", "Thriller", "Horror", "Romance", "Crime", "Western"];
const KEYWORDS = [
  "character-name-in-title",
  "murder",
  "violence",
  "blood",
  "sequel",
  "death",
  "gore",
  "superhero",
  "based-on-comic",
];
const named = (names) => names.map((name, id) => ({ id, name }));

export function generate() {
  const r = seeded(3);
  const [anyFilm, anyCountry, anyGenre] = [r.zipf(40000, 0.75, 30), r.zipf(10, 1.2, 1, true), r.zipf(8, 0.8, 1, true)];
  const [anyKeyword, anyKind, anyRole] = [r.zipf(4000, 0.9, 4, true), r.zipf(5, 1, 1, true), r.zipf(6, 1.2, 1, true)];
  const films = range(40000, () => ({ country: anyCountry(), genre: anyGenre() }));
  const Company = range(4000, (id) => ({
    id,
    name: `${r.name()} ${r.pick(["Film", "Pictures", "Media", "TV"])}`,
    country: COUNTRIES[id % 10],
  }));
  const [companyRank, personRank] = [r.zipf(400, 1.1, 1, true), r.zipf(4000, 0.7, 5, true)];
  /** The ids that end in a country's digit are that country's. */
  const local = (rank, film) => rank() * 10 + (r.chance(0.8) ? films[film].country : anyCountry());
  const about = (n, make) =>
    range(n, anyFilm)
      .sort((a, b) => a - b)
      .map((movie) => ({ movie, ...make(movie) }));
  return imported({
    KindType: named(["movie", "episode", "tv movie", "video", "tv series"]),
    RoleType: named(["actor", "actress", "producer", "writer", "director", "composer"]),
    CompanyType: named(["production companies", "distributors", "special effects"]),
    InfoType: named([
      "genres",
      "countries",
      "release dates",
      "budget",
      "rating",
      "votes",
      ...range(100, (i) => `other ${i}`),
    ]),
    Keyword: named([...KEYWORDS, ...range(4000 - KEYWORDS.length, (i) => `${r.word()}-${i}`)]),
    Company,
    Name: range(40000, (id) => ({ id, name: `${r.name()}, ${r.name()}`, gender: r.pick("mmf") })),
    Title: films.map(({ genre }, id) => ({
      id,
      title: `${r.name()} ${r.word()}`,
      kind: anyKind(),
      year: Math.max(1900, (genre === 7 ? 1975 : 2019) - r.around(16)),
    })),
    MovieCompany: about(50000, (film) => ({
      company: local(companyRank, film),
      type: r.pick([0, 0, 1, 1, 1, 2]),
      note: `(${r.int(1990, 2019)}) (${films[film].country === 0 && r.chance(0.7) ? "USA" : r.pick(["worldwide", "Japan", "France"])})`,
    })),
    MovieKeyword: about(70000, (film) => ({
      keyword: [3, 4].includes(films[film].genre) && r.chance(0.3) ? r.pick([1, 2, 3, 5, 6]) : anyKeyword(),
    })),
    CastInfo: about(120000, (film) => {
      const role = anyRole();
      return {
        person: local(personRank, film),
        role,
        note: r.pick(role === 3 ? ["(writer)", "(story)", "(novel)"] : ["", "", "", "(voice)", "(uncredited)"]),
      };
    }),
    MovieInfo: about(80000, (film) => {
      const [type, { genre, country }] = [r.chance(0.8) ? r.int(0, 3) : r.int(6, 105), films[film]];
      return {
        type,
        info:
          [
            GENRES[r.chance(0.8) ? genre : anyGenre()],
            COUNTRIES[country],
            `${COUNTRIES[country]}:${r.int(1990, 2019)}`,
          ][type] ?? r.word(),
      };
    }),
    MovieRating: r.some(20000, anyFilm).flatMap((movie) => [
      { movie, type: 4, info: (r.int(10, 99) / 10).toFixed(1) },
      { movie, type: 5, info: String(5 + r.around(900)) },
    ]),
  });
}

export const queries = {
  job_17_7way: {
    eql: `MATCH CastInfo(?ci) { movie: ?m, person: ?p }, Company(?cn) { id: ?c, country: "us" }, Keyword(?k) { id: ?kw, name: "character-name-in-title" },
      MovieCompany(?mc) { movie: ?m, company: ?c }, MovieKeyword(?mk) { movie: ?m, keyword: ?kw }, Name(?n) { id: ?p, name: ?name }, Title(?t) { id: ?m }
      WHERE ?name LIKE "B%" RETURN { name: MIN(?name), n: COUNT(?t) }`,
    sql: `SELECT min(n.name), count(*) FROM castinfo ci, company cn, keyword k, moviecompany mc, moviekeyword mk, name n, title t
      WHERE cn.country = 'us' AND k.name = 'character-name-in-title' AND n.name LIKE 'B%'
      AND n.id = ci.person AND ci.movie = t.id AND t.id = mk.movie AND mk.keyword = k.id AND t.id = mc.movie AND mc.company = cn.id`,
  },
  job_19_9way: {
    eql: `MATCH CastInfo(?ci) { movie: ?m, person: ?p, role: ?role, note: ?note }, Company(?cn) { id: ?c, country: "us" }, InfoType(?it) { id: ?a, name: "release dates" },
      MovieCompany(?mc) { movie: ?m, company: ?c, note: ?where }, MovieInfo(?mi) { movie: ?m, type: ?a, info: ?info }, Name(?n) { id: ?p, name: ?name, gender: "f" },
      RoleType(?rt) { id: ?role, name: "actress" }, KindType(?kt) { id: ?kind, name: ?kn }, Title(?t) { id: ?m, title: ?title, year: ?year, kind: ?kind }
      WHERE ?note IN ["(voice)", "(uncredited)"], ?where LIKE "%(USA)%" OR ?where LIKE "%(worldwide)%", ?info LIKE "jp:200%" OR ?info LIKE "us:200%",
        ?name LIKE "%Ka%", ?kn LIKE "%movie", ?year >= 2005, ?year <= 2009 RETURN { name: MIN(?name), title: MIN(?title) }`,
    sql: `SELECT min(n.name), min(t.title) FROM castinfo ci, company cn, infotype it, moviecompany mc, movieinfo mi, name n, roletype rt, kindtype kt, title t
      WHERE ci.note IN ('(voice)', '(uncredited)') AND cn.country = 'us' AND it.name = 'release dates' AND (mc.note LIKE '%(USA)%' OR mc.note LIKE '%(worldwide)%')
      AND (mi.info LIKE 'jp:200%' OR mi.info LIKE 'us:200%') AND n.gender = 'f' AND n.name LIKE '%Ka%' AND rt.name = 'actress' AND kt.name LIKE '%movie' AND t.year BETWEEN 2005 AND 2009
      AND t.id = mi.movie AND t.id = mc.movie AND t.id = ci.movie AND cn.id = mc.company AND it.id = mi.type AND n.id = ci.person AND rt.id = ci.role AND kt.id = t.kind`,
  },
  job_31_12way: {
    eql: `MATCH CastInfo(?ci) { movie: ?m, person: ?p, role: ?role, note: ?note }, Company(?cn) { id: ?c, name: ?company }, InfoType(?it) { id: ?a, name: "genres" },
      InfoType(?it2) { id: ?b, name: "votes" }, Keyword(?k) { id: ?kw, name: ?word }, MovieCompany(?mc) { movie: ?m, company: ?c },
      MovieInfo(?mi) { movie: ?m, type: ?a, info: ?genre }, MovieRating(?mr) { movie: ?m, type: ?b, info: ?votes }, MovieKeyword(?mk) { movie: ?m, keyword: ?kw },
      Name(?n) { id: ?p, name: ?name, gender: "m" }, RoleType(?rt) { id: ?role, name: "writer" }, Title(?t) { id: ?m, title: ?title }
      WHERE ?note IN ["(writer)", "(story)"], ?company LIKE "Li%", ?word IN ["murder", "violence", "blood", "gore", "death"], ?genre IN ["Horror", "Thriller"]
      RETURN { genre: MIN(?genre), votes: MIN(?votes), name: MIN(?name), title: MIN(?title) }`,
    sql: `SELECT min(mi.info), min(mr.info), min(n.name), min(t.title) FROM castinfo ci, company cn, infotype it, infotype it2, keyword k, moviecompany mc, movieinfo mi, movierating mr, moviekeyword mk, name n, roletype rt, title t
      WHERE ci.note IN ('(writer)', '(story)') AND cn.name LIKE 'Li%' AND it.name = 'genres' AND it2.name = 'votes' AND k.name IN ('murder', 'violence', 'blood', 'gore', 'death')
      AND mi.info IN ('Horror', 'Thriller') AND n.gender = 'm' AND rt.name = 'writer' AND t.id = mi.movie AND t.id = mr.movie AND t.id = ci.movie AND t.id = mk.movie AND t.id = mc.movie
      AND n.id = ci.person AND it.id = mi.type AND it2.id = mr.type AND k.id = mk.keyword AND cn.id = mc.company AND rt.id = ci.role`,
  },
};
