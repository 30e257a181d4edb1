import { describe, expect, test } from "vitest";
import { functionGame, graphGame, listedGame, payoffs, randomGame, tableGame, tabulate } from "../../src/index.js";
import { awkwardValues, seeded, someConstraints } from "../games.js";
import { allowed, bits, expectOptimal, maskFrom } from "../oracle.js";
import { expectRejection } from "../refusal.js";
import { byMarginals, expectClose, leastSubsidy } from "./oracle.js";

const total = (numbers) => numbers.reduce((sum, number) => sum + number, 0);
const entriesOf = (values) => values.flatMap((value, mask) => (mask > 0 && Number.isFinite(value) ? [{ members: bits(mask), value }] : []));

/** No permitted entry does better alone, and the subsidy is the oracle's. Returns whether there is a core. */
function expectStable({ names, result, stability }, entries, options = {}) {
  const sign = options.minimize ? -1 : 1;
  const columns = entries.filter(({ members }) => allowed(members, options)).map(({ members, value }) => ({ members, score: sign * value }));
  const least = leastSubsidy(names.length, columns, result.coalitions.map(({ value }) => sign * value));
  const slack = 1e-9 * (total(result.coalitions.map(({ value }) => Math.abs(value))) + least) + 1e-14 * total(stability.payoffs.map(Math.abs));
  const shortfalls = columns.map(({ members, score }) => score - sign * total(members.map((agent) => stability.payoffs[agent])));
  expect(Math.max(...shortfalls)).toBeLessThanOrEqual(slack);
  expect(Math.abs(stability.subsidy - least)).toBeLessThanOrEqual(slack);
  expect(Math.abs(total(stability.payoffs) - result.value - sign * stability.subsidy)).toBeLessThanOrEqual(slack);
  expect(stability.core).toBe(stability.subsidy === 0);
  if (least === 0) expect(stability.core).toBe(true);
  return stability.core;
}

const KINDS = {
  table: (values) => tableGame(values),
  function: (values, agents) => functionGame({ agents, value: (members) => values[maskFrom(members)] }),
  list: (values, agents) => listedGame(entriesOf(values), { agents }),
};

describe.each(Object.keys(KINDS))("a %s", (kind) => {
  test("gets the least subsidy, with values or costs, under any constraints", async () => {
    const seen = new Set();
    for (let seed = 0; seed < (kind === "function" ? 60 : 200); seed++) {
      const random = seeded(seed);
      const agents = random.int(1, 7);
      const options = { minimize: random() < 0.5, ...(seed % 3 === 0 && someConstraints(random, agents)) };
      const values = awkwardValues(random, agents, options.minimize);
      const found = await payoffs(KINDS[kind](values, agents), options);
      expectOptimal(found.result, values, options);
      const obstacle = found.result.value === null ? "No structure exists" : Math.abs(found.result.value) >= 1e300 && "at most 1e+280";
      if (obstacle) expect([found.stability, found.notes.at(-1)]).toEqual([null, expect.stringContaining(obstacle)]);
      else seen.add(expectStable(found, entriesOf(values), options));
    }
    expect(seen).toEqual(new Set([true, false]));
  });

  test("gets the Shapley value for all agents, and within each coalition", async () => {
    for (let seed = 0; seed < 30; seed++) {
      const random = seeded(seed);
      const agents = random.int(1, 8);
      const values = Array.from({ length: 2 ** agents }, (_, mask) => bits(mask).length * random());
      const { result, shapley, shapleyWithin, notes } = await payoffs(KINDS[kind](values, agents), { minimize: seed % 2 === 0 });
      const within = result.coalitions.map(({ members }) => byMarginals(values, members));
      expectClose(shapley, byMarginals(values), agents);
      expectClose(shapleyWithin, shapley.map((_, agent) => total(within.map((shares) => shares[agent]))), agents);
      expect(notes).toEqual([]);
    }
  });
});

test("random and graph games are stable with a table or without, on threads", async () => {
  const random = seeded(1);
  const edges = Array.from({ length: 30 }, () => [random.int(0, 7), random.int(0, 7), random.int(-9, 9)]);
  for (const game of [graphGame({ agents: 8, edges }), randomGame({ distribution: "ndcs", agents: 8 })]) {
    const entries = entriesOf([...(await tabulate(game)).shards[0]]);
    for (const options of [{}, { maxSize: 2 }, { tuning: { noTable: true } }, { threads: 2, tuning: { shardBits: 6, alwaysThreads: true, keep: 1 } }]) {
      expectStable(await payoffs(game, options), entries, options);
    }
  }
});

