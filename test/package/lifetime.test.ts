// How solves on the built library share a process, and what they leave behind in it.
import { afterAll, expect, test } from "vitest";
import { randomGame, solve, tableGame } from "../../src/index.js";
import { plantedGame, plantedStructure } from "./planted.js";
import { Project } from "./project.js";

const url = (path: string) => JSON.stringify(new URL(path, import.meta.url).href);
const IMPORTS = `
import { randomGame, solve, tableGame, tabulate } from ${url("../../build/lib/index.js")};
import { plantedGame } from ${url("planted.js")};
import { setTimeout as sleep } from "node:timers/promises";
`;
/** While the engine optimises a closure in the background, it holds all that the closure can reach. */
const NO_BACKGROUND_OPTIMISER = "--no-concurrent-recompilation";

const project = new Project();
afterAll(() => project.remove());

test("concurrent solves keep their own answers while others abort or fail", async () => {
  const options = { threads: 2, tuning: { alwaysThreads: true } };
  const games = [2, 3, 4, 5].map((parts) => plantedGame(tableGame, 16 + parts, parts));
  const cheapest = await solve(games[0], { minimize: true, threads: 1 });

  const controller = new AbortController();
  const endless = randomGame({ distribution: "ndcs", agents: 22, seed: 1 });
  const aborted = solve(endless, { ...options, algorithm: "aipa", signal: controller.signal });
  const failed = expect(solve(endless, { ...options, onProgress: () => expect.fail("in a callback") })).rejects.toThrow("in a callback");
  const [minimised, ...results] = await Promise.all([
    solve(games[0], { ...options, minimize: true }),
    ...[...games, ...games].map((game) => solve(game, options)),
  ]);
  controller.abort();

  expect(minimised).toMatchObject({ status: "optimal", value: cheapest.value });
  for (const [i, { status, coalitions }] of results.entries()) {
    const parts = 2 + (i % 4);
    expect([status, coalitions.map(({ members }) => members)]).toEqual(["optimal", plantedStructure(16 + parts, parts)]);
  }
  expect((await aborted).status).toBe("aborted");
  await failed;
});

test("a script exits by itself after an abort, and with a time limit far off", async () => {
  const statuses = await project.script(
    "exits.mjs",
    `${IMPORTS}
    const game = randomGame({ distribution: "ndcs", agents: 22, seed: 1 });
    const aborted = await solve(game, { algorithm: "aipa", threads: 2, signal: AbortSignal.timeout(200) });
    const limited = await solve(game, { threads: 2, timeLimit: 86400 });
    console.log(JSON.stringify([aborted.status, limited.status]));`,
  );
  expect(statuses).toEqual(["aborted", "optimal"]);
});

test("nothing on the calling thread holds a released table", async () => {
  const held = await project.script(
    "weak.mjs",
    `${IMPORTS}
    const game = plantedGame(tableGame, 20, 3);
    const buffer = new WeakRef(game.shards[0].buffer);
    const result = await solve(game, { threads: 2 });
    const isHeld = async () => (await sleep(0), gc(), buffer.deref() !== undefined);
    const before = await isHeld();
    game.release();
    console.log(JSON.stringify([before, await isHeld(), game.agents, result.value]));`,
    "--expose-gc",
    NO_BACKGROUND_OPTIMISER,
  );
  expect(held).toEqual([true, false, 20, 20]);
});

test.each([
  ["workers have used it", "game.release();"],
  ["something holds it for a moment longer", "setTimeout(() => {}, 100, game.shards); game.release();"],
  ["a solve is still using it", `
    const stop = new AbortController();
    const solving = solve(game, { algorithm: "aipa", threads: 1, signal: stop.signal });
    await sleep(0);
    game.release();
    await sleep(1500);
    stop.abort();
    await solving;`],
])("a released table goes back to the system, though nobody collects garbage and %s", async (_, release) => {
  const MOST_OF_TABLE = 0.9 * 8 * 2 ** 24;
  const freed = await project.script(
    "resident.mjs",
    `${IMPORTS}
    const game = plantedGame(tableGame, 24, 3);
    for (let i = 0; i < 2; i++) await solve(game, { threads: 2 });
    const before = process.memoryUsage.rss();
    const freed = () => before - process.memoryUsage.rss();
    ${release}
    for (let turn = 0; turn < 1000 && freed() < ${MOST_OF_TABLE}; turn++) await sleep(20);
    console.log(freed());`,
    "--no-memory-reducer",
  );
  expect(freed).toBeGreaterThanOrEqual(MOST_OF_TABLE);
});

test.each([
  ["solves make for themselves", "await solve(game, { threads: 2, algorithm: 'aipa', gap: 1 })"],
  ["callers drop without a release", "await solve(await tabulate(game, { threads: 2 }), { threads: 2 })"],
])("the tables that %s do not pile up while the workers are kept busy", async (_, work) => {
  const tables = await project.script(
    "loop.mjs",
    `${IMPORTS}
    const before = process.memoryUsage.rss();
    let most = 0;
    for (let seed = 0; seed < 6; seed++) {
      const game = randomGame({ distribution: "modified-normal", agents: 25, seed });
      ${work};
      most = Math.max(most, process.memoryUsage.rss() - before);
    }
    console.log(most / (8 * 2 ** 25));`,
    NO_BACKGROUND_OPTIMISER,
  );
  expect(tables).toBeLessThan(4);
});
