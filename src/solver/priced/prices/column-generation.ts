// Column generation: solve the LP over a pool, scan for the coalitions that its prices undervalue, and repeat.
import type { Rules } from "../../../game/rules.js";
import { breathe } from "../../../wasm/platform.js";
import { limitsBySize } from "../../bounds/filter.js";
import { magnitudeOf } from "../../bounds/prices.js";
import { type Cut, mostCharged } from "../../bounds/rounding-cuts.js";
import type { Run } from "../../run/run.js";
import { type Catalog, lookupCost } from "../forms/catalog.js";
import type { Query } from "../scans/query.js";
import { chooseColumns, tallyBySize } from "../scans/record-kernels.js";
import { RECORD } from "../scans/records.js";
import { denoise, typicalScore } from "./columns.js";
import { LocalPricing } from "./local-pricing.js";
import { Master, type SizeRow } from "./master.js";
import { Pass } from "./pass.js";
import { estimateLimits } from "./reprice.js";
import { ScoreSurvey } from "./survey.js";

const MAX_ROUNDS = 8;
const COLUMNS_PER_ROUND = 256;
const SAMPLE_KEEP = 32;
/** As powers of two: the part of the game in the last sample, the step between samples, and their least and most size. */
const SAMPLE_PART_BITS = 6;
const SAMPLE_STEP_BITS = 3;
const MIN_SAMPLE_BITS = 13;
const MAX_SAMPLE_BITS = 28;
/** A slack counts as negative only below this part of the summed prices. It is above what the simplex can resolve. */
const VIOLATION = 5e-14;
const LEAST_VIOLATION = 1024 * Number.MIN_VALUE;
/** Prices that differ by less than this part of their sum count as the same. */
const SAME_PRICE = 1e-9;
const MAX_PENALTY = 1e290;
/** The part of a scan's time that look-ups may take. */
const LOOKUP_SHARE = 0.03;

/** What the LP is told beside the game. */
export interface Relaxation {
  rules: Rules;
  sizeCut?: SizeRow;
  cuts?: readonly Cut[];
}

/** At least k coalitions have at most n - k members beside their first. */
function countRows({ minCoalitions, maxCoalitions }: Rules, agents: number): SizeRow[] {
  const sizes = Array.from({ length: agents + 1 }, (_, size) => size);
  return [
    ...(maxCoalitions < agents ? [{ weights: sizes.map(() => 1), most: maxCoalitions }] : []),
    ...(minCoalitions > 1 ? [{ weights: sizes.map((size) => Math.max(0, size - 1)), most: Math.max(0, agents - minCoalitions) }] : []),
  ];
}

export class ColumnGeneration {
  readonly master: Master;
  readonly local: LocalPricing | undefined;
  readonly survey: ScoreSurvey;
  /** The cost of leaving an agent uncovered in the LP. It bounds how low a price can go. */
  #penalty: number | undefined;
  #escalation = 2 ** 5;
  #leastEscalated = 0;
  #learned = false;

  /** With a `parent`, it starts from that one's columns. */
  constructor(
    readonly catalog: Catalog,
    readonly relaxation: Relaxation,
    readonly run: Run,
    parent?: ColumnGeneration,
  ) {
    const { rules, sizeCut, cuts = [] } = relaxation;
    const rows = { sizes: [...countRows(rules, catalog.agents), ...(sizeCut ? [sizeCut] : [])], cuts };
    this.master = parent?.master.withRows(rows) ?? new Master(catalog.agents, rows, run);
    this.local = catalog.value && new LocalPricing(catalog.agents, catalog.value, run);
    this.survey = parent?.survey ?? new ScoreSurvey(run);
    this.#penalty = parent ? parent.#penalty : catalog.unassigned ? 0 : undefined;
  }

