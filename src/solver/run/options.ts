// The options of a solve, and their checks.
import { InputError, quote, requireInteger, requireKnownOptions } from "../../errors.js";
import type { Game } from "../../game/game.js";
import type { Run } from "./run.js";
import type { Settings } from "./settings.js";

/** @internal */
export type { Tuning } from "./settings.js";

export const MAX_TOP = 10000;

/** The options that not every algorithm can honour. */
const FEATURES = ["minSize", "maxSize", "minCoalitions", "maxCoalitions", "together", "apart", "top", "subspaces"] as const;
/** @internal */
export type Feature = (typeof FEATURES)[number];

const OPTIONS = ["algorithm", "minimize", "threads", "timeLimit", "gap", "maxMemory", "signal", "onProgress", ...FEATURES];

/** An algorithm from one of the other entry points, such as `milp`. */
export interface Algorithm {
  readonly name: string;
  /** @internal Any other feature is refused. */
  readonly honours: readonly Feature[];
  /** @internal Offers structures and bounds to the run, until it has a proof, has no more to try, or is stopped. */
  search(game: Game, run: Run): Promise<void>;
}

export interface SolveOptions extends Settings {
  algorithm?: "auto" | "aipa" | "dp" | Algorithm;
}

/** @internal The constraints are checked where they become rules. */
export function checkOptions(options: SolveOptions, algorithm: Algorithm): void {
  requireKnownOptions(options, OPTIONS, ["tuning"]);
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
