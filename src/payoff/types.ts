// What the payoff functions take and return. Payoffs are indexed by agent; in a cost game they are what each agent pays.
import type { Agent } from "../game/agents.js";
import type { SolveOptions } from "../solver/run/options.js";
import type { Result } from "../solver/run/result.js";
import type { Tuning } from "../solver/run/settings.js";

/** The options of a function that divides a value without a solve. */
export interface DivisionOptions {
  /** The values are costs. */
  minimize?: boolean;
  threads?: number;
  /** In bytes. By default, what the machine has. */
  maxMemory?: number;
  signal?: AbortSignal;
  /** Called with the part of the present pass that is done, from 0 to 1. */
  onProgress?: (fraction: number) => void;
  /** @internal */
  tuning?: Tuning;
}

export interface ShapleyOptions extends DivisionOptions {
  /** Divide the value of this coalition, with 0 for the agents outside it. By default, that of the grand coalition. */
  coalition?: readonly Agent[];
}

export interface SampleOptions {
  /** Estimate the Shapley value from this many random orders of joining, at least 2. */
  samples: number;
  /** Decides the orders. By default 1. */
  seed?: number;
}

export interface ShapleyEstimate {
  estimate: number[];
  /** The standard error of each. */
  error: number[];
}

export interface Banzhaf {
  /** The mean of what each agent adds to the coalitions of the others. */
  raw: number[];
  /** Scaled to add up to 1, or null if `raw` adds up to 0. */
  normalized: number[] | null;
}

export interface NucleolusOptions extends DivisionOptions {
  /** Let an agent get less than it would alone. */
  prenucleolus?: boolean;
}

export interface Nucleolus {
  /** The prenucleolus if that was asked for, or if no division gives each agent what it gets alone. */
  kind: "nucleolus" | "prenucleolus";
  payoffs: number[];
  /** The least core's ε: the least that the greatest excess can be. Null where it has no least value. */
  leastCore: number | null;
}

export interface Stability {
  /** Whether the subsidy is 0, so that `payoffs` is in the core. */
  core: boolean;
  /** The least amount from outside that makes the structure stable. */
  subsidy: number;
  /** No coalition can do better alone. They add up to the structure's value plus the subsidy, or its cost less the subsidy. */
  payoffs: number[];
}

export interface PayoffOptions extends SolveOptions, Partial<SampleOptions> {
  /** Adds `nucleolus`, `nucleolusWithin` and `leastCore`. */
  nucleolus?: boolean;
  /** Adds `prenucleolus`, `prenucleolusWithin` and `leastCore`. */
  prenucleolus?: boolean;
  banzhaf?: boolean;
}

/** The optional fields are there only when they are asked for. */
export interface Payoffs {
  names: string[];
  /** The solve that found the structure. */
  result: Result;
  /** The Shapley value for the grand coalition. With `samples`, an estimate. */
  shapley: number[] | null;
  /** The standard error of each in `shapley`, which is 0 where it is exact. */
  shapleyError?: number[] | null;
  /** Each agent's Shapley value within its coalition of the structure. An unassigned agent gets 0. */
  shapleyWithin: (number | null)[];
  shapleyWithinError?: (number | null)[];
  /** For the grand coalition. */
  banzhaf?: Banzhaf | null;
  stability: Stability | null;
  /** For the grand coalition. Where there is no imputation it is the prenucleolus, and a note says so. */
  nucleolus?: number[] | null;
  /** For the structure: each of its coalitions divides its own value. */
  nucleolusWithin?: number[] | null;
  prenucleolus?: number[] | null;
  prenucleolusWithin?: number[] | null;
  /** The ε of the grand coalition's least core. Its core is empty if this is above 0. */
  leastCore?: number | null;
  /** Why each null above could not be had, and what is an estimate, in sentences for the user. */
  notes: string[];
}
