// Good solutions from short searches of a few of the columns: shortlists, and neighbourhoods of the best solution.
import { Chance } from "../../../numeric/chance.js";
import { ascendingBy, type Used } from "../lp/master.js";
import type { Relaxation } from "../lp/relaxation.js";
import { indicesWhere, membersOf, restrict, type Search, UNASSIGNED } from "../problem.js";

/** A shortlist's largest slack comes from a sample of this size. Slacks tie within this part of a typical price. */
const SAMPLE = 2 ** 14;
const TIE = 1e-9;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;
/** The part of the best solution that is dissolved: at first, and its change after a search that was too long or in vain. */
const DISSOLVED = { first: 0.25, most: 0.9, change: 1.2 };
/** In rough nanoseconds: so many, and so many more for each agent. */
const NEIGHBOURHOOD_WORK = { fixed: 2e7, agent: 2e4 };
/** After a search, the tree gets its work this many times over, and more for each search in a row that was in vain. */
const PAUSE = { least: 0.25, growth: 0.5 };

export class Neighbourhoods {
  /** The entries of the latest solution that beat the cutoff. */
  best: readonly number[] | undefined;
  readonly #chance = new Chance(1);
  #dissolved = DISSOLVED.first;
  #failures = 0;
  #nextWork: number;

  constructor(
    readonly lp: Relaxation,
    readonly search: Search,
  ) {
    this.#nextWork = lp.effort.tuning.alwaysPolish ? 0 : lp.effort.work + 2 * NEIGHBOURHOOD_WORK.fixed;
  }

  /** Searches about `size` columns of least slack, with those that the LP uses and those of one agent. Ties are broken at random. */
  searchShortlist(slacks: Float64Array, size: number, work: number): Promise<boolean> {
    const { problem, master, bound } = this.lp;
    const { agents, starts } = problem;
    const isUsed = new Uint8Array(slacks.length);
    for (const { column } of master.support()) isUsed[column] = 1;
    const tie = (Math.abs(bound) / agents) * TIE || Number.EPSILON;
    const keyOf = (column: number): number => Math.max(0, slacks[column]) + tie * ((column * GOLDEN_RATIO) % 1);
    const sample = new Float64Array(SAMPLE).map((_, i) => keyOf(Math.floor((i * slacks.length) / SAMPLE))).sort();
    const limit = sample[Math.floor((SAMPLE * size) / slacks.length)];
    return this.#searchAmong((column) => isUsed[column] || starts[column + 1] - starts[column] === 1 || keyOf(column) < limit, work);
  }

  /** Now and then, dissolves some coalitions of the best solution, rather those that the LP does not use, and places their agents afresh. */
  async improve(support: readonly Used[]): Promise<void> {
    const { lp, best } = this;
    const { problem, effort } = lp;
    const { agents, starts, members, entries } = problem;
    if (!best || effort.work < this.#nextWork || effort.top > 1 || effort.tuning.noHeuristics) return;
    const started = effort.work;
    const chosen = new Set(best);
    const levels = new Map(support.map(({ column, level }) => [column, level]));
    const columns = indicesWhere(problem.scores.length, (column) => entries[column] !== UNASSIGNED && chosen.has(entries[column]));
    const kept = ascendingBy(columns, (column) => 2 * this.#chance.fraction() + (levels.get(column) ?? 0)).subarray(Math.ceil(this.#dissolved * columns.length));
    if (kept.length === 0) return void (this.#nextWork = Infinity);
    // For each agent, the kept column that holds it.
    const holders = new Int32Array(agents).fill(-1);
    for (const column of kept) for (const agent of membersOf(problem, column)) holders[agent] = column;
    const fits = (column: number): boolean => {
      for (let at = starts[column]; at < starts[column + 1]; at++) if (holders[members[at]] >= 0) return holders[members[at]] === column;
      return true;
    };
    const finished = await this.#searchAmong(fits, NEIGHBOURHOOD_WORK.fixed + NEIGHBOURHOOD_WORK.agent * agents);
    if (this.best !== best) this.#failures = 0;
    else if (finished) this.#dissolved = Math.min(DISSOLVED.most, this.#dissolved * DISSOLVED.change);
    if (!finished) this.#dissolved /= DISSOLVED.change;
    this.#nextWork = effort.work + (effort.work - started) * (PAUSE.least + PAUSE.growth * this.#failures++);
  }

  /** Offers what it finds among the columns that pass the test, and no bound. Resolves with whether it ended within the work. */
  async #searchAmong(test: (column: number) => unknown, work: number): Promise<boolean> {
    const { problem, goal, effort, master } = this.lp;
    const limit = (effort.work += 40 * problem.scores.length) + work;
    const prices = master.prices.subarray(0, problem.agents).map((price, agent) => (Number.isFinite(price) ? price : problem.prices[agent]));
    await this.search(restrict(problem, indicesWhere(problem.scores.length, test), prices), {
      get cutoff() {
        return goal.cutoff;
      },
      offer: goal.offer,
      tighten() {},
      stopped: () => effort.work > limit || goal.stopped(),
    });
    return effort.work <= limit;
  }
}
