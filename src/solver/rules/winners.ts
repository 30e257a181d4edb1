// Solves a list whose entries exclude each other, so that the agents that stand for winners never show.
import { InputError } from "../../errors.js";
import type { ListedGame, Winners } from "../../game/listed.js";
import { withWinnersAsAgents } from "../../game/listed-winners.js";
import { makeRules } from "../../game/rules.js";
import type { SolveOptions } from "../run/options.js";
import type { Coalition, Result } from "../run/result.js";

export async function solveWithWinners(game: ListedGame, winners: Winners, options: SolveOptions, solve: (game: ListedGame, options: SolveOptions) => Promise<Result>): Promise<Result> {
  const plain = withWinnersAsAgents(game, winners, makeRules(options, game.names));
  const restored = <T extends { coalitions: Coalition[] }>(structure: T): T => ({
    ...structure,
    coalitions: structure.coalitions
      .filter(({ members }) => members[0] < game.agents)
      .map(({ members, names, value }) =>
        members.at(-1)! < game.agents ? { members, names, value } : { members: members.slice(0, -1), names: names.slice(0, -1), value, winner: names.at(-1) },
      ),
  });
  const { onProgress, minCoalitions, maxCoalitions } = options;
  const result = await solve(plain, {
    ...options,
    // The list already obeys these, and where a winner can stand alone, no limit on the count binds.
    ...{ minSize: undefined, maxSize: undefined, together: undefined, apart: undefined },
    minCoalitions: game.unassigned ? minCoalitions : undefined,
    maxCoalitions: game.unassigned ? maxCoalitions : undefined,
    onProgress: onProgress && ((progress) => onProgress(restored(progress))),
  }).catch((error: unknown) => {
    if (error instanceof InputError && /\d agents/.test(error.message)) error.message += " Each value in the onePer column counts as an agent here.";
    throw error;
  });
  return { ...restored(result), alternatives: result.alternatives.map(restored) };
}
