import { describe, expect, onTestFinished, test, vi } from "vitest";
import { functionGame, graphGame, InputError, listedGame, randomGame, solve, tableGame, tabulate } from "../../src/index.js";
import { autoWithHighs, milp, milpWith } from "../../src/milp/index.js";
import { awkwardValues, cancellingValues, seeded, someConstraints } from "../games.js";
import { bits, expectBoundHolds, expectOptimal, expectValid, maskFrom, optimum, tolerance } from "../oracle.js";
import { expectRanked, gameOf, knottyList, someList } from "../solver/list-oracle.js";
import { forSeeds } from "../solver/seeds.js";

describe.each([false, true])("with presolve %s", (presolve) => {
  test("agrees with the oracle on awkward games, and every bound on the way holds", async () => {
    for (let seed = 0; seed < 250; seed++) {
      const random = seeded(seed);
      const agents = random.int(1, 7);
      const options = { minimize: random() < 0.5, ...(random() < 0.5 && someConstraints(random, agents)) };
      const values = awkwardValues(random, agents, options.minimize);
      const reports = [];
      const result = await solve(tableGame(values), {
        ...options,
        algorithm: milpWith({ presolve }),
        tuning: { everyChange: true },
        onProgress: (progress) => reports.push(progress),
      });
      const best = optimum(values, options);
      for (const report of [...reports, result]) expectBoundHolds(report, best, tolerance(result), options);
      expectOptimal(result, values, options, best);
    }
  });
});

test("is exact where huge values cancel", async () => {
  for (let seed = 0; seed < 60; seed++) {
    const random = seeded(seed);
    const options = { minimize: random() < 0.5 };
    const values = cancellingValues(random, random.int(2, 6), options.minimize);
    const best = optimum(values, options);
    const { status, value } = await solve(tableGame(values), { ...options, algorithm: milpWith({ presolve: random() < 0.5 }) });
    expect([seed, status, value]).toEqual(best === null ? [seed, "infeasible", null] : [seed, "optimal", best + 0]);
  }
});

test("agrees with the oracle on lists, with unassigned agents and constraints", async () => {
  await forSeeds(5, 60, async (random) => {
    const minimize = random() < 0.5;
    const list = someList(random, minimize);
    const options = { minimize, ...(random() < 0.5 && someConstraints(random, list.agents)) };
    expectRanked(await solve(gameOf(list), { ...options, algorithm: milp }), list, options);
  });
});

test("proves an auction of three bids among many dummy goods, by HiGHS alone", async () => {
  const bids = [{ members: [0, 1, 2], value: 1100.5 }, { members: [0, 3], value: 400.3 }, { members: [1, 170], value: 500.7 }];
  const notices = [];
  const result = await solve(listedGame(bids, { agents: 171, unassigned: true }), { algorithm: milp, onProgress: ({ notice }) => notice && notices.push(notice) });
  expect([result.status, result.value, notices]).toEqual(["optimal", 1100.5, []]);
});

test.each([1, 2])("with %i threads, auto and HiGHS finish a remainder together", async (threads) => {
  let handed = 0;
  await forSeeds(6 + threads, 4, async (random) => {
    const list = knottyList(random);
    const options = random() < 0.3 ? { minCoalitions: 3, maxCoalitions: random.int(3, 5) } : {};
    const tuning = { wide: true, handOver: "at-once", noHeuristics: true, noListing: true };
    const result = await solve(gameOf(list), { ...options, algorithm: autoWithHighs, threads, tuning });
    expectRanked(result, list, options);
    if ("highsSeconds" in result.stats) handed++;
  });
  expect(handed).toBeGreaterThan(0);
});

test("a repeated coalition counts at its best value", async () => {
  const game = listedGame([2, 7, 4].map((value) => ({ members: ["Ann", "Bob"], value })));
  expect((await solve(game, { algorithm: milp })).value).toBe(7);
  expect((await solve(game, { algorithm: milp, minimize: true })).value).toBe(2);
});

test("solves a list of 300 agents", async () => {
  // On a ring there are two ways to pair neighbours, and the second is better by a hair.
  const pairs = Array.from({ length: 300 }, (_, i) => ({ members: [i, (i + 1) % 300], value: i === 7 ? 0.1 + 1e-8 : 0.1 }));
  const result = await solve(listedGame(pairs), { algorithm: milp });
  expect(result.status).toBe("optimal");
  expect(result.coalitions.map(({ members }) => members)).toContainEqual([7, 8]);
});

