// Weights for rounding cuts. Any would give valid cuts; these are guesses at what the game's coalitions run short of.
import type { LocalPricing } from "../prices/local-pricing.js";
import type { Pass } from "../prices/pass.js";
import { ascending, HIGH, LOW, membersOfWords, RECORD, SLACK } from "../scans/records.js";

const MAX_CLUSTERS = 6;
const MAX_LINKS = 4096;

/**
 * Where a coalition earns by reaching a quota, or pays for each load that it begins, the LP pays each agent its share of
 * the quota. So the prices are the weights: as they are, negated, or less what each agent earns alone.
 */
export function weightsFromPrices(prices: readonly number[], local: LocalPricing | undefined): number[][] {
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
function clustersBySlack({ records, least, agents }: Pass): number[][] {
  const lowest = Math.min(...least);
  const slacks = new Float64Array(records.length / RECORD).map((_, i) => records[i * RECORD + SLACK] - lowest);
  const clusterOf = Array.from({ length: agents }, (_, agent) => ({ members: [agent], from: 0, until: Infinity }));
  const clusters = new Set(clusterOf);
  for (const i of ascending(slacks).subarray(0, MAX_LINKS)) {
    const joined = new Set(membersOfWords(records[i * RECORD + LOW], records[i * RECORD + HIGH]).map((agent) => clusterOf[agent]));
    if (joined.size < 2) continue;
    const cluster = { members: [...joined].flatMap(({ members }) => members), from: slacks[i], until: Infinity };
    for (const part of joined) part.until = slacks[i];
    for (const agent of cluster.members) clusterOf[agent] = cluster;
    clusters.add(cluster);
  }
  const lasting = [...clusters].filter(({ members }) => members.length > 2).sort((a, b) => b.until - b.from - (a.until - a.from) || 0);
  return lasting.slice(0, MAX_CLUSTERS).map(({ members }) => members.sort((a, b) => a - b));
}

/** Sets of agents whose number the coalitions may not divide: the `earlier` ones, and those that this pass suggests. */
export function setsOfAgents(pass: Pass, earlier: readonly number[][]): number[][] {
  const { prices } = pass.terms;
  const sets = [...earlier, [...prices.keys()], ...kindsByPrice(prices), ...clustersBySlack(pass)];
  return [...new Map(sets.map((set) => [set.join(), set])).values()];
}
