// Stable prices of graphs by column generation, against those from a scan of the same game as a table.
import { expect, test } from "vitest";
import { payoffs, tableGame } from "../../src/index.js";
import { stableGraphPrices } from "../../src/solver/graph/stable.js";
import { Run } from "../../src/solver/run/run.js";
import { someConstraints } from "../games.js";
import { allowed, bits } from "../oracle.js";
import { someGraph, valuesOf } from "./graphs.js";
import { forSeeds, timeout } from "./seeds.js";

const total = (numbers) => numbers.reduce((sum, number) => sum + number, 0);

test("no coalition gains by leaving, and no smaller total does that", { timeout }, () =>
  forSeeds(1310, 60, async (random) => {
    const [agents, minimize] = [random.int(3, 9), random() < 0.3];
    const game = someGraph(random, agents, { minimize, kind: random.pick(["whole", "ties", "negative", "decimal", "real"]) });
    const options = { minimize, ...(random() < 0.5 && someConstraints(random, agents, ["minSize", "maxSize", "together", "apart"])) };
    const values = valuesOf(game);
    const { result, stability } = await payoffs(tableGame(values), options);
    if (!stability) return expect(result.status).toBe("infeasible");
    const sign = minimize ? -1 : 1;
    const prices = await stableGraphPrices(game, result.coalitions.map(({ members }) => members), new Run(game, options));
    const rounding = 1e-8 * Math.max(...values.map(Math.abs));
    const short = values.map((value, mask) => (mask > 0 && allowed(bits(mask), options) ? sign * value - total(bits(mask).map((agent) => prices[agent])) : 0));
    expect(Math.max(...short)).toBeLessThanOrEqual(rounding);
    expect(Math.abs(total(prices) - sign * total(stability.payoffs))).toBeLessThanOrEqual(rounding + 1e-13);
  }));
