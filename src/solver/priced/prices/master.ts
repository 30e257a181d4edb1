// The master LP, which is the host's side of the simplex kernel: a pool of columns, and the prices that the LP over them gives.
import * as layout from "../../../../assembly/layout.js";
import { Chance } from "../../../numeric/chance.js";
import { Arena, DATA_PTR } from "../../../wasm/arena.js";
import { breathe } from "../../../wasm/platform.js";
import { tableKernels } from "../../../wasm/table-kernels.js";
import { writeCuts } from "../../bounds/filter.js";
import { gridStep, magnitudeOf, snapPrices } from "../../bounds/prices.js";
import { type Cut, mostCharged, type PricedCut } from "../../bounds/rounding-cuts.js";
import type { Run } from "../../run/run.js";
import { HIGH, LOW, SCORE } from "../scans/records.js";

/** When the pool is full, the oldest column makes way. Those in the basis are held apart. */
const POOL_COLUMNS = 6144;
/** The LP is very degenerate. Moving each right-hand side by up to this keeps the simplex from cycling. */
const PERTURBATION = 1e-8;
/** Rounding can keep the simplex going for ever. The prices it has by then still give a valid bound. */
const MAX_CALLS = 100;
/**
 * Duals that should be 0 are refined to almost nothing, and only exactly 0 proves an optimum of 0. So they are rounded to this,
 * unless the penalty shows that the game's own values are about as small.
 */
const LEAST_STEP = 2 ** -1000;
const TINY_PENALTY = 2 ** -900;

/** The weights of a structure's sizes sum to at most `most`. A weight is from 0 to n. Such a row only steers the prices. */
export interface SizeRow {
  weights: readonly number[];
  most: number;
}

export interface Rows {
  sizes: readonly SizeRow[];
  cuts: readonly Cut[];
}

/** A column of the basis. That of a coalition has its mask in two words; a unit column has its row in `low`. */
export interface Basic {
  low: number;
  high: number;
  score: number;
  level: number;
}

/** In the LP, a cut counts whole divisors, which keeps its row near the scale of the others. */
const scaleOf = ({ divisor, remainder }: Cut): number => 1 / (divisor - remainder);

export class Master {
  /** One for each agent. */
  prices: number[];
  /** The cuts that bind. */
  cuts: PricedCut[] = [];
  /** By size, what the size rows charge a coalition. Slacks leave this out, since the knapsack table sees sizes itself. */
  charges: number[];
  /** The LP's value over the pool. */
  objective = 0;
  readonly #arena = Arena.borrow(POOL_COLUMNS * layout.COLUMN_BYTES);
  readonly #rowCount: number;
  #added = 0;
  #released = false;

