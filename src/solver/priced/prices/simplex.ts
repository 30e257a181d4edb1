// The host's side of the simplex kernel: a pool of columns, and the prices that the LP over them gives.
import * as layout from "../../../../assembly/layout.js";
import { Arena, DATA_PTR } from "../../../wasm/arena.js";
import { breathe } from "../../../wasm/platform.js";
import type { Run } from "../../run.js";
import { snapPrices } from "../../terms.js";
import { fixedRandom } from "../scans/blocks.js";
import { HIGH, LOW, SCORE } from "../scans/findings.js";

/** When the pool is full, the oldest column makes way. Those in the basis are held apart. */
const POOL_COLUMNS = 6144;
/** The LP is very degenerate. Moving each right-hand side by up to this keeps the simplex from cycling. */
const PERTURBATION = 1e-8;
/** Rounding can keep the simplex going for ever. The prices it has by then still give a valid bound. */
const MAX_CALLS = 100;

export class Simplex {
  /** One for each agent. */
  prices: number[];
  /** By size, what the size row charges a coalition beside the prices of its members. It is 0 where the row is idle. */
  charges: number[];
  /** The LP's value over the pool. */
  objective = 0;
  #weights!: number[];
  #most!: number;
  readonly #arena = Arena.borrow(POOL_COLUMNS * layout.COLUMN_BYTES);
  #added = 0;

  constructor(
    readonly agents: number,
    maxCoalitions: number,
    readonly run: Run,
  ) {
    const arena = this.#arena;
    run.defer(() => arena.recycle());
    this.prices = Array<number>(agents).fill(0);
    const random = fixedRandom();
    const rightSide = this.#row(layout.LP_RIGHT_SIDE, layout.LP_ROW_BYTES / 8).fill(0);
    for (let agent = 0; agent < agents; agent++) rightSide[agent] = 1 + PERTURBATION * random();
    this.charges = Array<number>(agents + 1).fill(0);
    this.limitSizes(this.charges.map(() => 1), maxCoalitions < agents ? maxCoalitions : agents + 1);
  }

  /** Sets the size row: the weights of a structure's sizes sum to at most `most`. A weight is from 0 to n. */
  limitSizes(weights: number[], most: number): void {
    const { agents } = this;
    [this.#weights, this.#most] = [weights, most];
    this.#row(layout.LP_WEIGHTS, agents + 1).set(weights.with(0, 1));
    this.#row(layout.LP_RIGHT_SIDE, agents + 1)[agents] = most + 2 * agents * PERTURBATION;
    this.#arena.kernels.startSimplex(this.#arena.slotPtr, agents);
  }

  add(records: Float64Array, at: number): void {
    const { u32, f64 } = this.#arena;
    const ptr = DATA_PTR + (this.#added++ % POOL_COLUMNS) * layout.COLUMN_BYTES;
    u32[ptr / 4] = records[at + LOW];
    u32[ptr / 4 + 1] = records[at + HIGH];
    f64[(ptr + layout.COLUMN_SCORE) / 8] = records[at + SCORE];
  }

  /** Solves the LP in which leaving an agent uncovered costs `penalty`. Resolves with the number of pivots. */
  async solve(penalty: number): Promise<number> {
    let pivots = 0;
    for (let call = 0, outcome = -1; outcome < 0 && call < MAX_CALLS; call++) {
      await breathe();
      if (call > 0 && this.run.stopped()) break;
      outcome = this.#arena.kernels.simplex(DATA_PTR, Math.min(this.#added, POOL_COLUMNS), -penalty);
      pivots += outcome < 0 ? ~outcome : outcome;
    }
    const duals = Array.from(this.#row(layout.LP_DUALS, this.agents + 1));
    // Prices that overflow are of no use, and any others are valid.
    if (duals.every((dual) => Math.abs(dual) < 1e302)) {
      const charge = Math.max(0, duals.pop()!);
      this.prices = snapPrices(duals);
      this.charges = this.#weights.map((weight) => charge * weight);
      this.objective = this.prices.reduce((sum, price) => sum + price, charge * this.#most);
    }
    this.run.count("pivots", pivots);
    return pivots;
  }

  /** Whether the solution leaves agents uncovered by more than the perturbation explains. */
  get uncovered(): boolean {
    return this.#basis(layout.UNCOVERED_COLUMN).some(({ level }) => level > 1000 * PERTURBATION);
  }

  /** The masks of the coalitions in the basis. They are exact for up to 53 agents. */
  get masks(): number[] {
    return this.#basis(layout.COALITION_COLUMN).map(({ mask }) => mask);
  }

  #basis(kind: number): { mask: number; level: number }[] {
    const { u32, slotPtr } = this.#arena;
    const word = (region: number, row: number, half = 0): number => u32[(slotPtr + region) / 4 + 2 * row + half];
    return Array.from(this.#row(layout.LP_LEVELS, this.agents + 1), (level, row) => ({
      mask: word(layout.LP_MASKS, row) + 2 ** 32 * word(layout.LP_MASKS, row, 1),
      level,
    })).filter((_, row) => word(layout.LP_KINDS, row) === kind);
  }

  #row(region: number, length: number): Float64Array {
    return this.#arena.doubles(this.#arena.slotPtr + region, length);
  }
}
