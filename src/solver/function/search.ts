// The search without a proof: rounds of annealing, each followed by a recombination of the coalitions that were met.
import type { FunctionGame } from "../../game/function.js";
import type { SearchList } from "../list/search.js";
import type { Part } from "../run/ranking.js";
import type { Run } from "../run/run.js";
import type { ValueCache } from "./cache.js";
import { FEW_COALITIONS } from "./moves.js";
import { findAlike } from "./partners.js";
import { countRange, findStart } from "./start.js";
import { type Coalition, RuleIndex, sumOf, without } from "./structure.js";
import type { Pace } from "./walk.js";
import { WALK_MS, Walkers } from "./walkers.js";

export interface Budget {
  threads: number;
  maxSteps: number;
  /** With a limit, the cache must hold that many coalitions, and it is never cleared. */
  maxCalls: number;
}

/** The first round takes this many steps for each agent. Each is GROWTH times longer than the last, up to both limits. */
const FIRST_SWEEPS = 16;
const GROWTH = 4;
const MAX_SWEEPS = 16384;
const MAX_ROUND_STEPS = 2 ** 23;
/** A round is at least this many walks. */
const WALKS = 24;
/** The part of the changes for the worse that is accepted: at the start of the rounds in turn, and at the end of cooling. */
const HOT = [0.05, 0.05, 0.2, 0.05, 0.04, 0.03];
const COLD = 0.003;
/** Cooling takes this part of a round. The rest climbs, with exact solves. */
const COOLING = 0.85;
/** A round cools faster if it would take more than this part of the time that is left, or over IDLE_SECONDS and twice the time so far. */
const TIME_SHARE = 0.9;
/** Recombination earns this part of the time of each round, and half as much again after each one that finds nothing. */
const RECOMBINATION_SHARE = 0.4;
/** It waits until it has earned the rough nanoseconds that it takes to be of use: so many, and more for each member in the list. */
const RECOMBINATION_WORK = { fixed: 5e6, member: 200 };
/** The search ends after so many rounds in a row that gain less than this part of the best structure's magnitude, */
const IDLE_ROUNDS = 4;
const LEAST_GAIN = 1e-4;
/** or after two of them, once they have taken this long and longer than all the rounds before. */
const IDLE_SECONDS = 10;
/** A walk that collects the structures near the best takes this many steps for each agent. */
const NEARBY_SWEEPS = 8;
/** A coalition of this size is past the reach of exact solves. Each of the two walks that split one takes so many steps for each agent. */
const MIN_BISECTED = 12;
const BISECTION_SWEEPS = 32;
/** Among fewer agents than this, chance finds partners soon enough. */
const MIN_PROFILED = 48;
/** The cache is cleared between walks once it is this full. */
const CLEAR_AT = 0.9;

export class LocalSearch {
  readonly #walkers: Walkers;
  readonly #index: RuleIndex;
  readonly #counts: { least: number; most: number };
  /** The coalitions that rounds ended with, which stay when the cache is cleared. */
  readonly #elite: Part[] = [];
  #recombinationShare = RECOMBINATION_SHARE;
  #earnedWork = 0;
  #lastGain = { round: 0, seconds: 0, score: -Infinity };

  constructor(
    readonly game: FunctionGame,
    readonly run: Run,
    readonly cache: ValueCache,
    readonly searchList: SearchList,
    readonly budget: Budget,
  ) {
    this.#walkers = new Walkers(game, run, cache, budget);
    this.#index = new RuleIndex(run.rules, game.agents);
    this.#counts = countRange(this.#index);
  }

