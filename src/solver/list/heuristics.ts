// Solutions from the LP: by rounding it, and by diving.
import { type Used, WHOLE } from "../branch/master.js";
import { indicesWhere, UNASSIGNED } from "./problem.js";
import type { Relaxation } from "./relaxation.js";

/** A dive fixes one more fractional column at a time for every so many that there are. */
const DIVE_BATCH = 64;
const MAX_BACKTRACKS = 4;

/** Takes each of these columns that still fits, and offers them if they are a solution. */
export function offerGreedily({ problem, goal, effort }: Relaxation, ...lists: Iterable<number>[]): void {
  const { agents, starts, members, scores, entries, minCoalitions, maxCoalitions } = problem;
  const isCovered = new Uint8Array(agents);
  const chosen: number[] = [];
  let covered = 0;
  let score = 0;
  let magnitude = 0;
  for (const list of lists) {
    for (const column of list) {
      const counts = entries[column] !== UNASSIGNED;
      let at = starts[column];
      while (at < starts[column + 1] && !isCovered[members[at]]) at++;
      effort.work += 20;
      if (at < starts[column + 1] || (counts && chosen.length === maxCoalitions)) continue;
      for (at = starts[column]; at < starts[column + 1]; at++, covered++) isCovered[members[at]] = 1;
      if (counts) chosen.push(entries[column]);
      score += scores[column];
      magnitude += Math.abs(scores[column]);
    }
  }
  if (covered === agents && chosen.length >= minCoalitions && !(score + agents * Number.EPSILON * magnitude < goal.cutoff)) goal.offer(chosen);
}

export const isFractional = ({ level }: Used): boolean => level < 1 - WHOLE;

export class Heuristics {
  /** The columns of one agent, best first. They complete a solution where there are enough of them. */
  readonly #alone: Int32Array;

  constructor(readonly lp: Relaxation) {
    const { starts, scores } = lp.problem;
    this.#alone = indicesWhere(scores.length, (column) => starts[column + 1] - starts[column] === 1).sort((a, b) => scores[b] - scores[a]);
  }

  /** Offers the LP's solution if it is whole, and else rounds it. With `thorough`, columns of little slack fill its holes. */
  round(support: readonly Used[], thorough = false): void {
    const { lp } = this;
    const columns = support.map(({ column }) => column);
    if (!lp.effort.tuning.noHeuristics) offerGreedily(lp, columns, thorough ? lp.master.workingColumns() : [], this.#alone);
    else if (!support.some(isFractional)) offerGreedily(lp, columns);
  }

  /** Chooses the columns that the LP uses most and solves again, until it is whole. The LP is left as it was, but unsolved. */
  async dive(): Promise<void> {
    const { lp } = this;
    const { master } = lp;
    const basis = master.save();
    const closed: Iterable<number>[] = [];
    const isChosen = new Set<number>();
    for (let backtracks = 0; !lp.closed; ) {
      const support = master.support();
      this.round(support);
      const first = support.findIndex(isFractional);
      if (first < 0) break;
      closed.push(lp.closeBySlack());
      const step: number[][] = [];
      const last = first + (backtracks > 0 ? 0 : (support.length - first) / DIVE_BATCH);
      for (const [place, { column, level }] of support.entries()) {
        if (place > last || (place > first && level < 0.5 - WHOLE)) break;
        if (isChosen.has(column) || !master.open[column]) continue;
        if (place < first) isChosen.add(column);
        (place < first ? closed : step).push(lp.close(lp.conflicts(column)));
      }
      closed.push(...step);
      if (step.every((columns) => columns.length === 0) || !(await lp.solve())) break;
      if (!lp.closed || ++backtracks > MAX_BACKTRACKS) continue;
      for (const columns of step) lp.reopen(columns);
      closed.push(lp.close([support[first].column]));
      if (!(await lp.solve())) break;
    }
    for (const columns of closed) lp.reopen(columns);
    master.restore(basis);
  }
}
