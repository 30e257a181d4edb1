import { describe, expect, test } from "vitest";
import { InputError, listedGame, solve, subspaces, tableGame } from "../../src/index.js";
import { nearOptimalOrder } from "../../src/solver/aipa/selection.js";
import { awkwardValues, seeded, someConstraints } from "../games.js";
import { bits, bruteForce, expectBoundHolds, expectOptimal, expectValid, optimum, tolerance } from "../oracle.js";

const SIZE_RULES = ["minSize", "maxSize", "maxCoalitions"];
const aipa = (game, options = {}) => solve(game, { algorithm: "aipa", ...options });
const sizesOf = (masks) => masks.map((mask) => bits(mask).length).sort((a, b) => b - a);

/** Every sub-space has about the same bound, and none comes near it. */
function slowValues(agents, seed = 1) {
  const random = seeded(seed);
  return Float64Array.from({ length: 2 ** agents }, (_, mask) => {
    let size = 0;
    for (let rest = mask; rest !== 0; rest &= rest - 1) size++;
    return size + Math.sqrt(size) * (random() + random() + random() + random() - 2);
  });
}

async function expectSolved(values, options, tableOptions = {}) {
  const reports = [];
  const tuning = { everyChange: true, alwaysThreads: options.threads > 1 };
  const result = await aipa(tableGame(values, tableOptions), { ...options, tuning, onProgress: (report) => reports.push(report) });
  const best = optimum(values, options);
  expectOptimal(result, values, options, best);
  for (const report of reports) expectBoundHolds(report, best, tolerance(result), options);
}

describe("agrees with the oracle", () => {
  test("on awkward games, with size constraints", async () => {
    for (let seed = 0; seed < 2000; seed++) {
      const random = seeded(seed);
      const [agents, minimize] = [random.int(1, 9), random() < 0.3];
      const constraints = random() < 0.4 ? someConstraints(random, agents, SIZE_RULES) : {};
      await expectSolved(awkwardValues(random, agents, minimize), { minimize, ...constraints });
    }
  });

  test("on threads and tiny shards", async () => {
    for (let seed = 0; seed < 80; seed++) {
      const random = seeded(seed);
      const [agents, minimize] = [random.int(7, 12), random() < 0.3];
      const shards = { shardBits: random.pick([agents - 2, agents - 1, agents]) };
      await expectSolved(awkwardValues(random, agents, minimize), { minimize, threads: random.int(1, 3) }, shards);
    }
  });

  test("where the search is long enough for workers to join", async () => {
    const values = slowValues(16);
    const best = optimum(values);
    for (const shardBits of [14, 16, 14, 16]) {
      expectOptimal(await aipa(tableGame(values, { shardBits }), { threads: 3, tuning: { alwaysThreads: true } }), values, {}, best);
    }
  });

  test("when a huge bonus comes only with a huge penalty", async () => {
    for (let seed = 0; seed < 100; seed++) {
      const values = slowValues(7, seed);
      values[0b0000011] = 1e17;
      for (let mask = 4; mask < 128; mask += 4) if (mask & 0b100) values[mask] = -1e30;
      await expectSolved(values, {});
    }
  });

  test("on a listed game with unassigned agents", async () => {
    const bids = [{ members: [0, 1], value: 3 }, { members: [1, 2], value: 4 }, { members: [3, 4], value: 1 }];
    const result = await aipa(listedGame(bids, { agents: 6, unassigned: true }));
    expect([result.status, result.coalitions.map(({ members }) => members)]).toEqual(["optimal", [[1, 2], [3, 4]]]);
  });

  test("in concurrent solves of one table", async () => {
    const values = slowValues(16, 2);
    const game = tableGame(values);
    const all = [{}, { minimize: true }, { maxSize: 5 }].map((options) => ({ ...options, threads: 1 }));
    const results = await Promise.all(all.map((options) => aipa(game, options)));
    results.forEach((result, i) => expectOptimal(result, values, all[i]));
  });
});

describe("the scan", () => {
  test.each([
    [NaN, false, "NaN"], [Infinity, false, "Infinity"], [-Infinity, true, "-Infinity"], [1e301, false, "1e+301"],
  ])("names the coalition worth %s", async (value, minimize, shown) => {
    for (const [mask, named] of [[0b101, "{a1, a3}"], [0b11000001, "{a1, a7, a8}"], [255, "{a1, a2, a3, a4, a5, a6, a7, a8}"]]) {
      const game = tableGame({ agents: 8, shardBits: 6 });
      game.shards[mask >> 6][mask & 63] = value;
      const solving = aipa(game, { minimize, threads: 2, tuning: { alwaysThreads: true } });
      await expect(solving).rejects.toThrow(InputError);
      await expect(solving).rejects.toThrow(`${named} is ${shown}`);
    }
  });

  test("ignores the empty coalition", async () => {
    const values = slowValues(7);
    for (const empty of [NaN, Infinity, 1e9]) {
      const game = tableGame(values, { shardBits: 7 });
      game.shards[0][0] = empty;
      expectOptimal(await aipa(game), values);
    }
  });

  test("alone settles superadditive and subadditive games", async () => {
    for (const [power, coalitions] of [[2, 1], [0.5, 12]]) {
      const result = await aipa(tableGame(Array.from({ length: 2 ** 12 }, (_, mask) => bits(mask).length ** power)));
      expect([result.status, result.coalitions.length, result.stats.nodes]).toEqual(["optimal", coalitions, undefined]);
    }
  });
});

