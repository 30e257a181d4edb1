// Shrinks a problem without losing a solution, or with `top` 1, without losing the best.
import { columnsByAgent, indicesWhere, isCounted, membersOf, type Problem, restrict, UNASSIGNED } from "./problem.js";

/** The search for dominated rows reads the matrix at most this many times. */
const MAX_READS = 16;

export interface Presolved {
  problem: Problem;
  /** The entries that are in every solution. */
  forced: number[];
}

class Presolve {
  readonly #columnsOf: (agent: number) => Int32Array;
  readonly #isClosed: Uint8Array;
  readonly #isDropped: Uint8Array;
  /** By column, its agents that are not dropped. */
  readonly #sizes: Int32Array;
  readonly #prices: Float64Array;
  /** Agents whose columns have changed. A set is iterated in order of entry, so it serves as a queue. */
  readonly #pending: Set<number>;
  readonly #forced: number[] = [];
  #effort: number;

  constructor(
    readonly problem: Problem,
    readonly top: number,
  ) {
    const { agents, starts, members, scores, prices } = problem;
    this.#columnsOf = columnsByAgent(problem);
    this.#isClosed = new Uint8Array(scores.length);
    this.#isDropped = new Uint8Array(agents);
    this.#sizes = new Int32Array(scores.length).map((_, column) => starts[column + 1] - starts[column]);
    this.#prices = prices.slice();
    this.#pending = new Set(prices.keys());
    this.#effort = MAX_READS * members.length;
  }

  reduce(): Presolved | null {
    const { problem } = this;
    for (const agent of this.#pending) {
      this.#pending.delete(agent);
      if (this.#isDropped[agent]) continue;
      if (this.top === 1 && this.#effort > 0) this.#keepBestAlone(agent);
      const all = this.#columnsOf(agent);
      const first = all.findIndex((column) => !this.#isClosed[column]);
      if (first < 0) return null;
      if (all.findLastIndex((column) => !this.#isClosed[column]) === first) this.#force(all[first]);
      else if (this.#effort > 0) this.#compareRows(agent, all[first]);
    }
    const forced = this.#forced;
    const minCoalitions = Math.max(0, problem.minCoalitions - forced.length);
    const agents = indicesWhere(problem.agents, (agent) => !this.#isDropped[agent]);
    const maxCoalitions = Math.min(agents.length, problem.maxCoalitions - forced.length);
    if (minCoalitions > maxCoalitions) return null;
    const columns = indicesWhere(problem.scores.length, (column) => !this.#isClosed[column]);
    if (agents.length === problem.agents && columns.length === problem.scores.length) return { problem, forced };
    const places = new Int32Array(problem.agents).fill(-1);
    agents.forEach((agent, place) => (places[agent] = place));
    const prices = Float64Array.from(agents, (agent) => this.#prices[agent]);
    return { problem: { ...restrict(problem, columns, prices, places), minCoalitions, maxCoalitions }, forced };
  }

  #close(column: number): void {
    if (this.#isClosed[column]) return;
    this.#isClosed[column] = 1;
    const { starts, members } = this.problem;
    for (let at = starts[column]; at < starts[column + 1]; at++) this.#pending.add(members[at]);
  }

  /** Drops a row that the row of `heir` implies. */
  #drop(agent: number, heir: number): void {
    this.#isDropped[agent] = 1;
    this.#prices[heir] += this.#prices[agent];
    this.#pending.add(heir);
    for (const column of this.#columnsOf(agent)) this.#sizes[column]--;
  }

  #force(column: number): void {
    if (this.problem.entries[column] !== UNASSIGNED) this.#forced.push(this.problem.entries[column]);
    for (const agent of membersOf(this.problem, column)) {
      if (this.#isDropped[agent]) continue;
      this.#isDropped[agent] = 1;
      for (const other of this.#columnsOf(agent)) this.#close(other);
    }
  }

  /** Of the columns that cover this agent alone, the best will do, unless it changes a count that matters. */
  #keepBestAlone(agent: number): void {
    const { scores, entries } = this.problem;
    const counted = isCounted(this.problem);
    const columns = this.#columnsOf(agent);
    this.#effort -= columns.length;
    let best = -1;
    for (let i = 0; i < columns.length; i++) {
      const column = columns[i];
      if (this.#sizes[column] > 1 || this.#isClosed[column] || (counted && entries[column] === UNASSIGNED)) continue;
      const better = best < 0 || scores[column] > scores[best];
      if (best >= 0) this.#close(better ? best : column);
      if (better) best = column;
    }
  }

  /**
   * Finds the agents that are in every coalition of this one, the first of which is `first`. If this agent has to be in one,
   * they go with it and their other columns close. If it may stay unassigned, any of them keeps it from being in two.
   */
  #compareRows(agent: number, first: number): void {
    const { problem } = this;
    let others = [...membersOf(problem, first)].filter((other) => other !== agent && !this.#isDropped[other]);
    let unassigned = -1;
    for (const column of this.#columnsOf(agent)) {
      if (others.length === 0) return;
      if (this.#isClosed[column]) continue;
      const members = membersOf(problem, column);
      this.#effort -= members.length + others.length;
      let at = 0;
      if (problem.entries[column] === UNASSIGNED) unassigned = column;
      else others = others.filter((other) => members[(at = skipTo(members, at, other))] === other);
    }
    if (unassigned >= 0 && others.length > 0) {
      this.#isClosed[unassigned] = 1;
      return this.#drop(agent, others[0]);
    }
    const own = this.#columnsOf(agent);
    for (const other of others) {
      let at = 0;
      for (const column of this.#columnsOf(other)) if (own[(at = skipTo(own, at, column))] !== column) this.#close(column);
      this.#drop(other, agent);
    }
  }
}

/** The first place from `at` on at which an ascending list reaches `target`. */
function skipTo(list: ArrayLike<number>, at: number, target: number): number {
  while (at < list.length && list[at] < target) at++;
  return at;
}

/** Null if the problem has no solution. */
export function presolve(problem: Problem, top: number): Presolved | null {
  return new Presolve(problem, top).reduce();
}
