// The shapes of LSQB and of LDBC SNB's interactive reads. Edges are IRIs and arrays of IRIs; `knows` is also there as
// edge resources, which the queries named *_edges use. DuckDB has integer keys and a table for each many-to-many edge.
import { IS_A } from "../datasets/declare.js";
import { iri, range, resource, seeded } from "./tools.js";

const [PEOPLE, FORUMS, POSTS, COMMENTS, TAGS, CITIES] = [3000, 10000, 80000, 140000, 3000, 600];

export function generate() {
  const r = seeded(1);
  const [anyCountry, anyCity, anyTag, anyClass] = [
    r.zipf(60, 1),
    r.zipf(CITIES, 0.7),
    r.zipf(TAGS, 0.9, 3),
    r.zipf(50, 1),
  ];
  const [anyPerson, anyForum, anyPost] = [r.zipf(PEOPLE, 0.65, 10), r.zipf(FORUMS, 0.6, 20), r.zipf(POSTS, 0.7, 100)];
  const city = range(CITIES, (id) => ({ id, country: anyCountry() }));
  const tag = range(TAGS, (id) => ({ id, name: `${r.name()}_${id}`, tagclass: anyClass() }));
  const person = range(PEOPLE, (id) => ({ id, name: r.name(), born: r.int(1950, 2005), city: anyCity() }));
  const [friends, likes, knows] = [range(PEOPLE, () => []), range(PEOPLE, () => new Set()), []];
  const near = (p) => (friends[p].length > 0 && r.chance(0.75) ? r.pick(friends[p]) : anyPerson());
  const countryOf = (p) => city[person[p].city].country;
  while (knows.length < 60000) {
    const a = anyPerson();
    let b = r.chance(0.4) ? near(near(a)) : anyPerson();
    if (r.chance(0.4)) for (let i = 0; i < 30 && countryOf(a) !== countryOf(b); i++) b = anyPerson();
    if (a === b || friends[a].includes(b)) continue;
    const since = r.int(2010, 2020);
    for (const [src, dst] of [
      [a, b],
      [b, a],
    ]) {
      friends[src].push(dst);
      knows.push({ src, dst, since });
    }
  }
  const interests = range(PEOPLE, () => r.some(1 + r.around(11), anyTag));
  const forum = range(FORUMS, (id) => ({ id, moderator: anyPerson() }));
  const members = forum.map(({ moderator }) => r.some(1 + r.around(14), () => near(moderator)));
  const [message, tags] = [[], []];
  for (let id = 0; id < POSTS + COMMENTS; id++) {
    const parent =
      id < POSTS ? null : id > POSTS && r.chance(0.5) ? r.int(Math.max(POSTS, id - 500), id - 1) : anyPost();
    const inForum = parent === null ? anyForum() : null;
    const creator = parent === null ? r.pick(members[inForum]) : near(message[parent].creator);
    const created = parent === null ? r.int(0, 1e8) : message[parent].created + r.int(1, 1e5);
    message.push({ id, creator, created, forum: inForum, parent });
    const inherited = parent === null ? interests[creator] : tags[parent];
    tags.push(r.some(r.around(1.4), () => (inherited.length > 0 && r.chance(0.5) ? r.pick(inherited) : anyTag())));
    if (r.chance(0.15)) for (let n = 1 + r.around(3); n > 0; n--) likes[near(creator)].add(id);
  }
  const pairs = (lists, a, b) => lists.flatMap((list, i) => [...list].map((each) => ({ [a]: i, [b]: each })));
  const all = (kind, ids) => [...ids].map((id) => iri(kind, id));
  const messageIri = (id) => iri(id < POSTS ? "Post" : "Comment", id);
  const contained = range(FORUMS, () => []);
  for (const post of message.slice(0, POSTS)) contained[post.forum].push(post.id);
  return {
    tables: {
      city,
      tag,
      person,
      knows,
      message,
      post: message.slice(0, POSTS).map(({ parent, ...rest }) => rest),
      comment: message.slice(POSTS).map(({ forum, ...rest }) => rest),
      interest: pairs(interests, "person", "tag"),
      member: pairs(members, "forum", "person"),
      likes: pairs(likes, "person", "message"),
      tagged: pairs(tags, "message", "tag"),
    },
    resources: [
      ...["Post", "Comment"].map((kind) => ({
        "@id": `urn:x:${kind}`,
        [IS_A]: ["urn:eigenius:core:Class"],
        "urn:eigenius:core:subclass_of": ["urn:x:Message"],
      })),
      ...range(60, (id) => resource("Country", id, { id })),
      ...range(50, (id) => resource("TagClass", id, { id })),
      ...city.map(({ id, country }) => resource("City", id, { id, isPartOf: iri("Country", country) })),
      ...tag.map(({ id, name, tagclass }) => resource("Tag", id, { id, name, hasType: iri("TagClass", tagclass) })),
      ...person.map(({ id, name, born, city }) =>
        resource("Person", id, {
          id,
          name,
          born,
          isLocatedIn: iri("City", city),
          knows: all("Person", friends[id]),
          hasInterest: all("Tag", interests[id]),
          likes: [...likes[id]].map(messageIri),
        }),
      ),
      ...knows.map(({ src, dst, since }, i) =>
        resource("Knows", i, { from: iri("Person", src), to: iri("Person", dst), since }),
      ),
      ...forum.map(({ id }) =>
        resource("Forum", id, { id, hasMember: all("Person", members[id]), containerOf: all("Post", contained[id]) }),
      ),
      ...message.map(({ id, creator, created, parent }) =>
        resource(parent === null ? "Post" : "Comment", id, {
          id,
          created,
          hasCreator: iri("Person", creator),
          hasTag: all("Tag", tags[id]),
          ...(parent !== null && { replyOf: messageIri(parent) }),
        }),
      ),
    ],
  };
}

