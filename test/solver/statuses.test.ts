// Games past the reach of a scan whose answer is plain, and which a search alone would never prove.
import { describe, expect, test } from "vitest";
import { functionGame, graphGame, listedGame, solve } from "../../src/index.js";
import { seeded } from "../games.js";
import { bruteForce } from "../oracle.js";
import { forSeeds, timeout } from "./seeds.js";

const AGENTS = 45;
const everyone = [...Array(AGENTS).keys()];
const pairsOf = (agents) => agents.flatMap((a, i) => agents.slice(0, i).map((b) => [a, b]));

function someEdges(weight) {
  const random = seeded(45);
  return pairsOf(everyone).filter(() => random() < 0.1).map((pair) => [...pair, weight(random)]);
}

describe("one possible structure is optimal", () => {
  const edges = someEdges((random) => random.int(-9, 7));
  const inside = (joins) => edges.reduce((sum, [a, b, weight]) => sum + (joins(a, b) ? weight : 0), 0);
  test.each([
    [{ maxCoalitions: 1 }, inside(() => true)],
    [{ minSize: 23 }, inside(() => true)],
    [{ minCoalitions: AGENTS }, 0],
    [{ maxCoalitions: 2, apart: everyone.slice(1).map((agent) => [agent - 1, agent]) }, inside((a, b) => (a - b) % 2 === 0)],
  ])("%#", async (rules, value) => {
    expect(await solve(graphGame({ agents: AGENTS, edges }), rules)).toMatchObject({ status: "optimal", value });
  });
});

describe("an optimum of 0 in tenths is proven", () => {
  const costs = someEdges((random) => -random.int(1, 9) / 10).filter(([, b]) => b > 2);
  test.each([
    ["where the one gain is forbidden", [[0, 1, 0.1]], { apart: [[0, 1]] }],
    ["where a gain brings a cost", [[0, 1, 0.3], [0, 2, -0.7]], { together: [[1, 2]] }],
  ])("%s", async (_, more, rules) => {
    expect(await solve(graphGame({ agents: AGENTS, edges: [...costs, ...more] }), { minSize: 3, maxSize: 5, ...rules })).toMatchObject({ status: "optimal", value: 0 });
  });
});

describe("agents that are kept apart need enough coalitions", { timeout }, () => {
  const graph = graphGame({ agents: AGENTS, edges: someEdges((random) => random.int(-9, 9)) });
  const ring = [0, 1, 2, 3, 4].map((agent) => [agent, (agent + 1) % 5]);
  test.each([
    ["three in two", { maxCoalitions: 2, apart: pairsOf([0, 1, 2]) }, '"a1", "a2", "a3" apart'],
    ["three in two, through a group", { minSize: 16, together: [[2, 9]], apart: [[0, 1], [1, 2], [9, 0]] }, '"a1", "a2", "a3", "a10" apart'],
    ["a wheel in three", { maxCoalitions: 3, apart: [[20, 21], ...ring, ...ring.map(([agent]) => [agent, 5])] }, '"a5", "a6" apart'],
  ])("%s", async (_, rules, named) => {
    for (const game of [graph, functionGame({ agents: AGENTS, value: () => 1 })]) {
      expect(await solve(game, rules)).toMatchObject({ status: "infeasible", message: expect.stringContaining(named) });
    }
  });

  test("and only where no structure keeps them apart", () =>
    forSeeds(2005, 300, async (random) => {
      const [agents, density] = [random.int(3, 8), random()];
      const rules = { maxCoalitions: random.int(2, 4), apart: pairsOf(everyone.slice(0, agents)).filter(() => random() < density) };
      const { status } = await solve(functionGame({ agents, value: () => 0 }), { ...rules, timeLimit: 0 });
      expect(status).toBe(bruteForce(Array(2 ** agents).fill(0), rules).length > 0 ? "time-limit" : "infeasible");
    }));
});

describe("the best ten thousand of a list in many parts", { timeout }, () => {
  // Parting the pair i costs i + 1, so as many structures lose k as k has partitions into distinct parts.
  const coalitions = Array.from({ length: 200 }, (_, i) => [{ members: [2 * i], value: 0 }, { members: [2 * i + 1], value: 0 }, { members: [2 * i, 2 * i + 1], value: i + 1 }]).flat();

  test("are found in order", async () => {
    const ways = [1, ...Array(50).fill(0)];
    for (let part = 1; part <= 50; part++) for (let sum = 50; sum >= part; sum--) ways[sum] += ways[sum - part];
    const result = await solve(listedGame(coalitions), { top: 10000 });
    expect(result.status).toBe("optimal");
    const structures = [result, ...result.alternatives];
    expect(structures.map(({ value }) => 20100 - value)).toEqual(ways.flatMap((count, loss) => Array(count).fill(loss)).slice(0, 10000));
    expect(structures.filter(({ value, coalitions }) => coalitions.reduce((sum, coalition) => sum + coalition.value, 0) !== value)).toEqual([]);
  });

  test("are not all listed once the solve is stopped", async () => {
    const controller = new AbortController();
    const onProgress = ({ value }) => value === 20100 && controller.abort();
    const { status, alternatives } = await solve(listedGame(coalitions), { top: 10000, signal: controller.signal, onProgress, tuning: { everyChange: true } });
    expect(status).toBe("aborted");
    expect(alternatives.length).toBeLessThan(1000);
  });
});
