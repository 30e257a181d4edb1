// What the graph solver runs on threads.
import type { Task } from "../../wasm/task.js";
import { trialTask } from "./heuristics/trial.js";
import { tabuTask } from "./pricing/local.js";
import { exactTask } from "./pricing/subproblems.js";

export const graphTasks: Task<never, unknown, unknown>[] = [trialTask, tabuTask, exactTask];
