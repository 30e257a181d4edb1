// When a node whose prices have settled gives way: to a node with a higher bound, or to children with tighter LPs.
//
// A node has stalled once its search has cost what pricing a child would. From then on, part of its time goes to trying
// cuts and a branch. One is taken if it lowers the LP by a good part of what the search has taken off the bound, and the
// longer the search goes on, the smaller a part will do.
import { limitsBySize } from "../bounds/filter.js";
import { magnitudeOf } from "../bounds/prices.js";
import type { Run } from "../run/run.js";
import type { Branching, BranchingTrials } from "./branching.js";
import type { Catalog } from "./forms/catalog.js";
import type { Query } from "./scans/query.js";

/** Pricing a child costs about this many scans, and at least so many nanoseconds. */
const STALL_SCANS = 4;
const MIN_STALL_WORK = 2e7;
/** Trials may take this part of the work of the search. */
const TRIAL_SHARE = 1 / 3;
/** The part that is good enough at the moment of stalling. */
const WORTHWHILE_DROP = 0.5;
const MIN_TURN_WORK = 1e6;

/** The work after which a node has stalled. A child's prices are far from these, so its scans skip only what is hopeless. */
export function stallWork(catalog: Catalog, { sign, rules, prices, keep }: Query, run: Run): number {
  const limits = limitsBySize(prices.length, rules, () => 2 * magnitudeOf(prices) || Infinity);
  return run.tuning.alwaysCut ? 0 : Math.max(MIN_STALL_WORK, STALL_SCANS * catalog.cost({ sign, rules, prices, limits, keep }));
}

/** Work is in rough nanoseconds. */
export class Turn {
  /** By the search, under settled prices. */
  spent = 0;
  trials: BranchingTrials | undefined;
  #end = 0;

  constructor(
    readonly stallWork: number,
    readonly run: Run,
  ) {}

  /** Whether a node with this bound has had its turn. A later one starts its rounds afresh, so each is longer than all before it. */
  isOver(ceiling: number): boolean {
    if (!(ceiling < this.run.ceiling && this.spent >= this.#end)) return false;
    this.#end = 3 * this.spent + Math.max(this.stallWork, MIN_TURN_WORK);
    return true;
  }

  /**
   * Before work of about `expected`, on a node whose search has lowered its bound by `reached`. Resolves with the children
   * to take instead, or with the most work to do before asking again.
   */
  async review(expected: number, reached: number, startTrials: () => Promise<BranchingTrials>): Promise<Branching | number> {
    const work = this.spent + expected;
    if (work < this.stallWork) return this.stallWork;
    const trials = (this.trials ??= await startTrials());
    const due = (): number => (trials.best ? this.stallWork * ((WORTHWHILE_DROP * reached) / trials.best.drop) ** 2 : Infinity);
    // A way that is good enough shows that the search is up against the LP, so the best of all is worth looking for.
    const affordable = (): boolean => work >= due() || trials.work < TRIAL_SHARE * work || this.stallWork === 0;
    while (!trials.exhausted && affordable() && !this.run.stopped()) await trials.tryNext();
    if (trials.best && work >= due()) return trials.best;
    return Math.min(due(), trials.exhausted ? Infinity : 4 * work);
  }
}
