import { expect, test } from "vitest";
import { membersOf } from "../../src/game/agents.js";
import { graphValue } from "../../src/game/graph.js";
import { graphGame, solve, tabulate } from "../../src/index.js";
import { seeded } from "../games.js";
import { bits, expectOptimal } from "../oracle.js";
import { expectRefusal } from "../refusal.js";
import { expectBlocksMatchValues, open } from "./sources.js";

const someEdges = (random, agents, weight) => Array.from({ length: 5 * agents }, () => [random.int(0, agents - 1), random.int(0, agents - 1), weight()]);
const weightInside = (edges, members) => edges.reduce((sum, [a, b, weight]) => sum + (members.includes(a) && members.includes(b) ? weight : 0), 0);

function modularityOf(edges, members) {
  const total = edges.reduce((sum, [, , weight]) => sum + weight, 0);
  const degree = edges.reduce((sum, [a, b, weight]) => sum + weight * (members.includes(a) + members.includes(b)), 0);
  return weightInside(edges, members) / total - (degree / (2 * total)) ** 2;
}

test.each([1, 2, 5, 6, 7, 12, 13, 20, 33, 40])("blocks and single values agree bit for bit with %i agents", async (agents) => {
  const random = seeded(agents);
  for (const modularity of [false, true]) {
    const edges = someEdges(random, agents, () => (modularity ? random() : random() - 0.5));
    expectBlocksMatchValues(await open(graphGame({ agents, edges, modularity })), agents, random);
  }
});

test("a coalition is worth exactly the whole weights inside it, with loops and repeats", async () => {
  for (let agents = 1; agents <= 40; agents++) {
    const random = seeded(agents);
    const edges = someEdges(random, agents, () => random.int(-1e9, 1e9));
    const game = graphGame({ agents, edges });
    const source = await open(game);
    for (let i = 0; i < 20; i++) {
      const mask = random.int(0, 2 ** agents - 1);
      const expected = weightInside(edges, membersOf(mask));
      expect([source.value(mask), graphValue(game.spec, membersOf(mask))]).toEqual([expected, expected]);
    }
  }
});

test("modularity follows Newman's definition at any scale of weight", async () => {
  for (let agents = 1; agents <= 40; agents++) {
    const random = seeded(agents);
    const scale = random.pick([1, 1e-200, 1e200]);
    const edges = someEdges(random, agents, () => scale * random());
    const source = await open(graphGame({ agents, edges, modularity: true }));
    for (let i = 0; i < 20; i++) {
      const mask = random.int(0, 2 ** agents - 1);
      expect(source.value(mask)).toBeCloseTo(modularityOf(edges, membersOf(mask)), 14);
    }
  }
});

test("with whole weights, equal modularities are equal values", async () => {
  const ring = await open(graphGame({ edges: Array.from({ length: 35 }, (_, i) => [i, (i + 1) % 35]), modularity: true }));
  expect(new Set(Array.from({ length: 31 }, (_, i) => ring.value(31 * 2 ** i))).size).toBe(1);
  expect(ring.value(2 ** 35 - 1)).toBe(0);
});

test("tells the weight of a pair", () => {
  const game = graphGame({ edges: [[0, 1, 2], [1, 0, 3], [2, 2, 7]] });
  expect([game.weight(0, 1), game.weight(1, 0), game.weight(0, 2), game.weight(2, 2)]).toEqual([5, 5, 0, 7]);
  expectRefusal(() => game.weight(0, 3), /from 0 to 2, but is 3/);
});

test("describes more agents than a scan takes", () => {
  const random = seeded(1);
  const edges = someEdges(random, 64, () => random.int(1, 9));
  const members = [0, 5, 31, 32, 53, 62, 63, ...edges.at(-1).slice(0, 2)].filter((agent, i, all) => all.indexOf(agent) === i).sort((a, b) => a - b);
  expect(graphValue(graphGame({ agents: 64, edges }).spec, members)).toBe(weightInside(edges, members));
  expect(graphValue(graphGame({ agents: 64, edges, modularity: true }).spec, members)).toBeCloseTo(modularityOf(edges, members), 15);
});

test("solves to the oracle's optimum", async () => {
  const random = seeded(3);
  const edges = someEdges(random, 10, () => random.int(-5, 5));
  expectOptimal(await solve(graphGame({ agents: 10, edges })), Array.from({ length: 1024 }, (_, mask) => weightInside(edges, bits(mask))));
});

test("takes agents from the edges, of any iterable, with a weight of 1 by default", async () => {
  const named = graphGame({ edges: [["Bob", "Ann"], ["Ann", "Bob", 2], ["Cy", "Cy", 10]].values() });
  expect(named.names).toEqual(["Bob", "Ann", "Cy"]);
  expect([...(await tabulate(named)).shards[0]]).toEqual([0, 0, 0, 3, 10, 10, 10, 13]);
  expect(graphGame({ edges: [[3, 0]] }).agents).toBe(4);
  expect((await tabulate(graphGame({ agents: ["x", "y"], edges: [["y", 0, 7]] }))).get(3)).toBe(7);
  expect((await solve(graphGame({ agents: 3, edges: [] }))).value).toBe(0);
});

test.each([
  [undefined, /expected \{ edges \}/],
  [{ edges: [] }, /no edges/],
  [{ edges: ["ab"] }, /edges\[0\] must be two agents/],
  [{ edges: [[0, 1], [1]] }, /edges\[1\] must be two agents/],
  [{ edges: [[0, "x"]] }, /mix names and indices/],
  [{ edges: [[0, 1.5]] }, /edges\[0\].*1\.5/],
  [{ edges: [[0, null]] }, /edges\[0\].*null/],
  [{ edges: [[0, 5000]] }, /from 1 to 5000, but is 5001/],
  [{ edges: [[0, 1]], resolution: 2 }, /resolution goes with modularity/],
  [{ edges: [[0, 1]], modularity: true, resolution: -1 }, /resolution must be a number from 0/],
  [{ agents: ["x"], edges: [["x", "y"]] }, /edges\[0\]: no agent is named "y"/],
  [{ edges: [[0, 1, NaN]] }, /between 0 and 1 is NaN/],
  [{ edges: [[0, 1, "2"]] }, /finite number/],
  [{ edges: [[0, 1, -Infinity]] }, /apart/],
  [{ edges: [[0, 1, 1e308]] }, /limit/],
  [{ edges: [[0, 1, -1]], modularity: true }, /modularity needs weights of 0 or more/],
  [{ edges: [[0, 1, 0]], modularity: true }, /at least one edge/],
  [{ edges: [[0, 1]], modularity: "yes" }, /true or false/],
])("refuses %j", (options, message) => expectRefusal(() => graphGame(options), message));
