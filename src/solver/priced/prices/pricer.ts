// Column generation: solve the LP over a pool, scan for the coalitions that its prices undervalue, and repeat.
import type { Rules } from "../../../game/rules.js";
import { breathe } from "../../../wasm/platform.js";
import type { Run } from "../../run.js";
import { limitsBySize, magnitudeOf } from "../../terms.js";
import type { Catalog } from "../forms/catalog.js";
import { type Query, RECORD, SCORE } from "../scans/findings.js";
import { narrow } from "../scans/forecast.js";
import { guessGrain } from "./grain.js";
import { denoise, promising, sizeCut, typicalScore } from "./judgement.js";
import { Lookup } from "./lookup.js";
import { Pass } from "./pass.js";
import { Simplex } from "./simplex.js";

const MAX_ROUNDS = 8;
const SAMPLE_KEEP = 32;
/** As powers of two: the part of the game in the last sample, the step between samples, and their least and most size. */
const SAMPLE_PART_BITS = 6;
const SAMPLE_STEP_BITS = 3;
const MIN_SAMPLE_BITS = 13;
const MAX_SAMPLE_BITS = 28;
/** A slack counts as negative only below this part of the summed prices. It is above what the simplex can resolve. */
const VIOLATION = 5e-14;
const MAX_PENALTY = 1e290;
/** Rough nanoseconds for one look-up, with its share of the LP, and the part of a scan's time that they may take. */
const LOOKUP_COST = 100;
const LOOKUP_SHARE = 0.1;

export class Pricer {
  readonly lookup: Lookup | undefined;
  readonly #simplex: Simplex;
  /** The cost of leaving an agent uncovered in the LP. It bounds how low a price can go. */
  #penalty: number | undefined;
  #escalation = 2 ** 5;
  #leastEscalated = 0;
  #learned = false;
  #cut = false;
  /** The grain for the next scan to check, and those that have been checked. */
  #grain: number | undefined;
  readonly #checked = new Set<number>();
  /** No structure scores less than this. */
  #lowest = -Infinity;
  /** The lowest finite score that a scan has met. */
  #worst = 0;

  constructor(
    readonly catalog: Catalog,
    readonly rules: Rules,
    readonly run: Run,
  ) {
    this.#simplex = new Simplex(catalog.agents, rules.maxCoalitions, run);
    this.lookup = catalog.value && new Lookup(catalog.agents, catalog.value, run);
    if (catalog.unassigned) this.#penalty = 0;
    run.worstScore = () => this.#worst;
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
    const { catalog, run } = this;
    if (this.lookup) await this.#learn(this.lookup.seeds());
    const sizes: number[] = run.tuning.alwaysSample ? [2 ** (catalog.agents - 1)] : [];
    for (let bits = Math.min(catalog.agents - SAMPLE_PART_BITS, MAX_SAMPLE_BITS); bits >= MIN_SAMPLE_BITS; bits -= SAMPLE_STEP_BITS) sizes.unshift(2 ** bits);
    let sample: Pass | undefined;
    let earlier: readonly number[] | undefined;
    for (const size of sizes) {
      const query = { ...narrow(this.query(SAMPLE_KEEP, -Infinity), sample), grain: undefined };
      const findings = await catalog.sample?.(query, size);
      if (!findings) break;
      earlier = sample && query.prices;
      await this.#learn(findings.records);
      sample = new Pass(query, findings, false);
      await this.#descend(sample);
    }
    if (earlier) this.#simplex.prices = denoise(this.#simplex.prices, earlier);
    return sample;
  }

