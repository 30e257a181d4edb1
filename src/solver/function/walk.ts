// One thread's stretch of simulated annealing, on all of a structure or on some of its coalitions.
import { openDefinition } from "../../game/function.js";
import type { Rules } from "../../game/rules.js";
import { Chance } from "../../numeric/chance.js";
import type { Task } from "../../wasm/task.js";
import { Mover, MOVES } from "./moves.js";
import { Regrouping } from "./regroup.js";
import { Scorer, type Scoring } from "./scorer.js";
import { type Change, type Coalition, RuleIndex, Structure, sumOf } from "./structure.js";

/** How to walk. A step is one change that is drawn, or one coalition that is scored. */
export interface Pace {
  steps: number;
  /** The walk also ends after about this long. */
  milliseconds: number;
  /** The temperature follows this part of the changes for the worse, which are to be accepted. At 0 the walk only climbs. */
  acceptance: number;
  /** Make no change but swaps, which keep the sizes as they are. */
  swapsOnly?: boolean;
  /** Spend half the steps on exact solves. */
  regroup?: boolean;
  /** Mend a structure that breaks the rules, where `acceptance` is the chance of taking on one more fault. Otherwise no change may break one. */
  repair?: boolean;
  /** Accept nothing, and collect the changes that lose less than this. */
  maxLoss?: number;
}

/** What walks learn, and pass on. Threads share the arrays, and a lost update does no harm. */
export interface Experience {
  /** 0 while it is not known. */
  temperature: number;
  partners: Uint16Array;
  /** For each kind of move: how often it was drawn, the steps that it took, and how often it gained. */
  drawn: Float64Array;
  spent: Float64Array;
  gained: Float64Array;
}

export interface WalkOrder {
  start: number[][];
  /** The limits on the number of coalitions are for this walk's agents. */
  minCoalitions: number;
  maxCoalitions: number;
  seed: number;
}

export interface Walked {
  coalitions: Coalition[];
  temperature: number;
  steps: number;
  calls: number;
  /** See `maxLoss`. */
  nearby: Change[];
}

/** Each loss that is accepted lowers the temperature by one part in this many at first, and by ever less as a walk goes on. */
const FIRST_INERTIA = 20;
/** A difference within this part of the score is rounding. */
const TIE = 1e-13;
/** However little a kind of move gains, it gets this much beside the 1 of the kind that gains most for each step. */
const LEAST_EFFORT = 0.02;
/** The part of the record of each kind of move that one walk hands to the next. */
const RECALL = 0.8;
/** An exact solve takes so many pieces at most, and more where coalitions are so small that most subsets are ruled out. */
const MAX_PIECES = 10;
const MAX_SMALL_PIECES = 12;
const SMALL_SIZE = 4;
/** A structure that has lost no fault in this many changes takes on more, to get out of its local minimum. */
const STUCK = 500;
/** So many steps, or this many calls, are taken between looks at the clock. */
const CLOCK_STEPS = 256;
const CLOCK_CALLS = 16;

type Scores = Pick<Scorer, "score" | "calls" | "width">;
type Proposal = Change & { kind: number; agent: number; partner: number };

export class Walk {
  readonly #mover: Mover;
  readonly #nearby: Change[] = [];
  /** The running sums of the odds of the kinds of move. */
  readonly #odds: number[];
  #inertia = FIRST_INERTIA;
  #temperature: number;
  #steps = 0;
  #exactSteps = 0;
  #stuck = 0;

  constructor(
    readonly structure: Structure,
    readonly index: RuleIndex,
    readonly order: Omit<WalkOrder, "start">,
    readonly pace: Pace,
    readonly experience: Experience,
  ) {
    const { drawn, spent, gained, partners, temperature } = experience;
    this.#mover = new Mover(structure, index, partners, new Chance(order.seed));
    this.#temperature = temperature;
    // In the warm, most merges that gain only undo the start of a new coalition, which needs time to grow.
    const yields = MOVES.map((name, kind) => (name === "merge" && pace.acceptance > 0 ? 0 : (gained[kind] + 0.1) / (spent[kind] + 10)));
    let sum = 0;
    this.#odds = yields.map((each, kind) => (sum += ((LEAST_EFFORT + (each / Math.max(...yields)) ** 2) * (drawn[kind] + 1)) / (spent[kind] + 1)));
    for (const record of [drawn, spent, gained]) record.forEach((count, kind) => (record[kind] = RECALL * count));
  }

