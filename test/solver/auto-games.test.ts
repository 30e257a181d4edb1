// The priced solver on each kind of game, at sizes past the brute force.
import { describe, expect, test } from "vitest";
import { fillTable, HARD_GAMES, seededRandom } from "../../bench/games/hard.js";
import { DISTRIBUTIONS } from "../../src/game/random.js";
import { functionGame, graphGame, listedGame, randomGame, solve, tableGame, tabulate } from "../../src/index.js";
import { someConstraints } from "../games.js";
import { allowed, bits, expectOptimal, maskFrom, tolerance } from "../oracle.js";
import { forSeeds, someTuning, timeout } from "./seeds.js";

function expectSame(result, reference) {
  expect([result.status, reference.status]).toEqual(["optimal", "optimal"]);
  expect(Math.abs(result.value - reference.value)).toBeLessThanOrEqual(tolerance(reference));
}

describe("the search alone agrees with the DP", { timeout }, () => {
  test.each(DISTRIBUTIONS)("on %s, with and without a table", async (distribution) => {
    const game = randomGame({ distribution, agents: 20, seed: 3 });
    const reference = await solve(game, { algorithm: "dp" });
    expectSame(await solve(game, { tuning: { handOver: "never", shardBits: 17 } }), reference);
    const notices = [];
    expectSame(await solve(game, { maxMemory: 2 ** 20, onProgress: ({ notice }) => notice && notices.push(notice) }), reference);
    expect(notices).toEqual([expect.stringMatching(/computed in each pass. A pass takes about [\d.e-]+ s/)]);
  });

  test.each(HARD_GAMES)("on $name", ({ make }) =>
    forSeeds(20, 2, async (random) => {
      const table = tableGame({ agents: random.int(14, 16) });
      fillTable(table, make(table.agents, seededRandom(random.int(1, 1e6))));
      expectSame(await solve(table, { tuning: { handOver: "never", alwaysThreads: random() < 0.5 } }), await solve(table, { algorithm: "dp" }));
    }));
});

test("where the best size does not divide n, the LP is given the integer-partition bound and the answer holds", { timeout }, async () => {
  let cuts = 0;
  await forSeeds(23, 40, async (random) => {
    const [agents, step] = random.pick([[10, 4], [11, 3], [11, 4], [12, 5]]);
    const values = Array.from({ length: 2 ** agents }, (_, mask) => Number(bits(mask).length >= step) + 1e-3 * random());
    const result = await solve(tableGame(values), { tuning: someTuning(random, { alwaysCut: true }) });
    expectOptimal(result, values);
    cuts += result.stats.cuts ?? 0;
  });
  expect(cuts).toBeGreaterThan(4);
});

describe("computed games", { timeout }, () => {
  test("graphs agree with the oracle", () =>
    forSeeds(21, 120, async (random) => {
      const agents = random.int(6, 11);
      const edges = Array.from({ length: 3 * agents }, () => [random.int(0, agents - 1), random.int(0, agents - 1), random.int(-9, 9) / 4]);
      const game = graphGame({ agents, edges });
      const options = { minimize: random() < 0.3, ...(random() < 0.5 && someConstraints(random, agents)) };
      const result = await solve(game, { ...options, tuning: someTuning(random, { alwaysThreads: random() < 0.2 }) });
      expectOptimal(result, (await tabulate(game)).shards[0], options);
    }));

  test("a size limit makes a list of a 60-agent function, and no other coalition is evaluated", async () => {
    // Each planted trio is worth 1 for each member, and every other coalition less.
    const sizes = [0, 0, 0, 0];
    const value = (members) => {
      sizes[members.length]++;
      return members.length === 3 && members.every((agent) => agent % 20 === members[0] % 20) ? 3 : members.length * 0.99 * Math.abs(Math.sin(maskFrom(members) % 1e9));
    };
    const result = await solve(functionGame({ agents: 60, value }), { maxSize: 3 });
    expect([result.status, result.value, result.coalitions[19].members]).toEqual(["optimal", 60, [19, 39, 59]]);
    expect(sizes).toEqual([0, 60, 1770, 34220]);
  });
});

/** Every way to pick disjoint entries, best first. Repeated coalitions count once, at their best. */
function packings(entries, agents, unassigned, options) {
  const sign = options.minimize ? -1 : 1;
  const best = new Map();
  for (const entry of entries.filter(({ members }) => allowed(members, options))) {
    if (!(sign * best.get(entry.members.join())?.value >= sign * entry.value)) best.set(entry.members.join(), entry);
  }
  const values = [];
  const extend = (rest, used, value, count) => {
    if ((unassigned || used.size === agents) && count >= (options.minCoalitions ?? 0)) values.push(value);
    if (count === options.maxCoalitions) return;
    rest.forEach((entry, i) => {
      const taken = new Set([...used, ...entry.members]);
      extend(rest.slice(i + 1).filter(({ members }) => !members.some((agent) => taken.has(agent))), taken, value + entry.value, count + 1);
    });
  };
  extend([...best.values()], new Set(), 0, 0);
  return values.sort((a, b) => sign * (b - a));
}

/** The parts of a few partitions that agree in places, so that they can be mixed. */
function someEntries(random, agents) {
  const parts = random.int(2, 6);
  let labels = Array.from({ length: agents }, () => random.int(1, parts));
  const entries = [];
  for (let round = 0; round < 6; round++) {
    const [a, b] = [random.int(1, parts), random.int(1, parts)];
    labels = labels.map((label) => (label === a || label === b ? random.pick([a, b]) : label));
    for (const label of new Set(labels)) {
      if (random() < 0.8) entries.push({ members: [...labels.keys()].filter((agent) => labels[agent] === label), value: random.int(-20, 60) / 4 });
    }
  }
  return entries;
}

describe("lists", { timeout }, () => {
  test("of up to 64 agents agree with enumeration, with unassigned agents, constraints and runners-up", () =>
    forSeeds(22, 600, async (random) => {
      const agents = random.pick([3, 8, 20, 31, 32, 33, 50, 63, 64]);
      const entries = someEntries(random, agents);
      const unassigned = random() < 0.5;
      const constraints = random() < 0.5 && someConstraints(random, agents, ["minSize", "minCoalitions", "maxCoalitions", "together", "apart"]);
      const options = { minimize: random() < 0.3, top: random.pick([1, 1, 4]), ...constraints };
      const result = await solve(listedGame(entries, { agents, unassigned }), { ...options, tuning: someTuning(random, { shardBits: undefined }) });
      const expected = packings(entries, agents, unassigned, options).slice(0, options.top);
      expect(result.status).toBe(expected.length > 0 ? "optimal" : "infeasible");
      expect((result.value === null ? [] : [result, ...result.alternatives]).map(({ value }) => value)).toEqual(expected);
      const members = result.coalitions.flatMap((coalition) => coalition.members);
      expect(new Set(members).size).toBe(members.length);
    }));

  test("with no structure name the agents that are in no coalition", async () => {
    const game = listedGame([{ members: ["Ann", "Bob"], value: 1 }], { agents: ["Ann", "Bob", "Cy", "Di"] });
    expect(await solve(game)).toMatchObject({ status: "infeasible", value: null, bound: null, message: expect.stringContaining('"Cy", "Di" are in no coalition') });
  });

  test("with no structure are found out by the LP, where a search would take for ever", async () => {
    // Every pair has one of 31 agents and one of 33.
    const pairs = Array.from({ length: 31 * 33 }, (_, i) => ({ members: [i % 31, 31 + (i % 33)], value: Math.sin(i) }));
    expect((await solve(listedGame(pairs))).status).toBe("infeasible");
  });
});
