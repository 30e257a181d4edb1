// Function games past the reach of a pass: proven as lists, or searched without a proof.
import { readFileSync } from "node:fs";
import { setImmediate as turn } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { functionGame, InputError, moduleGame, solve } from "../../../src/index.js";
import { ValueCache } from "../../../src/solver/function/cache.js";
import { gameSource, moduleFolder, value, valuesOf } from "../../dcvc/modules.js";
import { awkwardValues, seeded, someConstraints } from "../../games.js";
import { allowed, bruteForce, expectOptimal, expectValid, maskFrom, optimum, tolerance } from "../../oracle.js";
import { forSeeds, timeout } from "../seeds.js";

const { path, write } = moduleFolder();
const WIDE = { wide: true };
const range = (count) => [...Array(count).keys()];

/** A game that fails the solve if it is called twice on a coalition, or on one that the constraints forbid. */
function strictGame(values, options, give = (worth) => worth) {
  const called = new Set();
  const strict = (members) => {
    const mask = maskFrom(members);
    if (called.has(mask) || !allowed(members.splice(0), options)) throw new Error("A needless call.");
    called.add(mask);
    return give(values[mask]);
  };
  return functionGame({ agents: Math.log2(values.length), value: strict });
}

/** As `expectValid`, for any number of agents. */
function expectStructure({ coalitions, value: total }, agents, worth, options = {}) {
  expect(coalitions.flatMap(({ members }) => members).sort((a, b) => a - b)).toEqual(range(agents));
  expect(coalitions.filter((coalition) => !allowed(coalition.members, options) || coalition.value !== worth(coalition.members))).toEqual([]);
  expect(coalitions.length).toBeGreaterThanOrEqual(options.minCoalitions ?? 1);
  expect(coalitions.length).toBeLessThanOrEqual(options.maxCoalitions ?? agents);
  expect(total).toBeCloseTo(coalitions.reduce((sum, coalition) => sum + coalition.value, 0), 6);
}

/** Options that abort a solve once its best value passes a test. */
function until(reached) {
  const controller = new AbortController();
  return { signal: controller.signal, onProgress: (progress) => progress.value !== null && reached(progress.value) && controller.abort(), tuning: { everyChange: true } };
}

/** Agents that are equal modulo `kinds` gain 1 for each pair, and others lose 1. */
const byKind = (kinds) => (members) => members.reduce((sum, a, i) => members.slice(0, i).reduce((more, b) => more + ((a - b) % kinds ? -1 : 1), sum), 0);

describe("forced on small games", { timeout }, () => {
  test.each([
    ["a closure", 150, (worth) => worth],
    ["an async function", 40, async (worth) => worth],
  ])("the search of %s keeps every rule, claims nothing, and nearly always finds the best structures", async (_, count, give) => {
    const tally = { searched: 0, missed: 0 };
    await forSeeds(count, count, async (random) => {
      const agents = random.int(1, 7);
      const options = { minimize: random() < 0.5, top: random.pick([1, 1, 4]), ...someConstraints(random, agents) };
      const values = awkwardValues(random, agents, options.minimize);
      const result = await solve(strictGame(values, options, give), { ...options, tuning: WIDE });
      const ranks = bruteForce(values, options).slice(0, options.top);
      if (result.status === "infeasible") return expect(ranks).toEqual([]);
      if (result.stats.calls === undefined) return expectOptimal(result, values, options);
      expect([result.status, result.bound, result.gap]).toEqual(["feasible", null, null]);
      const found = result.value === null ? [] : [result, ...result.alternatives];
      for (const structure of found) expectValid(structure, values, options);
      expect(new Set(found.map(({ coalitions }) => JSON.stringify(coalitions))).size).toBe(found.length);
      tally.searched++;
      if (!ranks.every((rank, i) => found[i] && Math.abs(found[i].value - rank.value) <= tolerance(found[i]))) tally.missed++;
    });
    expect(tally.searched).toBeGreaterThan(count / 3);
    expect(tally.missed).toBeLessThanOrEqual(tally.searched / 25);
  });

  test("few coalitions are proven as a list, with one call each", () =>
    forSeeds(2, 25, async (random) => {
      const options = { minimize: random() < 0.5, ...someConstraints(random, 11, ["minCoalitions", "together", "apart"]), maxSize: 2 };
      const values = awkwardValues(random, 11, options.minimize);
      expectOptimal(await solve(strictGame(values, options), { ...options, tuning: WIDE }), values, options);
    }));

  test("threads that take regions of a structure keep its number of coalitions within the limits", async () => {
    const game = await moduleGame(write(gameSource(9)));
    for (const options of [{ minCoalitions: 6 }, { minCoalitions: 4, maxCoalitions: 4, top: 3 }, { maxCoalitions: 5, together: [[0, 8]] }]) {
      const result = await solve(game, { ...options, threads: 3, tuning: { ...WIDE, alwaysThreads: true } });
      expectValid(result, valuesOf(9), options);
      expect(result.value).toBeGreaterThan(0.9 * optimum(valuesOf(9), options));
    }
  });
});