test.each([20, 64, 70])("in an auction of %i goods no price is negative", async (agents) => {
  const random = seeded(agents);
  const bids = Array.from({ length: agents }, () => ({ members: [...new Set([0, 1, 2].map(() => random.int(0, agents - 1)))], value: random.int(1, 30) }));
  const found = await payoffs(listedGame(bids, { agents, unassigned: true }));
  expectStable(found, [...bids, ...found.names.map((_, agent) => ({ members: [agent], value: 0 }))]);
  const sold = found.result.coalitions.flatMap(({ members }) => members);
  expect(new Set(found.shapleyWithin.filter((_, agent) => !sold.includes(agent)))).toEqual(new Set([0]));
});

test("textbook games: gloves have one point in the core, and a majority has none", async () => {
  expect((await payoffs(tableGame([0, 0, 0, 1, 0, 1, 0, 1]))).stability).toEqual({ core: true, subsidy: 0, payoffs: [1, 0, 0] });
  expect((await payoffs(tableGame([0, 0, 0, 1, 0, 1, 1, 1]))).stability).toEqual({ core: false, subsidy: 0.5, payoffs: [0.5, 0.5, 0.5] });
  expect((await payoffs(tableGame([0, 2, 2, 2, 2, 2, 2, 5]), { minimize: true })).stability).toEqual({ core: false, subsidy: 1, payoffs: [1, 1, 1] });
});

test("no payoff is negative, or above a coalition's cost, without need", async () => {
  const pair = listedGame([{ members: [0, 1], value: 4 }]);
  for (const minimize of [false, true]) expect((await payoffs(pair, { minimize })).stability.payoffs.toSorted()).toEqual([0, 4]);
});

test("a huge penalty does not hide an empty core", async () => {
  for (const penalty of [-1e9, -1e18, -1e300, -Infinity]) {
    // A majority game, beside a pair that must stay together.
    const entries = [[[0, 1], 1], [[0, 2], 1], [[1, 2], 1], [[0, 1, 2], 1], [[3, 4], 2], [[3], penalty], [[4], penalty]];
    const list = listedGame(entries.map(([members, value]) => ({ members, value })));
    for (const game of [list, await tabulate(list)]) {
      const { core, subsidy, payoffs: shares } = (await payoffs(game)).stability;
      expect([core, subsidy, shares[3] + shares[4]]).toEqual([false, expect.closeTo(0.5, 6), expect.closeTo(2, 6)]);
    }
  }
});

test("calls a function once for each permitted coalition", async () => {
  for (const [agents, options, count] of [[9, {}, 511], [50, { maxSize: 2 }, 1275]]) {
    const calls = [];
    const found = await payoffs(functionGame({ agents, value: (members) => (calls.push(members.join()), members.length ** 2) }), options);
    expect([calls.length, new Set(calls).size]).toEqual([count, count]);
    expectClose(found.shapleyWithin, Array(agents).fill(options.maxSize ?? agents), agents);
    expect(found.stability.core).toBe(true);
  }
});

test("gives what it can, and says which value the rest lacks", async () => {
  const entries = [[["Ann"], 1], [["Bob"], 2], [["Ann", "Bob"], 5], [["Cy", "Di"], 4]].map(([members, value]) => ({ members, value }));
  expect(await payoffs(listedGame(entries))).toMatchObject({
    shapley: null,
    shapleyWithin: [2, 3, null, null],
    stability: { core: true },
    notes: [
      "The Shapley value for the grand coalition needs the value of {Cy}, which is not listed.",
      "The Shapley value within {Cy, Di} needs the value of {Cy}, which is not listed.",
    ],
  });
  const { notes } = await payoffs(functionGame({ agents: 4, value: () => 1 }), { maxSize: 2 });
  expect(notes).toEqual([expect.stringContaining("{a1, a2, a3}"), "A function is not evaluated on coalitions that the constraints forbid."]);
});

test("a wide list gets the Shapley value within each coalition, and few notes for those that lack one", async () => {
  const pairs = Array.from({ length: 40 }, (_, i) => ({ members: [i, 40 + i], value: 10 }));
  const singles = [...Array(65).keys()].map((agent) => ({ members: [agent], value: agent < 40 ? 2 : 0 }));
  const { shapleyWithin, stability, notes } = await payoffs(listedGame([...pairs, ...singles]));
  expect(shapleyWithin).toEqual([6, 4].flatMap((share) => [...Array(25).fill(share), ...Array(15).fill(null)]));
  expect([stability.core, notes.length, notes.at(-1)]).toEqual([true, 12, "The like holds for 5 more of the structure's coalitions."]);
});

