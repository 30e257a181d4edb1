// Solutions from the LP: by rounding it, and by diving.
import type { Effort } from "../effort.js";
import { ascendingBy, isFractional, type Used, WHOLE } from "../lp/master.js";
import type { Relaxation } from "../lp/relaxation.js";
import { type Goal, indicesWhere, type Problem, UNASSIGNED } from "../problem.js";

/** A dive fixes one more fractional column at a time for every so many that there are. */
const DIVE_BATCH = 64;
const MAX_BACKTRACKS = 4;

/** Columns to try, or a way to choose them once it is known which ones still fit. */
type Tries = Iterable<number> | ((fits: (column: number) => boolean) => Iterable<number>);

/** Takes each of these columns that still fits, and offers them if they are a solution. */
export function offerGreedily({ problem, goal, effort }: Pick<Relaxation, "problem" | "goal" | "effort">, ...lists: Tries[]): void {
  const { agents, starts, members, scores, entries, minCoalitions, maxCoalitions } = problem;
  const isCovered = new Uint8Array(agents);
  const chosen: number[] = [];
  let covered = 0;
  let score = 0;
  let magnitude = 0;
  const fits = (column: number): boolean => {
    effort.work += 10;
    for (let at = starts[column]; at < starts[column + 1]; at++) if (isCovered[members[at]]) return false;
    return true;
  };
  for (const list of lists) {
    for (const column of typeof list === "function" ? list(fits) : list) {
      const counts = entries[column] !== UNASSIGNED;
      if (!fits(column) || (counts && chosen.length === maxCoalitions)) continue;
      for (let at = starts[column]; at < starts[column + 1]; at++, covered++) isCovered[members[at]] = 1;
      if (counts) chosen.push(entries[column]);
      score += scores[column];
      magnitude += Math.abs(scores[column]);
    }
  }
  if (covered === agents && chosen.length >= minCoalitions && !(score + agents * Number.EPSILON * magnitude < goal.cutoff)) goal.offer(chosen);
}

/** A first solution that needs no LP: by descending score per member. */
export function offerByShares(problem: Problem, goal: Goal, effort: Effort): void {
  const { starts, scores } = problem;
  offerGreedily({ problem, goal, effort }, ascendingBy(indicesWhere(scores.length, () => true), (column) => -scores[column] / (starts[column + 1] - starts[column])));
}

export class Heuristics {
  /** The columns of one agent, best first. They complete a solution where there are enough of them. */
  readonly #alone: Int32Array;

  constructor(readonly lp: Relaxation) {
    const { starts, scores } = lp.problem;
    this.#alone = ascendingBy(indicesWhere(scores.length, (column) => starts[column + 1] - starts[column] === 1), (column) => -scores[column]);
  }

  /** Offers the LP's solution if it is whole, and else rounds it, or without one the working columns. With `thorough`, columns of little slack fill its holes. */
  round(support: readonly Used[], thorough = false): void {
    const { lp } = this;
    const columns = support.map(({ column }) => column);
    if (columns.length > 0 && !support.some(isFractional)) return offerGreedily(lp, columns);
    if (lp.effort.tuning.noHeuristics) return;
    const isCoalition = (column: number): boolean => lp.problem.entries[column] !== UNASSIGNED;
    const { slacks } = lp.master;
    const slackPerMember = (column: number): number => slacks[column] / (lp.problem.starts[column + 1] - lp.problem.starts[column]);
    const fillers: Tries = (fits) => ascendingBy(indicesWhere(slacks.length, (column) => fits(column) && isCoalition(column)), slackPerMember);
    offerGreedily(lp, (columns.length > 0 ? columns : [...lp.master.workingColumns()]).filter(isCoalition), thorough ? fillers : [], this.#alone);
  }

  /** Chooses the columns that the LP uses most and solves again, until it is whole. The LP is left as it was, but unsolved. */
  async dive(): Promise<void> {
    const { lp } = this;
    const { master } = lp;
    const basis = master.save();
    const closed: Iterable<number>[] = [];
    const isChosen = new Set<number>();
    for (let backtracks = 0; !lp.closed; ) {
      const used = master.support();
      this.round(used);
      const support = used.filter(({ column }) => lp.problem.entries[column] !== UNASSIGNED);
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
