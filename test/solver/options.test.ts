import { describe, expect, test } from "vitest";
import { dangJennings, greedy, sandholm } from "../../src/baselines/index.js";
import { functionGame, solve, tableGame } from "../../src/index.js";
import { milp } from "../../src/milp/index.js";
import { bits, bruteForce, expectValid } from "../oracle.js";
import { expectRejection } from "../refusal.js";

const untouchable = functionGame({ agents: 4, value: () => expect.unreachable("a value was computed") });

test.each([
  [{ timelimit: 5 }, /Unknown option "timelimit". The options are algorithm, .*timeLimit/],
  [{ algorithm: "milp" }, /Unknown algorithm "milp".*coalition-solver\/milp/],
  [{ algorithm: {} }, /Unknown algorithm/],
  [{ minimize: "yes" }, /minimize must be true or false, but is "yes"/],
  ...[-1, NaN, "5", null].map((timeLimit) => [{ timeLimit }, /timeLimit must be a number of seconds/]),
  ...[-0.1, 5, NaN].map((gap) => [{ gap }, /gap must be a fraction from 0 to 1/]),
  ...[0, "1GB"].map((maxMemory) => [{ maxMemory }, /maxMemory must be a positive number of bytes/]),
  ...[0, 1.5].map((threads) => [{ threads }, /threads must be a whole number of at least 1/]),
  ...[0, 10001].map((top) => [{ top }, /top must be a whole number from 1 to 10000/]),
  [{ signal: new AbortController() }, /signal must be an AbortSignal/],
  [{ onProgress: true }, /onProgress must be a function/],
  [{ together: [["a1", "Zed"]] }, /together: no agent is named "Zed"/],
])("refuses %j before any value is computed", (options, message) => expectRejection(solve(untouchable, options), message));

test("refuses what is not a game", async () => {
  for (const game of [undefined, [0, 1], { agents: 2, value: () => 1 }]) await expectRejection(solve(game), /Expected a game from tableGame/);
});

test("a solve that is over before it starts computes nothing and claims nothing", async () => {
  const nothing = { value: null, bound: null, gap: null, coalitions: [] };
  expect(await solve(untouchable, { signal: AbortSignal.abort() })).toMatchObject({ status: "aborted", ...nothing });
  expect(await solve(untouchable, { timeLimit: 0 })).toMatchObject({ status: "time-limit", ...nothing });
});

// The best structure is {0, 1, 2}, {3}, {4}, and each of these options rules it out or asks for more.
const values = Array.from({ length: 32 }, (_, mask) => (mask === 7 ? 20 : mask === 8 || mask === 16 ? 9 : bits(mask).length + mask / 64));
const FEATURES = { minSize: 2, maxSize: 2, minCoalitions: 4, maxCoalitions: 2, together: [[3, 4]], apart: [[0, 1]], top: 3 };

describe.each(Object.entries({ auto: "auto", aipa: "aipa", dp: "dp", milp, sandholm, dangJennings, greedy }))("%s", (name, algorithm) => {
  test.each(Object.keys(FEATURES))("honours %s or refuses it", async (feature) => {
    const options = { [feature]: FEATURES[feature] };
    const result = await solve(tableGame(values), { ...options, algorithm }).catch((error) => error);
    if (result instanceof Error && name !== "auto") return expectRejection(Promise.reject(result), `cannot honour ${feature}. Use auto`);
    const structures = [result, ...result.alternatives];
    expect(structures).toHaveLength(options.top ?? 1);
    for (const structure of structures) expectValid(structure, values, options);
    if (algorithm !== greedy) expect(structures.map(({ value }) => value)).toEqual(bruteForce(values, options).slice(0, options.top ?? 1).map(({ value }) => value));
  });

  test("takes options that ask for nothing", async () => {
    expectValid(await solve(tableGame(values), { algorithm, top: 1, together: [], apart: [], maxSize: undefined, other: undefined }), values);
  });

  if (name !== "aipa") test("refuses sub-spaces", () => expectRejection(solve(untouchable, { algorithm, subspaces: [[4]] }), /cannot honour subspaces. Use aipa/));
});
