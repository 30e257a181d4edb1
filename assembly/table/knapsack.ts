// The size knapsack, as src/solver/bounds/size-knapsack.ts describes it. Its rows have an f64 for each number of agents.
import { doubleAt } from "./filter";

/** The bytes of a row, from a row to the one with a coalition fewer (0 where their number is free), and of all rows. */
let rowBytes: usize = 0;
export let rowStep: usize = 0;
export let tableBytes: usize = 0;
/** A structure may end in the rows before this offset. The later ones have too few coalitions. */
let endingBytes: usize = 0;

export function describeKnapsack(width: i32, counted: bool, minCoalitions: i32, maxCoalitions: i32): void {
  rowBytes = <usize>width << 3;
  rowStep = counted ? rowBytes : 0;
  tableBytes = counted ? <usize>(maxCoalitions + 2) * rowBytes : rowBytes;
  endingBytes = counted ? <usize>max(0, maxCoalitions + 2 - minCoalitions) * rowBytes : rowBytes;
}

function fillInfinite(ptr: usize): void {
  for (const end = ptr + tableBytes; ptr != end; ptr += 8) store<f64>(ptr, Infinity);
}

/** The least of `start`, and of the slack of each size up to `most` with what the row needs for the other agents. */
function leastSum(slacksPtr: usize, rowPtr: usize, agents: i32, most: i32, start: f64): f64 {
  for (let size = 1; size <= most; size++) {
    const sum = doubleAt(slacksPtr, size) + doubleAt(rowPtr, agents - size);
    if (sum < start) start = sum;
  }
  return start;
}

export function solveKnapsack(ptr: usize, leastPtr: usize, unassigned: f64): void {
  fillInfinite(ptr);
  for (let row = rowStep; row < tableBytes; row += rowBytes) {
    if (row < endingBytes) store<f64>(ptr + row, 0);
    for (let agents = 1; <usize>agents << 3 < rowBytes; agents++) {
      store<f64>(ptr + row + (<usize>agents << 3), leastSum(leastPtr, ptr + row - rowStep, agents, agents, doubleAt(ptr + row, agents - 1) + unassigned));
    }
  }
}

/** The same table for two or more parts, one of which has at least the slack that `reachPtr` gives for its size. */
export function splitKnapsack(splitPtr: usize, ptr: usize, reachPtr: usize): void {
  fillInfinite(splitPtr);
  for (let row = rowStep; row < tableBytes; row += rowBytes) {
    for (let agents = 2; <usize>agents << 3 < rowBytes; agents++) {
      store<f64>(splitPtr + row + (<usize>agents << 3), leastSum(reachPtr, ptr + row - rowStep, agents, agents - 1, Infinity));
    }
  }
}
