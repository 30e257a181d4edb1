import { expect, test } from "vitest";
import council from "../../examples/voting.mjs";
import { banzhaf, functionGame, graphGame, listedGame, payoffs, randomGame, shapley, tableGame, tabulate } from "../../src/index.js";
import { seeded } from "../games.js";
import { bits, maskFrom } from "../oracle.js";
import { expectRejection } from "../refusal.js";
import { expectClose } from "./oracle.js";

function byDefinition(values, members = bits(values.length - 1)) {
  return bits(values.length - 1).map((agent) => {
    if (!members.includes(agent)) return 0;
    const others = maskFrom(members) - 2 ** agent;
    return values.reduce((sum, value, mask) => (mask & ~others ? sum : sum + values[mask + 2 ** agent] - value), 0) / 2 ** (members.length - 1);
  });
}

test("is the mean marginal value over all coalitions, for every kind of game", async () => {
  for (const agents of [1, 2, 5, 11, 13]) {
    const random = seeded(agents);
    const edges = Array.from({ length: 20 }, () => [random.int(0, agents - 1), random.int(0, agents - 1), random.int(-5, 9)]);
    const coalition = [...new Set([0, 1, 2].map(() => random.int(0, agents - 1)))];
    for (const game of [randomGame({ distribution: "ndcs", agents }), graphGame({ agents, edges })]) {
      const values = [...(await tabulate(game)).shards[0]];
      const list = listedGame(values.slice(1).map((value, i) => ({ members: bits(i + 1), value })));
      const expected = byDefinition(values);
      for (const form of [game, tableGame(values), list, functionGame({ agents, value: (members) => values[maskFrom(members)] })]) {
        expectClose((await banzhaf(form)).raw, expected, 100);
      }
      expectClose((await banzhaf(game, { coalition })).raw, byDefinition(values, coalition), 100);
    }
  }
});

test("the council of 1958 has its published indices", async () => {
  const game = functionGame(council);
  expect(await banzhaf(game)).toEqual({ raw: [10, 10, 10, 6, 6, 0].map((swings) => swings / 32), normalized: [5 / 21, 5 / 21, 5 / 21, 1 / 7, 1 / 7, 0] });
  expect(await shapley(game)).toEqual([7 / 30, 7 / 30, 7 / 30, 3 / 20, 3 / 20, 0]);
});

test("says when it cannot be had, or cannot be normalised", async () => {
  await expectRejection(banzhaf(tableGame([0, 1, -Infinity, 2])), "The Banzhaf value for the grand coalition needs the value of {a2}, which is forbidden.");
  expect(await payoffs(tableGame([0, 1, -1, 0]), { banzhaf: true })).toMatchObject({
    banzhaf: { raw: [1, -1], normalized: null },
    notes: ["The Banzhaf values add up to 0, so they cannot be normalised."],
  });
});
