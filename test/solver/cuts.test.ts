// Rounding cuts, and branching on the number of coalitions.
import { describe, expect, test } from "vitest";
import { fillTable, HARD_GAMES, seededRandom } from "../../bench/games/hard.js";
import { ADVERSE_GAMES, distancesInTowns } from "../../bench/games/adverse.js";
import { listedGame, solve, tableGame } from "../../src/index.js";
import { chargeOf, coefficient, makeCut } from "../../src/solver/bounds/rounding-cuts.js";
import { solveByScan } from "../../src/solver/scan/index.js";
import { congruenceCuts } from "../../src/solver/priced/cuts/congruence.js";
import { openCatalog } from "../../src/solver/priced/forms/open.js";
import { LOW, RECORD, SLACK } from "../../src/solver/priced/scans/records.js";
import { Run } from "../../src/solver/run/run.js";
import { compileKernels } from "../../src/wasm/kernels.js";
import { someConstraints } from "../games.js";
import { bits, bruteForce, expectBoundHolds, expectOptimal, optimum, tolerance } from "../oracle.js";
import { asFunction, asList, forSeeds, someTuning, timeout } from "./seeds.js";

const priced = { name: "priced", honours: [], search: solveByScan };
const weightOf = (members, weights) => members.reduce((sum, agent) => sum + weights[agent], 0);
const someCut = (random, agents) => makeCut(Array.from({ length: agents }, () => random.int(0, 60)), random.int(2, 100));

function someAdverseValues(random, agents, sign = 1) {
  const value = random.pick(ADVERSE_GAMES).make(agents, seededRandom(random.int(1, 1e6)));
  return Array.from({ length: 2 ** agents }, (_, mask) => mask && sign * value(mask));
}

test("no structure breaks a cut, and splitting a coalition never raises its coefficient", () =>
  forSeeds(60, 300, (random) => {
    const cut = someCut(random, 9);
    expect(coefficient(cut, weightOf(bits(511), cut.weights))).toBe(cut.most);
    const [one, other] = [random.int(0, 400), random.int(0, 400)];
    expect(coefficient(cut, one) + coefficient(cut, other)).toBeLessThanOrEqual(coefficient(cut, one + other));
  }));

test("a scan charges each coalition what the cuts say, to the last digit", () =>
  forSeeds(61, 20, async (random) => {
    await compileKernels();
    const values = Array.from({ length: 2 ** 8 }, (_, mask) => mask && random());
    const game = random.pick([tableGame, asList, asFunction])(values);
    const run = new Run(game, { tuning: { noTable: true } });
    const prices = game.names.map(() => random.int(-9, 9) / 8);
    const cuts = Array.from({ length: random.int(1, 6) }, () => ({ ...someCut(random, 8), price: random.int(1, 9) / 64 }));
    const { records } = await (await openCatalog(game, run)).scan({ sign: 1, rules: run.rules, prices, cuts, limits: [-Infinity, ...prices.map(() => Infinity)], keep: 999 });
    run.close();
    expect(records.length / RECORD).toBe(255);
    for (let at = 0; at < records.length; at += RECORD) {
      const members = bits(records[at + LOW]);
      expect(records[at + SLACK]).toBe(weightOf(members, prices) + chargeOf(cuts, members) - values[records[at + LOW]]);
    }
  }));

test("a congruence is read from the coalitions that keep it, and none from others", () => {
  const weights = [1, 5, 2, 6, 3, 3, 4, 1, 2, 5];
  const all = Array.from({ length: 1023 }, (_, i) => bits(((i + 1) * 389) % 1024));
  const kept = all.filter((members) => weightOf(members, weights) % 7 === 0);
  const cuts = congruenceCuts(kept, 10);
  expect(cuts.map(({ divisor, remainder }) => [divisor, remainder > 0])).toEqual([[7, true]]);
  expect(kept.filter((members) => weightOf(members, cuts[0].weights) % 7 !== 0)).toEqual([]);
  expect(congruenceCuts(bits(1023).map((agent) => [agent]), 10)).toEqual([]);
});