  /** If it is stopped, the walk ends where it is. */
  async run(scorer: Scores, proceed: () => boolean | Promise<boolean>): Promise<Walked> {
    const { steps, milliseconds, regroup, repair } = this.pace;
    const end = performance.now() + milliseconds;
    for (let going = true; going && this.#steps < steps; going &&= performance.now() < end && (await proceed())) {
      const [lastStep, lastCall] = [Math.min(steps, this.#steps + CLOCK_STEPS), scorer.calls + CLOCK_CALLS];
      while (going && this.#steps < lastStep && scorer.calls < lastCall) {
        const done = regroup && 2 * this.#exactSteps < this.#steps ? this.#regroup(scorer) : this.#tryChanges(scorer);
        going = (done === true || (await done)) && !(repair && this.structure.faulty.length === 0);
      }
    }
    return { coalitions: this.structure.coalitions, temperature: this.#temperature, steps: this.#steps, calls: scorer.calls, nearby: this.#nearby };
  }

  /** Draws as many changes as keep the function busy, and judges them in turn. */
  #tryChanges(scorer: Scores): true | Promise<boolean> {
    const proposals: Proposal[] = [];
    const coalitions: Coalition[] = [];
    for (let i = 0; i < scorer.width && this.#steps < this.pace.steps; i++) {
      const proposal = this.#propose();
      if (!proposal) continue;
      proposals.push(proposal);
      for (const coalition of proposal.after) coalitions.push(coalition);
    }
    const scored = scorer.score(coalitions);
    return scored === true ? this.#judgeAll(proposals) : scored.then((going) => going && this.#judgeAll(proposals));
  }

  /** Gives nothing for a change that is none, or that breaks a rule which the structure keeps. */
  #propose(): Proposal | undefined {
    const mover = this.#mover;
    const draw = mover.chance.fraction() * this.#odds[MOVES.length - 1];
    const kind = this.pace.swapsOnly ? MOVES.indexOf("swap") : this.#odds.findIndex((sum) => sum >= draw);
    const agent = mover.nextAgent();
    const partner = mover.partnerOf(agent);
    mover.draw(MOVES[kind], agent, partner);
    const { before } = mover;
    const after: Coalition[] = [];
    for (const members of mover.after) if (members.length > 0) after.push(this.index.coalition(members));
    const valid = before.length + after.length > 2 && this.#keepsCount(before, after) && (this.pace.repair || sumOf(after, "faults") === 0);
    const steps = valid ? after.length : 1;
    this.#steps += steps;
    this.experience.drawn[kind]++;
    this.experience.spent[kind] += steps;
    return valid ? { before, after, kind, agent, partner } : undefined;
  }

  #keepsCount(before: Coalition[], after: Coalition[]): boolean {
    const count = this.structure.coalitions.length + after.length - before.length;
    return count >= this.order.minCoalitions && count <= this.order.maxCoalitions;
  }

