import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readGame } from "../../src/formats/api.js";
import { functionGame, graphGame, listedGame, nucleolus, payoffs, randomGame, shapley, tableGame, tabulate } from "../../src/index.js";
import { awkwardValues, seeded, someConstraints } from "../games.js";
import { allowed, bits, maskFrom } from "../oracle.js";
import { expectRejection } from "../refusal.js";
import { forSeeds, timeout } from "../solver/seeds.js";
import { plainNucleolus } from "../../bench/payoffs/plain-sequence.js";
import { publishedGame, publishedNucleoli } from "../../bench/payoffs/published.js";

const total = (numbers) => numbers.reduce((sum, number) => sum + number, 0);
const near = (numbers, digits = 9) => numbers.map((number) => expect.closeTo(number, digits));
const valuesOf = (agents, value) => Array.from({ length: 2 ** agents }, (_, mask) => (mask === 0 ? 0 : value(bits(mask))));
const entriesOf = (values, sign = 1) => values.flatMap((value, mask) => (mask > 0 && Number.isFinite(value) ? [{ members: bits(mask), score: sign * value }] : []));
const listOf = (values) => listedGame(entriesOf(values).map(({ members, score }) => ({ members, value: score })), { agents: Math.log2(values.length) });

/** Most are full of ties. */
const SHAPES = [
  (random) => (members) => members.length ** 1.5 * random(),
  (random) => (members) => (members.length > 1 ? random.int(1, 3) : 0),
  (random) => (members) => random.int(0, members.length ** 2),
  (random) => () => random.int(-2, 2),
  (random) => (members) => Number(members.length > 1 && random() < 0.9),
  (_, weights) => (members) => Number(2 * total(members.map((agent) => weights[agent])) > total(weights)),
  (_, weights) => (members) => Math.max(0, total(members.map((agent) => weights[agent])) - total(weights) / 3),
  (_, weights) => (members) => -Math.max(...members.map((agent) => weights[agent])),
  (_, weights) => (members) => 0.1 * total(members.map((agent) => weights[agent])),
  (_, weights) => (members) => Math.min(...[0, 1].map((hand) => members.filter((agent) => weights[agent] % 2 === hand).length)),
];

function someValues(random, agents, sign) {
  const shape = random.pick(SHAPES)(random, Array.from({ length: agents }, () => random.int(0, 5)));
  const forbidden = random.pick([0, 0, 0, 0.2, 0.7]);
  return valuesOf(agents, (members) => sign * (random() < forbidden && members.length < agents ? -Infinity : shape(members)) + 0);
}

/** What HiGHS finds for these parts, in values, or null if that is not determined. */
function expected(kind, agents, entries, parts, sign) {
  const floors = Array(agents).fill(-Infinity);
  for (const { members, score } of entries) if (members.length === 1) floors[members[0]] = Math.max(floors[members[0]], score);
  const rational = kind === "nucleolus" && parts.every(({ members, score }) => total(members.map((agent) => floors[agent])) <= score + 1e-12);
  const found = plainNucleolus(entries, parts, rational ? floors : floors.map(() => -Infinity));
  return found && { payoffs: near(found.payoffs.map((payoff) => sign * payoff), 6), excess: found.firstExcess, rational };
}

const KINDS = [tableGame, listOf, (values) => functionGame({ agents: Math.log2(values.length), value: (members) => values[maskFrom(members)] })];

test("agrees with a plain sequence of LPs, for the grand coalition and the structure, under any constraints", { timeout }, async () => {
  const seen = new Set();
  await forSeeds(1, 90, async (random) => {
    const agents = random.int(2, 8);
    const sign = random.pick([1, -1]);
    const values = someValues(random, agents, sign);
    const game = random.pick(KINDS)(values);
    const constraints = random() < 0.25 && game.kind !== "function" ? someConstraints(random, agents) : {};
    const tuning = { keep: random.pick([undefined, 1]), wide: game.kind === "listed" && random() < 0.5 };
    const found = await payoffs(game, { ...constraints, minimize: sign < 0, nucleolus: true, prenucleolus: true, tuning });
    const entries = entriesOf(values, sign);
    const parts = found.result.coalitions.map(({ members, value }) => ({ members, score: sign * value }));
    for (const kind of ["nucleolus", "prenucleolus"]) {
      const grand = expected(kind, agents, entries, entries.slice(-1), sign);
      const within = parts.length > 0 ? expected(kind, agents, entries.filter(({ members }) => allowed(members, constraints)), parts, sign) : null;
      expect([found[kind], found[`${kind}Within`]]).toEqual([grand?.payoffs ?? null, within?.payoffs ?? null]);
      if (kind === "nucleolus") {
        expect(found.notes.some((note) => note.startsWith("No division for the grand"))).toBe(grand?.rational === false);
        seen.add(grand?.rational);
      } else if (grand) {
        expect(found.leastCore).toBeCloseTo(grand.excess, 6);
      }
    }
    expect(found.notes.join()).not.toContain("certificate");
  });
  expect(seen).toEqual(new Set([true, false, undefined]));
});