describe("a search that cuts and branches at once", { timeout }, () => {
  test("agrees with the oracle, and so does every bound", async () => {
    const used = { cuts: 0, branches: 0 };
    await forSeeds(62, 45, async (random) => {
      const agents = random.int(8, 11);
      const options = { minimize: random() < 0.3, ...(random() < 0.3 && someConstraints(random, agents)) };
      const values = someAdverseValues(random, agents, options.minimize ? -1 : 1);
      const tuning = someTuning(random, { alwaysCut: true, noHeuristics: random() < 0.6, noTable: true, alwaysThreads: random() < 0.05 });
      const reports = [];
      const result = await solve(random.pick([tableGame, tableGame, asList, asFunction])(values), { ...options, tuning, onProgress: (report) => reports.push(report) });
      const best = optimum(values, options);
      expectOptimal(result, values, options, best);
      for (const report of reports) expectBoundHolds(report, best, tolerance(result), options);
      for (const name of Object.keys(used)) used[name] += Math.min(1, result.stats[name] ?? 0);
    });
    expect(Math.min(used.cuts, used.branches)).toBeGreaterThan(4);
  });

  test("finds the runners-up", () =>
    forSeeds(63, 20, async (random) => {
      const values = someAdverseValues(random, random.int(7, 8));
      const options = { top: random.pick([2, 5, 30]), maxCoalitions: random.pick([undefined, 3, 4]) };
      const result = await solve(tableGame(values), { ...options, tuning: someTuning(random, { alwaysCut: true }) });
      const expected = bruteForce(values, options).slice(0, options.top);
      expect(result.status).toBe("optimal");
      [result, ...result.alternatives].forEach((found, rank) => expect(Math.abs(found.value - expected[rank].value)).toBeLessThanOrEqual(tolerance(found)));
      expect(result.alternatives).toHaveLength(expected.length - 1);
    }));
});

describe("games that stall without them take few nodes", { timeout }, () => {
  const tuning = { handOver: "never" };

  test.each([["balanced loads", {}], ["threshold, noisy", { top: 3 }], ["two kinds of agent, noisy", { maxCoalitions: 6 }], ["multiples of 11, noisy", {}]])("%s, %j", async (name, options) => {
    const table = tableGame({ agents: 21 });
    fillTable(table, HARD_GAMES.find((game) => game.name === name).make(21, seededRandom(1)));
    const { status, stats } = await solve(table, { ...options, threads: 1, tuning });
    table.release();
    expect([status, stats.cuts > 0 || stats.branches > 0, stats.nodes < 1e6]).toEqual(["optimal", true, true]);
  });

  test("two towns that do not divide into teams", async () => {
    const table = tableGame({ agents: 20 });
    fillTable(table, distancesInTowns(20, 2, seededRandom(1)));
    const options = { minimize: true, minSize: 4, maxSize: 4, threads: 1 };
    const { value, stats } = await solve(table, { ...options, tuning: { ...tuning, alwaysCut: true } });
    expect([stats.cuts > 0, stats.nodes < 1e5]).toEqual([true, true]);
    expect(value).toBeCloseTo((await solve(table, { ...options, algorithm: "dp" })).value, 9);
    table.release();
  });

  test("two classes of 21 that have to be paired within themselves", async () => {
    const pairs = Array.from({ length: 42 * 42 }, (_, i) => [i % 42, Math.floor(i / 42)]).filter(([a, b]) => a < b && (b - a) % 2 === 0);
    const game = listedGame(pairs.map((members, i) => ({ members, value: Math.sin(i) })));
    const { status, stats } = await solve(game, { algorithm: priced, threads: 1, tuning });
    expect([status, stats.cuts > 0, stats.nodes < 1e7]).toEqual(["infeasible", true, true]);
  });
});
