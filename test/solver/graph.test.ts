// Branch and price on graphs, forced on games small enough for the oracles.
import { describe, expect, test } from "vitest";
import { graphGame, solve, tableGame, tabulate } from "../../src/index.js";
import { someConstraints } from "../games.js";
import { bruteForce, expectBoundHolds, expectOptimal, expectValid, optimum, tolerance } from "../oracle.js";
import { someGraph, someGraphTuning, valuesOf } from "./graphs.js";
import { forSeeds, timeout } from "./seeds.js";

const pairs = (agents) => Array.from({ length: agents }, (_, i) => Array.from({ length: i }, (_, j) => [i, j])).flat();

function someRules(random, agents) {
  const rules = someConstraints(random, agents);
  if (rules.minCoalitions > rules.maxCoalitions) delete rules.minCoalitions;
  return rules;
}

/** Solves, and checks every bound that is reported on the way. */
async function solveWatched(game, options, best) {
  const reports = [];
  const result = await solve(game, { ...options, onProgress: (progress) => reports.push(progress) });
  for (const report of reports) expectBoundHolds(report, best, Math.max(tolerance(report), tolerance(result)), options);
  return result;
}

describe("branch and price agrees with the oracle", { timeout }, () => {
  test.each([["with no constraints", 1], ["under every mix of constraints", 2]])("%s", (_, mode) =>
    forSeeds(1300 + mode, 250, async (random) => {
      const [agents, minimize] = [random.int(1, 10), random() < 0.3];
      const game = someGraph(random, agents, { minimize });
      const options = { minimize, ...(mode === 2 && someRules(random, agents)), tuning: someGraphTuning(random) };
      const values = valuesOf(game);
      const best = optimum(values, options);
      expectOptimal(await solveWatched(game, options, best), values, options, best);
    }));

  test("on every rank of the best few", () =>
    forSeeds(1303, 120, async (random) => {
      const [agents, minimize] = [random.int(2, 7), random() < 0.3];
      const game = someGraph(random, agents, { minimize });
      const options = { minimize, top: random.pick([2, 3, 10, 40]), ...(random() < 0.6 && someRules(random, agents)), tuning: someGraphTuning(random) };
      const values = valuesOf(game);
      const expected = bruteForce(values, options).slice(0, options.top);
      const result = await solve(game, options);
      expect(result.status).toBe(expected.length > 0 ? "optimal" : "infeasible");
      const found = expected.length > 0 ? [result, ...result.alternatives] : [];
      expect(new Set(found.map(({ coalitions }) => JSON.stringify(coalitions))).size).toBe(expected.length);
      found.forEach((structure, rank) => {
        expectValid(structure, values, options);
        expect(Math.abs(structure.value - expected[rank].value)).toBeLessThanOrEqual(tolerance(structure));
      });
    }));

  test("and with the DP, on graphs that need a tree", () =>
    forSeeds(1304, 30, async (random) => {
      const agents = random.int(13, 16);
      const game = someGraph(random, agents, { kind: random.pick(["whole", "ties", "mostlyPositive", "real", "decimal", "penalties"]) });
      const size = random.int(2, 5);
      const rules = random.pick([{}, {}, { maxSize: size }, { minSize: size }, { minSize: size, maxSize: size + 1 }]);
      const reference = await solve(tableGame(valuesOf(game)), { ...rules, algorithm: "dp" });
      const result = await solveWatched(game, { ...rules, tuning: someGraphTuning(random) }, reference.value);
      expect(result.status).toBe(reference.status);
      expect(Math.abs(result.value - reference.value)).toBeLessThanOrEqual(tolerance(reference));
    }));
});

test("a graph that a scan could take gives the same ranking as its table", { timeout }, () =>
  forSeeds(1306, 4, async (random) => {
    const game = someGraph(random, 20, { kind: random.pick(["whole", "ties", "real"]) });
    const options = { top: random.pick([1, 4]), ...random.pick([{}, { maxSize: 6 }, { minCoalitions: 3, maxCoalitions: 3 }]) };
    const [result, reference] = [await solve(game, options), await solve(await tabulate(game), options)];
    expect([result.status, result.alternatives.length]).toEqual(["optimal", options.top - 1]);
    const references = [reference, ...reference.alternatives];
    [result, ...result.alternatives].forEach(({ value }, rank) => expect(Math.abs(value - references[rank].value)).toBeLessThanOrEqual(tolerance(references[rank])));
  }));

test("a part that is finished still counts in the bound of the whole", async () => {
  const game = graphGame({ edges: [[0, 1, 0.1], [2, 3, 0.1], [4, 4, -0.1]] });
  expect((await solveWatched(game, { maxSize: 3, tuning: { wide: true, everyChange: true, noHeuristics: true, noTriangles: true } }, 0.1)).value).toBeCloseTo(0.1, 15);
});

