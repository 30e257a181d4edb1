import { describe, expect, test } from "vitest";
import { classes, line, towns } from "../../bench/lists/games.js";
import { makeRules } from "../../src/game/rules.js";
import { InputError, listedGame, solve } from "../../src/index.js";
import { searchList } from "../../src/solver/list/search.js";
import { cancellingValues, seeded, someConstraints } from "../games.js";
import { bits, expectBoundHolds, optimum, tolerance } from "../oracle.js";
import { expectRanked, gameOf, knottyList, rankedValues, someList } from "./list-oracle.js";
import { forSeeds, timeout } from "./seeds.js";

const someTuning = (random) => ({
  wide: true,
  everyChange: true,
  noHeuristics: random() < 0.6,
  noListing: random() < 0.6,
  alwaysCut: random() < 0.7,
  alwaysPolish: random() < 0.5,
  keep: random.pick([undefined, 1]),
  handOver: random.pick(["never", "never", "at-once"]),
});

/** Solves the list, checks the answer and every bound on the way, and adds up the counts of work. */
async function check(list, options, tuning, counts) {
  const reports = [];
  const result = await solve(gameOf(list), { ...options, tuning, onProgress: (report) => reports.push(report) });
  const expected = rankedValues(list, options);
  expectRanked(result, list, options, expected);
  for (const report of reports) expectBoundHolds(report, expected[0] ?? null, tolerance(result), options);
  for (const [name, count] of Object.entries(result.stats)) counts[name] = (counts[name] ?? 0) + count;
}

describe("branch and cut agrees with the oracle", { timeout }, () => {
  test("on awkward lists, under every constraint", async () => {
    const counts = {};
    await forSeeds(1, 700, async (random) => {
      const minimize = random() < 0.5;
      const list = someList(random, minimize);
      await check(list, { minimize, top: random.pick([1, 1, 2, 7]), ...(random() < 0.4 && someConstraints(random, list.agents)) }, someTuning(random), counts);
    });
    expect(counts.nodes).toBeGreaterThan(250);
  });

  test("on lists that take cuts, a tree and the priced search", async () => {
    const counts = {};
    await forSeeds(2, 80, async (random) => {
      const counted = random() < 0.3 && { minCoalitions: random.int(1, 5), maxCoalitions: random.int(5, 7) };
      await check(knottyList(random), { top: random.pick([1, 1, 1, 4]), ...counted }, someTuning(random), counts);
    });
    for (const name of ["nodes", "cuts", "handOvers"]) expect(counts[name], name).toBeGreaterThan(2);
  });

  test("exactly, where huge values cancel", async () => {
    await forSeeds(3, 150, async (random) => {
      const minimize = random() < 0.5;
      const values = cancellingValues(random, random.int(2, 7), minimize);
      const best = optimum(values, { minimize });
      const game = listedGame(values.map((value, mask) => ({ members: bits(mask), value })).slice(1));
      expect((await solve(game, { minimize, tuning: someTuning(random) })).value).toBe(best === null ? null : best + 0);
    });
  });

  test("on small towns, whose remainders the cuts see", async () => {
    await forSeeds(4, 12, async (random) => {
      const [populations, size] = random.pick([[[5, 5], 2], [[4, 5], 3], [[6, 6], 4], [[3, 5, 4], 4]]);
      const game = towns(populations, size, random.int(0, 1e6));
      const entries = Array.from(game.values, (value, entry) => ({ members: [...game.membersAt(entry)], value }));
      await check({ entries, agents: game.agents }, { minimize: true, top: random.pick([1, 3]) }, { ...someTuning(random), noHeuristics: true }, {});
    });
  });
});

describe("clusters that do not divide into teams", () => {
  test.each([
    [[31, 31], 2, {}],
    [[31, 31], 2, { top: 3, maxCoalitions: 31 }],
    [[14, 14], 4, {}],
  ])("towns of %j in teams of %i, with %j, have one mixed team", async (populations, size, options) => {
    const { status, coalitions } = await solve(towns(populations, size, 1), { minimize: true, ...options });
    expect(status).toBe("optimal");
    expect(coalitions.filter(({ members }) => members[0] < populations[0] && members.at(-1) >= populations[0])).toHaveLength(1);
  });

  test("two classes of 21 cannot form pairs", async () => {
    expect((await solve(classes(2, 21, 1))).status).toBe("infeasible");
  });
});