test("a payoff of 0 is not given as its rounding", async () => {
  for (let seed = 0; seed < 40; seed++) {
    const random = seeded(seed);
    const agents = random.int(3, 9);
    // The first agent is a dummy.
    const values = Array.from({ length: 2 ** (agents - 1) }, (_, mask) => 0.1 * random.int(0, 3 * Math.max(0, bits(mask).length - 1))).flatMap((value) => [value, value]);
    const { stability, shapley } = await payoffs(tableGame(values), { minimize: seed % 4 === 0 });
    expect([...stability.payoffs, ...shapley].filter((payoff) => payoff !== 0 && Math.abs(payoff) < 1e-9)).toEqual([]);
  }
});

test("a function of many agents gives what can be had, and notes for the rest", async () => {
  const game = functionGame({ agents: 120, value: ({ length }) => length ** 2 });
  // A structure that comes at once, and with no proof.
  const split = (...sizes) => ({
    name: "split",
    honours: [],
    async search(_, run) {
      const agents = [...game.names.keys()];
      run.offer(sizes.map((size) => ({ members: agents.splice(0, size), value: size ** 2 })));
    },
  });
  const found = await payoffs(game, { algorithm: split(5, 35, 80), nucleolus: true, banzhaf: true });
  expect(found.shapleyWithin).toEqual([...Array(5).fill(5), ...Array(115).fill(null)]);
  const { shapleyWithinError } = await payoffs(game, { algorithm: split(5, 35, 80), samples: 20 });
  expect(shapleyWithinError.map((error) => error > 0)).toEqual([...Array(5).fill(false), ...Array(115).fill(true)]);
  expect(found).toMatchObject({ shapley: null, banzhaf: null, stability: null, nucleolus: null, nucleolusWithin: null });
  for (const subject of ["Shapley value for the grand", "Sampling can", "Banzhaf value needs 2^120"]) expect(found.notes.join()).toContain(subject);
});

test("a wide function with few coalitions has stable payoffs and a nucleolus", async () => {
  const game = functionGame({ agents: 66, value: ([a, b]) => (b === a + 1 && a % 2 === 0 ? 4 : 0) });
  const { shapleyWithin, stability, nucleolusWithin } = await payoffs(game, { maxSize: 2, nucleolus: true });
  expect([stability.core, total(stability.payoffs)]).toEqual([true, expect.closeTo(132, 9)]);
  for (const shares of [shapleyWithin, nucleolusWithin]) expectClose(shares, Array(66).fill(2), 132);
});

test("a graph past a scan's reach has stable payoffs", async () => {
  // Each of ten triangles of friends may form only a pair, and any pair is worth 2. Forty more agents are in pairs.
  const edges = Array.from({ length: 30 }, (_, i) => [i, i - (i % 3) + ((i + 1) % 3), 2]).concat(Array.from({ length: 20 }, (_, i) => [30 + 2 * i, 31 + 2 * i, 4]));
  const { result, stability } = await payoffs(graphGame({ edges }), { maxSize: 2 });
  expect([result.value, stability.core, stability.subsidy]).toEqual([100, false, expect.closeTo(10, 6)]);
  expect(edges.filter(([a, b, weight]) => stability.payoffs[a] + stability.payoffs[b] < weight - 1e-8)).toEqual([]);
});

test("a large graph has its closed forms even when it is stopped", async () => {
  const ring = graphGame({ edges: Array.from({ length: 300 }, (_, i) => [i, (i + 1) % 300, i]) });
  const { shapley, banzhaf, nucleolus, leastCore, notes } = await payoffs(ring, { signal: AbortSignal.abort(), banzhaf: true, nucleolus: true });
  const halves = shapley.map((_, i) => (i + ((i + 299) % 300)) / 2);
  expect([shapley, banzhaf.raw, nucleolus, leastCore]).toEqual([halves, halves, halves, null]);
  expect(notes.join()).toContain("least core of the grand coalition needs a scan");
});

test("a limit or an abort leaves nulls and a note", async () => {
  const game = randomGame({ distribution: "uniform", agents: 38 });
  for (const [options, cause] of [[{ timeLimit: 0.05 }, "the time limit was reached"], [{ signal: AbortSignal.abort() }, "the work was stopped"]]) {
    expect(await payoffs(game, options)).toMatchObject({ shapley: null, stability: null, notes: expect.arrayContaining([`Some payoffs are missing because ${cause}.`]) });
  }
});

test("refuses bad options before any value is computed", async () => {
  const game = functionGame({ agents: 3, value: () => expect.unreachable("a value was computed") });
  for (const options of [{ coalition: [0] }, { signal: "stop" }, { timeLimit: "5" }, { algorithm: "best" }, { maxSize: 0 }, { nucleolus: 1 }, { samples: 1 }, { seed: -1, samples: 2 }]) {
    await expectRejection(payoffs(game, options), Object.keys(options)[0]);
  }
});
