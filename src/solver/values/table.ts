import { InputError } from "../../errors.js";
import type { Game } from "../../game/game.js";
import { countsCoalitions, forbidsCoalitions } from "../../game/rules.js";
import { Shards } from "../../wasm/shards.js";
import type { Run } from "../run/run.js";
import { loadValues } from "./tabulate.js";

/**
 * The game's values in Wasm memory until the run ends, or null if the run stopped first. They are to be read only,
 * are not checked yet, and include coalitions that the rules forbid. The value at mask 0 may be anything.
 */
export async function loadTable(game: Game, run: Run): Promise<Shards | null> {
  if (game.kind === "table" && !game.file && game.storage instanceof Shards) return game.storage;
  if (game.kind === "listed" && game.unassigned) {
    if (forbidsCoalitions(run.rules, game.agents) || countsCoalitions(run.rules, game.agents) || run.top > 1) {
      throw new InputError("This algorithm cannot combine unassigned agents with constraints or top. Use auto.");
    }
    run.isPlaceholder = ({ members, value }) => members.length === 1 && value === 0;
  }
  const shards = Shards.borrow(game.agents, { maxMemory: run.options.maxMemory, shardBits: run.tuning.shardBits });
  run.defer(() => shards.recycle());
  return (await run.load(() => loadValues(game, shards, run.rules, run.sign, run))) ? shards : null;
}