describe("past 40 agents", { timeout }, () => {
  test("the search ends by itself with no bound, and says why", async () => {
    const notices = [];
    const result = await solve(functionGame({ agents: 42, value: byKind(14) }), { onProgress: ({ notice }) => notice && notices.push(notice) });
    expect(result).toMatchObject({ status: "feasible", value: 42, bound: null, gap: null });
    expect(notices).toEqual([expect.stringMatching(/42 agents has too many coalitions.*proves nothing/)]);
  });

  test("100 agents in pairs are proven", async () => {
    const game = functionGame({ agents: 100, value: byKind(50) });
    expect(await solve(game, { maxSize: 2 })).toMatchObject({ status: "optimal", value: 50, bound: 50 });
  });

  test("5,000 agents are searched, and one more is refused", async () => {
    const result = await solve(functionGame({ agents: 5000, value: byKind(100) }), until((best) => best > 100));
    expectStructure(result, 5000, byKind(100));
    await expect(solve(functionGame({ agents: 5001, value: () => expect.unreachable() }))).rejects.toThrow("5001 agents, but the auto algorithm takes at most 5000");
  });

  test("a first structure is found under one size, with many agents together and apart", () =>
    forSeeds(3, 12, async (random) => {
      const [teams, size] = [random.int(4, 12), random.int(8, 14)];
      const options = { minSize: size, maxSize: size, together: [], apart: [] };
      // The constraints leave at least the structure of agents that are equal modulo `teams`.
      for (const team of range(teams)) {
        for (const left = range(size).map((i) => team + i * teams); left.length > 0; ) options.together.push(left.splice(0, random.int(1, 5)));
      }
      options.together = options.together.filter(({ length }) => length > 1);
      options.apart = range(teams * size).map((agent) => [agent, random.int(0, teams * size - 1)]).filter(([a, b]) => (a - b) % teams);
      const game = functionGame({ agents: teams * size, value: (members) => (allowed(members, options) ? value(members) : NaN) });
      expectStructure(await solve(game, { ...options, maxMemory: 2 ** 24, ...until(() => true) }), teams * size, value, options);
    }));

  test.each([
    ["only teams of four of one parity", (members) => (members.length === 4 && members.every((agent) => agent % 2 === members[0] % 2) ? 1 : -Infinity), 16],
    ["nothing of worth short of everyone", (members) => (members.length === 64 ? 1 : 1 - members.length), 1],
  ])("a function that allows %s is solved", async (_, worth, best) => {
    expect((await solve(functionGame({ agents: 64, value: worth }), until((found) => found === best))).value).toBe(best);
  });

  test("a coalition is split where only the whole split gains", async () => {
    // Only two halves that are sorted by kind beat the grand coalition.
    const worth = (members) => (members.length === 48 ? 1000 : members.length === 24 ? 2 * byKind(2)(members.map((agent) => agent >> 1)) : 0);
    const result = await solve(functionGame({ agents: 48, value: worth }), until((best) => best > 1000));
    expect(result.value).toBeGreaterThan(1000);
  });

  test("a cache that overflows again and again still leads to the best structure", async () => {
    const result = await solve(functionGame({ agents: 60, value: byKind(12) }), { maxMemory: 2 ** 16, ...until((best) => best === 120) });
    expectStructure(result, 60, byKind(12));
    expect(result.value).toBe(120);
  });

  test("a module is called on all worker threads, and on no other", async () => {
    const log = path();
    const top = 'import { appendFileSync } from "node:fs"; import { threadId } from "node:worker_threads"; let told;';
    const game = await moduleGame(write(gameSource(100, `told ??= [appendFileSync(${JSON.stringify(log)}, threadId + " ")]`, top)));
    const threads = () => readFileSync(log, "utf8").trim().split(" ");
    expectStructure(await solve(game, { threads: 3, ...until(() => threads().length === 3) }), 100, value);
    expect(threads()).toEqual([0, 1, 2].map(() => expect.not.stringMatching(/^0$/)));
  });

  test("an async function has as many calls under way as it may", async () => {
    let [underWay, most] = [0, 0];
    const slow = async (members) => {
      most = Math.max(most, ++underWay);
      await turn();
      underWay--;
      return byKind(10)(members);
    };
    const result = await solve(functionGame({ agents: 50, value: slow }, { concurrency: 5 }), until((best) => best > 40));
    expectStructure(result, 50, byKind(10));
    expect(most).toBe(5);
  });

  test("an abort ends the wait for a promise that never settles, and keeps the structure so far", async () => {
    const controller = new AbortController();
    const hang = (members) => (members.length > 2 ? (controller.abort(), new Promise(() => {})) : Promise.resolve(members.length ** 2));
    const result = await solve(functionGame({ agents: 50, value: hang }), { signal: controller.signal });
    expect(result.status).toBe("aborted");
    expect(result.value).toBeGreaterThanOrEqual(50);
  });

  test.each([
    [() => NaN, /The value of \{a\d+, a\d+\} is NaN/],
    [async () => Infinity, /The value of \{a\d+, a\d+\} is Infinity/],
    [() => [].absent.length, /failed on \{a\d+, a\d+\}: TypeError/],
  ])("a bad value names its coalition: %#", async (bad, message) => {
    const error = await solve(functionGame({ agents: 50, value: (members) => (members.splice(0).length === 2 ? bad() : 0) })).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });
});

test("the cache gives back exactly what it took, and takes no more than its size", () => {
  const random = seeded(1);
  const cache = ValueCache.allocate(5000, 64, 6);
  const coalitions = [...new Set(range(300).map(() => String([...new Set(range(random.int(1, 6)).map(() => random.int(4990, 4999)))].sort())))].map((text) => text.split(",").map(Number));
  coalitions.forEach((members, i) => cache.add(members, i));
  expect(coalitions.map((members) => cache.get(members))).toEqual(coalitions.map((_, i) => (i < 64 ? i : NaN)));
  const list = cache.toList(range(5000).map(String));
  expect(Array.from(list.values, (_, entry) => [...list.membersAt(entry)])).toEqual(Array.from(list.values, (i) => coalitions[i]));
  expect(list.values.length).toBe(64);
});
