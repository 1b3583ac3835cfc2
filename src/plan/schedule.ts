import type { Term } from "../../codegen/ir/data.js";
import { variablesOf } from "../../codegen/ir/expressions.js";
import type {
  Factor,
  Fiber,
  Field,
  Join,
  Output,
  Plan,
  Routine,
  Sink,
  Step,
  Stratum,
  Variant,
} from "../../codegen/ir/plan.js";
import { arityOf } from "../../codegen/ir/plan.js";
import { ignoresRepeats, joinedIn, needsDictionary } from "./clauses.js";
import { Dependencies } from "./dependencies.js";
import { chooseJoins } from "./joins/choose.js";
import { type Estimate, guess, type Statistics, typical } from "./joins/estimates.js";
import { fieldsOf } from "./joins/moves.js";
import { JoinOrder } from "./joins/order.js";
import { markCycles, stopAtFirstMatch } from "./joins/refine.js";
import { type Atom, type Clause, isAfterFiber, type Logic, type RelationAtom, type Rule } from "./logic.js";
import { equals, filter, partsOfSink } from "./terms.js";

/** The optimisations that act while joins are ordered. */
export const SCHEDULING = ["join-choice", "marks", "semi-joins", "best-first"] as const;

interface Switches {
  isOn(name: (typeof SCHEDULING)[number]): boolean;
  /** Called when an optimisation changes the plan. */
  fired(name: (typeof SCHEDULING)[number]): void;
}

/** An atom that must be a join's outermost loop. */
interface Start {
  readonly atom: Atom;
  readonly terms: readonly Term[];
  step(fields: Field[]): Step;
}

/** Past these, a body gets one greedy join, to keep the module small and the planner quick. */
const MOST_ATOMS = 24;
const MOST_RULES = 50;

/** Turns clauses into routines: strata, semi-naive variants, and an order for each join. */
class Scheduler {
  private readonly dependencies: Dependencies;
  private variantCount = 0;
  private marksCount = 0;

  constructor(
    private readonly logic: Logic,
    private readonly switches: Switches,
    private readonly statistics: Statistics | undefined,
  ) {
    this.dependencies = new Dependencies(logic);
  }

  run(): Omit<Plan, "searches"> {
    const strata = this.dependencies.components.map((component) => this.stratum(component));
    const stages = this.logic.stages.map((stage) => this.given(stage));
    const subqueries = this.logic.subqueries.map((subquery) => this.given(subquery));
    const routines = [...strata.flatMap(({ base, variants }) => [...base, ...variants]), ...stages, ...subqueries];
    return { computes: needsDictionary(this.logic, routines), strata, stages, subqueries };
  }

  private stratum(names: readonly string[]): Stratum {
    const { dependencies } = this;
    const rules = names.flatMap((name) => dependencies.rulesOf(name));
    const recursiveAtoms = ({ atoms }: Rule): RelationAtom[] =>
      atoms
        .filter((atom) => atom.kind === "relation")
        .filter(({ relation }) => dependencies.together(relation, names[0]));
    return {
      relations: names.map((name) => ({ name, arity: arityOf(dependencies.rulesOf(name)[0].sink) })),
      base: rules
        .filter((rule) => recursiveAtoms(rule).length === 0)
        .map((rule) => this.routine(rule, this.joins(rule))),
      variants: rules.flatMap((rule) =>
        rule.sink.extremum ? this.improvements(rule, recursiveAtoms(rule)) : this.variants(rule, recursiveAtoms(rule)),
      ),
    };
  }

  /**
   * In a recursion through `MIN` or `MAX`, one variant for each recursive atom, which joins a key whose value has
   * improved with the best values so far. Until the recursion ends, its relations hold only their keys.
   */
  private improvements({ atoms, sink }: Rule, triggers: readonly RelationAtom[]): Variant[] {
    return triggers.map((trigger) => {
      const { relation, terms } = trigger;
      const into = terms[terms.length - 1];
      if (into.kind !== "variable") throw new Error("A running value is no variable.");
      const start: Atom = { kind: "arguments", terms: terms.slice(0, -1) };
      const read = (atom: Atom): Atom[] => {
        if (atom === trigger) return [start];
        if (atom.kind !== "relation" || !triggers.includes(atom)) return [atom];
        const key = { ...atom, terms: atom.terms.slice(0, -1) };
        return [key, filter(equals(atom.terms[key.terms.length], { ...key, kind: "best" }))];
      };
      const rule = { atoms: atoms.flatMap(read), sink };
      const step = (fields: Field[]): Step => ({ kind: "improved", relation, fields: fields.slice(0, -1), into });
      const joins = this.joins(rule, { atom: start, terms, step });
      return { ...this.routine(rule, joins), id: this.variantCount++, trigger: relation };
    });
  }

