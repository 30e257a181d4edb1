// A random game as the priced solver sees it: computed in each pass, with a summary, and in a table once that pays.
import { afterEach, expect, test, vi } from "vitest";
import { randomGame, solve, tabulate } from "../../src/index.js";
import { snapPrices } from "../../src/solver/bounds/prices.js";
import { openCatalog } from "../../src/solver/priced/forms/open.js";
import { ScanKernel } from "../../src/solver/priced/scans/kernel.js";
import { LOW, RECORD, SCORE } from "../../src/solver/priced/scans/records.js";
import { Run } from "../../src/solver/run/run.js";
import { compileKernels } from "../../src/wasm/kernels.js";
import { Shards } from "../../src/wasm/shards.js";
import { seeded } from "../games.js";

afterEach(() => vi.restoreAllMocks());

/** Scans under prices near 1, and checks that exactly the coalitions below the limit come back, with their values. */
async function expectScan(catalog, run, values, prices, limit) {
  const { records } = await catalog.scan({ sign: 1, rules: run.rules, prices, limits: [-Infinity, ...prices.map(() => limit)], keep: 2 ** 16 });
  const found = Array.from({ length: records.length / RECORD }, (_, i) => [records[i * RECORD + LOW], records[i * RECORD + SCORE]]);
  const sums = new Float64Array(values.length);
  const expected = [];
  for (let mask = 1; mask < values.length; mask++) {
    sums[mask] = sums[mask & (mask - 1)] + prices[31 - Math.clz32(mask & -mask)];
    if (sums[mask] - values[mask] < limit) expected.push([mask, values[mask]]);
  }
  expect(expected.length).toBeGreaterThan(0);
  expect(found.sort(([a], [b]) => a - b)).toEqual(expected);
}

async function opened(agents, options) {
  await compileKernels();
  const game = randomGame({ distribution: "uniform", agents });
  const [values] = (await tabulate(game)).shards;
  const run = new Run(game, options);
  return { values, run, catalog: await openCatalog(game, run) };
}

test.each([[1, 7], [1, 12], [2, 9]])("later passes on %i threads, in blocks of %i agents, skip leaves and lose nothing", async (threads, shardBits) => {
  const random = seeded(shardBits);
  const listing = vi.spyOn(ScanKernel.prototype, "listOpenLeaves");
  const { values, run, catalog } = await opened(16, { threads, tuning: { noTable: true, alwaysThreads: true, shardBits } });
  for (let pass = 0; pass < 6; pass++) await expectScan(catalog, run, values, snapPrices(Array.from({ length: 16 }, () => 1 + (random() - 0.5) / 200)), 0.02);
  run.close();
  expect(listing).toHaveBeenCalled();
});

test("a table is made only after many whole passes, and once", async () => {
  const borrow = vi.spyOn(Shards, "borrow");
  const { values, run, catalog } = await opened(21, { threads: 1 });
  const prices = Array(21).fill(1);
  await expectScan(catalog, run, values, prices, 0.001);
  expect(borrow).not.toHaveBeenCalled();
  // A survey of the grain reads every value.
  for (let pass = 0; pass < 8; pass++) await catalog.scan({ sign: 1, rules: run.rules, prices, limits: Array(22).fill(-Infinity), keep: 1, grain: 1 });
  await expectScan(catalog, run, values, prices, 0.001);
  await catalog.table();
  expect(borrow).toHaveBeenCalledOnce();
  run.close();
});

test.each(["ndcs", "exponential", "modified-uniform", "agent-uniform"])("%s has the same optimum computed as in a table", async (distribution) => {
  const game = randomGame({ distribution, agents: 17, seed: 3 });
  const minimize = distribution.length % 2 === 0;
  const { value } = await solve(await tabulate(game), { algorithm: "dp", minimize });
  expect(await solve(game, { minimize, tuning: { handOver: "never", noTable: true } })).toMatchObject({ status: "optimal", value: expect.closeTo(value, 9) });
});
