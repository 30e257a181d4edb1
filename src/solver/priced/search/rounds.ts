// Searches the candidates of one pass in rounds, each with a lower floor than the last. The policy:
//
//   1. Each round is wider than the last by as much as should take four times the work. One that overruns is given up for
//      a narrower one, unless there is none left to try (a cliff).
//   2. While better prices may still matter, the rounds share a small effort. Once the rounds are much wider than better
//      prices could gain, the prices count as settled: a round for which the candidates are enough is then free, and
//      the others get what another scan would cost.
//   3. Before any long round, the best structure is polished, so that a run that is stopped has a good answer.
//   4. A round that would end the proof, and looks cheaper than another scan, is tried whatever the prices.
import { lookupCost } from "../forms/catalog.js";
import { polish } from "../heuristics/neighbourhoods.js";
import type { Ask, CandidateSearch, RoundResult } from "./search.js";
import { SMALL_WORK, Widths, WORK_RATIO } from "./widths.js";

/** A round that takes this many times the work of the last was too wide. */
const OVERRUN = 24;
/** Work is in rough nanoseconds. No round takes more than this before the best structure has been polished. */
const LONG_WORK = 2e7;
const SETTLED_RATIO = 4;
/** Where one split by enumeration is needed, many are. So each of its coalitions is charged this many look-ups against another scan. */
const ENUMERATION_LOOKUPS = 5;
/** A round that is short of candidates calls for a scan only if a round nearly as wide has been finished. */
const SHORT_GROWTH = 1.3;

/** What finished rounds prove something about. */
export interface Proof {
  /** No structure scores more, unless it has been offered. It is rounded down to the grain. */
  readonly ceiling: number;
  tighten(ceiling: number): void;
  /** Hears that the prices count as settled. */
  settle(): void;
  /** Hears of the work of each round from then on. */
  spend(work: number): void;
  /** Asked before each such round, with the work expected. Resolves with the most that it may take, or with 0 to end the rounds. */
  allow(expected: number): Promise<number>;
}

export interface Allowance {
  /** The work to spend while better prices may still matter. */
  effort: number;
  /** The work to risk, once, on a round that would end the proof and is expected to take less. */
  finalEffort?: number;
  /** How far better prices may lower the bound. */
  gain?: number;
  /** The work to add once the prices have settled. */
  rescanCost?: number;
  /** Missing where the pass is only a sample, whose rounds prove nothing. */
  proof?: Proof;
}

/** What the next scan should bring. */
export type Want = "better-prices" | "more-candidates";

interface Plan extends Ask {
  expected: number;
  /** Whether its work is not taken from the effort. */
  free: boolean;
  atCliff: boolean;
  /** Whether its effort is held below what the width deserves, so that running out says nothing about the width. */
  capped: boolean;
}

class Rounds {
  readonly #widths: Widths;
  readonly #ceiling: number;
  /** Below this, a structure may have a coalition that is not a candidate. */
  readonly #unlistedCeiling: number;
  /** No round has a lower floor. Only a list has such a limit, since it cannot look anything up. */
  readonly #lowestFloor: number;
  readonly #enumerate: number;
  #effort: number;
  #finalEffort: number;
  #settled = false;
  /** The work of the round after which the best structure was last polished. */
  #polishedAt = 0;

  constructor(
    readonly search: CandidateSearch,
    readonly allowance: Allowance & { gain: number; rescanCost: number },
  ) {
    const { run, pass, catalog, candidates } = search;
    this.#ceiling = pass.ceiling;
    this.#unlistedCeiling = pass.unlistedCeiling;
    this.#lowestFloor = catalog.values ? -Infinity : this.#unlistedCeiling;
    const affordable = allowance.rescanCost / (ENUMERATION_LOOKUPS * lookupCost(catalog.values));
    this.#enumerate = allowance.proof ? Math.min(pass.agents, Math.max(1, Math.floor(Math.log2(affordable)))) : 0;
    this.#widths = new Widths(candidates.firstWidth || Math.min(this.#ceiling - run.cutoff, Math.abs(this.#ceiling) || 1) / 1024);
    this.#effort = allowance.effort;
    this.#finalEffort = allowance.finalEffort ?? 0;
  }

  async work(): Promise<Want> {
    const { search } = this;
    while (this.#ceiling > search.run.cutoff && !search.halted()) {
      this.#settleIfWide();
      const plan = await this.#planRound();
      if (!plan) break;
      const result = await search.round(plan);
      this.#account(plan, result);
      const want = this.#wantAfter(plan, result);
      if (want) return want;
      this.#adjustWidth(plan, result);
      await this.#polishIfDue(plan, result);
    }
    return this.#want(false);
  }

