// A whole game as an integer program.
import type { Game } from "../game/game.js";
import { searchList } from "../solver/list/search.js";
import type { Run } from "../solver/run/run.js";
import { loadColumns } from "./columns.js";
import { findHighs } from "./highs.js";
import { prove } from "./prove.js";
import { start } from "./start.js";

export async function solveMilp(game: Game, run: Run, presolve: boolean | undefined): Promise<void> {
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
}