  /** Resolves with the number of calls that it made. */
  async work(): Promise<number> {
    const { run } = this;
    const { least, most } = this.#counts;
    if (least > most) run.ruleOut(`the constraints need at least ${least} coalitions, but allow at most ${most}`);
    const first = least > most ? null : await findStart(this.#index, most, run);
    if (!first) return 0;
    await this.#walk(first, { steps: 0 });
    for (let round = 0, start = first; !this.#halted(); round++) {
      if (round === 1 && first.length > FEW_COALITIONS && this.game.agents >= MIN_PROFILED) await findAlike(first, this.#index, this.#walkers, run);
      const ended = await this.#round(round, start);
      if (this.#hasStalled(round)) break;
      start = (await this.#freshStart(round, first)) ?? run.best?.parts.map(({ members }) => members) ?? ended;
    }
    return this.#walkers.calls;
  }

  /** Resolves with where its annealing ended. */
  async #round(round: number, start: number[][]): Promise<number[][]> {
    const { game, run, budget } = this;
    const began = run.seconds;
    const sweeps = Math.min(FIRST_SWEEPS * GROWTH ** round, MAX_SWEEPS);
    const steps = Math.min(sweeps * game.agents, MAX_ROUND_STEPS, 2 ** (game.agents + 1), budget.maxSteps - this.#walkers.steps);
    const ended = await this.#anneal(start, steps, round === 0 ? 0 : HOT[(round - 1) % HOT.length]);
    // Merges may have to cross a valley to reach the grand coalition.
    if (round === 0 && this.#counts.least === 1) await this.#walk([[...game.names.keys()]], { steps: 0 });
    if (round > 0) await this.#bisect(round);
    if (run.top > 1) await this.#offerNearby((1 - COOLING) * steps, (1 - COOLING) * (run.seconds - began));
    await this.#recombine(run.seconds - began);
    return ended;
  }

  /**
   * A large coalition can gain by a split although every small part loses by leaving it. So one is cut in halves, which
   * are sorted by swaps, as Kernighan and Lin do, before their sizes may change.
   */
  async #bisect(round: number): Promise<void> {
    const coalitions = this.run.best?.parts.map(({ members }) => members) ?? [];
    const large = coalitions.filter(({ length }) => length >= Math.max(MIN_BISECTED, 2 * this.run.rules.minSize));
    if (large.length === 0 || coalitions.length >= Math.min(FEW_COALITIONS, this.#counts.most) || this.#halted()) return;
    const whole = large[round % large.length];
    const half = this.#index.unitsIn(whole).filter((_, i) => i % 2 === 0).flat().sort((a, b) => a - b);
    if (half.length === whole.length) return;
    const steps = BISECTION_SWEEPS * this.game.agents;
    const sorted = await this.#walk([...coalitions.filter((members) => members !== whole), half, without(whole, half)], { steps, swapsOnly: true });
    if (sorted) await this.#walk(sorted.coalitions.map(({ members }) => members), { steps });
  }

  /** Takes note of what a round has gained, and applies the rule for ending. */
  #hasStalled(round: number): boolean {
    const { best, seconds } = this.run;
    if (best && best.score > this.#lastGain.score + LEAST_GAIN * best.magnitude) this.#lastGain = { round, seconds, score: best.score };
    const idle = round - this.#lastGain.round;
    return idle >= IDLE_ROUNDS || (idle >= 2 && seconds - this.#lastGain.seconds > Math.max(IDLE_SECONDS, this.#lastGain.seconds));
  }

  /**
   * Annealing seldom leaves a deep optimum, so after a round that gains nothing the next starts afresh. Under a least size
   * it seldom alters the number of coalitions either, so every other round starts from another number, the fewest first.
   */
  async #freshStart(round: number, first: number[][]): Promise<number[][] | null> {
    const { least, most } = this.#counts;
    if (round % 2 === 0 || this.run.rules.minSize === 1 || least === most) return round === this.#lastGain.round + 1 ? first : null;
    return findStart(this.#index, least + Math.round(((most - least) * (round - 1)) / (round + 1)), this.run);
  }

  #halted(): boolean {
    return this.run.stopped() || this.#walkers.steps >= this.budget.maxSteps || this.#walkers.calls >= this.budget.maxCalls;
  }

  /** Cools from `hot`, and then climbs. Resolves with where it ended. */
  async #anneal(start: number[][], steps: number, hot: number): Promise<number[][]> {
    const { run } = this;
    const began = run.seconds;
    const seconds = Math.min(Math.max(IDLE_SECONDS, 2 * began), TIME_SHARE * ((run.options.timeLimit ?? Infinity) - began));
    const firstStep = this.#walkers.steps;
    let ended: Coalition[] = [];
    for (let part = 0; part < 1 && !this.#halted(); part = Math.max((this.#walkers.steps - firstStep) / steps, (run.seconds - began) / seconds)) {
      const cooling = part < COOLING;
      const walked = await this.#walk(start, {
        steps: Math.ceil(steps * (cooling ? 1 / WALKS : (1 - COOLING) / 2)),
        milliseconds: Math.min(WALK_MS, (1000 * seconds) / WALKS),
        acceptance: cooling && hot > 0 ? hot * (COLD / hot) ** (part / COOLING) : 0,
        regroup: !cooling,
      });
      if (!walked) break;
      ended = walked.coalitions;
      start = ended.map(({ members }) => members);
    }
    for (const part of this.#parts(ended)) this.#elite.push(part);
    return start;
  }

  /** Offers the structure that the walk ends with. */
  async #walk(start: number[][], pace: Partial<Pace> & { steps: number }): ReturnType<Walkers["walk"]> {
    const { run, cache } = this;
    const walked = await this.#walkers.walk(start, pace);
    if (!walked) return null;
    const { coalitions } = walked;
    if (sumOf(coalitions, "faults") === 0 && sumOf(coalitions, "score") > run.cutoff) run.offer(this.#parts(coalitions));
    if (this.budget.maxCalls === Infinity && cache.fullness > CLEAR_AT) {
      cache.clear();
      for (const { members, value } of [...this.#parts(coalitions), ...(run.best?.parts ?? []), ...this.#elite]) cache.add(members, value);
    }
    return walked;
  }

  #parts(coalitions: Coalition[]): Part[] {
    return coalitions.filter(({ faults }) => faults === 0).map(({ members, score }) => ({ members, value: this.run.sign * score }));
  }

  /** For `top`: offers the structures that are one change away from the best. */
  async #offerNearby(steps: number, seconds: number): Promise<void> {
    const { run } = this;
    const { best } = run;
    const end = { steps: this.#walkers.steps + steps, seconds: run.seconds + seconds };
    while (best && this.#walkers.steps < end.steps && run.seconds < end.seconds && !this.#halted()) {
      const walked = await this.#walk(best.parts.map(({ members }) => members), { steps: NEARBY_SWEEPS * this.game.agents, maxLoss: best.score - run.cutoff });
      const changes = (walked?.nearby ?? []).map((change) => ({ ...change, gain: sumOf(change.after, "score") - sumOf(change.before, "score") }));
      for (const { before, after, gain } of changes.sort((a, b) => b.gain - a.gain)) {
        if (best.score + gain <= run.cutoff || run.stopped()) break;
        const kept = best.parts.filter((part) => before.every(({ members }) => members[0] !== part.members[0]));
        run.offer(kept.concat(this.#parts(after)));
      }
    }
  }

  /** Searches the cache as a list. Its bounds hold for that list alone, so the run never hears of them. */
  async #recombine(roundSeconds: number): Promise<void> {
    const { game, run, cache } = this;
    this.#earnedWork += 1e9 * roundSeconds * this.#recombinationShare;
    const maxWork = run.tuning.wide ? Infinity : this.#earnedWork;
    if (run.stopped() || maxWork < RECOMBINATION_WORK.fixed + RECOMBINATION_WORK.member * cache.memberCount) return;
    const before = run.cutoff;
    const prices = new Float64Array(game.agents);
    for (const { members, value } of run.best?.parts ?? []) for (const agent of members) prices[agent] = (run.sign * value) / members.length;
    const goal = {
      get cutoff(): number {
        return run.cutoff;
      },
      tighten() {},
      stopped: () => run.stopped(),
      offer: (parts: Part[]) => run.offer(parts),
    };
    await this.searchList(cache.toList(game.names), goal, { sign: run.sign, rules: run.rules, top: run.top, prices, maxWork, maxMemory: run.options.maxMemory });
    this.#earnedWork = 0;
    this.#recombinationShare = run.cutoff > before ? RECOMBINATION_SHARE : this.#recombinationShare / 2;
  }
}
