import type { Task } from "../wasm/task.js";
import { orderTask } from "./orders.js";
import { sumTask } from "./sums.js";

export const payoffTasks: Task<never, unknown, unknown>[] = [sumTask, orderTask];
