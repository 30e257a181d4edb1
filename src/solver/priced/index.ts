// AIPA on priced values: price, bound, search. docs/algorithms.md explains why its answer is proven.
import type { Task } from "../../wasm/task.js";
import { offerTrivial } from "../trivial.js";
import type { Run } from "../run.js";
import type { Catalog } from "./forms/catalog.js";
import { type Query, RECORD } from "./scans/findings.js";
import { narrow, reprice } from "./scans/forecast.js";
import { complete, dive } from "./heuristics/improve.js";
import { listScanTask } from "./forms/list.js";
import { Pass } from "./prices/pass.js";
import { Pricer } from "./prices/pricer.js";
import { scanTask } from "./scans/scan.js";
import { searchTask } from "./search/search.js";
import { Searcher } from "./search/searcher.js";
import { type Patience, widen } from "./search/widen.js";

export const pricedTasks: Task<never, unknown, unknown>[] = [scanTask, listScanTask, searchTask];

/** How many coalitions of each size a scan keeps: at first, and at most where the rest can be looked up. */
const FIRST_KEEP = 256;
const FIRST_LIST_KEEP = 64;
const MAX_KEEP = 2 ** 16;
const KEEP_GROWTH = 8;
/** The first candidates cost about this small a part of a scan. */
const KEEP_PART = 16;
/** Work is in rough nanoseconds. A scan that costs less than this is cheaper than a try at the search. */
const CHEAP_SCAN = 1e6;
/** What one candidate costs to collect and lay out. */
const CANDIDATE_COST = 300;
/** The search of a sample, which is only for a good first structure, gets this small a part of the cost of a pass. */
const SAMPLE_SEARCH_PART = 32;
/** Prices that still move after this many passes are searched as they are. */
const MAX_PASSES = 200;
/** Patience starts to run after this many passes at the latest. */
const SETTLING_PASSES = 8;

class PricedSearch {
  readonly #pricer: Pricer;
  #deadline: number;
  #keep = 0;
  /** Whether the last scan was free to keep the most it can. Only that leaves nothing more to scan for. */
  #widest = false;

  constructor(
    readonly catalog: Catalog,
    readonly run: Run,
    readonly patienceMs: number,
  ) {
    this.#pricer = new Pricer(catalog, run.rules, run);
    this.#deadline = patienceMs < 0 ? -Infinity : Infinity;
  }

