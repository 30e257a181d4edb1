// Two one-thread workers beside one, each in a process of its own, and the bytes that a pass moves.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { locate } from "../../scripts/system-packages.js";
import { cluster } from "../../src/cluster/index.js";
import { formatBytes } from "../../src/errors.js";
import { moduleGame } from "../../src/game/function.js";
import { type Game, randomGame, solve, type Stats } from "../../src/index.js";
import { startRedis } from "../../test/cluster/redis.js";
import { COMMAND } from "../measure-process.js";
import { checkAnswer, formatSeconds, printTable, type Suite, threeDigits } from "../measure.js";

const TURNS = 5;

/** The routing game of the dcvc suite, with each value taken as the best of several searches. */
function expensiveModule(searches: number): string {
  const text = `import game from ${JSON.stringify(new URL("../js/expensive-game.mjs", import.meta.url))};
    export default { agents: game.agents, value: (stops) => Math.max(...Array.from({ length: ${searches} }, () => game.value(stops))) };`;
  return `data:text/javascript,${encodeURIComponent(text)}`;
}

async function startWorker(url: string, module: string, started: ChildProcess[]): Promise<void> {
  const child = spawn(process.execPath, [COMMAND, "worker", "--redis", url, "--module", module, "--threads", "1"], { stdio: ["ignore", "ignore", "pipe"] });
  started.push(child);
  const [greeting] = await once(child.stderr, "data");
  if (!String(greeting).startsWith("Waiting")) throw new Error(`A worker did not start: ${greeting}`);
}

function report(names: string[], medians: Stats[][], agents: number): void {
  const perPass = (stats: Stats, count: string): number => stats[count] / stats.passes;
  const time = printTable("Game", "Time of", "One worker", "Two workers", "Gain");
  for (const [i, pair] of medians.entries()) {
    const times = { "a pass": pair.map((stats) => perPass(stats, "clusterSeconds")), "the solve": pair.map(({ seconds }) => seconds) };
    for (const [what, [one, two]] of Object.entries(times)) time(names[i], what, formatSeconds(one), formatSeconds(two), `${threeDigits(one / two)} ×`);
  }
  console.log();
  const traffic = printTable("Game, on two workers", "Passes", "Jobs a pass", "Sent a pass", "Received a pass");
  for (const [i, [, stats]] of medians.entries()) {
    traffic(names[i], stats.passes, threeDigits(perPass(stats, "jobs")), formatBytes(perPass(stats, "bytesSent")), formatBytes(perPass(stats, "bytesReceived")));
  }
  const projected = (perPass(medians[1][1], "clusterSeconds") * 2 * 2 ** (40 - agents)) / (100 * 8);
  console.log(`\nProjected, not measured: a pass over 40 agents on 100 machines of 8 such threads takes ${formatSeconds(projected)}.`);
}

const suite: Suite = async ({ quick }) => {
  const start = (): ReturnType<typeof startRedis> => startRedis(locate("redis-server") ?? "redis-server");
  const first = await start().catch((error: NodeJS.ErrnoException) => {
    if (error.code !== "ENOENT") throw error;
  });
  if (!first) return console.log("Skipped: this suite needs redis-server.");
  // One worker and two each have a Redis of their own, and take turns, so that a drift in the machine's speed meets both.
  const servers = [first];
  const workers: ChildProcess[] = [];
  const module = expensiveModule(quick ? 1 : 8);
  const agents = quick ? 24 : 32;
  const games: [string, Game][] = [
    ["expensive function, 14 agents", await moduleGame(module)],
    [`scan of ndcs, ${agents} agents`, randomGame({ distribution: "ndcs", agents })],
  ];
  try {
    servers.push(await start());
    for (const { url } of [...servers, servers[1]]) await startWorker(url, module, workers);
    const algorithms = servers.map(({ url }) => cluster({ redis: url }));
    // This warms the workers up.
    for (const algorithm of algorithms) await solve(randomGame({ distribution: "ndcs", agents: 22 }), { algorithm });
    /** By game, then by the number of workers. */
    const medians: Stats[][] = [];
    for (const [name, game] of games) {
      const { value: optimum } = await solve(game, { maxMemory: 2 ** 30 });
      const runs = algorithms.map((): Stats[] => []);
      for (let turn = 0; turn < (quick ? 1 : TURNS); turn++) {
        for (const [i, algorithm] of algorithms.entries()) {
          const { status, value, stats } = await solve(game, { algorithm });
          checkAnswer(name, status === "optimal" ? value : null, optimum);
          runs[i].push({ ...stats, seconds: stats.loadSeconds + stats.solveSeconds, passes: game.kind === "function" ? 1 : stats.passes });
        }
      }
      medians.push(runs.map((own) => own.sort((a, b) => a.seconds - b.seconds)[own.length >> 1]));
    }
    report(games.map(([name]) => name), medians, agents);
  } finally {
    await Promise.all(workers.map((child) => child.kill() && once(child, "exit")));
    await Promise.all(servers.map((server) => server.remove()));
  }
};

export default suite;
