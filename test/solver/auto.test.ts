import { describe, expect, test } from "vitest";
import { solve, tableGame } from "../../src/index.js";
import { awkwardValues, someConstraints } from "../games.js";
import { bruteForce, expectBoundHolds, expectOptimal, expectValid, optimum, tolerance } from "../oracle.js";
import { asFunction, asList, forSeeds, someTuning, timeout } from "./seeds.js";

const asTable = (values, { shardBits }) => tableGame(values, { shardBits });

/** Solves an awkward game, and checks the answer and every report on the way against the oracle. */
async function check(random, makeGame, { least = 1, most = 10, constrained = false, tuning: more, ...given } = {}) {
  const agents = random.int(least, most);
  const minimize = random() < 0.3;
  const values = awkwardValues(random, agents, minimize);
  const tuning = someTuning(random, more);
  const options = { minimize, ...(constrained && someConstraints(random, agents, constrained === true ? undefined : constrained)), ...given };
  const reports = [];
  const result = await solve(makeGame(values, tuning), { threads: 1, ...options, tuning, onProgress: (report) => reports.push(report) });
  const best = optimum(values, options);
  expectOptimal(result, values, options, best);
  for (const report of reports) expectBoundHolds(report, best, tolerance(result), options);
  for (const report of reports.filter(({ value }) => value !== null).slice(0, 2)) expectValid(report, values, options);
  return result;
}

const SIZES_AND_GROUPS = ["minSize", "maxSize", "together", "apart"];

describe("the priced search agrees with the oracle", { timeout }, () => {
  test("on tables", () => forSeeds(1, 1500, (random) => check(random, asTable)));
  test("on larger tables", () => forSeeds(2, 60, (random) => check(random, asTable, { least: 11, most: 13 })));
  test("under constraints", () => forSeeds(3, 800, (random) => check(random, asTable, { constrained: true })));
  test("on lists", () => forSeeds(4, 600, (random) => check(random, asList, { constrained: random() < 0.5 })));
  test("without a table", () => forSeeds(5, 300, (random) => check(random, asFunction, { least: 6, constrained: random() < 0.5, tuning: { noTable: true } })));
  test("on several threads", () =>
    forSeeds(6, 150, (random) => check(random, random.pick([asTable, asList]), { least: 7, most: 11, constrained: random() < 0.3, threads: 3, tuning: { alwaysThreads: true } })));
});

describe("the DP agrees with the oracle", { timeout }, () => {
  test("by itself", () => forSeeds(7, 600, (random) => check(random, asTable, { most: 11, algorithm: "dp", constrained: random() < 0.5 && SIZES_AND_GROUPS })));
  test("on several threads", () => forSeeds(8, 30, (random) => check(random, asTable, { least: 9, most: 13, algorithm: "dp", threads: 3, tuning: { alwaysThreads: true } })));
  test("when the search hands over", async () => {
    let handedOver = 0;
    await forSeeds(9, 600, async (random) => {
      const options = { constrained: random() < 0.4 && SIZES_AND_GROUPS, tuning: { handOver: "at-once", noTable: random() < 0.5 } };
      const { stats } = await check(random, random.pick([asTable, asList, asFunction]), options);
      if (stats.splits) handedOver++;
    });
    expect(handedOver).toBeGreaterThan(100);
  });
  test("as the default for small games", () => forSeeds(10, 300, (random) => check(random, asTable, { constrained: random() < 0.5, tuning: { handOver: undefined } })));
});

describe("runners-up", { timeout }, () => {
  test("are the best distinct structures, in order", () =>
    forSeeds(11, 500, async (random) => {
      const agents = random.int(1, 8);
      const minimize = random() < 0.3;
      const values = awkwardValues(random, agents, minimize);
      const options = { minimize, top: random.pick([2, 3, 6, 40]), ...(random() < 0.4 && someConstraints(random, agents)) };
      const tuning = someTuning(random, { alwaysThreads: random() < 0.05 });
      const result = await solve(random.pick([asTable, asList])(values, tuning), { ...options, tuning });
      const expected = bruteForce(values, options).slice(0, options.top);
      const found = result.value === null ? [] : [result, ...result.alternatives];
      expect(result.status).toBe(expected.length > 0 ? "optimal" : "infeasible");
      expect(new Set(found.map(({ coalitions }) => coalitions.map(({ members }) => members).join(" "))).size).toBe(expected.length);
      found.forEach((structure, rank) => {
        expectValid(structure, values, options);
        expect(Math.abs(structure.value - expected[rank].value)).toBeLessThanOrEqual(Math.max(tolerance(structure), tolerance(found.at(-1))));
      });
    }));
});
