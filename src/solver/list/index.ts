import type { ListedGame } from "../../game/listed.js";
import type { Task } from "../../wasm/task.js";
import { solveNarrow } from "../narrow.js";
import type { Run } from "../run.js";

export const listTasks: Task<never, unknown, unknown>[] = [];

export function solveList(game: ListedGame, run: Run): Promise<void> {
  return solveNarrow(game, run);
}
