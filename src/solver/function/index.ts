import type { FunctionGame } from "../../game/function.js";
import type { Task } from "../../wasm/task.js";
import { solveNarrow } from "../narrow.js";
import type { Run } from "../run.js";

export const functionTasks: Task<never, unknown, unknown>[] = [];

export function solveFunction(game: FunctionGame, run: Run): Promise<void> {
  return solveNarrow(game, run);
}