test("agrees on larger games, with threads and shards, and without a table", { timeout }, async () => {
  await forSeeds(2, 10, async (random) => {
    const values = someValues(random, 10, 1);
    const entries = entriesOf(values);
    const tuning = { keep: random.pick([undefined, 1]), shardBits: 7, alwaysThreads: true, noTable: true };
    const game = random() < 0.3 ? KINDS[2](values) : tableGame(values, { shardBits: 7 });
    expect((await nucleolus(game, { threads: 2, tuning })).payoffs).toEqual(expected("nucleolus", 10, entries, entries.slice(-1), 1).payoffs);
  });
  const game = randomGame({ distribution: "superadditive", agents: 9 });
  const entries = entriesOf([...(await tabulate(game)).shards[0]]);
  expect((await nucleolus(game, { tuning: { noTable: true } })).payoffs).toEqual(expected("nucleolus", 9, entries, entries.slice(-1), 1).payoffs);
});

test("with hostile values it lies in the prekernel, or there is a note", { timeout }, async () => {
  let answers = 0;
  await forSeeds(3, 200, async (random) => {
    const agents = random.int(2, 8);
    const values = awkwardValues(random, agents);
    const found = await nucleolus(tableGame(values), { prenucleolus: true }).catch((error) => error);
    if (found instanceof Error) {
      const hostile = values.some((value) => Math.abs(value) >= Math.min(1e280, 1e5 * Math.abs(values.at(-1))));
      return expect([found.name, hostile || found.message]).toEqual(["InputError", true]);
    }
    answers++;
    const excesses = values.map((value, mask) => value - total(bits(mask).map((agent) => found.payoffs[agent])));
    const surplus = (i, j) => Math.max(...excesses.filter((_, mask) => mask & (1 << i) && !(mask & (1 << j))));
    for (let i = 0; i < agents; i++) {
      for (let j = 0; j < i; j++) {
        expect(Math.abs(surplus(i, j) - surplus(j, i))).toBeLessThanOrEqual(1e-9 * (total(found.payoffs.map(Math.abs)) + Math.abs(surplus(i, j))));
      }
    }
  });
  expect(answers).toBeGreaterThan(100);
});

test("a graph's closed form agrees with the LPs on its table", { timeout }, async () => {
  const seen = new Set();
  await forSeeds(4, 40, async (random) => {
    const agents = random.int(2, 12);
    const least = random.pick([0, -3, -9]);
    const edges = Array.from({ length: 2 * agents }, () => [random.int(0, agents - 1), random.int(0, agents - 1), random.int(least, 9) / 10]);
    const game = graphGame({ agents, edges });
    const options = { minimize: random() < 0.3, prenucleolus: random() < 0.2 };
    const { kind, payoffs: shares, leastCore } = await nucleolus(await tabulate(game), options);
    expect(await nucleolus(game, options)).toEqual({ kind, payoffs: near(shares), leastCore: expect.closeTo(leastCore, 9) });
    const fair = await shapley(game);
    seen.add(`${kind} ${shares.every((share, agent) => Math.abs(share - fair[agent]) < 1e-9) ? "is" : "is not"} fair`);
  });
  expect(seen).toEqual(new Set(["nucleolus is fair", "nucleolus is not fair", "prenucleolus is fair"]));
});

test("coalitions in the span do not crowd out the others", async () => {
  // Two partners, whose split is settled last, and by far fewer coalitions than have a greater excess by then.
  const game = tableGame(valuesOf(13, (members) => (members.length === 13 ? 20 : members.includes(0) === members.includes(1) ? 15 : members[0] === 0 ? -97 : -100)));
  const { payoffs: [first, second] } = await nucleolus(game, { prenucleolus: true });
  expect(first - second).toBeCloseTo(3, 9);
});

