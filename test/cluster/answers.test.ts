// A cluster's answers beside the oracle's, with the workers in this process.
import { describe, expect, onTestFinished, test } from "vitest";
import { cluster, startWorker } from "../../src/cluster/index.js";
import { moduleGame } from "../../src/game/function.js";
import { DISTRIBUTIONS, functionGame, graphGame, InputError, randomGame, solve, tabulate } from "../../src/index.js";
import { awkwardValues, cancellingValues, seeded, someConstraints } from "../games.js";
import { bits, bruteForce, expectBoundHolds, expectOptimal, optimum, tolerance } from "../oracle.js";
import { program, setUp } from "./fixture.js";

const moduleOf = (agents, body) => `data:text/javascript,${encodeURIComponent(`export default { agents: ${agents}, value(members) { ${body} } }`)}`;
const tableModule = (values) => moduleOf(Math.log2(values.length), `return [${values}][members.reduce((mask, i) => mask + 2 ** i, 0)]`);

async function withWorkers(count, module = undefined) {
  const { redis, isEmptied } = await setUp();
  for (let i = 0; i < count; i++) {
    const worker = await startWorker({ redis: redis.url, module, threads: 1 + i });
    onTestFinished(() => worker.close());
  }
  return { algorithm: cluster({ redis: redis.url, patience: { retryMs: 20 } }), isEmptied };
}

async function expectSolved(game, values, options) {
  const reports = [];
  const result = await solve(game, { ...options, onProgress: (progress) => reports.push(progress) });
  const best = optimum(values, options);
  expectOptimal(result, values, options, best);
  for (const report of reports) expectBoundHolds(report, best, tolerance(result), options);
  return result;
}