  /**
   * One variant for each recursive atom, which joins that atom's new tuples with the tuples that the other
   * variants have seen. So each combination is met when the last of its tuples is taken up.
   */
  private variants(rule: Rule, triggers: readonly RelationAtom[]): Variant[] {
    const firstId = this.variantCount;
    this.variantCount += triggers.length;
    const withSeen = (step: Step): Step => {
      const isSame = ({ relation, terms }: RelationAtom): boolean =>
        step.kind === "lookup" && step.relation === relation && step.fields.every(({ term }, i) => term === terms[i]);
      const matching = triggers.filter(isSame);
      return step.kind === "lookup" && matching.length === 1
        ? { ...step, seenBy: firstId + triggers.indexOf(matching[0]) }
        : step;
    };
    return triggers.map((trigger, i) => {
      const { relation, terms } = trigger;
      const step = (fields: Field[]): Step => ({ kind: "tuples", relation, fields, onlyNew: true });
      const joins = this.joins(rule, { atom: trigger, terms, step }).map((join) => ({
        ...join,
        steps: join.steps.map(withSeen),
      }));
      return { ...this.routine(rule, joins), id: firstId + i, trigger: relation };
    });
  }

  /** A stage or a subquery, whose join starts from what it is given. */
  private given<S extends Fiber | Output>(clause: Clause<S>): Routine<S> {
    for (const atom of clause.atoms) {
      if (atom.kind !== "responses" && atom.kind !== "arguments") continue;
      const { kind, terms } = atom;
      return this.routine(clause, this.joins(clause, { atom, terms, step: (fields) => ({ kind, fields }) }));
    }
    return this.bestFirst(clause) ?? this.routine(clause, this.joins(clause));
  }

  /** With one `~` that every binding passes, `TOP` is an early exit from a walk down its ranking. */
  private bestFirst<S extends Fiber | Output>(stage: Clause<S>): Routine<S> | undefined {
    const { atoms } = stage;
    const sink: Fiber | Output = stage.sink;
    if (sink.kind !== "output" || sink.distinct || !this.switches.isOn("best-first")) return undefined;
    const score = sink.order[0]?.value;
    if (score?.kind !== "score" || score.of.length !== 1) return undefined;
    const [{ search, subject }] = score.of;
    const conjunct = atoms.find(
      (atom) => atom.kind === "filter" && atom.condition.kind === "ranked" && atom.condition.search === search,
    );
    if (conjunct === undefined || subject.kind !== "variable") return undefined;
    this.switches.fired("best-first");
    const step = (): Step => ({ kind: "ranking", search, bestFirst: true, into: subject });
    const joins = this.joins(stage, { atom: conjunct, terms: [subject], step });
    return this.routine({ atoms, sink: { ...stage.sink, order: [], bounded: false } }, joins);
  }

  private joins(clause: Clause, start?: Start): Join[] {
    const { atoms, sink } = clause;
    const facts = { joined: joinedIn(clause), computes: this.logic.computes };
    const begin = (estimate: Estimate): JoinOrder => {
      const order = JoinOrder.of(atoms, ignoresRepeats(sink), facts, estimate);
      if (start === undefined) return order;
      const { fields, binds } = fieldsOf(start.terms, order);
      // Over a whole fixpoint, all of a trigger's tuples are new once.
      const factor: Factor =
        start.atom.kind === "relation" ? { kind: "tuples", relation: start.atom.relation } : guess(1);
      const cost = { entry: 0, factor, turn: 1 };
      return order.after({ atom: start.atom, move: { step: start.step(fields), cost, binds, from: [] } });
    };
    // The module measures each layer once, and after a FIBER each run has a new one.
    const isWorthChoosing =
      atoms.length <= MOST_ATOMS && this.logic.rules.length <= MOST_RULES && !isAfterFiber(clause);
    if (!isWorthChoosing || !this.switches.isOn("join-choice")) return [begin(typical).finish()];
    const joins = chooseJoins(atoms, begin, this.statistics);
    if (joins.length > 1) this.switches.fired("join-choice");
    return joins;
  }

  private routine<S extends Sink>({ sink }: Clause<S>, joins: readonly Join[]): Routine<S> {
    const apply = (
      name: "marks" | "semi-joins",
      steps: readonly Step[],
      refine: () => readonly Step[],
    ): readonly Step[] => {
      const refined = this.switches.isOn(name) ? refine() : steps;
      if (refined !== steps) this.switches.fired(name);
      return refined;
    };
    const refine = ({ steps, costs }: Join): Join => {
      const marked = apply("marks", steps, () => markCycles(steps, () => this.marksCount++));
      if (!ignoresRepeats(sink)) return { steps: marked, costs };
      return {
        steps: apply("semi-joins", marked, () => stopAtFirstMatch(marked, variablesOf(partsOfSink(sink)))),
        costs,
      };
    };
    return { joins: joins.map(refine), sink };
  }
}

export const schedule = (
  logic: Logic,
  switches: Switches,
  statistics: Statistics | undefined,
): Omit<Plan, "searches"> => new Scheduler(logic, switches, statistics).run();
