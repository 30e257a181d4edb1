// HiGHS as a rival of the tree, on what is left of a list that the tree is slow to finish.
import { InputError } from "../errors.js";
import type { ListedGame } from "../game/listed.js";
import { solveRemainder } from "../solver/list/rivals/remainder.js";
import type { Rival } from "../solver/list/rivals/rivalry.js";
import type { Run } from "../solver/run/run.js";
import { fits } from "./columns.js";
import { findHighs, HighsFailure } from "./highs.js";
import { prove } from "./prove.js";
import { start } from "./start.js";

/** In rough nanoseconds of the tree's work. HiGHS takes a good part of that to start. */
const AFTER = 2e9;

/** Neither is the quicker on every list. With a second thread they race, and with one they take turns. */
export function highsRival(run: Run): Rival {
  const atOnce = run.tuning.handOver === "at-once";
  const beside = run.threads > 1;
  let announced = false;
  let failed = false;
  return {
    after: atOnce ? 0 : AFTER,
    maxAgents: Infinity,
    beside,
    async solve(problem, goal, work) {
      if (failed || !fits(problem.scores.length, problem.members.length, run)) return;
      const search = async (game: ListedGame, remainder: Run): Promise<void> => {
        await start(game, remainder);
        await prove(game, true, remainder, (bound) => goal.tighten(bound));
      };
      try {
        await findHighs();
        if (!announced) run.notify(`HiGHS joins the search, on ${problem.scores.length} coalitions of ${problem.agents} agents.`);
        announced = true;
        await solveRemainder(problem, goal, run, search, beside || atOnce ? Infinity : work / 1e6);
      } catch (error) {
        if (!(error instanceof InputError || error instanceof HighsFailure)) throw error;
        failed = true;
        run.notify(`The search goes on without HiGHS. ${error.message}`);
      }
    },
  };
}
