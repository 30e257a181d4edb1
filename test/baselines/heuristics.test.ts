import { describe, expect, test } from "vitest";
import { genetic, greedy } from "../../src/baselines/index.js";
import { functionGame, graphGame, listedGame, randomGame, solve, tableGame, tabulate } from "../../src/index.js";
import { awkwardValues, seeded, someConstraints } from "../games.js";
import { allowed, bits, expectValid, maskFrom, optimum, tolerance } from "../oracle.js";

const membersOf = ({ coalitions }) => coalitions.map(({ members }) => members);
const smallGenetic = (seed = 1) => genetic({ seed, population: 12, generations: 8 });

describe.each([greedy, smallGenetic()])("$name", (algorithm) => {
  test("keeps the rules, and claims no proof", async () => {
    let found = 0;
    for (let seed = 0; seed < 300; seed++) {
      const random = seeded(seed);
      const [agents, minimize] = [random.int(1, 8), random() < 0.3];
      const values = awkwardValues(random, agents, minimize);
      const options = { algorithm, minimize, ...(seed % 2 && someConstraints(random, agents, algorithm.honours)) };
      const result = await solve(tableGame(values), options);
      if (result.status === "infeasible") expect(optimum(values, options)).toBeNull();
      else expect([result.status, result.bound]).toEqual(["feasible", null]);
      if (result.value === null) continue;
      found++;
      expectValid(result, values, options);
      expect((minimize ? -1 : 1) * (result.value - optimum(values, options))).toBeLessThanOrEqual(tolerance(result));
    }
    expect(found).toBeGreaterThan(180);
  });

  test("gives one answer for every form of a game", async () => {
    const random = seeded(3);
    const edges = bits(255).flatMap((a) => bits(2 ** a - 1).map((b) => [a, b, random() - 0.5]));
    for (const game of [randomGame({ distribution: "ndcs", agents: 8 }), graphGame({ agents: 8, edges })]) {
      const table = await tabulate(game);
      const value = (members) => table.get(maskFrom(members));
      const listed = Array.from({ length: 255 }, (_, i) => ({ members: bits(i + 1), value: table.get(i + 1) }));
      const worse = listed.map(({ members, value }) => ({ members, value: value - 1 }));
      const { value: expected } = await solve(game, { algorithm, maxSize: 4 });
      for (const form of [table, listedGame([...listed, ...worse]), functionGame({ agents: 8, value: async (members) => value(members) })]) {
        expect((await solve(form, { algorithm, maxSize: 4 })).value).toBeCloseTo(expected, 9);
      }
    }
  });

  test("leaves agents unassigned where it may", async () => {
    const game = listedGame([{ members: [0], value: 2 }, { members: [1], value: -1 }], { agents: 3, unassigned: true });
    expect(membersOf(await solve(game, { algorithm }))).toEqual([[0]]);
  });

  test("needs no table, and computes no value twice", async () => {
    const asked = [];
    const value = (members) => (asked.push(members.join()), members.length ** 2);
    const result = await solve(functionGame({ agents: 70, value }), { algorithm, ...(algorithm === greedy && { maxSize: 2 }) });
    expect(membersOf(result).flat()).toHaveLength(70);
    expect(new Set(asked).size).toBe(asked.length);
  });

  test("names a coalition with a bad value", async () => {
    await expect(solve(tableGame([0, Infinity]), { algorithm })).rejects.toThrow("{a1} is Infinity");
    await expect(solve(functionGame({ agents: 1, value: () => NaN }), { algorithm })).rejects.toThrow("{a1} is NaN");
    await expect(solve(functionGame({ agents: 1, value: () => JSON.parse("") }), { algorithm })).rejects.toThrow("failed on {a1}");
  });
});

describe("greedy", () => {
  test("takes the best coalition left each time, and is within a factor q of the best under its size limit q", async () => {
    for (let seed = 0; seed < 200; seed++) {
      const random = seeded(seed);
      const [agents, maxSize] = [random.int(2, 9), random.int(1, 5)];
      const values = Array.from({ length: 2 ** agents }, () => random() ** 8);
      const expected = [];
      for (const mask of [...values.keys()].sort((a, b) => values[b] - values[a])) {
        if (allowed(bits(mask), { maxSize }) && expected.every((taken) => !(taken & mask))) expected.push(mask);
      }
      const result = await solve(tableGame(values), { algorithm: greedy, maxSize });
      expect(membersOf(result).map(maskFrom).sort()).toEqual(expected.sort());
      expect(optimum(values, { maxSize })).toBeLessThanOrEqual(maxSize * result.value + 1e-12);
    }
  });

  test("can do worse than the thesis's n / ceil(n / q)", async () => {
    const values = Array.from({ length: 32 }, (_, mask) => (mask === 15 ? 1 : [1, 2, 4, 8].includes(mask) ? 0.99 : 0));
    const { value } = await solve(tableGame(values), { algorithm: greedy, maxSize: 4 });
    expect(optimum(values, { maxSize: 4 }) / value).toBeGreaterThan(5 / Math.ceil(5 / 4));
  });

  test("refuses too many coalitions, and stops at a time limit", async () => {
    const game = randomGame({ distribution: "uniform", agents: 40 });
    await expect(solve(game, { algorithm: greedy })).rejects.toThrow("Set a lower maxSize");
    expect((await solve(game, { algorithm: greedy, maxSize: 9, timeLimit: 0.05 })).status).toBe("time-limit");
  });
});

describe("genetic", () => {
  const game = randomGame({ distribution: "ndcs", agents: 20 });

  test("follows its seed", async () => {
    const [first, again, other] = await Promise.all([1, 1, 2].map((seed) => solve(game, { algorithm: smallGenetic(seed) })));
    expect(again.coalitions).toEqual(first.coalitions);
    expect(other.coalitions).not.toEqual(first.coalitions);
  });

  test("beats as many structures drawn at random", async () => {
    for (const seed of [1, 2, 3]) {
      const evolved = await solve(game, { algorithm: genetic({ seed, population: 50, generations: 100 }) });
      const drawn = await solve(game, { algorithm: genetic({ seed, population: 5000, generations: 1 }) });
      expect(evolved.value).toBeGreaterThan(drawn.value);
    }
  });

  test("keeps its best structure at a time limit", async () => {
    const { status, coalitions } = await solve(game, { algorithm: genetic({ generations: 1e9 }), timeLimit: 0.2 });
    expect([status, coalitions.length > 0]).toEqual(["time-limit", true]);
  });

  test.each([{ seed: -1 }, { population: 1 }, { generations: 0.5 }, { mutation: 2 }])("refuses %j", (options) => {
    expect(() => genetic(options)).toThrow(Object.keys(options)[0]);
  });
});
