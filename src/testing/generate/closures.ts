import { condition } from "./expressions.js";
import { type BodyText, type Draft, Scope, type Signature } from "./scope.js";
import { CLASSES } from "./vocabulary.js";

// Generates transitive closures, and rules that only resemble them.

/** The text that links one variable to another. */
export type Edge = (from: string, to: string) => BodyText;

export const matching = (...patterns: string[]): BodyText => ({ patterns, where: [] });

export function define(draft: Draft, head: string, ...parts: BodyText[]): void {
  const patterns = draft.random.shuffled(parts.flatMap((part) => part.patterns));
  draft.rules.push({ head, patterns, where: parts.flatMap((part) => part.where) });
}

function plainEdge(draft: Draft): Edge {
  const { random } = draft;
  const name = random.pick(["next", "links", "next", "link", "links"]);
  const key = draft.spell(name);
  const kind = random.chance(0.12) && random.pick(CLASSES);
  const forward: Edge = (from, to) =>
    matching(`${kind ? `${kind}(${from})` : from} { ${key}: ${name === "links" ? `[... ${to} ...]` : to} }`);
  return random.chance(0.2) ? (from, to) => forward(to, from) : forward;
}

/** The same edge with a condition on one end or on both. */
function guarded(edge: Edge, draft: Draft): Edge {
  const { random, relations } = draft;
  const ends = random.pick([["?FROM"], ["?TO"], ["?FROM", "?TO"]]);
  const scope = new Scope(draft, {}, new Map(ends.map((end) => [end, "node"])));
  const blocker = relations.length > 0 && random.chance(0.5) ? random.pick(relations).name : random.pick(CLASSES);
  const guard = random.chance(0.4)
    ? matching(`NOT ${blocker}(${ends[0]})`)
    : { patterns: [], where: [condition(scope, 1)] };
  return (from, to) => {
    const { patterns, where } = edge(from, to);
    const placed = (text: string): string => text.replaceAll("?FROM", from).replaceAll("?TO", to);
    return { patterns: [...patterns, ...guard.patterns.map(placed)], where: [...where, ...guard.where.map(placed)] };
  };
}

const through =
  (relation: string): Edge =>
  (from, to) =>
    matching(`${relation}(${from}, ${to})`);

export function edgeRelation(draft: Draft): Edge {
  const name = draft.name("Edge");
  for (const edge of draft.random.list(1, 2, () => plainEdge(draft)))
    define(draft, `${name}(?a, ?b)`, edge("?a", "?b"));
  draft.relations.push({ name, columns: ["node", "node"] });
  return through(name);
}

export function anyEdge(draft: Draft): Edge {
  const { random } = draft;
  const pairs = draft.relations.filter(({ columns }) => columns.join() === "node,node");
  return random.either<Edge>(
    [10, () => plainEdge(draft)],
    [3, () => edgeRelation(draft)],
    [3, () => guarded(plainEdge(draft), draft)],
    [pairs.length > 0 && 3, () => through(random.pick(pairs).name)],
    [
      1,
      () => (from, to) =>
        matching(`${from} { part: ${from}_${to.slice(1)} }`, `${from}_${to.slice(1)} { next: ${to} }`),
    ],
    [draft.computes && 1, () => (from, to) => matching(`${from} { ${random.pick(["next+", "links*"])}: ${to} }`)],
    [
      draft.computes && 1,
      () => (from, to) => matching(`${from} {}`, random.pick([`${to} = ${from}.next`, `${to} IN ${from}.links`])),
    ],
    [1, () => (from, to) => matching(`${from} { ${random.pick(["misc", "part", "next"])}: ${to} }`)],
  );
}

