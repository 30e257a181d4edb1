// Rounding cuts: inequalities that every structure keeps, and that a fraction of one more coalition breaks.
//
// Give each agent a whole weight, and divide. If all weights together leave a remainder r, a structure's coalitions hold
// at most as many whole divisors as all agents do, and a coalition that leaves more than r forfeits part of one more.
// This is mixed-integer rounding. The coefficient is superadditive, so the cut holds whatever the weights and the divisor.

export interface Cut {
  /** One for each agent: whole numbers, 0 or more. */
  weights: readonly number[];
  divisor: number;
  remainder: number;
  /** The coefficients of disjoint coalitions sum to at most this. */
  most: number;
}

/** A cut with its dual. A coalition's slack includes its *charge*: the price of each cut times its coefficient there. */
export interface PricedCut extends Cut {
  price: number;
}

export function makeCut(weights: readonly number[], divisor: number): Cut {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const remainder = total % divisor;
  return { weights, divisor, remainder, most: (divisor - remainder) * Math.floor(total / divisor) };
}

/** The coefficient of a coalition whose members' weights sum to `weight`. */
export function coefficient({ divisor, remainder }: Cut, weight: number): number {
  const wholes = Math.floor(weight / divisor);
  return Math.max((divisor - remainder) * wholes, weight - remainder * (wholes + 1));
}

/** What the cuts charge a coalition. */
export function chargeOf(cuts: readonly PricedCut[], members: readonly number[]): number {
  return cuts.reduce((sum, cut) => sum + cut.price * coefficient(cut, members.reduce((weight, agent) => weight + cut.weights[agent], 0)), 0);
}

/** No structure's coalitions are charged more than this in all. */
export function mostCharged(cuts: readonly PricedCut[]): number {
  return cuts.reduce((sum, { price, most }) => sum + price * most, 0);
}
