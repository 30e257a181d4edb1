// What presolve and slack leave of a problem, as a game of its own for another solver.
import { MASK_BITS } from "../../../../assembly/layout.js";
import { nameAgents } from "../../../game/agents.js";
import { ListBuilder, type ListedGame } from "../../../game/listed.js";
import type { Run } from "../../run/run.js";
import { type Goal, membersOf, type Problem, UNASSIGNED } from "../problem.js";
import type { Rival } from "./rivalry.js";

/** In rough nanoseconds of the tree's work. */
const PRICED_AFTER = 2e7;
/** A try of the priced search lasts this part of the tree's work so far. */
const PRICED_SHARE = 0.25;

/**
 * Has `search` look for the best solution for at most `milliseconds`, and offers what it finds. Resolves with the run, whose
 * scores are the problem's. If any agent may stay unassigned, the game lets all of them, so all may here.
 */
export async function solveRemainder(problem: Problem, goal: Goal, run: Run, search: (game: ListedGame, run: Run) => Promise<unknown>, milliseconds: number): Promise<Run> {
  const { scores, entries, minCoalitions, maxCoalitions } = problem;
  // Columns that have lost members may be alike.
  const bestColumns = new Map<string, number>();
  scores.forEach((score, column) => {
    const key = membersOf(problem, column).join();
    if (entries[column] !== UNASSIGNED && !(score <= scores[bestColumns.get(key) ?? -1])) bestColumns.set(key, column);
  });
  const list = new ListBuilder();
  for (const column of bestColumns.values()) list.add(membersOf(problem, column), scores[column]);
  const deadline = performance.now() + milliseconds;
  let offered: Run["best"];
  return run.solveSubgame(list.build(nameAgents(problem.agents), entries.includes(UNASSIGNED)), { minCoalitions: minCoalitions || undefined, maxCoalitions }, search, {
    floor: () => goal.cutoff,
    stopped: () => performance.now() > deadline || goal.stopped(),
    onChange({ best }) {
      if (best !== offered) goal.offer((offered = best)!.parts.map(({ members }) => entries[bestColumns.get(members.join())!]));
    },
  });
}

/** The priced search visits nodes far faster than an LP can, which pays where the LP's bound is weak. */
export function pricedRival(run: Run, search: (game: ListedGame, run: Run) => Promise<unknown>): Rival {
  const atOnce = run.tuning.handOver === "at-once";
  return {
    after: atOnce ? 0 : PRICED_AFTER,
    maxAgents: MASK_BITS,
    beside: false,
    async solve(problem, goal, work) {
      run.count("handOvers");
      const { ceiling, cutoff } = await solveRemainder(problem, goal, run, search, atOnce ? Infinity : (PRICED_SHARE * work) / 1e6);
      goal.tighten(Math.max(ceiling, cutoff));
    },
  };
}
