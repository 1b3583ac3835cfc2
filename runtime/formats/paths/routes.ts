// Sets up the search for the paths between two columns: picks the chain, and plans the atoms around it.

import type { Atom, RuleOutline, Term } from "../../query/rule-outline.js";
import type { Value } from "../../values.js";
import type { Cell } from "../grid.js";
import type { NodeGrid } from "../nodes/views.js";
import { atomsAround, variablesIn, variablesOf } from "./atoms.js";
import { Chains } from "./chains.js";
import { QueryData } from "./data.js";
import type { Finder, Found } from "./finder.js";
import { reverse } from "./path.js";
import { type Plan, Planner } from "./plans.js";
import { keyOf, Searches } from "./search.js";

/** The search for the paths between two columns, from the first of the plan's `inputs` to the column `end`. */
class Route implements Finder {
  private current: { readonly key: string; readonly find: ReturnType<Searches["from"]> } | undefined;

  constructor(
    private readonly searches: Searches,
    private readonly plan: Plan,
    private readonly inputs: readonly number[],
    private readonly end: number,
    private readonly isReversed: boolean,
  ) {}

  keyOf(cells: readonly Cell[]): string {
    return keyOf(this.given(cells));
  }

  find(cells: readonly Cell[]): Found {
    const key = this.keyOf(cells);
    if (this.current?.key !== key) this.current = { key, find: this.searches.from(this.plan, this.given(cells)) };
    const found = this.current.find([cells[this.end] ?? null]);
    return found && { steps: this.isReversed ? reverse(found.steps) : found.steps };
  }

  private given(cells: readonly Cell[]): Value[] {
    return this.inputs.map((column) => cells[column] ?? null);
  }
}

/** The routes that a query's patterns and rules give between its columns. */
class Routes {
  constructor(
    private readonly outline: RuleOutline,
    private readonly data: QueryData,
  ) {}

  /**
   * The searches from either end, through the whole body or only through the atom at the position `only`. There are
   * none if that does not connect the columns.
   */
  between(start: number, end: number, only?: number): Finder[] {
    return [this.route(start, end, only, false), this.route(end, start, only, true)].filter(
      (route) => route !== undefined,
    );
  }

  /** Whether the query says nothing of how the two columns are connected: it has no rules, and no patterns join them. */
  areUnrelated(start: number, end: number): boolean {
    const { body, columns, relations } = this.outline;
    const [[from, ...toStart], [to, ...toEnd]] = [columns[start], columns[end]];
    if (relations || from === undefined || to === undefined) return false;
    const joins = [...body, ...toStart, ...toEnd].filter(([kind]) => kind !== "test" && kind !== "not");
    return ![...atomsAround(variablesIn(from), joins, new Set())].flatMap(variablesOf).some((name) => name === to);
  }

  private route(start: number, end: number, only: number | undefined, isReversed: boolean): Route | undefined {
    const { body, columns, relations = [] } = this.outline;
    const [[from, ...toStart], [to, ...toEnd]] = [columns[start], columns[end]];
    if (from === undefined || to === undefined) return undefined;
    const atoms: Atom[] =
      only === undefined ? [...body, ...new Set([...toStart, ...toEnd])] : body.filter((_, at) => at === only);
    const chains = new Chains(relations, this.data, isReversed);
    const isLoop = chains.vertex(from) === chains.vertex(to);
    if (isLoop && isReversed) return undefined;
    const chain = (isLoop ? chains.loop(from, atoms) : undefined) ?? chains.between(from, to, atoms);
    if (chain === undefined) return undefined;
    // Atoms over returned variables are known to hold. Only those around the path's inner nodes must be checked.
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
    const planner = new Planner(relations, chains);
    const plan = planner.plan(inputs, [to], needed, chain);
    return new Route(
      new Searches(planner, this.data),
      plan,
      [start, ...others.map(([, column]) => column)],
      end,
      isReversed,
    );
  }
}

/** Nothing for a module that was emitted before outlines had rules, or whose columns can hold no path. */
export const routesOf = ({ outline: { rules }, nodes, inputs }: NodeGrid): Routes | undefined =>
  rules && inputs && new Routes(rules, new QueryData(nodes, inputs));
