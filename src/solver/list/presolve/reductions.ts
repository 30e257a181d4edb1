// Shrinks a problem without losing a solution, or with `top` 1, without losing the best.
import { columnsByAgent, indicesWhere, isCounted, membersOf, type Problem, restrict, UNASSIGNED } from "../problem.js";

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
  readonly #sizes: Uint32Array;
  readonly #prices: Float64Array;
  /** The agents to look at, and a mark for each that is still waiting. */
  readonly #queue: number[];
  readonly #isWaiting: Uint8Array;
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
    this.#sizes = starts.slice(1);
    for (let column = 0; column < scores.length; column++) this.#sizes[column] -= starts[column];
    this.#prices = prices.slice();
    this.#queue = [...prices.keys()];
    this.#isWaiting = new Uint8Array(agents).fill(1);
    this.#effort = MAX_READS * members.length;
  }

  reduce(): Presolved | null {
    const { problem } = this;
    for (const agent of this.#queue) {
      this.#isWaiting[agent] = 0;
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

  #revisit(agent: number): void {
    if (!this.#isWaiting[agent]) this.#queue.push(agent);
    this.#isWaiting[agent] = 1;
  }

  #close(column: number): void {
    if (this.#isClosed[column]) return;
    this.#isClosed[column] = 1;
    const { starts, members } = this.problem;
    for (let at = starts[column]; at < starts[column + 1]; at++) this.#revisit(members[at]);
  }

  /** Drops a row that the row of `heir` implies. */
  #drop(agent: number, heir: number): void {
    this.#isDropped[agent] = 1;
    this.#prices[heir] += this.#prices[agent];
    this.#revisit(heir);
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
    const { starts, members, entries } = this.problem;
    const others: number[] = [];
    for (let at = starts[first]; at < starts[first + 1]; at++) if (members[at] !== agent && !this.#isDropped[members[at]]) others.push(members[at]);
    const own = this.#columnsOf(agent);
    let unassigned = -1;
    for (let i = 0; i < own.length && others.length > 0; i++) {
      const column = own[i];
      if (this.#isClosed[column]) continue;
      if (entries[column] === UNASSIGNED) {
        unassigned = column;
        continue;
      }
      const end = starts[column + 1];
      this.#effort -= end - starts[column];
      let kept = 0;
      for (let k = 0, at = starts[column]; k < others.length; k++) {
        while (at < end - 1 && members[at] < others[k]) at++;
        if (members[at] === others[k]) others[kept++] = others[k];
      }
      if (kept < others.length) others.length = kept;
    }
    if (unassigned >= 0 && others.length > 0) {
      this.#isClosed[unassigned] = 1;
      return this.#drop(agent, others[0]);
    }
    for (const other of others) {
      let at = 0;
      for (const column of this.#columnsOf(other)) {
        while (at < own.length - 1 && own[at] < column) at++;
        if (own[at] !== column) this.#close(column);
      }
      this.#drop(other, agent);
    }
  }
}

/** Null if the problem has no solution. */
export function presolve(problem: Problem, top: number): Presolved | null {
  return new Presolve(problem, top).reduce();
}