test("a huge value that no structure can use does not hide small differences", async () => {
  const result = await solve(tableGame([0, 1e-9, 1e-9, 1e15, -Infinity, 3e-9, 3.1e-9, 4e-9]), { algorithm: milp });
  expect([result.status, result.value]).toEqual(["optimal", 1e-9 + 3.1e-9]);
});

test("names the agents that are in no coalition", async () => {
  const result = await solve(listedGame([{ members: ["Ann"], value: 1 }], { agents: ["Ann", "Bob"] }), { algorithm: milp });
  expect(result).toMatchObject({ status: "infeasible", message: expect.stringContaining("{Bob}") });
});

test.each([
  ["random", () => randomGame({ distribution: "ndcs", agents: 8, seed: 3 })],
  ["function", () => functionGame({ agents: 8, value: (members) => Math.sin(maskFrom(members)) * members.length })],
  ["graph", () => graphGame({ edges: bits(255).map((i) => [i, (i + 3) % 8, Math.sin(i + 1)]) })],
])("solves a %s game", async (_, make) => {
  const [values] = (await tabulate(make())).shards;
  const options = { minSize: 2, maxSize: 5, apart: [[0, 3]] };
  expectOptimal(await solve(make(), { ...options, algorithm: milp }), values, options);
});

describe("limits", () => {
  const random = seeded(1);
  const values = Array.from({ length: 2 ** 15 }, (_, mask) => bits(mask).length * random());
  const best = optimum(values);
  const slow = milpWith({ presolve: true });

  /** Acts at the tenth report that has a bound, by when HiGHS has been handed the game. */
  function duringSearch(act) {
    let reports = 0;
    return ({ bound }) => bound !== null && ++reports === 10 && act();
  }

  function skipAnHour() {
    const now = performance.now.bind(performance);
    const clock = vi.spyOn(performance, "now").mockImplementation(() => now() + 3600e3);
    onTestFinished(() => clock.mockRestore());
  }

  test.each([
    ["time-limit", () => ({ timeLimit: 3600, onProgress: duringSearch(skipAnHour) })],
    ["aborted", (controller = new AbortController()) => ({ signal: controller.signal, onProgress: duringSearch(() => controller.abort()) })],
    ["gap-reached", () => ({ gap: 0.9 })],
  ])("%s leaves a structure and a bound", async (status, limit) => {
    const result = await solve(tableGame(values), { algorithm: slow, ...limit() });
    expect(result.status).toBe(status);
    expectValid(result, values);
    expect(result.bound).toBeGreaterThanOrEqual(best);
  });

  test("an error in onProgress fails the solve", async () => {
    const onProgress = duringSearch(() => {
      throw new Error("from the callback");
    });
    await expect(solve(tableGame(values), { algorithm: slow, onProgress })).rejects.toThrow("from the callback");
  });

  test.each([
    [/cannot honour top/, () => tableGame(values), { top: 2 }],
    [/at most 1048576 coalitions/, () => randomGame({ distribution: "uniform", agents: 21, seed: 1 }), {}],
    [/at most 1048576 coalitions/, () => graphGame({ agents: 5000, edges: [[0, 1, 1]] }), { maxSize: 2 }],
    [/but the limit is 1 MiB/, () => tableGame(values), { maxMemory: 2 ** 20 }],
    [/\{a2\} is Infinity/, () => tableGame([0, 1, Infinity, 1]), {}],
  ])("refuses with %s", async (message, make, options) => {
    const failure = solve(make(), { algorithm: milp, ...options });
    await expect(failure).rejects.toThrow(InputError);
    await expect(failure).rejects.toThrow(message);
  });
});

test("solves at the same time do not disturb each other", async () => {
  const games = [1, 2, 3].map(seeded).map((random) => Array.from({ length: 128 }, (_, mask) => bits(mask).length * random()));
  const results = await Promise.all(games.map((values) => solve(tableGame(values), { algorithm: milp })));
  results.forEach((result, i) => expectOptimal(result, games[i]));
});
