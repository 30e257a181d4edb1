// What a proof takes from a pass, checked one coalition at a time.
import { beforeAll, expect, test } from "vitest";
import { tableGame } from "../../src/index.js";
import { snapPrices } from "../../src/solver/bounds/prices.js";
import { openCatalog } from "../../src/solver/priced/forms/open.js";
import { ColumnGeneration } from "../../src/solver/priced/prices/column-generation.js";
import { LOW, RECORD } from "../../src/solver/priced/scans/records.js";
import { Run } from "../../src/solver/run/run.js";
import { compileKernels } from "../../src/wasm/kernels.js";
import { bits } from "../oracle.js";
import { asFunction, forSeeds, timeout } from "./seeds.js";

beforeAll(compileKernels);

const SIZES = Array.from({ length: 2 ** 16 }, (_, mask) => bits(mask).length);

function slacksOf(values, prices, sign) {
  const sums = [0];
  for (const price of prices) for (const sum of [...sums]) sums.push(sum + price);
  return sums.map((sum, mask) => sum - sign * values[mask]);
}

test("a scan leaves out no coalition within its reach, also through the summary of one under other prices and limits", { timeout }, async () => {
  let skipping = 0;
  await forSeeds(30, 60, async (random) => {
    const agents = random.int(12, 16);
    const scale = random.pick([1, 1, 1e-200, 1e200]);
    const minimize = random() < 0.3;
    const sign = minimize ? -1 : 1;
    const noise = random.pick([() => random(), () => random.int(0, 20) / 20, () => -Math.log(1 - random())]);
    const values = Array.from({ length: 2 ** agents }, (_, mask) => (random() < 0.01 ? -sign * Infinity : sign * scale * SIZES[mask] * noise()));
    const tuning = { shardBits: random.pick([undefined, 7, 13]), noTable: true, alwaysThreads: random() < 0.2 };
    const game = random() < 0.8 ? tableGame(values, { shardBits: tuning.shardBits }) : asFunction(values);
    const run = new Run(game, { minimize, threads: 2, tuning });
    const catalog = await openCatalog(game, run);
    let prices = Array.from({ length: agents }, () => scale * (1 + random() / 10));
    let wholeCost;
    for (let pass = 0; pass < 4; pass++) {
      prices = snapPrices(prices.map((price) => price + scale * random.pick([0, 0.001, 0.03]) * (random() - 0.5)));
      const slacks = slacksOf(values, prices, sign);
      const part = random.pick([0.001, 0.003, 0.02]);
      const limits = Array.from({ length: agents + 1 }, (_, size) => {
        const sorted = Float64Array.from(slacks.filter((_, mask) => SIZES[mask] === size)).sort();
        return size === 0 ? -Infinity : sorted[Math.floor(part * random() * sorted.length)];
      });
      const query = { sign, rules: run.rules, prices, limits, keep: random.pick([2, 70, 5000]) };
      if (catalog.cost(query) < (wholeCost ??= catalog.cost(query))) skipping++;
      const { records, reach } = await catalog.scan(query);
      const kept = new Set(records.filter((_, at) => at % RECORD === LOW));
      expect(kept.size).toBe(records.length / RECORD);
      expect(slacks.findIndex((slack, mask) => mask > 0 && slack < reach[SIZES[mask]] && !kept.has(mask))).toBe(-1);
      if (query.keep === 5000) expect(reach.slice(1, -1)).toEqual(limits.slice(1, -1));
    }
    run.close();
  });
  expect(skipping).toBeGreaterThan(25);
});

test("prices have not settled after a pass under other prices than the LP's, even if it brings no pivot", async () => {
  const game = tableGame(SIZES.slice(0, 2 ** 8).map((size) => size ** 2));
  const run = new Run(game, { threads: 1 });
  const pricing = new ColumnGeneration(await openCatalog(game, run), { rules: run.rules }, run);
  const gainOfPass = async () => pricing.improve(await pricing.scan(pricing.query(300, -Infinity)));
  await pricing.start();
  while ((await gainOfPass()) > 0);
  pricing.master.prices = [64, 0, 0, 0, 0, 0, 0, 0];
  expect(await gainOfPass()).toBeGreaterThan(0);
  expect(await gainOfPass()).toBe(0);
  run.close();
});