  async work(): Promise<Pass | null> {
    let pass = await this.#pricer.scan(await this.#firstQuery());
    for (let passes = 1; pass && !this.#halted(); passes++) {
      const query = await this.#follow(pass, passes);
      if (!query) break;
      pass = (await this.#pricer.scan(query)) ?? pass;
    }
    return pass;
  }

  /** Finds a first structure and first prices from samples, or takes up the passes of an interrupted solve. */
  async #firstQuery(): Promise<Query> {
    const { catalog, run } = this;
    const pricer = this.#pricer;
    const { lookup } = pricer;
    if (lookup) offerTrivial(run, (mask, size) => lookup.score(mask, size));
    if (catalog.unassigned && run.rules.minCoalitions === 0) run.offer([]);
    const sample = await pricer.start();
    const cost = catalog.cost(pricer.query(1, -Infinity));
    if (sample) await this.#search(sample, { effort: cost / SAMPLE_SEARCH_PART, sample: true });
    this.#keep = run.tuning.keep ?? firstKeep(catalog, cost);

    const { resumed = [] } = catalog;
    for (const query of resumed.slice(0, -1)) {
      const earlier = await pricer.scan(query);
      if (earlier) await pricer.improve(earlier);
    }
    return resumed.at(-1) ?? narrow(this.#latestQuery(), sample);
  }

  /** Learns from a pass and searches it. Resolves with what to scan for next, unless the work has ended. */
  async #follow(pass: Pass, passes: number): Promise<Query | undefined> {
    const { catalog, run } = this;
    const pricer = this.#pricer;
    const gain = passes >= MAX_PASSES ? 0 : (await pricer.improve(pass)) || (pricer.surveying ? Infinity : 0);
    if (gain === 0 || passes >= SETTLING_PASSES) this.#startClock();
    const cost = catalog.cost(narrow(this.#latestQuery(), pass));
    if (gain === 0 && pricer.wantsCut(pass)) return this.#cut(pass, cost);

    const worthATry = gain === 0 || cost > CHEAP_SCAN || (!run.best && Number.isInteger(Math.log2(passes))) || run.tuning.alwaysSample;
    const wantsMore = worthATry ? await this.#tryToProve(pass, gain, cost) : false;
    if (this.#halted()) return undefined;
    this.#widest = wantsMore && catalog.values !== undefined && this.#keep >= MAX_KEEP;
    if (wantsMore) this.#keep = Math.min(catalog.values ? MAX_KEEP : Infinity, this.#keep * KEEP_GROWTH);
    const query = gain === 0 ? { ...pass.termsFor(run.cutoff), keep: this.#keep } : this.#latestQuery();
    return this.#widest || !catalog.sample ? query : narrow(query, pass, wantsMore);
  }

  /** Gives the LP the integer-partition bound, unless a short search makes that needless. `cost` is that of a scan. */
  async #cut(pass: Pass, cost: number): Promise<Query | undefined> {
    await this.#search(pass, { effort: this.run.tuning.alwaysCut ? 0 : Math.max(CHEAP_SCAN, 2 * cost) });
    if (this.#halted()) return undefined;
    await this.#pricer.cut(pass);
    return this.#latestQuery();
  }

  /**
   * Prices need not be the best to give a proof, so the search gets a try for part of the `cost` of another scan.
   * Resolves with whether that scan should keep more.
   */
  async #tryToProve(pass: Pass, gain: number, cost: number): Promise<boolean> {
    const { catalog, run } = this;
    const moved = 4 * gain >= pass.ceiling - run.cutoff;
    if (moved) {
      // Under the new prices the records lead straight to a good structure, though to no proof.
      const query = this.#latestQuery();
      await this.#search(new Pass(query, reprice(pass, query.prices), catalog.unassigned), { effort: cost / 8, sample: true }, pass);
    }
    const rescanCost = this.#widest || run.tuning.neverRescan ? Infinity : cost + KEEP_GROWTH * CANDIDATE_COST * (pass.records.length / RECORD);
    return this.#search(pass, { effort: cost / (moved ? 16 : 2), gain, rescanCost, onSettled: () => this.#startClock() });
  }

  /** With `leads`, the large coalitions of that pass are completed first. */
  async #search(pass: Pass, patience: Patience, leads?: Pass): Promise<boolean> {
    if (this.#halted()) return false;
    const searcher = new Searcher(pass, this.catalog, this.run, () => this.#halted());
    try {
      await dive(searcher);
      if (leads && this.catalog.values) await complete(searcher, leads, patience.effort);
      return await widen(searcher, patience);
    } finally {
      searcher.release();
    }
  }

  #latestQuery(): Query {
    return this.#pricer.query(this.#keep, this.run.cutoff - this.run.grain);
  }

  #startClock(): void {
    this.#deadline = Math.min(this.#deadline, performance.now() + this.patienceMs);
  }

  #halted(): boolean {
    return this.run.stopped() || performance.now() > this.#deadline;
  }
}

/**
 * Candidates are needed by about the square root of the number of coalitions. And the dearer a scan is, the more it pays
 * to keep enough the first time.
 */
function firstKeep(catalog: Catalog, scanCost: number): number {
  const modest = catalog.sample ? Math.min(FIRST_KEEP, 2 ** (catalog.agents / 2 - 4)) : FIRST_LIST_KEEP;
  const affordable = scanCost / (KEEP_PART * CANDIDATE_COST * catalog.agents);
  return Math.ceil(Math.min(MAX_KEEP / KEEP_GROWTH, Math.max(modest, affordable)));
}

/**
 * Works until the run stops, or for `patienceMs` after the prices have settled (below 0, for just one pass). Resolves with
 * the last pass, which tells a DP what it can leave out.
 */
export function pricedSearch(catalog: Catalog, run: Run, patienceMs = Infinity): Promise<Pass | null> {
  return new PricedSearch(catalog, run, patienceMs).work();
}
