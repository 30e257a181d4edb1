// Goals for the steps of a search, with every sum rounded in the direction that keeps a proof.
import { type Goal, type Problem, shareRanges } from "./problem.js";

const MAX_DECIMALS = 6;
/** Beyond this many grains, the rounding of a sum could blur one. */
const MAX_GRAINS = 2 ** 40;

/** The sum, or a number just above it. It is exact if no addition rounds. */
export function sumUp(terms: readonly number[]): number {
  let sum = 0;
  let lost = 0;
  let lostSize = 0;
  for (let i = 0; i < terms.length; i++) {
    const next = sum + terms[i];
    const error = Math.abs(sum) < Math.abs(terms[i]) ? terms[i] - next + sum : sum - next + terms[i];
    lost += error;
    lostSize += Math.abs(error);
    sum = next;
  }
  if (Number.isFinite(sum)) return lostSize === 0 ? sum : sum + lost + 2 * Number.EPSILON * (Math.abs(sum + lost) + terms.length * lostSize);
  return Number.isNaN(sum) ? Infinity : sum;
}

/** No solution scores more, since no agent brings more than its best score per member. */
export function shareBound(problem: Problem): number {
  return sumUp(Array.from(shareRanges(problem).highest, (share) => share + Number.EPSILON * Math.abs(share) + Number.MIN_VALUE));
}

/** The goal for what is left once these entries, which score at most `offset`, are chosen. */
export function afterChoosing(goal: Goal, chosen: readonly number[], offset: number): Goal {
  return {
    get cutoff() {
      return -sumUp([-goal.cutoff, offset]);
    },
    tighten: (ceiling) => goal.tighten(ceiling === -Infinity ? ceiling : sumUp([ceiling, offset])),
    stopped: () => goal.stopped(),
    offer: (entries) => goal.offer(entries.concat(chosen)),
  };
}

/** The greatest whole number that divides every score times `scale`, or 0 if one of those is not whole. */
function commonDivisor(scores: Float64Array, scale: number): number {
  let divisor = 0;
  for (let column = 0; column < scores.length; column++) {
    const scaled = Math.abs(scores[column] * scale);
    let whole = Math.round(scaled);
    if (!(Math.abs(scaled - whole) <= (scale === 1 ? 0 : 4 * Number.EPSILON * scaled) && whole < MAX_GRAINS * scale)) return 0;
    while (divisor !== 1 && whole > 0) [divisor, whole] = [whole, divisor % whole];
  }
  return divisor || 1;
}

/** Where all scores are multiples of one decimal, the grain, a better solution is better by a whole grain. */
export function withGrain(goal: Goal, problem: Problem): Goal {
  let scale = 1;
  let divisor: number;
  while ((divisor = commonDivisor(problem.scores, scale)) === 0) if ((scale *= 10) > 10 ** MAX_DECIMALS) return goal;
  const grain = divisor / scale;
  const { highest, lowest } = shareRanges(problem);
  const magnitude = highest.reduce((sum, share, agent) => sum + Math.max(share, -lowest[agent]), 0);
  if (!(magnitude < MAX_GRAINS * grain && magnitude < 2 ** 52)) return goal;
  // How far from a multiple a solution's score can be.
  const blur = scale === 1 ? 0 : 8 * Number.EPSILON * magnitude;
  return {
    ...goal,
    get cutoff() {
      const { cutoff } = goal;
      return Math.max(cutoff, (Math.floor((cutoff - blur) / grain) + 0.99) * grain);
    },
    tighten: (ceiling) => goal.tighten(Math.min(ceiling, Math.floor(ceiling / grain + 0.005) * grain + blur)),
  };
}
