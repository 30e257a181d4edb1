import { expect, test } from "vitest";
import { aipaJs } from "../../src/baselines/index.js";
import { JsCyclation } from "../../src/baselines/js-cyclation.js";
import { randomGame, solve, tableGame } from "../../src/index.js";
import { awkwardValues, cancellingValues } from "../games.js";
import { expectBoundHolds, expectOptimal, optimum, tolerance } from "../oracle.js";
import { forSeeds } from "../solver/seeds.js";

test("agrees with the oracle, and every bound on the way holds", () =>
  forSeeds(2201, 400, async (random) => {
    const options = { algorithm: aipaJs, minimize: random() < 0.25 };
    const values = awkwardValues(random, random.int(1, 9), options.minimize);
    const reports = [];
    const result = await solve(tableGame(values), { ...options, tuning: { everyChange: true }, onProgress: (report) => reports.push(report) });
    const best = optimum(values, options);
    expectOptimal(result, values, options, best);
    for (const report of reports) expectBoundHolds(report, best, tolerance(result), options);
  }));

test("agrees with aipa where values cancel", () =>
  forSeeds(2202, 200, async (random) => {
    const game = tableGame(cancellingValues(random, random.int(3, 8)));
    const [inJs, inWasm] = [await solve(game, { algorithm: aipaJs }), await solve(game, { algorithm: "aipa" })];
    expect(inJs.status).toBe(inWasm.status);
    expect(Math.abs(inJs.value - inWasm.value)).toBeLessThanOrEqual(Math.max(tolerance(inJs), tolerance(inWasm)));
  }));

test.each([[[4, 4, 3, 3], 1051050], [[5, 3, 2, 2, 2], 2522520]])("meets as many structures as the sub-space %j has, across its pauses", (sizes, structures) => {
  let offers = 0;
  const offer = () => (offers++, -1);
  const cyclation = new JsCyclation(new Float64Array(2 ** 14), 1, new Float64Array(15), offer);
  cyclation.start(sizes, -1);
  let pauses = 0;
  while (!cyclation.advance()) pauses++;
  expect(pauses).toBeGreaterThan(2);
  expect(offers).toBe(structures);
});

test("can be stopped in its search, with a structure and a bound", async () => {
  const controller = new AbortController();
  const onProgress = ({ phase }) => phase === "searching" && setTimeout(() => controller.abort());
  const { status, value, bound } = await solve(randomGame({ distribution: "ndcs", agents: 22 }), { algorithm: aipaJs, signal: controller.signal, onProgress });
  expect(status).toBe("aborted");
  expect(bound).toBeGreaterThan(value);
});

test("refuses what it cannot do", async () => {
  await expect(solve(randomGame({ distribution: "ndcs", agents: 28 }), { algorithm: aipaJs })).rejects.toThrow(/at most 27 agents/);
  await expect(solve(tableGame([0, 1, 1, 3]), { algorithm: aipaJs, maxSize: 1 })).rejects.toThrow(/cannot honour maxSize/);
  await expect(solve(tableGame([0, 1, 1, Infinity]), { algorithm: aipaJs })).rejects.toThrow(/\{a1, a2\} is Infinity/);
});
