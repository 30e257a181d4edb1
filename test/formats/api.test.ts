// The entry point coalition-solver/formats.
import { Readable } from "node:stream";
import { describe, expect, test } from "vitest";
import { readGame } from "../../src/formats/api.js";
import { payoffs, solve, tableGame, tabulate } from "../../src/index.js";
import { readGameFile, writeGameFile } from "../../src/node.js";
import { seeded } from "../games.js";
import { expectRejection } from "../refusal.js";
import { expectRefused, gameIn, read, shown } from "./inputs.js";

const TEXT = "coalition,cost\nZoë,3\n";
const bytes = new TextEncoder().encode(TEXT);

test.each([
  ["a string", () => TEXT],
  ["bytes", () => bytes],
  ["a part of a buffer", () => Buffer.from(`..${TEXT}`).subarray(2)],
  ["an ArrayBuffer", () => bytes.slice().buffer],
  ["a Blob", () => new Blob([TEXT])],
  ["a web stream", () => new Blob([TEXT]).stream()],
  ["a Node stream of text", () => Readable.from([...TEXT])],
])("reads %s", async (_, make) => {
  const { game, ...rest } = await readGame(make(), { minimize: true });
  expect([shown(game), rest]).toEqual([["Zoë=3"], { format: "csv", minimize: true, warnings: [], summary: 'a list of 1 coalition of 1 agent, with values from the column "cost"' }]);
});

test("messages start with the name, and name options in the caller's terms", async () => {
  expect((await readGame(new File([TEXT], "a.csv"))).warnings).toEqual([expect.stringMatching(/^a\.csv: the values .* use minimize: true\.$/)]);
  await expectRejection(readGame("1 2\n2 3\n3 1"), /^cannot tell.*\(format: "edges"\)/);
  await expectRejection(readGame("1 2\n2 3\n3 1", { name: "b", nameOption: (option, value) => `<${option}:${value}>` }), /^b: .*<format:edges>/);
});

test("an unknown option is refused", async () => {
  await expectRejection(readGame(TEXT, { minimise: true }), /Unknown option "minimise".*minimize/);
  await expectRejection(readGameFile("none.csv", { modularty: true }), /Unknown option "modularty"/);
  await expectRejection(writeGameFile(tableGame([0, 1]), "none.csv", { fromat: "csv" }), /Unknown option "fromat"/);
});

test.each([
  ["0\n3\n4\n9", {}, "a table of all coalitions of 2 agents"],
  ["Team,Size,Profit\nAnn,1,3\nAnn + Bob,2,9", {}, 'a list of 2 coalitions of 2 agents, with values from the column "Profit"'],
  ["a b\nb c", { format: "edges" }, "a network of 3 agents and 2 edges, each of weight 1"],
  ["a b 2", { format: "edges" }, "a network of 2 agents and 1 edge, with weights from the third column"],
  ["Student,Friend,Score\nAnn,Bob,2\nBob,Cy,1", {}, 'a network of 3 agents and 2 edges, with weights from the column "Score"'],
  ["graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 value 3 ] ]", {}, 'a network of 2 agents and 1 edge, with weights from the attribute "value"'],
  [",A,B\nA,0,4\nB,4,0", {}, "a table of pairs of 2 agents, with 2 weights other than 0"],
])("the summary of %j", async (text, options, summary) => expect((await readGame(text, options)).summary).toBe(summary));

test("refuses what is no data", async () => {
  await expectRejection(readGame("data/teams.csv"), /looks like a path.*readGameFile/);
  await expectRejection(readGame([0, 1]), /expected a string, bytes, a Blob or a stream/);
  await expectRejection(readGame(Readable.from([{}])), /a stream must give bytes or text/);
});

test("aborting ends the wait for a stream, and cancels it", async () => {
  let cancelled = false;
  const stream = new ReadableStream({ cancel: () => void (cancelled = true) });
  await expect(readGame(stream, { signal: AbortSignal.timeout(5) })).rejects.toHaveProperty("name", "TimeoutError");
  expect(cancelled).toBe(true);
});