  #judgeAll(proposals: Proposal[]): true {
    for (const proposal of proposals) {
      const { before, after, kind, agent, partner } = proposal;
      // An earlier one may have taken its coalitions away.
      if (proposals.length > 1 && !(before.every((coalition) => this.structure.holds(coalition)) && this.#keepsCount(before, after))) continue;
      const gain = this.#judge(proposal);
      if (gain > 0) this.experience.gained[kind]++;
      if (gain !== 0 && this.structure.coalitionOf[agent] === this.structure.coalitionOf[partner]) {
        this.#mover.remember(agent, partner);
        this.#mover.remember(partner, agent);
      }
    }
    return true;
  }

  /** Makes the change if it is accepted, and returns what that gained: in faults first, and then in score. */
  #judge(change: Change): number {
    const { before, after } = change;
    const faults = sumOf(before, "faults");
    const mended = faults - sumOf(after, "faults");
    const score = sumOf(before, "score");
    let gain = sumOf(after, "score") - score;
    if (Math.abs(gain) <= TIE * Math.abs(score)) gain = 0;
    if (this.pace.maxLoss !== undefined) {
      if (mended === 0 && -gain < this.pace.maxLoss) this.#nearby.push(change);
      return 0;
    }
    if (this.pace.repair) {
      if (mended < 0 && this.#mover.chance.fraction() >= this.pace.acceptance ** -mended) return 0;
      gain = mended;
    } else if (faults > 0) {
      if (mended < 0 && ++this.#stuck < STUCK) return 0;
      if (mended !== 0) this.#stuck = 0;
      gain = mended;
    } else if (mended < 0 || !(gain >= 0 || this.#acceptsLoss(-gain))) {
      return 0;
    }
    this.structure.apply(change);
    return gain;
  }

  /** The Metropolis rule. Feedback sets the temperature, so the scale of the values, and any huge penalty, is of no account. */
  #acceptsLoss(loss: number): boolean {
    const { acceptance } = this.pace;
    if (acceptance === 0 || !(loss < Infinity)) return false;
    // Without a temperature, or with one far above this loss, as when it came from a penalty.
    if (this.#temperature === 0 || loss < TIE * this.#temperature) this.#temperature = loss / 8;
    const accepted = this.#mover.chance.fraction() < Math.exp(-loss / this.#temperature);
    this.#temperature *= 1 + (acceptance - Number(accepted)) / this.#inertia;
    this.#inertia += acceptance;
    return accepted;
  }

  #regroup(scorer: Scores): true | Promise<boolean> {
    const { structure, order, pace } = this;
    const most = this.index.rules.maxSize <= SMALL_SIZE ? MAX_SMALL_PIECES : MAX_PIECES;
    const regrouping = new Regrouping(this.#mover, Math.max(4, Math.min(most, Math.floor(Math.log2(pace.steps)) - 2)));
    const { before } = regrouping;
    const subsets = regrouping.subsets.filter((subset) => subset !== undefined);
    // Subsets that the rules forbid take time too.
    const steps = subsets.length + (regrouping.subsets.length >> 3) + 1;
    this.#steps += steps;
    this.#exactSteps += steps;
    const finish = (): true => {
      const others = structure.coalitions.length - before.length;
      const after = regrouping.best(order.minCoalitions - others, order.maxCoalitions - others);
      if (after.length > 0) this.#judge({ before, after });
      return true;
    };
    const scored = scorer.score(subsets);
    return scored === true ? finish() : scored.then((going) => going && finish());
  }
}

export interface Walks extends Scoring {
  rules: Rules;
  pace: Pace;
  experience: Experience;
  /** A chunk is a walk. */
  orders: WalkOrder[];
}

/** Its messages are the walks as they end, each with its place among the orders. */
export const walkTask: Task<Walks, void, [number, Walked]> = {
  name: "walk",
  async run(walks, context) {
    const { spec, rules, pace, experience, orders } = walks;
    const definition = await openDefinition(spec);
    const index = new RuleIndex(rules, spec.agents);
    const proceed = (): boolean | Promise<boolean> => context.proceed();
    for (let chunk: number; (await proceed()) && (chunk = context.nextChunk()) < orders.length; ) {
      const scorer = new Scorer(walks, definition, proceed);
      try {
        const start = orders[chunk].start.map((members) => index.coalition(members));
        if (!(await scorer.score(start))) return;
        context.post([chunk, await new Walk(new Structure(start, spec.agents), index, orders[chunk], pace, experience).run(scorer, proceed)]);
      } finally {
        await scorer.close();
      }
    }
  },
};