const people = (more = () => ({})) => range(20, (i) => ({ person: (i * 149 + 7) % PEOPLE, ...more(i) }));
const Q2 = `SELECT count(*) FROM knows k JOIN comment c ON c.creator = k.src JOIN post p ON c.parent = p.id AND p.creator = k.dst`;
// Helped by hand: as one flat join, DuckDB pairs up all the people of a country.
const Q3 = `WITH home AS (SELECT p.id, c.country FROM person p JOIN city c ON p.city = c.id),
  e AS MATERIALIZED (SELECT src, dst FROM knows JOIN home a ON a.id = src JOIN home b ON b.id = dst WHERE a.country - b.country = 0)
  SELECT count(*) FROM e x JOIN e y ON x.dst = y.src JOIN e z ON z.src = y.dst AND z.dst = x.src`;
const Q6 = `SELECT count(*) FROM knows a JOIN knows b ON a.dst = b.src JOIN interest i ON i.person = b.dst WHERE a.src <> b.dst`;
const Q9 = `${Q6} AND NOT EXISTS (SELECT 1 FROM knows k WHERE k.src = a.src AND k.dst = b.dst)`;
const CIRCLE = {
  eql: `DEFINE Circle(?f) FROM MATCH Person(?p) { id: $person, knows: [... ?f ...] }
    DEFINE Circle(?f) FROM MATCH Person(?p) { id: $person, knows: [... ?g ...] }, Person(?g) { knows: [... ?f ...] } WHERE ?f <> ?p`,
  sql: `WITH circle AS (SELECT dst AS id FROM knows WHERE src = $person
    UNION SELECT b.dst FROM knows a JOIN knows b ON a.dst = b.src WHERE a.src = $person AND b.dst <> $person)`,
};

