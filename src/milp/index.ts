// The entry point coalition-solver/milp: the set-partitioning integer program, solved by HiGHS.
import { InputError, quote, requireKnownOptions } from "../errors.js";
import { auto } from "../solver/algorithms.js";
import { searchAuto } from "../solver/auto.js";
import type { Algorithm } from "../solver/run/options.js";
import { load } from "../wasm/load.js";

const importMilp = (): Promise<typeof import("./solve.js")> => import("./solve.js");
const importRival = (): Promise<typeof import("./rival.js")> => import("./rival.js");

export interface MilpOptions {
  /** Whether HiGHS presolves. By default it does for listed games only: on a complete game presolve takes very long. */
  presolve?: boolean;
}

export function milpWith(options: MilpOptions): Algorithm {
  requireKnownOptions(options, ["presolve"]);
  const { presolve } = options;
  if (presolve !== undefined && typeof presolve !== "boolean") {
    throw new InputError(`presolve must be true or false, but is ${quote(presolve)}.`);
  }
  return {
    name: "milp",
    honours: ["minSize", "maxSize", "minCoalitions", "maxCoalitions", "together", "apart"],
    search: async (game, run) => (await load(importMilp)).solveMilp(game, run, presolve),
  };
}

export const milp: Algorithm = milpWith({});

/** `auto`, which also gives HiGHS what is left of a list that it is slow to finish. It goes on alone if HiGHS is not installed. */
export const autoWithHighs: Algorithm = {
  ...auto,
  async search(game, run) {
    // Only these kinds are ever solved as lists.
    const rivals = game.kind === "listed" || game.kind === "function" ? [(await load(importRival)).highsRival(run)] : [];
    return searchAuto(game, run, rivals);
  },
};
