// Which atoms of a body lead from one of its terms to another. In
//
//   DEFINE Reach(?a, ?c) FROM MATCH Reach(?a, ?b), ?b { next: ?c, open: true }
//
// the chain from ?a to ?c is `Reach(?a, ?b)` and `next`. The other atoms only restrict it.

import { memo } from "../../memo.js";
import type { Atom, RelationOutline, Term } from "../../query/rule-outline.js";
import { bodyOf, isTerm, termsOf } from "./atoms.js";
import type { QueryData } from "./data.js";
import { termValue } from "./formulas.js";

/** Where a path through a relation starts or ends: at a column, or at a node that its rules name, by its IRI. */
export type End = number | string;

/** An atom, as a way from one term to another. */
export interface Arc {
  readonly atom: Atom;
  readonly from: Term;
  readonly to: Term;
  /** For a property: whether it is followed from its value to its subject. */
  readonly backward?: boolean;
  /** For a relation: the ends that `from` and `to` are. */
  readonly ends?: readonly [End, End];
  /** The chain is the sequence of arcs with the least total cost. */
  readonly cost: number;
}

/** A chain takes the recursion if it can, and prefers one link, even backward, to a node that two resources share. */
const COSTS = { equality: 0, recursion: 0, forward: 4, relation: 5, backward: 6, toConstant: 3 };

export const termAt = (end: End, terms: readonly Term[]): Term =>
  typeof end === "number" ? terms[end] : ["value", end];

export class Chains {
  /** For each relation, the pairs of ends that some rule connects. */
  private readonly connections: Map<string, readonly [End, End]>[];

  /** `isReversed` is set for a search from a path's end, which must choose the same chains as one from its start. */
  constructor(
    private readonly relations: readonly RelationOutline[],
    private readonly data: QueryData,
    private readonly isReversed: boolean,
  ) {
    this.connections = relations.map(() => new Map());
    for (let changed = true; changed; ) {
      changed = false;
      for (const relation of relations.keys()) changed = this.connect(relation) || changed;
    }
  }

  /** The chain through a rule of the given component, or through the query's body. It is empty from a term to itself. */
  between(from: Term, to: Term, body: readonly Atom[], component?: number): Arc[] | undefined {
    const end = this.vertex(to);
    return end === undefined ? undefined : this.chainsFrom(from, this.arcsOf(body, component)).get(end);
  }

  /** A chain of one atom that leads from a term back to it, as `Reach(?a, ?a)` does. */
  loop(term: Term, body: readonly Atom[]): Arc[] | undefined {
    const arcs = this.arcsOf(body).filter(({ atom }) => atom[0] !== "equals");
    const arc = arcs.find(({ from, to }) => [from, to].every((end) => this.vertex(end) === this.vertex(term)));
    return arc && [arc];
  }

  /** A name that terms share if they are the same variable, or constants for the same node. Other constants have none. */
  vertex(term: Term): string | undefined {
    if (typeof term === "string") return `?${term}`;
    const iri = this.iriOf(term);
    return iri === undefined ? undefined : `<${iri}`;
  }

  private iriOf(term: Term): string | undefined {
    const value = termValue(term, undefined, this.data);
    return typeof value === "string" && this.data.nodes.find(value) !== undefined ? value : undefined;
  }

  /** Returns whether it found a new connection. */
  private connect(relation: number): boolean {
    const known = this.connections[relation];
    const before = known.size;
    for (const rule of this.relations[relation].rules) {
      const [head] = rule;
      const arcs = this.arcsOf(bodyOf(rule));
      const constants = [...head, ...arcs.map(({ from }) => from)].flatMap((term) => this.iriOf(term) ?? []);
      for (const [column, term] of head.entries()) {
        const reached = this.chainsFrom(term, arcs);
        for (const end of new Set([...head.keys(), ...constants])) {
          if (end === column || !reached.has(this.vertex(termAt(end, head)) ?? "")) continue;
          known.set(JSON.stringify([column, end]), [column, end]);
          known.set(JSON.stringify([end, column]), [end, column]);
        }
      }
    }
    return known.size > before;
  }

  private arcsOf(body: readonly Atom[], component?: number): Arc[] {
    const arcs = body.flatMap((atom): Arc[] => {
      if (atom[0] === "property" && this.data.isLink(atom[2])) {
        const [, subject, , value] = atom;
        return [
          { atom, from: subject, to: value, cost: this.isReversed ? COSTS.backward : COSTS.forward },
          { atom, from: value, to: subject, backward: true, cost: this.isReversed ? COSTS.forward : COSTS.backward },
        ];
      }
      if (atom[0] === "equals" && isTerm(atom[2])) {
        return [
          { atom, from: atom[1], to: atom[2], cost: COSTS.equality },
          { atom, from: atom[2], to: atom[1], cost: COSTS.equality },
        ];
      }
      if (atom[0] !== "relation") return [];
      const cost = this.relations[atom[1]].component === component ? COSTS.recursion : COSTS.relation;
      return [...this.connections[atom[1]].values()].map((ends) => {
        const [from, to] = ends.map((end) => termAt(end, termsOf(atom)));
        return { atom, from, to, ends, cost };
      });
    });
    return arcs.filter(({ from, to }) => this.vertex(from) !== undefined && this.vertex(to) !== undefined);
  }

  /** The cheapest chain to each vertex, by Dijkstra's algorithm. No chain uses an atom twice. */
  private chainsFrom(start: Term, arcs: readonly Arc[]): Map<string | undefined, Arc[]> {
    const leaving = new Map<string | undefined, Arc[]>();
    for (const arc of arcs) memo(leaving, this.vertex(arc.from), () => []).push(arc);
    const chains = new Map<string | undefined, Arc[]>();
    const queue: { vertex: string | undefined; chain: Arc[]; cost: number }[] = [];
    if (this.vertex(start) !== undefined) queue.push({ vertex: this.vertex(start), chain: [], cost: 0 });
    for (let next = queue.shift(); next; next = queue.sort((a, b) => a.cost - b.cost).shift()) {
      const { vertex, chain, cost } = next;
      if (chains.has(vertex)) continue;
      chains.set(vertex, chain);
      for (const arc of leaving.get(vertex) ?? []) {
        if (chains.has(this.vertex(arc.to)) || chain.some(({ atom }) => atom === arc.atom)) continue;
        const added = arc.cost + (typeof arc.to === "string" ? 0 : COSTS.toConstant);
        queue.push({ vertex: this.vertex(arc.to), chain: [...chain, arc], cost: cost + added });
      }
    }
    return chains;
  }
}
