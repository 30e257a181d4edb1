// Solves the LP of the open columns by sifting, and proves its bound from the prices alone.
import { CUT_OFF, INFEASIBLE, MAX_INTAKE, OPTIMAL, UNFINISHED } from "../../../../assembly/list/codes.js";
import { breathe } from "../../../wasm/platform.js";
import type { Effort } from "../effort.js";
import { columnsByAgent, type Goal, indicesWhere, isCounted, membersOf, type Problem, shareRanges, UNASSIGNED } from "../problem.js";
import { Master } from "./master.js";

/** The LP has room for so many cuts, and one more for every second agent. */
const CUT_ROOM = 300;
/** Perturbations, as parts of a typical price: the first, the least that lasts from one solve to the next, and the least of all. */
const PERTURBATION = { first: 2 ** -20, lasting: 2 ** -40, least: 2 ** -60, step: 2 ** 10 };
/** For each agent: the columns that need no sifting, and those that one round of it brings in. */
const FEW_COLUMNS = 16;
const INTAKE = 4;
/** For each row: the working columns from which they are thinned out, and to how many. */
const WORKING_SET = { most: 16, kept: 6 };
/** The estimate of the prices is worth its sweeps where the rows are many for the size of the matrix. */
const SWEEPS = { fewest: 20, most: 150, forEachRowSquared: 300 };
const STIFFNESS = { first: 3, fall: 0.1 };
/** Work is in rough nanoseconds: that of one kernel call, and that after which a long solve first reports. */
const SLICE_WORK = 4e6;
const REPORT_WORK = 5e7;
/** A solve that takes more pivots than this for each row is cycling, and ends with the bound that it has. */
const MAX_PIVOTS_PER_ROW = 500;

/** The median size of the numbers that are not 0, or 0. */
function typicalSize(numbers: Float64Array): number {
  const sizes = numbers.filter(Boolean).map(Math.abs).sort();
  return sizes[sizes.length >> 1] ?? 0;
}

export class Relaxation {
  readonly master: Master;
  readonly columnsOf: (agent: number) => Int32Array;
  /** What the latest prices prove for the open columns. */
  bound = Infinity;
  /** Whether the simplex reached its optimum. */
  isSolved = false;
  /** Every solution scores more than this. */
  readonly #lowest: number;
  readonly #unit: number;
  #perturbation = 0;
  #kernelWork: number;
  #kernelPivots: number;

  constructor(
    readonly problem: Problem,
    readonly goal: Goal,
    readonly effort: Effort,
  ) {
    const { agents, scores } = problem;
    const { highest, lowest } = shareRanges(problem);
    this.#unit = typicalSize(highest) || typicalSize(scores) || 1;
    this.#lowest = lowest.reduce((sum, share) => sum + 2 * Math.min(0, share), -this.#unit);
    this.columnsOf = columnsByAgent(problem);
    this.master = new Master(problem, Math.min(2 * agents + 8, CUT_ROOM + (agents >> 1)), effort.maxMemory);
    this.#kernelWork = this.master.kernels.listWork();
    this.#kernelPivots = this.master.kernels.listPivots();
  }

