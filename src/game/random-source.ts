// The values of a seeded game by mask. They are frozen: see docs/distributions.md.
import * as layout from "../../assembly/layout.js";
import type { Arena } from "../wasm/arena.js";
import { tableKernels } from "../wasm/table-kernels.js";
import type { Distribution, RandomSpec } from "./random.js";
import type { Source } from "./source-interface.js";

/** A value is offset + scale * draw, from the coalition's size s and the number of agents n. */
interface Recipe {
  draw: number;
  offset?: (s: number, n: number) => number;
  scale: (s: number, n: number) => number;
  /** Adds U(0, 50) with probability 0.2. */
  bonus?: boolean;
}

/** A distribution's place here is part of its seed. */
const RECIPES: Record<Distribution, Recipe> = {
  uniform: { draw: layout.DRAW_UNIFORM, scale: (s) => s },
  normal: { draw: layout.DRAW_NORMAL, offset: (s) => s, scale: (s) => s / 10 },
  ndcs: { draw: layout.DRAW_NORMAL, offset: (s) => s, scale: (s) => Math.sqrt(s) },
  "modified-uniform": { draw: layout.DRAW_UNIFORM, scale: (s) => 10 * s, bonus: true },
  "modified-normal": { draw: layout.DRAW_NORMAL, offset: (s) => 10 * s, scale: (s) => s / 10, bonus: true },
  exponential: { draw: layout.DRAW_EXPONENTIAL, scale: (s) => s },
  beta: { draw: layout.DRAW_BETA, scale: (s) => s },
  gamma: { draw: layout.DRAW_GAMMA, scale: (s) => 2 * s },
  "agent-uniform": { draw: layout.DRAW_AGENT_UNIFORM, scale: () => 1 },
  "agent-normal": { draw: layout.DRAW_AGENT_NORMAL, scale: (s) => Math.sqrt(s) / 10 },
  subadditive: { draw: layout.DRAW_UNIFORM, offset: (s, n) => (s * (n - s)) / n, scale: (s, n) => s / n },
  superadditive: { draw: layout.DRAW_UNIFORM, offset: (s, n) => (s * (s - 1)) / n, scale: (s, n) => s / n },
};

export function openRandom({ agents, distribution, seed }: RandomSpec, arena: Arena): Source {
  const { f64 } = arena;
  const kernels = tableKernels(arena);
  const sourcePtr = arena.slotPtr + layout.SOURCE;
  const { draw, offset, scale, bonus } = RECIPES[distribution];
  for (let size = 0; size <= agents; size++) {
    f64[(sourcePtr + layout.RANDOM_OFFSETS) / 8 + size] = offset?.(size, agents) ?? 0;
    f64[(sourcePtr + layout.RANDOM_SCALES) / 8 + size] = scale(size, agents);
  }
  kernels.prepareRandom(sourcePtr, seed, Object.keys(RECIPES).indexOf(distribution), agents, draw, bonus ?? false);
  const value = (mask: number): number => kernels.randomValue(sourcePtr, mask);
  return {
    value,
    fill(ptr, first, bits) {
      if (bits >= layout.RANDOM_MIN_BITS) kernels.fillRandom(sourcePtr, ptr, first, 1 << bits);
      else for (let i = 0; i < 1 << bits; i++) f64[ptr / 8 + i] = value(first + i);
    },
  };
}