test("weights that cancel inside a coalition do not hide a small one", async () => {
  const game = graphGame({ edges: [[0, 1, 1e15], [1, 2, -1e15], [0, 3, 0.01], [3, 4, 0.005], [2, 4, -1]] });
  const { status, value, coalitions } = await solve(game, { together: [[0, 1, 2]] });
  expect([status, value, coalitions[0].members]).toEqual(["optimal", 0.01, [0, 1, 2, 3]]);
});

describe("graphs past the reach of a scan", () => {
  /** Cliques of five in a ring, each joined to the next by one edge. */
  const ring = (cliques) => Array.from({ length: 5 * cliques }, (_, i) => [...Array(i % 5).keys()].map((k) => [i, i - k - 1]).concat(i % 5 ? [] : [[i, (i + 6) % (5 * cliques)]])).flat();

  test("blocks with nothing to gain between them add up, where the search has rows to cut down", { timeout }, () =>
    forSeeds(1307, 4, async (random) => {
      const [blocks, size] = [12, 7];
      const parts = Array.from({ length: blocks }, () => graphGame({ agents: size, edges: pairs(size).map((pair) => [...pair, random.int(-4, 9)]) }));
      const edges = pairs(blocks * size).map(([i, j]) => [i, j, i % blocks === j % blocks ? parts[i % blocks].weight(Math.floor(i / blocks), Math.floor(j / blocks)) : -random.int(0, 3)]);
      // A least number of coalitions keeps presolve from taking the graph apart.
      const tuning = { noHeuristics: true, noTriangles: true, nested: false, alwaysThreads: random() < 0.5 };
      const { status, value } = await solve(graphGame({ edges }), { minCoalitions: 2, tuning });
      expect([status, value]).toEqual(["optimal", parts.reduce((sum, part) => sum + optimum(valuesOf(part)), 0)]);
    }));

  test("modularity pairs up the cliques of a long ring, and a higher resolution parts them", async () => {
    const edges = ring(30);
    const paired = await solve(graphGame({ edges, modularity: true }));
    expect([paired.status, paired.coalitions.length]).toEqual(["optimal", 15]);
    expect(paired.value).toBeCloseTo(21 / 22 - 1 / 15, 12);
    const single = await solve(graphGame({ edges, modularity: true, resolution: 2 }));
    expect([single.status, single.coalitions.length]).toEqual(["optimal", 30]);
    expect(single.value).toBeCloseTo(10 / 11 - 2 / 30, 12);
  });

  test("teams of five, with two friends kept apart and two strangers together", async () => {
    const game = graphGame({ edges: ring(18) });
    expect((await solve(game, { minSize: 5, maxSize: 5 })).value).toBe(180);
    const result = await solve(game, { minSize: 5, maxSize: 5, apart: [[2, 3]], together: [[2, 42]] });
    expect([result.status, result.value]).toEqual(["optimal", 172]);
  });

  test("a run that cannot finish has a bound in every report, and says so", async () =>
    forSeeds(1305, 1, async (random) => {
      const edges = Array.from({ length: 150 ** 2 }, (_, i) => [i % 150, Math.floor(i / 150), random() - 0.5]);
      const controller = new AbortController();
      const reports = [];
      const onProgress = (progress) => reports.push(progress) && progress.notice && controller.abort();
      const result = await solve(graphGame({ edges }), { signal: controller.signal, onProgress });
      expect(result.status).toBe("aborted");
      expect(result.value).toBeLessThan(result.bound);
      expect(reports.find(({ notice }) => notice).notice).toMatch(/unlikely to finish.*time limit/i);
      expect(reports.filter(({ bound }) => bound === null)).toEqual([]);
      expect(reports.map(({ bound }) => bound)).toEqual(reports.map(({ bound }) => bound).sort((a, b) => b - a));
    }));

  test.each([0.1, Math.PI])("costs that can all be avoided are proven to be 0, in units of %d", (unit) =>
    forSeeds(1308, 2, async (random) => {
      const edges = ring(16).map((pair) => [...pair, unit * random.pick([random.int(1, 9), unit === 0.1 ? 1 : random()])]);
      for (const rules of [{}, { maxCoalitions: 8 }, { minSize: 4, maxSize: 4 }]) {
        expect(await solve(graphGame({ edges }), { minimize: true, ...rules })).toMatchObject({ status: "optimal", value: 0 });
      }
    }));

  test("a graph that does not fit in maxMemory is refused", () =>
    expect(solve(graphGame({ edges: ring(200) }), { maxMemory: 2 ** 20 })).rejects.toThrow(/1000 agents takes about .* MiB, but the limit is 1 MiB/));
});
