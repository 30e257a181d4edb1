import type { GraphGame } from "../../game/graph.js";
import type { Task } from "../../wasm/task.js";
import { solveNarrow } from "../narrow.js";
import type { Run } from "../run.js";

export const graphTasks: Task<never, unknown, unknown>[] = [];

export function solveGraph(game: GraphGame, run: Run): Promise<void> {
  return solveNarrow(game, run);
}
