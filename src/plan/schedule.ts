import type { Term } from "../../codegen/ir/data.js";
import { occurrences, variablesOf } from "../../codegen/ir/expressions.js";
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
import { allSteps, arityOf, routinesOf } from "../../codegen/ir/plan.js";
import { joinedIn, needsDictionary, repeatsOf, searchedArrays } from "./clauses.js";
import { Dependencies } from "./dependencies.js";
import { chooseJoins } from "./joins/choose.js";
import { guess, type Statistics, typical } from "./joins/estimates.js";
import { fieldsOf } from "./joins/moves.js";
import { JoinOrder } from "./joins/order.js";
import { markCycles, testBySignature, testByValue, withSortedScan } from "./joins/refine.js";
import { type Estimate, optimisationsIn, type Setting, type Switches } from "./joins/setting.js";
import { type Atom, type Clause, isAfterFiber, type Logic, type RelationAtom, type Rule } from "./logic.js";
import { neverRepeat } from "./repeats.js";
import { equals, filter, partsOfClause, partsOfSink } from "./terms.js";

/** An atom that must be a join's outermost loop. */
interface Start {
  readonly atom: Atom;
  readonly terms: readonly Term[];
  step(fields: Field[]): Step;
}

/** Past these, a body gets one greedy join, to keep the module small and the planner quick. */
const MOST_ATOMS = 64;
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
    const routines = routinesOf({ strata, stages, subqueries });
    const arrays = searchedArrays(this.logic);
    return { computes: needsDictionary(this.logic, routines), strata, stages, subqueries, arrays };
  }

  private stratum(names: readonly string[]): Stratum {
    const { dependencies } = this;
    const rules = names.flatMap((name) => dependencies.rulesOf(name));
    const recursiveAtoms = ({ atoms }: Rule): RelationAtom[] =>
      atoms
        .filter((atom) => atom.kind === "relation")
        .filter(({ relation }) => dependencies.together(relation, names[0]));
    const arity = arityOf(rules[0].sink);
    const isList =
      arity > 1 && this.switches.isOn("plain-lists") && !dependencies.isRecursive(names[0]) && neverRepeat(rules);
    if (isList) this.switches.fired("plain-lists");
    return {
      relations: names.map((name) => ({ name, arity: arityOf(dependencies.rulesOf(name)[0].sink) })),
      neverRepeats: isList,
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
      if (step.kind === "branch") return { ...step, steps: step.steps.map(withSeen) };
      if (step.kind !== "lookup") return step;
      const isSame = ({ relation, terms }: RelationAtom): boolean =>
        step.relation === relation && step.fields.every(({ term }, i) => term === terms[i]);
      const matching = triggers.filter(isSame);
      return matching.length === 1 ? { ...step, seenBy: firstId + triggers.indexOf(matching[0]) } : step;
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
    const { switches, logic } = this;
    const isSmall = atoms.length <= MOST_ATOMS;
    const repeats = repeatsOf(sink);
    const parts = partsOfSink(sink);
    const goal = { repeats: repeats === "counted" && !isSmall ? "kept" : repeats, needed: new Set(variablesOf(parts)) };
    const facts = {
      joined: joinedIn(clause),
      uses: occurrences(partsOfClause(clause)),
      computes: logic.computes,
      isSmall,
      isInRecursion: start !== undefined && sink.kind === "insert",
      isOn: switches.isOn,
    };
    const build = (estimate: Estimate, choose: Setting["choose"]): Join => {
      const order = new JoinOrder(atoms, goal, { ...facts, estimate, choose });
      if (start) {
        const { fields, binds } = fieldsOf(start.terms, order);
        // Over a whole fixpoint, all of a trigger's tuples are new once.
        const factor: Factor =
          start.atom.kind === "relation" ? { kind: "tuples", relation: start.atom.relation } : guess(1);
        const costs = [{ entry: 0, factor, turn: 1 }];
        order.make({ atom: start.atom, move: { step: start.step(fields), costs, binds, from: [] } });
      }
      const join = order.finish();
      return start || !switches.isOn("sorted-indexes") ? join : withSortedScan(join, sink);
    };
    // The module measures each layer once, and after a FIBER each run has a new one.
    const isWorthChoosing = isSmall && logic.rules.length <= MOST_RULES && !isAfterFiber(clause);
    if (!isWorthChoosing || !switches.isOn("join-choice")) return [build(typical, ([best]) => best)];
    const joins = chooseJoins(atoms, build, this.statistics);
    if (joins.length > 1) switches.fired("join-choice");
    return joins;
  }

  private routine<S extends Sink>({ sink }: Clause<S>, joins: readonly Join[]): Routine<S> {
    const { switches } = this;
    const refine = ({ steps, costs }: Join): Join => {
      const marked = switches.isOn("marks") ? markCycles(steps, () => this.marksCount++) : steps;
      const tested = switches.isOn("value-tests") ? testByValue(marked) : marked;
      const refined = switches.isOn("signatures") ? testBySignature(tested) : tested;
      for (const step of allSteps(refined)) for (const name of optimisationsIn(step)) switches.fired(name);
      return { steps: refined, costs };
    };
    return { joins: joins.map(refine), sink };
  }
}

export const schedule = (
  logic: Logic,
  switches: Switches,
  statistics: Statistics | undefined,
): Omit<Plan, "searches"> => new Scheduler(logic, switches, statistics).run();
