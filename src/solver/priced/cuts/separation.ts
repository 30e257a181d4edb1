// Finds rounding cuts that the LP's solution breaks.
import { coefficient, type Cut, makeCut } from "../../bounds/rounding-cuts.js";

/** A coalition of the LP's solution, and how much of it is formed. */
export interface Formed {
  members: number[];
  level: number;
}

/** In whole divisors. */
const LEAST_VIOLATION = 0.02;
/** Weights that are not whole are rounded to this many parts of the divisor. */
const FINE_DIVISOR = 2 ** 14;
/** A cut whose weights hold the divisor more often than this, for each agent, rounds too finely to matter. */
const MAX_WHOLES = 2;
/**
 * Prices carry noise, so a coalition that just makes the quota may just miss a divisor. The weights are therefore raised, by
 * these parts of the room that is left below one more whole divisor: a little keeps the cut sharp, and nearly all makes it sure.
 */
const SHARP_RAISE = 1 / 8;
const SURE_RAISE = 0.95;

function weightOf(members: readonly number[], weights: readonly number[]): number {
  return members.reduce((sum, agent) => sum + weights[agent], 0);
}

function violation(cut: Cut, solution: readonly Formed[]): number {
  const used = solution.reduce((sum, { members, level }) => sum + level * coefficient(cut, weightOf(members, cut.weights)), 0);
  return (used - cut.most) / (cut.divisor - cut.remainder);
}

/** The one that is broken most, if any is. Of those that are nearly alike, the first. */
function mostViolated(cuts: readonly Cut[], solution: readonly Formed[]): Cut[] {
  let best: Cut[] = [];
  let most = LEAST_VIOLATION;
  for (const cut of cuts) {
    const broken = cut.most > 0 && cut.remainder > 0 ? violation(cut, solution) : 0;
    if (broken > most) [best, most] = [[cut], broken + LEAST_VIOLATION];
  }
  return best;
}

/** Scales the weights so that all together hold the divisor `quotient` times, and a little more. */
function raisedCut(weights: readonly number[], quotient: number, raise: number): Cut {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const most = Math.floor(quotient) + 1 - weights.length / FINE_DIVISOR;
  const scale = (quotient + raise * (most - quotient)) * FINE_DIVISOR;
  return makeCut(weights.map((weight) => Math.round((weight / total) * scale)), FINE_DIVISOR);
}

/** A cut that counts the members of a set. */
export function cutsOverSet(set: readonly number[], agents: number, solution: readonly Formed[]): Cut[] {
  const weights = Array.from({ length: agents }, (_, agent) => Number(set.includes(agent)));
  return mostViolated(set.slice(2).map((_, i) => makeCut(weights, set.length - 1 - i)), solution);
}

/** Cuts over weights of 0 or more, whose divisor goes `times` times into the weight of one of the solution's coalitions. */
export function cutsOverWeights(weights: readonly number[], times: number, solution: readonly Formed[]): Cut[] {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const quotients = solution.map(({ members }) => (times * total) / weightOf(members, weights)).filter((quotient) => quotient <= MAX_WHOLES * weights.length);
  quotients.sort((a, b) => a - b);
  return [SHARP_RAISE, SURE_RAISE].flatMap((raise) => mostViolated(quotients.map((quotient) => raisedCut(weights, quotient, raise)), solution));
}

/** The sure form of each sharp cut. The LP may get a little past a sharp one, which is much where values differ by less. */
export function surerCuts(cuts: readonly Cut[]): Cut[] {
  const sharp = cuts.filter(({ divisor }) => divisor === FINE_DIVISOR);
  return sharp.map(({ weights, most, remainder }) => raisedCut(weights, most / (FINE_DIVISOR - remainder) + remainder / FINE_DIVISOR, SURE_RAISE));
}