  /** Finds first prices, a first bound, and the columns to start from. */
  async prepare(): Promise<void> {
    const { master, problem, effort } = this;
    const { agents, members, scores, entries, minCoalitions, maxCoalitions } = problem;
    const sweeps = Math.min(SWEEPS.most, (SWEEPS.forEachRowSquared * agents ** 2) / members.length);
    for (let sweep = 0; sweep < sweeps && sweeps >= SWEEPS.fewest && !this.stopped(); sweep++) {
      master.kernels.listEstimatePrices(this.#unit * STIFFNESS.first * STIFFNESS.fall ** (sweep / sweeps));
      await breathe();
    }
    if (!master.firstPrices.every(Number.isFinite)) master.firstPrices.set(problem.prices);
    if (isCounted(problem)) master.addRows([{ columns: indicesWhere(scores.length, (column) => entries[column] !== UNASSIGNED), least: minCoalitions, most: maxCoalitions }]);
    this.#perturb(PERTURBATION.first);
    if (scores.length <= FEW_COLUMNS * agents && !effort.tuning.keep) master.working.fill(1);
    master.gather();
    this.#price(0, Infinity);
    master.gather();
  }

  /** A bound that is not above this leaves nothing to find. */
  get floor(): number {
    return Math.max(this.goal.cutoff, this.#lowest);
  }

  get closed(): boolean {
    return this.bound <= this.floor;
  }

  release(): void {
    this.#countWork();
    this.effort.count("pivots", this.master.kernels.listPivots() - this.#kernelPivots);
    this.master.release();
  }

  stopped(): boolean {
    this.#countWork();
    return this.goal.stopped();
  }

  #countWork(): void {
    const work = this.master.kernels.listWork();
    this.effort.work += work - this.#kernelWork;
    this.#kernelWork = work;
  }

  /** Closes the open ones of these columns, and returns them. */
  close(columns: Iterable<number>): number[] {
    const { open } = this.master;
    const closed: number[] = [];
    for (const column of columns) {
      if (open[column]) closed.push(column);
      open[column] = 0;
    }
    this.effort.work += 20 * closed.length;
    return closed;
  }

  reopen(columns: Iterable<number>): void {
    for (const column of columns) this.master.open[column] = 1;
  }

  /** The open columns that share an agent with this one, some of them more than once. */
  conflicts(column: number): number[] {
    const { open } = this.master;
    const found: number[] = [];
    for (const agent of membersOf(this.problem, column)) {
      const others = this.columnsOf(agent);
      for (let i = 0; i < others.length; i++) if (open[others[i]] && others[i] !== column) found.push(others[i]);
      this.effort.work += 2 * others.length;
    }
    return found;
  }

  /** Closes and returns the columns whose slack rules them out. */
  closeBySlack(): Int32Array {
    return this.master.closeBySlack(this.bound - this.floor);
  }

  /** Solves until the bound is `closed` or the best there is. Resolves with false if it was stopped. `onBound` hears of each on the way. */
  async solve(onBound?: (long: boolean) => unknown, precise = false): Promise<boolean> {
    const { master, effort } = this;
    const { kernels } = master;
    const lastPivot = kernels.listPivots() + MAX_PIVOTS_PER_ROW * master.rows;
    let reportWork = REPORT_WORK;
    let trustsObjective = true;
    let isFresh = false;
    if (this.#perturbation < PERTURBATION.lasting) this.#perturb(PERTURBATION.lasting);
    master.thinOut(WORKING_SET.most * master.rows, WORKING_SET.kept * master.rows);
    for (;;) {
      master.gather();
      let status: number;
      const started = effort.work;
      do {
        await breathe();
        if (this.stopped()) return false;
        status = kernels.listPivot(trustsObjective ? this.floor : -Infinity, master.rows, SLICE_WORK, false);
      } while (status === UNFINISHED && effort.work - started < reportWork && kernels.listPivots() < lastPivot);
      if (status === UNFINISHED) reportWork *= 2;
      const sifted = status === INFEASIBLE ? this.#followRay() : this.#price(0, status === UNFINISHED ? -Infinity : -this.#perturbation * this.#unit);
      this.isSolved = status === OPTIMAL && sifted === 0;
      await onBound?.(status === UNFINISHED);
      if (this.closed || kernels.listPivots() >= lastPivot) return true;
      if (sifted > 0 || status === UNFINISHED) continue;
      if (status === CUT_OFF && trustsObjective) trustsObjective = false;
      else if (status === OPTIMAL && this.#mayBeTooCoarse(precise)) this.#perturb(this.#perturbation / PERTURBATION.step);
      else if (isFresh || !this.#isInaccurate(status)) return true;
      else {
        isFresh = true;
        master.resetBasis();
      }
    }
  }

  #perturb(part: number): void {
    this.#perturbation = part;
    this.master.kernels.listPerturb(part * this.#unit);
  }

  /** Whether the perturbation could be all that keeps the bound above the floor. */
  #mayBeTooCoarse(precise: boolean): boolean {
    const reach = 2 * this.#perturbation * this.#unit * this.problem.agents;
    return this.#perturbation > (this.bound - this.floor < reach ? PERTURBATION.least : precise ? PERTURBATION.lasting : Infinity);
  }

  /** Whether the prices prove far less than the simplex claims, as when a huge penalty has stayed in the basis. */
  #isInaccurate(status: number): boolean {
    return status !== OPTIMAL || !(this.bound - this.master.kernels.listObjective() < 2 ** -12 * (Math.abs(this.bound) + this.#unit));
  }

  /** Returns how many columns were sifted in. */
  #price(fall: number, below: number): number {
    this.master.kernels.listPrices(fall);
    const { bound, sifted } = this.master.bound(this.effort.tuning.keep ? 1 : below > 0 ? MAX_INTAKE : INTAKE, below);
    this.bound = bound;
    return sifted;
  }

  /** The working columns have no solution. A short way along the ray finds others that are also good, and the whole way finds any. */
  #followRay(): number {
    const whole = 2 * Math.abs(this.master.kernels.listObjective() - this.floor) + this.#unit;
    return (whole > 16 * this.#unit && this.#price(4 * this.#unit, 0)) || this.#price(whole, 0);
  }
}
