// A Redis for each test, a game module that can be made to hang, and workers in processes of their own.
import { existsSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, vi } from "vitest";
import { programOrSkip } from "../../scripts/system-packages.js";
import { cluster } from "../../src/cluster/index.js";
import { moduleGame } from "../../src/game/function.js";
import { solve } from "../../src/index.js";
import { commandIn } from "../cli/command.js";
import { seeded } from "../games.js";
import { bits } from "../oracle.js";
import { startRedis } from "./redis.js";

export const program = programOrSkip("redis-server");

const random = seeded(8);
export const VALUES = Array.from({ length: 2 ** 11 }, (_, mask) => bits(mask).length * random());

/**
 * With LOG, it notes each call there, in five bytes. With HANG_AT, that call of all in the log waits until a file named
 * by LOG and ".go" exists. With FAIL_AT, that call and all later ones throw until then.
 */
export const MODULE = `
import { appendFileSync, existsSync, statSync } from "node:fs";
const { LOG, HANG_AT, FAIL_AT, BONUS = 0 } = process.env;
const values = ${JSON.stringify(VALUES)};
export default {
  agents: 11,
  value(members) {
    const mask = members.reduce((sum, agent) => sum + 2 ** agent, 0);
    if (LOG) appendFileSync(LOG, String(mask).padStart(4) + "\\n");
    const calls = LOG && statSync(LOG).size / 5;
    if (calls >= Number(FAIL_AT) && !existsSync(LOG + ".go")) throw new Error("the disk is gone");
    if (calls === Number(HANG_AT)) while (!existsSync(LOG + ".go")) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    return values[mask] + Number(BONUS);
  },
};`;

/** The calls with which a worker checks that it has the coordinator's game. */
export const PROBES = 8;

export const command = commandIn({
  "game.mjs": MODULE,
  "async.mjs": MODULE.replace("value(members)", "async value(members)"),
  "other.mjs": `${MODULE} // edited`,
  "values.txt": "0 3 4 9",
});

export const until = (condition) => vi.waitUntil(condition, { timeout: 120_000, interval: 20 });

export function startCommand(line, env = {}) {
  const started = command.start(line, { env });
  onTestFinished(() => void started.child.kill("SIGKILL"));
  return started;
}

export async function setUp(options = {}) {
  const redis = await startRedis(program, options);
  onTestFinished(redis.remove);
  const keys = (pattern = "*") => redis.client.keys(pattern);

  /** `calls` lists the masks that it has evaluated for jobs. After so many of them it hangs or fails, until it is released. */
  async function worker({ hangAfter = undefined, failAfter = undefined, flags = "--module game.mjs", env = {} } = {}) {
    const LOG = join(mkdtempSync(join(command.folder, "worker-")), "calls");
    const HANG_AT = hangAfter && String(PROBES + hangAfter + 1);
    const FAIL_AT = failAfter && String(PROBES + failAfter + 1);
    const started = startCommand(`worker --threads 1 ${flags}`, { COALITION_REDIS_URL: redis.url, LOG, HANG_AT, FAIL_AT, ...env });
    await started.shows(/Waiting for runs/);
    const calls = () => (existsSync(LOG) ? readFileSync(LOG, "utf8").split("\n").slice(PROBES, -1).map(Number) : []);
    return { ...started, calls, hangs: () => until(() => calls().length > hangAfter), release: () => writeFileSync(`${LOG}.go`, "") };
  }

  /** Solves the module's game in this process. */
  function coordinate({ module = "game.mjs", patience = {}, ...options } = {}) {
    const notices = [];
    const controller = new AbortController();
    const algorithm = cluster({ redis: redis.url, patience: { lockMs: 1000, retryMs: 50, ...patience } });
    const onProgress = ({ notice }) => notice && notices.push(notice);
    const result = moduleGame(join(command.folder, module)).then((game) => solve(game, { algorithm, signal: controller.signal, onProgress, ...options }));
    const settled = result.catch(() => {});
    onTestFinished(() => (controller.abort(), settled));
    return { result, notices, says: (pattern) => until(() => notices.some((notice) => pattern.test(notice))) };
  }

  const runId = async () => (await until(async () => (await redis.client.smembers("coalition:runs"))[0])) as string;
  return { redis, keys, worker, coordinate, runId, isEmptied: () => expect.poll(keys, { timeout: 120_000, interval: 20 }).toEqual([]) };
}
