// What one scan proves. Under any prices, a structure scores at most the sum of all prices less the slack of its coalitions.
import { limitsBySize, type Filter } from "../../bounds/filter.js";
import { mostCharged } from "../../bounds/rounding-cuts.js";
import { SizeKnapsack, SLACK_ROUNDING } from "../../bounds/size-knapsack.js";
import type { ScanResult } from "../scans/query.js";
import { type Tally, tallyBySize } from "../scans/record-kernels.js";

/** What it takes to turn a score into a slack. */
export interface Ledger {
  /** The sum of all prices and of the cuts' limits at theirs, which is exact. */
  total: number;
  /** The most that negative slacks can take off a structure's slack. */
  negative: number;
}

/** More than a slack per member can gain, over all members, from being rounded where doubles run out of digits. */
const UNDERFLOW = 128 * Number.MIN_VALUE;

function margin({ negative }: Ledger, slack: number): number {
  const scale = Math.abs(slack) + 2 * negative;
  return scale === 0 ? 0 : SLACK_ROUNDING * scale + UNDERFLOW;
}

/** The slack of every structure that scores more than `floor` sums to less than this, rounding and all. */
export function budgetFor(ledger: Ledger, floor: number): number {
  const budget = ledger.total - floor;
  return budget + margin(ledger, budget);
}

export class Pass {
  readonly agents: number;
  readonly records: Float64Array;
  readonly tallies: Tally[];
  /** By size: no coalition that the records lack has less slack than this. */
  readonly reach: number[];
  /** By size: no coalition has less slack than this. */
  readonly least: number[];
  readonly knapsack: SizeKnapsack;
  readonly ledger: Ledger;

  constructor(
    readonly filter: Filter,
    { records, reach }: ScanResult,
    readonly unassigned: boolean,
  ) {
    const { prices, rules } = filter;
    // Every comparison with NaN fails, so a scan under one would find nothing and seem to prove that there is nothing.
    if ([...prices, ...reach].some(Number.isNaN)) throw new Error("A scan was made under a price or a limit that is not a number. This is a bug.");
    this.agents = prices.length;
    this.records = records;
    this.reach = reach.map((limit, size) => (size < rules.minSize || size > rules.maxSize ? Infinity : limit));
    this.tallies = tallyBySize(records, this.agents);
    const least = (this.least = this.reach.map((limit, size) => Math.min(limit, this.tallies[size].least)));
    const leastLeftOut = unassigned ? Math.min(...prices) : Infinity;
    this.knapsack = new SizeKnapsack(least, rules, leastLeftOut);
    this.ledger = {
      total: prices.reduce((sum, price) => sum + price, mostCharged(filter.cuts ?? [])),
      negative: -this.agents * Math.min(0, leastLeftOut, ...least.map((slack, size) => slack / size)),
    };
  }

  /** No structure scores more than this. */
  get ceiling(): number {
    return this.scoreAbove(this.knapsack.whole);
  }

  /** The positive scores of a structure sum to at most this. */
  get mostGains(): number {
    return this.filter.prices.reduce((sum, price) => sum - Math.min(0, price), this.ledger.total + this.ledger.negative);
  }

  /** The most that a structure can score if its slack, as summed, is at least this. */
  scoreAbove(slack: number): number {
    if (!Number.isFinite(slack)) return -slack;
    const score = this.ledger.total - slack;
    return score + margin(this.ledger, slack) + Number.EPSILON * Math.abs(score);
  }

  /**
   * By size, the slack that a coalition must stay below to be in a structure that scores more than `floor`. None is
   * below the least slack of its size, so a scan under these limits loses nothing that this pass knows.
   */
  limitsFor(floor: number): number[] {
    const budget = budgetFor(this.ledger, floor);
    const limit = (beside: number): number => (beside === Infinity ? -Infinity : budget - beside + margin(this.ledger, budget));
    return limitsBySize(this.agents, this.filter.rules, (size) => Math.max(this.least[size], limit(this.knapsack.beside(size))));
  }

  /** The filter for another scan under these prices, whose limits leave room for the rounding of its own bounds. */
  filterFor(floor: number): Filter {
    const room = (Math.abs(this.ledger.total - floor) + this.ledger.negative) / 16 + 8 * Number.EPSILON * Math.abs(floor);
    const { sign, rules, prices, cuts } = this.filter;
    return { sign, rules, prices, cuts, limits: this.limitsFor(floor - room - Number.MIN_VALUE) };
  }

  /** No structure scores more than this if it has a coalition that the records lack. */
  get unlistedCeiling(): number {
    return this.scoreAbove(Math.min(...this.reach.map((slack, size) => slack + this.knapsack.beside(size)).slice(1)));
  }
}
