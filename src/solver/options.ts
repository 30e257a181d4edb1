// The options of a solve, and their checks.
import { InputError, quote, requireInteger } from "../errors.js";
import type { Game } from "../game/game.js";
import type { Constraints } from "../game/rules.js";
import type { Progress } from "./result.js";
import type { Run } from "./run.js";

export const MAX_TOP = 10000;

/** The options that not every algorithm can honour. */
const FEATURES = ["minSize", "maxSize", "minCoalitions", "maxCoalitions", "together", "apart", "top", "subspaces"] as const;
/** @internal */
export type Feature = (typeof FEATURES)[number];

const OPTIONS = ["algorithm", "minimize", "threads", "timeLimit", "gap", "maxMemory", "signal", "onProgress", "tuning", ...FEATURES];

/** An algorithm from one of the other entry points, such as `milp`. */
export interface Algorithm {
  readonly name: string;
  /** @internal Any other feature is refused. */
  readonly honours: readonly Feature[];
  /** @internal Offers structures and bounds to the run, until it has a proof, has no more to try, or is stopped. */
  search(game: Game, run: Run): Promise<void>;
}

/** @internal Lets tests steer small games down the paths that only large ones take by themselves. */
export interface Tuning {
  shardBits?: number;
  /** Use threads however small the game. */
  alwaysThreads?: boolean;
  /** Report every change to `onProgress`. */
  everyChange?: boolean;
  /** Whether `auto` hands over to the DP: not at all, or after its first bound. */
  handOver?: "never" | "at-once";
  /** How many candidates the first scan keeps for each size. */
  keep?: number;
  /** Take a sample first, and try the search after every pass. */
  alwaysSample?: boolean;
  /** Give the LP the integer-partition bound without trying the search first. */
  alwaysCut?: boolean;
  /** Polish the best structure after every round of the search. */
  alwaysPolish?: boolean;
  /** Enumerate what the candidates do not reach, however long it takes. */
  neverRescan?: boolean;
  /** Solve a computed game without a table. */
  noTable?: boolean;
  /** Take the path that only games past the reach of a scan take by themselves. */
  wide?: boolean;
  /** Switch off the primal heuristics of branch and price, which find the optimum so often that they would hide a wrong bound. */
  noHeuristics?: boolean;
  /** Close the nodes of a tree by bounds and branching alone, never by listing their coalitions. */
  noListing?: boolean;
}

export interface SolveOptions extends Constraints {
  algorithm?: "auto" | "aipa" | "dp" | Algorithm;
  /** The values are costs. */
  minimize?: boolean;
  /** By default, one for each core. Small games use only the calling thread. */
  threads?: number;
  /** In seconds, including the time to compute values. */
  timeLimit?: number;
  /** Stop once the proven gap is at most this fraction. */
  gap?: number;
  /** In bytes. By default, what the machine has. */
  maxMemory?: number;
  /** Find this many best structures. */
  top?: number;
  /** For `aipa`: search only these sub-spaces, each given by the sizes of its coalitions. */
  subspaces?: readonly (readonly number[])[];
  /** Aborting ends the solve with the best structure so far. */
  signal?: AbortSignal;
  /** Called about twenty times a second. */
  onProgress?: (progress: Progress) => void;
  /** @internal */
  tuning?: Tuning;
}

/** @internal The constraints are checked where they become rules. */
export function checkOptions(options: SolveOptions, algorithm: Algorithm): void {
  for (const [name, given] of Object.entries(options)) {
    if (given !== undefined && !OPTIONS.includes(name)) {
      throw new InputError(`Unknown option ${quote(name)}. The options are ${OPTIONS.filter((known) => known !== "tuning").join(", ")}.`);
    }
  }
  const { minimize, threads, timeLimit, gap, maxMemory, top, signal, onProgress } = options;
  const check = (name: string, given: unknown, valid: boolean, expected: string): void => {
    if (given !== undefined && !valid) throw new InputError(`${name} must be ${expected}, but is ${quote(given)}.`);
  };
  check("minimize", minimize, typeof minimize === "boolean", "true or false");
  check("timeLimit", timeLimit, typeof timeLimit === "number" && timeLimit >= 0, "a number of seconds, 0 or more");
  check("gap", gap, typeof gap === "number" && gap >= 0 && gap <= 1, "a fraction from 0 to 1");
  check("maxMemory", maxMemory, typeof maxMemory === "number" && maxMemory > 0, "a positive number of bytes");
  check("signal", signal, typeof signal?.aborted === "boolean", "an AbortSignal");
  check("onProgress", onProgress, typeof onProgress === "function", "a function");
  if (threads !== undefined) requireInteger("threads", threads, 1);
  if (top !== undefined) requireInteger("top", top, 1, MAX_TOP);

  for (const feature of FEATURES) {
    const given = options[feature];
    const idle = given === undefined || (feature === "top" && given === 1) || (feature !== "subspaces" && Array.isArray(given) && given.length === 0);
    if (!idle && !algorithm.honours.includes(feature)) {
      throw new InputError(`The ${algorithm.name} algorithm cannot honour ${feature}. Use ${feature === "subspaces" ? "aipa" : "auto"}, or leave the option out.`);
    }
  }
}