  constructor(
    readonly agents: number,
    readonly rows: Rows,
    readonly run: Run,
  ) {
    run.defer(() => this.release());
    this.prices = Array<number>(agents).fill(0);
    this.charges = Array<number>(agents + 1).fill(0);
    const chance = new Chance(0);
    const limits = [...rows.sizes.map(({ most }) => most), ...rows.cuts.map((cut) => cut.most * scaleOf(cut))];
    const rightSide = [...this.prices.map(() => 1 + PERTURBATION * chance.fraction()), ...limits.map((most) => most + 2 * agents * PERTURBATION)];
    this.#rowCount = rightSide.length;
    this.#region(layout.LP_RIGHT_SIDE, layout.LP_ROW_BYTES / 8).fill(0).set(rightSide);
    rows.sizes.forEach(({ weights }, i) => this.#region(layout.LP_WEIGHTS + i * layout.LP_ROW_BYTES, agents + 1).set(weights));
    writeCuts(this.#arena, rows.cuts, scaleOf);
    tableKernels(this.#arena).startSimplex(this.#arena.slotPtr, agents, rows.sizes.length, rows.cuts.length);
  }

  /** An LP with the same columns and other rows, which is still to be solved. */
  withRows(rows: Rows): Master {
    const other = new Master(this.agents, rows, this.run);
    const words = (Math.min(this.#added, POOL_COLUMNS) * layout.COLUMN_BYTES) / 4;
    other.#arena.u32.set(this.#arena.u32.subarray(DATA_PTR / 4, DATA_PTR / 4 + words), DATA_PTR / 4);
    other.#added = this.#added;
    for (const { low, high, score } of this.solution) other.#addColumn(low, high, score);
    return other;
  }

  /** Gives up the memory before the run ends. */
  release(): void {
    if (!this.#released) this.#arena.recycle();
    this.#released = true;
  }

  add(records: Float64Array, at: number): void {
    this.#addColumn(records[at + LOW], records[at + HIGH], records[at + SCORE]);
  }

  /** Takes columns as the pool holds them. */
  addColumns(columns: Uint32Array): void {
    const words = layout.COLUMN_BYTES / 4;
    const place = this.#added % POOL_COLUMNS;
    const fitting = (POOL_COLUMNS - place) * words;
    this.#arena.u32.set(columns.subarray(0, fitting), DATA_PTR / 4 + place * words);
    this.#arena.u32.set(columns.subarray(fitting), DATA_PTR / 4);
    this.#added += columns.length / words;
  }

  /** Solves the LP in which leaving an agent uncovered costs `penalty`. Resolves with the number of pivots. */
  async solve(penalty: number): Promise<number> {
    let pivots = 0;
    for (let call = 0, outcome = -1; outcome < 0 && call < MAX_CALLS; call++) {
      await breathe();
      if (call > 0 && this.run.stopped()) break;
      outcome = tableKernels(this.#arena).simplex(DATA_PTR, Math.min(this.#added, POOL_COLUMNS), -penalty);
      pivots += outcome < 0 ? ~outcome : outcome;
    }
    const duals = Array.from(this.#region(layout.LP_DUALS, this.#rowCount));
    // Prices that overflow are of no use, and any others are valid.
    if (duals.every((dual) => Math.abs(dual) < 1e302)) this.#takeDuals(duals, penalty > 0 && penalty < TINY_PENALTY ? 0 : LEAST_STEP);
    this.run.count("pivots", pivots);
    return pivots;
  }

  /** Whether the solution leaves agents uncovered by more than the perturbation explains. */
  get uncovered(): boolean {
    return this.#basis(layout.UNIT_COLUMN).some(({ low: row, level }) => row < this.agents && level > 1000 * PERTURBATION);
  }

  /** The coalitions in the basis. */
  get solution(): Basic[] {
    return this.#basis(layout.COALITION_COLUMN);
  }

  #takeDuals(duals: number[], leastStep: number): void {
    const { agents, rows } = this;
    const prices = duals.slice(0, agents);
    const extra = duals.slice(agents).map((dual) => Math.max(0, dual));
    const cuts = rows.cuts.map((cut, i) => ({ ...cut, price: extra[rows.sizes.length + i] * scaleOf(cut) }));
    const step = Math.max(leastStep, gridStep(magnitudeOf(prices) + mostCharged(cuts)));
    this.prices = snapPrices(prices, step);
    // Rounded down, the cuts' limits stay within the magnitude that the grid is for.
    this.cuts = cuts.map((cut) => ({ ...cut, price: Math.floor(cut.price / step) * step })).filter(({ price }) => price > 0 && price < Infinity);
    const overRows = (term: (row: SizeRow) => number): number => rows.sizes.reduce((sum, row, i) => sum + extra[i] * term(row), 0);
    this.charges = this.charges.map((_, size) => overRows(({ weights }) => weights[size]));
    this.objective = this.prices.reduce((sum, price) => sum + price, overRows(({ most }) => most) + mostCharged(this.cuts));
  }

  #addColumn(low: number, high: number, score: number): void {
    const { u32, f64 } = this.#arena;
    const ptr = DATA_PTR + (this.#added++ % POOL_COLUMNS) * layout.COLUMN_BYTES;
    u32[ptr / 4] = low;
    u32[ptr / 4 + 1] = high;
    f64[(ptr + layout.COLUMN_SCORE) / 8] = score;
  }

  #basis(kind: number): Basic[] {
    const { u32, slotPtr } = this.#arena;
    const word = (region: number, row: number, half = 0): number => u32[(slotPtr + region) / 4 + 2 * row + half];
    const scores = this.#region(layout.LP_SCORES, this.#rowCount);
    return Array.from(this.#region(layout.LP_LEVELS, this.#rowCount), (level, row) => {
      return { low: word(layout.LP_MASKS, row), high: word(layout.LP_MASKS, row, 1), score: scores[row], level };
    }).filter((_, row) => word(layout.LP_KINDS, row) === kind);
  }

  #region(region: number, length: number): Float64Array {
    return this.#arena.doubles(this.#arena.slotPtr + region, length);
  }
}
