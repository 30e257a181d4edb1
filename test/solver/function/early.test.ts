// The search that gives an answer before a function's values are all known.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { functionGame, moduleGame, solve } from "../../../src/index.js";
import { gameSource, moduleFolder, value, valuesOf } from "../../dcvc/modules.js";
import { awkwardValues, someConstraints } from "../../games.js";
import { allowed, bits, expectOptimal, expectValid, maskFrom } from "../../oracle.js";
import { forSeeds, timeout } from "../seeds.js";

const { path, write } = moduleFolder();

test("the optimum is still proven, with one call for each permitted coalition", { timeout }, async () => {
  let answeredEarly = 0;
  await forSeeds(1, 40, async (random) => {
    const agents = random.int(10, 11);
    const options = { minimize: random() < 0.5, ...someConstraints(random, agents) };
    const values = awkwardValues(random, agents, options.minimize);
    const permitted = [...values.keys()].filter((mask) => mask > 0 && allowed(bits(mask), options));
    const calls = [];
    const give = random.pick([(worth) => worth, async (worth) => worth]);
    const game = functionGame({ agents, value: (members) => (calls.push(maskFrom(members)), give(values[maskFrom(members)])) });
    let early;
    const onProgress = (progress) => progress.value !== null && calls.length < permitted.length && (early = progress);
    const result = await solve(game, { ...options, onProgress, tuning: { shardBits: random.pick([undefined, 7]) } });
    expectOptimal(result, values, options);
    if (calls.length > 0) expect(calls.sort((a, b) => a - b)).toEqual(permitted);
    if (early) expectValid(early, values, options);
    if (early) answeredEarly++;
  });
  expect(answeredEarly).toBeGreaterThan(10);
});

test.each([
  [30, { maxSize: 3 }, 4525],
  [70, { minSize: 2, maxSize: 2, apart: [[0, 69]] }, 2414],
])("a list of %i agents takes the early values too", async (agents, options, count) => {
  const calls = [];
  const game = functionGame({ agents, value: (members) => (calls.push(String(members)), value(members)) });
  let firstAnswer;
  const result = await solve(game, { ...options, onProgress: (progress) => progress.value !== null && (firstAnswer ??= calls.length) });
  expect([result.status, calls.length, new Set(calls).size]).toEqual(["optimal", count, count]);
  expect(firstAnswer).toBeLessThanOrEqual(agents);
  expect(result.value).toBeCloseTo((await solve(game, options)).value, 9);
});

test("a module is called once for each coalition, and only on workers", async () => {
  const log = path();
  const top = 'import { appendFileSync } from "node:fs"; import { isMainThread } from "node:worker_threads";';
  const game = await moduleGame(write(gameSource(10, `appendFileSync(${JSON.stringify(log)}, isMainThread ? "" : members + "\\n")`, top)));
  expectOptimal(await solve(game, { threads: 3, timeLimit: 1e6 }), valuesOf(10));
  const calls = readFileSync(log, "utf8").trim().split("\n");
  expect([calls.length, new Set(calls).size]).toEqual([1023, 1023]);
});

test("a solve that is stopped after a hundredth of the calls has the optimum of a structured game", async () => {
  const controller = new AbortController();
  let calls = 0;
  const worth = (members) => {
    if (++calls > 2 ** 20 / 100) controller.abort();
    return members.reduce((sum, a) => members.reduce((more, b) => more + (a >= b ? 0 : (a - b) % 4 ? -1 : 1), sum), 0);
  };
  expect(await solve(functionGame({ agents: 20, value: worth }), { signal: controller.signal })).toMatchObject({ status: "aborted", value: 40, bound: null });
});
