// The integer-partition bound: from the least slack of each size, the least total slack that covers r agents.
import { countsCoalitions, type Rules } from "../../game/rules.js";

/** More than the relative rounding of a sum of up to 64 slacks, each rounded once. */
export const SLACK_ROUNDING = 2 ** -45;

/**
 * Row k + 1 is for the rest of a structure that may take k more coalitions, and must take as many as `minCoalitions` still
 * lacks. Row 0 is infinite. Where their number is free, there is one row.
 */
export class SizeKnapsack {
  readonly width: number;
  readonly rows: number;
  /** From a row to the row with one coalition fewer. */
  readonly step: number;
  readonly entries: Float64Array;

  /** `least` is by size. `unassigned` is the least slack of leaving one agent out, which counts as no coalition. */
  constructor(least: ArrayLike<number>, counts: Pick<Rules, "minCoalitions" | "maxCoalitions">, unassigned = Infinity) {
    const { minCoalitions, maxCoalitions } = counts;
    const width = (this.width = least.length);
    const counted = countsCoalitions(counts, width - 1);
    const step = (this.step = counted ? width : 0);
    this.rows = counted ? maxCoalitions + 2 : 1;
    const entries = (this.entries = new Float64Array(this.rows * width).fill(Infinity));
    for (let row = step; row < entries.length; row += width) {
      if (!counted || maxCoalitions + 1 - row / width >= minCoalitions) entries[row] = 0;
      for (let agents = 1; agents < width; agents++) {
        let need = entries[row + agents - 1] + unassigned;
        for (let size = 1; size <= agents; size++) {
          const sum = least[size] + entries[row - step + agents - size];
          if (sum < need) need = sum;
        }
        entries[row + agents] = need;
      }
    }
  }

  /** The least slack of a whole structure. */
  get whole(): number {
    return this.entries[this.entries.length - 1];
  }

  /** The least slack of the rest of a structure that has a coalition of this size. */
  beside(size: number): number {
    return this.entries[this.entries.length - 1 - this.step - size];
  }

  /** The same table for two or more parts, one of which has at least the slack that `reach` gives for its size. */
  split(reach: ArrayLike<number>): Float64Array {
    const { entries, width, step } = this;
    const split = new Float64Array(entries.length).fill(Infinity);
    for (let row = step; row < entries.length; row += width) {
      for (let agents = 2; agents < width; agents++) {
        for (let size = 1; size < agents; size++) {
          const sum = reach[size] + entries[row - step + agents - size];
          if (sum < split[row + agents]) split[row + agents] = sum;
        }
      }
    }
    return split;
  }
}
