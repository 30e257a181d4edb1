// The proof that payoffs are the nucleolus: Kohlberg's criterion, with the duals as the balancing weights. At each level,
//
//   1. no coalition outside the span of the earlier levels has a greater excess than the level, and
//   2. some that have exactly its excess, with agents at their floors, have positive weights that add up to a vector of that span.
//
// By 2, a move that keeps the earlier levels cannot lower one of those excesses without raising another. So the level
// is the least there is, and its coalitions stay as they are. Once the span is everything, no move is left.
import { type Level, POSITIVE_DUAL, type Solution } from "./levels.js";
import type { Pool } from "./pool.js";
import { type Claim, excessOf, type Problem } from "./problem.js";
import { sumKeys } from "./span.js";

/** Excesses that differ by less than this part of the magnitude are equal. */
export const TOLERANCE = 1e-11;
/** What the weights may miss the span by. It is far below the least weight. */
const BALANCE_TOLERANCE = POSITIVE_DUAL / 100;

/** "improvable" says that coalitions which object have joined the pool. */
export type Verdict = "proven" | "improvable" | "unbounded" | "failed";

function isFeasible({ parts, floors }: Problem, payoffs: readonly number[], tolerance: number): boolean {
  return parts.every((part) => Math.abs(excessOf(part, payoffs)) <= tolerance) && floors.every((floor, agent) => payoffs[agent] >= floor - tolerance);
}

/** Condition 2. The weighted rows have to add up to the objective, which is the last variable. */
function isBalanced({ excess, support }: Level, payoffs: readonly number[], tolerance: number): boolean {
  const point = [...payoffs, excess];
  const residuals = point.map((_, i) => Number(i === payoffs.length));
  for (const { kind, variables, bound, dual } of support) {
    if (!(Math.abs(excessOf({ members: variables, score: bound }, point)) <= tolerance && (kind === "fixed" || dual > 0))) return false;
    for (const variable of variables) residuals[variable] -= dual;
  }
  return residuals.every((residual) => Math.abs(residual) <= BALANCE_TOLERANCE);
}

/**
 * Condition 1 takes scans of the whole game. A scan leaves out the span before some level, and settles the levels from
 * there down to its reach, which in most games is all of them. Resolves with null if it was stopped.
 */
export async function certify(problem: Problem, { payoffs, levels, magnitude }: Solution, pool: Pool): Promise<Verdict | null> {
  const tolerance = TOLERANCE * magnitude;
  const lowest = levels.at(-1)?.excess ?? 0;
  const objection = (claim: Claim): number => {
    const level = levels.findLast(({ keys }) => sumKeys(keys, claim.members) !== 0);
    return level ? excessOf(claim, payoffs) - level.excess : -Infinity;
  };
  for (let next = 0; next < levels.length; ) {
    const found = await pool.scan(payoffs, lowest + tolerance / 2, levels[next].keys);
    if (!found) return null;
    const objecting = found.claims.filter((claim) => objection(claim) > tolerance / 2);
    if (pool.add(objecting)) return "improvable";
    const unsettled = levels.findIndex(({ excess }, level) => level >= next && !(found.reach <= excess + tolerance));
    if (unsettled < 0 || unsettled === next) {
      if (lowest === -Infinity) return "unbounded";
      if (unsettled === next) return "failed";
    }
    if (lowest > -Infinity && objecting.some((claim) => objection(claim) > tolerance)) return "failed";
    next = unsettled < 0 ? levels.length : unsettled;
  }
  return isFeasible(problem, payoffs, tolerance) && levels.every((level) => isBalanced(level, payoffs, tolerance)) ? "proven" : "failed";
}
