// DCVC beside Shehory and Kraus's distribution (SK): Tables 3.3 to 3.9.
import { Chance } from "../../src/numeric/chance.js";
import { simulateShehoryKraus } from "../../src/baselines/index.js";
import { openCursor } from "../../src/dcvc/cursor.js";
import { sizesBetween } from "../../src/dcvc/lists.js";
import { planShares, type Share } from "../../src/index.js";
import { checkAnswer, medianSeconds, threeDigits } from "../measure.js";
import type { Chart, Point } from "./chart.js";
import type { Exhibit } from "./exhibit.js";
import { sharesOf, spread } from "./shares.js";
import { estimate, groupBy, sum } from "./statistics.js";

export interface Scale {
  /** The tables run from 10 agents to this many. */
  agents: number;
  seeds: number;
}

const FEWEST_AGENTS = 10;
const [DCVC, DCVC_KEPT, SK] = ["DCVC", "DCVC, share kept", "SK"];

/** Steps through a share, and keeps it if there is somewhere to. Returns its length. */
function walk(agents: number, share: Share, masks?: Uint32Array): number {
  const cursor = openCursor(agents);
  let length = 0;
  for (const subList of share.subLists) {
    cursor.seek(subList);
    for (const end = length + Number(subList.count); length < end; length++) {
      cursor.advance();
      if (masks) masks[length] = cursor.mask;
    }
  }
  return length;
}

function listShare(agents: number, share: Share): Uint32Array {
  const masks = new Uint32Array(Number(share.count));
  walk(agents, share, masks);
  return masks;
}

/** Counts from the shares themselves, and fails if they leave a coalition out. */
function audit(agents: number, shares: Uint32Array[], available = agents): { redundant: number; imbalance: number } {
  const seen = new Uint8Array(2 ** agents);
  let distinct = 0;
  for (const share of shares) {
    for (let i = 0; i < share.length; i++) {
      distinct += 1 - seen[share[i]];
      seen[share[i]] = 1;
    }
  }
  checkAnswer("Coalitions in some share", distinct, 2 ** available - 1, 0);
  const lengths = shares.map(({ length }) => length);
  return { redundant: sum(lengths) - distinct, imbalance: spread(lengths) };
}

function auditDcvc(agents: number): ReturnType<typeof audit> {
  return audit(agents, sharesOf({ agents }).map((share) => listShare(agents, share)));
}

type Quantity = "bytesSent" | "redundant" | "bytesPerAgent" | "imbalance";
type Sample = { series: string; x: number } & Partial<Record<Quantity | "seconds", number>>;

/** DCVC's agents each plan their own share, from the number of agents alone: there is nothing to send. */
function sampleAllAvailable({ agents: most, seeds }: Scale): Sample[] {
  return sizesBetween(FEWEST_AGENTS, most).flatMap((agents) => {
    const bytes = Math.ceil(agents / 8);
    const largest = Math.max(...sharesOf({ agents }).map(({ count }) => Number(count)));
    const negotiated = sizesBetween(1, seeds).map((seed) => {
      const { shares, bytesSent, bytesPerAgent } = simulateShehoryKraus({ agents, seed });
      return { series: SK, x: agents, bytesSent, bytesPerAgent, ...audit(agents, shares) };
    });
    return [
      { series: DCVC, x: agents, bytesSent: 0, bytesPerAgent: bytes, ...auditDcvc(agents) },
      ...negotiated,
      { series: DCVC_KEPT, x: agents, bytesPerAgent: bytes * largest },
    ];
  });
}

/** Agents leave one by one, in random order. SK's agents filter their shares, and DCVC runs again among those left. */
function sampleSomeUnavailable({ agents, seeds }: Scale): Sample[] {
  const counts = sizesBetween(0, agents - 2);
  const negotiated = sizesBetween(1, seeds).flatMap((seed) => {
    const order = new Chance(seed).permutation(agents);
    let { shares } = simulateShehoryKraus({ agents, seed });
    return counts.map((x) => {
      if (x > 0) shares = shares.map((share) => share.filter((mask) => (mask & (1 << order[x - 1])) === 0));
      return { series: SK, x, ...audit(agents, order.slice(x).map((agent) => shares[agent]), agents - x) };
    });
  });
  return [...counts.map((x) => ({ series: DCVC, x, ...auditDcvc(agents - x) })), ...negotiated];
}

