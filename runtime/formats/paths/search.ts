// Finds the derivation with the shortest path, by tabled top-down evaluation that takes shorter paths first (Knuth's
// generalisation of Dijkstra's algorithm). For an ordinary closure it is a breadth-first search.

import { memo } from "../../memo.js";
import { compare, equal } from "../../order.js";
import type { RelationOutline, Term } from "../../query/rule-outline.js";
import { canonicalText, type Value } from "../../values.js";
import type { Cell } from "../grid.js";
import type { QueryData } from "./data.js";
import { type Bindings, termValue } from "./formulas.js";
import { cannotTell, matchAtom, type Next } from "./matching.js";
import { concatenate, lengthOf, type Steps } from "./path.js";
import type { Call, Goal, Plan, Planner } from "./plans.js";

// Limits on the time, the memory and the stack of the search from one start.
const MAX_MATCHES = 50_000_000;
const MAX_ANSWERS = 2_000_000;
const MAX_DEPTH = 1000;

interface Answer {
  readonly values: readonly Value[];
  readonly steps: Steps;
  /** Whether it has left the queue, and so has been given to the table's consumers. */
  isSettled: boolean;
}

/** The answers to one call, each with its shortest path so far. */
class Table {
  readonly answers = new Map<string, Answer>();
  readonly consumers: ((answer: Answer) => void)[] = [];
  /** The calls, tail calls included, that add their answers here, with the length of the shortest path to each. */
  readonly entered = new Map<Call, Map<string, number>>();

  /** `best` is the relation's, with its column renumbered as a position among the answer's values. */
  constructor(readonly best?: RelationOutline["best"]) {}
}

/** Called with each match of some goals. Returns true to stop the matching. */
type Consumer = (bindings: Bindings, steps: Steps) => boolean;

/** What the searches for one result share. */
export class Searches {
  matches = 0;
  answers = 0;
  depth = 0;
  private readonly byComponent = new Map<number, Search>();

  constructor(
    readonly planner: Planner,
    readonly data: QueryData,
  ) {}

  /** Starts a search, and returns the function that gives the shortest path to the plan's given outputs. */
  from(plan: Plan, inputs: readonly Value[]): (outputs: readonly Value[]) => { steps: Steps } | undefined {
    if (this.answers > MAX_ANSWERS / 2) {
      this.byComponent.clear();
      this.answers = 0;
    }
    this.matches = 0;
    const search = new Search(this);
    const table = new Table();
    search.solve(plan, inputs, table, undefined);
    return (outputs) => {
      const key = keyOf(outputs);
      while (!table.answers.get(key)?.isSettled) if (!search.advance()) return undefined;
      return table.answers.get(key);
    };
  }

  /** The search that computes a component's relations in full, for callers that need all answers at once. */
  of(component: number): Search {
    return memo(this.byComponent, component, () => new Search(this, component));
  }
}

/** A key that only equal lists share. A single IRI is its own key, which saves building and hashing a string. */
export function keyOf(values: readonly Value[]): string {
  const [first] = values;
  return values.length === 1 && typeof first === "string" && first[0] !== "[" ? first : canonicalText([...values]);
}

const arePresent = (cells: readonly Cell[]): cells is Value[] => !cells.includes(undefined);

class Search {
  private readonly data: QueryData;
  private readonly tables = new Map<Call, Map<string, Table>>();
  /** The work that is left, by the length of its path. */
  private readonly queue: { readonly tasks: (() => void)[]; done: number }[] = [];
  private shortest = 0;

  constructor(
    private readonly shared: Searches,
    private readonly component?: number,
  ) {
    this.data = shared.data;
  }

  /** Does one piece of work. Returns false if none is left. */
  advance(): boolean {
    for (; this.shortest < this.queue.length; this.shortest++) {
      const bucket = this.queue[this.shortest];
      if (bucket.done < bucket.tasks.length) {
        bucket.tasks[bucket.done++]();
        return true;
      }
      bucket.done = 0;
      bucket.tasks.length = 0;
    }
    return false;
  }

  finish(): void {
    let isWorking = true;
    while (isWorking) isWorking = this.advance();
  }

  /** Adds the plan's answers to the table, with `steps` before their paths. */
  solve({ inputs, outputs, goals }: Plan, given: readonly Value[], table: Table, steps: Steps): void {
    const conclude: Consumer = (bindings, path) => {
      const values = outputs.map((term) => termValue(term, bindings, this.data));
      if (arePresent(values)) this.propose(table, values, path);
      return false;
    };
    const start = this.bind(inputs, given, undefined);
    if (start !== false) this.match(goals, 0, start, steps, conclude, table);
  }

