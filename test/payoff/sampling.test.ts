import { expect, test } from "vitest";
import { functionGame, graphGame, listedGame, moduleGame, payoffs, randomGame, shapley, tableGame, tabulate } from "../../src/index.js";
import { bits, maskFrom } from "../oracle.js";
import { expectRejection } from "../refusal.js";

const total = (numbers) => numbers.reduce((sum, number) => sum + number, 0);
/** Member i of a coalition whose weights add up to W gets W times its own weight, which is i + 1. */
const square = (members) => members.reduce((sum, i) => sum + i + 1, 0) ** 2;

test("the standard error is the spread of the estimates about the exact value", async () => {
  const game = await tabulate(randomGame({ distribution: "ndcs", agents: 8 }));
  const exact = await shapley(game);
  const scores = [];
  for (let seed = 0; seed < 50; seed++) {
    const { estimate, error } = await shapley(game, { samples: seed % 2 ? 60 : 300, seed });
    expect(total(estimate)).toBeCloseTo(game.get(255), 9);
    scores.push(...estimate.map((share, i) => (share - exact[i]) / error[i]));
  }
  expect(Math.abs(total(scores.map((score) => score ** 2)) / scores.length - 1)).toBeLessThan(0.25);
});

test("a seed gives the same estimate for every form of a game, on any threads", async () => {
  const game = randomGame({ distribution: "uniform", agents: 6 });
  const values = [...(await tabulate(game)).shards[0]];
  const options = { samples: 20, seed: 5, coalition: [0, 2, 3, 5] };
  const expected = await shapley(game, options);
  const source = `export default { agents: 6, value: (members) => ${JSON.stringify(values)}[members.reduce((mask, i) => mask + 2 ** i, 0)] }`;
  for (const form of [
    tableGame(values),
    listedGame(values.slice(1).map((value, i) => ({ members: bits(i + 1), value }))),
    functionGame({ agents: 6, value: async (members) => values[maskFrom(members)] }, { concurrency: 2 }),
    await moduleGame(`data:text/javascript,${encodeURIComponent(source)}`),
  ]) {
    expect(await shapley(form, { ...options, threads: 2 })).toEqual(expected);
  }
  expect([expected.estimate[1], expected.error[1]]).toEqual([0, 0]);
  expect(await shapley(game, { ...options, seed: 6 })).not.toEqual(expected);
});

test("it reaches past 40 members, and the function gets them in ascending order", async () => {
  let ascending = true;
  const value = (members) => ((ascending &&= members.every((agent, i) => i === 0 || agent > members[i - 1])), square(members.splice(0)));
  const { estimate, error } = await shapley(functionGame({ agents: 100, value }), { samples: 200 });
  estimate.forEach((share, i) => expect(Math.abs(share - 5050 * (i + 1))).toBeLessThan(4.5 * error[i]));
  expect(ascending).toBe(true);
});

test("payoffs marks what is an estimate, and only that", async () => {
  const found = await payoffs(functionGame({ agents: 6, value: (members) => (members.length === 3 ? square(members) : 0) }), { samples: 10 });
  expect([found.shapleyError.every((error) => error > 0), found.shapleyWithinError]).toEqual([true, Array(6).fill(0)]);
  expect(found.notes).toEqual(["The Shapley value for the grand coalition is an estimate from 10 random orders."]);
  expect(await payoffs(graphGame({ edges: [[0, 1, 4]] }), { samples: 10 })).toMatchObject({ shapley: [2, 2], shapleyError: [0, 0], notes: [] });
  expect(Object.keys(await payoffs(tableGame([0, 1])))).toEqual(["names", "result", "shapley", "shapleyWithin", "stability", "notes"]);
});

test("an estimate that is cut short rests on the orders so far", async () => {
  const controller = new AbortController();
  let calls = 0;
  const value = (members) => (++calls === 50 * 7 + 1 && controller.abort(), square(members));
  const { shapley: estimate, notes } = await payoffs(functionGame({ agents: 50, value }), { samples: 1e12, signal: controller.signal });
  expect([total(estimate), notes[0]]).toEqual([expect.closeTo(1275 ** 2, 6), expect.stringContaining("from 7 random orders, since the work was stopped")]);
});

test("names a value that is lacking or bad", async () => {
  await expectRejection(shapley(tableGame([0, 1, -Infinity, 2]), { samples: 50 }), "the value of {a2}, which is forbidden");
  await expectRejection(shapley(functionGame({ agents: 1, value: () => NaN }), { samples: 2 }), "{a1} is NaN");
  await expectRejection(shapley(tableGame([0, 1]), { seed: 1 }), "samples must be");
  const pairs = functionGame({ agents: 4, value: ({ length }) => (length > 2 ? expect.unreachable("too large") : length) });
  expect(await payoffs(pairs, { maxSize: 2, samples: 2 })).toMatchObject({ shapley: null, stability: { core: true }, notes: [expect.stringContaining("too large")] });
});