describe("wide lists", () => {
  test("a line of 5,000 agents has the optimum of its dynamic program", async () => {
    const { game, optimum } = line(5000, 1);
    const result = await solve(game);
    expect(result.status).toBe("optimal");
    expect(result.value).toBeCloseTo(optimum, 7);
  });

  test("the runners-up of 300 independent parts each give up the least", async () => {
    // In each triangle one pair forms, and the others are worse by (part + 1) and by 1000.
    const entries = Array.from({ length: 900 }, (_, i) => {
      const part = Math.floor(i / 3);
      return { members: [i, 3 * part + ((i + 1) % 3)], value: 2000.5 - [0, part + 1, 1000][i % 3] };
    });
    const { status, value, alternatives } = await solve(listedGame(entries, { unassigned: true }), { top: 6 });
    expect([status, value]).toEqual(["optimal", 300 * 2000.5]);
    expect(alternatives.map((other) => value - other.value)).toEqual([1, 2, 3, 3, 4]);
  });

  test("ties close the proof where the values have no grain", async () => {
    const ring = Array.from({ length: 900 }, (_, i) => [2, 3].map((size) => ({ members: bits(2 ** size - 1).map((step) => (i + step) % 900), value: size * Math.PI })));
    const result = await solve(listedGame(ring.flat()));
    expect(result.status).toBe("optimal");
    expect(result.value).toBeCloseTo(900 * Math.PI, 8);
  });

  test.each([
    ["tiny", (whole) => whole * 1e-320],
    ["huge", (whole) => whole * 1e297],
    ["all 0", () => 0],
    ["of both signs, with no grain", (whole, size) => Math.PI * (whole - 40 * size)],
    ["mostly penalties", (whole, size) => (size > 1 && whole % 3 > 0 ? -1e18 : whole / 7)],
    ["nearly additive", (whole, size) => size + whole * 1e-10],
  ])("a ring of 150 agents is proven where its values are %s", async (_, valueOf) => {
    const random = seeded(2);
    const values = Array.from({ length: 150 }, () => [1, 2, 3].map((size) => valueOf(random.int(1, 50 * size), size)));
    const runs = values.flatMap((bySize, first) => bySize.map((value, more) => ({ members: bits(2 ** (more + 1) - 1).map((step) => (first + step) % 150), value })));
    // Some coalition starts at one of the first three agents, and from there the ring is a line.
    const from = (first) => {
      const best = [0];
      for (let end = 1; end <= 150; end++) best[end] = Math.max(...[1, 2, 3].filter((size) => size <= end).map((size) => best[end - size] + values[(first + end - size) % 150][size - 1]));
      return best[150];
    };
    const result = await solve(listedGame(runs), { timeLimit: 20 });
    expect(result.status).toBe("optimal");
    expect(Math.abs(result.value - Math.max(from(0), from(1), from(2)))).toBeLessThanOrEqual(tolerance(result));
  });

  test("an agent in no coalition is named", async () => {
    const game = listedGame(Array.from({ length: 99 }, (_, agent) => ({ members: [agent], value: 1 })), { agents: 100 });
    expect(await solve(game)).toMatchObject({ status: "infeasible", message: expect.stringContaining("a100") });
  });

  const random = seeded(1);
  const triples = Array.from({ length: 4000 }, () => ({ members: [...new Set([0, 1, 2].map(() => random.int(0, 399)))], value: 3 + random() }));
  const hard = listedGame(triples, { unassigned: true });

  test("an abort leaves a structure and a bound", async () => {
    const controller = new AbortController();
    const result = await solve(hard, { signal: controller.signal, onProgress: ({ gap }) => gap !== null && gap < 1 && controller.abort() });
    expect(result.status).toBe("aborted");
    expect(result.bound).toBeGreaterThan(result.value);
  });

  test("a list that does not fit in maxMemory is refused", async () => {
    await expect(solve(line(20000, 1).game, { maxMemory: 2 ** 21 })).rejects.toThrow(InputError);
  });

  test("as a step of another solver, the search keeps to its budget of work and to the cutoff", async () => {
    const goal = { cutoff: -Infinity, ceiling: Infinity, offers: 0, stopped: () => false, tighten: (ceiling) => (goal.ceiling = ceiling), offer: () => goal.offers++ };
    const options = { sign: 1, rules: makeRules({}, hard.names), maxWork: 3e7 };
    expect(await searchList(hard, goal, options)).toBe(false);
    expect(goal.offers).toBeGreaterThan(0);
    goal.cutoff = goal.ceiling;
    expect(await searchList(hard, goal, options)).toBe(true);
    expect(goal.ceiling).toBe(-Infinity);
  });
});