  /** The same game under more rows, solved over these columns and the records of a pass. */
  async tightened(change: Partial<Relaxation>, { records }: Pass): Promise<ColumnGeneration> {
    const child = new ColumnGeneration(this.catalog, { ...this.relaxation, ...change }, this.run, this);
    await child.master.solve(this.#penalty!);
    await child.#learn(records, false);
    return child;
  }

  /** Holds all prices at `floor` or above for as long as that costs nothing, and then lets them fall by about `step`. Call it first. */
  holdAbove(floor: number, step: number): void {
    this.#penalty ??= -floor;
    this.#leastEscalated = step;
  }

  /**
   * Finds first prices without a whole pass, from ever larger samples: each is only as good as the prices it is taken
   * under. Resolves with the last sample, which proves nothing.
   */
  async start(): Promise<Pass | undefined> {
    const { catalog, run, master } = this;
    if (this.local) await this.#learn(this.local.seeds());
    const sizes: number[] = run.tuning.alwaysSample ? [2 ** (catalog.agents - 1)] : [];
    for (let bits = Math.min(catalog.agents - SAMPLE_PART_BITS, MAX_SAMPLE_BITS); bits >= MIN_SAMPLE_BITS; bits -= SAMPLE_STEP_BITS) sizes.unshift(2 ** bits);
    let sample: Pass | undefined;
    let earlier: readonly number[] | undefined;
    for (const size of sizes) {
      const query = { ...estimateLimits(this.query(SAMPLE_KEEP, -Infinity), sample), grain: undefined };
      const result = await catalog.sample?.(query, size);
      if (!result) break;
      earlier = sample && query.prices;
      await this.#learn(result.records);
      sample = new Pass(query, result, false);
    }
    if (sample) await this.#priceLocally(sample);
    if (earlier) master.prices = denoise(master.prices, earlier);
    return sample;
  }

  /** Asks, under the latest prices, for the coalitions that may be in a structure that scores more than `floor`. */
  query(keep: number, floor: number): Query {
    const { prices, cuts, charges, objective } = this.master;
    const { rules } = this.relaxation;
    // Twice the gap leaves room for slacks that turn out negative. A limit that is too low costs time, never a proof.
    const limit = 2 * Math.max(0, objective - floor) + VIOLATION * magnitudeOf(prices);
    const limits = limitsBySize(prices.length, rules, (size) => limit - charges[size]);
    return { sign: this.run.sign, rules, prices, cuts, limits, keep, grain: this.survey.grain };
  }

  /** Scans the whole game. Resolves with null if the run stopped. */
  async scan(query: Query): Promise<Pass | null> {
    const { run, catalog } = this;
    run.enter("scanning");
    const result = await catalog.scan(query);
    if (!result) return null;
    run.count("passes");
    const pass = new Pass(query, result, catalog.unassigned);
    this.survey.take(query, pass, result.survey);
    return pass;
  }

  /** The bound that a pass proves. One that is below every structure shows that there is none. */
  boundOf({ ceiling }: Pass): number {
    return ceiling < this.survey.lowest ? -Infinity : ceiling;
  }

  /**
   * Takes in the latest pass. Resolves with how far new prices may yet lower its bound: 0 if they are as good as the LP
   * can make them, and Infinity if there is no telling.
   */
  async improve(pass: Pass): Promise<number> {
    const first = !this.#learned && !this.catalog.unassigned;
    const shortfall = -Math.min(...this.#violations.map((limit, size) => (pass.least[size] - limit) / size));
    const violated = shortfall > 0;
    if ((violated || first) && ((await this.#learn(pass.records)) > 0 || !this.#hasPricesOf(pass))) {
      await this.#priceLocally(pass);
      return violated ? pass.agents * shortfall : Infinity;
    }
    if (this.catalog.unassigned || !this.master.uncovered || this.#penalty! >= MAX_PENALTY) return first ? Infinity : 0;
    // Either the penalty is too mild, or no structure exists. A survey tells how low a bound has to go to show that.
    this.survey.askForLowest();
    this.#penalty = Math.min(MAX_PENALTY, Math.max(this.#leastEscalated, this.#penalty! * this.#escalation));
    this.#escalation **= 1.5;
    await this.master.solve(this.#penalty);
    return Infinity;
  }

  /** A pass under denoised prices has not tried those of the LP, even if it brings no pivot. */
  #hasPricesOf({ filter }: Pass): boolean {
    const { prices } = this.master;
    const rounding = SAME_PRICE * magnitudeOf(prices);
    return prices.every((price, agent) => Math.abs(price - filter.prices[agent]) <= rounding);
  }

  /** By size, the slack below which a coalition would improve the LP. */
  get #violations(): number[] {
    const { prices, cuts, charges } = this.master;
    const rounding = VIOLATION * (magnitudeOf(prices) + mostCharged(cuts) + Math.max(...charges)) + LEAST_VIOLATION;
    return charges.map((charge) => -charge - rounding);
  }

  /** Adds the most promising records to the pool and solves the LP again. Resolves with the number of pivots. */
  async #learn(records: Float64Array, fresh = true): Promise<number> {
    const { master } = this;
    this.#learned = true;
    if (fresh) this.survey.suggest(records);
    const penalty = (this.#penalty ??= Math.min(MAX_PENALTY, 2 * this.catalog.agents * typicalScore(tallyBySize(records, this.catalog.agents))));
    // The pool cannot hold all records, so those that the new prices undervalue follow in later rounds.
    let pivots = 0;
    for (let round = fresh ? 0 : 1; round < MAX_ROUNDS; round++) {
      const chosen = chooseColumns(records, master, { bases: this.#violations, bar: round === 0 ? Infinity : 0, most: COLUMNS_PER_ROUND });
      if (round > 0 && chosen.length === 0) break;
      master.addColumns(chosen);
      const more = await master.solve(penalty);
      pivots += more;
      if (more === 0) break;
    }
    return pivots;
  }

  /** Looks for columns near those of the basis, for as long as that finds any and costs far less than a scan. */
  async #priceLocally(last: Pass): Promise<void> {
    const { local, master } = this;
    if (!local) return;
    const end = local.count + (LOOKUP_SHARE * this.catalog.cost(estimateLimits(this.query(1, -Infinity), last))) / lookupCost(this.catalog.values);
    for (let found = Infinity; found > 0 && local.count < end && !this.run.stopped(); ) {
      found = 0;
      for (const { low, high } of master.solution) {
        if (local.count >= end) break;
        const records = new Float64Array(local.descend(low + 2 ** 32 * high, master, this.#violations));
        for (let at = 0; at < records.length; at += RECORD, found++) master.add(records, at);
        await breathe();
      }
      if (found > 0 && (await master.solve(this.#penalty!)) === 0) return;
    }
  }
}
