// Searches the candidates of one pass in rounds, each with a lower floor than the last, until the best structure is proven.
import type { Run } from "../../run.js";
import { polish } from "../heuristics/improve.js";
import type { Searcher } from "./searcher.js";

/** Work is in rough nanoseconds. Each round aims at this many times the work of the last. */
const WORK_RATIO = 4;
/** A round that takes this many times the work of the last was too wide, and is given up for a narrower one. */
const OVERRUN = 24;
const SMALL_WORK = 2e4;
/** Before a round may take more than this, the best structure is polished, so that a long search has a good answer. */
const LONG_WORK = 2e7;
const SETTLED_RATIO = 4;
/** Where one split by enumeration is needed, many are. So each of its coalitions is charged this against another scan. */
const ENUMERATION_COST = 500;
/** A round that is short of candidates calls for a scan only if a round nearly as wide has been finished. */
const SHORT_GROWTH = 1.3;
/** Widths closer than this are not worth telling apart. */
const LEAST_GROWTH = 1.1;

export interface Patience {
  /** The work to spend while better prices may still matter. */
  effort: number;
  /** How far better prices may lower the bound. Once the rounds are much wider than that, the prices count as settled. */
  gain?: number;
  /** The work to spend from then on, beside that of rounds for which the candidates are enough. */
  rescanCost?: number;
  onSettled?: () => void;
  /** The pass is only a sample, so its rounds prove nothing. */
  sample?: boolean;
}

/** Chooses how far below the pass's ceiling each floor lies, so that the work grows steadily from round to round. */
class Widths {
  /** The widest round that was finished. */
  last = { width: 0, work: SMALL_WORK };
  growth = 2;
  /** The narrowest round that was given up. */
  #tooWide = Infinity;

  constructor(public next: number) {}

  /** Whether there is no narrower round left to try than one of this width. */
  atCliff(width: number): boolean {
    return Math.min(this.#tooWide, width) <= this.last.width * LEAST_GROWTH || width >= this.#tooWide;
  }

  finished(width: number, given: number): void {
    const { last } = this;
    const work = Math.max(given, SMALL_WORK);
    const exponent = Math.log(work / last.work) / Math.log(width / last.width);
    const fastest = last.width === 0 ? 2 : this.growth ** 1.5;
    this.growth = Math.max(LEAST_GROWTH, Math.min(fastest, exponent > 0 ? WORK_RATIO ** (1 / exponent) : Infinity));
    this.last = { width, work };
    if (width >= this.#tooWide) this.#tooWide = Infinity;
    this.#choose();
  }

  gaveUp(width: number): void {
    this.#tooWide = Math.min(width, Number.MAX_VALUE);
    // With no finished round to fall back on, there is only so far to retreat.
    if (this.last.width === 0) this.last.width = this.#tooWide / 256;
    this.#choose();
  }

  #choose(): void {
    const { width } = this.last;
    const next = this.#tooWide <= width * LEAST_GROWTH ? this.#tooWide : Math.min(width * this.growth, Math.sqrt(width) * Math.sqrt(this.#tooWide));
    this.next = next > width ? next : Math.max(2 * width, Number.MIN_VALUE);
  }
}

/** Where scores are multiples of a grain, a floor is of most use just below one that is not ruled out yet. */
function snap(floor: number, { grain, ceiling }: Run): number {
  if (grain === 0) return floor;
  return Math.min(floor + grain, (Math.min(Math.ceil(floor / grain), Math.round(ceiling / grain)) - 0.01) * grain);
}

/** Goes on until the run is halted or another scan has to come first. Resolves with whether that should keep more. */
export async function widen(searcher: Searcher, { effort, gain = Infinity, rescanCost = 0, onSettled, sample = false }: Patience): Promise<boolean> {
  const { run, pass, catalog } = searcher;
  const { ceiling, unlistedCeiling } = pass;
  // A list cannot look anything up.
  const lowest = catalog.values ? -Infinity : unlistedCeiling;
  const enumerate = sample ? 0 : Math.min(pass.agents, Math.max(1, Math.floor(Math.log2(rescanCost / ENUMERATION_COST))));
  const widths = new Widths(searcher.candidates.firstWidth || Math.min(ceiling - run.cutoff, Math.abs(ceiling) || 1) / 1024);
  let polished = 0;
  let settled = false;
  while (ceiling > run.cutoff && !searcher.halted()) {
    const { next, last, growth } = widths;
    if (!settled && last.width >= SETTLED_RATIO * gain) {
      settled = true;
      effort += rescanCost;
      onSettled?.();
    }
    // A last round that is only a little wider is cheaper than two.
    const isLast = ceiling - next * Math.sqrt(Math.min(growth, 2)) <= run.cutoff;
    const floor = Math.max(lowest, isLast ? run.cutoff : snap(ceiling - next, run));
    const free = settled && floor >= unlistedCeiling;
    if (effort <= 0 && !free) break;
    const atCliff = widths.atCliff(ceiling - floor);
    const wanted = Math.min(free ? Infinity : effort, atCliff ? Infinity : OVERRUN * Math.max(last.work, 2 * SMALL_WORK));
    const allowed = polished > 0 ? wanted : Math.min(wanted, LONG_WORK);
    const expected = (atCliff ? OVERRUN : WORK_RATIO) * last.work;
    const { done, short, work } = await searcher.round({ floor, effort: allowed, expected: polished > 0 && atCliff ? Infinity : expected, enumerate });
    if (!free) effort -= Math.max(work, SMALL_WORK);
    if (done && !sample) run.tighten(floor);
    if (done && floor <= Math.max(lowest, run.cutoff)) return settled || ceiling - floor >= gain;
    if (short && (atCliff || ceiling - floor <= SHORT_GROWTH * last.width)) return settled || ceiling - floor >= SETTLED_RATIO * gain;
    if (done) widths.finished(Math.max(next, ceiling - floor), work);
    else if (short || allowed === wanted) widths.gaveUp(Math.min(next, ceiling - floor));
    if (work > Math.max(LONG_WORK / 2, 2 * polished) || (!done && !short && allowed < wanted) || run.tuning.alwaysPolish) {
      polished = work;
      await polish(searcher, work / 4);
    }
  }
  return settled;
}
