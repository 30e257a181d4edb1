// Goals for the steps of a search, with every sum rounded in the direction that keeps a proof.
import { decimalGrain } from "../../numeric/grain.js";
import { addUp, sumUp } from "../../numeric/sum.js";
import { type Goal, type Problem, shareRanges } from "./problem.js";

/** Beyond this many grains, the rounding of a sum could blur one. */
const MAX_GRAINS = 2 ** 40;

/** No solution scores more, since no agent brings more than its best score per member. */
export function shareBound(problem: Problem): number {
  return sumUp(Array.from(shareRanges(problem).highest, (share) => share + Number.EPSILON * Math.abs(share) + Number.MIN_VALUE));
}

/** The goal for what is left once these entries, which score at most `offset`, are chosen. */
export function afterChoosing(goal: Goal, chosen: readonly number[], offset: number): Goal {
  return {
    get cutoff() {
      return -addUp(-goal.cutoff, offset);
    },
    tighten: (ceiling) => goal.tighten(ceiling === -Infinity ? ceiling : addUp(ceiling, offset)),
    stopped: () => goal.stopped(),
    offer: (entries) => goal.offer(entries.concat(chosen)),
  };
}

/** Where all scores are multiples of one decimal, the grain, a better solution is better by a whole grain. */
export function withGrain(goal: Goal, problem: Problem): Goal {
  const found = decimalGrain(problem.scores);
  if (!found) return goal;
  const { grain, exact } = found;
  const { highest, lowest } = shareRanges(problem);
  const magnitude = highest.reduce((sum, share, agent) => sum + Math.max(share, -lowest[agent]), 0);
  if (!(magnitude < MAX_GRAINS * grain && magnitude < 2 ** 52)) return goal;
  // How far from a multiple a solution's score can be.
  const blur = exact ? 0 : 8 * Number.EPSILON * magnitude;
  return {
    ...goal,
    get cutoff() {
      const { cutoff } = goal;
      return Math.max(cutoff, (Math.floor((cutoff - blur) / grain) + 0.99) * grain);
    },
    tighten: (ceiling) => goal.tighten(Math.min(ceiling, Math.floor(ceiling / grain + 0.005) * grain + blur)),
  };
}
