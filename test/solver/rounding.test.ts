// Values at the edges of floating point: huge ones that cancel, sums that overflow, and numbers with few digits left.
import { describe, expect, test } from "vitest";
import { dangJennings, sandholm } from "../../src/baselines/index.js";
import { graphGame, listedGame, solve, tableGame } from "../../src/index.js";
import { cancellingValues, someConstraints } from "../games.js";
import { bits, bruteForce, expectOptimal, expectValid, optimum } from "../oracle.js";
import { expectRejection } from "../refusal.js";
import { asFunction, asList, forSeeds, someTuning, timeout } from "./seeds.js";

const EXACT = { auto: "auto", dp: "dp", aipa: "aipa", sandholm, dangJennings };
const sparse = (agents, entries) => Array.from({ length: 2 ** agents }, (_, mask) => (mask === 0 ? 0 : (entries[mask] ?? -Infinity)));

describe("a structure whose values cancel hides no better one", { timeout }, () => {
  const pairs = (agents, huge, small) => sparse(agents, { 3: -huge, [2 ** agents - 4]: huge, 11: 7 * small, [2 ** agents - 12]: 9 * small });

  test.each([[5, 1e15, 1], [17, 1e15, 1], [17, 1e9, 2 ** -14], [8, 1e200, 1]])("with %d agents, ±%d beside %d", async (agents, huge, small) => {
    for (const options of [{}, { maxCoalitions: agents - 1 }, { algorithm: "dp" }, { algorithm: "aipa", maxCoalitions: 4 }]) {
      expect(await solve(tableGame(pairs(agents, huge, small)), options)).toMatchObject({ status: "optimal", value: 16 * small });
    }
  });

  test("from the last rank", async () => {
    const entries = [[[0, 1], 17], [[2, 3], 18], [[0, 1, 2, 3], 17], [[1, 2], -999999999999989], [[0, 3], 1000000000000003]];
    const result = await solve(listedGame(entries.map(([members, value]) => ({ members, value }))), { top: 2 });
    expect([result.status, result.value, result.alternatives[0].value]).toEqual(["optimal", 35, 17]);
  });

  test.each(Object.keys(EXACT))("by %s", (name) =>
    forSeeds(40, 80, async (random) => {
      const minimize = random() < 0.3;
      const values = cancellingValues(random, random.int(2, 8), minimize);
      const result = await solve(tableGame(values), { minimize, algorithm: EXACT[name], tuning: { alwaysThreads: random() < 0.1 } });
      expectOptimal(result, values, { minimize });
      expect(result.value).toBe(optimum(values, { minimize }) === null ? null : optimum(values, { minimize }) + 0);
    }));

  test("at any rank of the priced search, on any thread", () =>
    forSeeds(41, 150, async (random) => {
      const agents = random.int(2, 7);
      const options = { minimize: random() < 0.3, top: random.pick([1, 1, 2, 5]), ...(random() < 0.3 && someConstraints(random, agents)) };
      const values = cancellingValues(random, agents, options.minimize);
      const tuning = someTuning(random, { alwaysThreads: random() < 0.1, handOver: random.pick(["never", "never", "at-once"]) });
      const result = await solve(random.pick([tableGame, asList, asFunction])(values), { ...options, tuning });
      const found = result.value === null ? [] : [result, ...result.alternatives];
      expect(result.status).toBe(found.length > 0 ? "optimal" : "infeasible");
      expect(found.map(({ value }) => value)).toEqual(bruteForce(values, options).slice(0, options.top).map(({ value }) => value + 0));
    }));

  test.each(["auto", "dp", "aipa"])("by %s, where a plain sum would lose the small values", (algorithm) =>
    forSeeds(42, 50, async (random) => {
      const values = Array.from({ length: 2 ** random.int(4, 7) }, (_, mask) => (mask & 3) % 3 === 0 ? random.int(-30, 30) : mask & 1 ? 1e20 : -1e20).with(0, 0);
      const exact = (masks) => Number(masks.reduce((sum, mask) => sum + BigInt(values[mask]), 0n));
      const result = await solve(tableGame(values), { algorithm, tuning: algorithm === "auto" ? someTuning(random) : {} });
      expect([result.status, result.value]).toEqual(["optimal", Math.max(...bruteForce(values).map(({ masks }) => exact(masks)))]);
    }));
});

describe("ties are not tried one by one", { timeout }, () => {
  const additive = (weights) => Array.from({ length: 2 ** weights.length }, (_, mask) => bits(mask).reduce((sum, agent) => sum + weights[agent], 0));

  test.each([0, 1e-6, 0.3])("where every structure sums to %d from values of both signs", async (total) => {
    const weights = Array.from({ length: 15 }, (_, i) => Math.sin(i + 1));
    const values = additive([...weights, total - weights.reduce((sum, weight) => sum + weight)]);
    const result = await solve(tableGame(values), { top: 2, tuning: { handOver: "never" } });
    expect(result.status).toBe("optimal");
    expect(result.value).toBeCloseTo(total, 12);
    expectValid(result, values);
  });

  test("where the optimum is 0", async () => {
    const values = Array.from({ length: 2 ** 16 }, (_, mask) => (mask % 3 === 1 ? -Math.abs(Math.sin(mask)) : 0));
    for (const options of [{ algorithm: "dp" }, { top: 2 }]) expect(await solve(tableGame(values), options)).toMatchObject({ status: "optimal", value: 0 });
  });
});

describe("costs whose sum overflows", () => {
  const costs = (agents) => Array.from({ length: 2 ** agents }, (_, mask) => (mask === 0 ? 0 : bits(mask).length <= 2 ? 1.5e308 : Infinity));

  test.each(Object.keys(EXACT))("are refused by %s", async (name) => {
    for (const game of [tableGame, asList, asFunction].flatMap((make) => [make(costs(3)), make(costs(7))])) {
      await expectRejection(solve(game, { minimize: true, algorithm: EXACT[name] }), /1.5e\+308 can add up to more than a number holds.*use Infinity/);
    }
  });

  test("are refused by the priced search, also where they would be runners-up", async () => {
    for (const make of [tableGame, asList, asFunction]) {
      await expectRejection(solve(make(costs(7)), { minimize: true, tuning: { handOver: "never" } }), /can add up/);
      await expectRejection(solve(make(costs(7).with(127, 1)), { minimize: true, top: 2 }), /can add up/);
    }
  });

  test("do no harm outside the answer", async () => {
    expect(await solve(tableGame(costs(7).with(127, 1)), { minimize: true })).toMatchObject({ status: "optimal", value: 1 });
  });
});

test("weights near the smallest double take the simplex few pivots", { timeout }, () =>
  forSeeds(43, 30, async (random) => {
    const agents = random.int(7, 11);
    const unit = random.pick([5e-324, 1e-320, 1e-310, 1e-300]);
    const edges = Array.from({ length: 4 * agents }, () => [random.int(0, agents - 1), random.int(0, agents - 1), unit * random.int(-90, 90)]);
    const values = Array.from({ length: 2 ** agents }, (_, mask) => edges.reduce((sum, [a, b, weight]) => sum + ((mask >> a) & (mask >> b) & 1) * weight, 0));
    const result = await solve(tableGame(values), { tuning: someTuning(random) });
    expectOptimal(result, values);
    expect(result.stats.pivots).toBeLessThan(2000);
    expect((await solve(graphGame({ agents, edges }), { tuning: { handOver: "never" } })).value / result.value).toBeCloseTo(1, 9);
  }));
