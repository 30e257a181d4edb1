// Where a graph's weights of both signs could cancel, they are cut into limbs: matrices whose sums are exact in any order.
// The limbs' sums, added from the largest down, give a value that is right to its last digits.
import { MAX_GRAPH_LIMBS } from "../../assembly/layout.js";

type Matrix = number[][];

/** Undefined if the weights span more digits than the kernels have room for. */
export function limbsOf(weights: Matrix): Matrix[] | undefined {
  const all = weights.flat();
  if (all.every((weight) => weight >= 0) || all.every((weight) => weight <= 0)) return [weights];
  const limbs: Matrix[] = [];
  for (let rest = weights; ; ) {
    const magnitude = rest.flat().reduce((sum, weight) => sum + Math.abs(weight), 0);
    if (magnitude === 0) return limbs;
    if (limbs.length === MAX_GRAPH_LIMBS) return undefined;
    const step = 2 ** Math.max(Math.ceil(Math.log2(magnitude)) - 52, -1074);
    limbs.push(rest.map((row) => row.map((weight) => weight - (weight % step))));
    rest = rest.map((row) => row.map((weight) => weight % step));
  }
}
