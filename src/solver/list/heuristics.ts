// Solutions from the LP: by rounding it, and by diving.
import { ascendingBy, type Used, WHOLE } from "../branch/master.js";
import type { Effort } from "./effort.js";
import { type Goal, indicesWhere, type Problem, UNASSIGNED } from "./problem.js";
import type { Relaxation } from "./relaxation.js";

/** A dive fixes one more fractional column at a time for every so many that there are. */
const DIVE_BATCH = 64;
const MAX_BACKTRACKS = 4;
/** A core's largest slack comes from a sample of this size. Slacks tie within this part of a typical price. */
const SAMPLE = 2 ** 14;
const TIE = 1e-9;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** Takes each of these columns that still fits, and offers them if they are a solution. */
export function offerGreedily({ problem, goal, effort }: Pick<Relaxation, "problem" | "goal" | "effort">, ...lists: Iterable<number>[]): void {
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

/** A first solution that needs no LP: by descending score per member. */
export function offerByShares(problem: Problem, goal: Goal, effort: Effort): void {
  const { starts, scores } = problem;
  offerGreedily({ problem, goal, effort }, ascendingBy(indicesWhere(scores.length, () => true), (column) => -scores[column] / (starts[column + 1] - starts[column])));
}

export const isFractional = ({ level }: Used): boolean => level < 1 - WHOLE;

export class Heuristics {
  /** The columns of one agent, best first. They complete a solution where there are enough of them. */
  readonly #alone: Int32Array;

  constructor(readonly lp: Relaxation) {
    const { starts, scores } = lp.problem;
    this.#alone = ascendingBy(indicesWhere(scores.length, (column) => starts[column + 1] - starts[column] === 1), (column) => -scores[column]);
  }

  /** Offers the LP's solution if it is whole, and else rounds it. With `thorough`, columns of little slack fill its holes. */
  round(support: readonly Used[], thorough = false): void {
    const { lp } = this;
    const columns = support.map(({ column }) => column);
    if (columns.length > 0 && !support.some(isFractional)) return offerGreedily(lp, columns);
    if (lp.effort.tuning.noHeuristics) return;
    const isCoalition = (column: number): boolean => lp.problem.entries[column] !== UNASSIGNED;
    offerGreedily(lp, columns.filter(isCoalition), thorough ? lp.master.workingColumns().filter(isCoalition) : [], this.#alone);
  }

  /** About `size` columns of least slack, with those that the LP uses and those of one agent. Ties are broken at random. */
  core(slacks: Float64Array, size: number): Int32Array {
    const { problem, master, effort } = this.lp;
    const isTaken = new Uint8Array(slacks.length);
    for (const { column } of master.support()) isTaken[column] = 1;
    for (const column of this.#alone) isTaken[column] = 1;
    const tie = (Math.abs(this.lp.bound) / problem.agents) * TIE || Number.EPSILON;
    const keyOf = (column: number): number => Math.max(0, slacks[column]) + tie * ((column * GOLDEN_RATIO) % 1);
    const sample = new Float64Array(SAMPLE).map((_, i) => keyOf(Math.floor((i * slacks.length) / SAMPLE))).sort();
    const limit = sample[Math.floor((SAMPLE * size) / slacks.length)];
    effort.work += 10 * slacks.length;
    return indicesWhere(slacks.length, (column) => isTaken[column] || keyOf(column) < limit);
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
