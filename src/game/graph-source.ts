// The values of a graph game by mask.
import { GRAPH_LIMB_BYTES, GRAPH_ROW_BYTES, GRAPH_WEIGHTS, LEAF_BITS, SOURCE } from "../../assembly/layout.js";
import type { Arena } from "../wasm/arena.js";
import { tableKernels } from "../wasm/table-kernels.js";
import { membersOf } from "./agents.js";
import { type GraphSpec, graphValue } from "./graph.js";
import { limbsOf } from "./graph-limbs.js";
import type { Source } from "./source-interface.js";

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
  const { f64 } = arena;
  const kernels = tableKernels(arena);
  const sourcePtr = arena.slotPtr + SOURCE;
  limbs.forEach((weights, limb) => {
    const limbPtr = sourcePtr + limb * GRAPH_LIMB_BYTES;
    weights.forEach((row, i) => f64.set(row, (limbPtr + GRAPH_WEIGHTS + i * GRAPH_ROW_BYTES) / 8));
    kernels.prepareGraph(limbPtr, spec.agents);
  });
  const { value, fill } = byValue((mask) => kernels.graphValue(sourcePtr, limbs.length, mask, spec.scale), arena);
  return { value, fill: (ptr, first, bits) => (bits < LEAF_BITS ? fill(ptr, first, bits) : kernels.fillGraph(sourcePtr, limbs.length, ptr, first, 1 << bits, spec.scale)) };
}
