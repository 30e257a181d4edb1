import { expect, test } from "vitest";
import { listedGame, solve } from "../../src/index.js";
import { someConstraints } from "../games.js";
import { expectBoundHolds, tolerance } from "../oracle.js";
import { expectRanked, rankedValues, someList } from "./list-oracle.js";
import { forSeeds, timeout } from "./seeds.js";

function someOptions(random, agents) {
  const options = random() < 0.4 ? someConstraints(random, agents, ["minSize", "maxSize", "maxCoalitions", "together", "apart"]) : {};
  if (random() < 0.2) options.minCoalitions = random.int(1, options.maxCoalitions ?? 6);
  return { ...options, top: random.pick([1, 1, 2, 7]) };
}

test("branch and cut agrees with enumeration, and every bound on the way holds", { timeout }, async () => {
  await forSeeds(1, 2000, async (random) => {
    const minimize = random() < 0.5;
    const list = someList(random, minimize);
    const options = { minimize, ...someOptions(random, list.agents) };
    const tuning = { wide: true, everyChange: true, noHeuristics: random() < 0.6, noListing: random() < 0.5, keep: random.pick([undefined, 1]) };
    const reports = [];
    const result = await solve(listedGame(list.entries, list.agents && { agents: list.agents, unassigned: list.unassigned }), { ...options, tuning, onProgress: (report) => reports.push(report) });
    const expected = rankedValues(list, options);
    expectRanked(result, list, options, expected);
    for (const report of reports) expectBoundHolds(report, expected[0] ?? null, tolerance(result), options);
    expect(result.stats.nodes ?? 0).toBeLessThan(1e5);
  });
});
