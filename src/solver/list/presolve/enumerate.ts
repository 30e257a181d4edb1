// A problem of a few agents has fewer solutions than it takes steps to set up an LP, and a list may have thousands of such parts.
import type { Effort } from "../effort.js";
import { type Goal, type Problem, UNASSIGNED } from "../problem.js";

const MAX_AGENTS = 14;
const MAX_COLUMNS = 64;
const MAX_STEPS = 20000;

/** Offers every solution that may beat the cutoff. Returns false if there are too many to try. */
export function enumerate({ agents, starts, members, scores, entries, minCoalitions, maxCoalitions }: Problem, goal: Goal, effort: Effort): boolean {
  if (agents > MAX_AGENTS || scores.length > MAX_COLUMNS) return false;
  const byFirst = Array.from({ length: agents }, (): { mask: number; column: number }[] => []);
  for (let column = 0; column < scores.length; column++) {
    let mask = 0;
    for (let at = starts[column]; at < starts[column + 1]; at++) mask |= 1 << members[at];
    byFirst[members[starts[column]]].push({ mask, column });
  }
  const chosen: number[] = [];
  let { cutoff } = goal;
  let steps = 0;
  const cover = (rest: number, score: number, magnitude: number): void => {
    if (rest === 0) {
      if (chosen.length < minCoalitions || chosen.length > maxCoalitions || score + agents * Number.EPSILON * magnitude < cutoff) return;
      goal.offer([...chosen]);
      ({ cutoff } = goal);
      return;
    }
    for (const { mask, column } of byFirst[31 - Math.clz32(rest & -rest)]) {
      if (++steps > MAX_STEPS || (mask & ~rest) !== 0) continue;
      if (entries[column] !== UNASSIGNED) chosen.push(entries[column]);
      cover(rest ^ mask, score + scores[column], magnitude + Math.abs(scores[column]));
      if (entries[column] !== UNASSIGNED) chosen.pop();
    }
  };
  cover(2 ** agents - 1, 0, 0);
  effort.work += 10 * steps + 5000;
  return steps <= MAX_STEPS;
}
