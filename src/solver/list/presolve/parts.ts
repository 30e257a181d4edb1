// Parts of a problem that share no agent are solved one by one, since their trees would multiply.
import { DisjointSets } from "../../../numeric/disjoint-sets.js";
import { addUp, sumUp } from "../../../numeric/sum.js";
import { breathe } from "../../../wasm/platform.js";
import type { Effort } from "../effort.js";
import { type Goal, type Problem, restrict, type Search } from "../problem.js";
import { shareBound } from "../rounding.js";
import { bestCombinations } from "./combinations.js";

/** A part's own tolerance, which leaves room within the goal's for those of all the others. */
const TOLERANCE = 1e-12;
/** While several parts are open, each gets so much work, and then more and more. */
const FIRST_WORK = 2e7;
const WORK_GROWTH = 8;
/** The rough nanoseconds, for each agent, of putting the parts' answers together. */
const REPORT_WORK = 2000;
/** Combinations of the parts' solutions with about this many agents in all are offered without a pause. */
const QUICK_AGENTS = 2e4;

/** The parts, smallest first. */
export function splitIntoParts(problem: Problem): Problem[] {
  const { agents, starts, members, scores } = problem;
  const merger = new DisjointSets(agents);
  let count = agents;
  for (let column = 0; column < scores.length && count > 1; column++) {
    for (let at = starts[column] + 1; at < starts[column + 1]; at++) {
      if (merger.leader(members[at]) !== merger.leader(members[at - 1])) count--;
      merger.merge(members[at], members[at - 1]);
    }
  }
  if (count === 1) return [problem];
  const parts = Array.from({ length: agents }, () => ({ prices: [] as number[], columns: [] as number[] }));
  const places = new Int32Array(agents).map((_, agent) => parts[merger.leader(agent)].prices.push(problem.prices[agent]) - 1);
  for (let column = 0; column < scores.length; column++) parts[merger.leader(members[starts[column]])].columns.push(column);
  return parts
    .filter(({ prices }) => prices.length > 0)
    .sort((a, b) => a.columns.length - b.columns.length)
    .map(({ prices, columns }) => restrict(problem, columns, new Float64Array(prices), places));
}

interface Solution {
  score: number;
  entries: number[];
  key: string;
  margin: number;
}

class Part {
  /** Best first. */
  readonly solutions: Solution[] = [];
  /** Every solution that is not listed scores at most this, or at most the cutoff. */
  ceiling: number;
  /** What a solution has to score for the whole to matter. */
  floor = -Infinity;
  /** `highest` when the total was last summed. */
  summed = 0;

  constructor(
    readonly problem: Problem,
    readonly effort: Effort,
  ) {
    this.ceiling = shareBound(problem);
  }

  get cutoff(): number {
    const last = this.solutions[this.effort.top - 1];
    return Math.max(this.floor, last ? last.score + last.margin : -Infinity);
  }

  get closed(): boolean {
    return this.ceiling <= this.cutoff;
  }

  /** The most that any solution scores. */
  get highest(): number {
    return Math.max(this.ceiling, this.cutoff, this.solutions[0]?.score ?? -Infinity);
  }

  /** Returns whether the solution is among the best. */
  add(entries: number[]): boolean {
    const { solutions, effort } = this;
    const scores = entries.map(effort.scoreOf);
    const score = sumUp(scores);
    const key = entries.toSorted().join();
    const rank = solutions.findLastIndex((other) => other.score >= score) + 1;
    if (rank >= effort.top || solutions.some((other) => other.key === key)) return false;
    solutions.splice(rank, 0, { score, entries, key, margin: TOLERANCE * sumUp(scores.map(Math.abs)) });
    solutions.splice(effort.top);
    return true;
  }
}

/**
 * Offers what the parts' solutions add up to, and tightens the goal by what their bounds do. Resolves with whether that closes
 * the goal. It does not if the search is stopped, or if the parts' values cancel so far that their tolerances are too coarse for the whole.
 */
export async function searchParts(problems: Problem[], goal: Goal, effort: Effort, search: Search): Promise<boolean> {
  const parts = problems.map((problem) => new Part(problem, effort));
  const agents = problems.reduce((sum, problem) => sum + problem.agents, 0);
  const quickOffers = Math.min(effort.top, Math.ceil(QUICK_AGENTS / agents));
  const reportWork = REPORT_WORK * quickOffers * agents;
  let total = Infinity;
  let changed = false;
  let nextReport = 0;
  const combinations = (most: number): Iterable<number[]> => bestCombinations(parts.map(({ solutions }) => solutions), most);
  const report = (): boolean => {
    nextReport = effort.work + reportWork;
    if (changed) for (const entries of combinations(quickOffers)) goal.offer(entries);
    changed = false;
    const highest = parts.map((part) => (part.summed = part.highest));
    goal.tighten((total = highest.includes(-Infinity) ? -Infinity : sumUp(highest)));
    return total <= goal.cutoff;
  };
  /** Resolves with whether it offered all the best combinations before it was stopped. */
  const offerAll = async (): Promise<boolean> => {
    for (const entries of effort.top > quickOffers ? combinations(effort.top) : []) {
      await breathe();
      if (goal.stopped()) return false;
      goal.offer(entries);
    }
    return true;
  };
  /** The most that the other parts score. */
  const beside = (part: Part): number => addUp(total, -part.summed);

  const searchPart = (part: Part, workLimit: number): Promise<void> =>
    search(part.problem, {
      get cutoff() {
        const floor = goal.cutoff - beside(part);
        if (floor > -Infinity) part.floor = Math.max(part.floor, floor - 16 * Number.EPSILON * (Math.abs(goal.cutoff) + Math.abs(total) + Math.abs(floor)));
        return part.cutoff;
      },
      tighten: (ceiling) => void (part.ceiling = Math.min(part.ceiling, ceiling)),
      offer: (entries) => void (changed = part.add(entries) || changed),
      stopped() {
        if (effort.work > nextReport) report();
        return part.closed || effort.work > workLimit || total <= goal.cutoff || goal.stopped();
      },
    });

  report();
  for (let open = parts, work = FIRST_WORK; open.length > 0; work *= WORK_GROWTH) {
    const unfinished: Part[] = [];
    for (const part of open) {
      const last = part === open.at(-1) && unfinished.length === 0;
      if (last) report();
      if (total <= goal.cutoff || goal.stopped()) return report();
      await searchPart(part, last ? Infinity : effort.work + work);
      if (part.highest === -Infinity) return report();
      if (!part.closed) unfinished.push(part);
    }
    report();
    if (!(await offerAll())) return report();
    open = unfinished;
  }
  // A solution that was not offered takes from some part one that is not listed there, or is no better than all that were offered.
  const ceiling = parts.reduce((most, part) => Math.max(most, part.cutoff === -Infinity ? most : addUp(part.cutoff, beside(part))), -Infinity);
  goal.tighten(ceiling);
  return ceiling <= goal.cutoff;
}
