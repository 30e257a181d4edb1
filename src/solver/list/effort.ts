// What all the steps of one search of a list share.
import type { Tuning } from "../settings.js";
import type { Goal, Problem } from "./problem.js";

/** Another solver, which gets the remainder of a problem on which the tree is slow. */
export interface Rival {
  /** The tree's work on the problem, in rough nanoseconds, before the rival gets it. */
  after: number;
  maxAgents: number;
  /** Whether it works in a thread of its own, so that the tree can go on beside it. Otherwise it gets a try now and then. */
  beside: boolean;
  /** Ends when the goal is stopped at the latest. `work` is what the tree has spent so far. */
  solve(problem: Problem, goal: Goal, work: number): Promise<void>;
}

export interface Effort {
  top: number;
  tuning: Tuning;
  maxMemory: number;
  rivals: readonly Rival[];
  /** In rough nanoseconds. */
  work: number;
  scoreOf(entry: number): number;
  count(name: string, amount: number): void;
}
