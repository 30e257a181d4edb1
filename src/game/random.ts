// Seeded games from the standard distributions. Their values are frozen: see docs/distributions.md.
import * as layout from "../../assembly/layout.js";
import { InputError, quote, requireInteger, requireKnownOptions } from "../errors.js";
import type { Arena } from "../wasm/arena.js";
import { type Agents, nameAgents } from "./agents.js";
import { MAX_SOURCE_AGENTS, type Source } from "./source-interface.js";

/** The ten distributions of the literature, then the two of the thesis. */
export const DISTRIBUTIONS = [
  "uniform",
  "normal",
  "ndcs",
  "modified-uniform",
  "modified-normal",
  "exponential",
  "beta",
  "gamma",
  "agent-uniform",
  "agent-normal",
  "subadditive",
  "superadditive",
] as const;

export type Distribution = (typeof DISTRIBUTIONS)[number];

export interface RandomOptions {
  distribution: Distribution;
  /** The number of agents, or their names: at most 40. */
  agents: Agents;
  /** A whole number from 0. By default, 1. */
  seed?: number;
}

/** @internal */
export interface RandomSpec {
  kind: "random";
  agents: number;
  distribution: Distribution;
  seed: number;
}

export interface RandomGame {
  readonly kind: "random";
  readonly agents: number;
  readonly names: readonly string[];
  /** @internal */
  readonly spec: RandomSpec;
}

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

/** Describes a seeded game. Its values are computed when they are needed. */
export function randomGame(options: RandomOptions): RandomGame {
  if (typeof options !== "object" || options === null) {
    throw new InputError(`randomGame: expected { distribution, agents, seed }, but got ${quote(options)}.`);
  }
  requireKnownOptions(options, ["distribution", "agents", "seed"]);
  const { distribution, seed = 1 } = options;
  if (!DISTRIBUTIONS.includes(distribution)) {
    throw new InputError(`Unknown distribution ${quote(distribution)}. The distributions are ${DISTRIBUTIONS.join(", ")}.`);
  }
  requireInteger("The seed", seed, 0, Number.MAX_SAFE_INTEGER);
  const names = nameAgents(options.agents, MAX_SOURCE_AGENTS);
  return { kind: "random", agents: names.length, names, spec: { kind: "random", agents: names.length, distribution, seed } };
}

/** @internal */
export function openRandom({ agents, distribution, seed }: RandomSpec, arena: Arena): Source {
  const { kernels, f64 } = arena;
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
