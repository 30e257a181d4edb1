// The values of a graph game by mask. Where weights of both signs could cancel, they are cut into limbs: matrices whose
// sums are exact in any order. The limbs' sums, added from the largest down, give a value that is right to its last digits.
import { GRAPH_LIMB_BYTES, GRAPH_ROW_BYTES, GRAPH_WEIGHTS, LEAF_BITS, MAX_GRAPH_LIMBS, SOURCE } from "../../assembly/layout.js";
import type { Arena } from "../wasm/arena.js";
import { membersOf } from "./agents.js";
import { type GraphSpec, graphValue } from "./graph.js";
import type { Source } from "./source-interface.js";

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

function byValue(value: Source["value"], { f64 }: Arena): Source {
  return {
    value,
    fill(ptr, first, bits) {
      for (let i = 0; i < 1 << bits; i++) f64[ptr / 8 + i] = value(first + i);
    },
  };
}

export function openGraph(spec: GraphSpec, arena: Arena): Source {
  const limbs = limbsOf(spec.weights);
  if (!limbs) return byValue((mask) => graphValue(spec, membersOf(mask)), arena);
  const { kernels, f64 } = arena;
  const sourcePtr = arena.slotPtr + SOURCE;
  limbs.forEach((weights, limb) => {
    const limbPtr = sourcePtr + limb * GRAPH_LIMB_BYTES;
    weights.forEach((row, i) => f64.set(row, (limbPtr + GRAPH_WEIGHTS + i * GRAPH_ROW_BYTES) / 8));
    kernels.prepareGraph(limbPtr, spec.agents);
  });
  const { value, fill } = byValue((mask) => kernels.graphValue(sourcePtr, limbs.length, mask, spec.scale), arena);
  return { value, fill: (ptr, first, bits) => (bits < LEAF_BITS ? fill(ptr, first, bits) : kernels.fillGraph(sourcePtr, limbs.length, ptr, first, 1 << bits, spec.scale)) };
}
