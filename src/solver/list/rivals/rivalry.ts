// Other solvers, which get the remainder of a problem on which the tree is slow.
import type { Goal, Problem } from "../problem.js";

/** A rival that takes turns gets the next once the tree's work has grown by this factor. */
const GROWTH = 4;

export interface Rival {
  /** The tree's work on the problem, in rough nanoseconds, before the rival gets it. */
  after: number;
  maxAgents: number;
  /** Whether it works in a thread of its own, so that the tree can go on beside it. Otherwise it takes turns. */
  beside: boolean;
  /** Ends when the goal is stopped at the latest. `work` is what the tree has spent so far. */
  solve(problem: Problem, goal: Goal, work: number): Promise<void>;
}

/** The rivals' tries at one problem. */
export class Rivalry {
  readonly #turns: Map<Rival, number>;
  readonly #beside: Promise<void>[] = [];
  #failed = false;

  constructor(rivals: readonly Rival[], { agents, maxCoalitions }: Problem) {
    this.#turns = new Map(rivals.filter(({ maxAgents }) => agents <= maxAgents && maxCoalitions > 0).map((rival) => [rival, rival.after]));
  }

  /** Whether a rival has started beside the tree. */
  get isRacing(): boolean {
    return this.#beside.length > 0;
  }

  /** Gives the remainder to each rival whose turn has come. */
  async call(work: number, goal: Goal, remainder: () => Problem): Promise<void> {
    if (this.#failed) await this.end();
    for (const [rival, turn] of this.#turns) {
      if (work < turn || goal.stopped()) continue;
      this.#turns.set(rival, rival.beside ? Infinity : GROWTH * work);
      const attempt = rival.solve(remainder(), goal, work);
      if (!rival.beside) await attempt;
      else {
        this.#beside.push(attempt);
        attempt.catch(() => (this.#failed = true));
      }
    }
  }

  /** Once the goal is stopped: waits for the rivals to end, and throws what any of them threw. */
  async end(): Promise<void> {
    await Promise.all(this.#beside);
  }
}