export const queries = {
  lsqb_q1: {
    eql: `MATCH Country(?country) {}, City(?city) { isPartOf: ?country }, Person(?p) { isLocatedIn: ?city },
      Forum(?f) { hasMember: [... ?p ...], containerOf: [... ?post ...] }, Post(?post) {},
      Comment(?c) { replyOf: ?post, hasTag: [... ?t ...] }, Tag(?t) { hasType: ?class }, TagClass(?class) {}
      RETURN { n: COUNT(?p) }`,
    sql: `SELECT count(*) FROM city JOIN person p ON p.city = city.id JOIN member m ON m.person = p.id JOIN post ON post.forum = m.forum
      JOIN comment c ON c.parent = post.id JOIN tagged t ON t.message = c.id JOIN tag ON tag.id = t.tag`,
  },
  lsqb_q2_edges: {
    eql: `MATCH Knows(?k) { from: ?a, to: ?b }, Comment(?c) { hasCreator: ?a, replyOf: ?p }, Post(?p) { hasCreator: ?b } RETURN { n: COUNT(?c) }`,
    sql: Q2,
  },
  lsqb_q3: {
    eql: `MATCH Country(?country) {}, City(?x) { isPartOf: ?country }, City(?y) { isPartOf: ?country }, City(?z) { isPartOf: ?country },
      Person(?a) { isLocatedIn: ?x, knows: [... ?b ...] }, Person(?b) { isLocatedIn: ?y, knows: [... ?c ...] },
      Person(?c) { isLocatedIn: ?z, knows: [... ?a ...] } RETURN { n: COUNT(?a) }`,
    sql: Q3,
  },
  lsqb_q4: {
    eql: `MATCH Message(?m) { hasTag: [... ?t ...], hasCreator: ?creator }, Person(?liker) { likes: [... ?m ...] }, Comment(?c) { replyOf: ?m }
      RETURN { n: COUNT(?m) }`,
    sql: `SELECT count(*) FROM message m JOIN tagged t ON t.message = m.id JOIN likes l ON l.message = m.id JOIN comment c ON c.parent = m.id`,
  },
  lsqb_q6: {
    eql: `MATCH Person(?a) { knows: [... ?b ...] }, Person(?b) { knows: [... ?c ...] }, Person(?c) { hasInterest: [... ?t ...] }
      WHERE ?a <> ?c RETURN { n: COUNT(?t) }`,
    sql: Q6,
  },
  // The language has no OPTIONAL: each outer join is two rules.
  lsqb_q7: {
    eql: `DEFINE Liker(?m, ?p) FROM MATCH Person(?p) { likes: [... ?m ...] }
      DEFINE Liker(?m, ?m) FROM MATCH Message(?m) {}, NOT Person(?p) { likes: [... ?m ...] }
      DEFINE Reply(?m, ?c) FROM MATCH Comment(?c) { replyOf: ?m }
      DEFINE Reply(?m, ?m) FROM MATCH Message(?m) {}, NOT Comment(?c) { replyOf: ?m }
      MATCH Message(?m) { hasTag: [... ?t ...], hasCreator: ?creator }, Liker(?m, ?p), Reply(?m, ?c) RETURN { n: COUNT(?m) }`,
    sql: `SELECT count(*) FROM message m JOIN tagged t ON t.message = m.id LEFT JOIN likes l ON l.message = m.id LEFT JOIN comment c ON c.parent = m.id`,
  },
  lsqb_q9: {
    eql: `MATCH Person(?a) { knows: [... ?b ...] }, Person(?b) { knows: [... ?c ...] }, Person(?c) { hasInterest: [... ?t ...] },
      NOT ?a { knows: [... ?c ...] } WHERE ?a <> ?c RETURN { n: COUNT(?t) }`,
    sql: Q9,
  },
  snb_ic6_tags: {
    params: people((i) => ({ tag: (i * 577) % TAGS })),
    eql: `${CIRCLE.eql}
      MATCH Circle(?f), Tag(?t) { id: $tag }, Post(?p) { hasCreator: ?f, hasTag: [... ?t ...] }, ?p { hasTag: [... ?other ...] }, Tag(?other) { name: ?name }
      WHERE ?other <> ?t GROUP BY ?name RETURN { name: ?name, n: COUNT(?p) } ORDER BY n DESC, name LIMIT 10`,
    sql: `${CIRCLE.sql} SELECT tag.name, count(*) n FROM circle f JOIN post p ON p.creator = f.id JOIN tagged a ON a.message = p.id
      JOIN tagged b ON b.message = p.id JOIN tag ON tag.id = b.tag WHERE a.tag = $tag AND b.tag <> $tag GROUP BY 1 ORDER BY n DESC, 1 LIMIT 10`,
  },
  snb_thread: {
    params: people(),
    eql: `DEFINE Under(?c, ?m) FROM MATCH Comment(?c) { replyOf: ?m }
      DEFINE Under(?c, ?root) FROM MATCH Comment(?c) { replyOf: ?m }, Under(?m, ?root)
      MATCH Person(?p) { id: $person }, Comment(?c) { hasCreator: ?p, id: ?id, created: ?created }, Under(?c, ?root), Post(?root) { id: ?post, hasCreator: ?author }
      RETURN { id: ?id, post: ?post, author: ?author.name } ORDER BY ?created DESC, id LIMIT 10`,
    sql: `WITH RECURSIVE up AS (SELECT id, created, parent FROM comment WHERE creator = $person
      UNION ALL SELECT up.id, up.created, c.parent FROM up JOIN comment c ON c.id = up.parent)
      SELECT up.id, post.id, a.name FROM up JOIN post ON post.id = up.parent JOIN person a ON a.id = post.creator ORDER BY up.created DESC, up.id LIMIT 10`,
  },
};
