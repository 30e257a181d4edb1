// Coalitions up to rotation. With the agents on a circle, a coalition is the gaps from each member to the next, and its
// rotations form a necklace.

export interface Necklace {
  /** They add up to the number of agents, and are the least of their rotations, so the last is a gap above 1 if any is. */
  gaps: readonly number[];
  /** How many different coalitions its rotations give. It divides the number of agents. */
  period: number;
}

/**
 * Each necklace of a size, in ascending order of gaps. It is the algorithm of Fredricksen, Kessler and Maiorana, held to
 * a given sum. The gaps are valid until the next one is asked for.
 */
export function* necklacesOf(agents: number, size: number): Generator<Necklace> {
  const last = size - 1;
  const gaps = Array<number>(size).fill(0);
  // The gaps before place i leave rests[i] of the sum, and repeat their first repeats[i].
  const rests = [agents];
  const repeats = [1];
  const leastAt = (i: number): number => gaps[i - repeats[i]] ?? 1;
  // No gap is below the first, and unless all are equal the last is above it.
  const leavesRoom = (i: number): boolean => rests[i] - gaps[i] >= (last - i) * gaps[0] + Number(size * gaps[0] < agents);
  for (let i = 0; i >= 0; ) {
    if (i === last) {
      const least = size === 1 ? 0 : leastAt(i);
      gaps[i] = rests[i];
      const repeat = gaps[i] > least ? size : repeats[i];
      if (gaps[i] >= least && size % repeat === 0) yield { gaps, period: (agents * repeat) / size };
      i--;
    } else if (((gaps[i] = Math.max(gaps[i] + 1, leastAt(i))), leavesRoom(i))) {
      rests[i + 1] = rests[i] - gaps[i];
      repeats[i + 1] = gaps[i] > leastAt(i) ? i + 1 : repeats[i];
      gaps[++i] = 0;
    } else {
      i--;
    }
  }
}
