// The terms of the nucleolus. Everything is in scores, so a cost game is the value game of its negated costs.

/** A coalition with its score. Its excess is that score less what its members get. */
export interface Claim {
  members: readonly number[];
  score: number;
}

export interface Problem {
  agents: number;
  /** They split the agents, and each divides exactly its own score. */
  parts: readonly Claim[];
  /** The least that each agent may get, or -Infinity. */
  floors: readonly number[];
}

export function excessOf({ members, score }: Claim, payoffs: ArrayLike<number>): number {
  let paid = 0;
  for (let i = 0; i < members.length; i++) paid += payoffs[members[i]];
  return score - paid;
}

/** The most even payoffs that keep the parts and the floors, if any do. */
export function evenPayoffs({ parts, floors }: Problem): number[] {
  const payoffs = [...floors];
  for (const { members, score } of parts) {
    let rest = score;
    members.toSorted((a, b) => floors[b] - floors[a] || 0).forEach((agent, served) => {
      rest -= payoffs[agent] = Math.max(floors[agent], rest / (members.length - served));
    });
  }
  return payoffs;
}
