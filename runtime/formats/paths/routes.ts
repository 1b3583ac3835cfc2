import { memo } from "../../memo.js";
import type { Atom, RuleOutline, Term } from "../../query/rule-outline.js";
import { canonicalText, type Value } from "../../values.js";
import type { Cell } from "../grid.js";
import type { Scene } from "../nodes/views.js";
import { atomsAround, variablesIn, variablesOf } from "./atoms.js";
import { Chains } from "./chains.js";
import { QueryData } from "./data.js";
import type { Steps } from "./path.js";
import { type Plan, Planner } from "./plans.js";
import { Searches } from "./search.js";

/** The search for the paths between two columns. */
export class Route {
  private current: { readonly key: string; readonly find: ReturnType<Searches["from"]> } | undefined;

  /** `inputs` are the columns that the plan is given. */
  constructor(
    private readonly searches: Searches,
    private readonly plan: Plan,
    private readonly inputs: readonly number[],
    private readonly end: number,
  ) {}

  /** Rows with the same key share a search, if they are asked about one after another. */
  keyOf(cells: readonly Cell[]): string {
    return canonicalText(this.given(cells));
  }

  /** A shortest path that the rules allow for the row, if there is one. */
  find(cells: readonly Cell[]): { steps: Steps } | undefined {
    const key = this.keyOf(cells);
    if (this.current?.key !== key) this.current = { key, find: this.searches.from(this.plan, this.given(cells)) };
    return this.current.find([cells[this.end] ?? null]);
  }

  private given(cells: readonly Cell[]): Value[] {
    return this.inputs.map((column) => cells[column] ?? null);
  }
}

/** The routes that a query's patterns and rules give between its columns. */
export class Routes {
  private readonly chains: Chains;
  private readonly searches: Searches;
  private readonly known = new Map<string, Route | undefined>();

  constructor(
    private readonly outline: RuleOutline,
    data: QueryData,
  ) {
    const { relations = [] } = outline;
    this.chains = new Chains(relations, data);
    this.searches = new Searches(new Planner(relations, this.chains), data);
  }

  /** Through the whole body, or only through the atom at the position `only`. Nothing if that does not connect them. */
  between(start: number, end: number, only?: number): Route | undefined {
    return memo(this.known, `${start} ${end} ${only}`, () => this.route(start, end, only));
  }

  /** Whether the query says nothing of how the two columns are connected: it has no rules, and no patterns join them. */
  areUnrelated(start: number, end: number): boolean {
    const { body, columns, relations } = this.outline;
    const [[from, ...toStart], [to, ...toEnd]] = [columns[start], columns[end]];
    if (relations || from === undefined || to === undefined) return false;
    const joins = [...body, ...toStart, ...toEnd].filter(([kind]) => kind !== "test" && kind !== "not");
    return ![...atomsAround(variablesIn(from), joins, new Set())].flatMap(variablesOf).some((name) => name === to);
  }

  private route(start: number, end: number, only: number | undefined): Route | undefined {
    const { body, columns } = this.outline;
    const [[from, ...toStart], [to, ...toEnd]] = [columns[start], columns[end]];
    if (from === undefined || to === undefined) return undefined;
    const atoms: Atom[] =
      only === undefined ? [...body, ...new Set([...toStart, ...toEnd])] : body.filter((_, at) => at === only);
    const isLoop = this.chains.vertex(from) === this.chains.vertex(to);
    const chain = (isLoop ? this.chains.loop(from, atoms) : undefined) ?? this.chains.between(from, to, atoms);
    if (chain === undefined) return undefined;
    // The row proves the atoms that depend only on what it returns. Those around the path's inner nodes must be checked.
    const returned = new Map<string, number>();
    for (const [column, [term, ...steps]] of columns.entries()) {
      if (typeof term === "string" && (steps.length === 0 || column === start || column === end))
        returned.set(term, column);
    }
    const onChain = chain.map(({ atom }) => atom);
    const needed = [
      ...new Set([...onChain, ...atomsAround(onChain.flatMap(variablesOf), atoms, new Set(returned.keys()))]),
    ];
    const given = new Set(only === undefined ? needed.flatMap(variablesOf) : []);
    const others = [...returned].filter(([name]) => given.has(name) && name !== from && name !== to);
    const inputs: Term[] = [from, ...others.map(([name]) => name)];
    const plan = this.searches.planner.plan(inputs, [to], needed, chain);
    return new Route(this.searches, plan, [start, ...others.map(([, column]) => column)], end);
  }
}

/** Nothing for a module that was emitted before outlines had rules, or whose columns can hold no path. */
export const routesOf = ({ outline: { rules }, nodes, inputs }: Scene): Routes | undefined =>
  rules && inputs && new Routes(rules, new QueryData(nodes, inputs));