describe("onePer", () => {
  const BIDS = "Bidder,Items,Price\nX,a,6\nx,b,6\nY,a b,10\nZ,a b,9\n";

  /** The totals of all sets of bids that can win together. */
  function allTotals(bids, goods, { unassigned, minSize = 1, maxSize = goods, maxCoalitions = goods }) {
    const sets = Array.from({ length: 2 ** bids.length }, (_, set) => bids.filter((_, i) => (set >> i) & 1));
    const distinct = (list) => new Set(list).size === list.length;
    const allowed = sets.filter((set) => {
      const sold = set.flatMap(({ items }) => items);
      const sized = set.length <= maxCoalitions && set.every(({ items }) => items.length >= minSize && items.length <= maxSize);
      return sized && distinct(sold) && distinct(set.map(({ bidder }) => bidder)) && (unassigned || sold.length === goods);
    });
    return allowed.map((set) => set.reduce((sum, { price }) => sum + price, 0));
  }

  test("seeded auctions agree with enumeration, and show only real agents", async () => {
    for (let seed = 0; seed < 80; seed++) {
      const random = seeded(seed);
      const goods = ["g0", "g1", "g2", "g3"];
      const masks = new Set(Array.from({ length: 9 }, () => random.int(1, 15)));
      const bids = [...masks].map((mask) => ({ bidder: `B${random.int(1, 3)}`, items: goods.filter((_, i) => (mask >> i) & 1), price: random.int(-5, 30) }));
      const text = `bidder,${goods},bid\n${bids.map(({ bidder, items, price }) => [bidder, ...goods.map((good) => Number(items.includes(good))), price]).join("\n")}`;
      const [unassigned, minimize] = [random() < 0.6, random() < 0.3];
      const rules = random.pick([{}, { minSize: 2 }, { maxSize: 2 }, unassigned ? { maxCoalitions: 1 } : {}]);
      const { game } = await readGame(text, { onePer: "bidder", unassigned });
      const result = await solve(game, { ...rules, minimize, top: 2 });
      const structures = result.value === null ? [] : [result, ...result.alternatives];
      const best = allTotals(bids, goods.length, { unassigned, ...rules }).sort((a, b) => (minimize ? a - b : b - a)).slice(0, 2);
      expect([game.names, structures.map(({ value }) => value + 0)], text).toEqual([goods, best]);
      for (const { names, value, winner } of structures.flatMap(({ coalitions }) => coalitions)) expect(bids).toContainEqual({ bidder: winner, items: names, price: value });
    }
  });

  test("equal bundles of different bidders are no repeats, and the column is offered", async () => {
    const { game, warnings, columns } = await read(BIDS, { onePer: "bidder" });
    expect([warnings, columns]).toEqual([[], ["Bidder"]]);
    expect((await solve(game)).coalitions).toEqual([{ members: [0, 1], names: ["a", "b"], value: 10, winner: "Y" }]);
    expect((await read(BIDS)).warnings).toContainEqual(expect.stringMatching(/"Bidder" is ignored.*--one-per Bidder/));
  });

  test("a row with no bidder excludes none", async () => {
    const text = BIDS.replace("x,", ",");
    await gameIn(text, { onePer: "Bidder" }, /line 3: .*is empty/);
    expect((await solve((await read(text, { onePer: "Bidder" })).game)).value).toBe(12);
  });

  test("what would lose the exclusions is refused", async () => {
    const { game } = await read(BIDS, { onePer: "Bidder" });
    await expectRejection(tabulate(game), /onePer/);
    await expectRejection(payoffs(game), /onePer/);
    await expectRejection(solve(game, { maxCoalitions: 1 }), /only if agents may stay unassigned/);
    await expectRefused(BIDS, { onePer: "firm" }, /line 1: no column is headed "firm".*"Bidder", "Items", "Price"/);
  });
});