function pairClosure(name: string, step: Edge, draft: Draft): Signature[] {
  const { random } = draft;
  const self = through(name);
  const head = `${name}(?x, ?z)`;
  const others: Signature[] = [];
  random.either(
    [12, () => define(draft, head, step("?x", "?z"))],
    [4, () => define(draft, head, anyEdge(draft)("?x", "?z"))],
    [1, () => define(draft, `${name}(?x, ?x)`, matching(`${random.pick(CLASSES)}(?x)`))],
    [1, () => define(draft, head, matching("?x { size: ?z }"))],
  );
  if (random.chance(0.2)) define(draft, head, plainEdge(draft)("?x", "?z"));
  const mutual = (): void => {
    const other = draft.name("Other");
    others.push({ name: other, columns: ["node", "node"] });
    define(draft, `${other}(?x, ?z)`, self("?x", "?y"), random.pick([step, self])("?y", "?z"));
    define(draft, head, through(other)("?x", "?y"), random.pick([step, self, through(other)])("?y", "?z"));
  };
  random.list(1, random.chance(0.2) ? 2 : 1, () =>
    random.either(
      [6, () => define(draft, head, self("?x", "?y"), step("?y", "?z"))],
      [6, () => define(draft, head, step("?x", "?y"), self("?y", "?z"))],
      [5, () => define(draft, head, self("?x", "?y"), self("?y", "?z"))],
      [2, () => define(draft, head, step("?x", "?y"), matching(`${name}(?y) { next: ?z }`))],
      [2, () => define(draft, head, step("?x", "?a"), self("?a", "?b"), step("?z", "?b"))],
      [2, () => define(draft, head, guarded(self, draft)("?x", "?y"), random.pick([step, self])("?y", "?z"))],
      [1, () => define(draft, head, step("?x", "?y"), guarded(self, draft)("?y", "?z"))],
      [1, () => define(draft, head, self("?z", "?x"))],
      [1, () => define(draft, head, self("?y", "?x"), random.pick([step, self])("?y", "?z"))],
      [1, () => define(draft, head, self("?x", "?a"), step("?a", "?b"), self("?b", "?z"))],
      // As in a points-to analysis.
      [2, () => define(draft, head, step("?x", "?a"), self("?a", "?b"), self("?b", "?z"))],
      [1, () => define(draft, head, step("?a", "?b"), self("?a", "?x"), self("?b", "?z"))],
      [3, mutual],
    ),
  );
  // A further step at one end only makes it differ from the transitive closure of its base rule.
  if (random.chance(0.15))
    define(
      draft,
      head,
      ...random.shuffled([self, plainEdge(draft)]).map((edge, i) => (i ? edge("?y", "?z") : edge("?x", "?y"))),
    );
  return [...others, { name, columns: ["node", "node"] }];
}

function reachable(name: string, step: Edge, draft: Draft): Signature[] {
  define(draft, `${name}(?z)`, step("?x", "?z"), { patterns: [], where: [`?x = ${draft.constant("node")}`] });
  define(draft, `${name}(?z)`, matching(`${name}(?y)`), step("?y", "?z"));
  return [{ name, columns: ["node"] }];
}

/** Paths that carry a value along. */
function labelled(name: string, step: Edge, draft: Draft): Signature[] {
  const { random } = draft;
  const head = `${name}(?x, ?k, ?z)`;
  define(draft, head, step("?x", "?z"), matching(`${random.pick(["?x", "?z"])} { size: ?k }`));
  const rest = random.pick([step("?y", "?z"), matching(`${name}(?y, ?k, ?z)`), matching(`${name}(?y, ?j, ?z)`)]);
  define(draft, head, matching(`${name}(?x, ?k, ?y)`), rest);
  return [{ name, columns: ["node", "number", "node"] }];
}

/** Adds a transitive closure in one of its usual wordings, or something that differs from one in a detail. */
export function addClosure(draft: Draft): void {
  const shape = draft.random.pick([
    pairClosure,
    pairClosure,
    pairClosure,
    pairClosure,
    pairClosure,
    reachable,
    labelled,
  ]);
  draft.relations.push(...shape(draft.name("Path"), anyEdge(draft), draft));
}