describe.skipIf(!program)("a cluster", () => {
  test("scans random and graph games to the optimum, several at a time, and leaves no keys", async () => {
    const { algorithm, isEmptied } = await withWorkers(2);
    const solves = Array.from({ length: 12 }, async (_, seed) => {
      const random = seeded(seed);
      const agents = random.int(7, 10);
      const edges = Array.from({ length: 3 * agents }, () => [random.int(0, agents - 1), random.int(0, agents - 1), random.int(-5, 5)]);
      const game = seed % 3 ? randomGame({ distribution: random.pick(DISTRIBUTIONS), agents, seed }) : graphGame({ agents, edges });
      const tuning = { handOver: "never", keep: random.pick([2, undefined]) };
      const options = { ...someConstraints(random, agents), minimize: random() < 0.3, algorithm, tuning };
      return expectSolved(game, [...(await tabulate(game)).shards[0]], options);
    });
    expect((await Promise.all(solves)).filter(({ stats }) => stats.jobs > 1).length).toBeGreaterThan(8);
    await isEmptied();
  });

  test.each([1, 2, 3, 4, 5, 6])("evaluates and scans awkward module %i to the optimum", async (seed) => {
    const random = seeded(seed);
    const agents = seed === 1 ? 3 : random.int(7, 9);
    const options = { ...someConstraints(random, agents), minimize: seed % 2 === 0 };
    const values = awkwardValues(random, agents, options.minimize);
    const { algorithm } = await withWorkers(2, tableModule(values));
    const game = await moduleGame(tableModule(values));
    await expectSolved(game, values, { ...options, algorithm });
    await expectSolved(game, values, { ...options, algorithm, tuning: { noTable: true, handOver: "never" } });
  });

  test("is exact where huge values cancel", async () => {
    const values = cancellingValues(seeded(1), 7, false);
    const { algorithm } = await withWorkers(1, tableModule(values));
    const game = await moduleGame(tableModule(values));
    for (const tuning of [{}, { noTable: true, handOver: "never" }]) {
      expect(await solve(game, { algorithm, tuning })).toMatchObject({ status: "optimal", value: optimum(values) + 0 });
    }
  });

  test("answers two coordinators of the same game, though the first to finish removes the run", async () => {
    const { algorithm, isEmptied } = await withWorkers(1);
    const game = randomGame({ distribution: "ndcs", agents: 12 });
    const values = [...(await tabulate(game)).shards[0]];
    await Promise.all([2, 64].map((keep) => expectSolved(game, values, { algorithm, tuning: { keep, handOver: "never" } })));
    await isEmptied();
  });

  test("ranks the best structures", async () => {
    const { algorithm } = await withWorkers(1);
    const game = randomGame({ distribution: "ndcs", agents: 8 });
    const { value, alternatives } = await solve(game, { algorithm, top: 5 });
    const expected = bruteForce([...(await tabulate(game)).shards[0]]).slice(0, 5);
    expect([value, ...alternatives.map(({ value }) => value)]).toEqual(expected.map(({ value }) => expect.closeTo(value, 9)));
  });

  test("gives the local result for a game that takes a sample first", async () => {
    const { algorithm } = await withWorkers(2);
    const game = randomGame({ distribution: "uniform", agents: 22 });
    const { stats, ...local } = await solve(game);
    expect(await solve(game, { algorithm })).toMatchObject({ ...local, stats: { passes: expect.any(Number) } });
    expect(stats.jobs).toBeUndefined();
  });

  test("evaluates only the permitted coalitions of 45 agents, into a list", async () => {
    const body = `if (members.length > 2 || (members.includes(0) && members.includes(1))) throw new Error("forbidden");
      return members.length * (2 + Math.sin(members.reduce((sum, i) => 7 * sum + i * i, 1)))`;
    const { algorithm } = await withWorkers(2, moduleOf(45, body));
    const game = await moduleGame(moduleOf(45, body));
    const options = { maxSize: 2, apart: [[0, 1]] };
    const { coalitions } = await solve(game, options);
    const result = await solve(game, { ...options, algorithm });
    expect(result).toMatchObject({ status: "optimal", coalitions });
    // There are more jobs than the least where the function seems slow.
    expect(result.stats.jobs).toBeGreaterThanOrEqual(32);
  });

  test("leaves a game of a few cheap values to the coordinator", async () => {
    const { algorithm } = await withWorkers(0);
    const game = randomGame({ distribution: "normal", agents: 5 });
    await expectSolved(game, [...(await tabulate(game)).shards[0]], { algorithm });
  });

  test("stops at the allowed gap and leaves no keys, and stops at the time limit", async () => {
    const { algorithm, isEmptied } = await withWorkers(1);
    const near = await solve(randomGame({ distribution: "ndcs", agents: 16 }), { algorithm, gap: 0.9, tuning: { handOver: "never" } });
    expect(near.gap).toBeLessThanOrEqual(0.9);
    await isEmptied();
    const limited = { timeLimit: 0.5, algorithm, threads: 1 };
    expect(await solve(randomGame({ distribution: "ndcs", agents: 40 }), limited)).toMatchObject({ status: "time-limit", bound: null });
  });

  test("reports a function that throws as a local solve does", async () => {
    const module = moduleOf(8, `if (members.join() === "${bits(0b10110)}") throw new Error("no road"); return 1`);
    const { algorithm } = await withWorkers(1, module);
    const game = await moduleGame(module);
    const { message } = await solve(game).catch((error) => error);
    expect(message).toMatch(/a2, a3, a5.*no road/);
    const error = await solve(game, { algorithm }).catch((error) => error);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message.split("\n")).toEqual([message, expect.stringContaining(`/${process.pid}"`)]);
  });

  test("keeps the fewest coalitions", async () => {
    const { algorithm } = await withWorkers(1);
    const game = randomGame({ distribution: "superadditive", agents: 9 });
    const result = await expectSolved(game, [...(await tabulate(game)).shards[0]], { algorithm, minCoalitions: 3 });
    expect(result.coalitions).toHaveLength(3);
  });

  test("past 40 agents, lists a function's small coalitions, refuses its large ones, and leaves a graph to the coordinator", async () => {
    const module = moduleOf(70, "return members.length === 2 && members[1] - members[0] === 35 ? 3 : 1");
    const { algorithm } = await withWorkers(1, module);
    const game = await moduleGame(module);
    const { status, value, stats } = await solve(game, { algorithm, maxSize: 2 });
    expect([status, value]).toEqual(["optimal", 105]);
    expect(stats.jobs).toBeGreaterThanOrEqual(32);
    await expect(solve(game, { algorithm })).rejects.toThrow(/more than 40 agents only if .* without a cluster/);

    const notices = [];
    const edges = Array.from({ length: 70 }, (_, i) => [i, (i + 1) % 70, i % 2 === 0 ? 2 : -1]);
    const result = await solve(graphGame({ edges }), { algorithm, onProgress: ({ notice }) => notices.push(notice) });
    expect(result).toMatchObject({ status: "optimal", value: 70 });
    expect(notices).toContain("Workers scan at most 40 agents, so this game is solved here.");
  });

  test("refuses a closure", async () => {
    const { algorithm } = await withWorkers(0);
    await expect(solve(functionGame({ agents: 8, value: () => 1 }), { algorithm })).rejects.toThrow(/closure cannot run on other machines/);
  });
});
