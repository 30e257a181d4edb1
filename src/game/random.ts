// Seeded games from the standard distributions. Their values are frozen: see docs/distributions.md.
import { InputError, quote, requireInteger, requireKnownOptions } from "../errors.js";
import { type Agents, nameAgents } from "./agents.js";
import { MAX_SOURCE_AGENTS } from "./source-interface.js";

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