test("a list of more agents than a mask holds", async () => {
  const agents = 70;
  const random = seeded(7);
  const everyone = [...Array(agents).keys()];
  const bids = everyone.flatMap((agent) => [1, 2].map(() => ({ members: [...new Set([agent, random.int(0, 69), random.int(0, 69)])], score: random.int(1, 9) })));
  const entries = [...everyone.map((agent) => ({ members: [agent], score: 0 })), ...bids, { members: everyone, score: 200 }];
  const game = listedGame(entries.slice(agents).map(({ members, score }) => ({ members, value: score })), { unassigned: true });
  expect((await nucleolus(game)).payoffs).toEqual(expected("nucleolus", agents, entries, entries.slice(-1), 1).payoffs);
});

test("textbook games", async () => {
  const claims = [100, 200, 300];
  for (const [estate, shares] of [[100, [100 / 3, 100 / 3, 100 / 3]], [200, [50, 75, 75]], [300, [50, 100, 150]]]) {
    const talmud = valuesOf(3, (members) => Math.max(0, estate - 600 + total(members.map((agent) => claims[agent]))));
    expect((await nucleolus(tableGame(talmud))).payoffs).toEqual(near(shares, 12));
  }
  const peleg = tableGame([0, 0, 0, 10, 0, 0, 0, 2]);
  expect(await nucleolus(peleg)).toEqual({ kind: "nucleolus", payoffs: [1, 1, 0], leastCore: 4 });
  expect(await nucleolus(peleg, { prenucleolus: true })).toEqual({ kind: "prenucleolus", payoffs: [3, 3, -4], leastCore: 4 });
  expect(await nucleolus(tableGame([0, 3, 5, 6]))).toEqual({ kind: "prenucleolus", payoffs: [2, 4], leastCore: 1 });
  expect(await nucleolus(tableGame([0, 7]))).toEqual({ kind: "nucleolus", payoffs: [7], leastCore: null });
});

test.each(publishedNucleoli().filter(({ agents }) => agents <= 20))("the published game of type $type with $agents agents", async (published) => {
  expect((await nucleolus(publishedGame(published.type, published.agents, published.seed))).payoffs).toEqual(near(published.payoffs, 6));
});

const games = join(process.env.COALITION_DATA ?? "", "games");
test.runIf(process.env.COALITION_DATA && existsSync(games)).each([
  ["sweden-cost.bin.txt", { order: "binary" }, true, [20.35, 12.06, 5, 8.61, 18.32, 19.49]],
  ["lemaire.lex.txt", { order: "size" }, false, [52687.5, 24468.75, 12843.75]],
])("the published nucleolus of %s", async (file, options, minimize, shares) => {
  const { game } = await readGame(readFileSync(join(games, file)), { ...options, minimize });
  expect((await nucleolus(game, { minimize })).payoffs).toEqual(shares.map((share) => expect.toSatisfy((found) => Math.abs(found - share) <= 0.01)));
});

test("says what it lacks", async () => {
  const pair = [{ members: [0, 1], value: 4 }];
  await expectRejection(nucleolus(listedGame(pair)), "do not determine it");
  await expectRejection(nucleolus(listedGame(pair, { agents: 3 })), "which is not listed");
  await expectRejection(nucleolus(tableGame([0, 1, 1, -Infinity])), "which is forbidden");
  await expectRejection(nucleolus(tableGame([0, 1, -Infinity, -Infinity])), "which is forbidden");
  await expectRejection(nucleolus(tableGame([0, -1e18, -1e18, 2])), "not with a huge penalty");
  await expectRejection(nucleolus(tableGame([0, 1, Infinity, 2])), "{a2} is Infinity");
  await expectRejection(nucleolus(functionGame({ agents: 41, value: () => 1 })), "at most 40 agents");
  await expectRejection(nucleolus(listedGame(pair), { prenucleolus: 1 }), "prenucleolus must be true or false");
  expect(await payoffs(functionGame({ agents: 4, value: ({ length }) => length ** 2 }), { maxSize: 2, nucleolus: true })).toMatchObject({
    nucleolus: null,
    nucleolusWithin: near([2, 2, 2, 2]),
    leastCore: null,
    notes: expect.arrayContaining([expect.stringContaining("least core of the grand coalition need every")]),
  });
});

test("reports progress, and ends when it is aborted", async () => {
  const controller = new AbortController();
  const onProgress = (fraction) => fraction > 0 && controller.abort(new Error("enough"));
  await expect(nucleolus(randomGame({ distribution: "uniform", agents: 38 }), { signal: controller.signal, onProgress })).rejects.toThrow("enough");
});