  /** Asks, under the latest prices, for the coalitions that may be in a structure that scores more than `floor`. */
  query(keep: number, floor: number): Query {
    const { prices, charges, objective } = this.#simplex;
    // Twice the gap leaves room for slacks that turn out negative. A limit that is too low costs time, never a proof.
    const limit = 2 * Math.max(0, objective - floor) + VIOLATION * magnitudeOf(prices);
    const limits = limitsBySize(prices.length, this.rules, (size) => limit - charges[size]);
    return { sign: this.run.sign, rules: this.rules, prices, limits, keep, grain: this.#grain };
  }

  /** Scans the whole game, and gives the run the bound that follows. Resolves with null if the run stopped. */
  async scan(query: Query): Promise<Pass | null> {
    const { run, catalog } = this;
    run.enter("scanning");
    const findings = await catalog.scan(query);
    if (!findings) return null;
    run.count("passes");
    if (findings.survey) {
      if (findings.survey.grained) run.grain = Math.max(run.grain, query.grain!);
      this.#lowest = (catalog.agents + 1) * findings.survey.worst;
      this.#worst = Math.min(this.#worst, findings.survey.worst);
      this.#checked.add(query.grain!);
      this.#grain = undefined;
    }
    for (let at = 0; at < findings.records.length; at += RECORD) this.#worst = Math.min(this.#worst, findings.records[at + SCORE]);
    const pass = new Pass(query, findings, catalog.unassigned);
    run.tighten(pass.ceiling < this.#lowest ? -Infinity : pass.ceiling);
    return pass;
  }

  /**
   * Takes in the latest pass. Resolves with how far new prices may yet lower its bound: 0 if they are as good as the LP
   * can make them, and Infinity if there is no telling.
   */
  async improve(pass: Pass): Promise<number> {
    const first = !this.#learned && !this.catalog.unassigned;
    const shortfall = -Math.min(...this.#violations.map((limit, size) => (pass.least[size] - limit) / size));
    const violated = shortfall > 0;
    if ((violated || first) && (await this.#learn(pass.records)) > 0) {
      await this.#descend(pass);
      return violated ? pass.agents * shortfall : Infinity;
    }
    if (this.catalog.unassigned || !this.#simplex.uncovered || this.#penalty! >= MAX_PENALTY) return first ? Infinity : 0;
    // Either the penalty is too mild, or no structure exists. A survey tells how low a bound has to go to show that.
    if (this.#lowest === -Infinity) this.#grain ??= 1;
    this.#penalty = Math.min(MAX_PENALTY, Math.max(this.#leastEscalated, this.#penalty! * this.#escalation));
    this.#escalation **= 1.5;
    await this.#simplex.solve(this.#penalty);
    return Infinity;
  }

  /** Whether the LP should be told of the integer-partition bound of this pass, whose prices have settled. */
  wantsCut(pass: Pass): boolean {
    const rowIsFree = !this.#cut && !this.catalog.unassigned && this.rules.maxCoalitions === pass.agents;
    return rowIsFree && sizeCut(pass, this.run.cutoff) !== undefined;
  }

  async cut(pass: Pass): Promise<void> {
    const cut = sizeCut(pass, this.run.cutoff);
    if (!cut) return;
    this.#cut = true;
    this.run.count("cuts");
    this.#simplex.limitSizes(cut.weights, cut.most);
    await this.#learn(pass.records);
  }

  /** Whether a grain is still to be checked. */
  get surveying(): boolean {
    return this.#grain !== undefined;
  }

  /** By size, the slack below which a coalition would improve the LP. */
  get #violations(): number[] {
    const { prices, charges } = this.#simplex;
    const rounding = VIOLATION * (magnitudeOf(prices) + Math.max(...charges)) + 1024 * Number.MIN_VALUE;
    return charges.map((charge) => -charge - rounding);
  }

  /** Adds the most promising records to the pool and solves the LP again. Resolves with the number of pivots. */
  async #learn(records: Float64Array): Promise<number> {
    const simplex = this.#simplex;
    this.#learned = true;
    if (this.run.grain === 0 && this.#checked.size < 3) {
      const grain = guessGrain(records);
      this.#grain = grain === undefined || this.#checked.has(grain) ? undefined : grain;
    }
    const penalty = (this.#penalty ??= Math.min(MAX_PENALTY, 2 * this.catalog.agents * typicalScore(records)));
    // The pool cannot hold all records, so those that the new prices undervalue follow in later rounds.
    let pivots = 0;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const chosen = promising(records, simplex.prices, this.#violations, round === 0);
      if (round > 0 && chosen.length === 0) break;
      for (const at of chosen) simplex.add(records, at);
      const more = await simplex.solve(penalty);
      pivots += more;
      if (more === 0) break;
    }
    return pivots;
  }

  /** Looks for columns near those of the basis, for as long as that finds any and costs far less than a scan. */
  async #descend(last: Pass | undefined): Promise<void> {
    const { lookup } = this;
    const simplex = this.#simplex;
    if (!lookup) return;
    const end = lookup.count + (LOOKUP_SHARE * this.catalog.cost(narrow(this.query(1, -Infinity), last))) / LOOKUP_COST;
    for (let found = Infinity; found > 0 && lookup.count < end && !this.run.stopped(); ) {
      found = 0;
      for (const mask of simplex.masks) {
        const records = new Float64Array(lookup.descend(mask, simplex.prices, this.#violations));
        for (let at = 0; at < records.length; at += RECORD, found++) simplex.add(records, at);
        await breathe();
      }
      if (found > 0 && (await simplex.solve(this.#penalty!)) === 0) return;
    }
  }
}
