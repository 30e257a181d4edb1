import { expect, test } from "vitest";
import { listedGame, solve } from "../../src/index.js";
import { stableListPrices } from "../../src/solver/list/stable.js";
import { stablePrices } from "../../src/solver/priced/prices/stable.js";
import { Run } from "../../src/solver/run/run.js";
import { bits } from "../oracle.js";
import { forSeeds } from "./seeds.js";

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

async function pricesBy(find, game, options) {
  const { coalitions } = await solve(game, options);
  const run = new Run(game, options);
  try {
    return await find(game, coalitions.map(({ value }) => run.sign * value), run);
  } finally {
    run.close();
  }
}

test("stable prices cover every coalition, at the sum that the priced solver's LP finds", async () => {
  await forSeeds(3, 60, async (random) => {
    const agents = random.int(2, 14);
    const scale = random.pick([1, 1e-9, 1e12]);
    const draw = random.pick([random, () => random.int(0, 2)]);
    const masks = [...bits(2 ** agents - 1).map((agent) => 2 ** agent), ...Array.from({ length: 40 }, () => (random.int(0, 2 ** agents - 1) & random.int(0, 2 ** agents - 1)) || 1)];
    const entries = masks.map(bits).map((members) => ({ members, value: scale * members.length * (draw() - 0.2) }));
    const game = listedGame(entries, { agents, unassigned: random() < 0.3 });
    const options = { minimize: random() < 0.5, maxSize: random.int(2, 9) };
    const prices = await pricesBy(stableListPrices, game, options);
    for (const { members, value } of entries.filter(({ members }) => members.length <= options.maxSize)) {
      expect(sum(members.map((agent) => prices[agent])) / scale + 1e-12).toBeGreaterThanOrEqual((options.minimize ? -value : value) / scale);
    }
    expect(sum(prices) / scale).toBeCloseTo(sum(await pricesBy(stablePrices, game, options)) / scale, 9);
  });
});

test("an odd ring of 1,001 agents, in which neighbours earn 1, pays each a half", async () => {
  const game = listedGame(Array.from({ length: 1001 }, (_, agent) => ({ members: [agent, (agent + 1) % 1001], value: 1 })), { unassigned: true });
  for (const price of await pricesBy(stableListPrices, game, {})) expect(price).toBeCloseTo(0.5, 10);
});