  private schedule(steps: Steps, task: () => void): void {
    if (++this.shared.answers > MAX_ANSWERS) throw cannotTell(`the search holds over ${MAX_ANSWERS} answers`);
    const length = lengthOf(steps);
    while (this.queue.length <= length) this.queue.push({ tasks: [], done: 0 });
    this.queue[length].tasks.push(task);
    this.shortest = Math.min(this.shortest, length);
  }

  private propose(table: Table, values: readonly Value[], steps: Steps): void {
    const [column, keeps, numbersOnly] = table.best ?? [];
    if (column !== undefined && numbersOnly && typeof values[column] !== "number") return;
    const key = keyOf(column === undefined ? values : values.toSpliced(column, 1));
    const known = table.answers.get(key);
    if (known) {
      const order = column === undefined ? 0 : compare(values[column], known.values[column]);
      const hasBetterValue = keeps === "MAX" ? order > 0 : order < 0;
      const isShorter = order === 0 && lengthOf(steps) < lengthOf(known.steps);
      if (!hasBetterValue && !isShorter) return;
    }
    const answer = { values, steps, isSettled: false };
    table.answers.set(key, answer);
    this.schedule(steps, () => {
      if (table.answers.get(key) !== answer) return;
      answer.isSettled = true;
      for (const consumer of table.consumers) consumer(answer);
    });
  }

  private enter(call: Call, given: readonly Value[], table: Table, steps: Steps): void {
    const lengths = memo(table.entered, call, () => new Map());
    const key = keyOf(given);
    if ((lengths.get(key) ?? Infinity) <= lengthOf(steps)) return;
    lengths.set(key, lengthOf(steps));
    this.schedule(steps, () => {
      if (lengths.get(key) !== lengthOf(steps)) return;
      for (const plan of this.shared.planner.plansFor(call)) this.solve(plan, given, table, steps);
    });
  }

  private tableOf(call: Call, given: readonly Value[]): Table {
    const tables = memo(this.tables, call, () => new Map());
    return memo(tables, keyOf(given), () => {
      const { best } = this.shared.planner.relations[call.relation];
      const table = new Table(
        best && [best[0] - call.inputs.filter((column) => column < best[0]).length, best[1], best[2]],
      );
      this.enter(call, given, table, undefined);
      return table;
    });
  }

  /** The bindings with each term equal to its value, or false if there are none. */
  private bind(terms: readonly Term[], values: readonly Value[], before: Bindings): Bindings | false {
    let bindings = before;
    for (let i = 0; i < terms.length; i++) {
      const term = terms[i];
      const known = termValue(term, bindings, this.data);
      if (known === undefined && typeof term === "string") bindings = { name: term, value: values[i], rest: bindings };
      else if (known === undefined || !equal(known, values[i])) return false;
    }
    return bindings;
  }

  /** Matches the goals from `at` on. Returns true if the consumer wants no more. */
  private match(
    goals: readonly Goal[],
    at: number,
    bindings: Bindings,
    steps: Steps,
    consume: Consumer,
    table?: Table,
  ): boolean {
    const { shared } = this;
    if (at === goals.length) return consume(bindings, steps);
    if (++shared.depth > MAX_DEPTH) throw cannotTell("the rules are nested too deeply");
    const next = (terms: readonly Term[], values: readonly Value[], more?: Steps): boolean => {
      if (++shared.matches > MAX_MATCHES) throw cannotTell(`the search tries over ${MAX_MATCHES} matches`);
      const extended = this.bind(terms, values, bindings);
      return extended !== false && this.match(goals, at + 1, extended, concatenate(steps, more), consume, table);
    };
    const goal = goals[at];
    let isDone: boolean;
    if (goal.negated) isDone = !this.match(goal.negated, 0, bindings, undefined, () => true) && next([], []);
    else if (!goal.call) isDone = matchAtom(goal, bindings, this.data, next);
    else isDone = this.matchCall(goal, goal.call, bindings, steps, next, table);
    shared.depth--;
    return isDone;
  }

  /** Without a table, as under a negation, the answers are needed at once. */
  private matchCall(goal: Goal, call: Call, bindings: Bindings, steps: Steps, next: Next, table?: Table): boolean {
    const { inputs = [], outputs = [], isTailCall } = goal;
    const given = inputs.map((term) => termValue(term, bindings, this.data));
    if (!arePresent(given)) return false;
    const take = (answer: Answer): boolean => next(outputs, answer.values, answer.steps);
    const { component, best } = this.shared.planner.relations[call.relation];
    if (table && isTailCall) this.enter(call, given, table, steps);
    else if (component === this.component || (call.ends && !best)) {
      const { answers, consumers } = this.tableOf(call, given);
      consumers.push(take);
      for (const answer of answers.values()) if (answer.isSettled) take(answer);
    } else {
      const search = this.shared.of(component);
      const { answers } = search.tableOf(call, given);
      search.finish();
      for (const answer of answers.values()) if (take(answer)) return true;
    }
    return false;
  }
}
