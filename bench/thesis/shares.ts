// DCVC by itself: Table 3.2 and Figures 3.7 and 3.12. All are counts, at the thesis's own sizes.
import { Chance } from "../../src/numeric/chance.js";
import { type OperationCounts, operationCounts } from "../../src/baselines/index.js";
import { sizesBetween, wholeLists } from "../../src/dcvc/lists.js";
import { planShares, type Share, type ShareOptions } from "../../src/index.js";
import { availableCounter, steppingOperations } from "./counting.js";
import { type Exhibit, percent } from "./exhibit.js";
import { estimate, sum } from "./statistics.js";

export function sharesOf(options: ShareOptions): Share[] {
  const plan = planShares(options);
  return plan.workers.map((worker) => plan.share(worker));
}

export function spread(counts: readonly number[]): number {
  return Math.max(...counts) - Math.min(...counts);
}

export function imbalanceTable(): Exhibit {
  const [agents, draws] = [30, 50];
  const counters = sharesOf({ agents }).map(({ subLists }) => subLists.map((subList) => availableCounter(agents, subList)));
  const orders = sizesBetween(1, draws).map((seed) => new Chance(seed).permutation(agents));
  const points = sizesBetween(1, agents - 2).flatMap((x) => {
    const repeated = spread(sharesOf({ agents, available: orders[0].slice(x) }).map(({ count }) => Number(count)));
    const searched = orders.map((order) => new Set(order.slice(x))).map((available) => spread(counters.map((share) => sum(share.map((count) => count(available))))));
    const { mean, ...interval } = estimate(searched, 0.99);
    return [{ series: "repeating the distribution", x, y: repeated }, { series: "searching each share", x, y: mean, ...interval }];
  });
  return {
    title: "Table 3.2: the largest share less the smallest, once agents are unavailable",
    note: `${agents} agents. Mean of ${draws} random sets of unavailable agents, with 99% confidence intervals.`,
    x: { label: "unavailable agents" },
    y: { label: "coalitions", type: "symlog" },
    points,
  };
}

export function subListsFigure(): Exhibit {
  const agents = 31;
  const oneList = sizesBetween(1, agents).map((worker) =>
    wholeLists(agents, sizesBetween(1, agents - 1)).map(({ size, count }) => {
      const share = count / BigInt(agents);
      return { size, last: BigInt(worker) * share, count: share };
    }),
  );
  const [one, two] = [oneList, sharesOf({ agents }).map(({ subLists }) => subLists)].map((shares) =>
    shares.map((subLists) => sum(subLists.map((subList) => steppingOperations(agents, subList))) / 1e6),
  );
  const line = (series: string, counts: number[]): Exhibit["points"] => counts.map((y, i) => ({ series, x: i + 1, y }));
  return {
    title: "Figure 3.7: the work of stepping through each agent's share",
    note: `${agents} agents. Exact counts of comparisons and additions, where the thesis gives times.`,
    x: { label: "agent" },
    y: { label: "millions of operations" },
    points: [...line("(A) one stretch of each list", one), ...line("(B) two sub-lists", two)],
    findings: [`Two sub-lists cut the spread by ${percent(1 - spread(two) / spread(one))}, and the busiest agent's work by ${percent(1 - Math.max(...two) / Math.max(...one))}.`],
  };
}

const METHODS: Record<keyof OperationCounts, string> = {
  searching: "searching P",
  searchingWithList: "searching P, with a list",
  repeating: "repeating",
  repeatingWithShares: "repeating, shares kept",
};

export function operationsFigure(): Exhibit {
  const agents = 30;
  const counts = sizesBetween(0, agents).map((unavailable) => operationCounts(agents, unavailable));
  const total = (method: keyof OperationCounts): number => sum(counts.map((count) => count[method]));
  const compare = (whole: keyof OperationCounts): string =>
    `Of the operations of ${METHODS[whole]}, repeating takes ${percent(total("repeating") / total(whole))}, ` +
    `or ${percent(total("repeatingWithShares") / total(whole))} with shares kept.`;
  return {
    title: "Figure 3.12: the work of finding the shares again",
    note: `${agents} agents. Exact counts for all agents together, by the formulas of section 3.3.`,
    x: { label: "unavailable agents" },
    y: { label: "billions of operations" },
    points: Object.entries(METHODS).flatMap(([method, series]) => counts.map((count, x) => ({ series, x, y: count[method as keyof OperationCounts] / 1e9 }))),
    findings: [compare("searching"), compare("searchingWithList")],
  };
}