async function sampleTimes({ agents: most, seeds }: Scale): Promise<Sample[]> {
  const samples: Sample[] = [];
  for (const agents of sizesBetween(FEWEST_AGENTS, most)) {
    const everyAgent = (lengthOf: (share: Share) => number): void => {
      const lengths = sizesBetween(0, agents - 1).map((worker) => lengthOf(planShares({ agents }).share(worker)));
      checkAnswer("Coalitions in all shares", sum(lengths), 2 ** agents - 1, 0);
    };
    for (const seed of sizesBetween(1, seeds)) {
      const methods = {
        [DCVC]: () => everyAgent((share) => walk(agents, share)),
        [SK]: () => simulateShehoryKraus({ agents, seed }),
        [DCVC_KEPT]: () => everyAgent((share) => listShare(agents, share).length),
      };
      for (const [series, work] of Object.entries(methods)) {
        samples.push({ series, x: agents, seconds: (await medianSeconds(work, { runs: 1, warmup: seed === 1 })) / agents });
      }
    }
  }
  return samples;
}

function table(samples: Sample[], quantity: Quantity | "seconds", frame: Omit<Chart, "points">): Exhibit {
  const points = groupBy(samples.filter((sample) => quantity in sample), ({ series, x }) => [series, x]).map((group): Point => {
    const { mean, ...interval } = estimate(group.map((sample) => sample[quantity]!), 0.99);
    return { series: group[0].series, x: group[0].x, y: mean, ...interval };
  });
  const x = frame.x.label === "agents" ? points.at(-1)!.x : 1;
  const figures = points.filter((point) => point.x === x).map(({ series, y }) => `${series} ${y < 1000 ? threeDigits(y) : Math.round(y).toLocaleString("en")}`);
  return { ...frame, points, findings: [`${frame.x.label}: ${x}; ${frame.y.label}: ${figures.join("; ")}`] };
}

/** Tables that share their simulations run them once. */
export function negotiationTables(scale: Scale): Record<string, () => Exhibit | Promise<Exhibit>> {
  const note = `SK is the mean of ${scale.seeds} orders of contact, with 99% confidence intervals.`;
  let all: Sample[] | undefined;
  let some: Sample[] | undefined;
  const byAgents = (title: string, quantity: Quantity, label: string) => (): Exhibit =>
    table((all ??= sampleAllAvailable(scale)), quantity, { title, note, x: { label: "agents" }, y: { label, type: "symlog" } });
  const byUnavailable = (title: string, quantity: Quantity, label: string) => (): Exhibit =>
    table((some ??= sampleSomeUnavailable(scale)), quantity, {
      title,
      note: `${scale.agents} agents. ${note}`,
      x: { label: "unavailable agents" },
      y: { label, type: "symlog" },
    });
  return {
    "table-3.3": async () =>
      table(await sampleTimes(scale), "seconds", {
        title: "Table 3.3: the time to find the shares",
        note: `All agents' time on one thread, divided by their number; messages are free. Mean of ${scale.seeds} runs, with 99% confidence intervals.`,
        x: { label: "agents" },
        y: { label: "seconds", type: "log" },
      }),
    "table-3.4": byAgents("Table 3.4: bytes sent between the agents", "bytesSent", "bytes"),
    "table-3.5": byAgents("Table 3.5: values that are computed more than once", "redundant", "redundant values"),
    "table-3.6": byAgents("Table 3.6: memory for coalitions", "bytesPerAgent", "bytes for each agent"),
    "table-3.7": byAgents("Table 3.7: the largest share less the smallest", "imbalance", "coalitions"),
    "table-3.8": byUnavailable("Table 3.8: redundant values, once agents are unavailable", "redundant", "redundant values"),
    "table-3.9": byUnavailable("Table 3.9: the largest share less the smallest, once agents are unavailable", "imbalance", "coalitions"),
  };
}