describe("limits", () => {
  test("a gap is reached, and its bound holds", async () => {
    const statuses = new Set();
    for (let seed = 0; seed < 500; seed++) {
      const random = seeded(seed);
      const options = { minimize: random() < 0.4, gap: random.pick([1e-10, 0.01, 0.1, 0.5, 1]) };
      const values = awkwardValues(random, random.int(4, 9), options.minimize);
      const result = await aipa(tableGame(values), options);
      statuses.add(result.status);
      if (result.status !== "gap-reached") expectOptimal(result, values, options);
      else expect(result.gap).toBeLessThanOrEqual(options.gap);
      expectBoundHolds(result, optimum(values, options), tolerance(result), options);
    }
    expect([...statuses].sort()).toEqual(["gap-reached", "infeasible", "optimal"]);
  });

  test("with a gap, the smallest sub-space that could reach it goes first", () => {
    const ranked = [[[3, 2, 1], 100], [[2, 2, 2], 95], [[4, 1, 1], 80], [[2, 2, 1, 1], 50]].map(([sizes, upper]) => ({ sizes, upper }));
    expect(nearOptimalOrder(ranked, 0.1).map(({ upper }) => upper)).toEqual([95, 100, 80, 50]);
  });

  test.each([1, 2])("a stopped search on %i threads keeps a structure and a bound", async (threads) => {
    const values = slowValues(21);
    const game = tableGame(values);
    const controller = new AbortController();
    const onProgress = ({ phase }) => phase === "searching" && controller.abort();
    const aborted = await aipa(game, { threads, signal: controller.signal, onProgress });
    expect(aborted.status).toBe("aborted");
    expectValid(aborted, values);
    expect(aborted.bound).toBeGreaterThan(aborted.value);
    expect((await aipa(game, { threads, timeLimit: 0.1 })).status).toBe("time-limit");
  });
});

describe("sub-spaces", () => {
  test("have the sizes, bounds and averages that brute force finds", async () => {
    for (let seed = 0; seed < 28; seed++) {
      const [agents, minimize] = [1 + (seed % 7), seed % 2 === 0];
      const values = slowValues(agents, seed);
      const structures = bruteForce(values, { minimize });
      const listed = await subspaces(tableGame(values), { minimize });
      expect(listed.reduce((sum, { structures }) => sum + structures, 0n)).toBe(BigInt(structures.length));
      const bounds = listed.map(({ bound }) => bound);
      expect(bounds).toEqual(bounds.toSorted((a, b) => (minimize ? a - b : b - a)));
      for (const subspace of listed) {
        const inside = structures.filter(({ masks }) => sizesOf(masks).join() === subspace.sizes.join());
        expect(subspace.structures).toBe(BigInt(inside.length));
        expect(subspace.average).toBeCloseTo(inside.reduce((sum, { value }) => sum + value, 0) / inside.length, 9);
        expectBoundHolds(subspace, inside[0].value, 1e-12, { minimize });
      }
    }
  });

  test("have no average once a coalition is forbidden, and no bound once all of a size are", async () => {
    const listed = await subspaces(tableGame([0, 1, 1, -Infinity, 1, 5, 1, -Infinity]));
    expect(listed.map(({ sizes, bound, average }) => [sizes, bound, average])).toEqual([[[2, 1], 6, null], [[1, 1, 1], 3, 3], [[3], null, null]]);
  });

  test("are not listed after an abort", async () => {
    await expect(subspaces(tableGame([0, 1]), { signal: AbortSignal.abort() })).rejects.toThrow("aborted");
  });

  test("restrict the search, while the bound covers every structure", async () => {
    const statuses = new Set();
    for (let seed = 0; seed < 300; seed++) {
      const random = seeded(seed);
      const values = awkwardValues(random, random.int(2, 7));
      const structures = bruteForce(values);
      if (structures.length === 0) continue;
      const chosen = [0, 1].map(() => sizesOf(random.pick(structures).masks));
      const isChosen = (sizes) => chosen.some((other) => other.join() === sizes.join());
      const result = await aipa(tableGame(values), { subspaces: chosen.map((sizes) => sizes.toReversed()) });
      statuses.add(result.status);
      expectValid(result, values);
      expect(isChosen(result.coalitions.map(({ members }) => members.length).sort((a, b) => b - a))).toBe(true);
      expect(structures.find(({ masks }) => isChosen(sizesOf(masks))).value - result.value).toBeLessThanOrEqual(tolerance(result));
      expectBoundHolds(result, structures[0].value, tolerance(result) + 1e-12 * Math.abs(result.bound));
    }
    expect([...statuses].sort()).toEqual(["feasible", "optimal"]);
  });

  test.each([
    [{ subspaces: [] }, "one or more lists of sizes"],
    [{ subspaces: [2, 1] }, "one or more lists of sizes"],
    [{ subspaces: [[2, 1], [2, 2]] }, "subspaces[1]: the sizes add up to 4, but the game has 3 agents"],
    [{ subspaces: [[3, 0]] }, "subspaces[0]: a size must be a whole number from 1 to 3"],
    [{ subspaces: [[1, 1, 1]], maxCoalitions: 2 }, "maxCoalitions is 2"],
    [{ top: 2 }, "cannot honour top"],
  ])("%j is refused", async (options, message) => {
    await expect(aipa(tableGame({ agents: 3 }), options)).rejects.toThrow(message);
  });
});
