// The integer-partition bound: from the least slack of each size, the least total slack that covers r agents.
import { RECORDS_BY_SIZE } from "../../../assembly/layout.js";
import { countsCoalitions, type Rules } from "../../game/rules.js";
import { Arena, DATA_PTR } from "../../wasm/arena.js";
import { tableKernels } from "../../wasm/table-kernels.js";

/** More than the relative rounding of a sum of up to 64 slacks, each rounded once. */
export const SLACK_ROUNDING = 2 ** -45;

type Counts = Pick<Rules, "minCoalitions" | "maxCoalitions">;

/** Tells the kernels of an arena the shape of the tables that they are to solve. */
export function describeKnapsack(arena: Arena, agents: number, counts: Counts): void {
  tableKernels(arena).describeKnapsack(agents + 1, countsCoalitions(counts, agents), counts.minCoalitions, counts.maxCoalitions);
}

/**
 * Row k + 1 is for the rest of a structure that may take k more coalitions, and must take as many as `minCoalitions` still
 * lacks. Row 0 is infinite. Where their number is free, there is one row.
 */
export class SizeKnapsack {
  readonly width: number;
  /** From a row to the row with one coalition fewer. */
  readonly step: number;
  readonly entries: Float64Array;

  /** `least` is by size. `unassigned` is the least slack of leaving one agent out, which counts as no coalition. */
  constructor(least: ArrayLike<number>, counts: Counts, unassigned = Infinity) {
    const width = (this.width = least.length);
    this.step = countsCoalitions(counts, width - 1) ? width : 0;
    const length = width + this.step * (counts.maxCoalitions + 1);
    const arena = Arena.borrow(8 * length);
    arena.f64.set(least, (arena.slotPtr + RECORDS_BY_SIZE) / 8);
    describeKnapsack(arena, width - 1, counts);
    tableKernels(arena).solveKnapsack(DATA_PTR, arena.slotPtr + RECORDS_BY_SIZE, unassigned);
    this.entries = arena.doubles(DATA_PTR, length).slice();
    arena.recycle();
  }

  /** The least slack of a whole structure. */
  get whole(): number {
    return this.entries[this.entries.length - 1];
  }

  /** The least slack of the rest of a structure that has a coalition of this size. */
  beside(size: number): number {
    return this.entries[this.entries.length - 1 - this.step - size];
  }
}
