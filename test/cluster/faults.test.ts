// Workers, coordinators and Redis fail in the middle of a run, and the answer stays the same.
import { describe, expect, test } from "vitest";
import { seal } from "../../src/cluster/results.js";
import { expectOptimal } from "../oracle.js";
import { PROBES, program, setUp, startCommand, until, VALUES } from "./fixture.js";

const COALITIONS = VALUES.length - 1;
/** A run of this game has at least 32 jobs. */
const MOST_IN_A_JOB = 64;
/** Too little for a table, so that the game is scanned. */
const MODES = [["evaluate", undefined], ["scan", 1024]] as const;

const solveCommand = ({ url }, maxMemory = undefined) =>
  startCommand(`solve --module game.mjs --redis ${url} --json${maxMemory ? ` --max-memory ${maxMemory}` : ""}`);

describe.skipIf(!program)("a run", () => {
  test("computes each value once, and waits for a job that outlasts its lock", async () => {
    const { worker, coordinate, isEmptied } = await setUp();
    const slow = await worker({ hangAfter: 100 });
    const { result } = coordinate({ patience: { lockMs: 2000 } });
    await slow.hangs();
    const [late] = await Promise.all([worker(), new Promise((resolve) => setTimeout(resolve, 3500))]);
    await until(() => slow.calls().length + late.calls().length > COALITIONS - MOST_IN_A_JOB);
    slow.release();
    expectOptimal(await result, VALUES);
    expect([...slow.calls(), ...late.calls()].sort((a, b) => a - b)).toEqual([...VALUES.keys()].slice(1));
    await isEmptied();
  });

  test.each(MODES)("redoes the %s job of a killed worker", async (_, maxMemory) => {
    const { worker, coordinate, isEmptied } = await setUp();
    const doomed = await worker({ hangAfter: 300 });
    const { result } = coordinate({ maxMemory });
    await doomed.hangs();
    doomed.child.kill("SIGKILL");
    const heir = await worker();
    expectOptimal(await result, VALUES);
    expect(heir.calls()).toContain(doomed.calls().at(-1));
    await isEmptied();
  });

  test("takes back the job of a worker that leaves, without waiting for its lock, and says that it has no workers", async () => {
    const { worker, coordinate } = await setUp();
    const leaver = await worker({ hangAfter: 300 });
    const { result, says } = coordinate({ patience: { lockMs: 600_000 } });
    await leaver.hangs();
    leaver.child.kill("SIGTERM");
    expect(await leaver.ended).toMatchObject({ status: 0 });
    await says(/No workers/);
    await worker();
    expectOptimal(await result, VALUES);
  });

  test("counts a job once that two workers deliver, and proves nothing while another is missing", async () => {
    const { redis, worker, coordinate, runId } = await setUp();
    const [frozen, holder] = await Promise.all([worker({ hangAfter: 1 }), worker({ hangAfter: 1000 })]);
    let ended = false;
    const { result } = coordinate({ patience: { lockMs: 2000 } });
    result.finally(() => (ended = true)).catch(() => {});
    await Promise.all([frozen.hangs(), holder.hangs()]);
    frozen.child.kill("SIGSTOP");
    const third = await worker();
    const results = `coalition:${await runId()}:results`;
    const shares = JSON.parse(await redis.client.get(`coalition:${await runId()}:plan`)).shares;
    await until(async () => (await redis.client.hlen(results)) === shares - 1);
    expect(third.calls()).toContain(frozen.calls().at(-1));

    frozen.release();
    frozen.child.kill("SIGCONT");
    await until(() => frozen.calls().length >= Math.floor(COALITIONS / shares));
    expect(ended).toBe(false);
    holder.release();
    expectOptimal(await result, VALUES);
    expect((await result).stats.jobs).toBe(shares);
  });

  test.each(MODES)("resumes from the finished %s jobs of a killed coordinator", async (_, maxMemory) => {
    const { redis, worker, runId, isEmptied } = await setUp();
    const only = await worker({ hangAfter: 1000 });
    const first = solveCommand(redis, maxMemory);
    await only.hangs();
    const finished = await redis.client.hlen(`coalition:${await runId()}:results`);
    first.child.kill("SIGKILL");
    const second = solveCommand(redis, maxMemory);
    await second.shows(new RegExp(`Resuming from ${finished} finished jobs`));
    only.release();
    const result = JSON.parse((await second.ended).stdout);
    expectOptimal(result, VALUES);
    expect(result.stats.resumedJobs).toBeGreaterThanOrEqual(Math.max(finished, 15));
    // The worker loads the module again for the second coordinator, and drops the job that it was doing.
    expect(only.calls().length).toBeLessThanOrEqual(COALITIONS * (maxMemory ? result.stats.passes : 1) + PROBES + MOST_IN_A_JOB);
    await isEmptied();
  });

  test("replays every pass of an interrupted run", async () => {
    const { worker, coordinate } = await setUp();
    const only = await worker({ hangAfter: COALITIONS + 1000, flags: "--module async.mjs" });
    const controller = new AbortController();
    // An async function offers no look-ups, so it needs several passes. The second coordinator would ask other queries.
    const options = { module: "async.mjs", maxMemory: 1024, tuning: { keep: 1 } };
    const first = coordinate({ ...options, signal: controller.signal });
    await only.hangs();
    controller.abort();
    expect(await first.result).toMatchObject({ status: "aborted", stats: { passes: 1 } });
    only.release();
    await only.shows(/Left run/);
    const result = await coordinate({ ...options, tuning: { keep: 2 } }).result;
    expectOptimal(result, VALUES);
    expect(result.stats.resumedJobs).toBeGreaterThanOrEqual(32 + 15);
  });

  test("at Ctrl-C cancels its jobs and keeps its results for a while, of which damaged ones are computed again", async () => {
    const { redis, keys, worker, coordinate, runId, isEmptied } = await setUp();
    const only = await worker({ hangAfter: 1000 });
    const first = solveCommand(redis);
    await only.hangs();
    const run = await runId();
    first.child.kill("SIGINT");
    const { status, stdout, stderr } = await first.ended;
    expect([status, JSON.parse(stdout).status, stderr]).toEqual([130, "aborted", expect.stringMatching(/keeps \d+ finished jobs/)]);
    await only.shows(/Left run/);
    const [plan, results] = [`coalition:${run}:plan`, `coalition:${run}:results`];
    expect((await keys()).sort()).toEqual([plan, results]);
    for (const key of [plan, results]) expect(await redis.client.ttl(key)).toBeGreaterThan(0);

    const [a, b, c] = await redis.client.hkeys(results);
    await redis.client.hset(results, a, await redis.client.hgetBuffer(results, c), b, seal(new Float64Array(3), run, b));
    only.release();
    const { result, notices } = coordinate();
    expectOptimal(await result, VALUES);
    expect(notices.join()).toMatch(/checksum is wrong/);
    expect(notices.join()).toMatch(/has 3 values in place of/);
    await isEmptied();
  });

  test.each([
    ["keeps", ["--appendonly", "yes"], undefined],
    ["loses", [], undefined],
    ["loses", [], 1024],
  ])("survives a restart in which Redis %s its data (flags %j, maxMemory %s)", async (_, flags, maxMemory) => {
    const { redis, worker, coordinate, isEmptied } = await setUp({ flags });
    const only = await worker({ hangAfter: 1000 });
    const { result } = coordinate({ maxMemory });
    await only.hangs();
    await redis.kill();
    await only.shows(/Lost the connection/);
    only.release();
    await redis.start();
    expectOptimal(await result, VALUES);
    await isEmptied();
  });

  test("reports a Redis that stays away, and can be stopped meanwhile", async () => {
    const { redis, worker, coordinate } = await setUp();
    const only = await worker({ hangAfter: 100 });
    const controller = new AbortController();
    const [impatient, patient] = [coordinate({ patience: { outageMs: 2500 } }), coordinate({ signal: controller.signal })];
    await only.hangs();
    await redis.kill();
    await expect(impatient.result).rejects.toThrow(/Redis at 127.0.0.1:\d+ has not answered/);
    await patient.says(/does not answer/);
    controller.abort();
    expect(await patient.result).toMatchObject({ status: "aborted" });
    only.child.kill("SIGINT");
    expect(await only.ended).toMatchObject({ status: 130 });
  });

  test("reports a Redis that is full", async () => {
    const { redis, worker, coordinate } = await setUp();
    const only = await worker({ hangAfter: 100 });
    const { result } = coordinate();
    await only.hangs();
    await redis.client.config("SET", "maxmemory", "1");
    await expect(result).rejects.toThrow(/refused a command: OOM/);
  });
});