  #want(wideEnough: boolean): Want {
    return this.#settled || wideEnough ? "more-candidates" : "better-prices";
  }

  #settleIfWide(): void {
    const { gain, rescanCost, proof } = this.allowance;
    if (this.#settled || !(this.#widths.last.width >= SETTLED_RATIO * gain)) return;
    this.#settled = true;
    this.#effort += rescanCost;
    proof?.settle();
  }

  #nextFloor(): number {
    const { cutoff, grain, nearCutoff } = this.search.run;
    const { next, growth } = this.#widths;
    const { ceiling } = this.allowance.proof ?? this.search.run;
    // A last round that is only a little wider is cheaper than two.
    if (this.#ceiling - next * Math.sqrt(Math.min(growth, 2)) <= cutoff) return this.allowance.proof && ceiling > nearCutoff ? nearCutoff : cutoff;
    const floor = this.#ceiling - next;
    // Where scores are multiples of a grain, a floor is of most use just below one that is not ruled out yet.
    return grain === 0 ? floor : Math.min(floor + grain, (Math.min(Math.ceil(floor / grain), Math.round(ceiling / grain)) - 0.01) * grain);
  }

  /** Resolves with undefined if the next round may not be run. */
  async #planRound(): Promise<Plan | undefined> {
    const { work } = this.#widths.last;
    const floor = Math.max(this.#lowestFloor, this.#nextFloor());
    const free = this.#settled && floor >= this.#unlistedCeiling;
    const atCliff = this.#widths.atCliff(this.#ceiling - floor);
    const expected = (atCliff ? OVERRUN : WORK_RATIO) * work;
    if (floor <= this.search.run.cutoff && work > SMALL_WORK && expected < this.#finalEffort) {
      this.#effort = Math.max(this.#effort, this.#finalEffort);
      this.#finalEffort = 0;
    }
    if (this.#effort <= 0 && !free) return undefined;
    const allowed = this.#settled ? ((await this.allowance.proof?.allow(expected)) ?? Infinity) : Infinity;
    if (allowed === 0) return undefined;
    const wanted = Math.min(free ? Infinity : this.#effort, atCliff ? Infinity : OVERRUN * Math.max(work, 2 * SMALL_WORK));
    const effort = Math.min(wanted, this.#polishedAt > 0 ? Infinity : LONG_WORK, atCliff ? allowed : Infinity);
    return { floor, effort, expected, enumerate: this.#enumerate, free, atCliff, capped: effort < wanted };
  }

  #account({ floor, free }: Plan, { done, work }: RoundResult): void {
    const { proof } = this.allowance;
    if (!free) this.#effort -= Math.max(work, SMALL_WORK);
    if (this.#settled) proof?.spend(work);
    if (done) proof?.tighten(floor);
  }

  /** Undefined while these candidates can take another round. */
  #wantAfter({ floor, atCliff }: Plan, { done, short }: RoundResult): Want | undefined {
    const { gain } = this.allowance;
    const width = this.#ceiling - floor;
    if (done && floor <= Math.max(this.#lowestFloor, this.search.run.cutoff)) return this.#want(width >= gain);
    if (short && (atCliff || width <= SHORT_GROWTH * this.#widths.last.width)) return this.#want(width >= SETTLED_RATIO * gain);
  }

  #adjustWidth({ floor, capped }: Plan, { done, short, work }: RoundResult): void {
    const widths = this.#widths;
    if (done) widths.finished(Math.max(widths.next, this.#ceiling - floor), work);
    else if (short || !capped) widths.gaveUp(Math.min(widths.next, this.#ceiling - floor));
  }

  async #polishIfDue({ capped }: Plan, { done, short, work }: RoundResult): Promise<void> {
    const { alwaysPolish, noHeuristics } = this.search.run.tuning;
    if (!(work > Math.max(LONG_WORK / 2, 2 * this.#polishedAt) || (capped && !done && !short) || alwaysPolish)) return;
    this.#polishedAt = work;
    if (!noHeuristics) await polish(this.search, work / 4);
  }
}

/** Goes on until the search is halted, or another scan has to come first. */
export function searchInRounds(search: CandidateSearch, allowance: Allowance): Promise<Want> {
  return new Rounds(search, { gain: Infinity, rescanCost: 0, ...allowance }).work();
}
