// The entry point coalition-solver/milp: the set-partitioning integer program, solved by HiGHS.
import { InputError, quote, requireKnownOptions } from "../errors.js";
import { auto } from "../solver/auto.js";
import { outsideRivals } from "../solver/list/index.js";
import { searchList } from "../solver/list/search.js";
import type { Algorithm } from "../solver/run/options.js";
import { loadColumns } from "./columns.js";
import { findHighs } from "./highs.js";
import { prove } from "./prove.js";
import { highsRival } from "./rival.js";
import { start } from "./start.js";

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
    async search(game, run) {
      await findHighs();
      const columns = await loadColumns(game, run);
      if (!columns) return;
      run.enter("searching");
      await start(columns, run);
      if (columns.values.length === 0) return run.exhaust();
      await prove(columns, presolve ?? game.kind === "listed", run);
      if (run.stopped()) return;
      run.notify("The tolerances of HiGHS are too coarse for the values of this game, so auto finishes the proof.");
      await searchList(columns, run, { sign: run.sign, rules: run.rules, maxMemory: run.options.maxMemory });
    },
  };
}

export const milp: Algorithm = milpWith({});

/** `auto`, which also gives HiGHS what is left of a list that it is slow to finish. It goes on alone if HiGHS is not installed. */
export const autoWithHighs: Algorithm = {
  ...auto,
  search(game, run) {
    outsideRivals.set(run, highsRival(run));
    return auto.search(game, run);
  },
};
