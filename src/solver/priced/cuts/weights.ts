// Weights for rounding cuts. Any would give valid cuts; these are guesses at what the game's coalitions run short of.
import type { LocalPricing } from "../prices/local-pricing.js";
import type { Pass } from "../prices/pass.js";
import { withSorted } from "../scans/record-kernels.js";
import { HIGH, LOW, membersOfWords, RECORD, SLACK } from "../scans/records.js";

const MAX_CLUSTERS = 6;
/** About those of the root. */
const MAX_INHERITED_WEIGHTS = 3;
const MAX_COALITIONS = 4096;

/** What cuts are tried over. A node hands its own to its children, since a cut hides the prices that suggested it. */
export interface Weightings {
  /** Sets of agents whose number the coalitions may not divide. */
  sets: number[][];
  /** Each has a weight of 0 or more for each agent. */
  weights: number[][];
}

export interface Candidate {
  members: number[];
  slack: number;
}

/** The coalitions of a pass that the LP is nearest to forming, nearest first. `charges` are those of its size rows. */
export function byReducedCost({ records, least }: Pass, charges: readonly number[]): Candidate[] {
  const lowest = Math.min(...least.map((slack, size) => slack + charges[size]));
  const bases = least.map((_, size) => lowest - charges[size]);
  return withSorted(records, { bases, perMember: false }, (sorted) =>
    Array.from({ length: Math.min(MAX_COALITIONS, sorted.length / RECORD) }, (_, i) => {
      const members = membersOfWords(sorted[i * RECORD + LOW], sorted[i * RECORD + HIGH]);
      return { members, slack: sorted[i * RECORD + SLACK] - bases[members.length] };
    }),
  );
}

/**
 * Where a coalition earns by reaching a quota, or pays for each load that it begins, the LP pays each agent its share of
 * the quota. So the prices are the weights: as they are, negated, or less what each agent earns alone.
 */
function weightsFromPrices(prices: readonly number[], local: LocalPricing | undefined): number[][] {
  const surpluses = prices.map((price, agent) => price - (local?.score(2 ** agent, 1) ?? -Infinity));
  return [prices, prices.map((price) => -price), surpluses]
    .filter((weights) => weights.every(Number.isFinite) && weights.some((weight) => weight > 0))
    .map((weights) => weights.map((weight) => Math.max(0, weight)));
}

/** The agents above the widest step between two prices, and those below it: two kinds of agent, if there are two. */
function kindsByPrice(prices: readonly number[]): number[][] {
  const sorted = prices.toSorted((a, b) => a - b);
  const steps = sorted.slice(1).map((price, i) => price - sorted[i]);
  const edge = sorted[steps.indexOf(Math.max(...steps))];
  return [true, false].map((above) => [...prices.keys()].filter((agent) => prices[agent] > edge === above));
}

/** Joins the members of the candidates in order of slack (single linkage), and returns the clusters that last longest. */
function clustersBySlack(candidates: readonly Candidate[], agents: number): number[][] {
  const clusterOf = Array.from({ length: agents }, (_, agent) => ({ members: [agent], from: 0, until: Infinity }));
  const clusters = new Set(clusterOf);
  for (const { members: linked, slack } of candidates) {
    const joined = new Set(linked.map((agent) => clusterOf[agent]));
    if (joined.size < 2) continue;
    const cluster = { members: [...joined].flatMap(({ members }) => members), from: slack, until: Infinity };
    for (const part of joined) part.until = slack;
    for (const agent of cluster.members) clusterOf[agent] = cluster;
    clusters.add(cluster);
  }
  const lasting = [...clusters].filter(({ members }) => members.length > 2).sort((a, b) => b.until - b.from - (a.until - a.from) || 0);
  return lasting.slice(0, MAX_CLUSTERS).map(({ members }) => members.sort((a, b) => a - b));
}

/** The `earlier` weightings, and those that these prices and candidates suggest. */
export function suggestWeightings(prices: readonly number[], candidates: readonly Candidate[], local: LocalPricing | undefined, earlier: Weightings): Weightings {
  const sets = [...earlier.sets, [...prices.keys()], ...kindsByPrice(prices), ...clustersBySlack(candidates, prices.length)];
  return {
    sets: [...new Map(sets.map((set) => [set.join(), set])).values()],
    weights: [...earlier.weights.slice(0, MAX_INHERITED_WEIGHTS), ...weightsFromPrices(prices, local)],
  };
}
